//! Errors with no fit: norm by norm for a study that refines nothing, and against computing time.

use super::curve::{Curve, curves, data, error_axis, hollow_keys};
use super::sheet;
use crate::report::figure::{Axis, CHART_HEIGHT, CHART_WIDTH, Chart, Figure, Pen};
use crate::report::runs::{measured_norms, shown_norms};
use crate::results::{NormInfo, Results};

/// Every measured norm, with the series side by side.
pub(super) fn by_norm(results: &Results) -> Option<Figure> {
    let norms = measured_norms(results);
    let count = results.series.len() as f64;
    let mut merged: Vec<Curve> = Vec::new();
    for (place, &norm) in norms.iter().enumerate() {
        let x = |series: usize| place as f64 + (series as f64 - (count - 1.0) / 2.0) * (0.6 / count).min(0.12);
        for curve in curves(results, &norm.name, |series, _| Some(x(series))) {
            match merged.iter_mut().find(|known| known.look == curve.look) {
                Some(known) => known.data.extend(curve.data),
                None => merged.push(curve),
            }
        }
    }
    let names = Axis::named("norm", norms.iter().map(|norm| norm.name.as_str()));
    let errors = error_axis("error", &merged);
    let chart = Chart::new("", names, errors, 1.35 * CHART_WIDTH, CHART_HEIGHT);
    (!norms.is_empty()).then(|| finish(chart, &merged, |_| None))
}

/// Error against the time spent stepping, which differs from run to run.
pub(in crate::report) fn cost(results: &Results) -> Option<Figure> {
    let panel = |norm: &NormInfo| {
        let mut curves =
            curves(results, &norm.name, |_, case| Some(case.measurement.seconds).filter(|seconds| *seconds > 0.0));
        curves.iter_mut().flat_map(|curve| &mut curve.data).for_each(|datum| datum.dropped = false);
        let seconds = Axis::logarithmic("time spent stepping (s)", data(&curves).map(|datum| datum.x), [0.07, 0.07]);
        let errors = error_axis(&norm.symbol, &curves);
        let chart = Chart::new(&norm.name, seconds, errors, CHART_WIDTH, CHART_HEIGHT);
        finish(chart, &curves, |curve| Some(Pen::solid(curve.look.colour, 1.2)))
    };
    let norms = if results.plot_cost { shown_norms(results) } else { Vec::new() };
    Some(sheet(norms.into_iter().map(panel).collect())?.titled(&results.title))
}

/// Draws the curves, joined by their pens if they have any, and the legend.
fn finish(mut chart: Chart, curves: &[Curve], pen: fn(&Curve) -> Option<Pen>) -> Figure {
    for curve in curves {
        if let Some(pen) = pen(curve) {
            chart.line(&curve.spots(&chart), pen);
        }
        curve.draw_markers(&mut chart);
    }
    let keys = curves.iter().filter_map(|curve| Some(curve.key(curve.name.clone()?, pen(curve))));
    chart.with_legend(keys.chain(hollow_keys(curves)).collect())
}
