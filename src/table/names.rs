//! What the name of a column says about it.

use crate::rates::Variable;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A step size or a degree.
    Refined(Variable),
    /// A step size to this power, as in `dx^2`.
    Power(Variable, f64),
    /// Cells or unknowns, which give h once the dimension is known.
    Count,
    /// The reciprocal of a step size, such as a number of time steps.
    Reciprocal(Variable),
    /// A number of refinements.
    Level,
    /// The logarithm of a step or an error.
    Logarithm,
    Error,
    /// A rate worked out from the errors.
    Rate,
    /// The name of a curve, such as its method.
    Label,
    /// A row number, a timing or the like.
    Aside,
    Unknown,
}

impl Kind {
    /// Whether errors may be fitted against it.
    pub fn is_step(self) -> bool {
        matches!(self, Self::Refined(_) | Self::Power(..) | Self::Count | Self::Reciprocal(_) | Self::Level)
    }

    pub fn is_degree(self) -> bool {
        matches!(self, Self::Refined(variable) if variable.is_degree())
    }
}

#[rustfmt::skip]
const MESH_SIZES: &[&str] = &[
    "h", "dx", "δx", "deltax", "hmax", "maxh", "meshsize", "meshwidth", "cellsize", "elementsize", "spacing", "gridspacing",
];
const TIME_STEPS: &[&str] = &["dt", "δt", "deltat", "tau", "τ", "timestep", "stepsize"];
const STEP_COUNTS: &[&str] = &["steps", "nsteps", "numsteps", "timesteps", "nt", "slabs", "1/dt"];
const COUNTS: &[&str] =
    &["", "x", "cell", "element", "elem", "el", "dof", "unknown", "node", "point", "vertice", "triangle", "resolution"];
const LEVELS: &[&str] =
    &["level", "levels", "lvl", "lev", "cycle", "refinement", "refinements", "refine", "ref", "refs", "nref"];
const DEGREES: &[&str] = &["k", "p", "degree", "deg"];
const RATES: &[&str] = &["rate", "rates", "order", "eoc", "ooc", "roc", "slope", "ratio", "factor"];
const NORMS: &[&str] =
    &["e", "norm", "rms", "rmse", "mae", "mse", "triple", "energy", "inf", "einf", "l∞", "lmax", "emax"];
/// These also start longer names, such as `H1semi`.
const NORM_STEMS: &[&str] = &["l1", "l2", "h1", "h2", "linf", "hdiv", "hcurl", "el2", "eh1"];
const LABELS: &[&str] =
    &["series", "method", "scheme", "case", "run", "name", "label", "solver", "type", "family", "variant"];
#[rustfmt::skip]
const ASIDES: &[&str] = &[
    "index", "i", "row", "time", "cpu", "seconds", "runtime", "walltime", "elapsed", "memory", "iterations", "iter", "iters",
    "its", "cfl", "tol", "tolerance", "residual", "hmin", "dy", "dz", "hy", "hz", "status", "converged",
];

pub(super) fn kind(name: &str) -> Kind {
    if let Some(power) = power_of_step(name) {
        return power;
    }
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
    let is_norm = has(NORMS)
        || is(NORMS)
        || is(&["max", "maximum", "sup", "supremum"])
        || name.contains("||")
        || name.contains(['‖', '∞'])
        || name.contains("infty");
    let has_norm_stem =
        NORM_STEMS.iter().any(|stem| bare.starts_with(stem) || words.iter().any(|word| word.starts_with(stem)));
    match () {
        () if has(RATES) => Kind::Rate,
        () if has(&["log", "log2", "log10", "ln", "lg"]) => Kind::Logarithm,
        () if is_or_ends_with(MESH_SIZES) => Kind::Refined(Variable::H),
        () if is_or_ends_with(TIME_STEPS) => Kind::Refined(Variable::Dt),
        () if is(DEGREES) => Kind::Refined(Variable::K),
        () if bare == "r" => Kind::Refined(Variable::R),
        () if bare == "1/h" || bare == "1/dx" => Kind::Reciprocal(Variable::H),
        () if is(STEP_COUNTS) => Kind::Reciprocal(Variable::Dt),
        () if is_count(&bare) => Kind::Count,
        () if name.contains("err") || is_norm || has_norm_stem => Kind::Error,
        () if has(LEVELS) => Kind::Level,
        () if has(ASIDES) || is(ASIDES) || bare.is_empty() => Kind::Aside,
        () if has(LABELS) => Kind::Label,
        () => Kind::Unknown,
    }
}

