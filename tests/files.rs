//! Users' files are safe, and what a run leaves behind agrees with how it ended.

mod project;

use std::fs;

use project::{Project, assert_says};

/// A small study that passes. It makes no file but `errors.csv`, `rates.csv` and `convergence.png` golden.
const STUDY: &str = r#"
[problem]
u = "sin(t^2) * (x + y)"
[fixed]
mesh = "squares:2"
k = 1
r = 2
[refine]
steps = [4, 8, 16]
"#;

fn other_study() -> String {
    STUDY.replace("sin(t^2)", "2 * sin(t^2)")
}

fn failing_study() -> String {
    format!("{STUDY}[check]\nexpect = 4\n")
}

fn study_with_energy() -> String {
    format!("{STUDY}[output]\nenergy = true\n")
}

/// A project whose study `a` is blessed.
fn blessed(study: &str) -> Project {
    let project = Project::with(&[("studies/a.toml", study)]);
    project.run("bless", 0);
    project
}

#[test]
fn a_users_own_files_among_the_golden_ones_neither_fail_nor_go() {
    let own = ["measured.csv", "sketch.png", "Errors.old.CSV", "receivers.csv", "snapshots.png", "old/errors.csv"];
    for is_recorded in [true, false] {
        let project = blessed(&study_with_energy());
        if !is_recorded {
            fs::remove_file(project.path("golden/a/dgvem.json")).unwrap();
        }
        own.iter().for_each(|name| project.write(&format!("golden/a/{name}"), "mine"));
        project.run("run", 0);

        project.write("studies/a.toml", &other_study());
        assert_says(&project.run("bless", 0).0, &["energy.csv: the study no longer makes"]);
        own.iter().for_each(|name| assert_eq!(project.read(&format!("golden/a/{name}")), "mine"));
        assert!(!project.path("golden/a/energy.csv").exists() && !project.path("golden/a/energy.png").exists());
        project.run("run --require-golden", 0);
    }
}

#[test]
fn a_users_file_with_the_name_of_a_new_result_is_not_replaced() {
    for (file, command) in
        [("golden/a/energy.csv", "bless"), ("golden/a/energy.png", "bless"), ("reports/a/energy.svg", "run")]
    {
        let project = blessed(STUDY);
        project.write(file, "mine");
        project.write("studies/a.toml", &study_with_energy());
        let golden = project.contents("golden/a");
        assert_says(&project.run(command, 2).1, &[file, "will not replace it"]);
        assert_eq!((project.read(file), project.contents("golden/a")), ("mine".into(), golden));
    }
}

#[test]
fn folders_that_hold_a_users_work_are_not_written_over() {
    let files = ["index.html", "junit.xml", "summary.md", "a/errors.csv", "a/summary.json", "a/convergence.png"];
    let own = "# Convergence studies\n\nMy own notes.\n";
    for file in files.map(|name| format!("reports/{name}")).into_iter().chain(["golden/a/errors.csv".into()]) {
        let project = Project::with(&[("studies/a.toml", STUDY), (&file, own)]);
        assert_says(&project.run("bless", 2).1, &[&file, "will not replace it"]);
        assert_eq!(project.read(&file), own);
    }
}

#[test]
fn a_users_other_files_in_the_output_folder_are_left_alone() {
    let own = ["a/convergence.diff.png", "a/notes.csv", "data/summary.json", ".lock", "golden/notes/plan.csv"];
    let project = Project::with(&[("studies/a.toml", STUDY)]);
    own.iter().for_each(|name| project.write(name, "mine"));
    for command in ["bless --out .", "run --out ."] {
        assert_eq!(project.run(command, 0).1, "");
    }
    own.iter().for_each(|name| assert_eq!(project.read(name), "mine"));
    assert!(!project.read("index.html").contains("damaged"));
}

#[test]
fn a_second_study_of_the_same_name_gets_neither_of_the_firsts_folders() {
    let project = Project::with(&[("studies/a/same.toml", STUDY), ("studies/b/same.toml", &other_study())]);
    project.run("bless studies/a", 0);
    let (golden, reports) = (project.contents("golden/same"), project.contents("reports/same"));
    for command in ["bless studies/b", "bless studies/b/same.toml --out elsewhere", "run studies/b"] {
        assert_says(&project.run(command, 2).1, &["studies/b/same.toml", "of studies/a/same.toml", "rename one"]);
    }
    assert_says(&project.run("run studies/b --out elsewhere", 1).0, &["were blessed from studies/a/same.toml"]);
    assert!(project.contents("golden/same") == golden && project.contents("reports/same") == reports);

    fs::remove_file(project.path("golden/same/dgvem.json")).unwrap();
    assert_says(&project.run("bless studies/b --out elsewhere", 2).1, &["may hold the golden files of studies/a/same"]);
    project.run("run studies/a --require-golden", 0);
}

