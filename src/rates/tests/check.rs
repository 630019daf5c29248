//! The public functions, and the round-off that they assume.

use super::*;

fn halved(errors: &[f64]) -> Vec<(f64, f64)> {
    halving(errors).points.iter().map(|point| (point.x, point.error)).collect()
}

#[test]
fn a_fit_reports_what_was_judged() {
    let points = halved(&[9.0, 1.0, 0.25, 0.06]);
    let (fit, judgement) = (fit_rate(points.clone(), 2.0), unprobed(&halving(&[9.0, 1.0, 0.25, 0.06]), &at_least(2.0)));
    assert_eq!(
        (fit.rate(), fit.uncertainty(), fit.levels()),
        (judgement.observed, judgement.uncertainty, &[1, 2, 3][..])
    );
    assert_eq!(fit.to_string(), "match: Expected 2, found 2.03 ± 0.02. Left out: level 0 (pre-asymptotic).");
    assert!(
        fit_rate(points.clone(), 1.0).passed() && !fit_rate(points.clone(), ExpectedRate::new(1.0).sharp()).passed()
    );
    assert!(
        !fit_rate(points.clone(), 2.3).passed() && fit_rate(points, ExpectedRate::new(2.3).tolerance(0.3)).passed()
    );
}

#[test]
#[should_panic(expected = "level 2: h = 0.125, error = 2.500e-1")]
fn a_failed_assertion_lists_the_points() {
    assert_rate(halved(&[1.0, 0.5, 0.25]), 2.0);
}

#[test]
fn tiny_errors_are_round_off_unless_they_fall_steadily() {
    assert_eq!(fit_rate(halved(&[2e-16, 7e-16, 5e-15, 3e-13]), 2.0).verdict(), Exact);
    assert_eq!(fit_rate(halved(&[9e-16, 5e-16, 4e-16]), 2.0).verdict(), Exact);
    assert_eq!(fit_rate(halved(&[8e-20, 4e-20, 2e-20]), 2.0).verdict(), Below);
    assert_eq!(fit_rate(halved(&[1e-7, 1e-9, 1e-11, 1e-13, 3e-14]), 6.6).levels(), [0, 1, 2, 3]);
}

#[test]
fn a_steady_rate_changes_by_less_than_a_tenth() {
    for (second, verdict) in [(3.29, Above), (3.31, Exact), (2.71, Above), (2.69, Exact)] {
        assert_eq!(fit_rate(halved(&[8e-20, 1e-20, 1e-20 / f64::exp2(second)]), 2.0).verdict(), verdict, "{second}");
    }
}

#[test]
fn a_declared_round_off_holds_at_every_level() {
    let points = halved(&[1.0, 0.25, 0.0625, 0.015625, 0.015]);
    assert_eq!(fit_rate(points.clone(), 2.0).verdict(), Inconclusive);
    assert_eq!(fit_rate(points, ExpectedRate::new(2.0).round_off(0.02)).levels(), [0, 1, 2]);
}

#[test]
fn a_blow_up_at_any_level_is_no_convergence() {
    for errors in [&[1e40, 2e22, 3e4, 5e-3][..], &[7e5, 1.6e-2, 4e-3, 1e-3], &[6.4e-2, 3e8, 4e-3, 1e-3, 2.5e-4]] {
        let fit = fit_rate(halved(errors), 2.0);
        assert!(fit.verdict() == Inconclusive && fit.to_string().contains("blew up"), "{fit}");
    }
    check(&degrees(5, |k| 1e30 / 1e8f64.powf(k)), EXPONENTIAL, Inconclusive, "blew up");
}

#[test]
fn large_units_and_spectral_accuracy_are_no_blow_up() {
    assert_eq!(fit_rate(halved(&[1.6e41, 4e40, 1e40]), 2.0).verdict(), Match);
    assert_eq!(fit_rate(halved(&[4096e6, 64e6, 1e6]), 2.0).verdict(), Above);
    assert_eq!(fit_rate(halved(&[1.0, 1e-3, 1e-9]), 2.0).verdict(), Above);
}

#[test]
fn round_off_alone_shows_no_sharp_rate_and_takes_three_levels() {
    let tiny = halved(&[4.1e-13, 3.9e-13, 4e-13]);
    assert_eq!(fit_rate(tiny.clone(), 2.0).verdict(), Exact);
    assert_eq!(fit_rate(tiny[..2].to_vec(), 2.0).verdict(), Inconclusive);
    assert_eq!(fit_rate(tiny, ExpectedRate::new(2.0).sharp()).verdict(), Inconclusive);
}

#[test]
fn a_plateau_has_a_height_and_a_steady_slow_rate_has_none() {
    let plateau = |errors| judge_table(Variable::H, &halved(errors), None, &at_least(2.0)).plateau;
    assert_eq!(plateau(&[1.6, 0.4, 0.1, 0.09]), Some(0.09));
    assert_eq!(plateau(&[0.8, 0.4, 0.2, 0.1]), None);
}
