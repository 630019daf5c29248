//! Values over time: u at the receivers, and the energy. All runs share a panel.

use super::{MOST_PANELS, note_the_rest};
use crate::report::figure::{Axis, Chart, Datum, Figure, Key, Look, PALE, PIXELS_PER_POINT, Pen, Spot};
use crate::report::runs::{Run, runs};
use crate::report::table::receiver_name;
use crate::results::{History, Recorded, Results};

const WIDTH: f64 = 620.0;
const HEIGHT: f64 = 300.0;
const LEGEND_INDENT: f64 = 64.0;

/// A history with more samples than this has no markers.
const MOST_MARKERS: usize = 45;

/// One run's history, and how it is drawn.
struct Trace<'a> {
    run: Run<'a>,
    history: &'a History,
    pen: Pen,
    marker: Figure,
}

pub(in crate::report) fn receivers(results: &Results) -> Option<Figure> {
    let count = results.receivers.len();
    if count == 0 {
        return None;
    }
    let readings = runs(results).flat_map(|run| &run.recorded().receivers).flatten();
    let least_range = least_range(results, readings.map(|&(_, u)| u));
    let panel = |receiver: usize| {
        let traces = traces(results, |recorded| recorded.receivers.get(receiver));
        let values = values(&traces).chain([-least_range, least_range]);
        chart(&traces, Axis::linear(&receiver_name(results, receiver), values, 0.06))
    };
    let mut figure = Figure::grid((0..count.min(MOST_PANELS)).map(panel).collect(), if count > 3 { 2 } else { 1 });
    let keys = keys(results, traces(results, |recorded| recorded.receivers.first()));
    figure.append(Figure::legend(keys, LEGEND_INDENT, figure.width));
    note_the_rest(&mut figure, MOST_PANELS, count, "receivers");
    Some(figure.titled(&results.title))
}

pub(in crate::report) fn energy(results: &Results) -> Option<Figure> {
    let traces = traces(results, |recorded| Some(&recorded.energy).filter(|energy| !energy.is_empty()));
    if traces.is_empty() {
        return None;
    }
    // From zero, so that the round-off in a conserved energy is not magnified.
    let axis = Axis::linear("energy  ½ (‖∂ₜuₕ‖² + |uₕ|₁²)", values(&traces).chain([0.0]), 0.05);
    let mut figure = chart(&traces, axis);
    figure.append(Figure::legend(keys(results, traces), LEGEND_INDENT, WIDTH));
    Some(figure.titled(&results.title))
}

/// The least size that a scale for `values` of u may have, so that round-off stays invisible where u vanishes.
pub(super) fn least_range(results: &Results, values: impl Iterator<Item = f64>) -> f64 {
    let bounds = runs(results).map(|run| 1e3 * run.recorded().point_round_off);
    let floors = bounds.chain(values.map(|value| 1e-6 * value.abs()));
    floors.filter(|floor| floor.is_finite()).fold(0.0, f64::max)
}

/// A trace for each run that has the `history`. The reference's is a broad grey line.
fn traces<'a>(results: &'a Results, history: impl Fn(&'a Recorded) -> Option<&'a History>) -> Vec<Trace<'a>> {
    let recorded = runs(results).filter_map(|run| Some((run, history(run.recorded())?)));
    let trace = |(index, (run, history)): (usize, (Run<'a>, &'a History))| {
        let look = Look::of(index).small();
        let (pen, marker) = match run.series {
            None => (Pen::solid(PALE, 3.4), Figure::default()),
            Some(_) if history.len() > MOST_MARKERS => (look.pen(), Figure::default()),
            Some(_) => (look.pen(), look.marker()),
        };
        Trace { run, history, pen, marker }
    };
    recorded.enumerate().map(trace).collect()
}

fn values(traces: &[Trace]) -> impl Iterator<Item = f64> {
    traces.iter().flat_map(|trace| trace.history).map(|&(_, value)| value)
}

fn chart(traces: &[Trace], values: Axis) -> Figure {
    let times = traces.iter().flat_map(|trace| trace.history).map(|&(t, _)| t);
    let mut chart = Chart::new("", Axis::linear("t", times, 0.0), values, WIDTH, HEIGHT);
    // The reference is drawn first, to lie beneath the others.
    let (references, others): (Vec<_>, Vec<_>) = traces.iter().partition(|trace| trace.run.series.is_none());
    for trace in references.into_iter().chain(others) {
        let data = thinned(trace.history, |datum| chart.spot(datum));
        chart.line(&data, trace.pen);
        chart.symbols(&data, &trace.marker);
    }
    chart.with_legend(Vec::new())
}

fn keys(results: &Results, traces: Vec<Trace>) -> Vec<Key> {
    let key = |trace: Trace| Key { label: trace.run.caption(results), pen: Some(trace.pen), symbol: trace.marker };
    traces.into_iter().map(key).collect()
}

/// Keeps the first, lowest, highest and last datum within each column of pixels, which draws the same line.
fn thinned(data: &[Datum], spot: impl Fn(Datum) -> Spot) -> Vec<Datum> {
    let pixel = |datum: &Datum| (spot(*datum).x * PIXELS_PER_POINT).floor();
    let mut kept = Vec::new();
    for column in data.chunk_by(|one, other| pixel(one) == pixel(other)) {
        let by_height = |one: &usize, other: &usize| spot(column[*one]).y.total_cmp(&spot(column[*other]).y);
        let mut chosen = vec![0, column.len() - 1];
        chosen.extend((0..column.len()).max_by(by_height));
        chosen.extend((0..column.len()).min_by(by_height));
        chosen.sort_unstable();
        chosen.dedup();
        kept.extend(chosen.into_iter().map(|index| column[index]));
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_history_is_thinned_but_keeps_its_spike() {
        let datum = |index: u32| (f64::from(index) / 1e3, if index == 31_415 { 7.0 } else { 0.0 });
        let kept = thinned(&(0..100_000).map(datum).collect::<Vec<_>>(), |(x, y)| Spot::new(x, y));
        assert!(kept.len() <= 4 * 200);
        assert!(kept.contains(&(31.415, 7.0)));
        assert!(kept.is_sorted_by_key(|&(t, _)| t));
    }
}
