//! How each language spells formulas.

use crate::formula::graph::Node;

/// Pairs of an operation's own name and a text.
type Table = &'static [(&'static str, &'static str)];

pub(super) struct Language {
    pub name: &'static str,
    /// In lower case, the usual one first.
    pub extensions: &'static [&'static str],
    pub template: &'static str,
    /// The environment variable that lists where it looks for a file, if it does not look in the current folder.
    pub search_path: Option<&'static str>,
    /// Writes a number so that it is real and of double precision.
    pub number: fn(f64) -> String,
    pub pi: &'static str,
    /// What stands before the name of a function such as `sin`.
    pub library: &'static str,
    /// `$a` to the whole power `$n`.
    pub whole_power: &'static str,
    /// The operations that are not spelt as ours, with `$a`, `$b` and `$c` for their operands.
    pub spellings: Table,
    /// The functions that it lacks, as formulas in x.
    pub lacks: Table,
    /// The operations that stop the program or turn complex outside their domain. Each has a formula in x that makes
    /// such an operand NaN.
    pub guards: Table,
    /// Its keywords, and the names that the file itself uses.
    pub reserved: &'static str,
    /// Whether the file's stem is a name inside the file.
    pub reserves_stem: bool,
    pub ignores_case: bool,
    pub has_underscores: bool,
}

pub(super) fn lookup(table: Table, node: Node) -> Option<&'static str> {
    table.iter().find(|(name, _)| *name == node.name()).map(|(_, text)| *text)
}

/// The shortest decimal that reads back exactly. It always has a point or an exponent.
fn decimal(value: f64) -> String {
    format!("{value:?}")
}

const SIGN: (&str, &str) = ("sign", "if(x > 0, 1, if(x < 0, -1, 0))");
/// Unlike exp(x) − 1 and log(1 + x), these keep their digits near 0.
const EXPM1: (&str, &str) = ("expm1", "if(abs(x) < 1, 2*exp(x/2)*sinh(x/2), exp(x) - 1)");
const LOG1P: (&str, &str) = ("log1p", "if(abs(x) < 0.5, 2*atanh(x/(2 + x)), log(1 + x))");

const NOT_NEGATIVE: &str = "if(x < 0, 0/0, x)";
const WITHIN_ONE: &str = "if(abs(x) > 1, 0/0, x)";
const FINITE: &str = "if(abs(x) > 1e308, 0/0, x)";
#[rustfmt::skip]
const REAL_DOMAINS: Table = &[
    ("sqrt", NOT_NEGATIVE), ("log", NOT_NEGATIVE), ("log10", NOT_NEGATIVE), ("^", NOT_NEGATIVE),
    ("asin", WITHIN_ONE), ("acos", WITHIN_ONE), ("atanh", WITHIN_ONE),
    ("acosh", "if(x < 1, 0/0, x)"), ("log1p", "if(x < -1, 0/0, x)"),
    ("sin", FINITE), ("cos", FINITE), ("tan", FINITE),
];

/// What an entry leaves out is as in C.
pub(super) static LANGUAGES: [Language; 7] = [PYTHON, C, FORTRAN, RUST, JULIA, MATLAB, FREEFEM];

#[rustfmt::skip]
const PYTHON: Language = Language {
    name: "Python",
    extensions: &["py"],
    template: include_str!("templates/python.jinja"),
    search_path: Some("PYTHONPATH"),
    pi: "np.pi",
    library: "np.",
    whole_power: "$a**$n",
    spellings: &[
        ("^", "$a**$b"), ("if", "np.where($a, $b, $c)"),
        ("and", "np.logical_and($a, $b)"), ("or", "np.logical_or($a, $b)"), ("not", "np.logical_not($a)"),
        ("asin", "np.arcsin($a)"), ("acos", "np.arccos($a)"), ("atan", "np.arctan($a)"),
        ("asinh", "np.arcsinh($a)"), ("acosh", "np.arccosh($a)"), ("atanh", "np.arctanh($a)"),
        ("atan2", "np.arctan2($a, $b)"), ("min", "np.minimum($a, $b)"), ("max", "np.maximum($a, $b)"),
        ("erf", "_erf($a)"), ("erfc", "_erfc($a)"), ("besselj", "special.jv($n, $a)"),
    ],
    lacks: &[],
    reserved: "False None True as assert async await break class continue def del elif except finally for from global \
               import in is lambda nonlocal pass raise return try while with yield float functools math np special",
    ..C
};

#[rustfmt::skip]
const C: Language = Language {
    name: "C and C++",
    extensions: &["h", "hpp", "hh", "hxx"],
    template: include_str!("templates/c.jinja"),
    search_path: Some("CPATH"),
    number: decimal,
    // M_PI is not in standard C.
    pi: "$stem_pi",
    library: "",
    whole_power: "pow($a, $n)",
    spellings: &[
        ("^", "pow($a, $b)"), ("if", "$a ? $b : $c"), ("and", "$a && $b"), ("or", "$a || $b"), ("not", "!($a)"),
        ("abs", "fabs($a)"), ("min", "fmin($a, $b)"), ("max", "fmax($a, $b)"), ("besselj", "jn($n, $a)"),
    ],
    lacks: &[SIGN],
    guards: &[],
    reserved: "pi",
    reserves_stem: false,
    ignores_case: false,
    has_underscores: true,
};

