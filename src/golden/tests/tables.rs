//! Cells, rows and columns.

use super::*;

fn messages_with(golden: &str, new: &str, floors: &Floors) -> Vec<String> {
    let found = Folders::with("t.csv", golden, new).differences(&["t.csv"], floors);
    found.into_iter().map(|difference| difference.message).collect()
}

fn messages(golden: &str, new: &str) -> Vec<String> {
    messages_with(golden, new, &Floors::default())
}

/// Whether one cell passes, with the round-off of a solution of size 1.
fn passes(golden: &str, new: &str) -> bool {
    let mut floors = Floors::default();
    floors.set("t.csv", "e", vec![1e-13]);
    messages_with(&format!("n,e\n0,{golden}\n"), &format!("n,e\n0,{new}\n"), &floors).is_empty()
}

#[test]
fn round_off_passes() {
    assert!(passes(&0.1f64.to_string(), &0.1f64.next_up().to_string()));
    assert!(passes("2e-16", "7e-16") && passes("0", "-3e-17") && passes("1", "1.0"));
    assert!(passes("-4.000000e3", "-4.000003e3") && passes("1.5e308", "1.5e308"));
}

#[test]
fn a_change_above_round_off_fails() {
    assert!(!passes("1e-9", "2e-9") && !passes("2e-9", "1e-9") && !passes("1e-3", "-1e-3"));
    for exponent in -7..7 {
        assert!(!passes(&format!("1e{exponent}"), &format!("1.00001e{exponent}")), "{exponent}");
    }
}

#[test]
fn nan_and_infinity_fail_on_either_side() {
    for bad in ["NaN", "nan", "inf", "-inf"] {
        assert!(!passes(bad, "1.0") && !passes("1.0", bad) && !passes(bad, bad), "{bad}");
    }
}

#[test]
fn integers_and_words_must_be_equal() {
    assert!(passes("100000000", "100000000") && passes("match", "match") && passes("", ""));
    assert!(!passes("100000000", "100000001") && !passes("match", "Match") && !passes("1 2 3", "1 2"));
    assert_eq!(
        messages("n,e\n7,\n", "n,e\n8,0\n"),
        ["row 1, column n: golden 7, now 8", "row 1, column e: golden empty, now 0"]
    );
}

#[test]
fn a_floor_serves_its_own_cell_alone() {
    let mut floors = Floors::default();
    floors.set("t.csv", "b", vec![f64::INFINITY, 1.0]);
    floors.set("other.csv", "a", vec![1.0]);
    let found = messages_with("a,b\n0.1,0.1\n0.1,0.1\n", "a,b\n0.2,0.2\n0.2,0.2\n", &floors);
    let places: Vec<_> = found.iter().map(|message| message.split(':').next().unwrap()).collect();
    assert_eq!(places, ["row 1, column a", "row 1, column b", "row 2, column a"]);
}

#[test]
fn a_message_names_row_column_and_both_values() {
    let found = messages(
        "series,level,triple\n\"k = 1, r = 2\",0,2.0e-3\n",
        "series,level,triple\n\"k = 1, r = 2\",0,2.5e-3\n",
    );
    let expected =
        "row 1 (series k = 1, r = 2, level 0), column triple: golden 2.0e-3, now 2.5e-3 (relative change 2.5e-1)";
    assert_eq!(found, [expected]);
}

#[test]
fn the_reason_is_not_compared() {
    assert!(messages("verdict,reason\nmatch,one\n", "verdict,reason\nmatch,another\n").is_empty());
}

#[test]
fn a_solvers_own_names_do_not_mislead() {
    assert!(messages("norm,p\ninf,nan\n", "norm,p\ninf,nan\n").is_empty());
    assert_eq!(messages("h,reason\n1,2\n", "h,reason\n1,3\n"), ["row 1, column reason: golden 2, now 3"]);
    assert!(messages("h,h\n1,2\n", "h,h\n1,2\n").is_empty());
    assert_eq!(messages("h,h\n1,2\n", "h,h\n1,1\n"), ["row 1, column h: golden 2, now 1"]);
}

#[test]
fn a_row_lost_or_added_is_named_and_the_rest_still_line_up() {
    let (long, short) = ("series,level,e\na,0,0.1\na,1,0.2\nb,0,0.3\n", "series,level,e\na,0,0.1\nb,0,0.3\n");
    assert_eq!(messages(long, short), ["row 2 (series a, level 1) of the golden file is now missing"]);
    assert_eq!(messages(short, long), ["row 2 (series a, level 1) is new"]);
    assert_eq!(messages("n\n1\n", "n\n1\n2\n3\n"), ["row 2 is new", "row 3 is new"]);
    assert_eq!(messages("n\n1\n2\n", "n\n2\n"), ["row 1 of the golden file is now missing"]);
    assert_eq!(messages("n\n1\n", "n\n"), ["row 1 of the golden file is now missing"]);
    assert_eq!(messages("n,t\n0,1.0\n", "n,t\n0,0.5\n0,1.0\n"), ["row 1 is new"]);
}

#[test]
fn a_changed_row_is_told_from_a_lost_one() {
    let found = messages("level,e\n0,1\n1,2\n", "level,e\n0,3\n");
    assert_eq!(
        found,
        ["row 1 (level 0), column e: golden 1, now 3", "row 2 (level 1) of the golden file is now missing"]
    );
}

#[test]
fn a_column_lost_added_or_moved_is_named() {
    assert_eq!(messages("a,b\n1,2\n", "b\n2\n"), ["column a is in the golden file, but is now missing"]);
    assert_eq!(messages("b\n2\n", "a,b\n1,2\n"), ["column a is new"]);
    assert_eq!(messages("a,b\n1,2\n", "b,a\n2,1\n"), ["the columns were a, b, and are now b, a"]);
}

#[test]
fn a_long_list_is_cut_short() {
    let found = messages(&format!("n\n{}", "1\n".repeat(25)), &format!("n\n{}", "2\n".repeat(25)));
    assert_eq!((found.len(), found[10].as_str()), (11, "and 15 more"));
}

#[test]
fn a_checkout_on_windows_passes() {
    assert!(messages("\u{feff}a,b\r\n1,x\r\n", "a,b\n1,x\n").is_empty());
}

#[test]
fn a_damaged_golden_table_is_a_difference() {
    for damaged in ["", "a,b\n1\n"] {
        assert!(messages(damaged, "a,b\n1,2\n")[0].starts_with("the golden file is damaged"));
    }
}
