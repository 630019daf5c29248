//! Errors against the refined variable, with the fitted and the predicted decay. A panel for each judged norm.
//!
//! Every law is log e = c + rate · s(x), with s = log x for a step size, −log x for a degree,
//! and −x for exponential decay in a degree.

use super::curve::{Curve, Datum, curves, error_axis, hollow_keys};
use super::norms::by_norm;
use super::{sheet, triangles};
use crate::rates::{Prediction, Variable, Verdict};
use crate::report::figure::{Axis, CHART_HEIGHT, CHART_WIDTH, Chart, Figure, GREY, Key, Pen, Spot};
use crate::report::number::{rate, with_minus};
use crate::report::runs::shown_norms;
use crate::report::verdicts::predicted;
use crate::results::{NormInfo, Refined, Results};

const FIT_WIDTH: f64 = 1.4;

/// Pieces of a law's line, which is curved where algebraic decay meets a linear axis.
const PIECES: usize = 24;

pub(in crate::report) fn convergence(results: &Results) -> Option<Figure> {
    let figure = match &results.refined {
        Some(refined) => sheet(shown_norms(results).into_iter().map(|norm| panel(results, norm, refined)).collect()),
        None => by_norm(results),
    };
    Some(figure?.titled(&results.title))
}

fn panel(results: &Results, norm: &NormInfo, refined: &Refined) -> Figure {
    let variable = refined.variable;
    let curves = curves(results, &norm.name, |_, case| case.x);
    let xs = results.series.iter().flat_map(|series| &series.levels).filter_map(|case| case.x);
    let x_axis = match variable.is_degree() {
        true => Axis::whole(&refined.symbol, xs),
        false => Axis::logarithmic(&refined.symbol, xs, [0.07, 0.07]),
    };
    let y_axis = error_axis(&norm.symbol, &curves);
    let mut chart = Chart::new(&norm.name, x_axis, y_axis, CHART_WIDTH, CHART_HEIGHT);

    let (mut lines, mut any_dashed) = (Vec::new(), false);
    for curve in &curves {
        let colour = curve.look.colour;
        let links = links(&chart, curve).into_iter().map(|line| (line, Pen::dotted(colour, 0.9)));
        let fit = fitted_line(&chart, curve, variable).map(|line| (line, Pen::solid(colour, FIT_WIDTH)));
        let prediction = predicted_line(&chart, curve, variable).map(|line| (line, Pen::dashed(colour, 1.0)));
        any_dashed |= prediction.is_some();
        for (line, pen) in links.chain(fit).chain(prediction) {
            chart.line(&line, pen);
            lines.push(line);
        }
        lines.extend(curve.spots(&chart).into_iter().map(|marker| vec![marker]));
    }
    let any_triangle = !variable.is_degree() && triangles::draw(&mut chart, &curves, &lines);
    curves.iter().for_each(|curve| curve.draw_markers(&mut chart));

    let mut keys: Vec<Key> = curves.iter().map(|curve| key(curve, refined)).collect();
    keys.extend(any_dashed.then(|| Key::of_curve("predicted decay", Some(Pen::dashed(GREY, 1.0)), None)));
    keys.extend(any_triangle.then(triangles::key));
    keys.extend(hollow_keys(&curves));
    chart.with_legend(keys)
}

/// Lines between neighbouring levels, but for those that the fit joins, and for round-off, which has no trend.
fn links(chart: &Chart, curve: &Curve) -> Vec<Vec<Spot>> {
    let has_fit = curve.judgement.is_some_and(|judgement| judgement.observed.is_some());
    let joined = |datum: &Datum| has_fit && is_fitted(curve, datum);
    let pairs =
        curve.data.windows(2).filter(|pair| !pair.iter().all(joined) && !pair.iter().all(|datum| datum.round_off));
    pairs.map(|pair| pair.iter().map(|datum| chart.spot(datum.x, datum.error)).collect()).collect()
}

