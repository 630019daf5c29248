//! The floor that the other discretisation puts under a curve, measured by probes.
//!
//! A level is dropped only if its own probe lowers its error. Probing starts at the finest level, if the
//! errors slow down there, and stops at the first level that is clear of the floor.

use super::line::Line;
use super::sample::{FEWEST_LEVELS, Sample};
use super::wording::probe_result;
use super::{Probe, Prober};

/// A probe lowers an error if it leaves less than this share of it.
const LOWERED: f64 = 0.95;
/// The other error is the larger one if the probe leaves less than this share, where errors add in squares.
const DOMINATED: f64 = std::f64::consts::FRAC_1_SQRT_2;
/// A floor F raises an error of 3F by 5%, where errors add in squares.
const CLEARANCE: f64 = 3.0;

/// A level and its probe.
pub(super) struct Probed {
    pub sample: Sample,
    pub probe: Probe,
}

impl Probed {
    pub fn run(sample: Sample, prober: &mut dyn Prober) -> Option<Self> {
        prober.probe(sample.level).map(|probe| Self { sample, probe })
    }

    pub fn is_lowered(&self) -> bool {
        (0.0..LOWERED * self.sample.error).contains(&self.probe.error)
    }

    pub fn is_dominated(&self) -> bool {
        (0.0..DOMINATED * self.sample.error).contains(&self.probe.error)
    }

    /// Whether the probe accounts for the level's excess over the line of the others.
    ///
    /// The probe has a floor of its own, so it need not reach the line: it is enough that it halves the
    /// error, or goes half of the way on a logarithmic scale.
    pub fn explains_excess_over(&self, line: &Line) -> bool {
        let error = self.sample.error;
        self.probe.error <= (0.5 * error).max(error.sqrt() * line.error_at(self.sample.effort).sqrt())
    }

    /// Names the other discretisation as the cause, and says what to change.
    pub fn blame(&self) -> String {
        let Probe { other, advice, .. } = &self.probe;
        let share = if self.is_dominated() { "dominates" } else { "adds to it" };
        format!("{}, so the {other} error {share}. {advice}", self.result())
    }

    /// Clears the other discretisation.
    pub fn acquit(&self) -> String {
        format!("{}, so the {} error does not explain it.", self.result(), self.probe.other)
    }

    fn result(&self) -> String {
        probe_result(self.sample.level, self.sample.error, &self.probe)
    }
}

/// What the probes found.
#[derive(Default)]
pub(super) struct Floor {
    /// The levels on the floor, finest first.
    pub spoiled: Vec<Probed>,
    /// The probe of the finest level that stays.
    pub cleared: Option<Probed>,
    /// Whether any probe was asked for.
    pub searched: bool,
    /// Whether the probes lowered a plateau too little to explain it.
    pub is_refuted: bool,
}

impl Floor {
    /// Takes the levels that lie on the floor off the end of `samples`.
    pub fn remove_from(samples: &mut Vec<Sample>, slows: impl Fn(&[Sample]) -> bool, prober: &mut dyn Prober) -> Self {
        let mut floor = Self::default();
        while samples.len() >= FEWEST_LEVELS {
            let finest = samples[samples.len() - 1];
            let is_near = floor.spoiled.first().is_some_and(|lowest| finest.error < CLEARANCE * lowest.sample.error);
            if !is_near && !slows(samples) {
                break;
            }
            floor.searched = true;
            match Probed::run(finest, prober) {
                // A level that is only a little raised is better than no fit at all.
                Some(probed) if probed.is_dominated() || (probed.is_lowered() && samples.len() > FEWEST_LEVELS) => {
                    floor.spoiled.push(probed);
                }
                cleared => {
                    floor.cleared = cleared;
                    break;
                }
            }
            samples.pop();
        }
        floor
    }

    /// Puts the levels back, since the probes do not explain their plateau.
    pub fn restore_to(&mut self, samples: &mut Vec<Sample>) {
        samples.extend(self.spoiled.iter().rev().map(|probed| probed.sample));
        self.cleared = self.spoiled.drain(..).next();
        self.is_refuted = true;
    }
}