#[rustfmt::skip]
const FORTRAN: Language = Language {
    name: "Fortran",
    extensions: &["f90", "f95", "f03", "f08"],
    template: include_str!("templates/fortran.jinja"),
    search_path: None,
    number: |value| {
        let text = decimal(value);
        if text.contains('e') { text.replace('e', "d") } else { text + "d0" }
    },
    pi: "pi",
    whole_power: "$a**$n",
    spellings: &[
        ("^", "$a**$b"), ("if", "merge($b, $c, $a)"), ("and", "$a .and. $b"), ("or", "$a .or. $b"),
        ("not", "(.not. ($a))"), ("besselj", "bessel_jn($n, $a)"),
    ],
    lacks: &[SIGN, EXPM1, LOG1P],
    reserved: "x y z t pi value merge bessel_jn real",
    reserves_stem: true,
    ignores_case: true,
    ..C
};

#[rustfmt::skip]
const RUST: Language = Language {
    name: "Rust",
    extensions: &["rs"],
    template: include_str!("templates/rust.jinja"),
    search_path: None,
    pi: "pi",
    library: "f64::",
    whole_power: "f64::powi($a, $n)",
    spellings: &[
        ("^", "f64::powf($a, $b)"), ("if", "if $a { $b } else { $c }"),
        ("and", "$a && $b"), ("or", "$a || $b"), ("not", "!($a)"),
        ("log", "f64::ln($a)"), ("expm1", "f64::exp_m1($a)"), ("log1p", "f64::ln_1p($a)"),
        ("erf", "libm::erf($a)"), ("erfc", "libm::erfc($a)"), ("besselj", "libm::jn($n, $a)"),
    ],
    reserved: "Self abstract as async await become box break const continue crate do dyn enum extern false final fn \
               for gen impl in let loop macro match mod move mut override priv pub ref return self static struct \
               super trait true try type typeof unsafe unsized use virtual where while yield",
    ..C
};

#[rustfmt::skip]
const JULIA: Language = Language {
    name: "Julia",
    extensions: &["jl"],
    template: include_str!("templates/julia.jinja"),
    search_path: None,
    pi: "pi",
    whole_power: "$a^$n",
    spellings: &[
        ("if", "$a ? $b : $c"), ("and", "$a && $b"), ("or", "$a || $b"), ("not", "!($a)"),
        ("atan2", "atan($a, $b)"), ("besselj", "besselj($n, $a)"),
    ],
    lacks: &[],
    guards: REAL_DOMAINS,
    reserved: "Base Core Main NaN baremodule begin break catch const continue do elseif end eval export false finally \
               float for function global import in include isa let local macro module quote return struct true try \
               using where while",
    ..C
};

#[rustfmt::skip]
const MATLAB: Language = Language {
    name: "MATLAB and Octave",
    extensions: &["m"],
    template: include_str!("templates/matlab.jinja"),
    search_path: None,
    pi: "pi",
    whole_power: "$a.^$n",
    spellings: &[
        ("*", "$a .* $b"), ("/", "$a ./ $b"), ("^", "$a.^$b"), ("if", "choose($a, $b, $c)"),
        ("and", "$a & $b"), ("or", "$a | $b"), ("not", "~($a)"), ("besselj", "real(besselj($n, $a))"),
    ],
    lacks: &[],
    guards: REAL_DOMAINS,
    reserved: "NaN break case catch choose classdef continue do elseif end end_try_catch endfor endfunction endif \
               endswitch endwhile for formulas function global otherwise parfor persistent real return size spmd \
               switch try until unwind_protect value while zeros",
    reserves_stem: true,
    ..C
};

#[rustfmt::skip]
const FREEFEM: Language = Language {
    name: "FreeFEM",
    extensions: &["idp", "edp"],
    template: include_str!("templates/freefem.jinja"),
    search_path: None,
    number: |value| if value.is_nan() { "NaN()".to_owned() } else { decimal(value) },
    pi: "pi",
    whole_power: "pow($a, $n.0)",
    spellings: &[
        ("^", "pow($a, $b)"), ("if", "($a ? $b : $c)"), ("and", "$a && $b"), ("or", "$a || $b"), ("not", "!($a)"),
        ("besselj", "jn($n, $a)"),
    ],
    lacks: &[SIGN, EXPM1, LOG1P],
    guards: &[("/", "if(abs(x) > 0, x, 0/0)")],
    reserved: "Cmapmatrix Cmatrix R3 bool border break catch complex continue element end fespace for func ifstream \
               include int load macro mapmatrix matrix mesh mesh3 meshL meshS ofstream problem real return solve \
               string throw try varf vertex while N NaN P P0 P1 P2 area cout dx dy dz jn label on region volume",
    has_underscores: false,
    ..C
};
