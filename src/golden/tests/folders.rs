//! Missing, stale and blessed files.

use super::*;

impl Folders {
    fn listing(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.golden).unwrap();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn messages(&self, files: &[&str]) -> Vec<String> {
        let found = self.differences(files, &Floors::default());
        found.iter().map(|difference| format!("{}: {}", difference.file, difference.message)).collect()
    }
}

#[test]
fn a_folder_never_blessed_has_nothing_to_compare() {
    let folders = Folders::empty();
    assert_eq!(folders.compare(&["a.csv"], &Floors::default()), Ok(None));
    assert!(!folders.root.path().join("golden").exists());
    crate::files::write(&folders.golden.join("mine.csv"), "").unwrap();
    assert_eq!(folders.compare(&["a.csv"], &Floors::default()), Ok(None));
}

#[test]
fn missing_and_stale_files_are_named_and_the_users_are_not() {
    let folders = Folders::with("old.csv", "a\n1\n", "");
    fs::write(folders.golden.join("mine.csv"), "").unwrap();
    assert_eq!(
        folders.messages(&["new.csv"]),
        ["new.csv: the golden file is missing", "old.csv: the study no longer makes this golden file"]
    );
}

#[test]
fn bless_removes_its_own_stale_files_and_no_others() {
    let folders = Folders::with("old.csv", "a\n1\n", "");
    fs::write(folders.golden.join("mine.png"), "").unwrap();
    folders.make("new.csv", "a\n2\n");
    folders.bless(&["new.csv"]).unwrap();
    assert_eq!(folders.listing(), ["dgvem.json", "mine.png", "new.csv"]);
    assert!(folders.messages(&["new.csv"]).is_empty());
}

#[test]
fn a_bless_that_fails_half_way_leaves_the_old_files() {
    let folders = Folders::with("a.csv", "old", "new");
    // The first fails in reading, and the second in writing a copy.
    for files in [["a.csv", "absent.csv"], ["a.csv", "a.csv"]] {
        assert!(folders.bless(&files).is_err());
        assert_eq!(folders.listing(), ["a.csv", "dgvem.json"]);
        assert_eq!(fs::read(folders.golden.join("a.csv")).unwrap(), b"old");
    }
}

#[test]
fn a_record_reaches_no_file_outside_its_folder() {
    let folders = Folders::with("a.csv", "a\n1\n", "a\n1\n");
    let outside = folders.root.path().join("golden/outside.csv");
    fs::write(&outside, "").unwrap();
    let record = serde_json::json!({"format": 1, "files": ["a.csv", "../outside.csv", outside]});
    fs::write(folders.golden.join("dgvem.json"), record.to_string()).unwrap();
    folders.bless(&["a.csv"]).unwrap();
    assert!(outside.exists());
}

#[test]
fn a_damaged_record_is_a_difference_that_bless_mends() {
    let folders = Folders::with("errors.csv", "a\n1\n", "a\n1\n");
    fs::write(folders.golden.join("dgvem.json"), "<<<<<<< HEAD").unwrap();
    assert!(folders.messages(&["errors.csv"])[0].starts_with("dgvem.json: the golden file is damaged"));
    folders.bless(&["errors.csv"]).unwrap();
    assert!(folders.messages(&["errors.csv"]).is_empty());
}

#[test]
fn a_later_format_is_neither_compared_nor_replaced() {
    let folders = Folders::with("a.csv", "a\n1\n", "a\n1\n");
    fs::write(folders.golden.join("dgvem.json"), r#"{"format": 99, "files": ["a.csv"]}"#).unwrap();
    assert!(folders.compare(&["a.csv"], &Floors::default()).unwrap_err().to_string().contains("update dgvem"));
    assert!(folders.bless(&["a.csv"]).is_err());
}
