//! Studies of outside solvers: a real one that `rustc` builds, and shell scripts that misbehave.
#![cfg(unix)]

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use approx::assert_relative_eq;

const SOLVER: &str = include_str!("outside/solver.rs");

const STUDY: &str = r#"
[problem]
u = "exp(x) * sin(3*x + 1)"
equation = "-d(a * d(u, x), x) + u^3"
[define]
a = "1 + c*x"
[solver]
formulas = "mms.rs"
build = ["rustc", "{here}/solver.rs"]
command = ["{build}/solver", "{n}"]
result = "solution.csv"
[fixed]
c = 1
[refine]
n = [16, 32, 64, 128]
[check]
h = "1/n"
expect = { l2 = 2, max = 2 }
"#;

/// A study of `solver.sh`, which gets n and the study's folder.
const SCRIPTED: &str = r#"
[solver]
command = ["sh", "{here}/solver.sh", "{n}", "{here}"]
[refine]
n = [1, 2, 3, 4]
[check]
h = "10^(-n)"
expect = { l2 = 2 }
"#;

/// Notes that it ran, and prints errors that fall as h².
const CONVERGES: &str = "echo $1 >> \"$2/runs\"\necho \"l2 = 1.2345678e-$((2 * $1))\"\n";

struct Project(tempfile::TempDir);

impl Project {
    fn with(study: &str, solver: (&str, &str)) -> Self {
        let project = Self(tempfile::Builder::new().prefix("a project's [folder] ").tempdir().unwrap());
        fs::create_dir(project.path("tmp")).unwrap();
        project.write("study.toml", study);
        project.write(solver.0, solver.1);
        project
    }

    fn real() -> Self {
        Self::with(STUDY, ("solver.rs", SOLVER))
    }

    fn scripted(script: &str) -> Self {
        Self::with(SCRIPTED, ("solver.sh", script))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    fn edit(&self, name: &str, old: &str, new: &str) -> &Self {
        assert!(self.read(name).contains(old), "{old}");
        self.write(name, &self.read(name).replace(old, new));
        self
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dgvem"));
        command
            .current_dir(self.0.path())
            .env("TMPDIR", self.path("tmp"))
            .env_remove("CARGO_PKG_NAME")
            .args(arguments.split(' '));
        command
    }

    /// Runs dgvem, and returns all that it says, which must have each of the `phrases`.
    #[track_caller]
    fn expect(&self, arguments: &str, status: i32, phrases: &[&str]) -> String {
        let output = self.command(arguments).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{said}");
        assert!(phrases.iter().all(|phrase| said.contains(phrase)), "{phrases:?} in:\n{said}");
        said
    }

    /// How often a script has noted a run since this was last asked.
    fn runs(&self) -> usize {
        let count = self.read("runs").lines().count();
        self.write("runs", "");
        count
    }

    fn scratch_folders(&self) -> usize {
        fs::read_dir(self.path("tmp")).unwrap().count()
    }

    fn column(&self, table: &str, name: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path(table)).unwrap();
        let place = reader.headers().unwrap().iter().position(|heading| heading == name).expect(name);
        reader.records().map(|row| row.unwrap()[place].to_owned()).collect()
    }
}

#[track_caller]
fn wait_until(holds: impl Fn() -> bool) {
    for _ in 0..6000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it did not happen within a minute");
}

/// A process that is dead, but not yet collected by its parent, does not count.
fn is_running(pid: &str) -> bool {
    let (pid, mut system) = (pid.parse().unwrap(), sysinfo::System::new().unwrap());
    system.refresh_processes(sysinfo::ProcessesToUpdate::Some(&[pid]), true);
    system.process(pid).is_some_and(|process| process.status() != sysinfo::ProcessStatus::Zombie)
}

#[test]
fn a_right_solver_passes_one_percent_off_is_below_and_a_millionth_off_fails_its_golden_files() {
    let project = Project::real();
    project.expect("bless study.toml", 0, &[]);
    assert!(project.read("reports/study/errors.csv").starts_with("series,level,c,n,h,l2,max\n"));
    assert_eq!(project.scratch_folders(), 0);
    project.expect("run study.toml --require-golden", 0, &[]);

    project.edit("solver.rs", "CUBIC: f64 = 1.0;", "CUBIC: f64 = 1.000001;");
    project.expect("run study.toml --golden none", 0, &[]);
    project.expect("run study.toml", 1, &["errors.csv"]);

    project.edit("solver.rs", "1.000001", "1.01").expect("run study.toml", 1, &[]);
    assert_eq!(project.column("reports/study/rates.csv", "verdict"), ["below", "below"]);
}

