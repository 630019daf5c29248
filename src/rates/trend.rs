//! Where the local rates at the fine end of a curve may be heading.
//!
//! With a next term of relative size h^s in the error, the local rates approach their limit geometrically: a step of d
//! between two of them leaves d / (q^s − 1) to come, where q is the ratio of neighbouring step sizes.
//! The case against a solver takes s = 1/2, the slowest that boundary layers and interpolated initial values give.

use super::sample::{Law, Sample, largest, local_rates};
use super::thresholds::{CHANCE_AGREEMENT, EXCESS_RATE, LEAST_SPACING, NOISE, ONE_POWER, SLOWEST_SHRINK, STALLED_RATE};

/// The last two or three local rates between levels that are well apart.
pub(super) struct Trend {
    rates: Vec<f64>,
    /// The ratio of the last two step sizes.
    ratio: f64,
    /// How far these rates may be off by chance: as far as the rate before them lies, up to what noise explains.
    noise: f64,
    /// The local rates of all levels that the last two rates span, close ones included.
    spanned: Vec<f64>,
    /// The rate from the coarsest level to the finest.
    overall: f64,
}

impl Trend {
    /// `None` if the levels are too few or too close to give two rates.
    pub fn of(samples: &[Sample], law: Law) -> Option<Self> {
        let mut apart: Vec<Sample> = Vec::new();
        for sample in samples.iter().rev().step_by(law.period()) {
            let is_apart = |finer: &Sample| finer.resolution - sample.resolution >= libm::log(LEAST_SPACING);
            if apart.len() < 5 && apart.last().is_none_or(is_apart) {
                apart.push(*sample);
            }
        }
        let [finest, before, third, ..] = apart[..] else { return None };
        apart.reverse();
        let (mut rates, spacing) = (local_rates(&apart, 1), finest.resolution - before.resolution);
        let mut noise = 0.0;
        if let [earlier, first, _, _] = rates[..] {
            noise = (first - earlier).abs().min(2.0 * NOISE / spacing);
            rates.remove(0);
        }
        let start = samples.partition_point(|sample| sample.resolution < third.resolution);
        let (spanned, overall) = (local_rates(&samples[start..], law.period()), samples[0].rate_to(&finest));
        Some(Self { rates, ratio: libm::exp(spacing), noise, spanned, overall })
    }

    fn last_two(&self) -> [f64; 2] {
        [self.rates[self.rates.len() - 2], self.rates[self.rates.len() - 1]]
    }

    /// What is still to come after a step between two rates.
    fn to_come(&self, step: f64) -> f64 {
        step / (self.ratio.sqrt() - 1.0)
    }

    /// Whether the rates will stay under `lowest`. A right solver's may dip for a while, so any step counts as a rise.
    pub fn has_settled_under(&self, lowest: f64) -> bool {
        let [before, last] = self.last_two();
        let step = match self.rates[..] {
            [first, second, _] => (last - before).abs().max((second - first).abs()),
            _ if (last - before).abs() < ONE_POWER => 0.0,
            _ => CHANCE_AGREEMENT * (last - before).abs().max(NOISE / 2.0),
        };
        largest(&self.spanned) + self.to_come(step).max(self.noise) < lowest
    }

    /// Whether the rates will stay over `highest`.
    pub fn has_settled_over(&self, highest: f64) -> bool {
        let negated = |rates: &[f64]| rates.iter().map(|rate| -rate).collect();
        Self { rates: negated(&self.rates), spanned: negated(&self.spanned), ..*self }.has_settled_under(-highest)
    }

    /// Whether two steps in a row have been slow, and the rates are more than half of the way down to zero.
    pub fn ends_on_a_plateau(&self, lowest: f64) -> bool {
        let [first, before, last] = self.rates[..] else { return false };
        let is_falling =
            last < STALLED_RATE || last < before / 2.0 || (last < before && before < first && first < lowest);
        // Rates that were still climbing to the prediction have had only one bad step.
        let was_climbing = before > first.max(lowest / 2.0);
        // An error grows, though not explosively, while the levels only begin to resolve u.
        let is_growing = first < 0.0 && before < 0.0 && last < -STALLED_RATE;
        let is_emerging = self.overall < 0.0 && (is_growing || first < -lowest) && last >= -EXCESS_RATE;
        // The prediction is a bound. An error that fell far under it, as when two terms cancel, may rest or rebound.
        let is_within_bound = self.overall >= lowest;
        before < lowest && last < lowest / 2.0 && is_falling && !(was_climbing || is_emerging || is_within_bound)
    }

    /// Whether the rates will stay over `lowest`, if a fall goes on shrinking as it has.
    pub fn stays_over(&self, lowest: f64) -> bool {
        let [before, last] = self.last_two();
        let fall = (before - last).max(0.0);
        let shrink = match self.rates[..] {
            [first, second, _] => (fall / (first - second)).max(1.0 / self.ratio).min(SLOWEST_SHRINK),
            _ => SLOWEST_SHRINK,
        };
        before.min(last) - fall * shrink / (1.0 - shrink) >= lowest
    }
}
