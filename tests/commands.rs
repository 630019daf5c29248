//! The program as its users meet it, in folders of their own.

mod project;

use std::fs;
use std::path::Path;

use project::{Project, assert_says};

const STUDY: &str = r#"
[problem]
u = "sin(t^2) * cos(x + y)"
[fixed]
mesh = "voronoi:60"
k = 5
[series]
r = [2, 3]
[refine]
steps = [4, 8, 16]
[output]
receivers = [[0.5, 0.5]]
snapshots = [1]
energy = true
"#;

#[test]
fn golden_files_are_made_only_by_bless_and_then_guard_the_results() {
    let project = Project::with(&[("studies/my study.toml", STUDY)]);
    let (out, err) = project.run("run", 0);
    assert_says(
        &out,
        &["PASS  my study  r = 3  triple  match", "has no golden files", "dgvem bless 'studies/my study.toml'"],
    );
    assert!(err.is_empty() && !out.contains('\x1b') && !project.path("golden").exists());
    project.run("run --require-golden", 1);
    assert_says(&project.run("bless", 0).0, &["new: errors.csv"]);
    assert_says(&project.run("run --require-golden", 0).0, &["golden files match"]);

    let blessed = project.contents("golden/my study");
    project.write("studies/my study.toml", &STUDY.replace("sin(t^2)", "1.00001 * sin(t^2)"));
    assert_says(
        &project.run("run", 1).0,
        &["differs from its golden files", "errors.csv", "row", "triple", "dgvem bless 'studies/my study.toml'"],
    );
    assert_eq!(project.contents("golden/my study"), blessed);
    assert_says(&project.run("bless", 0).0, &["with these changes", "errors.csv"]);
    project.run("run", 0);

    fs::rename(project.path("studies/my study.toml"), project.path("studies/renamed.toml")).unwrap();
    assert_says(&project.run("run", 0).1, &["no study makes the golden files in golden/my study"]);
}

#[test]
fn errors_at_round_off_match_their_golden_files_on_other_kernels() {
    let project =
        Project::with(&[("studies/patch.toml", &STUDY.replace("sin(t^2) * cos(x + y)", "(1 + t^2) * (x + y^3)"))]);
    assert_says(&project.run("bless", 0).0, &["exact"]);
    project.command("run --require-golden").env("DGVEM_SIMD", "off").assert().success();
}

#[test]
fn a_failing_rate_exits_with_1_and_is_never_blessed() {
    let project = Project::with(&[("studies/slow.toml", &format!("{STUDY}[check]\nexpect = 4"))]);
    assert_says(&project.run("run", 1).0, &["FAIL  slow  r = 2  triple  below", "1 failed (slow)"]);
    assert_says(&project.run("bless", 1).0, &["not blessed"]);
    assert!(!project.path("golden/slow").exists());
}

#[test]
fn a_bad_study_exits_with_2_and_the_others_still_run() {
    let project =
        Project::with(&[("studies/bad.toml", &STUDY.replace("k = 5", "kk = 5")), ("studies/good.toml", STUDY)]);
    let (out, err) = project.run("run", 2);
    assert_says(&err, &["error: studies/bad.toml:6:1: unknown key `kk`", "did you mean `k`?"]);
    assert_says(&out, &["1 passed, 1 could not run (bad)"]);
    project.run("run studies/good.toml", 0);
    assert_says(&project.read("reports/index.html"), &["unknown key", "good"]);
}

#[test]
fn folders_that_cannot_serve_are_reported_before_any_solving() {
    // Solving this study would end in another error.
    let project =
        Project::with(&[("studies/a.toml", &STUDY.replace("cos", "log")), ("other/A.toml", STUDY), ("file", "")]);
    assert_says(&project.run("run --out file/reports", 2).1, &["file/reports: cannot write"]);
    assert_says(&project.run("run --out golden", 2).1, &["among the golden files"]);
    assert_says(&project.run("run studies other", 2).1, &["same name"]);
    assert_says(&project.run("run nowhere", 2).1, &["nowhere: cannot read"]);
    assert_says(&project.run("run --shard 2/2 --cache c", 2).1, &["from 0 to N - 1"]);
    assert_says(&project.run("run --shard 0/2", 2).1, &["--cache"]);
}

