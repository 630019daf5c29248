//! Exponential convergence in a degree x.
//!
//! The *pace* is the gain per degree. It is constant for exp(−c·x), and rises for an entire function,
//! but falls as p/x for x^−p. So the test is whether the pace holds up.

use super::Verdict::{Below, Inconclusive, Match};
use super::judgement::Ruling;
use super::line::Line;
use super::sample::{FEWEST_LEVELS, Law, Sample, largest, local_rates, smallest};

/// A pace under this, a tenth of the error per degree, is no convergence at all.
const STALLED: f64 = 0.1;
/// The share of the usual pace under which the last step is worth a probe.
const SLOWED: f64 = 0.8;
/// The share of the usual pace under which a step is on a plateau.
const FLAT: f64 = 0.4;
/// The largest standard error, as a share of the pace.
const ERRATIC: f64 = 0.35;

/// Whether the errors fall more slowly at the fine end, as they do near a floor.
pub(super) fn slows(samples: &[Sample]) -> bool {
    last_step_is_under(SLOWED, samples) || has_stalled(samples) || endurance(samples) < 0.5
}

/// The number of coarse degrees at which the error has not begun to fall, as when they do not resolve a wave.
pub(super) fn pre_asymptotic(samples: &[Sample]) -> usize {
    let has_begun = |start: usize| {
        let rest = Line::through(&samples[start + 1..]).slope;
        samples[start].rate_to(&samples[start + 2]) >= FLAT * rest
    };
    let most = samples.len() - FEWEST_LEVELS;
    (0..most).find(|&start| has_begun(start)).unwrap_or(most)
}

/// Rules on whether the errors fall exponentially.
pub(super) fn rule(samples: &[Sample], line: &Line) -> Ruling {
    let (first, last) = (samples[0].error, samples[samples.len() - 1].error);
    let but = |verdict, finding: String| (verdict, format!("Expected exponential decay, but {finding}"));
    if has_stalled(samples) || (last_step_is_under(FLAT, samples) && !follows_a_dip(samples)) {
        return but(Below, format!("the error stops falling at a plateau of {last:.1e}."));
    }
    if line.slope < STALLED || line.standard_error() > ERRATIC * line.slope {
        return but(Inconclusive, "the errors are too erratic to fit. Add higher degrees.".into());
    }
    let endurance = if recovers(samples, line) { 1.0 } else { endurance(samples) };
    if endurance < 0.25 || ends_as_a_power(samples) {
        let power = Line::through(&as_powers(halves(samples).1)).slope;
        let advice = "If the solution is not smooth, declare its regularity.";
        return but(Below, format!("the decay slows down, to an algebraic rate of {power:.2}. {advice}"));
    }
    if endurance < 0.5 || is_fading(samples) {
        return but(Inconclusive, "the decay slows down, and may be algebraic. Add higher degrees.".into());
    }
    let factor = libm::exp(line.slope);
    (
        Match,
        format!(
            "The error falls exponentially, by a factor of {factor:.1} per degree, from {first:.1e} to {last:.1e}."
        ),
    )
}

/// Whether the last two steps together gain nothing.
fn has_stalled(samples: &[Sample]) -> bool {
    samples[samples.len() - 3].rate_to(&samples[samples.len() - 1]) < STALLED
}

/// Whether the last step has less than `share` of the pace before it.
///
/// Odd and even degrees may gain differently, so it must also fall short of the last step of its own kind.
fn last_step_is_under(share: f64, samples: &[Sample]) -> bool {
    let paces = local_rates(samples, 1);
    let usual = samples[0].rate_to(&samples[samples.len() - 2]);
    match paces[..] {
        [.., alike, _, last] => last < share * usual && last < share * alike.max(0.0) - STALLED,
        _ => paces[1] < share * usual,
    }
}

/// Whether the last two steps together gain as much as the two before.
///
/// The error at one degree is small by luck where a coefficient of u nearly vanishes, and the next then gains nothing.
fn follows_a_dip(samples: &[Sample]) -> bool {
    samples.last_chunk().is_some_and(|[first, _, middle, _, last]| middle.rate_to(last) >= first.rate_to(middle))
}

/// Whether the last step is back at the usual pace, and an exponential fits better than a power.
///
/// A dip among the fine levels then explains why their line is flat.
fn recovers(samples: &[Sample], line: &Line) -> bool {
    let is_back = matches!(local_rates(samples, 1)[..], [.., before, last] if last > before.max(SLOWED * line.slope));
    is_back && line.scatter < Line::through(&as_powers(samples)).scatter
}

/// Whether the last three paces fall smoothly and as fast as those of a power, however well the decay began.
fn is_fading(samples: &[Sample]) -> bool {
    let Some(tail) = samples.last_chunk::<4>() else { return false };
    let (paces, powers) = (local_rates(tail, 1), local_rates(&as_powers(tail), 1));
    paces[1] > paces[2] && paces[0] - paces[1] > paces[1] - paces[2] && powers[2] <= powers[0]
}

/// The coarse and the fine half. They overlap to have an odd length, so that a wobble does not tilt their lines.
fn halves(samples: &[Sample]) -> (&[Sample], &[Sample]) {
    let length = if samples.len() == FEWEST_LEVELS { 2 } else { (samples.len() / 2) | 1 };
    (&samples[..length], &samples[samples.len() - length..])
}

/// How well the pace holds up from the coarse half to the fine one: 1 for exp(−c·x), 0 for x^−p.
fn endurance(samples: &[Sample]) -> f64 {
    let kept_pace = |samples: &[Sample]| {
        let (coarse, fine) = halves(samples);
        Line::through(fine).slope / Line::through(coarse).slope.max(f64::MIN_POSITIVE)
    };
    let power: Vec<Sample> = samples.iter().map(|s| Sample { gain: libm::log(s.x), ..*s }).collect();
    let kept_by_power = kept_pace(&power);
    (kept_pace(samples) - kept_by_power) / (1.0 - kept_by_power)
}

/// Whether the last five levels follow one power, which a slow start can hide from [`endurance`].
fn ends_as_a_power(samples: &[Sample]) -> bool {
    let Some(tail) = samples.last_chunk::<5>() else { return false };
    let powers = local_rates(&as_powers(tail), 2);
    // Under exponential decay the local power grows in proportion to the degree.
    let exponential_growth = tail[3].x / tail[1].x - 1.0;
    largest(&powers) < smallest(&powers) * (1.0 + exponential_growth / 4.0)
}

fn as_powers(samples: &[Sample]) -> Vec<Sample> {
    samples.iter().map(|s| Sample::new(Law::PowerOfDegree, s.level, s.x, s.error)).collect()
}
