//! Every file in `studies/` as a test of its own: its rates must pass, and its report must match `golden/`.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, OnceLock};

use libtest_mimic::{Arguments, Failed, Trial};

type Checked = Result<(), String>;

/// Each study's file, and its result once it has run.
static STUDIES: LazyLock<BTreeMap<String, (PathBuf, OnceLock<Checked>)>> =
    LazyLock::new(|| study_files("studies").map(|file| (stem(&file), (file, OnceLock::new()))).collect());

/// A folder of this process alone.
static CACHE: LazyLock<PathBuf> = LazyLock::new(|| tempfile::tempdir().unwrap().keep());

/// Between them, these use every kernel: real and complex factors, formulas that do not separate, and 3D.
const ON_SCALAR_KERNELS: [&str; 4] = ["time", "wave-time", "rough-space", "time-3d"];

fn main() -> std::process::ExitCode {
    let mut trials: Vec<Trial> = STUDIES.keys().map(|name| trial(format!("study::{name}"), || run(name))).collect();
    trials.extend(
        ON_SCALAR_KERNELS
            .map(|name| trial(format!("scalar_kernels_on_one_thread::{name}"), move || run_on_scalar_kernels(name))),
    );
    // The largest receiver errors of DG at Δt = 1/20 and of Newmark at 1/20, 1/40 and 1/80, from an independent code.
    for (name, expected) in
        [("validation", [0.034, 0.21, 0.064, 0.037]), ("validation-impulse", [0.068, 0.58, 0.19, 0.062])]
    {
        trials.push(trial(format!("dg_beats_newmark_at_the_same_and_at_half_the_step::{name}"), move || {
            check_validation(name, expected)
        }));
    }
    trials.push(trial("all_golden_files_belong_to_a_study".into(), check_for_orphans));
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);
    write_pages();
    conclusion.exit_code()
}

/// Each study ran as a process of its own. One more run, from their cache, puts them all on the pages.
fn write_pages() {
    let files: Vec<_> = STUDIES.values().filter(|(_, result)| result.get().is_some()).map(|(file, _)| file).collect();
    if files.len() > 1 {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dgvem"));
        command.args(["run", "--require-golden", "--cache"]).arg(&*CACHE).args(files).output().unwrap();
    }
    fs::remove_dir_all(&*CACHE).ok();
}

fn trial(name: String, check: impl FnOnce() -> Checked + Send + 'static) -> Trial {
    Trial::test(name, || check().map_err(Failed::from))
}

fn entries(folder: &str) -> impl Iterator<Item = PathBuf> + use<> {
    let all = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    all.filter(|path| !stem(path).starts_with('.'))
}

fn study_files(folder: &str) -> impl Iterator<Item = PathBuf> + use<> {
    entries(folder).filter(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")))
}

fn stem(path: &Path) -> String {
    path.file_stem().map(OsStr::to_string_lossy).unwrap_or_default().into_owned()
}

fn dgvem_run(name: &str, adjust: impl FnOnce(&mut Command) -> &mut Command) -> Checked {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dgvem"));
    let output = adjust(command.args(["run", "--require-golden"]).arg(&STUDIES[name].0))
        .output()
        .map_err(|cause| cause.to_string())?;
    let text = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    if output.status.success() { Ok(()) } else { Err(text.into_owned()) }
}

fn run(name: &str) -> Checked {
    STUDIES[name].1.get_or_init(|| dgvem_run(name, |command| command.arg("--cache").arg(&*CACHE))).clone()
}

fn run_on_scalar_kernels(name: &str) -> Checked {
    let out = tempfile::tempdir().unwrap();
    dgvem_run(name, |command| command.env("DGVEM_SIMD", "off").args(["--threads", "1", "--out"]).arg(out.path()))
}

fn check_validation(name: &str, expected: [f64; 4]) -> Checked {
    run(name)?;
    let table = csv::Reader::from_path(format!("reports/{name}/receiver_errors.csv")).unwrap();
    let errors: Vec<f64> = table.into_records().map(|row| row.unwrap()[3].parse().unwrap()).collect();
    // The meshes of the two codes differ, which is worth up to a fifth.
    let agree =
        errors.len() == 4 && errors.iter().zip(expected).all(|(error, expected)| (error / expected - 1.0).abs() < 0.2);
    if agree && errors[0] < errors[1].min(errors[2]) {
        Ok(())
    } else {
        Err(format!("found {errors:?}, expected about {expected:?}"))
    }
}

fn check_for_orphans() -> Checked {
    let names: Vec<String> =
        study_files("studies").chain(study_files("studies/large")).map(|file| stem(&file)).collect();
    let orphans: Vec<PathBuf> =
        entries("golden").filter(|path| path.is_dir() && !names.iter().any(|name| path.ends_with(name))).collect();
    if orphans.is_empty() {
        Ok(())
    } else {
        Err(format!("no study makes {orphans:?}; delete them if the studies are gone"))
    }
}
