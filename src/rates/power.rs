//! Algebraic convergence: which levels are asymptotic, and whether their rate is the predicted one.

use super::Verdict::{Above, Below, Inconclusive, Match};
use super::judgement::Ruling;
use super::line::Line;
use super::sample::{FEWEST_LEVELS, Law, Sample, largest, local_rates, smallest};
use super::wording::{last_rates, short};

/// A local rate under this is no convergence at all.
const STALLED: f64 = 0.15;
/// A fall of the local rate by this much is worth a probe.
const SLOWDOWN: f64 = 0.1;
/// A rise of the local rate by this much suggests that the levels are too coarse.
const RISING: f64 = 0.05;
/// The noise in the gain that any level may have, as irregular meshes give.
const NOISE: f64 = 0.02;
/// The gain that the last step may lack before it counts as the start of a plateau.
const LAST_STEP_SLACK: f64 = 0.1;
/// A standard error above this, and above the tolerance, means that the errors follow no one power.
const ERRATIC: f64 = 0.15;
/// How far short of the tolerance the limit of falling rates may be. It is only an estimate.
const LIMIT_SLACK: f64 = 0.15;

/// Whether the errors fall more slowly at the fine end, as they do near a floor.
///
/// Rates that come down to their limit in ever smaller steps do not count.
pub(super) fn slows(samples: &[Sample], law: Law) -> bool {
    let rates = local_rates(samples, 1);
    let last = rates[rates.len() - 1];
    let falls: Vec<f64> = rates.iter().zip(&rates[law.period()..]).map(|(before, after)| before - after).collect();
    let has_collapsed = last < 0.5 * largest(&rates);
    last < STALLED
        || match falls[..] {
            [] => has_collapsed,
            [fall] => fall > SLOWDOWN,
            [.., before, fall] => fall > SLOWDOWN && (fall > before || has_collapsed),
        }
}

/// The number of coarse levels that are pre-asymptotic.
///
/// The fit keeps the finest levels whose slope is best determined. More levels average out more noise,
/// but a level off the line adds scatter.
pub(super) fn pre_asymptotic(samples: &[Sample]) -> usize {
    let doubt = |start: usize| {
        let line = Line::through(&samples[start..]);
        libm::hypot(line.scatter, NOISE) / line.leverage
    };
    let doubts = (0..=samples.len() - FEWEST_LEVELS).map(|start| (start, doubt(start)));
    doubts.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(start, _)| start)
}

/// The limit of local rates that move one way in shrinking steps, if the last three do.
///
/// The steps are summed as a geometric series. A next term of one order higher halves them as h halves.
fn limit(rates: &[f64]) -> Option<f64> {
    let &[.., first, second, last] = rates else { return None };
    let shrink = (last - second) / (second - first);
    let ratio = shrink.min(0.5);
    (shrink > 0.0 && shrink < 1.0).then(|| last + (last - second) * ratio / (1.0 - ratio))
}

/// The evidence on an algebraic rate.
pub(super) struct PowerFit<'a> {
    /// The levels above every measured floor, pre-asymptotic ones included.
    pub usable: &'a [Sample],
    /// The levels on the line.
    pub fitted: &'a [Sample],
    pub line: Line,
    pub law: Law,
}

