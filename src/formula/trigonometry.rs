//! Sine and cosine without branches, so that a loop over them compiles to vector instructions.
//! With `libm`'s instead, `studies/wave.toml` with u = cos((2x + y)(1 + t) − 3t), which does not separate, takes 14% more
//! processor time (the least of five runs each, on one thread with AVX2).
//!
//! With x = nπ + ρ and |ρ| ≤ π/2, sin x = (−1)ⁿ sin ρ, and Taylor's series to ρ²¹ is within 2e-18 of sin ρ.

use std::f64::consts::{FRAC_1_PI, PI};

/// Below this, n has at most 20 bits and the reduction is accurate.
pub(super) const RANGE: f64 = 1e6;

/// π in three parts. The first two are short, so that their products with n are exact.
const PI_HEAD: f64 = f64::from_bits(PI.to_bits() & !0xFF_FFFF);
const PI_MIDDLE: f64 = PI - PI_HEAD;
const PI_TAIL: f64 = 1.224_646_799_147_353_2e-16;

/// Adding this rounds to an integer, which is left in the lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// (−1)ʲ/(2j + 1)! for j = 10 down to 1.
const TAYLOR: [f64; 10] = {
    let (mut coefficients, mut factorial, mut j) = ([0.0; 10], 1.0, 1);
    while j <= 10 {
        factorial *= -((2 * j * (2 * j + 1)) as f64);
        coefficients[10 - j] = 1.0 / factorial;
        j += 1;
    }
    coefficients
};

#[inline(always)]
pub(super) fn sin(x: f64) -> f64 {
    let rounded = x * FRAC_1_PI + ROUNDER;
    signed_sine(x, rounded - ROUNDER, rounded)
}

/// cos x = (−1)ⁿ sin(x − (n − ½)π).
#[inline(always)]
pub(super) fn cos(x: f64) -> f64 {
    let rounded = (x * FRAC_1_PI + 0.5) + ROUNDER;
    signed_sine(x, rounded - ROUNDER - 0.5, rounded)
}

/// ± sin(x − half_turns·π), negative if the lowest bit of `parity` is set.
#[inline(always)]
fn signed_sine(x: f64, half_turns: f64, parity: f64) -> f64 {
    let reduced = x - half_turns * PI_HEAD - half_turns * PI_MIDDLE - half_turns * PI_TAIL;
    let square = reduced * reduced;
    let mut series = TAYLOR[0];
    for coefficient in &TAYLOR[1..] {
        series = series * square + coefficient;
    }
    // Rounding must not carry the value past 1, where sqrt(1 − sin²) would be NaN.
    let sine = (reduced + reduced * square * series).clamp(-1.0, 1.0);
    f64::from_bits(sine.to_bits() ^ (parity.to_bits() << 63))
}
