//! Users' text stays text.

use super::*;

/// A study with `text` wherever a user's words can reach.
fn saying(text: &str) -> Results {
    let mut results = failing("study");
    (results.title, results.warnings) = (text.into(), vec![text.into()]);
    results.problem = vec![(text.into(), text.into())];
    let series = &mut results.series[1];
    (series.label, series.caption) = (text.into(), Some(text.into()));
    series.rates[0].judgement.reason = text.into();
    series.levels[0].cells[0] = Cell::Text(text.into());
    series.levels[0].measurement.notes = vec![text.into()];
    results.columns[0] = column(text, Shown::Always, Style::Decimal);
    for case in cases_mut(&mut results) {
        set_error(case, text, 0.5, 0.0);
    }
    results.norms.push(norm(text));
    results.judged.push(text.into());
    results
}

#[test]
fn markup_formulas_and_latex_specials_stay_text_in_every_file() {
    let spellings = [
        // The text itself, then in HTML, CSV, Markdown and LaTeX.
        ["<script>", "&lt;script&gt;", "<script>", "&lt;script&gt;", "$<$script$>$"],
        ["=1+1", "=1+1", "'=1+1", "=1+1", "=1+1"],
        ["50% & more_", "50% &amp; more_", "50% & more_", r"50% &amp; more\_", r"50\% \& more\_"],
    ];
    for [text, html, cell, markdown, latex] in spellings {
        let root = tempfile::tempdir().unwrap();
        publish(&saying(text), &check(GoldenStatus::Matches), root.path());
        let mut studies = ran(&["study"]);
        studies.push(Listed { name: text.into(), error: Some(text.into()) });
        write_pages(root.path(), &studies, &[text.into()]).unwrap();

        for (file, spelling) in [("index.html", html), ("summary.md", markdown), ("study/errors.tex", latex)] {
            let contents = read(&root, file);
            assert!(contents.contains(spelling) && !contents.replace(spelling, "").contains(text), "{text} in {file}");
        }
        for (file, row, columns) in [("study/errors.csv", 4, [0, 2]), ("study/rates.csv", 1, [0, 8])] {
            let row = ::csv::Reader::from_path(root.path().join(file)).unwrap().records().nth(row).unwrap().unwrap();
            assert_eq!(columns.map(|column| &row[column]), [cell; 2]);
        }
        assert!(words(&read(&root, "study/convergence.svg")).contains(&text.to_owned()));
        let junit = read(&root, "junit.xml");
        let junit = roxmltree::Document::parse(&junit).unwrap();
        assert!(junit.descendants().any(|node| node.attribute("value") == Some(text)));
        assert!(junit.descendants().any(|node| node.has_tag_name("error") && node.text() == Some(text)));
    }
}

#[test]
fn control_characters_reach_neither_the_terminal_nor_xml() {
    let results = saying("a\x1b[2J\0\u{ffff}\nPASS");
    let text = terminal(&results, false);
    assert!(!text.contains(['\x1b', '\0']));
    assert_eq!(text.lines().filter(|line| line.starts_with("PASS")).count(), 1);
    let svg = super::super::plots::convergence(&results).unwrap().svg().unwrap();
    assert!(words(&svg).iter().any(|words| words.ends_with("PASS")));
}

#[test]
fn latex_gets_symbols_and_no_commands() {
    assert_eq!(
        escape::latex(r"Δt ≤ h², \input{x} 波"),
        r"$\Delta$t $\le$ h$^2$, \textbackslash{}input\{x\} {[U+6CE2]}"
    );
}
