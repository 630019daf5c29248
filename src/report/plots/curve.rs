//! One series' errors in one norm, as they are plotted.

use crate::rates::Judgement;
use crate::report::figure::{Axis, Chart, Datum, Figure, GREY, Key, Look, Pen, Spot};
use crate::report::runs::is_round_off;
use crate::report::table::{STAR_NOTE, is_dropped};
use crate::results::{Level, Results};

/// One level's error.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub level: usize,
    pub x: f64,
    /// The error, unless it is at round-off.
    pub error: f64,
    pub kind: Kind,
}

/// What a reading's marker tells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Usual,
    LeftOutOfTheFit,
    RoundOff,
}

pub(super) struct Curve<'a> {
    pub name: Option<String>,
    pub look: Look,
    pub readings: Vec<Reading>,
    /// How many errors a logarithmic axis cannot show.
    pub unshown: usize,
    pub judgement: Option<&'a Judgement>,
}

/// A curve for each series that defines `norm`, against `x` of the series' index and the case.
pub(super) fn curves<'a>(results: &'a Results, norm: &str, x: impl Fn(usize, &Level) -> Option<f64>) -> Vec<Curve<'a>> {
    let mut curves = Vec::new();
    for (index, series) in results.series.iter().enumerate() {
        let judgement = series.judgement(norm);
        let shelf = round_off_shelf(&series.levels, norm);
        let reading = |(level, case): (usize, &Level)| {
            let (x, error) = (x(index, case)?, case.measurement.error(norm)?);
            Some(if is_round_off(case, norm) {
                Reading { level, x, error: shelf, kind: Kind::RoundOff }
            } else if judgement.is_some_and(|fit| is_dropped(fit, level)) {
                Reading { level, x, error, kind: Kind::LeftOutOfTheFit }
            } else {
                Reading { level, x, error, kind: Kind::Usual }
            })
        };
        let all = series.levels.iter().enumerate().filter_map(reading);
        let (readings, unshown): (Vec<_>, Vec<_>) = all.partition(|found| found.error.is_finite() && found.error > 0.0);
        if !readings.is_empty() || !unshown.is_empty() {
            let name = series.caption.clone();
            curves.push(Curve { name, look: Look::of(index), readings, unshown: unshown.len(), judgement });
        }
    }
    curves
}

/// Where errors at round-off are drawn: a power of ten under the curve's other errors, or 1e-16 if it has none.
/// Their digits vary between processors, and so does a measured bound on them, which would move a golden plot.
fn round_off_shelf(levels: &[Level], norm: &str) -> f64 {
    let errors =
        levels.iter().filter(|level| !is_round_off(level, norm)).filter_map(|level| level.measurement.error(norm));
    match errors.filter(|error| error.is_finite() && *error > 0.0).reduce(f64::min) {
        Some(least) => libm::exp10(libm::log10(least).floor() - 1.0),
        None => 1e-16,
    }
}

/// The readings of all curves.
pub(super) fn readings<'a>(curves: &'a [Curve]) -> impl Iterator<Item = &'a Reading> {
    curves.iter().flat_map(|curve| &curve.readings)
}

/// An axis for the curves' errors, with room at the bottom for a triangle or an arrow.
pub(super) fn error_axis(title: &str, curves: &[Curve]) -> Axis {
    Axis::logarithmic(title, readings(curves).map(|reading| reading.error), [0.13, 0.07]).preferring_decades()
}

impl Reading {
    pub fn datum(&self) -> Datum {
        (self.x, self.error)
    }
}

impl Curve<'_> {
    pub fn data(&self) -> Vec<Datum> {
        self.readings.iter().map(Reading::datum).collect()
    }

    pub fn draw_markers(&self, chart: &mut Chart) {
        for reading in &self.readings {
            chart.symbols(&[reading.datum()], &symbol(self.look, reading.kind));
        }
    }

    pub fn key(&self, label: String, pen: Option<Pen>) -> Key {
        Key { label, pen, symbol: self.look.marker() }
    }
}

/// Keys for the unusual readings among the curves.
pub(super) fn unusual_keys(curves: &[Curve]) -> Vec<Key> {
    let mut keys = Vec::new();
    let look = Look::of(0).coloured(GREY);
    if readings(curves).any(|reading| reading.kind == Kind::LeftOutOfTheFit) {
        keys.push(Key { symbol: symbol(look, Kind::LeftOutOfTheFit), ..Key::new(STAR_NOTE) });
    }
    if readings(curves).any(|reading| reading.kind == Kind::RoundOff) {
        let mut key = Key::new("round-off: at or below this bound");
        key.symbol.overlay(symbol(look, Kind::RoundOff), Spot::new(0.0, -3.0));
        keys.push(key);
    }
    let unshown: usize = curves.iter().map(|curve| curve.unshown).sum();
    if unshown > 0 {
        keys.push(Key::new(format!("zero or not finite, and not shown: {unshown}")));
    }
    keys
}

fn symbol(look: Look, kind: Kind) -> Figure {
    match kind {
        Kind::Usual => look.marker(),
        Kind::LeftOutOfTheFit => look.hollow_marker(),
        Kind::RoundOff => {
            // A downward arrow is the usual sign of an upper bound.
            let (mut figure, tip, pen) = (Figure::default(), Spot::new(0.0, 11.0), Pen::solid(look.colour, 0.9));
            figure.line(&[Spot::zeros(), tip], pen);
            figure.line(&[tip + Spot::new(-2.3, -3.3), tip, tip + Spot::new(2.3, -3.3)], pen);
            figure.overlay(look.hollow_marker(), Spot::zeros());
            figure
        }
    }
}