#[test]
fn sensitivity_finds_how_wrong_each_term_could_be() {
    let project = Project::real();
    project.expect("sensitivity study.toml", 0, &[]);
    let table = "reports/study/sensitivity.csv";
    assert_eq!(project.column(table, "term"), ["d(a * d(u, x), x)", "u^3"]);
    // The error on the finest level is near 1e-4, so a slip of 1e-2 must show, and one of 1e-7 cannot.
    for smallest in project.column(table, "smallest") {
        assert!((1e-6..=1e-2).contains(&smallest.parse::<f64>().unwrap()), "{smallest}");
    }
}

#[test]
fn tune_adds_the_levels_that_a_verdict_needs() {
    let project = Project::real();
    project.edit("study.toml", "[16, 32, 64, 128]", "[2, 3, 4]").expect("run study.toml", 1, &[]);
    project.expect("tune study.toml --write --budget 600", 0, &[]);
    project.expect("run study.toml", 0, &[]);
}

#[test]
fn each_distinct_file_of_formulas_is_built_once() {
    let project = Project::scripted(CONVERGES);
    let build = r#"formulas = "mms.h"
        build = ["sh", "-c", 'grep -c mms_u mms.h >> "$0/builds"', "{here}"]"#;
    let series = "[problem]\nu = 'c*x'\nequation = 'u'\n[series]\nc = [1, 'pi', 1.0]\n[refine]";
    project.edit("study.toml", "[solver]", &format!("[solver]\n{build}")).edit("study.toml", "[refine]", series);
    project.expect("run study.toml", 0, &[]);
    assert_eq!((project.read("builds").lines().count(), project.runs()), (2, 12));
}

#[test]
fn a_system_gets_a_function_per_component_and_a_kink_is_named() {
    let project = Project::scripted(CONVERGES);
    let system = "[problem]\nu = { v = '[y^2, abs(x - 0.5)]', p = 'x*y' }\n\
                  equation = { flow = '-nu*laplacian(v) + grad(p)', mass = 'div(v)' }\n[define]\nnu = 3\n[solver]";
    project.edit("study.toml", "[solver]", system);
    let source = project.expect("formulas study.toml", 0, &["f_flow_1(x, y=0.0, z=0.0, t=0.0):\n    return y - 6.0\n"]);
    let names: Vec<&str> = source.lines().filter_map(|line| line.strip_prefix("def ")?.split('(').next()).collect();
    assert_eq!(names[1..8], ["v_1", "v_2", "p", "f_flow_1", "f_flow_2", "f_mass", "v_1_t"]);
    assert_eq!(names[names.len() - 2..], ["p_z", "nu"]);
    project.expect("run study.toml", 0, &["for u = v, ∇u jumps across x = 0.5"]);
}

