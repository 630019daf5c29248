//! Missing, stale and blessed files.

use super::*;

fn listing(folder: &std::path::Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_study_never_blessed_has_no_golden_and_gets_none() {
    let folders = Folders::new();
    let comparison = compare(&folders.report, &folders.golden, &names(&["a.csv"]), &Floors::default());
    assert_eq!(comparison, Ok(Comparison::NoGolden));
    assert!(!folders.root.path().join("golden").exists());
}

#[test]
fn missing_and_stale_files_are_named() {
    let folders = Folders::with("old.csv", "a\n1\n", "");
    for name in ["old.png", "notes.md", "._old.csv"] {
        folders.put(name, "", "");
    }
    let found = folders.differences(&["new.csv"], &Floors::default());
    let found: Vec<String> = found.iter().map(|one| format!("{}: {}", one.file, one.message)).collect();
    let stale = |name| format!("{name}: the study no longer makes this golden file");
    assert_eq!(found, ["new.csv: the golden file is missing".into(), stale("old.csv"), stale("old.png")]);
}

#[test]
fn bless_replaces_results_removes_stale_ones_and_keeps_notes() {
    let folders = Folders::with("a.csv", "a\n1\n", "a\n2\n");
    folders.put("stale.png", "", "");
    folders.put("notes.md", "", "");
    bless(&folders.report, &folders.golden, &names(&["a.csv"])).unwrap();
    assert_eq!(listing(&folders.golden), ["a.csv", "notes.md"]);
    assert_eq!(fs::read(folders.golden.join("a.csv")).unwrap(), b"a\n2\n");
}

#[test]
fn a_first_bless_makes_the_folder() {
    let folders = Folders::new();
    fs::write(folders.report.join("a.csv"), "a\n1\n").unwrap();
    bless(&folders.report, &folders.golden, &names(&["a.csv"])).unwrap();
    assert_eq!(folders.differences(&["a.csv"], &Floors::default()), []);
}

#[test]
fn a_bless_that_fails_half_way_leaves_the_old_files() {
    let folders = Folders::with("a.csv", "old", "new");
    folders.put("b.csv", "old", "new");
    // The first fails in reading, and the second in writing a copy.
    for files in [["a.csv", "absent.csv"], ["a.csv", "a.csv"]] {
        assert!(bless(&folders.report, &folders.golden, &names(&files)).is_err());
        assert_eq!(listing(&folders.golden), ["a.csv", "b.csv"]);
        assert_eq!(fs::read(folders.golden.join("a.csv")).unwrap(), b"old");
    }
}

#[test]
fn folders_of_no_study_are_orphans() {
    let folders = Folders::with("a.csv", "", "");
    let root = folders.root.path().join("golden");
    for name in ["retired/a.csv", "former/a.csv", ".git/config", "README.md"] {
        crate::files::write(&root.join(name), "").unwrap();
    }
    assert_eq!(orphans(&root, &names(&["study", "unblessed"])), ["former", "retired"]);
    assert!(orphans(&root.join("absent"), &[]).is_empty());
}
