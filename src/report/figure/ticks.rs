//! Ticks at round values, and their labels.

use crate::report::number::{power_of_ten, with_minus};

/// Slack against round-off, where a value may fall exactly on a tick or a limit.
pub(super) const SLACK: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(in crate::report) struct Tick {
    pub value: f64,
    /// A minor tick has none.
    pub label: Option<String>,
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
pub(super) fn round_step(least: f64) -> f64 {
    let power = libm::exp10(libm::log10(least).floor());
    [1.0, 2.0, 5.0].into_iter().find(|digit| digit * power >= least * (1.0 - SLACK)).unwrap_or(10.0) * power
}

/// At most eight ticks, a round step apart.
pub(super) fn linear(low: f64, high: f64) -> Vec<Tick> {
    multiples(round_step((high - low) / 7.5), low, high)
}

/// Ticks at the multiples of `step`, labelled with as many digits as tell them apart.
pub(super) fn multiples(step: f64, low: f64, high: f64) -> Vec<Tick> {
    const MOST_TICKS: usize = 20;
    let (last_digit, first_digit) = (decade(step), decade(low.abs().max(high.abs())));
    let label = |value: f64| match value {
        0.0 => "0".to_owned(),
        _ if last_digit >= -4 && first_digit < 5 => decimal(value, last_digit),
        _ => scientific(value, first_digit, last_digit),
    };
    let multiples = (low / step - SLACK).ceil() as i64..=(high / step + SLACK).floor() as i64;
    let values = multiples.take(MOST_TICKS).map(|multiple| multiple as f64 * step);
    values.map(|value| Tick { value, label: Some(label(value)) }).collect()
}

/// Ticks at d × 10ⁿ from 10^`low` to 10^`high`, with labels at as few digits d as give the `fewest` labels.
pub(super) fn logarithmic(low: f64, high: f64, fewest: usize) -> Vec<Tick> {
    const LABELLED_DIGITS: [&[i32]; 4] = [&[1], &[1, 2, 5], &[1, 2, 3, 4, 6, 8], &[1, 2, 3, 4, 5, 6, 7, 8, 9]];
    const MOST_DECADES_WITH_MINOR_TICKS: f64 = 7.0;

    let mut places = Vec::new();
    for exponent in low.floor() as i32..=high.ceil() as i32 {
        for digit in 1..10 {
            let value = f64::from(digit) * libm::exp10(exponent.into());
            let is_inside = (low - SLACK..=high + SLACK).contains(&libm::log10(value));
            if is_inside && (digit == 1 || high - low < MOST_DECADES_WITH_MINOR_TICKS) {
                places.push((digit, exponent, value));
            }
        }
    }
    let are_enough = |digits: &&[i32]| places.iter().filter(|(digit, ..)| digits.contains(digit)).count() >= fewest;
    let Some(digits) = LABELLED_DIGITS.into_iter().find(are_enough) else {
        return linear(libm::exp10(low), libm::exp10(high));
    };
    let decades_apart = round_step((high - low) / 11.0).max(1.0) as i32;
    let as_decimals = digits.len() > 1 && low >= -3.5 && high <= 4.0;
    let tick = |(digit, exponent, value): (i32, i32, f64)| {
        let label = (digits.contains(&digit) && exponent % decades_apart == 0).then(|| match digit {
            _ if as_decimals => decimal(value, exponent),
            1 => power_of_ten(exponent),
            _ => scientific(value, exponent, exponent),
        });
        Tick { value, label }
    };
    places.into_iter().map(tick).collect()
}

/// The exponent of a value's first digit.
fn decade(value: f64) -> i32 {
    (libm::log10(value) + SLACK).floor() as i32
}

/// With the digits down to that of 10^`last_digit`.
fn decimal(value: f64, last_digit: i32) -> String {
    with_minus(&format!("{value:.*}", (-last_digit).max(0) as usize))
}

fn scientific(value: f64, exponent: i32, last_digit: i32) -> String {
    format!("{}×{}", decimal(value / libm::exp10(exponent.into()), last_digit - exponent), power_of_ten(exponent))
}