#[test]
fn arguments_stay_text_and_formulas_become_numbers() {
    let project = Project::scripted(
        "printf '[%s]' \"$3\" \"$4\" \"$5\" \"$6\" > \"$2/got\"; ls -A > \"$2/ls\"; echo l2: 1e-$((2 * $1))",
    );
    let fixed = "[fixed]\nword = '$(touch gone); * {n}'\nk = '1/20'\n[refine]";
    project.edit("study.toml", r#""{here}"]"#, r#""{here}", "{word}", "-k={k}", "{{n}} {1: 2}", 7]"#);
    project.edit("study.toml", "[refine]", fixed).expect("run study.toml --threads 1", 0, &[]);
    assert_eq!(project.read("got"), "[$(touch gone); * {n}][-k=0.05][{n} {1: 2}][7]");
    assert_eq!(project.read("ls"), "");
}

#[test]
fn the_mesh_is_given_in_the_format_asked_for_and_its_size_is_the_step() {
    let project = Project::scripted("echo l2 = 1e-3; head -n 2 \"$1\" >> \"$2/heads\"");
    project.edit("study.toml", "n = [1, 2, 3, 4]", "mesh = ['triangles:1', 'triangles:2', 'triangles:4']");
    project.edit("study.toml", "{n}", "{mesh}").edit("study.toml", "h = \"10^(-n)\"", "");
    project.edit("study.toml", "[solver]", "[solver]\nmesh_format = 'off'").expect("run study.toml", 1, &[]);
    assert!(project.read("heads").contains("OFF\n25 32 56\n"));
    let steps = project.column("reports/study/errors.csv", "h");
    assert_relative_eq!(steps[0].parse::<f64>().unwrap(), 4.0 * steps[2].parse::<f64>().unwrap(), max_relative = 1e-6);
}

#[test]
fn the_cache_and_its_shards_notice_every_change_to_the_solver() {
    let project = Project::scripted(CONVERGES);
    project.write("library.sh", "");
    project.edit("study.toml", "[solver]", "[problem]\nu = 'x'\n[solver]\nformulas = 'mms.py'\ninputs = ['lib*.sh']");
    let runs = |options: &str| {
        project.expect(&format!("run study.toml --cache cache{options}"), 0, &[]);
        project.runs()
    };
    assert_eq!(runs(" --shard 0/2") + runs(" --shard 1/2"), 4);
    assert_eq!(runs(""), 0);
    let edits = [
        ("solver.sh", "1.23", "1.24"),
        ("library.sh", "", "#"),
        ("study.toml", "u = 'x'", "u = 'y'"),
        ("study.toml", "\"sh\",", "\"sh\", \"-e\","),
    ];
    for (file, old, new) in edits {
        project.edit(file, old, new);
        assert_eq!((runs(""), runs("")), (4, 0), "{file}: {new}");
    }
    project.write("lib2.sh", "");
    assert_eq!(runs(""), 4);
}

#[test]
fn a_crash_shows_the_last_words_and_a_line_that_repeats_it() {
    let project = Project::scripted("echo step $1; echo 'matrix is singular' >&2; exit 3");
    let said = project.expect("run study.toml", 2, &["exit status 3", "| step", "| matrix is singular"]);
    let line = said.lines().find(|line| line.trim().starts_with("cd ")).unwrap();
    assert_eq!(Command::new("sh").args(["-c", line]).output().unwrap().status.code(), Some(3));
}

#[test]
fn a_missing_or_damaged_result_is_named_and_nan_fails() {
    Project::scripted("echo h1 = 0.5").expect("run study.toml", 2, &["the norm `l2`", "`h1`", "by hand"]);
    Project::scripted("echo l2 = nan").expect("run study.toml", 1, &[]);
    let leaving = |script| {
        let project = Project::scripted(script);
        project.edit("study.toml", "[solver]", "[problem]\nu = 'x'\n[solver]\nresult = 'u.csv'");
        project
    };
    leaving("touch other.csv").expect("run study.toml", 2, &["left no result `u.csv`", "other.csv"]);
    leaving("printf 'x,u\\n0,0\\n0.5,oops\\n1,1\\n' > u.csv").expect("run study.toml", 2, &["u.csv:3", "by hand"]);
}

#[test]
fn times_and_counts_stay_out_of_the_tables() {
    let project = Project::scripted(&format!("{CONVERGES}echo time = $$; echo max_residual: $$; echo h1 = 0.$1"));
    project.expect("run study.toml", 0, &[]);
    assert!(project.read("reports/study/errors.csv").starts_with("series,level,n,h,l2,h1\n"));
}

#[test]
fn an_error_is_found_ahead_of_more_output_than_is_kept() {
    let project = Project::scripted(&format!("{CONVERGES}[ $1 != 1 ] || yes 'still working' | head -c 40000000"));
    project.expect("run study.toml", 0, &[]);
}

/// Starts a child that ignores requests to end, notes both, and prints for ever.
const ENDLESS: &str =
    "(trap '' TERM INT; exec sleep 600) &\nprintf '%s\\n' $! $$ >> \"$2/pids\"\nwhile echo busy; do sleep 0.01; done";

#[test]
fn a_timeout_ends_the_solver_and_its_children() {
    let project = Project::scripted(ENDLESS);
    project.edit("study.toml", "[solver]", "[solver]\ntimeout = 1");
    project.expect("run study.toml --threads 1", 2, &["timed out after 1 s", "| busy"]);
    assert_eq!(project.read("pids").lines().count(), 2);
    wait_until(|| !project.read("pids").lines().any(is_running));
}

#[test]
fn a_signal_ends_the_solvers_that_run_side_by_side_and_removes_their_folders() {
    use std::os::unix::process::ExitStatusExt;

    let project = Project::scripted(ENDLESS);
    let mut dgvem = project.command("run study.toml --threads 2").stdout(Stdio::null()).spawn().unwrap();
    wait_until(|| project.read("pids").lines().count() >= 4);
    // Ctrl-C takes the same path, but a test that runs in the background inherits an order to ignore it.
    let signal = rustix::process::Signal::TERM;
    rustix::process::kill_process(rustix::process::Pid::from_child(&dgvem), signal).unwrap();
    assert_eq!(dgvem.wait().unwrap().signal(), Some(signal.as_raw()));
    wait_until(|| !project.read("pids").lines().any(is_running));
    assert_eq!(project.scratch_folders(), 0);
}

#[test]
fn a_child_that_outlives_the_solver_does_not_hold_up_the_run() {
    let project = Project::scripted(&format!("{CONVERGES}sleep 600 &\necho $! >> \"$2/pids\""));
    project.expect("run study.toml", 0, &[]);
    wait_until(|| !project.read("pids").lines().any(is_running));
}

#[test]
fn a_mistake_in_the_study_is_refused_with_its_place() {
    let cases = [
        ("\"{n}\"", "\"{nn}\"", "study.toml:10:", "did you mean {n}?"),
        ("+ u^3", "+ u^^3", "study.toml:4:", "missing here"),
        ("+ u^3", "+ grad(u)", "study.toml:4:", "is a vector"),
        ("mms.rs", "mms.pas", "study.toml:8:", ".py (Python)"),
        ("\"solution.csv\"", "\"{here}/solution.csv\"", "study.toml:11:", "new folder"),
        ("[\"rustc\", \"{here}/solver.rs\"]", "\"rustc 'a b.rs'\"", "study.toml:9:", "[\"rustc\", \"a b.rs\"]"),
        ("build = [\"rustc\", \"{here}/solver.rs\"]", "", "study.toml:10:", "nothing is built"),
        ("\"{n}\"", "\"{n}\", \"{mesh}\"", "study.toml:10:", "has no `mesh`"),
        ("result =", "inputs = ['*.c']\nresult =", "study.toml:11:", "no file matches"),
        ("result =", "timeout = 0\nresult =", "study.toml:11:", "positive"),
        ("[solver]", "[solvr]", "study.toml:7:", "did you mean `solver`?"),
        ("\"rustc\"", "\"no-such-compiler\"", "study.toml:", "not on the PATH"),
        ("{here}/solver.rs", "solver.rs", "study.toml:", "write \"{here}/solver.rs\""),
    ];
    for (old, new, place, advice) in cases {
        Project::real().edit("study.toml", old, new).expect("run study.toml", 2, &[place, advice]);
    }
}

#[test]
fn formulas_are_written_for_use_elsewhere_but_never_over_a_file_of_the_users() {
    let project = Project::real();
    project.expect("formulas study.toml --write mms.h", 0, &[]);
    project.expect("formulas study.toml --write mms.h --set c=pi", 0, &[]);
    assert!(project.read("mms.h").contains("return 1.0 + mms_pi*x;"), "{}", project.read("mms.h"));
    project.expect("formulas study.toml --write solver.rs", 2, &["did not write"]);
    assert_eq!(project.read("solver.rs"), SOLVER);

    project.expect("formulas study.toml --write mms.rs", 0, &[]);
    project.expect("run study.toml --dry-run", 0, &["may read", "mms.rs"]);

    project.write("bare.toml", "problem = { u = 'x^3', equation = '-d(u, x, x)' }");
    project.expect("formulas bare.toml", 0, &["return -6.0*x"]);
    project.expect("run bare.toml", 2, &["no `command`"]);

    project.write(
        "wave.toml",
        "problem = { u = 't^2*x', nu = 3 }\nfixed = { mesh = 'squares:2', k = 1, r = 2, steps = 2 }",
    );
    project.expect("formulas wave.toml", 0, &["def f(x, y=0.0, z=0.0, t=0.0):\n    return x*(2.0 + 6.0*t)\n"]);
}