#[test]
fn names_that_differ_only_in_letter_case_are_one_name() {
    let project = blessed(STUDY);
    project.write("more/A.toml", &other_study());
    assert_says(&project.run("bless more", 2).1, &["more/A.toml", "rename one"]);
    project.run("run --require-golden", 0);
}

#[test]
fn a_study_that_is_moved_or_copied_with_its_golden_files_can_be_blessed() {
    let project = blessed(STUDY);
    fs::remove_file(project.path("studies/a.toml")).unwrap();
    project.write("studies/moved/a.toml", &other_study());
    project.run("bless studies/moved", 0);

    for (name, bytes) in project.contents("golden/a") {
        fs::create_dir_all(project.path("golden/copy")).unwrap();
        fs::write(project.path("golden/copy").join(name), bytes).unwrap();
    }
    project.write("studies/copy.toml", STUDY);
    assert_says(&project.run("bless", 0).0, &["blessed into golden/copy"]);
}

#[test]
fn no_spelling_of_out_reaches_the_golden_folder() {
    let project = blessed(STUDY);
    project.write("studies/a.toml", &other_study());
    let golden = project.contents("golden/a");
    let absolute = project.path("golden").display().to_string();
    for out in ["x/../golden", "./golden/", "studies/../x/y/../../golden/a", "golden/new", "GOLDEN", &absolute] {
        let output = project.command("run --out").arg(out).assert().code(2).get_output().clone();
        assert_says(&String::from_utf8_lossy(&output.stderr), &["among the golden files"]);
    }
    assert_says(&project.run("run --out golden --golden x/../golden", 2).1, &["among the golden files"]);
    assert_says(&project.run("run --golden reports/a/golden", 2).1, &["among the golden files"]);
    assert!(!project.path("x").exists() && project.contents("golden").is_empty());
    assert_says(&project.run("run --out golden --golden other", 2).1, &["will not replace it"]);
    assert_eq!(project.contents("golden/a"), golden);
}

