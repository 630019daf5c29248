//! What tuning changes, and what it leaves.

use std::time::Duration;

use super::*;
use crate::error::Error;
use crate::study::tune::{End, Tuned, Tuner};

const CHECK: &str = "[check]; h = '1/n'; expect = 2\n";

/// The tuned study, after a check that no case was solved twice.
fn tune(text: &str, error: fn(&Case) -> Result<f64>) -> Tuned {
    let (solver, solved) = model(error);
    let tuner = Tuner { solver, runner: Arc::new(runner()), budget: Duration::from_secs(600) };
    let tuned = tuner.tune(document(text), &|_| ()).unwrap();
    let mut solved = solved.lock().unwrap().clone();
    solved.sort();
    assert!(solved.windows(2).all(|pair| pair[0] != pair[1]), "{solved:?}");
    tuned
}

#[test]
fn a_decided_study_is_left_as_it_is() {
    let text = format!("[refine]; n = [4, 8, 16]; {CHECK}");
    let tuned = tune(&text, second_order);
    assert_eq!((tuned.text.as_str(), tuned.end, tuned.changes.len()), (document(&text).text(), End::Decided, 0));
}

#[test]
fn levels_that_only_confirm_a_pass_are_not_kept() {
    let text = format!("[refine]; n = [2, 4, 8]; {CHECK}");
    let tuned = tune(&text, |case| Ok(second_order(case)? * (1.0 + 8.0 / case.number("n")?)));
    assert!(tuned.results.passed() && tuned.changes.is_empty() && tuned.text == document(&text).text());
}

#[test]
fn one_level_grows_and_the_layout_stays() {
    let cases = [
        ("n = 4  # cells", "n = [4, 8, 16]  # cells"),
        ("N = [ 4 ]", "N = [ 4, 8, 16 ]"),
        ("n = [8, 4]", "n = [16, 8, 4]"),
        ("n = [\n  4, # coarse\n  8, # fine\n]", "n = [\n  4, # coarse\n  8, # fine\n  16,\n]"),
        ("n = [\n  4,\n  8 # fine\n]", "n = [\n  4,\n  8, # fine\n  16\n]"),
    ];
    for (before, after) in cases {
        let text = |list: &str| format!("# A study\n\n[Refine]\n{list}\n\n{CHECK}");
        assert_eq!(tune(&text(before), second_order).text, document(&text(after)).text());
    }
}

#[test]
fn a_list_goes_on_as_what_it_counts() {
    let refinements = tune("[refine]; level = [3]; [check]; h = '2^-level'; expect = 2", |case| {
        Ok(0.25f64.powf(case.number("level")?))
    });
    assert!(refinements.text.contains("level = [3, 4, 5]"), "{}", refinements.text);
    let points = tune("[refine]; n = [5, 9]; [check]; h = '1/(n - 1)'; expect = 2", |case| {
        Ok((case.number("n")? - 1.0).powi(-2))
    });
    assert!(points.text.contains("n = [5, 9, 17]"), "{}", points.text);
    let coupled = tune(&format!("[refine]; n = [4, 8]; dt = ['1/16', '1/64']; {CHECK}"), second_order);
    assert!(coupled.text.contains("dt = ['1/16', '1/64', \"1/256\"]"), "{}", coupled.text);
}

#[test]
fn a_floor_is_lowered_through_the_fixed_parameters() {
    let floored = |case: &Case| Ok(second_order(case)? + case.number("steps")?.powi(-2));
    let tuned = tune(&format!("[fixed]; steps = 4; [refine]; n = [4, 8, 16, 32]; {CHECK}"), floored);
    assert!(tuned.results.passed() && tuned.changes[0].contains("steps = 16 in place of 4"), "{:?}", tuned.changes);

    let stuck = tune(&format!("[series]; steps = [1]; [refine]; n = [4, 8, 16, 32]; {CHECK}"), floored);
    assert!(matches!(stuck.end, End::Stuck(_)) && stuck.text.contains("steps = [1]"), "{:?}", stuck.end);
}

#[test]
fn a_rate_that_comes_down_through_the_prediction_ends_below() {
    // The first two local rates are 2.5 and 2.3, and their limit is 1.75.
    let slow = |case: &Case| Ok(case.number("n")?.powf(-1.75) * (1.0 + 8.0 / case.number("n")?));
    let text = format!("[refine]; n = [2, 4, 8]; {CHECK}");
    assert!(run(&text, slow).unwrap().passed());
    assert_eq!(verdict(&tune(&text, slow).results), Verdict::Below);
}

#[test]
fn a_fine_level_that_speaks_against_the_solver_stays() {
    let tuned =
        tune(&format!("[refine]; n = [4, 8, 16, 32, 64, 128]; {CHECK}"), |case| Ok(second_order(case)?.hypot(1e-4)));
    assert!(verdict(&tuned.results) == Verdict::Below && tuned.text.contains("64, 128,"), "{}", tuned.text);
}

#[test]
fn levels_at_round_off_make_room_for_coarser_ones() {
    let tuned = tune("[refine]; n = [32, 64, 128]; [check]; h = '1/n'; expect = 8", |case| {
        Ok(case.number("n")?.powi(-8).max(1e-14))
    });
    assert!(tuned.results.passed() && tuned.text.contains("[8, 16, 32, 64, 128]"), "{}", tuned.text);
}

#[test]
fn a_level_that_the_solver_refuses_is_named_and_not_kept() {
    let limited = |case: &Case| if case.whole("n")? > 8 { Err(Error::new("too large")) } else { second_order(case) };
    let tuned = tune(&format!("[refine]; n = [4, 8]; {CHECK}"), limited);
    assert!(tuned.results.passed() && tuned.text.contains("[2, 4, 8]"), "{}", tuned.text);
}

#[test]
fn a_budget_that_has_ended_leaves_the_study_as_it_is() {
    let tuner = Tuner { solver: model(second_order).0, runner: Arc::new(runner()), budget: Duration::ZERO };
    let tuned = tuner.tune(document(&format!("[refine]; n = [4]; {CHECK}")), &|_| ()).unwrap();
    assert!(matches!(tuned.end, End::OutOfTime(_)) && tuned.changes.is_empty() && !tuned.results.passed());
}
