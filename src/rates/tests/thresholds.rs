//! The edges between verdicts, from both sides.

use super::*;

/// Errors at k = 1, 2, … whose logarithm falls by these steps.
fn with_paces(paces: &[f64]) -> Curve {
    degrees(paces.len() as u32 + 1, |k| (-paces[..k as usize - 1].iter().sum::<f64>()).exp())
}

/// Errors at k = 1, 2, … with these powers between neighbours.
fn with_powers(powers: &[f64]) -> Curve {
    with_paces(&(1..).zip(powers).map(|(k, power)| power * (1.0 / f64::from(k)).ln_1p()).collect::<Vec<_>>())
}

/// Whether the errors alone lead to a probe, which then takes the finest level out.
fn gives_cause(curve: &Curve, expectation: Expectation) -> bool {
    let (judgement, _) = probed(curve, sampled(curve.points.len() as i32, |_| 0.0), expectation);
    judgement.dropped.iter().any(|dropped| dropped.cause == "space error")
}

#[test]
fn a_step_size_is_probed_when_the_rate_stalls_collapses_or_falls_ever_faster() {
    let cases: [(&[f64], bool); 10] = [
        (&[0.14, 0.14], true),
        (&[0.16, 0.16], false),
        (&[2.0, 1.89], true),
        (&[2.0, 1.91], false),
        (&[2.0, 1.9, 1.75], true),
        (&[2.0, 1.8, 1.65], false),
        (&[2.0, 2.0, 1.91], false),
        (&[3.0, 1.8, 1.45], true),
        (&[3.0, 1.8, 1.55], false),
        (&[3.0, 1.0, 0.95], false),
    ];
    for (rates, expected) in cases {
        assert_eq!(gives_cause(&with_rates(rates), at_least(2.0)), expected, "{rates:?}");
    }
}

#[test]
fn a_degree_is_probed_when_it_gains_less_than_the_last_of_its_kind() {
    let powers: [(&[f64], bool); 4] =
        [(&[4.0, 1.9], true), (&[4.0, 2.1], false), (&[3.0, 5.0, 3.0], false), (&[3.0, 5.0, 2.8], true)];
    for (powers, expected) in powers {
        assert_eq!(gives_cause(&with_powers(powers), at_least(1.0)), expected, "{powers:?}");
    }
    let paces: [(&[f64], bool); 8] = [
        (&[3.0, 3.0, 3.0, 3.0, 2.25], true),
        (&[3.0, 3.0, 3.0, 3.0, 2.35], false),
        (&[2.0, 2.0, 4.0, 4.0, 2.35], true),
        (&[2.0, 2.0, 4.0, 4.0, 2.45], false),
        (&[3.0, 3.0, 3.0, 1.9, 1.9, 1.9], true),
        (&[3.0, 3.0, 3.0, 2.3, 2.3, 2.3], false),
        (&[0.09; 4], true),
        (&[0.11; 4], false),
    ];
    for (paces, expected) in paces {
        assert_eq!(gives_cause(&with_paces(paces), EXPONENTIAL), expected, "{paces:?}");
    }
}

#[test]
fn a_probe_must_lower_an_error_by_five_percent_and_explain_its_excess() {
    // The line gives 1/16 at the last level.
    let verdict = |last: f64, probe: f64| {
        let (judgement, _) = probed(&halving(&[4.0, 1.0, 0.25, last]), halving(&[4.0, 1.0, 0.25, probe]), sharp(2.0));
        (judgement.verdict, judgement.levels.contains(&3))
    };
    assert_eq!((verdict(0.068, 0.0647), verdict(0.068, 0.0645)), ((Match, true), (Match, false)));
    assert_eq!(verdict(0.2, 0.15), (Inconclusive, true));
    assert_eq!((verdict(0.16, 0.101).0, verdict(0.16, 0.099).0), (Inconclusive, Match));
    assert_eq!((verdict(0.4, 0.201).0, verdict(0.4, 0.199).0), (Inconclusive, Match));
}

#[test]
fn levels_within_three_times_a_measured_floor_are_probed_too() {
    for (floor, expected) in [(0.34, vec![4, 3]), (0.33, vec![4])] {
        let (_, asked) =
            probed(&halving(&[64.0, 16.0, 4.0, 1.0, floor]), halving(&[64.0, 16.0, 4.0, 1.0, 0.1]), sharp(2.0));
        assert_eq!(asked, expected);
    }
}

