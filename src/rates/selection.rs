//! The levels that a fit may use. The choice depends on the errors alone, never on the predicted rate.

use super::floor::{self, Probed};
use super::judgement::Finding;
use super::line::Line;
use super::sample::{Law, Sample, local_rates};
use super::thresholds::{BEND, CLEARANCE, FEWEST_LEVELS, SAME_RESOLUTION};
use super::wording::short;
use super::{Curve, Dropped, Prober, Remedy, Verdict, algebraic, exponential};

/// A curve's levels, sorted into those that are usable and those that are not.
pub(super) struct Selection<'a> {
    pub curve: &'a Curve,
    pub law: Law,
    /// From coarse to fine. Pre-asymptotic levels are among them.
    pub usable: Vec<Sample>,
    pub dropped: Vec<Dropped>,
    /// The probe of the finest level, if that lies on a floor.
    pub floor: Option<Probed>,
    /// Whether a level that is finer than the usable ones is at round-off.
    pub ends_in_round_off: bool,
}

impl<'a> Selection<'a> {
    pub fn new(curve: &'a Curve, law: Law) -> Self {
        Self { curve, law, usable: Vec::new(), dropped: Vec::new(), floor: None, ends_in_round_off: false }
    }

    /// Takes in the levels. A finding says why they cannot all be placed on the axes.
    pub fn place_levels(&mut self) -> Option<Finding> {
        let name = self.curve.variable.name();
        for (level, point) in self.curve.points.iter().enumerate() {
            let place = format!("level {level} ({name} = {})", short(point.x));
            if !(point.error.is_finite() && point.error >= 0.0) {
                let reason = format!("The error at {place} is {}. Check that run.", short(point.error));
                return Some(Finding::decided(Verdict::Inconclusive, reason));
            } else if point.x == 0.0 && self.curve.variable.is_degree() {
                self.dropped.push(Dropped { level, cause: "degree 0".into() });
            } else if point.x.is_finite() && point.x > 0.0 {
                self.usable.push(Sample::new(self.law, level, point.x, point.error));
            } else {
                let reason = format!("No rate can be fitted to {place}: {name} must be positive.");
                return Some(Finding::decided(Verdict::Inconclusive, reason));
            }
        }
        self.usable.sort_by(|a, b| a.resolution.total_cmp(&b.resolution));
        let [a, b] = self.usable.array_windows().find(|[a, b]| b.resolution - a.resolution < SAME_RESOLUTION)?;
        let twins = format!("Levels {} and {} both have {name} = {}.", a.level, b.level, short(a.x));
        Some(Finding::open(format!("{twins} Give each level its own {name}."), Remedy::Drop(a.level)))
    }

    /// Drops the levels at round-off. A finding says why the rest give no fit.
    pub fn drop_round_off(&mut self) -> Option<Finding> {
        let (lost, kept): (Vec<Sample>, Vec<Sample>) =
            self.usable.iter().partition(|sample| sample.error == 0.0 || sample.error <= self.round_off(sample));
        self.usable = kept;
        self.leave_out(&lost, "round-off");
        let (Some(coarsest), Some(finest)) = (self.usable.first(), self.usable.last()) else {
            return Some(match lost.iter().map(|sample| sample.error).reduce(f64::max) {
                Some(worst) => Finding::decided(
                    Verdict::Exact,
                    format!("The error is round-off at every level, at most {worst:.1e}."),
                ),
                None => self.too_few(),
            });
        };
        if let Some(dip) = lost.iter().find(|lost| (coarsest.resolution..finest.resolution).contains(&lost.resolution))
        {
            let reason =
                format!("The error is round-off at level {}, but {:.1e} at a finer one.", dip.level, finest.error);
            return Some(Finding::open(format!("{reason} Check those runs."), Remedy::Drop(coarsest.level)));
        }
        self.ends_in_round_off = lost.iter().any(|lost| lost.resolution > finest.resolution);
        if self.usable.len() < FEWEST_LEVELS {
            return Some(self.too_few());
        }
        while self.ends_in_round_off && self.usable.len() > FEWEST_LEVELS && self.is_near_round_off() {
            let near = self.usable.split_off(self.usable.len() - 1);
            self.leave_out(&near, "round-off");
        }
        None
    }

