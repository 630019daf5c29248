//! Studies from a user's own code: one at a time, as tests, or as a program.

use std::path::Path;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, PoisonError};

use libtest_mimic::{Arguments, Trial};

use super::Report;
use crate::builtin::Builtin;
use crate::cli::{self, Program};
use crate::error::Result;
use crate::study::{Backend, Cache, Meshes, Plain, Plan, Runner, Solver, assess};
use crate::suite::{self, Blessing, DEFAULT_GOLDEN, DEFAULT_REPORTS, Ending, Folders, Mode, Solvers, StudyFile};

/// Runs a study file on all cores and judges its rates. It writes no reports, and looks at no golden files.
///
/// A study with a `[solver]` table runs the program that it names.
pub fn run_study(path: impl AsRef<Path>) -> Result<Report> {
    run(path.as_ref(), &Builtin)
}

/// Runs a study file on your own solver, as [`run_study`] does on the built-in ones.
pub fn run_study_with(path: impl AsRef<Path>, solver: impl Solver + 'static) -> Result<Report> {
    run(path.as_ref(), &backend(solver, None))
}

fn backend(solver: impl Solver + 'static, program: Option<String>) -> Arc<dyn Backend> {
    Arc::new(Plain { solver, program })
}

fn run(path: &Path, solvers: &dyn Solvers) -> Result<Report> {
    let runner = Runner::new(None, Cache::default())?;
    let plan = Plan::one(solvers.read(path, &Meshes::default())?)?;
    let measured = runner.solve(&[&plan], &|_| ()).remove(0)?;
    assess(&plan, measured, &runner).map(Report)
}

/// The `main` of a test target with `harness = false`: each study file in `folder` is a test of its own.
///
/// A test passes if the study's verdicts pass and its report matches its golden files. The folders `reports` and
/// `golden` lie beside `folder`. With `DGVEM_BLESS=1` in the environment, the tests bless in place of comparing.
pub fn test_studies(folder: impl AsRef<Path>, solver: impl Solver + 'static) -> ExitCode {
    run_tests(folder.as_ref(), backend(solver, None)).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

fn run_tests(folder: &Path, solver: Arc<dyn Backend>) -> Result<ExitCode> {
    let blesses = std::env::var_os("DGVEM_BLESS").is_some_and(|value| !value.is_empty() && value != "0");
    let mode = if blesses { Mode::Bless } else { Mode::Check { require_golden: true } };
    let folders = Folders::new(&folder.with_file_name(DEFAULT_REPORTS), &folder.with_file_name(DEFAULT_GOLDEN))?;
    let (folders, endings) = (folders.blessed_by(Blessing::Test), Arc::new(Mutex::new(Vec::new())));
    let trial = |study: StudyFile| {
        let (solver, folders, endings) = (solver.clone(), folders.clone(), endings.clone());
        Trial::test(study.name.clone(), move || {
            let ran = run(&study.file, &solver).and_then(|report| Ok((folders.publish(&report.0, mode)?, report)));
            let failure = match &ran {
                Ok((published, _)) if published.passed() => None,
                Ok((published, report)) => Some(format!("{report}{published}")),
                Err(error) => Some(error.to_string()),
            };
            let ending = Ending { study, result: ran.map(|(published, _)| published) };
            endings.lock().unwrap_or_else(PoisonError::into_inner).push(ending);
            failure.map_or(Ok(()), |message| Err(message.into()))
        })
    };
    let trials = suite::select(&[folder.to_owned()])?.into_iter().map(trial).collect();
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);
    let mut endings = endings.lock().unwrap_or_else(PoisonError::into_inner);
    if !endings.is_empty() {
        endings.sort_by(|a, b| a.study.name.cmp(&b.study.name));
        folders.finish(&endings, &[])?;
    }
    Ok(conclusion.exit_code())
}

/// The `main` of a program that is `dgvem` with your solver in it: `run`, `bless`, `tune`, `sensitivity` and the rest.
pub fn main_with(solver: impl Solver + 'static) -> ExitCode {
    let invoked = std::env::args_os().next().unwrap_or_default();
    let name = crate::paths::shell_word(Path::new(&invoked));
    cli::main_of(&Program { solvers: &backend(solver, Some(name.clone())), name })
}
