//! Round-off, floors and plateaus.

use super::*;

/// The error of the `time` study at r = 3, from dt = 1/2 to 1/128.
fn time_study(space_error: f64) -> Curve {
    sampled(7, |dt| (3.25e-3 * (4.0 * dt).powf(2.5)).hypot(space_error))
}

#[test]
fn round_off_at_every_level_is_exact() {
    let judgement = check(&halving(&[2e-16, 0.0, ROUND_OFF]), sharp(4.0), Exact, "at most 1.0e-13");
    assert!(judgement.passed && judgement.observed.is_none() && !judgement.reason.contains("Left out"));
}

#[test]
fn levels_at_round_off_are_left_out() {
    let judgement = check(&halving(&[1e-6, 1e-9, 1e-12, 2e-14, 5e-14]), sharp(10.0), Match, "levels 3, 4 (round-off)");
    assert_eq!(judgement.levels, [0, 1, 2]);
    check(&halving(&[1e-9, 1e-12, 2e-14]), sharp(10.0), Inconclusive, "Add coarser levels");
}

#[test]
fn a_level_just_above_round_off_goes_with_finer_ones_that_are_at_it() {
    let levels = |errors: &[f64]| {
        unprobed(&halving(errors), &at_least(10.0)).dropped.iter().filter(|one| one.cause == "round-off").count()
    };
    assert_eq!(levels(&[1e-6, 1e-9, 1e-12, 2.9e-13, 1e-14]), 2);
    assert_eq!(levels(&[1e-6, 1e-9, 1e-12, 3.1e-13, 1e-14]), 1);
    assert_eq!(levels(&[1e-6, 1e-9, 1e-12, 2.9e-13]), 0);
    assert_eq!(levels(&[1e-6, 1e-9, 2.9e-13, 1e-14]), 1);
}

#[test]
fn errors_that_leave_round_off_do_not_pass() {
    check(&halving(&[1e-15, 1e-9, 1e-6, 1e-3]), at_least(1.0), Below, "grows from 1.0e-6 to 1.0e-3");
    check(&halving(&[1.0, 0.5, 0.0, 0.125, 0.0625]), at_least(1.0), Inconclusive, "round-off at level 2");
}

#[test]
fn a_floor_that_probes_lower_is_left_out() {
    for (space_error, spoiled) in [(2e-5, &[6, 5, 4][..]), (4e-6, &[6, 5])] {
        let (judgement, asked) = probed(&time_study(space_error), time_study(space_error / 30.0), sharp(2.5));
        assert_eq!((judgement.verdict, &asked[..]), (Match, spoiled), "{judgement:?}");
        assert!(judgement.reason.contains("5, 6 (space error)"), "{judgement:?}");
        assert_abs_diff_eq!(judgement.observed.unwrap(), 2.5, epsilon = 0.02);
    }
}

#[test]
fn a_plateau_that_no_probe_explains_is_below() {
    let plateau = curve(Variable::H, (2..=6).map(|level| 0.5f64.powi(level)).map(|h| (h, h.powi(3) + 1e-3)));
    check(&plateau, at_least(3.0), Below, "plateau of 1.0e-3");
    let (judgement, asked) = probed(&plateau, plateau.clone(), at_least(3.0));
    assert_eq!((judgement.verdict, asked), (Below, vec![4]));
    assert!(judgement.reason.contains("the space error does not explain it"), "{judgement:?}");
}

#[test]
fn a_plateau_that_probes_only_dent_fails_until_the_floor_is_lowered() {
    let (judgement, _) = probed(&time_study(2e-5), time_study(1.5e-5), sharp(2.5));
    assert!(!judgement.passed && judgement.remedy == Some(Remedy::Tighten), "{judgement:?}");
}

#[test]
fn a_probe_that_raises_the_error_accuses_nobody_and_is_no_reason_to_tighten() {
    let doubled = |curve: &Curve| halving(&curve.points.iter().map(|point| 2.0 * point.error).collect::<Vec<_>>());
    let (unsettled, settled) = (with_rates(&[3.0, 3.0, 2.0]), with_rates(&[2.0, 2.0, 2.0]));
    let (judgement, _) = probed(&unsettled, doubled(&unsettled), at_least(3.0));
    assert_eq!((judgement.verdict, judgement.remedy), (Inconclusive, Some(Remedy::Finer)));
    assert_eq!(probed(&settled, doubled(&settled), at_least(3.0)).0.verdict, Inconclusive);
}

#[test]
fn a_probe_that_gives_no_error_neither_explains_nor_accuses() {
    for error in [f64::NAN, -1.0] {
        assert_eq!(probed(&time_study(2e-5), halving(&[error; 7]), sharp(2.5)).0.verdict, Inconclusive);
    }
}

#[test]
fn a_bend_at_the_last_of_many_levels_fails_and_is_below_once_it_goes_on() {
    check(&with_rates(&[3.0, 3.0, 3.0, 3.0, 3.0, 3.0, 2.7]), at_least(3.0), Inconclusive, "nears a plateau");
    check(&with_rates(&[3.0, 3.0, 3.0, 2.7, 1.2]), at_least(3.0), Below, "nears a plateau");
    check(&with_rates(&[5.0, 5.0, 5.0, 2.0]), at_least(3.0), Inconclusive, "nears a plateau");
    check(&with_rates(&[3.0, 3.0, 3.0, 3.0, 2.85]), at_least(3.0), Match, "");
}

#[test]
fn a_floor_under_most_levels_is_inconclusive_and_named() {
    let (judgement, asked) = probed(&sampled(4, |h| h.powi(3).hypot(0.1)), sampled(4, |h| h.powi(3)), sharp(3.0));
    assert_eq!((judgement.verdict, asked), (Inconclusive, vec![3, 2]));
    assert!(judgement.reason.contains("k = 6 in place of 4"), "{judgement:?}");
    assert!(judgement.reason.contains("the space error dominates."), "{judgement:?}");
}

#[test]
fn a_slow_curve_is_probed_once_to_name_the_cause() {
    let slow = sampled(5, |h| h.powf(1.25));
    let (cleared, asked) = probed(&slow, slow.clone(), sharp(3.5));
    assert_eq!((cleared.verdict, asked), (Below, vec![4]));
    let (blamed, _) = probed(&slow, sampled(5, |h| h.powf(3.5)), sharp(3.5));
    assert_eq!((blamed.verdict, blamed.levels), (Inconclusive, cleared.levels));
}

#[test]
fn a_rate_that_has_settled_above_a_measured_floor_is_below() {
    let (judgement, _) = probed(&time_study(2e-5), time_study(0.0), sharp(3.5));
    assert!(judgement.verdict == Below && judgement.reason.contains("levels 4, 5, 6 (space error)"), "{judgement:?}");
}