#[test]
fn the_last_error_may_be_a_tenth_too_high() {
    // As h halves, a tenth in the logarithm is 0.144 in the rate.
    check(&with_rates(&[2.0, 2.0, 2.0, 1.76]), at_least(2.0), Match, "");
    check(&with_rates(&[2.0, 2.0, 2.0, 1.75]), at_least(2.0), Inconclusive, "fall (2.00, 2.00, 2.00, 1.75)");
    // Four times that under the line, there is no slack. The line's slope is 0.8 of the first rate and 0.2 of the last.
    check(&with_rates(&[2.6, 2.6, 2.6, 1.89]), at_least(2.0), Above, "");
    check(&with_rates(&[2.63, 2.63, 2.63, 1.89]), at_least(2.0), Inconclusive, "nears a plateau");
    check(&with_rates(&[2.0, 2.0, -0.14]), at_least(2.0), Inconclusive, "stops falling");
    check(&with_rates(&[2.0, 2.0, -0.15]), at_least(2.0), Inconclusive, "grows");
    check(&with_rates(&[2.0, 2.0, 0.16]), at_least(2.0), Inconclusive, "nears a plateau");
    // As h is divided by 16, it is 0.036.
    let wide =
        |last: f64| curve(Variable::H, [(256.0, 65536.0), (16.0, 256.0), (1.0, 1.0), (0.0625, 0.0625f64.powf(last))]);
    check(&wide(1.87), at_least(2.0), Match, "");
    check(&wide(1.86), at_least(2.0), Inconclusive, "nears a plateau");
}

#[test]
fn a_slow_last_step_fails_however_the_rates_came_down() {
    check(&with_rates(&[2.0, 2.05, 2.1, 2.1, 1.8, 1.75]), at_least(2.0), Inconclusive, "");
    check(&with_rates(&[2.0, 1.3, 1.26, 1.25]), at_least(2.0), Below, "more than the tolerance");
}

#[test]
fn a_bound_may_allow_the_error_to_stall_or_grow() {
    check(&with_powers(&[-0.5; 5]), at_least(-0.5), Match, "");
    check(&with_rates(&[0.1; 3]), at_least(0.1), Match, "");
}

#[test]
fn a_wobble_in_the_degree_is_no_plateau() {
    check(&with_powers(&[0.0, 8.0, 0.0, 8.0, 0.0, 8.0, 0.0]), at_least(2.0), Above, "");
}

#[test]
fn the_limit_of_the_rates_sums_their_steps() {
    check(&with_rates(&[1.0, 1.8, 1.96]), sharp(2.0), Match, "settle at 2.00");
    check(&with_rates(&[1.0, 1.6, 2.0]), sharp(2.0), Inconclusive, "");
    check(&with_rates(&[2.7, 2.22, 1.98]), at_least(2.0), Inconclusive, "towards 1.74");
    check(&with_rates(&[2.72, 2.24, 2.0]), at_least(2.0), Match, "");
}

#[test]
fn erratic_errors_must_be_three_standard_errors_clear() {
    // The gains 0, 4, 5, 9 have the slope 2.8 and the standard error √0.18 = 0.424.
    let curve = with_rates(&[4.0, 1.0, 4.0]);
    check(&curve, at_least(1.6), Above, "2.80 ± 0.42");
    check(&curve, at_least(1.65), Inconclusive, "erratic");
    check(&curve, Expectation { tolerance: 0.45, ..at_least(2.5) }, Match, "");
}

#[test]
fn more_levels_are_fitted_while_they_steady_the_slope() {
    // With the first of four levels d off the line, the scatter is d·√0.15. The doubts are equal at d = 0.063, or 0.091 in rate.
    for (first, count) in [(1.92, 4), (1.9, 3)] {
        assert_eq!(unprobed(&with_rates(&[first, 2.0, 2.0]), &sharp(2.0)).levels.len(), count);
    }
}

#[test]
fn without_a_prediction_a_plateau_is_a_rate_that_halves() {
    let nothing = Expectation { prediction: None, ..sharp(0.0) };
    check(&with_rates(&[3.0, 3.0, 1.55]), nothing, Inconclusive, "no expected rate");
    check(&with_rates(&[3.0, 3.0, 1.45]), nothing, Below, "nears a plateau");
}

