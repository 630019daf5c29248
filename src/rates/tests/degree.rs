//! Decay in a degree.

use super::*;

#[test]
fn exponential_decay_matches_without_a_probe() {
    for highest in 4..=9 {
        for factor in [1.0, 0.4, 2.5] {
            let curve = degrees(highest, |k| (-2.0 * k).exp() * wobble(k, factor));
            let (judgement, asked) = probed(&curve, curve.clone(), EXPONENTIAL);
            assert!(judgement.verdict == Match && asked.is_empty(), "{highest}, {factor}: {judgement:?}");
        }
    }
    let judgement = check(&degrees(3, |k| 0.1f64.powf(k)), EXPONENTIAL, Match, "factor of 10.0 per degree");
    assert_abs_diff_eq!(judgement.observed.unwrap(), 10f64.ln(), epsilon = 1e-12);
}

#[test]
fn factorial_decay_and_staircases_match() {
    check(&degrees(9, |k| k.powf(-k)), EXPONENTIAL, Match, "");
    for highest in 5..=8 {
        check(&degrees(highest, |k| 0.01f64.powf((k / 2.0).floor())), EXPONENTIAL, Match, "");
        check(&degrees(highest, |k| 0.01f64.powf((k / 2.0).ceil())), EXPONENTIAL, Match, "");
    }
}

#[test]
fn degrees_that_do_not_resolve_the_solution_are_left_out() {
    let curve = degrees(9, |k| (-2.0 * (k - 4.0).max(0.0)).exp());
    check(&curve, EXPONENTIAL, Match, "levels 0, 1 (pre-asymptotic)");
}

#[test]
fn exponential_decay_may_end_on_a_measured_floor() {
    check(&degrees(12, |k| (-4.0 * k).exp() + 3e-14), EXPONENTIAL, Match, "(round-off)");
    for highest in 6..=10 {
        let floored = degrees(highest, |k| (-3.0 * k).exp().hypot(2e-7));
        // The floor begins at the fifth degree, and three flat steps after the sixth prove it.
        check(&floored, EXPONENTIAL, if highest < 9 { Inconclusive } else { Below }, "plateau");
        let (judgement, _) = probed(&floored, degrees(highest, |k| (-3.0 * k).exp().hypot(1e-9)), EXPONENTIAL);
        assert_eq!((judgement.verdict, judgement.levels), (Match, vec![0, 1, 2, 3]), "{highest}");
    }
}

#[test]
fn algebraic_decay_never_passes_as_exponential() {
    for highest in 3..=20 {
        for power in [0.5, 1.0, 2.5, 4.0, 8.0] {
            let judgement = unprobed(&degrees(highest, |k| k.powf(-power)), &EXPONENTIAL);
            assert!(!judgement.passed && (highest < 9 || judgement.verdict == Below), "{highest}: {judgement:?}");
            let shifted = degrees(highest, |k| (k + 1.0).powf(-power));
            assert!(!unprobed(&shifted, &EXPONENTIAL).passed, "{highest}, {power}");
        }
    }
    check(&degrees(8, |k| k.powi(-4) * wobble(k, 0.6)), EXPONENTIAL, Below, "algebraic rate");
}

#[test]
fn a_power_counts_against_a_solver_only_from_that_degree_on() {
    // The right solver's `h1_final` for u = 1/(1 + t) on two long slabs. Its last five degrees follow r^−8.2 by chance.
    let errors = [6.52e-1, 9.26e-3, 1.26e-3, 2.58e-4, 2.32e-5, 1.24e-5, 1.38e-6];
    check(&degrees(7, |r| errors[r as usize - 1]), EXPONENTIAL, Inconclusive, "may be algebraic");
}

#[test]
fn a_slight_floor_under_a_few_degrees_asks_for_one_more() {
    let scaled = |share: f64| degrees(3, |r| share * [3.2e-1, 1.3e-3, 7.7e-5][r as usize - 1]);
    let remedy = |share| probed(&scaled(1.0), scaled(share), EXPONENTIAL).0.remedy;
    assert_eq!([0.85, 0.1].map(remedy), [Some(Remedy::Finer), Some(Remedy::Tighten)]);
}

#[test]
fn a_slow_start_does_not_hide_algebraic_decay() {
    check(&degrees(8, |k| k.powi(-6).min(0.01 / k)), EXPONENTIAL, Inconclusive, "may be algebraic");
    check(&degrees(12, |k| k.powi(-6).min(0.01 / k)), EXPONENTIAL, Below, "algebraic rate of 6.00");
}

#[test]
fn errors_that_barely_fall_or_jump_about_are_not_exponential() {
    check(&degrees(6, |k| 0.97f64.powf(k)), EXPONENTIAL, Below, "plateau");
    let jumping = [1.0, 1e-4, 1e-1, 1e-5, 1e-2, 1e-6];
    check(&degrees(6, |k| jumping[k as usize - 1]), EXPONENTIAL, Inconclusive, "erratic");
}

#[test]
fn a_quick_fall_to_round_off_matches() {
    // DG holds u = t² from r = 2 on.
    check(&degrees(4, |r| if r < 2.0 { 0.1 } else { 1e-15 }), EXPONENTIAL, Match, "to round-off after the degree 1");
    let lucky_start = [5e-9, 5e-6, 4e-10, 1e-14];
    check(&degrees(4, |r| lucky_start[r as usize - 1]), EXPONENTIAL, Match, "from 5.0e-6 to round-off");
    let just_short = [2.3e-2, 2.7e-5, 1.4e-7, 2.5e-9, 8.8e-11, 2.8e-12].map(|error| error / 10.0);
    check(&degrees(6, |r| just_short[r as usize - 1]), EXPONENTIAL, Match, "to round-off");
    check(&degrees(4, |r| 3e-13 / r.powi(2)), EXPONENTIAL, Inconclusive, "");
}

#[test]
fn finite_regularity_is_judged_by_its_algebraic_bound() {
    let curve = degrees(8, |k| k.powi(-3));
    check(&curve, at_least(3.0), Match, "found 3.00");
    check(&curve, at_least(4.0), Below, "");
    check(&degrees(8, |k| k.powi(-3) * wobble(k, 0.6)), at_least(2.0), Above, "");
    check(&degrees(8, |k| (-2.0 * k).exp()), at_least(3.0), Above, "");
}
