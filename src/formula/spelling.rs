//! The names that formulas know, their spellings in other languages, and advice for the names that they do not know.

use std::f64::consts;

use super::graph::Node;
use super::operation::{Binary, Coordinate, Unary};

/// Functions that are written in terms of the operations, by `functions.rs`.
#[rustfmt::skip]
const COMPOSITE: &[&str] = &[
    "pow", "hypot", "besselj", "cbrt", "log2", "exp2", "sec", "csc", "cot", "sech", "csch", "coth", "heaviside", "copysign",
    "sinpi", "cospi",
];

/// Functions that are known only before a bracket, so that their names are free for the user's own values.
#[rustfmt::skip]
const UNRESERVED: &[&str] = &[
    "j0", "j1", "square", "real", "rational", "merge", "ifpos", "piecewise", "lt", "le", "gt", "ge",
    "d", "grad", "div", "curl", "laplacian", "dot", "inner", "cross", "outer", "norm", "transpose", "sym", "trace",
    "identity", "vector", "ones", "zeros", "size",
];

pub(super) const KEYWORDS: [&str; 5] = ["if", "else", "and", "or", "not"];

/// Each function's other names, in lower case.
const ALIASES: &[(&str, &[&str])] = &[
    ("abs", &["fabs", "absolute"]),
    ("acos", &["arccos"]),
    ("acosh", &["arccosh", "arcosh"]),
    ("and", &["logical_and"]),
    ("asin", &["arcsin"]),
    ("asinh", &["arcsinh", "arsinh"]),
    ("atan", &["arctan"]),
    ("atan2", &["arctan2", "atan_2"]),
    ("atanh", &["arctanh", "artanh"]),
    ("besselj", &["jn", "jv", "bessel_j", "bessel_jn", "besjn", "cyl_bessel_j"]),
    ("curl", &["rot"]),
    ("d", &["diff", "derivative"]),
    ("div", &["divergence"]),
    ("grad", &["gradient"]),
    ("identity", &["eye"]),
    ("if", &["where", "ifelse", "conditional"]),
    ("j0", &["besselj0", "bessel_j0", "besj0"]),
    ("j1", &["besselj1", "bessel_j1", "besj1"]),
    ("laplacian", &["laplace", "lap", "δ"]),
    ("log", &["ln", "alog"]),
    ("log10", &["alog10"]),
    ("max", &["fmax", "maximum", "amax1", "dmax1", "max_value"]),
    ("min", &["fmin", "minimum", "amin1", "dmin1", "min_value"]),
    ("not", &["logical_not"]),
    ("ones", &["ones_like"]),
    ("or", &["logical_or"]),
    ("pow", &["power", "float_power"]),
    ("real", &["dble", "float", "double", "float64", "integer"]),
    ("sign", &["sgn", "signum"]),
    ("square", &["sqr"]),
    ("trace", &["tr"]),
    ("vector", &["vec", "as_vector", "as_matrix", "array", "matrix"]),
    ("zeros", &["zeros_like"]),
];

/// The functions whose names no definition may take.
pub(super) fn reserved_functions() -> impl Iterator<Item = &'static str> {
    let operations = Unary::FUNCTIONS.map(Unary::name).into_iter().chain(Binary::FUNCTIONS.map(Binary::name));
    operations.chain(COMPOSITE.iter().copied())
}

/// Our name for the function that is called by this one.
pub(super) fn function(written: &str) -> Option<&'static str> {
    // SymPy's S(1)/2.
    if written == "S" {
        return Some("real");
    }
    let name = written.to_lowercase();
    // Fortran's DSIN, and C's sinf and sinl.
    let stems = [name.strip_prefix('d'), name.strip_suffix(['f', 'l'])].into_iter().flatten();
    let mut typed = stems.filter_map(own_name).filter(|&own| reserved_functions().any(|function| function == own));
    own_name(&name).or_else(|| typed.next())
}

fn own_name(name: &str) -> Option<&'static str> {
    let mut own = reserved_functions().chain(UNRESERVED.iter().copied()).chain(["if", "and", "or", "not"]);
    let aliased = || ALIASES.iter().find(|(_, aliases)| aliases.contains(&name)).map(|(own, _)| *own);
    own.find(|own| *own == name).or_else(aliased)
}

/// The number of arguments that one of our functions usually takes.
pub(super) fn argument_count(function: &str) -> usize {
    match function {
        "if" | "merge" | "ifpos" => 3,
        "atan2" | "min" | "max" | "pow" | "hypot" | "besselj" | "copysign" | "rational" | "d" => 2,
        "dot" | "inner" | "cross" | "outer" | "lt" | "le" | "gt" | "ge" => 2,
        _ => 1,
    }
}

