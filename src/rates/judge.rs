//! From a curve of errors to a verdict.

use super::Verdict::{Above, Below, Exact, Inconclusive};
use super::algebraic::PowerFit;
use super::floor::Probed;
use super::judgement::Finding;
use super::line::Line;
use super::sample::Law;
use super::selection::Selection;
use super::thresholds::FEWEST_LEVELS;
use super::wording::left_out;
use super::{Curve, Expectation, Judgement, Prediction, Prober, Probing, Remedy, Variable, blow_up, exponential};

/// Chooses the levels to fit, fits them, and compares the rate with the prediction.
pub(crate) fn judge(curve: &Curve, expectation: &Expectation, prober: Prober<'_>) -> Judgement {
    let law = match expectation.prediction {
        Some(Prediction::Exponential) if curve.variable.is_degree() => Law::Exponential,
        _ if curve.variable.is_degree() => Law::PowerOfDegree,
        _ => Law::PowerOfStep,
    };
    let mut selection = Selection::new(curve, law);
    let obstacle = (selection.place_levels())
        .or_else(|| selection.drop_round_off())
        .or_else(|| blow_up::find(&selection.usable, law, expectation.prediction))
        .or_else(|| selection.drop_floor(prober));
    if let Some(finding) = obstacle {
        return conclude(finding, selection, expectation);
    }

    let fitted = selection.asymptotic().to_vec();
    let coarse = selection.usable[..selection.usable.len() - fitted.len()].to_vec();
    selection.leave_out(&coarse, "pre-asymptotic");
    let line = Line::through(&fitted);
    let fit = PowerFit { usable: &selection.usable, fitted: &fitted, line, law };
    let finding = match expectation.prediction {
        _ if law == Law::Exponential => exponential::compare(&fitted, &line),
        Some(Prediction::Algebraic(rate)) => fit.compare(rate, expectation),
        _ => fit.describe(),
    };
    let finding = match selection.quick_fall_to_round_off() {
        Some(quick) if finding.verdict == Inconclusive => quick,
        _ => allow_for_floors(finding, &selection, prober),
    };

    let mut levels: Vec<usize> = fitted.iter().map(|sample| sample.level).collect();
    levels.sort_unstable();
    let plateau = selection.plateau().filter(|_| matches!(finding.verdict, Below | Inconclusive));
    let (observed, uncertainty) = (Some(line.slope), Some(line.standard_error()));
    Judgement { observed, uncertainty, levels, plateau, ..conclude(finding, selection, expectation) }
}

/// A slow curve counts against the solver only once round-off and the other discretisation are ruled out.
/// This changes no level of the fit, and turns no failure into a pass.
fn allow_for_floors(finding: Finding, selection: &Selection<'_>, prober: Prober<'_>) -> Finding {
    let finest = selection.finest();
    let with = |sentence: &str| format!("{} {sentence}", finding.reason);
    if !matches!(finding.verdict, Below | Inconclusive) {
        // Finer levels would tell no more about a pass that already ends on a floor.
        let is_at_end = selection.ends_in_round_off || selection.is_near_round_off();
        let remedy = if selection.floor.is_some() { Remedy::Tighten } else { Remedy::Finer };
        return Finding { remedy: finding.remedy.filter(|_| !is_at_end).map(|_| remedy), ..finding };
    }
    if selection.is_near_round_off() {
        let before = selection.usable[selection.usable.len() - 2];
        return Finding::open(with("The finest error is near round-off."), Remedy::After(before.level));
    }
    let is_accused = finding.verdict == Below;
    // One more degree costs little, and shows a floor if there is one.
    let prefers_a_degree = selection.curve.variable.is_degree() && !is_accused && selection.floor.is_none();
    let mut cleared = finding.reason.clone();
    if is_accused || !selection.speeds_up() {
        match prober(finest.level) {
            Probing::NothingToTighten => {}
            Probing::CouldNotRun(why) => {
                let remedy = if prefers_a_degree { Remedy::Finer } else { Remedy::Tighten };
                return Finding::open(with(&format!("{why} So a floor is not ruled out.")), remedy);
            }
            Probing::Ran(probe) => {
                let probed = Probed { sample: finest, probe };
                cleared = with(&probed.sentence());
                // A probe that raises the error clears nobody, but it shows no floor to lower either.
                let shows_a_floor = if prefers_a_degree { probed.is_dominated() } else { probed.is_lowered() };
                if shows_a_floor || (is_accused && !probed.is_unmoved()) {
                    return Finding::open(cleared, Remedy::Tighten);
                }
            }
        }
    }
    match &selection.floor {
        _ if is_accused => Finding::decided(Below, cleared),
        _ if finding.remedy.is_none() => finding,
        Some(floor) => Finding::open(with(&floor.sentence()), Remedy::Tighten),
        None if selection.ends_in_round_off => {
            Finding::open(with("Add a level before round-off is reached."), Remedy::After(finest.level))
        }
        None if selection.curve.variable.is_degree() => Finding::open(with("Add higher degrees."), Remedy::Finer),
        None => Finding::open(with("The rate has not settled. Add a finer level."), Remedy::Finer),
    }
}

/// The judgement, as yet without a fit.
fn conclude(finding: Finding, selection: Selection<'_>, expectation: &Expectation) -> Judgement {
    let Finding { verdict, reason, remedy } = finding;
    let (passed, mut dropped) = (verdict.passes(expectation.sharp), selection.dropped);
    dropped.sort_by_key(|one| one.level);
    let mut judgement =
        Judgement { prediction: expectation.prediction, verdict, passed, remedy, ..Judgement::refused(reason) };
    if verdict == Above && !passed {
        judgement.remark(["The rate is meant to be sharp: add finer levels, or check the expected rate.".into()]);
    }
    if verdict != Exact {
        judgement.remark(left_out(&dropped));
    }
    Judgement { dropped, ..judgement }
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
    let curve = Curve::from_table(variable, points, round_off);
    let mut judgement = judge(&curve, expectation, &mut |_| Probing::NothingToTighten);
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
