//! Rates in a step size.

use super::*;

#[test]
fn slope_and_standard_error_are_those_of_least_squares() {
    // Gains 0, 2, 4.03 in units of ln 2: slope 2.015, residuals (1, −2, 1)·0.005, so SE = √(0.00015 / 2).
    let judgement = check(&with_rates(&[2.0, 2.03]), sharp(2.0), Match, "Expected 2, found 2.0");
    assert_abs_diff_eq!(judgement.observed.unwrap(), 2.015, epsilon = 1e-12);
    assert_abs_diff_eq!(judgement.uncertainty.unwrap(), 0.000075f64.sqrt(), epsilon = 1e-12);
    assert!(judgement.passed && judgement.dropped.is_empty());
}

#[test]
fn the_tolerance_divides_below_match_and_above() {
    for (rate, verdict) in [(1.89, Below), (1.91, Match), (2.09, Match), (2.11, Above)] {
        let curve = sampled(5, |h| h.powf(rate));
        assert_eq!(check(&curve, sharp(2.0), verdict, "").passed, verdict == Match);
        assert_eq!(check(&curve, at_least(2.0), verdict, "").passed, verdict != Below);
        check(&curve, Expectation { tolerance: 0.2, ..sharp(2.0) }, Match, "");
    }
}

#[test]
fn only_a_rate_that_fails_for_being_sharp_is_told_so() {
    let is_told = |expectation| unprobed(&sampled(4, |h| h * h), &expectation).reason.contains("sharp");
    assert_eq!([sharp(1.0), at_least(1.0), sharp(2.0), sharp(3.0)].map(is_told), [true, false, false, false]);
}

#[test]
fn a_pre_asymptotic_level_is_left_out() {
    let curve = halving(&[0.349, 0.044, 2.49e-3, 1.48e-4, 9.14e-6, 5.69e-7, 3.55e-8]);
    let judgement = check(&curve, sharp(4.0), Match, "(pre-asymptotic)");
    assert_abs_diff_eq!(judgement.observed.unwrap(), 4.0, epsilon = 0.03);
    assert!(!judgement.levels.contains(&0) && judgement.levels.contains(&6));
}

#[test]
fn rates_that_drift_to_the_prediction_match_without_a_probe() {
    let drifts: [(&[f64], f64); 5] = [
        (&[0.30, 0.39, 0.44, 0.47, 0.49], 0.5),
        (&[0.30, 0.39, 0.44], 0.5),
        (&[0.66, 0.59, 0.55], 0.5),
        (&[1.6, 1.82, 1.92], 2.0),
        (&[3.7, 3.25, 3.08], 3.0),
    ];
    for (rates, predicted) in drifts {
        let (judgement, asked) = probed(&with_rates(rates), with_rates(rates), sharp(predicted));
        assert!(judgement.verdict == Match && asked.is_empty(), "{rates:?}: {judgement:?}");
    }
}

#[test]
fn a_slope_just_outside_the_tolerance_matches_if_the_finest_rate_is_inside() {
    check(&with_rates(&[1.75, 1.95]), sharp(2.0), Match, "1.95 between the finest levels");
    check(&with_rates(&[2.25, 2.05]), sharp(2.0), Match, "2.05 between the finest levels");
    check(&with_rates(&[1.8, 1.89]), sharp(2.0), Inconclusive, "");
    check(&with_rates(&[1.87, 1.87, 1.87, 1.87, 1.87, 1.91]), sharp(2.0), Inconclusive, "");
}

#[test]
fn rates_that_pass_through_the_prediction_do_not_pass() {
    check(&with_rates(&[2.75, 2.25, 1.93]), at_least(2.0), Inconclusive, "falling towards 1.61");
}

#[test]
fn rates_that_have_not_arrived_ask_for_finer_levels() {
    check(&with_rates(&[1.2, 1.5, 1.7]), sharp(2.0), Inconclusive, "has not settled");
    check(&with_rates(&[1.6, 1.95]), sharp(2.0), Inconclusive, "Add a finer level");
    check(&with_rates(&[1.5, 1.5, 1.52]), sharp(2.0), Below, "more than the tolerance of 0.1");
}

