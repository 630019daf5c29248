//! Richardson extrapolation, for a quantity whose exact value is not known.
//!
//! Three levels determine f(h) = f* + C·h^p. With h₁ the finest step, the grid convergence index
//! 1.25·|(f₁ − f₂)/f₁| / ((h₂/h₁)^p − 1) is then a cautious estimate of the relative error of f₁.

use super::Verdict::{Above, Below, Exact, Inconclusive, Match};
use super::judgement::Ruling;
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
    let bad = points.iter().position(|(_, value)| !value.is_finite());
    let found = match (bad, usable.last_chunk()) {
        (Some(level), _) => {
            Err((Inconclusive, format!("The value at level {level} is {}. Check that run.", points[level].1)))
        }
        (_, Some(finest)) => order(finest).map(|order| (order, finest)),
        _ if usable.len() == 1 && points.len() > 1 => {
            Err((Exact, "The value is the same at every level, to round-off.".into()))
        }
        _ => Err((Inconclusive, format!("Extrapolation needs 3 usable levels, and has {}. Add levels.", usable.len()))),
    };
    let (observed, extrapolation) =
        found.as_ref().ok().map(|&(order, finest)| (order, estimate(finest, order))).unzip();
    let earlier = usable.split_last().and_then(|(_, coarser)| order(coarser.last_chunk()?).ok());
    let levels = if observed.is_some() { usable.len() - 3..usable.len() } else { 0..0 };
    let coarse = (0..levels.start).map(|level| Dropped { level, cause: "not among the finest three".into() });
    let dropped: Vec<Dropped> =
        coarse.chain((usable.len()..points.len()).map(|level| Dropped { level, cause: "round-off".into() })).collect();

    let (verdict, finding) = found.map_or_else(|early| early, |(order, _)| rule(order, expectation));
    let judgement = Judgement {
        prediction: expectation.prediction,
        observed,
        uncertainty: observed.zip(earlier).map(|(order, earlier)| (order - earlier).abs()),
        levels: levels.collect(),
        plateau: None,
        verdict,
        passed: verdict.passes(expectation.sharp),
        reason: left_out(&dropped)
            .filter(|_| verdict != Exact)
            .map_or(finding.clone(), |rest| format!("{finding} {rest}")),
        dropped,
    };
    (judgement, extrapolation)
}

/// Solves (f₃ − f₂)/(f₂ − f₁) = (h₃^p − h₂^p)/(h₂^p − h₁^p) by bisection: the right side grows with p.
fn order(&[(h3, f3), (h2, f2), (h1, f1)]: &[(f64, f64); 3]) -> Result<f64, Ruling> {
    let observed = (f3 - f2) / (f2 - f1);
    let ratio = |order: f64| (libm::pow(h3 / h2, order) - 1.0) / (1.0 - libm::pow(h1 / h2, order));
    let (mut low, mut high) = ORDERS;
    if !(0.0..ratio(high)).contains(&observed) {
        return Err((
            Inconclusive,
            "The three finest values do not move one way, so they have no order. Add finer levels.".into(),
        ));
    }
    if observed <= ratio(low) {
        return Err((Below, "The three finest values do not converge: their differences do not shrink.".into()));
    }
    for _ in 0..f64::MANTISSA_DIGITS + 10 {
        let middle = low.midpoint(high);
        (low, high) = if ratio(middle) < observed { (middle, high) } else { (low, middle) };
    }
    Ok(low)
}

fn estimate(&[_, (h2, f2), (h1, f1)]: &[(f64, f64); 3], order: f64) -> Extrapolation {
    let correction = (f1 - f2) / (libm::pow(h2 / h1, order) - 1.0);
    Extrapolation {
        estimate: f1 + correction,
        index: Some(SAFETY * (correction / f1).abs()).filter(|index| index.is_finite()),
    }
}

fn rule(order: f64, expectation: &Expectation) -> Ruling {
    let Some(Prediction::Algebraic(predicted)) = expectation.prediction else {
        return (Inconclusive, format!("Found {order:.2}, with no expected rate to judge it by."));
    };
    let found = format!("Expected {}, found {order:.2}", short(predicted));
    if (order - predicted).abs() <= expectation.tolerance {
        (Match, format!("{found}."))
    } else if order > predicted {
        (Above, format!("{found}, which is faster."))
    } else {
        (Below, format!("{found}, which is slower by more than the tolerance of {}.", short(expectation.tolerance)))
    }
}