#[test]
fn the_pace_must_hold_up_halfway_between_a_power_and_an_exponential() {
    // Over k = 1, 2, 3 a power keeps ln 1.5 / ln 2 = 0.585 of its pace, so halfway to 1 is 0.792.
    for (kept, verdict) in [(0.785, Inconclusive), (0.80, Match)] {
        check(&with_paces(&[3.0, 3.0 * kept]), EXPONENTIAL, verdict, "");
    }
    check(&with_paces(&[3.0, 1.15]), EXPONENTIAL, Inconclusive, "plateau");
    check(&with_paces(&[3.0, 1.25]), EXPONENTIAL, Inconclusive, "may be algebraic");
}

#[test]
fn a_last_pace_under_two_fifths_of_the_usual_is_a_plateau() {
    check(&with_paces(&[3.0, 3.0, 3.0, 3.0, 3.0, 1.05]), EXPONENTIAL, Inconclusive, "plateau");
    check(&with_paces(&[3.0, 3.0, 3.0, 3.0, 3.0, 1.15]), EXPONENTIAL, Match, "");
}

#[test]
fn five_last_levels_whose_power_hardly_grows_are_algebraic() {
    // From k = 5 to 7 an exponential's power grows by 40%, and a quarter of that is the least that passes.
    check(&with_powers(&[2.0, 3.0, 4.0, 6.0, 6.0, 6.55, 6.55]), EXPONENTIAL, Inconclusive, "algebraic");
    check(&with_powers(&[2.0, 3.0, 4.0, 6.0, 6.0, 6.65, 6.65]), EXPONENTIAL, Match, "");
}

#[test]
fn a_degree_is_pre_asymptotic_under_two_fifths_of_the_later_pace() {
    for (first, count) in [(-0.5, 5), (-0.7, 4)] {
        assert_eq!(unprobed(&with_paces(&[first, 3.0, 3.0, 3.0]), &EXPONENTIAL).levels.len(), count);
    }
    assert_eq!(unprobed(&with_paces(&[0.0, 0.0, 0.0, 3.0]), &EXPONENTIAL).levels, [2, 3, 4]);
}

#[test]
fn numbers_in_reasons_are_short() {
    let written = [0.0, 2.5, 100.0, 0.015625, 1.0 / 3.0, 2e-5, -3e9].map(short);
    assert_eq!(written, ["0", "2.5", "100", "0.015625", "0.3333", "2.00e-5", "-3.00e9"]);
}

#[test]
fn the_last_of_three_levels_goes_only_if_the_other_error_dominates() {
    let judged =
        |probe: f64| probed(&halving(&[12.0, 1.0, 0.25]), halving(&[12.0, 1.0, 0.25 * probe]), at_least(2.0)).0;
    assert_eq!((judged(0.72).verdict, judged(0.70).verdict), (Above, Inconclusive));
}

#[test]
fn any_share_of_the_other_error_withholds_below() {
    let slow = sampled(4, |h| h.powf(1.6));
    let judged = |probe: f64| probed(&slow, sampled(4, |h| probe * h.powf(1.6)), sharp(2.0)).0.verdict;
    assert_eq!([0.9, 0.99, 1.01, 1.1].map(judged), [Inconclusive, Below, Below, Inconclusive]);
}

#[test]
fn a_dip_by_luck_is_no_plateau() {
    // The paces of u = sin(t²) on one slab, from r = 1.
    let paces = [1.0, 0.9, 1.5, 4.1, -1.0, 1.7, 2.5, 2.4, 1.0, 2.2, 3.4];
    for count in 3..=paces.len() {
        check(&with_paces(&paces[..count]), EXPONENTIAL, Match, "");
    }
    check(&with_paces(&[2.0, 2.0, 2.0, 4.1, 0.0]), EXPONENTIAL, Match, "");
    check(&with_paces(&[2.0, 2.0, 2.0, 3.9, 0.0]), EXPONENTIAL, Inconclusive, "plateau");
    check(&with_paces(&[1.0, 0.9, 1.5, 4.1, -1.0, 1.1]), EXPONENTIAL, Inconclusive, "");
}

#[test]
fn decay_that_begins_well_and_then_fades_does_not_pass() {
    // The paces of u = t^4.5 on one slab, from r = 1.
    let paces = [0.8, 1.3, 2.5, 2.7, 1.7, 1.3, 1.1, 0.9, 0.8];
    for count in 6..=paces.len() {
        assert!(!unprobed(&with_paces(&paces[..count]), &EXPONENTIAL).passed, "{count}");
    }
    check(&with_paces(&[2.0, 2.0, 2.0, 3.0, 2.8, 2.7]), EXPONENTIAL, Match, "");
}
