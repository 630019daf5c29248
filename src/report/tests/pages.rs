use super::*;
use crate::golden::Difference;

fn junit_totals(root: &Path) -> [String; 4] {
    let junit = read(root, "junit.xml");
    let document = roxmltree::Document::parse(&junit).unwrap();
    ["tests", "failures", "errors", "skipped"].map(|name| document.root_element().attribute(name).unwrap().to_owned())
}

/// Records a study without drawing it.
fn summarise(results: &StudyResults, golden: &GoldenStatus, root: &Path) {
    record(results, &Written::default(), golden, &root.join(&results.name)).unwrap();
}

#[test]
fn pages_keep_earlier_studies_and_put_failures_first() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    summarise(&study("a"), &GoldenStatus::Missing { required: false }, root);
    write_index(root, &[]).unwrap();
    summarise(&failing("b"), &GoldenStatus::Matches, root);
    summarise(&study("c"), &GoldenStatus::Missing { required: true }, root);
    record_error("d", "d.toml:3: no such key", &root.join("d")).unwrap();
    write_index(root, &["golden/e has no study".into()]).unwrap();

    let html = read(root, "index.html");
    assert!(["d", "b", "c", "a"].map(|name| html.find(&format!("href=\"#study-{name}\"")).unwrap()).is_sorted());
    for page in [html, read(root, "summary.md")] {
        for words in ["4 studies: 1 could not run, 2 failed, 1 passed", "no such key", "Declare the", "has no study"] {
            assert!(page.contains(words), "{words}");
        }
    }
    assert_eq!(junit_totals(root), ["10", "2", "1", "1"]);
}

#[test]
fn a_golden_mismatch_shows_its_pictures_until_it_is_mended() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    let pictures = ["old.png", "new.png", "difference.png"].map(str::to_owned);
    pictures.iter().for_each(|name| crate::files::write(&root.join("a #1").join(name), "").unwrap());
    let difference =
        Difference { file: "convergence.png".into(), message: "9 pixels differ".into(), pictures: Some(pictures) };
    let golden = GoldenStatus::Differs { differences: vec![difference], bless_command: "dgvem bless a.toml".into() };
    publish(&study("a #1"), &golden, root);
    write_index(root, &[]).unwrap();

    let html = read(root, "index.html");
    assert!(
        ["old", "new", "difference"]
            .map(|name| html.find(&format!("src=\"a%20%231/{name}.png\"")).unwrap())
            .is_sorted()
    );
    assert!(html.contains("<pre>dgvem bless a.toml</pre>") && !html.contains("://"));
    assert_eq!(junit_totals(root), ["3", "1", "0", "0"]);

    publish(&study("a #1"), &GoldenStatus::Blessed, root);
    assert!(!root.join("a #1/old.png").exists());
}

#[test]
fn a_damaged_summary_is_named_and_the_rest_are_shown() {
    let root = tempfile::tempdir().unwrap();
    summarise(&study("a"), &GoldenStatus::Matches, root.path());
    crate::files::write(&root.path().join("b/summary.json"), "{\"name\": ").unwrap();
    write_index(root.path(), &[]).unwrap();
    let html = read(&root, "index.html");
    assert!(html.contains("summary.json: this summary is damaged") && html.contains("1 study: 1 passed"));
}

#[test]
fn simultaneous_runs_all_reach_the_page() {
    let root = tempfile::tempdir().unwrap();
    let run = |name: usize| {
        summarise(&study(&name.to_string()), &GoldenStatus::Matches, root.path());
        write_index(root.path(), &[]).unwrap();
    };
    std::thread::scope(|scope| (0..8).for_each(|name| drop(scope.spawn(move || run(name)))));
    assert_eq!(junit_totals(root.path()), ["24", "0", "0", "0"]);
}
