//! Richardson extrapolation, for a quantity whose exact value is not known.
//!
//! Three levels determine f(h) = f* + C·h^p. With h₁ the finest step, the grid convergence index
//! 1.25·|(f₁ − f₂)/f₁| / ((h₂/h₁)^p − 1) is then a cautious estimate of the relative error of f₁.

use super::Verdict::{Above, Below, Exact, Inconclusive, Match};
use super::judgement::Finding;
use super::wording::{left_out, short};
use super::{Dropped, Expectation, Judgement, Prediction};

/// The usual factor of safety where the order is observed on three levels.
const SAFETY: f64 = 1.25;
/// Values that agree to this share of their size differ by round-off.
const ROUND_OFF: f64 = 1e-13;
/// The orders that are searched.
const ORDERS: (f64, f64) = (1e-3, 100.0);

/// What the three finest levels say of the exact value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extrapolation {
    /// f*.
    pub estimate: f64,
    /// The grid convergence index, as a fraction. There is none if the finest value is 0.
    pub index: Option<f64>,
}

/// Judges the order of (h, value) points, which run from coarse to fine with distinct, positive h.
///
/// The uncertainty is the change of the order from the three levels that end one level earlier.
pub(crate) fn extrapolate(points: &[(f64, f64)], expectation: &Expectation) -> (Judgement, Option<Extrapolation>) {
    let is_settled = |[(_, a), (_, b)]: &[(f64, f64); 2]| (a - b).abs() <= ROUND_OFF * a.abs();
    let usable = &points[..points.len() - points.array_windows().rev().take_while(|pair| is_settled(pair)).count()];
    let mut judgement = Judgement { prediction: expectation.prediction, ..Judgement::refused(String::new()) };
    let mut extrapolation = None;
    let finding = if let Some(level) = points.iter().position(|(_, value)| !value.is_finite()) {
        Finding::decided(Inconclusive, format!("The value at level {level} is {}. Check that run.", points[level].1))
    } else if let Some(finest) = usable.last_chunk() {
        match order(finest) {
            Order::Missing(finding) => finding,
            Order::Found(observed) => {
                extrapolation = Some(estimate(finest, observed));
                judgement.observed = Some(observed);
                judgement.levels = (usable.len() - 3..usable.len()).collect();
                if let Some(Order::Found(earlier)) = usable[..usable.len() - 1].last_chunk().map(order) {
                    judgement.uncertainty = Some((observed - earlier).abs());
                }
                compare(observed, expectation)
            }
        }
    } else if usable.len() == 1 && points.len() > 1 {
        Finding::decided(Exact, "The value is the same at every level, to round-off.")
    } else {
        Finding::decided(
            Inconclusive,
            format!("Extrapolation needs 3 usable levels, and has {}. Add levels.", usable.len()),
        )
    };
    let coarse = 0..judgement.levels.first().copied().unwrap_or(0);
    judgement.dropped.extend(coarse.map(|level| Dropped { level, cause: "not among the finest three".into() }));
    judgement.dropped.extend((usable.len()..points.len()).map(|level| Dropped { level, cause: "round-off".into() }));
    (judgement.verdict, judgement.reason) = (finding.verdict, finding.reason);
    judgement.passed = judgement.verdict.passes(expectation.sharp);
    if judgement.verdict != Exact {
        judgement.remark(left_out(&judgement.dropped));
    }
    (judgement, extrapolation)
}

enum Order {
    Found(f64),
    Missing(Finding),
}

/// Solves (f₃ − f₂)/(f₂ − f₁) = (h₃^p − h₂^p)/(h₂^p − h₁^p) by bisection: the right side grows with p.
fn order(&[(h3, f3), (h2, f2), (h1, f1)]: &[(f64, f64); 3]) -> Order {
    let observed = (f3 - f2) / (f2 - f1);
    let ratio = |order: f64| (libm::pow(h3 / h2, order) - 1.0) / (1.0 - libm::pow(h1 / h2, order));
    let (mut low, mut high) = ORDERS;
    if !(0.0..ratio(high)).contains(&observed) {
        return Order::Missing(Finding::decided(
            Inconclusive,
            "The three finest values do not move one way, so they have no order. Add finer levels.",
        ));
    }
    if observed <= ratio(low) {
        return Order::Missing(Finding::decided(
            Below,
            "The three finest values do not converge: their differences do not shrink.",
        ));
    }
    for _ in 0..f64::MANTISSA_DIGITS + 10 {
        let middle = low.midpoint(high);
        (low, high) = if ratio(middle) < observed { (middle, high) } else { (low, middle) };
    }
    Order::Found(low)
}

fn estimate(&[_, (h2, f2), (h1, f1)]: &[(f64, f64); 3], order: f64) -> Extrapolation {
    let correction = (f1 - f2) / (libm::pow(h2 / h1, order) - 1.0);
    Extrapolation {
        estimate: f1 + correction,
        index: Some(SAFETY * (correction / f1).abs()).filter(|index| index.is_finite()),
    }
}

fn compare(order: f64, expectation: &Expectation) -> Finding {
    let Some(Prediction::Algebraic(predicted)) = expectation.prediction else {
        return Finding::decided(Inconclusive, format!("Found {order:.2}, with no expected rate to judge it by."));
    };
    let found = format!("Expected {}, found {order:.2}", short(predicted));
    if (order - predicted).abs() <= expectation.tolerance {
        Finding::decided(Match, format!("{found}."))
    } else if order > predicted {
        Finding::decided(Above, format!("{found}, which is faster."))
    } else {
        Finding::decided(
            Below,
            format!("{found}, which is slower by more than the tolerance of {}.", short(expectation.tolerance)),
        )
    }
}
