//! Axes: their ranges and ticks, as `plotters` takes them.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use super::ticks::{self, SLACK, Tick, round_step};
use super::{NUDGE, text_width};

/// A scale, linear or logarithmic.
#[derive(Clone, Debug)]
pub(in crate::report) struct Axis {
    pub title: String,
    logarithmic: bool,
    /// The ends, as logarithms on a logarithmic axis.
    low: f64,
    high: f64,
    pub ticks: Vec<Tick>,
}

impl Axis {
    /// An axis around the positive `values`, with margins below and above as shares of their range.
    pub fn logarithmic(title: &str, values: impl IntoIterator<Item = f64>, margins: [f64; 2]) -> Self {
        let (least, most) = extremes(values.into_iter().map(libm::log10)).unwrap_or((-1.0, 0.0));
        // Values that are all but equal get the margins of four decades.
        let span = if most - least < 0.01 { 4.0 } else { most - least };
        let (low, high) = rounded_outwards(least - margins[0] * span, most + margins[1] * span, span / 50.0);
        Self { title: title.into(), logarithmic: true, low, high, ticks: ticks::logarithmic(low, high, 3) }
    }

    /// Makes do with two labels if they are powers of ten, so that the errors in neighbouring panels read alike.
    pub fn preferring_decades(mut self) -> Self {
        if self.high.floor() > self.low.ceil() && self.length() > 1.5 {
            self.ticks = ticks::logarithmic(self.low, self.high, 2);
        }
        self
    }

    /// An axis around `values`, with a margin at each end as a share of their range.
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>, margin: f64) -> Self {
        let (least, most) = extremes(values.into_iter().map(|value| value.clamp(-1e300, 1e300))).unwrap_or((0.0, 1.0));
        let (least, most) = if most - least > 1e-300 { (least, most) } else { (least - 1.0, most + 1.0) };
        let span = most - least;
        let (low, high) = rounded_outwards(least - margin * span, most + margin * span, span / 200.0);
        Self { title: title.into(), logarithmic: false, low, high, ticks: ticks::linear(low, high) }
    }

    /// An axis with ticks at whole numbers only.
    pub fn whole(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (least, most) = extremes(values).unwrap_or((0.0, 1.0));
        let room = (0.06 * (most - least)).max(0.4);
        let (low, high) = (least - room, most + room);
        let ticks = ticks::multiples(round_step((high - low) / 13.0).max(1.0), low, high);
        Self { title: title.into(), logarithmic: false, low, high, ticks }
    }

    /// An axis with a name at 0, at 1, and so on.
    pub fn named(title: &str, names: impl IntoIterator<Item = String>) -> Self {
        let tick = |(place, name): (usize, String)| Tick { value: place as f64, label: Some(name) };
        let ticks: Vec<Tick> = names.into_iter().enumerate().map(tick).collect();
        Self { title: title.into(), logarithmic: false, low: -0.5, high: ticks.len() as f64 - 0.5, ticks }
    }

    /// Drops each label that would touch the one before, on a horizontal axis that is `width` long.
    pub(super) fn with_labels_apart(mut self, width: f64, size: f64) -> Self {
        const GAP: f64 = 6.0;
        let mut ticks = std::mem::take(&mut self.ticks);
        let mut taken_to = f64::NEG_INFINITY;
        for tick in &mut ticks {
            let Some(label) = &tick.label else { continue };
            let (centre, reach) = (self.share(tick.value) * width, text_width(label, size) / 2.0);
            if centre - reach > taken_to + GAP && centre + reach < width + 3.0 * GAP {
                taken_to = centre + reach;
            } else {
                tick.label = None;
            }
        }
        Self { ticks, ..self }
    }

    /// The values that have labels, each with its own.
    pub fn labels(&self) -> impl Iterator<Item = (f64, &str)> {
        self.ticks.iter().filter_map(|tick| Some((tick.value, tick.label.as_deref()?)))
    }

    pub fn widest_label(&self, size: f64) -> f64 {
        self.labels().map(|(_, label)| text_width(label, size)).fold(0.0, f64::max)
    }

    /// From end to end, in decades on a logarithmic axis.
    pub(super) fn length(&self) -> f64 {
        self.high - self.low
    }

    /// Where a value lies, from 0 at one end to 1 at the other.
    pub fn share(&self, value: f64) -> f64 {
        let value = if self.logarithmic { libm::log10(value) } else { value };
        (value - self.low) / self.length()
    }

    pub(super) fn shows(&self, value: f64) -> bool {
        (-SLACK..=1.0 + SLACK).contains(&self.share(value))
    }
}

/// The logarithmic range of `plotters` labels only powers of ten, of which a convergence plot may span none.
/// It also takes its logarithms from the platform, which golden plots must not.
impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        (f64::from(start) + self.share(*value) * f64::from(end - start) + NUDGE).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let is_minor = hint.weight().allow_light_points();
        self.ticks.iter().filter(|tick| tick.label.is_none() == is_minor).map(|tick| tick.value).collect()
    }

    fn range(&self) -> Range<f64> {
        if self.logarithmic { libm::exp10(self.low)..libm::exp10(self.high) } else { self.low..self.high }
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.labels().find(|(tick, _)| tick == value).map(|(_, label)| label.to_owned()).unwrap_or_default()
    }
}

/// The least and greatest of the finite values.
fn extremes(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.map(|value| (value, value)).reduce(|(least, most), (value, _)| (least.min(value), most.max(value)))
}

/// Ends at multiples of a round step of about `grain`, so that noise in the data does not move every tick.
fn rounded_outwards(low: f64, high: f64, grain: f64) -> (f64, f64) {
    let step = round_step(grain);
    ((low / step + SLACK).floor() * step, (high / step - SLACK).ceil() * step)
}
