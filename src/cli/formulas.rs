//! `dgvem formulas`: a study's u and f as a source file.

use std::path::{Path, PathBuf};

use super::Program;
use super::terminal::tell;
use crate::error::{Error, Result};
use crate::formula::SourceFile;
use crate::study::file::Value;
use crate::study::{Case, Meshes};
use crate::{files, text};

/// Far more than any file of formulas.
const MOST_BYTES: u64 = 1_000_000_000;

const EXAMPLES: &str = "\
Examples:
  dgvem formulas studies/poisson.toml
  dgvem formulas studies/poisson.toml --write src/mms.f90 --set c=10";

/// Write a study's solution, forcing and definitions as source code
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The study file
    study: PathBuf,

    /// The file to write: .py, .h, .f90, .rs, .jl, .m or .idp [default: print it, in the study's language or Python]
    #[arg(long, value_name = "FILE")]
    write: Option<PathBuf>,

    /// Give a parameter this value, in place of that of the study's first case
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
}

/// Returns the file or what was done, for the terminal.
pub(super) fn run(program: &Program<'_>, args: &Args) -> Result<String> {
    let study = program.solvers.read(&args.study, &Meshes::default())?;
    let in_study = |error: Error| error.in_file(&args.study);
    let functions_of = |case: &Case| study.solver.functions(case).map_err(in_study);
    let case = with_settings(&study.cases[0], &args.set)?;
    let functions = functions_of(&case)?;
    for other in &study.cases[1..] {
        if functions_of(&with_settings(other, &args.set)?)? != functions {
            tell(
                "warning",
                &format!("the formulas differ from case to case; these are for {case}, and --set changes that"),
            );
            break;
        }
    }

    let own_name = case.section("solver")?.get("formulas").map_or("mms.py".into(), Value::written);
    let file = SourceFile::at(args.write.as_deref().unwrap_or(Path::new(&own_name)))?;
    let source = file.text(&functions).map_err(in_study)?;
    let Some(path) = &args.write else { return Ok(source) };
    require_replaceable(path)?;
    files::write(path, source)?;
    Ok(format!("wrote {}\n", path.display()))
}

fn with_settings(case: &Case, settings: &[String]) -> Result<Case> {
    let mut case = case.clone();
    for setting in settings {
        let parts = setting.split_once('=').map(|(name, value)| (name.trim(), value));
        let Some((name, value)) = parts.filter(|(name, _)| case.role(name).is_some()) else {
            let names: Vec<&str> = case.parameters().map(|(_, value)| value.key()).collect();
            let error = Error::new(format!("`--set {setting}` sets no parameter of the study"));
            return Err(error.with_help(format!("write NAME=VALUE, with one of: {}", names.join(", "))));
        };
        case = case.with_value(Value::of_text(name, value));
    }
    Ok(case)
}

/// A slip of the finger must not put the formulas in place of the solver's source.
fn require_replaceable(path: &Path) -> Result<()> {
    if path.symlink_metadata().is_err() {
        return Ok(());
    }
    if path.is_file() {
        let old = text::read(path, MOST_BYTES)?;
        if old.is_empty() || SourceFile::wrote(&old) {
            return Ok(());
        }
    }
    Err(Error::new("it exists, and dgvem did not write it")
        .in_file(path)
        .with_help("remove it, or choose another name"))
}
