//! The changes that tuning may make, and the order in which they are tried.

use super::edit::Editor;
use super::{Round, levels};
use crate::error::{Error, Result};
use crate::rates::{Judgement, Remedy, Variable};
use crate::study::probe::describe_change;
use crate::study::{Case, Role};

/// One change, for the sake of one curve.
#[derive(Clone, Debug)]
pub(super) struct Move {
    remedy: Remedy,
    series: usize,
    /// What the curve lacks.
    why: String,
}

pub(super) struct Change {
    /// The study's new text.
    pub text: String,
    pub sentence: String,
}

/// The moves that the curves ask for, the most promising first.
///
/// Unusable levels and floors come before new levels, since they would spoil those too.
pub(super) fn wanted(round: &Round) -> Vec<Move> {
    // Lowering the space error in 3D costs ten times the study or more, and a longer time step next to nothing.
    let is_in_3d = matches!(round.plan.study.cases[0].mesh(), Ok(Some(named)) if named.mesh.dimension() == 3);
    let refines_time = round.plan.outline.refined.as_ref().is_some_and(|refined| refined.variable == Variable::Dt);
    let is_floor_costly = is_in_3d && refines_time;
    let rank = |remedy: Remedy| match remedy {
        Remedy::Drop(_) => 0,
        Remedy::Coarser if is_floor_costly => 1,
        Remedy::Tighten => 2,
        Remedy::Coarser | Remedy::After(_) => 3,
        Remedy::Finer => 4,
    };
    let (mut first_choices, mut second_choices) = (Vec::new(), Vec::new());
    for (series, norm, judgement) in round.open_curves() {
        let Some(remedy) = judgement.remedy else { continue };
        let why = why(round, series, norm, judgement);
        if is_floor_costly && remedy == Remedy::Tighten && !judgement.passed {
            let coarser = Move { remedy: Remedy::Coarser, series, why: why.clone() };
            first_choices.push((false, coarser));
        }
        first_choices.push((judgement.passed, Move { remedy, series, why: why.clone() }));
        if !judgement.passed {
            let others = fallbacks(remedy, judgement, round.plan.study.level_count);
            second_choices.extend(others.into_iter().map(|remedy| (false, Move { remedy, series, why: why.clone() })));
        }
    }
    first_choices.sort_by_key(|(_, one)| rank(one.remedy));
    let mut moves = [first_choices, second_choices].concat();
    moves.sort_by_key(|(passed, _)| *passed);
    moves.into_iter().map(|(_, one)| one).collect()
}

/// Where a floor cannot be lowered, or the levels cannot go on, more levels may still fit above it.
fn fallbacks(remedy: Remedy, judgement: &Judgement, level_count: usize) -> Vec<Remedy> {
    let is_clear =
        |level: &usize| judgement.dropped.iter().all(|one| one.level != *level || one.cause == "pre-asymptotic");
    let between = (0..level_count).rev().filter(is_clear).map(Remedy::After);
    match remedy {
        Remedy::Drop(_) => Vec::new(),
        Remedy::Tighten | Remedy::After(_) => [Remedy::Coarser].into_iter().chain(between).collect(),
        Remedy::Coarser => between.collect(),
        Remedy::Finer if judgement.levels.is_empty() => [Remedy::Coarser].into_iter().chain(between).collect(),
        Remedy::Finer => Vec::new(),
    }
}

fn why(round: &Round, series: usize, norm: &str, judgement: &Judgement) -> String {
    let curve = match &round.results.series[series] {
        own if own.caption.is_some() => format!("{norm} of {}", own.label),
        _ => norm.to_owned(),
    };
    let lack = match judgement.remedy {
        Some(Remedy::Drop(_)) => "cannot use it",
        Some(Remedy::Tighten) => "meets the floor of the other discretisation",
        Some(Remedy::Coarser | Remedy::After(_)) => "reaches round-off too soon",
        _ if judgement.levels.is_empty() => "has too few levels",
        _ if judgement.passed => "passes, but its rates have not settled",
        _ => "has not reached its asymptotic range",
    };
    format!("{curve} {lack}")
}

impl Move {
    pub(super) fn name(&self) -> &'static str {
        match self.remedy {
            Remedy::Drop(_) => "dropping a level",
            Remedy::Tighten => "tightening",
            Remedy::Coarser => "a coarser level",
            Remedy::After(_) => "a level in between",
            Remedy::Finer => "a finer level",
        }
    }

    /// An error says why the move cannot be made.
    pub(super) fn apply(&self, round: &Round) -> Result<Change> {
        let study = &round.plan.study;
        let cases = &study.cases[self.series * study.level_count..][..study.level_count];
        let mut editor = Editor::new(&round.document)?;
        let what = match self.remedy {
            Remedy::Tighten => tighten(round, cases, &mut editor)?,
            Remedy::Drop(level) => {
                editor.remove_level(level, cases.len())?;
                format!("Drop the level {}", levels::describe(&cases[level]))
            }
            remedy => {
                let new = levels::new_level(&round.plan, cases, remedy)?;
                editor.insert_level(new.place, cases.len(), &new.values)?;
                if let (Remedy::Finer, Some(reference)) = (remedy, &study.reference) {
                    // The reference must stay as far ahead as it was.
                    editor.set("reference", &levels::finer_reference(reference, &cases[0]))?;
                }
                let level = new.values.iter().fold(cases[0].clone(), |case, value| case.with_value(value.clone()));
                format!("Add the level {}", levels::describe(&level))
            }
        };
        Ok(Change { text: editor.text(), sentence: format!("{what}, since {}.", self.why) })
    }

    /// Whether the round after the move is any progress. A level that is added above the floor must be usable.
    pub(super) fn is_kept(&self, before: &Round, after: &Round) -> bool {
        let is_unusable = |one: &Judgement| matches!(one.remedy, Some(Remedy::Drop(_)));
        match self.remedy {
            Remedy::Coarser | Remedy::After(_) => {
                before.judgements().any(is_unusable) || !after.judgements().any(is_unusable)
            }
            _ => true,
        }
    }
}

/// Applies the solver's first way to tighten that changes `[fixed]` alone.
fn tighten(round: &Round, cases: &[Case], editor: &mut Editor) -> Result<String> {
    let study = &round.plan.study;
    if let Some(reference) = &study.reference {
        let values = levels::finer_reference(reference, &cases[0]);
        editor.set("reference", &values)?;
        let finer = values.into_iter().fold(reference.clone(), |case, value| case.with_value(value));
        return Ok(format!("Give the reference {}", describe_change(reference, &finer)));
    }
    let case = &cases[cases.len() - 1];
    let is_fixed =
        |finer: &Case| finer.changes_from(case).iter().all(|value| finer.role(value.key()) == Some(Role::Fixed));
    let Some(finer) = study.solver.tighten(case).into_iter().find(is_fixed) else {
        return Err(Error::new("nothing in [fixed] can be tightened any further, and [series] stays as it is"));
    };
    editor.set("fixed", &finer.changes_from(case).into_iter().cloned().collect::<Vec<_>>())?;
    Ok(format!("Use {}", describe_change(case, &finer)))
}