#[test]
fn rates_that_tend_to_the_prediction_are_never_below() {
    // With e = h²(1 + c·hˢ) the local rates tend to 2, from under it if c < 0.
    for (c, s) in [(-0.9, 1.0), (-0.5, 1.0), (-1.2, 0.5), (-0.3, 0.5), (-3.0, 2.0), (5.0, 1.0)] {
        for levels in 3..=12 {
            let judgement = unprobed(&sampled(levels, |h| h * h * (1.0 + c * h.powf(s))), &at_least(2.0));
            assert!(judgement.verdict != Below && (levels < 12 || judgement.passed), "{c}, {s}: {judgement:?}");
        }
    }
    // A dip of the right solver: triple_discrete at k = 1 on nonconvex cells, whose next rates come back to 1.
    check(&with_rates(&[0.94, 0.83, 0.70, 0.72]), at_least(1.0), Inconclusive, "");
}

#[test]
fn levels_that_do_not_yet_resolve_u_make_no_plateau() {
    // These are the right solver's, at k = 1 on 2 to 65 Voronoi polyhedra. Finer meshes bring the rates back.
    check(&with_rates(&[1.40, 1.73, 0.33]), at_least(2.0), Inconclusive, "Add a finer level");
    check(&with_rates(&[-3.0, -0.55, -1.67]), at_least(1.0), Inconclusive, "grows");

    check(&with_rates(&[-8.64, 0.09, 0.02]), at_least(1.0), Inconclusive, "plateau");

    // A coefficient that is off gives the same rates, but only after the error has fallen and the two have cancelled.
    check(&with_rates(&[2.2, 4.5, -3.0, -0.2, -0.05]), at_least(2.0), Below, "plateau");

    // Rates that fall twice, errors that grow to a limit, and errors that explode are all faults.
    for rates in [[1.9, 1.73, 0.33], [-0.4, -0.2, -0.03], [-1.0, -4.0, -16.0]] {
        check(&with_rates(&rates), at_least(2.0), Below, "");
    }
}

#[test]
fn an_error_that_rebounds_within_the_predicted_bound_is_no_plateau_yet() {
    // The right solver's `h1_final` at r = 1, where two terms of the error cancel at Δt = 1/8.
    check(&with_rates(&[4.25, 1.27, 3.62, -2.44, -0.19]), at_least(0.5), Inconclusive, "grows");
    check(&with_rates(&[1.0, 1.0, 0.3, 0.05, 0.0, 0.0]), at_least(0.5), Below, "plateau");
}

#[test]
fn the_rates_between_close_levels_must_be_slow_too() {
    // The right solver's `l2_final` at k = 1 on 2 × 2 to 10 × 10 squares.
    let errors = [(2.0, 8.58e-2), (4.0, 2.42e-2), (6.0, 1.16e-2), (8.0, 6.75e-3), (10.0, 4.61e-3)];
    check(&curve(Variable::H, errors.map(|(side, error)| (1.0 / side, error))), at_least(2.0), Inconclusive, "");
}

#[test]
fn two_rates_settle_only_far_under_the_prediction_or_on_one_power() {
    // The right solver's `l2_final` at k = 3 on 5, 17 and 65 Voronoi cells. The next rate is 4.18.
    check(&with_rates(&[3.646, 3.643]), at_least(4.0), Inconclusive, "");
    check(&with_rates(&[3.006, 3.003]), at_least(4.0), Below, "");
    check(&with_rates(&[3.75, 3.75]), at_least(4.0), Below, "");
}

#[test]
fn three_rates_that_agree_within_the_noise_have_not_settled() {
    // The right solver's `l2_final` at k = 1 on 65 to 8417 Voronoi polyhedra. On 28,400 the rate is back at 1.96.
    let mut levels = vec![(0.4, 0.2)];
    for rate in [1.47, 1.83, 1.82, 1.81] {
        let (h, error) = levels[levels.len() - 1];
        levels.push((h / 1.5, error / 1.5f64.powf(rate)));
    }
    check(&curve(Variable::H, levels.clone()), at_least(2.0), Inconclusive, "");
    check(&curve(Variable::H, levels), at_least(2.07), Below, "");
}

