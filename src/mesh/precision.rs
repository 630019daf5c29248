//! How finely numbers were rounded before they were saved, as far as their values show.
//!
//! A file's declared type says little: text marked `float` may hold 17 digits, and doubles may be copies of singles.

use super::topology::Point;

/// So many values are enough to see the digits that all were given.
const SAMPLE_SIZE: usize = 2000;
/// A multiple of one over this, such as 0.375 or 0.0125, is short because it is exact, as grid points are.
const ROUND_NUMBERS: f64 = 4096.0 * 125.0;
/// So is a number with no more significant bits than this.
const SHORT_BITS: u32 = 18;
/// Numbers with more significant digits are as good as doubles.
const MOST_DIGITS: usize = 13;
/// So many digits tell any two singles apart.
const DIGITS_OF_SINGLES: usize = 9;

/// The rounding that a set of numbers has been through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rounding {
    /// The significant digits that are right: 7 in single precision.
    pub digits: usize,
    /// The most that a number may have moved.
    pub error: f64,
}

impl Rounding {
    /// The rounding that is beyond doubt. There is none if the numbers have full precision, or are all round.
    pub(crate) fn of(values: &[f64]) -> Option<Self> {
        Self::apart_from(values, is_round)
    }

    /// The rounding that there may be, if numbers such as 0.841 are not meant exactly.
    pub(crate) fn possible_in(values: &[f64]) -> Option<Self> {
        Self::apart_from(values, is_binary_fraction)
    }

    fn apart_from(values: &[f64], is_exact: fn(f64) -> bool) -> Option<Self> {
        // An odd stride that 3 does not divide meets every coordinate of a list of points.
        let stride = values.len() / SAMPLE_SIZE / 6 * 6 + 1;
        let telling = values.iter().step_by(stride).copied().filter(|&value| value.is_finite() && !is_exact(value));
        let telling: Vec<f64> = telling.collect();
        let digits = telling.iter().map(|&value| significant_digits(value)).max()?;
        let largest = values.iter().filter(|value| value.is_finite()).fold(0.0, |most, value| value.abs().max(most));

        let is_single = |&value: &f64| {
            (value - f64::from(value as f32)).abs() <= 0.51 * last_digit(value, significant_digits(value))
        };
        if digits >= DIGITS_OF_SINGLES - 1 && telling.iter().all(is_single) {
            return Some(Self { digits: 7, error: largest * f64::from(f32::EPSILON) / 2.0 });
        }
        (digits <= MOST_DIGITS).then(|| Self { digits, error: last_digit(largest, digits) / 2.0 })
    }
}

/// x, y and z of each point in turn.
pub(crate) fn coordinates(points: &[Point]) -> Vec<f64> {
    points.iter().flatten().copied().collect()
}

/// As the points of a grid that was halved again and again are. One single in 64 is so short by chance.
fn is_binary_fraction(value: f64) -> bool {
    value.to_bits().trailing_zeros() >= f64::MANTISSA_DIGITS - SHORT_BITS
}

fn is_round(value: f64) -> bool {
    let multiple = value * ROUND_NUMBERS;
    let is_multiple = (multiple - multiple.round()).abs() <= 4.0 * f64::EPSILON * multiple.abs();
    // With few places left after the point, rounded numbers are multiples too.
    is_binary_fraction(value) || (is_multiple && (value.abs() < 10.0 || significant_digits(value) < 6))
}

/// The digits of the shortest decimal that gives the value.
fn significant_digits(value: f64) -> usize {
    format!("{value:e}").bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count()
}

/// What 1 in the last of so many significant digits is worth. A power of ten counts with the numbers below it.
fn last_digit(value: f64, digits: usize) -> f64 {
    libm::pow(10.0, libm::log10(value.abs()).ceil() - digits as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_bounds_the_true_rounding_within_a_factor_of_four() {
        let roundings: [fn(f64) -> f64; 6] = [
            |x| f64::from(x as f32),
            |x| format!("{}", x as f32).parse().unwrap(),
            |x| format!("{:.10e}", x as f32).parse().unwrap(),
            |x| format!("{x:.5e}").parse().unwrap(),
            |x| format!("{x:.6}").parse().unwrap(),
            |x| format!("{x:.11e}").parse().unwrap(),
        ];
        for scale in [0.03, 0.9, 7000.0] {
            let exact: Vec<f64> = (1..500).map(|i| scale * f64::from(i).sin()).collect();
            assert_eq!(Rounding::of(&exact), None);
            for (index, round) in roundings.iter().enumerate() {
                let rounded: Vec<f64> = exact.iter().map(|&x| round(x)).collect();
                let worst = exact.iter().zip(&rounded).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
                let ratio = Rounding::of(&rounded).unwrap().error / worst;
                assert!((0.7..4.0).contains(&ratio), "rounding {index} at scale {scale}: {ratio}");
            }
        }
    }

    #[test]
    fn the_points_of_a_grid_are_not_rounded() {
        for cells in [4, 10, 160, 1024, 65536] {
            let points: Vec<f64> = (0..=cells).map(|i| f64::from(i) / f64::from(cells)).collect();
            assert_eq!(Rounding::of(&points), None);
        }
    }
}
