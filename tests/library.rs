//! A user's own solver, through the public API alone.
//!
//! This test program is also that user's program: with `AS` in the environment it runs `main_with` or `test_studies`.

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use approx::assert_relative_eq;
use dgvem::{Case, Measurement, Result, Solver, Verdict};
use libtest_mimic::{Arguments, Trial};

/// Euler's method for u′ + λu = f. A right one has `lambda` = 2.
struct Euler {
    lambda: f64,
}

impl Solver for Euler {
    fn parameters(&self) -> &[&str] {
        &["steps"]
    }

    fn solve(&self, case: &Case) -> Result<Measurement> {
        let (steps, end) = (case.whole("steps")?, case.final_time()?);
        let (u, f, dt) = (case.function("u")?, case.function("f")?, end / steps as f64);
        let mut v = u.at(0.0, 0.0, 0.0, 0.0);
        for n in 0..steps {
            v += dt * (f.at(0.0, 0.0, 0.0, n as f64 * dt) - self.lambda * v);
        }
        Ok(Measurement::default().with_error("final", (v - u.at(0.0, 0.0, 0.0, end)).abs(), 1e-13))
    }
}

const STUDY: &str = r#"
[problem]
u = "exp(-2*t)"
equation = "d(u, t) + 2*u"
T = 0.5
[refine]
steps = [16, 32, 64, 128]
[check]
expect = 1
"#;

fn project(studies: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("studies")).unwrap();
    for (name, text) in studies {
        fs::write(folder.path().join("studies").join(name), text).unwrap();
    }
    folder
}

fn errors_and_verdicts_can_be_read() {
    let folder = project(&[("decay.toml", STUDY)]);
    let run = |lambda| dgvem::run_study_with(folder.path().join("studies/decay.toml"), Euler { lambda }).unwrap();
    let report = run(2.0);
    for (found, steps) in report.errors().iter().zip([16, 32, 64, 128]) {
        // Here f = 0, so each step multiplies by 1 − 2Δt.
        assert_relative_eq!(
            found.error,
            (-1f64).exp() - (1.0 - 1.0 / f64::from(steps)).powi(steps),
            max_relative = 1e-9
        );
        assert_eq!(found.step, Some(0.5 / f64::from(steps)));
    }
    assert_eq!((report.errors().len(), report.verdicts()[0].verdict), (4, Verdict::Match));
    assert_eq!(run(2.2).verdicts()[0].verdict, Verdict::Below);
}

fn golden_files_are_blessed_and_compared() {
    let folder = project(&[("decay.toml", STUDY)]);
    let (reports, golden) = (folder.path().join("reports"), folder.path().join("golden"));
    let run = |lambda| dgvem::run_study_with(folder.path().join("studies/decay.toml"), Euler { lambda }).unwrap();
    assert!(!run(2.0).compare(&reports, &golden).unwrap().passed());
    assert!(!run(2.2).bless(&reports, &golden).unwrap().passed() && !golden.join("decay/errors.csv").exists());
    assert!(run(2.0).bless(&reports, &golden).unwrap().passed());
    assert!(run(2.0).compare(&reports, &golden).unwrap().passed() && reports.join("index.html").exists());
    let slightly_off = run(2.000002);
    let outcome = slightly_off.compare(&reports, &golden).unwrap();
    assert!(slightly_off.passed() && !outcome.passed() && outcome.to_string().contains("errors.csv"), "{outcome}");
}

/// Runs this program in another role, and returns its exit status and all that it printed.
fn run_as(role: &str, folder: &Path, arguments: &[&str], bless: &str) -> (i32, String) {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output =
        command.current_dir(folder).env("AS", role).env("DGVEM_BLESS", bless).args(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

fn each_study_file_is_a_test() {
    let folder = project(&[("decay.toml", STUDY), ("hopeful.toml", &STUDY.replace("expect = 1", "expect = 2"))]);
    let test = |arguments: &[&str], bless| run_as("tests", folder.path(), arguments, bless);
    let (status, said) = test(&["decay"], "");
    assert!(status != 0 && said.contains("DGVEM_BLESS=1 cargo test"), "{said}");
    assert_eq!(test(&["decay"], "1").0, 0);
    let (status, said) = test(&[], "");
    assert!(status != 0 && said.contains("1 passed; 1 failed") && said.contains("below"), "{said}");
}

fn the_command_line_tunes_and_examines_the_solver() {
    let hurried = STUDY.replace("[16, 32, 64, 128]", "[4]  # a start");
    let folder = project(&[("decay.toml", &hurried.replace('\n', "\r\n"))]);
    let program = |arguments: &[&str]| run_as("program", folder.path(), arguments, "");
    let (status, said) = program(&["run"]);
    assert!(status == 1 && said.contains("tune studies/decay.toml --write"), "{said}");
    assert_eq!(program(&["tune", "studies/decay.toml", "--write"]).0, 0);
    let tuned = fs::read_to_string(folder.path().join("studies/decay.toml")).unwrap();
    assert!(tuned.contains("steps = [4, 8, 16") && tuned.contains("]  # a start\r\n"), "{tuned}");
    assert_eq!((program(&["run"]).0, program(&["sensitivity"]).0), (0, 0));
    let table = fs::read_to_string(folder.path().join("reports/decay/sensitivity.csv")).unwrap();
    assert!(table.starts_with("series,term,smallest\n") && table.lines().count() == 3, "{table}");
}

fn main() -> ExitCode {
    match std::env::var("AS").as_deref() {
        Ok("tests") => return dgvem::test_studies("studies", Euler { lambda: 2.0 }),
        Ok("program") => return dgvem::main_with(Euler { lambda: 2.0 }),
        _ => {}
    }
    let tests: [(&str, fn()); 4] = [
        ("errors_and_verdicts_can_be_read", errors_and_verdicts_can_be_read),
        ("golden_files_are_blessed_and_compared", golden_files_are_blessed_and_compared),
        ("each_study_file_is_a_test", each_study_file_is_a_test),
        ("the_command_line_tunes_and_examines_the_solver", the_command_line_tunes_and_examines_the_solver),
    ];
    let trial = |(name, test): (&str, fn())| {
        Trial::test(name, move || {
            test();
            Ok(())
        })
    };
    libtest_mimic::run(&Arguments::from_args(), tests.map(trial).into()).exit_code()
}