/// The coordinate or constant of this name.
pub(super) fn value(written: &str) -> Option<Node> {
    // `T` could be the time, the final time or a temperature.
    let name = if written == "T" { return None } else { written.to_lowercase() };
    if let Some(coordinate) = Coordinate::ALL.into_iter().find(|coordinate| coordinate.name() == name) {
        return Some(Node::Coordinate(coordinate));
    }
    Some(match name.as_str() {
        "pi" | "π" | "m_pi" | "dolfin_pi" | "petsc_pi" => Node::Pi,
        "m_pi_2" => Node::number(consts::FRAC_PI_2),
        "m_pi_4" => Node::number(consts::FRAC_PI_4),
        "m_1_pi" => Node::number(consts::FRAC_1_PI),
        "m_2_pi" => Node::number(consts::FRAC_2_PI),
        "m_2_sqrtpi" => Node::number(consts::FRAC_2_SQRT_PI),
        "m_sqrt2" => Node::number(consts::SQRT_2),
        "m_sqrt1_2" => Node::number(consts::FRAC_1_SQRT_2),
        "m_e" | "ℯ" => Node::number(consts::E),
        "m_ln2" => Node::number(consts::LN_2),
        "m_ln10" => Node::number(consts::LN_10),
        _ => return None,
    })
}

/// The value of a name that follows a library's, as in `math.e`. Alone, most of these are the user's to define.
pub(super) fn library_value(written: &str) -> Option<Node> {
    match written.to_lowercase().as_str() {
        "e" => Some(Node::number(consts::E)),
        "tau" => Some(Node::number(consts::TAU)),
        "sqrt2" => Some(Node::number(consts::SQRT_2)),
        _ => value(written),
    }
}

/// Advice for an unknown name before a bracket. It guesses at no function, since `sinc` is no slip for `sin`.
pub(super) fn advice_for_function(written: &str) -> String {
    let name = written.to_lowercase();
    let mut undoubled: Vec<char> = name.chars().collect();
    undoubled.dedup();
    let letters = |word: &str| {
        let mut letters: Vec<char> = word.chars().collect();
        letters.sort_unstable();
        letters
    };
    // A doubled letter or two swapped ones cannot be meant.
    let is_slip = |own: &&str| {
        own.chars().eq(undoubled.iter().copied())
            || (letters(own) == letters(&name) && strsim::damerau_levenshtein(own, &name) == 1)
    };
    match reserved_functions().chain(["grad", "div", "curl", "laplacian"]).find(is_slip) {
        Some(own) => format!("did you mean `{own}`?"),
        None => "docs/formulas.md lists the functions; for a product, write * before the bracket".into(),
    }
}

/// Advice for an unknown name that stands for a value, where the user has `defined` these.
pub(super) fn advice_for_value(written: &str, defined: &[&str]) -> String {
    let name = written.to_lowercase();
    let is_known = |name: &str| defined.contains(&name) || value(name).is_some();
    if let Some(other_case) = defined.iter().find(|known| known.to_lowercase() == name) {
        return format!("did you mean `{other_case}`? Capitals matter in the names that a study defines");
    }
    if let Some((unknown, axes)) = written.rsplit_once('_')
        && defined.contains(&unknown)
        && !axes.is_empty()
        && axes.chars().all(|c| "txyz".contains(c))
    {
        let axes: Vec<String> = axes.chars().map(String::from).collect();
        return format!("write this derivative as d({unknown}, {})", axes.join(", "));
    }
    if written == "f" && defined.contains(&"u") {
        return "leave f out, since it is what the equation gives; or give `f` a value under [define]".into();
    }
    if name == "e" {
        return format!("write exp(1) for Euler's number, or give `{written}` a value under [define]");
    }
    let mut halves = written.char_indices().skip(1).take(40).map(|(middle, _)| written.split_at(middle));
    if let Some((left, right)) = halves.find(|(left, right)| is_known(left) && is_known(right)) {
        return format!("write products with *, as in {left}*{right}");
    }
    if name.chars().all(|c| "txyz".contains(c)) {
        return "write products with *, as in x*y".into();
    }
    if let Some(near) = crate::error::nearest(written, defined.iter().copied()) {
        return format!("did you mean `{near}`?");
    }
    let known: Vec<&str> = ["t", "x", "y", "z", "pi"].into_iter().chain(defined.iter().copied().take(20)).collect();
    format!("the names here are {}; [define] gives a value to others", known.join(", "))
}
