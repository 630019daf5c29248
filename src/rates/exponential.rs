//! Exponential convergence in a degree x.
//!
//! The *pace* is the fall of ln(error) per degree. It is constant for exp(−c·x), and rises for an entire function,
//! but falls as p/x for x^−p. So the test is whether the pace holds up.

use super::Remedy;
use super::Verdict::{Below, Match};
use super::judgement::Finding;
use super::line::Line;
use super::sample::{Law, Sample, largest, local_rates, smallest};
use super::thresholds::{
    ERRATIC_PACE, FEWEST_LEVELS, FLAT_PACE, SLOWED_PACE, STALLED_PACE, TELLING_DEGREE, TELLING_FALL,
};

/// Whether the errors fall more slowly at the fine end, as they do near a floor.
pub(super) fn slows(samples: &[Sample]) -> bool {
    last_step_is_under(SLOWED_PACE, samples) || has_stalled(samples) || endurance(samples) < 0.5
}

/// The number of coarse degrees at which the error has not begun to fall, as when they do not resolve a wave.
pub(super) fn pre_asymptotic(samples: &[Sample]) -> usize {
    let has_begun = |start: usize| {
        let rest = Line::through(&samples[start + 1..]).slope;
        samples[start].rate_to(&samples[start + 2]) >= FLAT_PACE * rest
    };
    let most = samples.len() - FEWEST_LEVELS;
    (0..most).find(|&start| has_begun(start)).unwrap_or(most)
}

/// Whether the errors fall exponentially.
pub(super) fn compare(samples: &[Sample], line: &Line) -> Finding {
    let (first, last) = (samples[0], samples[samples.len() - 1]);
    let but = |what: &str| format!("Expected exponential decay, but {what}");
    let lacking = |what: &str| Finding::open(but(what), Remedy::Finer);
    let is_telling = last.x >= TELLING_DEGREE;
    if has_stalled(samples) || (last_step_is_under(FLAT_PACE, samples) && !follows_a_dip(samples)) {
        let plateau = format!("the error stops falling at a plateau of {:.1e}.", last.error);
        let is_proven = lies_flat(samples) || (is_telling && ends_as_a_power(samples));
        return if is_proven { Finding::decided(Below, but(&plateau)) } else { lacking(&plateau) };
    }
    if line.slope < STALLED_PACE || line.standard_error() > ERRATIC_PACE * line.slope {
        return lacking("the errors are too erratic to fit.");
    }
    let endurance = if recovers(samples, line) { 1.0 } else { endurance(samples) };
    let power = Line::through(&as_powers(halves(samples).1)).slope;
    // Up to the degree p, x^−p gains a factor of e per degree or more, as an exponential does.
    let shows_a_power = is_telling && last.x >= power && ends_as_a_power(samples);
    if shows_a_power && (endurance < 0.5 || is_fading(samples)) {
        let advice = "If the solution is not smooth, declare its regularity.";
        return Finding::decided(
            Below,
            but(&format!("the decay slows down, to an algebraic rate of {power:.2}. {advice}")),
        );
    }
    if endurance < 0.5 || is_fading(samples) || ends_as_a_power(samples) {
        return lacking("the decay slows down, and may be algebraic.");
    }
    let (factor, from, to) = (libm::exp(line.slope), first.error, last.error);
    let reason =
        format!("The error falls exponentially, by a factor of {factor:.1} per degree, from {from:.1e} to {to:.1e}.");
    let is_settled = is_telling || from >= TELLING_FALL * to;
    Finding { remedy: (!is_settled).then_some(Remedy::Finer), ..Finding::decided(Match, reason) }
}

/// A fall to round-off within a few degrees is faster than any power that could be told from an exponential.
///
/// `samples` are the levels above `round_off`. The last is near it, or a finer one is at it.
pub(super) fn reaches_round_off(samples: &[Sample], round_off: f64) -> Option<Finding> {
    // The first error can be small by luck.
    let (highest, last) = (samples.iter().map(|sample| sample.error).reduce(f64::max)?, samples.last()?);
    let reason = format!("The error falls from {highest:.1e} to round-off after the degree {}.", last.x);
    (last.x <= TELLING_DEGREE && highest >= TELLING_FALL * round_off).then(|| Finding::decided(Match, reason))
}

/// Whether each of the last three steps gains nothing. A smooth solution can stall for two, by its symmetry.
fn lies_flat(samples: &[Sample]) -> bool {
    samples.last_chunk::<4>().is_some_and(|tail| largest(&local_rates(tail, 1)) < STALLED_PACE)
}

/// Whether the last two steps together gain nothing.
fn has_stalled(samples: &[Sample]) -> bool {
    samples[samples.len() - 3].rate_to(&samples[samples.len() - 1]) < STALLED_PACE
}

/// Whether the last step has less than `share` of the pace before it.
///
/// Odd and even degrees may gain differently, so it must also fall short of the last step of its own kind.
fn last_step_is_under(share: f64, samples: &[Sample]) -> bool {
    let paces = local_rates(samples, 1);
    let usual = samples[0].rate_to(&samples[samples.len() - 2]);
    match paces[..] {
        [.., alike, _, last] => last < share * usual && last < share * alike.max(0.0) - STALLED_PACE,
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
    let is_back =
        matches!(local_rates(samples, 1)[..], [.., before, last] if last > before.max(SLOWED_PACE * line.slope));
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
    let power: Vec<Sample> = samples.iter().map(|s| Sample { accuracy: libm::log(s.x), ..*s }).collect();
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
