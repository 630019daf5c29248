//! Extrapolation of a quantity.

use super::*;

fn values(values: &[f64], expectation: Expectation) -> (Judgement, Option<Extrapolation>) {
    let points: Vec<_> = halving(values).points.iter().map(|point| (point.x, point.error)).collect();
    extrapolate(&points, &expectation)
}

#[test]
fn a_power_law_on_uneven_steps_gives_its_order_and_limit() {
    for (order, constant) in [(0.5, 2.0), (1.7, -3.0), (6.0, 40.0)] {
        let value = |h: f64| -5.0 + constant * h.powf(order);
        let (judgement, found) = extrapolate(&[0.9, 0.5, 0.4, 0.13].map(|h| (h, value(h))), &sharp(order));
        assert_eq!((judgement.verdict, judgement.levels, judgement.dropped.len()), (Match, vec![1, 2, 3], 1));
        assert_abs_diff_eq!(judgement.observed.unwrap(), order, epsilon = 1e-9);
        assert_abs_diff_eq!(found.unwrap().estimate, -5.0, epsilon = 1e-9);
        assert_abs_diff_eq!(found.unwrap().index.unwrap(), 1.25 * (5.0 / value(0.13) + 1.0).abs(), epsilon = 1e-9);
    }
}

#[test]
fn the_order_is_judged_and_its_uncertainty_is_its_last_change() {
    // The differences 32, 4, 1 give the orders 3 and 2.
    let judged = |expectation| values(&[38.0, 6.0, 2.0, 1.0], expectation).0;
    assert_abs_diff_eq!(judged(sharp(2.0)).uncertainty.unwrap(), 1.0, epsilon = 1e-9);
    for (predicted, verdict) in [(1.85, Above), (1.95, Match), (2.05, Match), (2.15, Below)] {
        assert_eq!((judged(sharp(predicted)).verdict, judged(sharp(predicted)).passed), (verdict, verdict == Match));
    }
}

#[test]
fn values_without_an_order_give_no_estimate() {
    let cases: [(&[f64], Verdict, &str); 6] = [
        (&[1.0, 1.2, 1.1], Inconclusive, "do not move one way"),
        (&[1.0, 1.1, 1.3], Below, "do not converge"),
        (&[f64::NAN, 6.0, 2.0, 1.0], Inconclusive, "level 0 is NaN"),
        (&[2.0, 1.0], Inconclusive, "and has 2"),
        (&[2.0], Inconclusive, "and has 1"),
        (&[3e5, 3e5 + 1e-9, 3e5], Exact, "same at every level"),
    ];
    for (given, verdict, words) in cases {
        let (judgement, found) = values(given, at_least(2.0));
        assert!(judgement.verdict == verdict && judgement.reason.contains(words) && found.is_none(), "{judgement:?}");
    }
}

#[test]
fn levels_that_change_by_round_off_are_left_out() {
    let (judgement, found) = values(&[5.0, 1.0, 0.0, 0.0], at_least(2.0));
    assert!(judgement.levels == [0, 1, 2] && judgement.reason.ends_with("level 3 (round-off)."), "{judgement:?}");
    assert_eq!(found.unwrap().index, None);
}
