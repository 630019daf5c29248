//! From a curve of errors to a verdict.

use super::Verdict::{Above, Below, Exact, Inconclusive};
use super::floor::{Floor, Probed};
use super::judgement::Ruling;
use super::line::Line;
use super::power::{self, PowerFit};
use super::sample::{FEWEST_LEVELS, Law, Sample};
use super::wording::{left_out, short};
use super::{Curve, Dropped, Expectation, Judgement, NoProbe, Prediction, Prober, Variable, blow_up, exponential};

/// Levels whose efforts are closer than this are the same level.
const SAME_EFFORT: f64 = 1e-9;

/// Where finer levels are at round-off, an error within this factor of it is on the way there.
const NEAR_ROUND_OFF: f64 = 3.0;

/// Chooses the levels to fit, fits them, and compares the rate with the prediction.
pub(crate) fn judge(curve: &Curve, expectation: &Expectation, prober: &mut dyn Prober) -> Judgement {
    let law = match expectation.prediction {
        Some(Prediction::Exponential) if curve.variable.is_degree() => Law::Exponential,
        _ if curve.variable.is_degree() => Law::PowerOfDegree,
        _ => Law::PowerOfStep,
    };
    let mut inquiry =
        Inquiry { curve, expectation, law, dropped: Vec::new(), levels: Vec::new(), line: None, plateau: None };
    let (verdict, finding) = inquiry.rule(prober).unwrap_or_else(|early| early);
    let Inquiry { mut dropped, mut levels, line, plateau, .. } = inquiry;
    levels.sort_unstable();
    dropped.sort_by_key(|one| one.level);

    let passed = verdict.passes(expectation.sharp);
    let mut sentences = vec![finding];
    if verdict == Above && !passed {
        sentences.push("The rate is meant to be sharp: add finer levels, or check the expected rate.".into());
    }
    sentences.extend(left_out(&dropped).filter(|_| verdict != Exact));
    Judgement {
        prediction: expectation.prediction,
        observed: line.map(|line| line.slope),
        uncertainty: line.map(|line| line.standard_error()),
        levels,
        dropped,
        plateau: plateau.filter(|_| verdict == Below),
        verdict,
        passed,
        reason: sentences.join(" "),
    }
}

/// Judges the (x, error) points of a solver about which nothing is known, and which cannot be probed.
///
/// Its round-off is only a guess, and its errors may be in small units. So `exact` takes as many levels as a fit,
/// and does not pass for a sharp rate.
pub(crate) fn judge_table(
    variable: Variable,
    points: &[(f64, f64)],
    round_off: Option<f64>,
    expectation: &Expectation,
) -> Judgement {
    let mut judgement = judge(&Curve::from_table(variable, points, round_off), expectation, &mut NoProbe);
    if judgement.verdict != Exact {
        return judgement;
    }
    if points.len() < FEWEST_LEVELS {
        judgement.reason = format!("A fit needs {FEWEST_LEVELS} levels, and has {}. Add levels.", points.len());
    } else if expectation.sharp {
        judgement.reason += " That shows no rate, and a sharp one is expected. Use a solution that the method does \
            not reproduce exactly, or, if the errors are in small units, set the round-off to 0.";
    } else {
        return judgement;
    }
    Judgement { verdict: Inconclusive, passed: false, ..judgement }
}

/// A judgement in the making. Each step may end it early, with the ruling as its `Err`.
struct Inquiry<'a> {
    curve: &'a Curve,
    expectation: &'a Expectation,
    law: Law,
    dropped: Vec<Dropped>,
    levels: Vec<usize>,
    line: Option<Line>,
    plateau: Option<f64>,
}