#[test]
fn threads_shards_and_the_cache_leave_the_same_bytes() {
    let project = Project::with(&[("studies/a.toml", STUDY)]);
    project.run("run --threads 1 --out one", 0);
    project.run("run --threads 3 --out three", 0);
    let project = &project;
    std::thread::scope(|scope| {
        (0..3).for_each(|shard| {
            drop(scope.spawn(move || project.run(&format!("run --cache cache --shard {shard}/3"), 0)))
        })
    });
    assert!(project.contents("cache").len() == 6 && !project.path("reports").exists());
    assert_says(&project.run("run --cache cache --out cached --timings", 0).1, &[" 0.0000 s  factorisations"]);
    assert!(
        project.contents("one/a") == project.contents("three/a")
            && project.contents("one/a") == project.contents("cached/a")
    );
}

#[test]
fn a_case_that_exceeds_the_memory_is_refused() {
    let project = Project::with(&[("studies/a.toml", STUDY)]);
    let output = project.command("run").env("DGVEM_MEMORY_GB", "0.001").assert().code(2).get_output().clone();
    assert_says(
        &String::from_utf8_lossy(&output.stderr),
        &["studies/a.toml:5: the case voronoi:60, k = 5", "limit of 1 MB"],
    );
}

#[test]
fn a_dry_run_lists_the_cases_and_writes_nothing() {
    let project = Project::with(&[("studies/a.toml", &STUDY.replace("voronoi:60", "squares:2"))]);
    // One vertex, four edges with four points each, and four cells with ten moments each.
    assert_says(
        &project.run("run --dry-run", 0).0,
        &["r = 3; predicted rate in dt: triple 2.5", "steps = 16", " 57 unknowns", " MB"],
    );
    assert!(!project.path("reports").exists());
}

#[test]
fn init_writes_studies_that_pass_and_overwrites_nothing() {
    let project = Project::with(&[("demo/studies/time.toml", "# mine")]);
    assert_says(
        &project.run("init demo", 0).0,
        &["kept  demo/studies/time.toml", "wrote demo/studies/space.toml", "cd demo && dgvem run"],
    );
    assert_eq!(project.read("demo/studies/time.toml"), "# mine");
    assert_eq!(project.read("demo/studies/study.schema.json"), project.run("schema", 0).0);
    project.run("run demo/studies/starter.toml", 0);
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let project = Project::with(&[]);
    for command in ["", "run ", "bless ", "init ", "fit ", "mesh ", "completions ", "schema "] {
        assert_says(&project.run(&format!("{command}--help"), 0).0, &["Example"]);
    }
    assert_says(&project.run("completions bash", 0).0, &["--require-golden"]);
}

fn document(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

#[test]
fn the_studies_in_the_docs_end_as_the_docs_say() {
    let pages =
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|extension| extension == "md"));
    let text: String = pages.map(|page| fs::read_to_string(page).unwrap()).chain([document("README.md")]).collect();
    let blocks = text.split("```toml").skip(1).map(|rest| rest.split("```").next().unwrap().split_once('\n').unwrap());
    // A block is a whole study if it has a problem, and is marked "```toml fails" if it should.
    // Those of outside solvers need their programs, which `examples/clients/check` runs.
    let is_of_waves = |block: &str| block.contains("[problem]") && !block.contains("equation =");
    let studies: Vec<(&str, &str)> = blocks.filter(|(_, block)| is_of_waves(block)).collect();
    assert!(studies.len() >= 4);
    for (mark, study) in studies {
        Project::with(&[("studies/shown.toml", study)]).run("run", i32::from(mark.trim() == "fails"));
    }
}

#[test]
fn the_reference_pages_name_every_key_and_flag() {
    let project = Project::with(&[]);
    let schema: serde_json::Value = serde_json::from_str(&project.run("schema", 0).0).unwrap();
    let tables = schema["properties"].as_object().unwrap().values().filter_map(|table| table["properties"].as_object());
    tables.flatten().for_each(|(key, _)| {
        assert_says(&(document("docs/study-file.md") + &document("docs/any-solver.md")), &[&format!("`{key}`")])
    });
    for command in ["run", "bless", "tune", "sensitivity", "fit", "mesh"] {
        let help = project.run(&format!("{command} --help"), 0).0;
        let flags =
            help.lines().filter_map(|line| line.split_whitespace().next()).filter(|word| word.starts_with("--"));
        flags.for_each(|flag| assert_says(&document("docs/commands.md"), &[&format!("`{flag}")]));
    }
}
