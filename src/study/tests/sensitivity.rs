//! The smallest slips that a study catches.

use super::*;
use crate::study::sensitivity::examine;

/// Solves −u'' + 100u = f at x = 1 to second order, so a slip in f adds to the error at every level.
fn collocation(case: &Case) -> Result<f64> {
    let at = |name| Ok(case.function(name)?.at(1.0, 0.0, 0.0, 0.0));
    let slip: Result<f64> = at("f").and_then(|f| Ok(f + at("curvature")? - 100.0 * at("u")?));
    Ok(case.number("n")?.powi(-2) + slip?.abs())
}

fn smallest(u: &str, curvature: &str) -> Vec<(String, Option<f64>, String)> {
    let problem = format!("[problem]; u = '{u}'; equation = '-d(u, x, x) + 100*u + 0*curvature'");
    let text = format!(
        "{problem}; [define]; curvature = {curvature}; [refine]; n = [25, 50, 100]; [check]; h = '1/n'; expect = 2"
    );
    let rows =
        examine(&plan(&text, collocation).unwrap(), &run(&text, collocation).unwrap(), &runner(), &|_| ()).unwrap();
    rows.into_iter().map(|row| (row.term, row.smallest, row.remark)).take(2).collect()
}

#[test]
fn a_slip_is_caught_once_it_nears_the_finest_error() {
    // The finest error is 1e-4, and the terms are 2 and 100. A slip of 2e-5 turns the last rate from 2 to 1.81, and
    // the slope to 1.88; one of 1e-5 leaves a slope of 1.94.
    let found = smallest("x^2", "2");
    assert_eq!((found[0].1, found[1].1), (Some(1e-5), Some(1e-6)), "{found:?}");
}

#[test]
fn a_term_that_is_zero_for_the_solution_is_named_as_such() {
    let found = smallest("x", "0");
    assert!(found[0].0 == "d(u, x, x)" && found[0].1.is_none() && found[0].2.contains("is zero"), "{found:?}");
}
