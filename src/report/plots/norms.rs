//! Errors with no fit: norm by norm for a study that refines nothing, and against computing time.

use super::curve::{Curve, Kind, curves, error_axis, readings, unusual_keys};
use super::{MOST_PANELS, note_the_rest, panel_for_each_norm};
use crate::report::figure::{Axis, CHART_HEIGHT, CHART_WIDTH, Chart, Figure, LABEL_SIZE, Pen, shortened};
use crate::report::runs::measured_norms;
use crate::results::{NormInfo, Results};

const NORMS_IN_A_PANEL: usize = 5;
const WIDTH_BY_NORM: f64 = 1.4 * CHART_WIDTH;

/// The measured norms, with the series side by side.
pub(super) fn by_norm(results: &Results) -> Option<Figure> {
    let norms = measured_norms(results);
    let panels = norms.chunks(NORMS_IN_A_PANEL).take(MOST_PANELS).map(|norms| panel_by_norm(results, norms));
    let mut figure = Figure::grid(panels.collect(), 2);
    note_the_rest(&mut figure, NORMS_IN_A_PANEL * MOST_PANELS, norms.len(), "norms");
    (!norms.is_empty()).then_some(figure)
}

fn panel_by_norm(results: &Results, norms: &[&NormInfo]) -> Figure {
    let series_count = results.series.len() as f64;
    let spacing = (0.6 / series_count).min(0.12);
    let mut merged: Vec<Curve> = Vec::new();
    for (place, norm) in norms.iter().enumerate() {
        let x = |series: usize| place as f64 + (series as f64 - (series_count - 1.0) / 2.0) * spacing;
        for curve in curves(results, &norm.name, |series, _| Some(x(series))) {
            match merged.iter_mut().find(|known| known.look == curve.look) {
                Some(known) => {
                    known.readings.extend(curve.readings);
                    known.unshown += curve.unshown;
                }
                None => merged.push(curve),
            }
        }
    }
    // The frame takes about four fifths of the panel.
    let room = 0.8 * WIDTH_BY_NORM / norms.len() as f64;
    let names = Axis::named("norm", norms.iter().map(|norm| shortened(&norm.name, LABEL_SIZE, room)));
    let chart = Chart::new("", names, error_axis("error", &merged), WIDTH_BY_NORM, CHART_HEIGHT);
    finish(chart, &merged, |_| None)
}

/// Error against computing time, which differs from run to run.
pub(in crate::report) fn cost(results: &Results) -> Option<Figure> {
    if !results.plot_cost {
        return None;
    }
    let panel = |norm: &NormInfo| {
        let mut curves = curves(results, &norm.name, |_, case| Some(case.measurement.seconds).filter(|s| *s > 0.0));
        for reading in curves.iter_mut().flat_map(|curve| &mut curve.readings) {
            if reading.kind == Kind::LeftOutOfTheFit {
                reading.kind = Kind::Usual;
            }
        }
        let seconds = Axis::logarithmic("computing time (s)", readings(&curves).map(|reading| reading.x), [0.07; 2]);
        let chart = Chart::new(&norm.name, seconds, error_axis(&norm.symbol, &curves), CHART_WIDTH, CHART_HEIGHT);
        finish(chart, &curves, |curve| Some(Pen::solid(curve.look.colour, 1.2)))
    };
    Some(panel_for_each_norm(results, panel)?.titled(&results.title))
}

/// Draws the curves, joined by their pens if they have any, and the legend.
fn finish(mut chart: Chart, curves: &[Curve], pen: fn(&Curve) -> Option<Pen>) -> Figure {
    for curve in curves {
        if let Some(pen) = pen(curve) {
            chart.line(&curve.data(), pen);
        }
        curve.draw_markers(&mut chart);
    }
    let keys = curves.iter().filter_map(|curve| Some(curve.key(curve.name.clone()?, pen(curve))));
    chart.with_legend(keys.chain(unusual_keys(curves)).collect())
}
