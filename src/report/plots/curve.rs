//! One series' errors in one norm, as they are plotted.

use crate::rates::Judgement;
use crate::report::figure::{Axis, Chart, Figure, GREY, Key, Look, Pen, Spot};
use crate::report::runs::is_round_off;
use crate::report::table::{STAR_NOTE, is_dropped};
use crate::results::{Level, Results};

/// How far the arrow under a round-off level reaches, in points.
const ARROW: f64 = 11.0;

/// One level's error.
#[derive(Clone, Copy)]
pub(super) struct Datum {
    pub level: usize,
    pub x: f64,
    /// The error, or the round-off bound if that is larger: below it the digits are noise.
    pub error: f64,
    pub round_off: bool,
    pub dropped: bool,
}

pub(super) struct Curve<'a> {
    pub name: Option<String>,
    pub look: Look,
    /// The levels that a logarithmic axis can show.
    pub data: Vec<Datum>,
    pub judgement: Option<&'a Judgement>,
}

/// A curve for each series that defines `norm`, against `x` of the series' index and the case.
pub(super) fn curves<'a>(results: &'a Results, norm: &str, x: impl Fn(usize, &Level) -> Option<f64>) -> Vec<Curve<'a>> {
    let mut curves = Vec::new();
    for (index, series) in results.series.iter().enumerate() {
        let judgement = series.judgement(norm);
        let datum = |(level, case): (usize, &Level)| {
            let round_off = is_round_off(case, norm);
            let error = if round_off { case.measurement.round_off(norm) } else { case.measurement.error(norm)? };
            let dropped = judgement.is_some_and(|fit| is_dropped(fit, level));
            (error.is_finite() && error > 0.0).then_some(Datum { level, x: x(index, case)?, error, round_off, dropped })
        };
        if series.levels.iter().any(|case| case.measurement.error(norm).is_some()) {
            let data = series.levels.iter().enumerate().filter_map(datum).collect();
            curves.push(Curve { name: series.caption.clone(), look: Look::of(index), data, judgement });
        }
    }
    curves
}

/// The data of all curves.
pub(super) fn data<'a>(curves: &'a [Curve]) -> impl Iterator<Item = &'a Datum> {
    curves.iter().flat_map(|curve| &curve.data)
}

/// An axis for the curves' errors, with room at the bottom for a triangle or an arrow.
pub(super) fn error_axis(title: &str, curves: &[Curve]) -> Axis {
    Axis::logarithmic(title, data(curves).map(|datum| datum.error), [0.13, 0.07]).preferring_decades()
}

impl Curve<'_> {
    pub fn spots(&self, chart: &Chart) -> Vec<Spot> {
        self.data.iter().map(|datum| chart.spot(datum.x, datum.error)).collect()
    }

    pub fn draw_markers(&self, chart: &mut Chart) {
        for (datum, spot) in self.data.iter().zip(self.spots(chart)) {
            if datum.round_off {
                draw_arrow(&mut chart.figure, spot, self.look);
            }
            chart.figure.marker(spot, self.look, datum.dropped || datum.round_off);
        }
    }

    pub fn key(&self, label: String, pen: Option<Pen>) -> Key {
        Key::of_curve(label, pen, Some(self.look))
    }
}

/// Keys for the kinds of hollow marker among the curves.
pub(super) fn hollow_keys(curves: &[Curve]) -> Vec<Key> {
    let look = Look::of(0).coloured(GREY);
    let mut keys = Vec::new();
    if data(curves).any(|datum| datum.dropped && !datum.round_off) {
        let mut key = Key::new(STAR_NOTE);
        key.sample.marker(Spot::zeros(), look, true);
        keys.push(key);
    }
    if data(curves).any(|datum| datum.round_off) {
        let (mut key, centre) = (Key::new("round-off: at or below this bound"), Spot::new(0.0, -3.0));
        draw_arrow(&mut key.sample, centre, look);
        key.sample.marker(centre, look, true);
        keys.push(key);
    }
    keys
}

/// The usual sign of an upper bound.
fn draw_arrow(figure: &mut Figure, from: Spot, look: Look) {
    let (tip, pen) = (from + Spot::new(0.0, ARROW), Pen::solid(look.colour, 0.9));
    figure.line(&[from, tip], pen);
    figure.line(&[tip + Spot::new(-2.3, -3.3), tip, tip + Spot::new(2.3, -3.3)], pen);
}
