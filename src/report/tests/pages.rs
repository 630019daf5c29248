use super::*;
use crate::golden::{Difference, Evidence};
use crate::results::Sensitivity;

/// The numbers of tests, failures, errors and skipped tests in `junit.xml`.
fn junit_counts(root: &Path) -> [usize; 4] {
    let junit = read(root, "junit.xml");
    let document = roxmltree::Document::parse(&junit).unwrap();
    let count = |tag: &str| document.descendants().filter(|node| node.has_tag_name(tag)).count();
    for (attribute, tag) in [("tests", "testcase"), ("failures", "failure"), ("errors", "error")] {
        assert_eq!(document.root_element().attribute(attribute).unwrap(), count(tag).to_string());
    }
    ["testcase", "failure", "error", "skipped"].map(count)
}

/// Records a study without drawing it.
fn summarise(results: &Results, golden: GoldenStatus, root: &Path) {
    record(results, &Written::default(), &check(golden), &root.join(&results.name)).unwrap();
}

#[test]
fn pages_put_failures_first_and_count_only_this_run() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    summarise(&study("a"), GoldenStatus::Missing { required: false }, root);
    summarise(&failing("b"), GoldenStatus::Matches, root);
    summarise(&study("c"), GoldenStatus::Missing { required: true }, root);
    summarise(&failing("earlier"), GoldenStatus::Matches, root);
    let mut studies = ran(&["a", "b", "c"]);
    studies.push(Listed { name: "d".into(), error: Some("d.toml:3: no such key".into()) });
    write_pages(root, &studies, &["golden/e has no study".into()]).unwrap();

    let html = read(root, "index.html");
    let place = |name| html.find(&format!("href=\"#study-{name}\"")).unwrap();
    assert!(["d", "b", "c", "a", "earlier"].map(place).is_sorted());
    for page in [html, read(root, "summary.md")] {
        let tally = "4 studies: 1 could not run, 2 failed, 1 passed";
        for words in [tally, "no such key", "Declare the", "has no study", "Earlier runs"] {
            assert!(page.contains(words), "{words}");
        }
    }
    assert_eq!(junit_counts(root), [13, 2, 1, 2]);
}

#[test]
fn a_golden_mismatch_shows_its_pictures_until_it_is_mended() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    let evidence = Some(Evidence { golden: b"old".into(), marked: b"marked".into() });
    let difference = Difference { file: "convergence.png".into(), message: "9 pixels differ".into(), evidence };
    publish(&study("a #1"), &GoldenCheck { differences: vec![difference], ..check(GoldenStatus::Differs) }, root);
    write_pages(root, &ran(&["a #1"]), &[]).unwrap();

    let html = read(root, "index.html");
    let place = |kind| html.find(&format!("src=\"a%20%231/convergence{kind}.png\"")).unwrap();
    assert!([".golden", "", ".diff"].map(place).is_sorted());
    assert!(html.contains("<pre>dgvem bless a.toml</pre>") && !html.contains("://"));
    assert_eq!(read(root, "a #1/convergence.golden.png"), "old");
    assert_eq!(junit_counts(root), [3, 1, 0, 0]);

    publish(&study("a #1"), &check(GoldenStatus::Matches), root);
    assert!(!root.join("a #1/convergence.golden.png").exists());
}

#[test]
fn a_damaged_summary_is_named_and_the_rest_are_shown() {
    let root = tempfile::tempdir().unwrap();
    summarise(&study("a"), GoldenStatus::Matches, root.path());
    summarise(&study("b"), GoldenStatus::Matches, root.path());
    fs::write(root.path().join("b/summary.json"), "{\"name\": ").unwrap();
    write_pages(root.path(), &ran(&["a"]), &[]).unwrap();
    let html = read(&root, "index.html");
    assert!(html.contains("summary.json: this summary is damaged") && html.contains("1 study: 1 passed"));
}

#[test]
fn simultaneous_runs_all_reach_the_page() {
    let root = tempfile::tempdir().unwrap();
    let run = |name: String| {
        summarise(&study(&name), GoldenStatus::Matches, root.path());
        write_pages(root.path(), &ran(&[&name]), &[]).unwrap();
    };
    std::thread::scope(|scope| (0..8).for_each(|name| drop(scope.spawn(move || run(name.to_string())))));
    assert_eq!(junit_counts(root.path()), [24, 0, 0, 0]);
}

#[test]
fn a_sensitivity_fails_its_own_run_and_is_kept_until_the_study_changes() {
    let root = tempfile::tempdir().unwrap();
    let (root, folder) = (root.path(), root.path().join("a"));
    let results = Results { file: root.join("a.toml"), ..study("a") };
    let row = |series: &str, term: &str, smallest| Sensitivity {
        series: series.into(),
        term: term.into(),
        smallest,
        remark: String::new(),
    };
    let rows = [row("k = 1", "u_t", None), row("k = 2", "u_t", Some(1e-3)), row("k = 1", "-u_xx", None)];
    let find_sensitivity = || {
        fs::write(&results.file, "k = 1").unwrap();
        let mut written = write_study(&results, &folder).unwrap();
        write_sensitivity(&results, &rows, &mut written, &folder).unwrap();
        record(&results, &written, &check(GoldenStatus::NotCompared), &folder).unwrap();
    };
    let is_kept_by_a_run_of = |results: &Results| {
        let written = publish(results, &check(GoldenStatus::Matches), root);
        write_pages(root, &ran(&["a"]), &[]).unwrap();
        assert!(!written.golden.contains(&"sensitivity.csv".to_owned()) && junit_counts(root)[1] == 0);
        assert_eq!(folder.join("sensitivity.csv").exists(), read(root, "index.html").contains("<td>1e-3</td>"));
        folder.join("sensitivity.csv").exists()
    };

    find_sensitivity();
    write_pages(root, &ran(&["a"]), &[]).unwrap();
    assert_eq!(read(&folder, "sensitivity.csv"), "series,term,smallest\nk = 1,u_t,\nk = 2,u_t,1e-3\nk = 1,'-u_xx,\n");
    assert!(read(root, "junit.xml").contains(">every series is blind to: -u_xx</failure>"));
    assert!(is_kept_by_a_run_of(&results) && is_kept_by_a_run_of(&results));

    fs::write(&results.file, "k = 2").unwrap();
    assert!(!is_kept_by_a_run_of(&results));

    find_sensitivity();
    let mut of_another_solver = results.clone();
    set_error(&mut of_another_solver.series[0].levels[0], "l2", 0.07, ROUND_OFF);
    assert!(!is_kept_by_a_run_of(&of_another_solver));
}