/// The least-squares line, over the levels that were fitted.
fn fitted_line(chart: &Chart, curve: &Curve, variable: Variable) -> Option<Vec<Spot>> {
    let judgement = curve.judgement?;
    let fitted = fitted_data(curve);
    let law = Law { scale: scale(variable, judgement.prediction), rate: judgement.observed? };
    law.line(chart, &fitted, &fitted)
}

/// The predicted decay from the first fitted level. Where the fit matches it and has a triangle, it would only blur the fit.
fn predicted_line(chart: &Chart, curve: &Curve, variable: Variable) -> Option<Vec<Spot>> {
    let judgement = curve.judgement?;
    let Some(Prediction::Algebraic(rate)) = judgement.prediction else { return None };
    if judgement.verdict == Verdict::Exact || (judgement.verdict == Verdict::Match && !variable.is_degree()) {
        return None;
    }
    let fitted = fitted_data(curve);
    let span = if fitted.len() > 1 { &fitted } else { &curve.data };
    Law { scale: scale(variable, judgement.prediction), rate }.line(chart, span.get(..1)?, span)
}

fn fitted_data(curve: &Curve) -> Vec<Datum> {
    curve.data.iter().filter(|datum| is_fitted(curve, datum)).copied().collect()
}

fn is_fitted(curve: &Curve, datum: &Datum) -> bool {
    curve.judgement.is_some_and(|judgement| judgement.levels.contains(&datum.level))
}

/// log e = c + rate · scale(x).
struct Law {
    scale: fn(f64) -> f64,
    rate: f64,
}

impl Law {
    /// Its line across `span`, with the c that best fits `anchors`.
    fn line(&self, chart: &Chart, anchors: &[Datum], span: &[Datum]) -> Option<Vec<Spot>> {
        let offsets = anchors.iter().map(|datum| libm::log(datum.error) - self.rate * (self.scale)(datum.x));
        let offset = offsets.sum::<f64>() / anchors.len() as f64;
        let (first, last) = (span.first()?.x, span.last()?.x);
        let spot = |piece: usize| {
            let x = first * libm::pow(last / first, piece as f64 / PIECES as f64);
            chart.spot(x, libm::exp(offset + self.rate * (self.scale)(x)))
        };
        Some((0..=PIECES).map(spot).collect())
    }
}

fn scale(variable: Variable, prediction: Option<Prediction>) -> fn(f64) -> f64 {
    match (variable.is_degree(), prediction) {
        (false, _) => libm::log,
        (true, Some(Prediction::Algebraic(_))) => |degree| -libm::log(degree),
        (true, _) => |degree| -degree,
    }
}

/// As in "k = 2: fitted 1.98, predicted 2".
fn key(curve: &Curve, refined: &Refined) -> Key {
    let mut parts = Vec::new();
    if let Some(judgement) = curve.judgement {
        let exponential =
            refined.variable.is_degree() && !matches!(judgement.prediction, Some(Prediction::Algebraic(_)));
        parts.extend(judgement.observed.map(|observed| match exponential {
            true => format!("fitted exp({} {})", with_minus(&rate(-observed)), refined.symbol),
            false => format!("fitted {}", with_minus(&rate(observed))),
        }));
        if judgement.verdict == Verdict::Exact {
            parts.push("exact to round-off".to_owned());
        } else {
            parts.extend(judgement.prediction.map(|law| format!("predicted {}", with_minus(&predicted(law)))));
            parts.extend((!judgement.passed).then(|| format!("FAIL ({})", judgement.verdict.name())));
        }
    }
    let found = (!parts.is_empty()).then(|| parts.join(", "));
    let label = curve.name.iter().cloned().chain(found).collect::<Vec<_>>().join(": ");
    let has_fit = curve.judgement.is_some_and(|judgement| judgement.observed.is_some());
    curve.key(label, has_fit.then(|| Pen::solid(curve.look.colour, FIT_WIDTH)))
}
