//! The floor that the other discretisation puts under a curve, measured by probes.
//!
//! A level is dropped only if its own probe lowers its error. Probing starts at the finest level, if the
//! errors slow down there, and stops at the first level that is clear of the floor.

use super::line::Line;
use super::sample::Sample;
use super::thresholds::{CLEARANCE, DOMINATED, FEWEST_LEVELS, UNMOVED};
use super::{Probe, Prober, Probing};

/// A level and its probe.
pub(super) struct Probed {
    pub sample: Sample,
    pub probe: Probe,
}

impl Probed {
    /// The share of the error that the probe leaves.
    fn share(&self) -> f64 {
        self.probe.error / self.sample.error
    }

    pub fn is_lowered(&self) -> bool {
        (0.0..UNMOVED).contains(&self.share())
    }

    pub fn is_dominated(&self) -> bool {
        (0.0..DOMINATED).contains(&self.share())
    }

    /// Whether the other discretisation plays no part. Two errors that cancel make the probe's larger.
    pub fn is_unmoved(&self) -> bool {
        (UNMOVED..1.0 / UNMOVED).contains(&self.share())
    }

    /// Whether the probe accounts for the level's excess over the line of the others.
    ///
    /// The probe has a floor of its own, so it need not reach the line: it is enough that it halves the
    /// error, or goes half of the way on a logarithmic scale.
    pub fn explains_excess_over(&self, line: &Line) -> bool {
        let error = self.sample.error;
        self.probe.error <= (0.5 * error).max(error.sqrt() * line.error_at(self.sample.resolution).sqrt())
    }

    /// As in "With r = 4 in place of 2 the error at level 3 goes from 4.3e-2 to 1.1e-4, so the time error dominates."
    pub fn sentence(&self) -> String {
        let (Sample { level, error, .. }, Probe { error: probed, other, change }) = (self.sample, &self.probe);
        let part = if self.is_unmoved() {
            "does not explain it"
        } else if self.is_dominated() {
            "dominates"
        } else {
            "plays a part"
        };
        format!(
            "With {change} the error at level {level} goes from {error:.1e} to {probed:.1e}, so the {other} error {part}."
        )
    }
}

/// Takes the levels that lie on the floor off the end of `samples`, and returns them, finest first.
pub(super) fn remove_from(
    samples: &mut Vec<Sample>,
    slows: impl Fn(&[Sample]) -> bool,
    prober: Prober<'_>,
) -> Vec<Probed> {
    let mut on_floor: Vec<Probed> = Vec::new();
    while samples.len() >= FEWEST_LEVELS {
        let sample = samples[samples.len() - 1];
        let is_near = on_floor.first().is_some_and(|lowest| sample.error < CLEARANCE * lowest.sample.error);
        if !is_near && !slows(samples) {
            break;
        }
        let Probing::Ran(probe) = prober(sample.level) else { break };
        let probed = Probed { sample, probe };
        // A level that is only a little raised is better than no fit at all.
        let must_go = if samples.len() > FEWEST_LEVELS { probed.is_lowered() } else { probed.is_dominated() };
        if !must_go {
            break;
        }
        on_floor.push(probed);
        samples.pop();
    }
    on_floor
}
