//! The table `[check]`: which norms are judged, and against what.

use std::sync::Arc;

use super::file::{Table, Value};
use super::{Backend, Case, Role};
use crate::error::Result;
use crate::formula::{Formula, Scope};
use crate::rates::{Expectation, Prediction};

#[derive(Clone)]
pub(crate) struct Check {
    /// Empty if the measurements are to tell.
    pub norms: Vec<String>,
    sharp: Vec<String>,
    tolerance: f64,
    expect: Option<Value>,
}

impl Check {
    pub(super) fn read(solver: &dyn Backend, cases: &[Case]) -> Result<Self> {
        let table: Table = cases[0].section("check")?;
        let known: Vec<String> = solver.norms().into_iter().map(|norm| norm.name).collect();
        let expect = table.get("expect").cloned();
        let mut expected = Vec::new();
        for entry in expect.iter().filter(|value| value.is_table()).flat_map(Value::entries).flatten() {
            expected.push((norm_named(&entry.key_as_text(), &known)?, entry));
        }
        let norms = match table.read("norms", |list| norms_named(list, &known))? {
            Some(listed) => listed,
            None if expected.is_empty() => solver.usual_norms(cases),
            None => expected.iter().map(|(norm, _)| norm.clone()).collect(),
        };
        let sharp = table.read("sharp", |list| norms_named(list, &known))?.unwrap_or_default();
        let is_idle =
            |norm: &String| !norms.is_empty() && !norms.iter().any(|judged| judged.eq_ignore_ascii_case(norm));
        if let (Some(value), Some(norm)) = (table.get("sharp"), sharp.iter().find(|norm| is_idle(norm))) {
            return Err(value.error(format!("`{norm}` is sharp, but it is not judged")).with_help("add it to `norms`"));
        }
        let tolerance = table.read("tolerance", Value::positive)?.unwrap_or(Expectation::TOLERANCE);
        Ok(Self { norms, sharp, tolerance, expect })
    }

    /// Whether the study states a rate of its own.
    pub(crate) fn has_expect(&self) -> bool {
        self.expect.is_some()
    }

    /// The norms that are named as sharp.
    pub(super) fn sharp(&self) -> &[String] {
        &self.sharp
    }

    /// What the levels of a series must do in a norm.
    pub(super) fn expectation(&self, solver: &dyn Backend, norm: &str, levels: &[Case]) -> Result<Expectation> {
        let stated = match &self.expect {
            Some(table) if table.is_table() => {
                table.entries()?.into_iter().find(|entry| entry.key().eq_ignore_ascii_case(norm))
            }
            other => other.clone(),
        };
        let prediction = match stated {
            Some(value) => Some(stated_rate(&value, &levels[0])?),
            None => solver.predict(norm, levels),
        };
        let sharp = self.sharp.iter().any(|sharp| sharp.eq_ignore_ascii_case(norm));
        Ok(Expectation { prediction, tolerance: self.tolerance, sharp })
    }

    /// Refuses a stated rate that has no value for a series.
    pub(super) fn require_rates(&self, first_level: &Case) -> Result<()> {
        let Some(expect) = &self.expect else { return Ok(()) };
        let values = if expect.is_table() { expect.entries()? } else { vec![expect.clone()] };
        values.iter().try_for_each(|value| stated_rate(value, first_level).map(drop))
    }
}

fn stated_rate(value: &Value, case: &Case) -> Result<Prediction> {
    if value.text().is_ok_and(|text| text.trim().eq_ignore_ascii_case("exponential")) {
        return Ok(Prediction::Exponential);
    }
    let mut scope = Scope::clone(&*case.scope()?);
    for name in value.names() {
        if case.is_refined(&name) {
            let error = value.error(format!("the rate uses `{name}`, which changes from level to level"));
            return Err(error.with_help("use only the names of [define], [fixed] and [series]"));
        }
        // Other formulas do not see a solver's own parameters, such as the degree.
        if matches!(case.role(&name), Some(Role::Fixed | Role::Series)) {
            scope.define(&name, Formula::number(case.number(&name)?));
        }
    }
    value.in_scope(&Arc::new(scope)).positive().map(Prediction::Algebraic)
}

fn norms_named(list: &Value, known: &[String]) -> Result<Vec<String>> {
    let mut norms: Vec<String> = Vec::new();
    for norm in list.each(|value| norm_named(value, known))? {
        if !norms.contains(&norm) {
            norms.push(norm);
        }
    }
    if norms.is_empty() && list.key() == "norms" && known.is_empty() {
        return Err(list.expected("a list with at least one norm"));
    }
    Ok(norms)
}

/// Any name will do for a solver whose norms are not `known`.
fn norm_named(value: &Value, known: &[String]) -> Result<String> {
    if known.is_empty() {
        return Ok(value.text()?.trim().to_owned());
    }
    let options: Vec<(&str, &String)> = known.iter().map(|name| (name.as_str(), name)).collect();
    value.choice(&options).cloned()
}
