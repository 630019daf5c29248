//! Algebraic convergence: which levels are asymptotic, and whether their rate is the predicted one.

use super::Verdict::{Above, Below, Inconclusive, Match};
use super::judgement::Finding;
use super::line::Line;
use super::sample::{Law, Sample, largest, local_rates, smallest};
use super::thresholds::{BEND, FEWEST_LEVELS, NOISE, RATE_NOISE, STALLED_RATE};
use super::trend::Trend;
use super::wording::{last_rates, short};
use super::{Expectation, Remedy};

/// Whether the errors fall more slowly at the fine end, as they do near a floor.
///
/// Rates that come down to their limit in ever smaller steps do not count.
pub(super) fn slows(samples: &[Sample], law: Law) -> bool {
    let rates = local_rates(samples, 1);
    let last = rates[rates.len() - 1];
    let falls: Vec<f64> = rates.iter().zip(&rates[law.period()..]).map(|(before, after)| before - after).collect();
    let has_halved = last < 0.5 * largest(&rates);
    last < STALLED_RATE
        || match falls[..] {
            [] => has_halved,
            [fall] => fall > BEND,
            [.., before, fall] => fall > BEND && (fall > before || has_halved),
        }
}

/// The number of coarse levels that are pre-asymptotic.
///
/// The fit keeps the finest levels whose slope is best determined. More levels average out more noise,
/// but a level off the line adds scatter.
pub(super) fn pre_asymptotic(samples: &[Sample]) -> usize {
    let uncertainty = |start: usize| {
        let line = Line::through(&samples[start..]);
        libm::hypot(line.scatter, NOISE) / line.leverage
    };
    (0..=samples.len() - FEWEST_LEVELS).min_by(|&a, &b| uncertainty(a).total_cmp(&uncertainty(b))).unwrap_or(0)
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
    /// Compares the rate with the predicted one.
    pub fn compare(&self, predicted: f64, expectation: &Expectation) -> Finding {
        let tolerance = expectation.tolerance;
        let (lowest, highest) = (predicted - tolerance, predicted + tolerance);
        let trend = Trend::of(self.usable, self.law);
        let shows = |fact: fn(&Trend, f64) -> bool, bound| trend.as_ref().is_some_and(|trend| fact(trend, bound));
        let mut finding = self.weigh(predicted, tolerance);
        match finding.verdict {
            Above if expectation.sharp && !shows(Trend::has_settled_over, highest) => {
                finding.remedy = Some(Remedy::Finer)
            }
            Match | Above if !shows(Trend::stays_over, lowest) => finding.remedy = Some(Remedy::Finer),
            Inconclusive if shows(Trend::has_settled_under, lowest) || shows(Trend::ends_on_a_plateau, lowest) => {
                finding = Finding::decided(Below, finding.reason);
            }
            _ => {}
        }
        finding
    }

    /// `match` or `above` if the levels show the rate. Otherwise `inconclusive`, with what they lack.
    fn weigh(&self, predicted: f64, tolerance: f64) -> Finding {
        let (slope, uncertainty) = (self.line.slope, self.line.standard_error());
        let (lowest, highest) = (predicted - tolerance, predicted + tolerance);
        let is_within = |rate: f64| (lowest..=highest).contains(&rate);
        let rates = local_rates(self.usable, self.law.period());
        let (last, listed) = (rates[rates.len() - 1], format!("the rates between levels ({})", last_rates(&rates)));
        let expected = format!("Expected {}", short(predicted));
        let found = format!("{expected}, found {slope:.2} ± {uncertainty:.2}");
        let lacking = |reason: String| Finding::open(reason, Remedy::Finer);

        if let Some(bend) = self.bend(lowest) {
            return lacking(format!("{expected}, but {bend}."));
        }
        if let Some(limit) = limit(&rates) {
            if !is_within(slope) && is_within(last) && is_within(limit) {
                return Finding::decided(Match, format!("{found}, and {listed} settle at {limit:.2}."));
            }
            if slope >= lowest && limit < lowest - RATE_NOISE {
                return lacking(format!("{found}, but {listed} are falling towards {limit:.2}."));
            }
        }
        let fitted_rates = local_rates(self.fitted, self.law.period());
        let is_surely_fast = smallest(&fitted_rates) >= lowest || slope - 3.0 * uncertainty >= lowest;
        let is_surely_slow = largest(&fitted_rates) < lowest;
        // Coarser levels may pull the slope aside, and the bend that they make then shows in its standard error.
        let is_pulled_aside = (slope - predicted).abs() <= tolerance + (2.0 * uncertainty).min(tolerance);
        if uncertainty > RATE_NOISE.max(tolerance) && !is_surely_fast && !is_surely_slow {
            lacking(format!("{found}: {listed} are too erratic."))
        } else if is_within(slope) {
            Finding::decided(Match, format!("{found}."))
        } else if is_within(last) && is_pulled_aside {
            Finding::decided(Match, format!("{found}, and {last:.2} between the finest levels."))
        } else if slope > highest {
            Finding::decided(Above, format!("{found}, which is faster."))
        } else if last >= lowest {
            lacking(format!("{found}, but {listed} end higher."))
        } else {
            lacking(format!("{found}: {listed} are slower by more than the tolerance of {}.", short(tolerance)))
        }
    }

    /// Where no rate is predicted, all that can be seen is whether the errors fall.
    pub fn describe(&self) -> Finding {
        let found = format!("Found {:.2} ± {:.2}", self.line.slope, self.line.standard_error());
        let half = largest(&local_rates(self.fitted, self.law.period())) / 2.0;
        match self.bend(half.max(STALLED_RATE)) {
            Some(bend) => Finding::decided(Below, format!("{found}, but {bend}.")),
            None => Finding::decided(Inconclusive, format!("{found}, with no expected rate to judge it by.")),
        }
    }

    /// Describes an end of the curve that has stalled or slowed to a rate under `lowest`.
    ///
    /// A line through many levels hides a bend at the last one, which is how a small bug first shows.
    fn bend(&self, lowest: f64) -> Option<String> {
        let finest = &self.usable[self.usable.len() - 1];
        // For a degree the last step alone may be the weak half of the wobble, so it is spanned with the one before.
        let before = &self.usable[self.usable.len() - 1 - self.law.period()];
        let last = before.rate_to(finest);
        let rates = local_rates(self.usable, self.law.period());
        let slack = BEND / (finest.resolution - before.resolution);
        let (error, listed) = (finest.error, last_rates(&rates));
        // The slack is for noise, which cannot explain a fall far under the line.
        let least = if last < self.line.slope - 4.0 * slack { lowest } else { lowest - slack };
        // Rates that settle on a lower one are no plateau, and their slope speaks for itself.
        let has_bent = self.line.slope >= lowest || (largest(&rates) >= lowest && slows(self.usable, self.law));
        if last < -slack && last < lowest {
            Some(format!("the error grows from {:.1e} to {error:.1e}", before.error))
        } else if last < STALLED_RATE.min(lowest) {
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