impl PowerFit<'_> {
    /// Rules on the rate, given the predicted one.
    pub fn rule(&self, predicted: f64, tolerance: f64) -> Ruling {
        let (slope, uncertainty) = (self.line.slope, self.line.standard_error());
        let (lowest, highest) = (predicted - tolerance, predicted + tolerance);
        let is_within = |rate: f64| (lowest..=highest).contains(&rate);
        let rates = local_rates(self.usable, self.law.period());
        let fitted_rates = local_rates(self.fitted, self.law.period());
        let (last, listed) = (rates[rates.len() - 1], last_rates(&rates));
        let expected = format!("Expected {}", short(predicted));
        let found = format!("{expected}, found {slope:.2} ± {uncertainty:.2}");

        if let Some(plateau) = self.plateau(lowest) {
            return (Below, format!("{expected}, but {plateau}."));
        }
        if let Some(limit) = limit(&rates) {
            if !is_within(slope) && is_within(last) && is_within(limit) {
                return (Match, format!("{found}, and the rates between levels ({listed}) settle at {limit:.2}."));
            }
            if slope >= lowest && limit < lowest - LIMIT_SLACK {
                let trend = format!("the rates between levels ({listed}) are falling towards {limit:.2}");
                return (Inconclusive, format!("{found}, but {trend}. Add a finer level."));
            }
        }
        let is_surely_fast = smallest(&fitted_rates) >= lowest || slope - 3.0 * uncertainty >= lowest;
        let is_surely_slow = largest(&fitted_rates) < lowest;
        if uncertainty > ERRATIC.max(tolerance) && !is_surely_fast && !is_surely_slow {
            let advice = "Add finer levels, or space the levels further apart.";
            return (Inconclusive, format!("{found}: the rates between levels ({listed}) are too erratic. {advice}"));
        }
        if is_within(slope) {
            (Match, format!("{found}."))
        } else if is_within(last) && (slope - predicted).abs() <= (tolerance + 2.0 * uncertainty).min(2.0 * tolerance) {
            // The coarser levels pull the slope aside, and the bend that they make shows in its standard error.
            (Match, format!("{found}, and {last:.2} between the finest levels."))
        } else if slope > highest {
            (Above, format!("{found}, which is faster."))
        } else if last >= lowest {
            (Inconclusive, format!("{found}, but the rates between levels ({listed}) end higher. Add a finer level."))
        } else if matches!(rates[..], [.., before, last] if last > before + RISING) {
            (Below, format!("{found}. The rates between levels ({listed}) still rise, so try finer levels."))
        } else {
            (Below, format!("{found}, which is slower by more than the tolerance of {}.", short(tolerance)))
        }
    }

    /// Rules where no rate is predicted: all that can be seen is whether the errors fall.
    pub fn describe(&self) -> Ruling {
        let found = format!("Found {:.2} ± {:.2}", self.line.slope, self.line.standard_error());
        let middle = largest(&local_rates(self.fitted, self.law.period())) / 2.0;
        match self.plateau(middle.max(STALLED)) {
            Some(plateau) => (Below, format!("{found}, but {plateau}.")),
            None => (Inconclusive, format!("{found}, with no expected rate to judge it by.")),
        }
    }

    /// Describes an end of the curve that has stalled or slowed to a rate under `lowest`.
    ///
    /// A line through many levels hides a bend at the last one, which is how a small bug first shows.
    fn plateau(&self, lowest: f64) -> Option<String> {
        let finest = &self.usable[self.usable.len() - 1];
        // For a degree the last step alone may be the weak half of the wobble, so it is spanned with the one before.
        let before = &self.usable[self.usable.len() - 1 - self.law.period()];
        let last = before.rate_to(finest);
        let rates = local_rates(self.usable, self.law.period());
        let slack = LAST_STEP_SLACK / (finest.effort - before.effort);
        let (error, listed) = (finest.error, last_rates(&rates));
        // The slack is for noise, which cannot explain a fall far under the line.
        let least = if last < self.line.slope - 4.0 * slack { lowest } else { lowest - slack };
        // Rates that settle on a lower one are no plateau, and their slope speaks for itself.
        let has_bent = self.line.slope >= lowest || (largest(&rates) >= lowest && slows(self.usable, self.law));
        if last < -slack && last < lowest {
            Some(format!("the error grows from {:.1e} to {error:.1e}", before.error))
        } else if last < STALLED.min(lowest) {
            Some(format!("the error stops falling at a plateau of {error:.1e}"))
        } else if last < least && has_bent {
            Some(format!(
                "the rates between levels fall ({listed}) as the error nears a plateau at {error:.1e} or less"
            ))
        } else {
            None
        }
    }
}
