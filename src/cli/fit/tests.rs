use clap::Parser;
use serde_json::{Value, json};

use super::*;

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    args: Args,
}

const SECOND_ORDER: &str = "h,error\n0.5,0.25\n0.25,0.0625\n0.125,0.015625\n";

/// Whether the fits passed, and what was printed.
fn fit(table: impl AsRef<[u8]>, options: &str) -> std::result::Result<(bool, String), String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table.csv");
    std::fs::write(&path, table).unwrap();
    let words = ["fit", path.to_str().unwrap()].into_iter().chain(options.split_whitespace());
    let command = Command::try_parse_from(words).map_err(|error| error.to_string())?;
    let mut out = Vec::new();
    let passed = run(&command.args, &mut out).map_err(|error| error.to_string())?;
    Ok((passed, String::from_utf8(out).unwrap()))
}

fn objects(table: &str, options: &str) -> (bool, Value) {
    let (passed, text) = fit(table, &format!("{options} --json")).unwrap();
    (passed, serde_json::from_str(&text).unwrap())
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    approx::assert_abs_diff_eq!(value.as_f64().unwrap(), expected, epsilon = 1e-9);
}

#[test]
fn the_text_shows_the_numbers_read_and_the_verdict() {
    let expected = "\
Took column `cells` for a count, because of its name.

error against h = (cells)^(-1/2)
  level  cells     error  rate
      0      4  9.000e-1        pre-asymptotic
      1     16  6.400e-1  0.49
      2     64  1.600e-1  2.00
      3    256  4.000e-2  2.00
PASS  match: Expected 2, found 2.00 ± 0.00. Left out: level 0 (pre-asymptotic).
";
    assert_eq!(
        fit("cells error\n64 .16\n4 .9\n256 .04\n16 .64\n", "--dimension 2 --expect 2"),
        Ok((true, expected.into()))
    );
}

#[test]
fn json_has_the_keys_of_the_rates_table() {
    let (passed, found) = objects(SECOND_ORDER, "--expect 5/2");
    let keys: Vec<&str> = found[0].as_object().unwrap().keys().map(String::as_str).collect();
    assert_eq!(keys.join(" "), "series norm variable predicted observed uncertainty levels verdict reason passed step");
    assert_eq!((passed, &found[0]["verdict"], &found[0]["levels"]), (false, &json!("below"), &json!([0, 1, 2])));
    assert_near(&found[0]["predicted"], 2.5);
    assert_near(&found[0]["observed"], 2.0);
}

#[test]
fn the_options_decide_what_passes() {
    for (options, passes) in
        [("--expect 1", true), ("--expect 1 --sharp", false), ("--expect 2.4 --tolerance 0.5", true)]
    {
        assert_eq!(fit(SECOND_ORDER, options).unwrap().0, passes, "{options}");
    }
}

#[test]
fn with_nothing_expected_only_a_missing_rate_or_a_plateau_fails() {
    let (passed, found) = objects(SECOND_ORDER, "");
    assert!(passed && found[0]["verdict"].is_null() && found[0]["predicted"].is_null());
    assert!(!fit("h,error\n0.5,0.25\n0.25,0.06\n", "").unwrap().0);
    let plateau = format!("{SECOND_ORDER}0.0625,0.015\n");
    assert!(fit(&plateau, "").is_ok_and(|(passed, text)| !passed && text.contains("--round-off")));
    assert!(fit(&plateau, "--round-off 0.015").unwrap().0);
}

#[test]
fn nan_fails_and_its_line_is_named() {
    for options in ["", "--expect 2", "--richardson"] {
        let (passed, text) = fit("h,error\n0.5,1e-2\n0.25,NaN\n0.125,6e-4\n", options).unwrap();
        assert!(!passed && text.contains("NaN") && text.contains("line 3"), "{text}");
    }
}

#[test]
fn each_column_may_have_its_own_rate() {
    let table = "h,L2,H1\n1,16,4\n0.5,4,2\n0.25,1,1\n";
    assert!(fit(table, "--expect 2 --expect 1 --sharp").unwrap().0);
    assert!(fit(table, "--y H1 --y L2 --expect 1 --expect 2 --sharp").unwrap().0);
    assert!(!fit(table, "--expect 2").unwrap().0);
}

#[test]
fn decay_in_a_degree_is_exponential_or_a_power() {
    let (exponential, power) = ("p,error\n0,3\n1,1e-1\n2,1e-2\n3,1e-3\n4,1e-4\n", "p,error\n1,144\n2,36\n3,16\n4,9\n");
    assert!(fit(exponential, "--expect exponential").unwrap().0 && !fit(power, "--expect exponential").unwrap().0);
    assert!(fit(exponential.replace('p', "order"), "--x order --expect exponential").unwrap().0);
    assert_near(&objects(exponential, "").1[0]["observed"], 10f64.ln());
    assert_near(&objects(power, "").1[0]["observed"], 2.0);
}

#[test]
fn a_quantity_gets_its_limit_and_its_index() {
    // 3 + h², so the finest value is off by 1/4.
    let (passed, found) = objects("h,drag\n2,7\n1,4\n0.5,3.25\n", "--richardson --expect 2");
    assert!(passed);
    assert_near(&found[0]["richardson"], 3.0);
    assert_near(&found[0]["gci"], 1.25 * 0.25 / 3.25);
}

#[test]
fn utf16_gives_the_same_output() {
    let utf16: Vec<u8> =
        format!("\u{feff}{SECOND_ORDER}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(fit(utf16, "--expect 2").unwrap(), fit(SECOND_ORDER, "--expect 2").unwrap());
}

#[test]
fn wrong_options_are_refused_with_their_cause() {
    let cases = [
        ("--expect nan", "give one number"),
        ("--expect 2,1", "give one number"),
        ("--expect 2 --tolerance inf", "0 or more"),
        ("--expect 2 --expect 1", "given 2 times"),
        ("--expect exponential", "`h` is not one"),
        ("--x h --expect exponential", "`0.5` in column `h` is not a whole number"),
        ("--y eror", "table.csv: there is no column `eror`\n  help: Did you mean `error`?"),
    ];
    for (options, words) in cases {
        let message = fit(SECOND_ORDER, options).unwrap_err();
        assert!(message.contains(words), "{options}: {message}");
    }
}
