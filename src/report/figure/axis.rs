//! Axes: their ranges, and ticks at round values with their labels.

use crate::report::number::{power_of_ten, with_minus};

/// Slack against round-off, where a value may fall exactly on a tick or a limit.
const SLACK: f64 = 1e-6;

/// A scale, linear or logarithmic.
#[derive(Clone, Debug)]
pub(in crate::report) struct Axis {
    pub title: String,
    logarithmic: bool,
    /// The ends, as logarithms on a logarithmic axis.
    low: f64,
    high: f64,
    /// Values and their labels. A minor tick has an empty one.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis around the positive `values`, with margins below and above as shares of their range.
    pub fn logarithmic(title: &str, values: impl IntoIterator<Item = f64>, margins: [f64; 2]) -> Self {
        let (low, high) = range(values.into_iter().map(libm::log10)).unwrap_or((-1.0, 0.0));
        let span = if high - low < 0.01 { 4.0 } else { high - low };
        // The ends are rounded, so that noise in the data does not move every tick.
        let grain = round_step(span / 50.0);
        let low = ((low - margins[0] * span) / grain + SLACK).floor() * grain;
        let high = ((high + margins[1] * span) / grain - SLACK).ceil() * grain;
        Self { title: title.into(), logarithmic: true, low, high, ticks: logarithmic_ticks(low, high, 3) }
    }

    /// Makes do with two labels if they are powers of ten, so that the errors in neighbouring panels read alike.
    pub fn preferring_decades(mut self) -> Self {
        if self.high.floor() > self.low.ceil() && self.length() > 1.5 {
            self.ticks = logarithmic_ticks(self.low, self.high, 2);
        }
        self
    }

    /// An axis around `values`, with a margin at each end as a share of their range.
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>, margin: f64) -> Self {
        let (low, high) = range(values.into_iter().map(|value| value.clamp(-1e300, 1e300))).unwrap_or((0.0, 1.0));
        let (low, high) = if high - low > 1e-300 { (low, high) } else { (low - 1.0, high + 1.0) };
        let grain = round_step((high - low) / 200.0);
        let room = margin * (high - low);
        let (low, high) =
            (((low - room) / grain + SLACK).floor() * grain, ((high + room) / grain - SLACK).ceil() * grain);
        Self { title: title.into(), logarithmic: false, low, high, ticks: linear_ticks(low, high, 0.0) }
    }

    /// An axis with ticks at whole numbers only.
    pub fn whole(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = range(values).unwrap_or((0.0, 1.0));
        let room = (0.06 * (high - low)).max(0.4);
        let (low, high) = (low - room, high + room);
        let step = round_step((high - low) / 13.0).max(1.0);
        Self { title: title.into(), logarithmic: false, low, high, ticks: linear_ticks(low, high, step) }
    }

    /// An axis with a name at 0, at 1, and so on.
    pub fn named<'a>(title: &str, names: impl IntoIterator<Item = &'a str>) -> Self {
        let ticks: Vec<_> = names.into_iter().enumerate().map(|(place, name)| (place as f64, name.into())).collect();
        Self { title: title.into(), logarithmic: false, low: -0.5, high: ticks.len() as f64 - 0.5, ticks }
    }

    /// From end to end, in decades on a logarithmic axis.
    pub(super) fn length(&self) -> f64 {
        self.high - self.low
    }

    /// Where a value lies, from 0 to 1. It is not finite for a value that the axis cannot show.
    pub fn share(&self, value: f64) -> f64 {
        let value = if self.logarithmic { libm::log10(value) } else { value };
        let share = (value - self.low) / (self.high - self.low);
        if (-1.0..=2.0).contains(&share) { share } else { f64::NAN }
    }
}

/// The least and greatest of the finite values.
fn range(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.map(|value| (value, value)).reduce(|(low, high), (value, _)| (low.min(value), high.max(value)))
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = libm::exp10(libm::log10(least).floor());
    [1.0, 2.0, 5.0].into_iter().find(|digit| digit * power >= least * (1.0 - SLACK)).unwrap_or(10.0) * power
}

/// Ticks at the multiples of `step`, or of a round step of their own if that is 0.
fn linear_ticks(low: f64, high: f64, step: f64) -> Vec<(f64, String)> {
    let step = if step > 0.0 { step } else { round_step((high - low) / 7.5) };
    let multiples = (low / step - SLACK).ceil() as i64..=(high / step + SLACK).floor() as i64;
    let values: Vec<f64> = multiples.take(20).map(|multiple| multiple as f64 * step).collect();
    let (last_digit, first_digit) = (decade(step), decade(low.abs().max(high.abs())));
    let label = |value: f64| match value {
        0.0 => "0".to_owned(),
        _ if last_digit >= -4 && first_digit < 5 => with_minus(&format!("{value:.*}", (-last_digit).max(0) as usize)),
        _ => scientific(value, (first_digit - last_digit).max(0) as usize, first_digit),
    };
    values.into_iter().map(|value| (value, label(value))).collect()
}

/// Labels at the decades if there are `fewest` of them, or else at finer round values.
fn logarithmic_ticks(low: f64, high: f64, fewest: usize) -> Vec<(f64, String)> {
    let decades = low.floor() as i32..=high.ceil() as i32;
    let all = decades.flat_map(|exponent| (1..10).map(move |digit| (digit, exponent)));
    let value = |digit: i32, exponent: i32| f64::from(digit) * libm::exp10(exponent.into());
    let inside =
        |&(digit, exponent): &(i32, i32)| (low - SLACK..=high + SLACK).contains(&libm::log10(value(digit, exponent)));
    let ticks: Vec<(i32, i32)> = all.filter(inside).collect();
    let choices: [&[i32]; 4] = [&[1], &[1, 2, 5], &[1, 2, 3, 4, 6, 8], &[1, 2, 3, 4, 5, 6, 7, 8, 9]];
    let enough = |digits: &&[i32]| ticks.iter().filter(|(digit, _)| digits.contains(digit)).count() >= fewest;
    let Some(digits) = choices.into_iter().find(enough) else {
        return linear_ticks(libm::exp10(low), libm::exp10(high), 0.0);
    };
    let stride = round_step((high - low) / 11.0).max(1.0) as i32;
    let plain = low >= -3.5 && high <= 4.0;
    let label = |digit: i32, exponent: i32| match digits {
        _ if !digits.contains(&digit) || exponent % stride != 0 => String::new(),
        [_, _, ..] if plain => format!("{:.*}", (-exponent).max(0) as usize, value(digit, exponent)),
        _ if digit == 1 => power_of_ten(exponent),
        _ => scientific(value(digit, exponent), 0, exponent),
    };
    let shown = ticks.iter().filter(|(digit, _)| *digit == 1 || high - low < 7.0);
    shown.map(|&(digit, exponent)| (value(digit, exponent), label(digit, exponent))).collect()
}

fn decade(value: f64) -> i32 {
    (libm::log10(value) + SLACK).floor() as i32
}

fn scientific(value: f64, decimals: usize, exponent: i32) -> String {
    let mantissa = value / libm::exp10(exponent.into());
    with_minus(&format!("{mantissa:.decimals$}×{}", power_of_ten(exponent)))
}
