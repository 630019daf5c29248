//! Dependencies between the folders of `src/` point one way, and the harness never imports the wave solver.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// What any folder but `rates` may use.
const BASICS: [&str; 7] = ["error", "files", "paths", "simd", "testing", "text", "timing"];

/// Each folder, and the others that it may use.
const LAYERS: [(&str, &[&str]); 11] = [
    ("rates", &[]),
    ("formula", &[]),
    ("mesh", &[]),
    ("table", &["rates"]),
    ("golden", &[]),
    ("results", &["mesh", "rates"]),
    ("report", &["golden", "mesh", "rates", "results"]),
    ("study", &["formula", "mesh", "rates", "results"]),
    ("command", &["formula", "mesh", "rates", "results", "study", "table"]),
    ("wave", &["formula", "mesh", "rates", "results", "study"]),
    ("suite", &["golden", "report", "results", "study"]),
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|end| end == "rs"))
        .collect()
}

/// The modules at the top of the crate that a file's code names.
fn imports(file: &Path) -> BTreeSet<String> {
    let text = fs::read_to_string(file).unwrap();
    let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let first_word = |path: &str| path.trim().chars().take_while(|c| c.is_ascii_lowercase()).collect::<String>();
    let mut names = BTreeSet::new();
    for rest in code.split("crate::").skip(1) {
        match rest.strip_prefix('{') {
            Some(list) => names.extend(list.split('}').next().unwrap().split(',').map(first_word)),
            None => names.extend([first_word(rest)]),
        }
    }
    names.into_iter().filter(|name| !name.is_empty()).collect()
}

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(name)
}

#[test]
fn each_folder_uses_only_those_under_it() {
    for (name, allowed) in LAYERS {
        for file in sources(&folder(name)) {
            let is_test = file.strip_prefix(folder(name)).unwrap().to_string_lossy().contains("tests");
            for used in imports(&file) {
                let is_basic = name != "rates" && BASICS.contains(&used.as_str());
                // A test may look at a folder's work from above, though never through the wave solver.
                let is_allowed =
                    used == name || is_basic || allowed.contains(&used.as_str()) || (is_test && used != "wave");
                assert!(is_allowed, "{} uses `{used}`", file.display());
            }
        }
    }
}

#[test]
fn the_command_line_reaches_the_wave_solver_only_through_the_trait() {
    let files = sources(&folder("cli"));
    assert!(files.iter().any(|file| imports(file).contains("suite")));
    for file in files {
        assert!(!imports(&file).contains("wave"), "{} uses `wave`", file.display());
    }
}
