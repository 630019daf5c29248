//! `dgvem fit` on tables as people keep them. `tables/expected.csv` gives the right result for each file there.

use std::path::Path;

use approx::abs_diff_eq;
use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

struct Outcome {
    status: i32,
    rates: Vec<f64>,
    /// All that was printed.
    text: String,
}

impl Outcome {
    fn has_rates(&self, expected: &[f64]) -> bool {
        self.rates.len() == expected.len()
            && self.rates.iter().zip(expected).all(|(a, b)| abs_diff_eq!(a, b, epsilon = 0.02))
    }
}

fn fit_file(path: &Path, options: &str) -> Outcome {
    let output =
        cargo_bin_cmd!("dgvem").args(["fit", "--json"]).arg(path).args(options.split_whitespace()).output().unwrap();
    let fits: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap_or_default();
    Outcome {
        status: output.status.code().unwrap(),
        rates: fits.iter().filter_map(|fit| fit["observed"].as_f64()).collect(),
        text: String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    }
}

fn fit(table: &str, options: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("table"), table).unwrap();
    fit_file(&folder.path().join("table"), options)
}

/// The cases of a file, each under a line `=== options | what is expected`.
fn cases(file: &str) -> Vec<(&str, &str, &str)> {
    let cases: Vec<_> = file
        .split("\n=== ")
        .skip(1)
        .map(|case| {
            let (head, table) = case.split_once('\n').unwrap();
            let (options, expected) = head.split_once('|').unwrap();
            (table, options, expected.trim())
        })
        .collect();
    assert!(!cases.is_empty());
    cases
}

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|number| number.parse().unwrap()).collect()
}

/// Runs every case, and shows all those that are not `right`.
fn check_all(file: &str, is_right: impl Fn(&Outcome, &str) -> bool) {
    let mut wrong = Vec::new();
    for (table, options, expected) in cases(file) {
        let found = fit(table, options);
        if !is_right(&found, expected) {
            wrong.push(format!(
                "=== {options}| {expected}\n{table}\nstatus {}, {:?}\n{}",
                found.status, found.rates, found.text
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_sample_files_have_their_known_rates_and_statuses() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/tables");
    for row in csv::Reader::from_path(folder.join("expected.csv")).unwrap().deserialize() {
        let (file, options, rates, statuses, _note): (String, String, String, String, String) = row.unwrap();
        let found = fit_file(&folder.join(&file), &options);
        assert!(numbers(&statuses).contains(&f64::from(found.status)), "{file}: {}", found.text);
        assert!(rates.is_empty() || found.has_rates(&numbers(&rates)), "{file}: {}", found.text);
    }
}

#[test]
fn every_layout_gives_the_rates_that_were_put_in() {
    check_all(include_str!("tables/cases/layouts.txt"), |found, rates| {
        found.status == 0 && found.has_rates(&numbers(rates))
    });
}

#[test]
fn a_run_that_failed_is_no_pass() {
    check_all(include_str!("tables/cases/failures.txt"), |found, words| {
        found.status == 1 && found.text.contains(words)
    });
}

#[test]
fn what_is_ambiguous_is_refused_with_the_way_out() {
    check_all(include_str!("tables/cases/refusals.txt"), |found, words| {
        found.status == 2 && found.text.contains(words)
    });
}

#[test]
fn the_option_that_a_plateau_names_makes_it_pass() {
    for (floor, levels, options) in
        [(3.3e-6, 12, "--expect 2"), (2e-4, 8, "--expect 2 --sharp"), (9.7e-5, 10, ""), (1e-3, 7, "--expect 2")]
    {
        let row = |level: i32| format!("{},{:e}\n", 0.5f64.powi(level), 0.25f64.powi(level) + floor);
        let table = format!("h,error\n{}", (1..=levels).map(row).collect::<String>());
        let failed = fit(&table, options);
        let cut = failed.text.split("add --round-off ").nth(1).and_then(|rest| rest.split(' ').next());
        let cut = cut.unwrap_or_else(|| panic!("{table}{}", failed.text));
        let mended = fit(&table, &format!("{options} --round-off {cut}"));
        assert_eq!((failed.status, mended.status, mended.rates.len()), (1, 0, 1), "{}", mended.text);
    }
}
