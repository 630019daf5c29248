//! What the name of a column says about it.

use crate::rates::Variable;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A step size or a degree.
    Refined(Variable),
    /// Cells or unknowns, which give h once the dimension is known.
    Count,
    /// The reciprocal of a step size, such as a number of time steps.
    Reciprocal(Variable),
    Error,
    /// A rate worked out from the errors.
    Rate,
    /// A row number, a timing or the like.
    Aside,
    Unknown,
}

const MESH_SIZES: &[&str] = &[
    "h",
    "dx",
    "δx",
    "deltax",
    "hmax",
    "maxh",
    "meshsize",
    "meshwidth",
    "cellsize",
    "elementsize",
    "spacing",
    "gridspacing",
];
const TIME_STEPS: &[&str] = &["dt", "δt", "deltat", "tau", "τ", "timestep", "stepsize"];
const STEP_COUNTS: &[&str] = &["steps", "nsteps", "numsteps", "timesteps", "nt", "slabs", "1/dt"];
const COUNTS: &[&str] =
    &["", "x", "cell", "element", "elem", "el", "dof", "unknown", "node", "point", "vertice", "triangle", "resolution"];
const DEGREES: &[&str] = &["k", "p", "degree", "deg"];
const RATES: &[&str] = &["rate", "rates", "order", "eoc", "ooc", "roc", "slope", "ratio", "factor"];
const NORMS: &[&str] =
    &["e", "l1", "l2", "h1", "h2", "linf", "linfty", "l∞", "norm", "rms", "rmse", "triple", "energy"];
const ASIDES: &[&str] =
    &["level", "cycle", "index", "i", "run", "time", "cpu", "seconds", "runtime", "iterations", "iter"];

pub(super) fn kind(name: &str) -> Kind {
    let name = name.to_lowercase().replace('∆', "δ").replace('²', "2").replace('¹', "1").replace(['^', '{', '}'], "");
    let words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric() && c != '∞').collect();
    let has = |list: &[&str]| words.iter().any(|word| list.contains(word));
    // A unit or a remark in brackets is no part of the name.
    let bare: String =
        name.chars().take_while(|c| !"([".contains(*c)).filter(|&c| c.is_alphanumeric() || c == '/').collect();
    let is = |list: &[&str]| list.contains(&bare.as_str());
    // As in "mesh size h".
    let is_or_ends_with = |list: &[&str]| {
        is(list) || list.iter().any(|end| bare.strip_suffix(end).is_some_and(|start| list.contains(&start)))
    };
    match () {
        () if has(RATES) => Kind::Rate,
        () if is_or_ends_with(MESH_SIZES) => Kind::Refined(Variable::H),
        () if is_or_ends_with(TIME_STEPS) => Kind::Refined(Variable::Dt),
        () if is(DEGREES) => Kind::Refined(Variable::K),
        () if bare == "r" => Kind::Refined(Variable::R),
        () if bare == "1/h" => Kind::Reciprocal(Variable::H),
        () if is(STEP_COUNTS) => Kind::Reciprocal(Variable::Dt),
        () if is_count(&bare) => Kind::Count,
        () if name.contains("err") || name.contains("||") || name.contains('‖') || has(NORMS) || is(NORMS) => {
            Kind::Error
        }
        () if has(ASIDES) || bare.is_empty() => Kind::Aside,
        () => Kind::Unknown,
    }
}

/// Whether a name is that of an error, as "L2" is.
pub(crate) fn names_error(name: &str) -> bool {
    kind(name) == Kind::Error
}

/// Whether a name is that of something other than an error, as "h", "dofs" and "seconds" are.
pub(crate) fn names_aside(name: &str) -> bool {
    !matches!(kind(name), Kind::Error | Kind::Unknown)
}

/// As "N", "nx", "cells", "ndofs" or "number of elements".
fn is_count(bare: &str) -> bool {
    let counts =
        |prefix: &str| bare.strip_prefix(prefix).is_some_and(|rest| COUNTS.contains(&rest.trim_end_matches('s')));
    ["n", "num", "numberof"].into_iter().any(counts) || (bare.len() > 1 && counts(""))
}

/// Whether a cell labels a row that sums up the others.
pub(super) fn is_summary(cell: &str) -> bool {
    ["total", "totals", "sum", "mean", "average"].contains(&cell.to_lowercase().trim_end_matches(':'))
}

/// Whether a word of a header that is split by spaces belongs to the word before it, as in "L2 error" and "h (m)".
pub(super) fn continues(previous: &str, word: &str) -> bool {
    let is_suffix = matches!(word.to_lowercase().as_str(), "error" | "err" | "err." | "norm");
    word.starts_with(['(', '['])
        || word == "size"
        || (is_suffix && matches!(kind(previous), Kind::Error | Kind::Unknown))
}