#[cfg(unix)]
#[test]
fn no_link_joins_two_folders() {
    let links = [
        ("out", "golden", "run --out out"),
        ("out", "later", "bless --out out --golden later"),
        ("out/a", "../golden/a", "run --out out"),
        ("out/deep", "../golden/a", "run --out out/deep/.."),
        ("other/a", "../reports/a", "run --golden other"),
        ("golden/b", "a", "bless more/b.toml"),
        ("reports/b", "a", "run more/b.toml"),
    ];
    for (link, target, command) in links {
        let project = blessed(STUDY);
        project.write("more/b.toml", &study_with_energy());
        fs::create_dir_all(project.path(link).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
        project.write("studies/a.toml", &other_study());
        let errors = || ["golden/a/errors.csv", "reports/a/errors.csv"].map(|file| project.read(file));
        let before = errors();
        project.run(command, 2);
        assert_eq!(errors(), before, "{link}");
    }
}

#[test]
fn a_study_named_like_a_page_is_refused_and_breaks_nothing() {
    for name in ["index.html", "junit.xml", "Summary.MD"] {
        let file = format!("studies/{name}.toml");
        let project = Project::with(&[("studies/a.toml", STUDY), (&file, STUDY)]);
        let (out, err) = project.run("run", 2);
        assert_says(&err, &[&file, "rename the study"]);
        assert_says(&out, &["1 passed, 1 could not run"]);
        assert_eq!(junit_count(&project, "error"), 1);
        project.run("run studies/a.toml", 0);
    }
}

#[test]
fn the_last_line_counts_the_studies_that_were_compared_with_nothing() {
    let project = blessed(STUDY);
    let last_line = |command| project.run(command, 0).0.lines().last().unwrap().to_owned();
    assert_eq!(last_line("run"), "Studies: 1 passed. The report is reports/index.html");
    project.write("studies/b.toml", STUDY);
    assert_says(&last_line("run"), &["2 passed", "1 study was compared with nothing: no golden files in golden."]);
    assert_says(&last_line("run --golden goldne"), &["2 studies were compared with nothing", "goldne is missing"]);
    assert_says(&project.read("reports/summary.md"), &["goldne is missing"]);
}

fn junit_count(project: &Project, tag: &str) -> usize {
    let junit = project.read("reports/junit.xml");
    roxmltree::Document::parse(&junit).unwrap().descendants().filter(|node| node.has_tag_name(tag)).count()
}

#[test]
fn the_pages_agree_with_the_exit_status() {
    let project =
        Project::with(&[("studies/a.toml", STUDY), ("studies/slow.toml", &failing_study()), ("studies/bad.toml", "k")]);
    let run = |command, status: i32, tally| {
        project.run(command, status);
        let [failures, errors] = ["failure", "error"].map(|tag| junit_count(&project, tag));
        assert_eq!(if errors > 0 { 2 } else { i32::from(failures > 0) }, status, "{command}");
        for page in ["reports/index.html", "reports/summary.md"] {
            assert_says(&project.read(page), &[tally]);
        }
    };
    run("run", 2, "3 studies: 1 could not run, 1 failed, 1 passed");
    run("run studies/a.toml", 0, "1 study: 1 passed");
    assert_says(&project.read("reports/index.html"), &["Earlier runs", "study-slow"]);
    run("run studies/a.toml --require-golden", 1, "1 study: 1 failed");
    run("bless studies/slow.toml", 1, "1 study: 1 failed");
    run("run studies/typo.toml", 2, "1 could not run");

    for name in ["slow", "bad"] {
        fs::remove_file(project.path(&format!("studies/{name}.toml"))).unwrap();
    }
    run("run", 0, "1 study: 1 passed");
    for page in ["index.html", "summary.md", "junit.xml"] {
        assert!(!project.read(&format!("reports/{page}")).contains("slow"), "{page}");
    }
}

#[test]
fn junit_has_only_what_the_schema_of_jenkins_allows() {
    // For each element that we write, the parent and the attributes that the xUnit plugin's junit-10.xsd gives it.
    let allowed = |tag: &str| match tag {
        "testsuites" => ("", "name time tests failures errors"),
        "testsuite" => ("testsuites", "name time tests failures errors skipped"),
        "properties" => ("testsuite", ""),
        "property" => ("properties", "name value"),
        "testcase" => ("testsuite", "name time classname"),
        "failure" | "error" | "skipped" => ("testcase", "type message"),
        "system-out" => ("testcase", ""),
        _ => panic!("no element {tag} is allowed"),
    };
    let project =
        Project::with(&[("studies/a.toml", STUDY), ("studies/slow.toml", &failing_study()), ("studies/bad.toml", "k")]);
    project.run("run", 2);
    assert_eq!(["failure", "error", "skipped"].map(|tag| junit_count(&project, tag)), [1, 1, 2]);
    let junit = project.read("reports/junit.xml");
    for element in roxmltree::Document::parse(&junit).unwrap().descendants().filter(|node| node.is_element()) {
        let (parent, attributes) = allowed(element.tag_name().name());
        assert_eq!(element.parent().unwrap().tag_name().name(), parent);
        for attribute in element.attributes() {
            assert!(attributes.split(' ').any(|name| name == attribute.name()), "{attribute:?} on {element:?}");
        }
    }
}

#[cfg(unix)]
#[test]
fn the_slurm_script_takes_the_arguments_of_run() {
    use std::os::unix::fs::PermissionsExt;

    /// Runs a job's tasks at once, and notes how many processors it was given.
    const SBATCH: &str = r#"#!/usr/bin/env bash
set -e
last=0
shift
while [[ $1 == --* ]]; do
    case $1 in --cpus-per-task) export SLURM_CPUS_PER_TASK=$2 ;; --array) last=${2#0-} ;; esac
    shift 2
done
echo "$SLURM_CPUS_PER_TASK" >> processors
for task in $(seq 0 "$last"); do SLURM_ARRAY_TASK_ID=$task bash "$@" >> log; done
echo "7;cluster"
"#;
    for (arguments, processors) in [("studies", "1"), ("--threads 2 studies", "2"), ("studies --threads=3", "3")] {
        let project = Project::with(&[("studies/a.toml", STUDY), ("bin/sbatch", SBATCH)]);
        fs::set_permissions(project.path("bin/sbatch"), fs::Permissions::from_mode(0o755)).unwrap();
        assert_cmd::Command::new("bash")
            .args([concat!(env!("CARGO_MANIFEST_DIR"), "/cluster/slurm.sh"), "2", "cache"])
            .args(arguments.split(' '))
            .current_dir(project.path(""))
            .env("PATH", format!("{}:{}", project.path("bin").display(), std::env::var("PATH").unwrap()))
            .env("DGVEM", env!("CARGO_BIN_EXE_dgvem"))
            .env_remove("CPUS")
            .assert()
            .success();
        assert_says(&project.read("log"), &["shard 1/2", "Studies: 1 passed"]);
        assert_eq!(project.read("processors"), format!("{processors}\n{processors}\n"));
    }
}