/// As `dx^2`, `h**3`, `h²`, `dt2`, `1/h^2` and `sqrt(h)`. With a capital, `H^2` is a norm, and so is `h2`.
fn power_of_step(name: &str) -> Option<Kind> {
    let name =
        name.replace("**", "^").replace('²', "^2").replace('³', "^3").replace(['$', '{', '}', '(', ')', '\\', ' '], "");
    if name.starts_with("H^") {
        return None;
    }
    let name = name.to_lowercase().replace('∆', "δ");
    let (base, exponent) = match name.split_once('^') {
        Some((base, exponent)) => (base, super::number::plain_number(exponent)?),
        None if let Some(base) = name.strip_prefix("sqrt").or(name.strip_prefix('√')) => (base, 0.5),
        None => (name.strip_suffix('2').filter(|base| *base != "h")?, 2.0),
    };
    let (base, exponent) = base.strip_prefix("1/").map_or((base, exponent), |base| (base, -exponent));
    let variable =
        [(MESH_SIZES, Variable::H), (TIME_STEPS, Variable::Dt)].into_iter().find(|(names, _)| names.contains(&base));
    Some(Kind::Power(variable?.1, exponent)).filter(|_| exponent.is_normal())
}

/// Whether a name is that of an error, as "L2" is.
pub(crate) fn names_error(name: &str) -> bool {
    kind(name) == Kind::Error
}

/// Whether a name is that of something other than an error, as "h", "dofs" and "seconds" are.
pub(crate) fn names_aside(name: &str) -> bool {
    !matches!(kind(name), Kind::Error | Kind::Unknown)
}

/// Whether a name says that the error is squared, as "error^2" and "MSE" do. "L^2" does not.
pub(super) fn names_square(name: &str) -> bool {
    let name = name.to_lowercase().replace("**", "^").replace('²', "^2").replace(['$', '{', '}', ' '], "");
    name == "mse"
        || name.contains("squared") && !name.contains("root")
        || ["error^2", "err^2", "|^2", ")^2"].iter().any(|end| name.contains(end))
}

/// Whether a name starts with that of a step, as "h_mean" does.
pub(super) fn starts_with_step(name: &str) -> bool {
    name.split(['_', ' ', '-'])
        .next()
        .is_some_and(|word| matches!(kind(word), Kind::Refined(Variable::H | Variable::Dt)))
}

/// Whether a name says what is counted, as "cells" does. "n" may count anything.
pub(super) fn says_what_it_counts(name: &str) -> bool {
    kind(name) == Kind::Count && name.chars().filter(|c| c.is_alphabetic()).count() > 1
}

/// As "N", "nx", "cells", "ndofs" or "number of elements".
fn is_count(bare: &str) -> bool {
    let counts =
        |prefix: &str| bare.strip_prefix(prefix).is_some_and(|rest| COUNTS.contains(&rest.trim_end_matches('s')));
    ["n", "num", "numberof"].into_iter().any(counts) || (bare.len() > 1 && counts(""))
}

/// Whether a cell labels a row that sums up the others.
pub(super) fn is_summary(cell: &str) -> bool {
    const SUMMARIES: [&str; 9] = ["total", "totals", "sum", "mean", "average", "rate", "order", "slope", "expected"];
    SUMMARIES.contains(&cell.to_lowercase().trim_end_matches(':'))
}

/// Whether a word of a header that is split by spaces belongs to the word before it, as in "L2 error", "n cells" and "h (m)".
pub(super) fn continues(previous: &str, word: &str) -> bool {
    let is_suffix = matches!(word.to_lowercase().as_str(), "error" | "err" | "err." | "norm");
    let is_counted = matches!(previous, "n" | "no." | "num") && says_what_it_counts(word);
    is_counted
        || word.starts_with(['(', '['])
        || word == "size"
        || (is_suffix && matches!(kind(previous), Kind::Error | Kind::Unknown))
}