#[test]
fn rates_that_tend_to_less_want_more_levels_until_they_are_below() {
    for c in [-0.9, 0.0, 1.0, 8.0] {
        let judged = |levels| unprobed(&sampled(levels, |h| h.powf(1.75) * (1.0 + c * h)), &at_least(2.0));
        let decided = (3..20).map(judged).find(|judgement| judgement.remedy.is_none());
        assert!(decided.as_ref().is_some_and(|found| found.verdict == Below), "{c}: {decided:?}");
    }
}

#[test]
fn close_levels_accuse_nobody() {
    let close = curve(Variable::H, [1.0, 0.9, 0.8, 0.7].map(|h: f64| (h, h.powf(1.5))));
    check(&close, at_least(2.0), Inconclusive, "has not settled");
}

#[test]
fn levels_do_not_depend_on_the_prediction() {
    let curve = with_rates(&[1.0, 1.0, 1.0, 2.0, 2.0, 2.0]);
    for predicted in [1.0, 1.5, 2.0, 3.0] {
        assert_eq!(unprobed(&curve, &sharp(predicted)).levels, [3, 4, 5, 6]);
    }
}

#[test]
fn levels_may_come_in_any_order() {
    let mut curve = with_rates(&[0.5, 2.0, 2.0, 2.0]);
    curve.points.swap(0, 3);
    assert_eq!(check(&curve, sharp(2.0), Match, "Left out: level 3 (pre-asymptotic).").levels, [0, 1, 2, 4]);
}

#[test]
fn an_error_that_is_no_size_is_named_and_never_passes() {
    for bad in [f64::NAN, f64::INFINITY, -1e-3] {
        check(&halving(&[1e-2, bad, 6e-4]), at_least(2.0), Inconclusive, "level 1 (h = 0.25)");
        check(&halving(&[bad, 1.0, 0.25, 0.0625]), at_least(2.0), Inconclusive, "level 0");
        check(&halving(&[0.0, 0.0, bad]), at_least(2.0), Inconclusive, "level 2");
    }
    assert!(!unprobed(&sampled(4, |h| h), &at_least(f64::NAN)).passed);
}

#[test]
fn steps_must_be_positive_and_distinct() {
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        check(
            &curve(Variable::Dt, [(1.0, 1.0), (0.5, 0.5), (bad, 0.1)]),
            sharp(1.0),
            Inconclusive,
            "dt must be positive",
        );
    }
    check(&curve(Variable::H, [(1.0, 1.0), (0.5, 0.5), (1.0, 0.9)]), sharp(1.0), Inconclusive, "Levels 0 and 2 both");
}

#[test]
fn two_levels_are_too_few() {
    check(&halving(&[1.0, 0.25]), sharp(2.0), Inconclusive, "and has 2. Add levels.");
    check(&halving(&[]), sharp(2.0), Inconclusive, "and has 0");
}

#[test]
fn erratic_errors_pass_only_if_surely_fast() {
    check(&with_rates(&[3.0, 0.0, 3.0]), at_least(2.0), Inconclusive, "erratic");
    check(&with_rates(&[7.5, 2.2]), at_least(2.0), Above, "faster");
    check(&with_rates(&[6.0, 1.5, 6.0, 5.0]), at_least(2.0), Above, "faster");
    check(&with_rates(&[0.3, 1.5]), at_least(2.0), Inconclusive, "");
}

#[test]
fn without_a_prediction_the_rate_is_only_fitted() {
    let nothing = Expectation { prediction: None, ..sharp(0.0) };
    assert!(!check(&sampled(4, |h| h * h), nothing, Inconclusive, "Found 2.00").passed);
    check(&sampled(6, |h| h * h + 1e-2), nothing, Below, "plateau");
}

#[test]
fn pair_rates_are_powers_of_a_step_and_paces_of_a_degree() {
    let rates = pair_rates(Variable::H, &[(0.9, 0.81), (0.3, 0.09), (0.3, 0.01), (0.1, 0.0), (0.0, 1.0), (1.0, 2.0)]);
    assert_abs_diff_eq!(rates[1].unwrap(), 2.0, epsilon = 1e-12);
    assert_eq!(rates.iter().flatten().count(), 1);
    assert_abs_diff_eq!(pair_rates(Variable::R, &[(1.0, 1.0), (3.0, (-6f64).exp())])[1].unwrap(), 3.0, epsilon = 1e-12);
}