impl Inquiry<'_> {
    fn rule(&mut self, prober: &mut dyn Prober) -> Result<Ruling, Ruling> {
        let mut usable = self.samples()?;
        self.drop_round_off(&mut usable)?;
        if let Some(blow_up) = blow_up::describe(&usable, self.law, self.expectation.prediction) {
            return Err((Inconclusive, blow_up));
        }
        let floor = self.drop_floor(&mut usable, prober)?;
        let fitted = self.drop_pre_asymptotic(&usable);
        let line = Line::through(fitted);
        self.levels = fitted.iter().map(|sample| sample.level).collect();
        self.line = Some(line);
        let levels_off = match self.law {
            Law::Exponential => exponential::slows(&usable),
            law => power::slows(&usable, law),
        };
        if levels_off {
            self.plateau = usable.iter().map(|sample| sample.error).reduce(f64::min);
        }

        let fit = PowerFit { usable: &usable, fitted, line, law: self.law };
        let ruling = match self.expectation.prediction {
            _ if self.law == Law::Exponential => exponential::rule(fitted, &line),
            Some(Prediction::Algebraic(rate)) => fit.rule(rate, self.expectation.tolerance),
            _ => fit.describe(),
        };
        Ok(self.diagnose(ruling, floor, &usable, prober))
    }

    /// The levels from coarse to fine, if all can be placed on the axes.
    fn samples(&mut self) -> Result<Vec<Sample>, Ruling> {
        let name = self.curve.variable.name();
        let mut samples = Vec::new();
        for (level, point) in self.curve.points.iter().enumerate() {
            let place = || format!("level {level} ({name} = {})", short(point.x));
            let is_degree_zero = point.x == 0.0 && self.curve.variable.is_degree();
            if !(point.x.is_finite() && (point.x > 0.0 || is_degree_zero)) {
                return Err((Inconclusive, format!("No rate can be fitted to {}: {name} must be positive.", place())));
            }
            if !(point.error.is_finite() && point.error >= 0.0) {
                let error = short(point.error);
                return Err((Inconclusive, format!("The error at {} is {error}. Check that run.", place())));
            }
            if is_degree_zero {
                self.dropped.push(Dropped { level, cause: "degree 0".into() });
            } else {
                samples.push(Sample::new(self.law, level, point.x, point.error));
            }
        }
        samples.sort_by(|a, b| a.effort.total_cmp(&b.effort));
        if let Some([a, b]) = samples.array_windows().find(|[a, b]| b.effort - a.effort < SAME_EFFORT) {
            let twins = format!("Levels {} and {} both have {name} = {}.", a.level, b.level, short(a.x));
            return Err((Inconclusive, format!("{twins} Give each level its own {name}.")));
        }
        Ok(samples)
    }

    fn drop_round_off(&mut self, samples: &mut Vec<Sample>) -> Result<(), Ruling> {
        let points = &self.curve.points;
        let is_round_off = |sample: &Sample| sample.error == 0.0 || sample.error <= points[sample.level].round_off;
        let (lost, mut kept): (Vec<Sample>, Vec<Sample>) = samples.iter().partition(|sample| is_round_off(sample));
        self.leave_out(&lost, "round-off");
        if let (Some(coarsest), Some(finest)) = (kept.first(), kept.last()) {
            if let Some(dip) = lost.iter().find(|lost| (coarsest.effort..finest.effort).contains(&lost.effort)) {
                let dip =
                    format!("The error is round-off at level {}, but {:.1e} at a finer one.", dip.level, finest.error);
                return Err((Inconclusive, format!("{dip} Check those runs.")));
            }
        } else if let Some(worst) = lost.iter().map(|sample| sample.error).reduce(f64::max) {
            return Err((Exact, format!("The error is round-off at every level, at most {worst:.1e}.")));
        }
        if kept.len() < FEWEST_LEVELS {
            let advice =
                if lost.is_empty() { "Add levels." } else { "Add coarser levels, whose errors are above round-off." };
            return Err((
                Inconclusive,
                format!("A fit needs {FEWEST_LEVELS} usable levels, and has {}. {advice}", kept.len()),
            ));
        }
        let is_near = |sample: &mut Sample| {
            sample.error <= NEAR_ROUND_OFF * points[sample.level].round_off
                && lost.iter().any(|lost| lost.effort > sample.effort)
        };
        while kept.len() > FEWEST_LEVELS
            && let Some(near) = kept.pop_if(is_near)
        {
            self.leave_out(&[near], "round-off");
        }
        *samples = kept;
        Ok(())
    }

    fn drop_floor(&mut self, samples: &mut Vec<Sample>, prober: &mut dyn Prober) -> Result<Floor, Ruling> {
        let mut floor = match self.law {
            Law::Exponential => Floor::remove_from(samples, exponential::slows, prober),
            law => Floor::remove_from(samples, |samples| power::slows(samples, law), prober),
        };
        if let (Some(finest), true) = (floor.spoiled.first(), samples.len() >= FEWEST_LEVELS)
            && !finest.explains_excess_over(&Line::through(&samples[self.pre_asymptotic(samples)..]))
        {
            floor.restore_to(samples);
        }
        for Probed { sample, probe } in &floor.spoiled {
            self.leave_out(&[*sample], &format!("{} error", probe.other));
        }
        match floor.spoiled.first() {
            Some(finest) if samples.len() < FEWEST_LEVELS => {
                Err((Inconclusive, format!("Fewer than {FEWEST_LEVELS} levels are usable. {}", finest.blame())))
            }
            _ => Ok(floor),
        }
    }

    fn drop_pre_asymptotic<'s>(&mut self, samples: &'s [Sample]) -> &'s [Sample] {
        let (coarse, fitted) = samples.split_at(self.pre_asymptotic(samples));
        self.leave_out(coarse, "pre-asymptotic");
        fitted
    }

    fn pre_asymptotic(&self, samples: &[Sample]) -> usize {
        match self.law {
            Law::Exponential => exponential::pre_asymptotic(samples),
            _ => power::pre_asymptotic(samples),
        }
    }

    fn leave_out(&mut self, samples: &[Sample], cause: &str) {
        self.dropped.extend(samples.iter().map(|sample| Dropped { level: sample.level, cause: cause.into() }));
    }

    /// Adds what the probes say to a ruling. It changes no level of the fit, and turns no failure into a pass.
    fn diagnose(&self, (verdict, finding): Ruling, floor: Floor, usable: &[Sample], prober: &mut dyn Prober) -> Ruling {
        let (before, finest) = (usable[usable.len() - 2], usable[usable.len() - 1]);
        // A floor can slow every level alike, which the errors alone do not show.
        let last = if verdict == Below && !floor.searched { Probed::run(finest, prober) } else { floor.cleared };
        let would_mend = |probed: &Probed| match self.expectation.prediction {
            Some(Prediction::Algebraic(rate)) => {
                let mended = Sample::new(self.law, finest.level, finest.x, probed.probe.error);
                before.rate_to(&mended) >= rate - self.expectation.tolerance
            }
            _ => false,
        };
        let is_cause = |probed: &Probed| {
            !floor.is_refuted && (probed.is_dominated() || (probed.is_lowered() && would_mend(probed)))
        };
        match (verdict, last, floor.spoiled.first()) {
            (Below | Inconclusive, Some(probed), _) if is_cause(&probed) => {
                (Inconclusive, format!("{finding} {}", probed.blame()))
            }
            (Below, Some(probed), _) => (Below, format!("{finding} {}", probed.acquit())),
            (Below | Inconclusive, _, Some(spoiled)) => (verdict, format!("{finding} {}", spoiled.blame())),
            _ => (verdict, finding),
        }
    }
}
