//! Finer values of the parameters that a study holds fixed.

use crate::error::Result;
use crate::study::Case;
use crate::study::file::Value;

/// A scheme of first order then has a quarter of its error, which no probe can mistake for noise.
const IN_TIME: f64 = 4.0;
/// A plane problem then costs about as much more as it does in time.
const IN_SPACE: f64 = 2.0;

/// The usual names for the number of cells along a side.
const COUNTS: [&str; 6] = ["n", "N", "nx", "ny", "nz", "cells"];

/// What `[check] tighten` says, or else what the usual names suggest.
pub(crate) fn tighten(case: &Case) -> Vec<Case> {
    if let Ok(Some(finer)) = stated(case) {
        return vec![finer];
    }
    let refines_time = case.is_refined("dt") || case.is_refined("steps");
    let (lengths, counts, factor): (&[&str], &[&str], _) =
        if refines_time { (&["h", "dx"], &COUNTS, IN_SPACE) } else { (&["dt"], &["steps"], IN_TIME) };
    let mut finer = case.clone();
    for (names, factor) in [(lengths, 1.0 / factor), (counts, factor)] {
        // A name in the problem's formulas, such as the n of sin(n*x), is no resolution.
        for name in names.iter().filter(|name| is_held(case, name) && !is_in_problem(case, name)) {
            if let Ok(value) = case.number(name) {
                finer = finer.with(name, factor * value);
            }
        }
    }
    if refines_time
        && is_held(case, "mesh")
        && let Ok(Some((_, source))) = case.mesh_source()
        && let Some((name, _)) = source.scaled(IN_SPACE)
    {
        finer = finer.with_value(Value::of_text("mesh", &name));
    }
    if finer.changes_from(case).is_empty() { Vec::new() } else { vec![finer] }
}

/// The case as `[check] tighten` changes it.
pub(super) fn stated(case: &Case) -> Result<Option<Case>> {
    let Some(entries) = case.section("check")?.read("tighten", Value::entries)? else { return Ok(None) };
    let mut finer = case.clone();
    for entry in entries {
        if !is_held(case, entry.key()) {
            let error = entry.error(format!("`{}` cannot be tightened", entry.key()));
            return Err(error.with_help("name a parameter of [fixed] or [series]"));
        }
        finer = finer.with(entry.key(), entry.finite()?);
    }
    Ok(Some(finer))
}

fn is_held(case: &Case, name: &str) -> bool {
    case.role(name).is_some() && !case.is_refined(name)
}

fn is_in_problem(case: &Case, name: &str) -> bool {
    let tables = ["problem", "define"].into_iter().flat_map(|table| case.section(table));
    case.is_in_formulas(name)
        && tables.flat_map(|table| table.entries).any(|value| value.names().iter().any(|used| used == name))
}
