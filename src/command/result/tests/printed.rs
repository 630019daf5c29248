use super::*;

fn printed(text: &str, judged: &[&str]) -> Result<Measurement> {
    measure(Output::Printed(text), &[], TIME, judged)
}

#[test]
fn the_last_value_counts_however_it_is_printed() {
    let outputs = [
        "solving on 12:30:01\nl2 = 9\nresidual l2 = 7\nh1: 0.5\nl2 = 2.5e-3\nresidual l2 = 1e-9\nl2: done\n",
        "[info] step 5: l2 = 2.5e-3, h1 = 0.5 (took 3 s)\r\n",
        " L2 error =    2.5000000000000000D-003\n H1-error:\t5.0E-01.\n",
        "\u{1b}[32ml2\u{1b}[0m=0,0025; h1=0,5",
        "10%\r100%\r{'l2': np.float64(0.0025), 'h1': 0.5}",
        "{\"l2\": 1, \"h1\": 1}\n{\"l2\": 0.0025,\"h1\":0.5}\n",
        "start\n{\n  \"l2\": 0.0025,\n  \"h1\": 0.5\n}\n",
        "{\"errors\": {\"l2\": 0.0025, \"h1\": \"0.5\"}, \"solver\": \"cg\"}",
    ];
    for output in outputs {
        let measured = printed(output, &["l2", "h1"]).unwrap_or_else(|error| panic!("{output}\n{error}"));
        assert_errors(&measured, &[("l2", 0.0025), ("h1", 0.5)]);
    }
}

#[test]
fn timings_and_counters_are_no_norms() {
    let norms = |text| printed(text, &["drag"]).unwrap().norms().collect::<Vec<_>>().join(" ");
    assert_eq!(norms("dofs = 81\nl2 = 1\nassembly: 0.31 s\ndrag = 2\n"), "l2 drag");
    assert_eq!(norms(r#"{"seconds": 0.3, "p": {"l2": 1}, "lift": 3, "drag": 2}"#), "p_l2 lift drag");
}

#[test]
fn a_failed_number_is_nan_and_never_an_earlier_one() {
    for output in ["l2 = 1\nl2 = -nan", "l2 = 1\nl2 = *******", r#"{"l2": NaN}"#, r#"{"l2": null}"#] {
        assert!(printed(output, &["l2"]).unwrap().error("l2").unwrap().is_nan(), "{output}");
    }
}

#[test]
fn what_is_missing_or_damaged_is_named() {
    assert_refused(printed("l2 = 1\nl2 = 1.5e-\n", &["l2"]), "`l2` on line 2 is `1.5e-`, which is not a number");
    assert_refused(printed("l2 = 0.000000\n", &["l2"]), "too few digits");
    assert_refused(printed("l2 = 1\n", &["l2", "h1"]), "no value for the norm `h1`");
    assert_refused(printed("done\n", &[]), "Print a line such as");
    assert_refused(
        measure_bytes("e.json", "{\"l2\": 1.5,\n\"h1\": 2", &[], &[]),
        "e.json: the JSON is cut short at line 2",
    );
    assert!(printed("l2 = 0.000012\n", &["l2"]).unwrap().notes[0].contains("few digits"));
}

#[test]
fn errors_in_small_units_are_no_round_off() {
    let measured = measure(Output::Printed("l2 = 1e-14"), &[unknown("u", &["1e-12 * sin(x)"])], TIME, &["l2"]).unwrap();
    assert!(measured.round_off("l2") < 1e-23);
}
