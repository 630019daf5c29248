//! What users wrote and stored with version 0.1.0 keeps working. `tests/release/` holds a sample, which that version made.

mod project;

use std::fs;
use std::path::Path;

use project::{Project, assert_says};
use sha2::{Digest, Sha256};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

fn released_project() -> Project {
    let project = Project::with(&[]);
    copy_folder(&Path::new(ROOT).join("tests/release"), &project.path(""));
    project
}

#[test]
fn its_studies_pass_and_its_plots_ask_to_be_blessed() {
    let project = released_project();
    let golden = project.contents("golden/outputs");
    let (out, err) = project.run("run --require-golden", 0);
    assert_says(&out, &["PASS  order  golden tables match", "bless to update: dgvem bless studies/order.toml"]);
    assert_says(out.lines().last().unwrap(), &["3 passed", "3 studies have golden plots of an earlier format"]);
    assert!(err.is_empty() && project.contents("golden/outputs") == golden);
}

#[test]
fn each_of_its_tables_is_still_compared_to_the_last_cell() {
    for table in ["errors.csv", "receivers.csv", "receiver_errors.csv", "energy.csv"] {
        let (project, file) = (released_project(), format!("golden/outputs/{table}"));
        let text = project.read(&file);
        let (before, last) = text.trim_end().rsplit_once(',').unwrap();
        project.write(&file, &format!("{before},{:e}\n", last.parse::<f64>().unwrap() * (1.0 + 1e-5)));
        assert_says(&project.run("run studies/outputs.toml", 1).0, &[&format!("{table}: row")]);
    }
}

#[test]
fn bless_updates_its_plots_and_leaves_its_tables_and_the_users_files() {
    let project = released_project();
    project.write("golden/outputs/measured.csv", "t,u\n");
    let before = project.contents("golden/outputs");
    assert_says(&project.run("bless studies/outputs.toml", 0).0, &["the same tables"]);
    let after = project.contents("golden/outputs");
    for (name, bytes) in before.iter().filter(|(name, _)| Path::new(name).extension().unwrap() == "csv") {
        assert_eq!(*bytes, after[name], "{name:?}");
    }
    assert_says(&project.run("run studies/outputs.toml", 0).0, &["golden files match"]);

    fs::copy(project.path("golden/outputs/energy.png"), project.path("golden/outputs/receivers.png")).unwrap();
    assert_says(&project.run("run studies/outputs.toml", 1).0, &["receivers.png: "]);
}

#[test]
fn bless_removes_every_file_of_its_own_that_a_study_no_longer_makes() {
    let project = released_project();
    let study = project.read("studies/outputs.toml");
    project.write("studies/outputs.toml", study.split_once("[output]").unwrap().0);
    project.run("bless studies/outputs.toml", 0);
    let left: Vec<_> = project.contents("golden/outputs").into_keys().collect();
    assert_eq!(left, ["convergence.png", "dgvem.json", "errors.csv", "rates.csv"]);
}

#[test]
fn its_reports_stay_on_the_pages() {
    let project = released_project();
    project.run("run studies/order.toml", 0);
    assert_says(&project.read("reports/index.html"), &["Earlier runs", "Every kind of golden file"]);
}

/// `cargo test` builds the examples and CI runs them, which shows that the release's calls work only if they are these.
#[test]
fn its_example_programs_are_unchanged() {
    let released = [
        ("assert_rate.rs", "6eb96d197845e2011d7ca6e2c4ecc9df7f9d705413fb556ec4d0d9e263c311f1"),
        ("run_study.rs", "a354b9ca26d0f362e775a0e21e08ad6e6e8662b974c066632e9ff59ff86b62e3"),
        ("solve_one.rs", "7794a57c67f33c8cf66ebc07fa4c6f8fc45bbfdb7316b31e94222172ad9e9e50"),
    ];
    for (name, released) in released {
        let digest = Sha256::digest(fs::read(Path::new(ROOT).join("examples").join(name)).unwrap());
        assert_eq!(digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>(), released, "{name}");
    }
}
