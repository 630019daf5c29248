//! What holds for a solver that says nothing else: the keys of its studies, its step size and its tables.

mod step;
mod tables;
mod tighten;

pub(super) use step::{cost, x};
pub(super) use tables::cells;
pub(crate) use tables::{label, outline, parameter_cell, parameter_column};
pub(crate) use tighten::tighten;

use super::file::keys::{Dialect, Section, key, one_or_named, real};
use super::{Manufactured, Study};
use crate::error::Result;

const PROBLEM: Section = Section {
    name: "problem",
    description: "The equation and its manufactured solution.",
    keys: &[
        key("u", "The solution, a formula in t, x, y, z. For a system, a table with one per unknown.", one_or_named),
        key("equation", "For an outside solver: the left side of the equation, which gives f.", one_or_named),
        key("T", "The final time. Default 1.", real),
    ],
};

/// The keys for a solver that reads the parameters `names`.
pub(crate) fn dialect(mut names: Vec<String>) -> Dialect {
    // The harness reads it, as the step size.
    names.push("h".into());
    Dialect {
        sections: vec![&PROBLEM],
        parameters: &[],
        names,
        lists: &[],
        rivals: &[],
        has_reference: false,
        has_unknowns: true,
    }
}

/// Reads every formula of every case.
pub(crate) fn check(study: &Study) -> Result<()> {
    for case in &study.cases {
        Manufactured::of(case)?;
        case.final_time()?;
        case.mesh_source()?;
        tighten::stated(case)?;
    }
    Ok(())
}