    fn too_few(&self) -> Finding {
        let count = format!("A fit needs {FEWEST_LEVELS} usable levels, and has {}.", self.usable.len());
        if let Some(finding) = self.quick_fall_to_round_off() {
            return finding;
        }
        match self.ends_in_round_off {
            true => {
                Finding::open(format!("{count} Add coarser levels, whose errors are above round-off."), Remedy::Coarser)
            }
            false => Finding::open(format!("{count} Add levels."), Remedy::Finer),
        }
    }

    /// Drops the levels on the floor of the other discretisation. A finding says that too few are left.
    pub fn drop_floor(&mut self, prober: Prober<'_>) -> Option<Finding> {
        let law = self.law;
        let mut on_floor = floor::remove_from(&mut self.usable, |samples| slows(samples, law), prober);
        let has_fit = self.usable.len() >= FEWEST_LEVELS;
        if has_fit && !on_floor.first()?.explains_excess_over(&Line::through(self.asymptotic())) {
            // Something else holds these levels up too, so they stay in the fit.
            self.usable.extend(on_floor.iter().rev().map(|probed| probed.sample));
            return None;
        }
        for Probed { sample, probe } in &on_floor {
            self.leave_out(&[*sample], &format!("{} error", probe.other));
        }
        let floor = self.floor.insert(on_floor.swap_remove(0));
        let reason = format!("Fewer than {FEWEST_LEVELS} levels are usable. {}", floor.sentence());
        (!has_fit).then(|| Finding::open(reason, Remedy::Tighten))
    }

    /// The usable levels, less the pre-asymptotic ones.
    pub fn asymptotic(&self) -> &[Sample] {
        let start = match self.law {
            Law::Exponential => exponential::pre_asymptotic(&self.usable),
            _ => algebraic::pre_asymptotic(&self.usable),
        };
        &self.usable[start..]
    }

    /// The finest usable level.
    pub fn finest(&self) -> Sample {
        self.usable[self.usable.len() - 1]
    }

    /// Whether round-off may have a part in the finest usable error.
    pub fn is_near_round_off(&self) -> bool {
        self.finest().error <= CLEARANCE * self.round_off(&self.finest())
    }

    /// `match`, if errors that should fall exponentially get to round-off too soon to show more.
    pub fn quick_fall_to_round_off(&self) -> Option<Finding> {
        let round_off = self.round_off(self.usable.last()?);
        let is_at_end = self.ends_in_round_off || self.is_near_round_off();
        let applies = self.law == Law::Exponential && is_at_end && self.floor.is_none();
        exponential::reaches_round_off(&self.usable, round_off).filter(|_| applies)
    }

    /// Whether the last local rate is higher than the one before, which no floor would allow.
    pub fn speeds_up(&self) -> bool {
        let rates = local_rates(&self.usable, self.law.period());
        matches!(rates[..], [.., before, last] if last > before + BEND && before > 0.0)
            && !slows(&self.usable, self.law)
    }

    /// The least error, if the errors level off there.
    pub fn plateau(&self) -> Option<f64> {
        self.usable.iter().map(|sample| sample.error).reduce(f64::min).filter(|_| slows(&self.usable, self.law))
    }

    fn round_off(&self, sample: &Sample) -> f64 {
        self.curve.points[sample.level].round_off
    }

    pub fn leave_out(&mut self, samples: &[Sample], cause: &str) {
        self.dropped.extend(samples.iter().map(|sample| Dropped { level: sample.level, cause: cause.into() }));
    }
}

/// Whether the errors fall more slowly at the fine end, as they do near a floor.
fn slows(samples: &[Sample], law: Law) -> bool {
    match law {
        Law::Exponential => exponential::slows(samples),
        _ => algebraic::slows(samples, law),
    }
}
