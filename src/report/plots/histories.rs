//! Values over time: u at the receivers, and the energy. All runs share a panel.

use crate::report::figure::{Axis, Chart, Figure, GREY, Key, Look, PALE, Pen, Spot};
use crate::report::runs::{Run, runs};
use crate::report::table::receiver_name;
use crate::results::{History, Results};

const WIDTH: f64 = 620.0;
const HEIGHT: f64 = 300.0;
const MOST_RECEIVERS: usize = 12;

/// A history with more samples than this has no markers.
const MOST_MARKERS: usize = 45;

pub(in crate::report) fn receivers(results: &Results) -> Option<Figure> {
    let histories = runs(results).flat_map(|run| &run.recorded().receivers);
    let least_range = least_range(results, histories.flatten().map(|&(_, u)| u));
    let count = results.receivers.len();
    let panel = |receiver: usize| {
        let histories: Vec<_> =
            runs(results).filter_map(|run| Some((run, run.recorded().receivers.get(receiver)?))).collect();
        let values = histories.iter().flat_map(|(_, history)| *history).map(|&(_, u)| u);
        let axis = Axis::linear(&receiver_name(results, receiver), values.chain([-least_range, least_range]), 0.06);
        chart(&histories, axis).figure
    };
    let mut figure = Figure::grid((0..count.min(MOST_RECEIVERS)).map(panel).collect(), if count > 3 { 2 } else { 1 });
    figure.append(legend(
        results,
        runs(results).filter_map(|run| Some((run, run.recorded().receivers.first()?))),
        figure.width,
    ));
    if count > MOST_RECEIVERS {
        figure.paragraph(
            &format!("The first {MOST_RECEIVERS} of {count} receivers; receivers.csv has all."),
            11.0,
            GREY,
            1,
        );
    }
    (count > 0).then(|| figure.titled(&results.title))
}

pub(in crate::report) fn energy(results: &Results) -> Option<Figure> {
    let histories: Vec<_> =
        runs(results).map(|run| (run, &run.recorded().energy)).filter(|(_, energy)| !energy.is_empty()).collect();
    if histories.is_empty() {
        return None;
    }
    // From zero, so that the round-off in a conserved energy is not magnified.
    let values = histories.iter().flat_map(|(_, history)| *history).map(|&(_, energy)| energy).chain([0.0]);
    let mut figure = chart(&histories, Axis::linear("energy  ½ (‖∂ₜuₕ‖² + |uₕ|₁²)", values, 0.05)).figure;
    figure.append(legend(results, histories.into_iter(), WIDTH));
    Some(figure.titled(&results.title))
}

/// The least size that a scale for `values` of u may have, so that round-off stays invisible where u vanishes.
pub(super) fn least_range(results: &Results, values: impl Iterator<Item = f64>) -> f64 {
    let bounds = runs(results).map(|run| run.recorded().point_round_off);
    let floors = bounds.map(|bound| 1e3 * bound).chain(values.map(|value| 1e-6 * value.abs()));
    floors.filter(|floor| floor.is_finite()).fold(0.0, f64::max)
}

fn chart(histories: &[(Run, &History)], values: Axis) -> Chart {
    let times = histories.iter().flat_map(|(_, history)| *history).map(|&(t, _)| t);
    let mut chart = Chart::new("", Axis::linear("t", times, 0.0), values, WIDTH, HEIGHT);
    // The reference comes last in the list, and is drawn first to lie beneath the others.
    let (references, others): (Vec<_>, Vec<_>) =
        histories.iter().enumerate().partition(|(_, (run, _))| run.series.is_none());
    for (index, (run, history)) in references.into_iter().chain(others) {
        let spots = thinned(history.iter().map(|&(t, value)| chart.spot(t, value)));
        let (pen, marker) = style(index, run, history);
        chart.line(&spots, pen);
        marker.into_iter().for_each(|look| spots.iter().for_each(|&spot| chart.figure.marker(spot, look, false)));
    }
    chart
}

fn legend<'a>(results: &Results, histories: impl Iterator<Item = (Run<'a>, &'a History)>, width: f64) -> Figure {
    let key = |(index, (run, history)): (usize, (Run, &History))| {
        let (pen, marker) = style(index, &run, history);
        Key::of_curve(run.caption(results), Some(pen), marker)
    };
    Figure::legend(histories.enumerate().map(key).collect(), 64.0, width)
}

fn style(index: usize, run: &Run, history: &History) -> (Pen, Option<Look>) {
    let look = Look::of(index).small();
    if run.series.is_none() {
        (Pen::solid(PALE, 3.4), None)
    } else {
        (look.pen(), (history.len() <= MOST_MARKERS).then_some(look))
    }
}

/// Keeps the first, lowest, highest and last spot within each half point of width, which draws the same line.
fn thinned(spots: impl Iterator<Item = Spot>) -> Vec<Spot> {
    let spots: Vec<Spot> = spots.collect();
    let extremes = |column: &[Spot]| {
        let by_height = |a: &usize, b: &usize| column[*a].y.total_cmp(&column[*b].y);
        let (lowest, highest) = ((0..column.len()).max_by(by_height), (0..column.len()).min_by(by_height));
        let mut kept: Vec<usize> = [Some(0), lowest, highest, Some(column.len() - 1)].into_iter().flatten().collect();
        kept.sort_unstable();
        kept.dedup();
        kept.into_iter().map(|index| column[index]).collect::<Vec<_>>()
    };
    spots.chunk_by(|a, b| (2.0 * a.x).floor() == (2.0 * b.x).floor()).flat_map(extremes).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_history_is_thinned_but_keeps_its_spike() {
        let spots =
            (0..100_000).map(|index| Spot::new(f64::from(index) / 1e3, if index == 31_415 { 7.0 } else { 0.0 }));
        let kept = thinned(spots);
        assert!(kept.len() <= 4 * 200);
        assert!(kept.contains(&Spot::new(31.415, 7.0)));
        assert!(kept.is_sorted_by_key(|spot| spot.x));
    }
}
