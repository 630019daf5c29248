//! Errors against the refined variable, with the fitted and the predicted decay. A panel for each judged norm.

use super::curve::{Curve, Kind, Reading, curves, error_axis, unusual_keys};
use super::norms::by_norm;
use super::{panel_for_each_norm, triangles};
use crate::rates::{Judgement, Prediction, Verdict};
use crate::report::figure::{Axis, CHART_HEIGHT, CHART_WIDTH, Chart, Datum, Figure, GREY, Key, Pen};
use crate::report::number::{rate, with_minus};
use crate::report::runs::cases;
use crate::report::verdicts::predicted;
use crate::results::{NormInfo, Refined, Results};

const FIT_WIDTH: f64 = 1.4;

/// Pieces of a law's line, which may leave the frame, and is curved where a power meets a linear axis.
const PIECES: u32 = 48;

pub(in crate::report) fn convergence(results: &Results) -> Option<Figure> {
    let figure = match &results.refined {
        Some(refined) => panel_for_each_norm(results, |norm| panel(results, norm, refined)),
        None => by_norm(results),
    };
    Some(figure?.titled(&results.title))
}

fn panel(results: &Results, norm: &NormInfo, refined: &Refined) -> Figure {
    let is_degree = refined.variable.is_degree();
    let curves = curves(results, &norm.name, |_, case| case.x);
    let xs = cases(results).filter_map(|case| case.x);
    let x_axis =
        if is_degree { Axis::whole(&refined.symbol, xs) } else { Axis::logarithmic(&refined.symbol, xs, [0.07; 2]) };
    let mut chart = Chart::new(&norm.name, x_axis, error_axis(&norm.symbol, &curves), CHART_WIDTH, CHART_HEIGHT);
    let mut keys: Vec<Key> = curves.iter().map(|curve| key(curve, refined)).collect();

    let mut lines: Vec<(Vec<Datum>, Pen)> = Vec::new();
    let mut has_prediction = false;
    for curve in &curves {
        let colour = curve.look.colour;
        lines.extend(links(curve).into_iter().map(|line| (line, Pen::dotted(colour, 0.9))));
        if let Some(line) = fitted_line(curve, is_degree) {
            lines.push((line, Pen::solid(colour, FIT_WIDTH)));
        }
        if let Some(line) = predicted_line(curve, is_degree) {
            lines.push((line, Pen::dashed(colour, 1.0)));
            has_prediction = true;
        }
    }
    for (line, pen) in &lines {
        chart.line(line, *pen);
    }
    if has_prediction {
        keys.push(Key { pen: Some(Pen::dashed(GREY, 1.0)), ..Key::new("predicted decay") });
    }
    if !is_degree && let Some(triangles) = triangles::place(&chart, &curves, lines.iter().map(|(line, _)| line)) {
        chart.overlay(triangles);
        keys.push(triangles::key());
    }
    for curve in &curves {
        curve.draw_markers(&mut chart);
    }
    keys.extend(unusual_keys(&curves));
    chart.with_legend(keys)
}

/// Lines between neighbouring levels, but for those that the fit joins, and for round-off, which has no trend.
fn links(curve: &Curve) -> Vec<Vec<Datum>> {
    let is_joined = |pair: &[Reading]| has_fit(curve) && pair.iter().all(|reading| is_fitted(curve, reading));
    let is_noise = |pair: &[Reading]| pair.iter().all(|reading| reading.kind == Kind::RoundOff);
    let pairs = curve.readings.windows(2).filter(|pair| !is_joined(pair) && !is_noise(pair));
    pairs.map(|pair| pair.iter().map(Reading::datum).collect()).collect()
}

/// The least-squares line, over the levels that were fitted.
fn fitted_line(curve: &Curve, is_degree: bool) -> Option<Vec<Datum>> {
    let judgement = curve.judgement?;
    let fitted = fitted_readings(curve);
    Decay::of(judgement, is_degree).line(judgement.observed?, &fitted, &fitted)
}

/// The predicted decay from the first fitted level. Beside a matching fit and its triangle, it would only blur them.
fn predicted_line(curve: &Curve, is_degree: bool) -> Option<Vec<Datum>> {
    let judgement = curve.judgement?;
    let Some(Prediction::Algebraic(rate)) = judgement.prediction else { return None };
    if judgement.verdict == Verdict::Exact || (judgement.verdict == Verdict::Match && !is_degree) {
        return None;
    }
    let fitted = fitted_readings(curve);
    let span = if fitted.len() > 1 { &fitted } else { &curve.readings };
    Decay::of(judgement, is_degree).line(rate, span.get(..1)?, span)
}

fn has_fit(curve: &Curve) -> bool {
    curve.judgement.is_some_and(|judgement| judgement.observed.is_some())
}

fn fitted_readings(curve: &Curve) -> Vec<Reading> {
    curve.readings.iter().filter(|reading| is_fitted(curve, reading)).copied().collect()
}

fn is_fitted(curve: &Curve, reading: &Reading) -> bool {
    curve.judgement.is_some_and(|judgement| judgement.levels.contains(&reading.level))
}

/// The law log e = c + rate · s(x), by its s.
#[derive(Clone, Copy, PartialEq)]
enum Decay {
    /// s = log x
    PowerOfStep,
    /// s = −log x
    PowerOfDegree,
    /// s = −x
    Exponential,
}

impl Decay {
    fn of(judgement: &Judgement, is_degree: bool) -> Self {
        match (is_degree, judgement.prediction) {
            (false, _) => Self::PowerOfStep,
            (true, Some(Prediction::Algebraic(_))) => Self::PowerOfDegree,
            (true, _) => Self::Exponential,
        }
    }

    fn s(self, x: f64) -> f64 {
        match self {
            Self::PowerOfStep => libm::log(x),
            Self::PowerOfDegree => -libm::log(x),
            Self::Exponential => -x,
        }
    }

    /// The line across `span`, with the c that best fits `anchors`.
    fn line(self, rate: f64, anchors: &[Reading], span: &[Reading]) -> Option<Vec<Datum>> {
        let offsets = anchors.iter().map(|reading| libm::log(reading.error) - rate * self.s(reading.x));
        let c = offsets.sum::<f64>() / anchors.len() as f64;
        let (first, last) = (span.first()?.x, span.last()?.x);
        let datum = |piece: u32| {
            let share = f64::from(piece) / f64::from(PIECES);
            let x = match self {
                Self::Exponential => first + share * (last - first),
                _ => first * libm::pow(last / first, share),
            };
            (x, libm::exp(c + rate * self.s(x)))
        };
        Some((0..=PIECES).map(datum).collect())
    }
}

/// As in "k = 2: fitted 1.98, predicted 2".
fn key(curve: &Curve, refined: &Refined) -> Key {
    let findings = curve.judgement.map(|judgement| findings(judgement, refined).join(", "));
    let parts: Vec<String> = [curve.name.clone(), findings].into_iter().flatten().collect();
    curve.key(parts.join(": "), has_fit(curve).then(|| Pen::solid(curve.look.colour, FIT_WIDTH)))
}

fn findings(judgement: &Judgement, refined: &Refined) -> Vec<String> {
    let mut findings = Vec::new();
    if let Some(observed) = judgement.observed {
        findings.push(match Decay::of(judgement, refined.variable.is_degree()) {
            Decay::Exponential => format!("fitted exp({} {})", with_minus(&rate(-observed)), refined.symbol),
            _ => format!("fitted {}", with_minus(&rate(observed))),
        });
    }
    if judgement.verdict == Verdict::Exact {
        findings.push("exact to round-off".to_owned());
    } else if let Some(prediction) = judgement.prediction {
        findings.push(format!("predicted {}", with_minus(&predicted(prediction))));
    }
    if !judgement.passed {
        findings.push(format!("FAIL ({})", judgement.verdict.name()));
    }
    findings
}
