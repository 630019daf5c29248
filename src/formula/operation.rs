//! The coordinates, functions and operators of formulas, and their values.
//!
//! Functions come from `libm`, so that they round alike on every platform. All of them pass NaN on.

use super::trigonometry;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Coordinate {
    T,
    X,
    Y,
    Z,
}

impl Coordinate {
    pub(crate) const ALL: [Self; 4] = [Self::T, Self::X, Self::Y, Self::Z];
    pub(crate) const SPACE: [Self; 3] = [Self::X, Self::Y, Self::Z];

    pub(crate) fn name(self) -> &'static str {
        ["t", "x", "y", "z"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Unary {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Exp,
    Expm1,
    Log,
    Log10,
    Log1p,
    Sqrt,
    Abs,
    Sign,
    Erf,
    Erfc,
    /// Bessel's function of the first kind, of this order.
    BesselJ(u16),
    Negate,
    Not,
}

impl Unary {
    /// Those that are called by their name with one argument.
    #[rustfmt::skip]
    pub(super) const FUNCTIONS: [Self; 22] = {
        use Unary::*;
        [
            Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
            Exp, Expm1, Log, Log10, Log1p, Sqrt, Abs, Sign, Erf, Erfc,
        ]
    };

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Asinh => "asinh",
            Self::Acosh => "acosh",
            Self::Atanh => "atanh",
            Self::Exp => "exp",
            Self::Expm1 => "expm1",
            Self::Log => "log",
            Self::Log10 => "log10",
            Self::Log1p => "log1p",
            Self::Sqrt => "sqrt",
            Self::Abs => "abs",
            Self::Sign => "sign",
            Self::Erf => "erf",
            Self::Erfc => "erfc",
            Self::BesselJ(_) => "besselj",
            Self::Negate => "-",
            Self::Not => "not",
        }
    }

    #[inline(always)]
    pub(super) fn apply(self, a: f64) -> f64 {
        match self {
            Self::Sin if a.abs() < trigonometry::RANGE => trigonometry::sin(a),
            Self::Cos if a.abs() < trigonometry::RANGE => trigonometry::cos(a),
            Self::Sin => libm::sin(a),
            Self::Cos => libm::cos(a),
            Self::Tan => libm::tan(a),
            Self::Exp => libm::exp(a),
            Self::Log => libm::log(a),
            Self::Sqrt => a.sqrt(),
            Self::Abs => a.abs(),
            Self::Sinh => libm::sinh(a),
            Self::Cosh => libm::cosh(a),
            Self::Tanh => libm::tanh(a),
            Self::Atan => libm::atan(a),
            Self::Asin => libm::asin(a),
            Self::Acos => libm::acos(a),
            Self::Asinh => libm::asinh(a),
            Self::Acosh => libm::acosh(a),
            Self::Atanh => libm::atanh(a),
            Self::Expm1 => libm::expm1(a),
            Self::Log10 => libm::log10(a),
            Self::Log1p => libm::log1p(a),
            Self::Erf => libm::erf(a),
            Self::Erfc => libm::erfc(a),
            Self::Sign if a == 0.0 => 0.0,
            Self::Sign => a.signum(),
            Self::BesselJ(order) => libm::jn(i32::from(order), a),
            Self::Negate => -a,
            Self::Not => 1.0 - a,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Atan2,
    Min,
    Max,
    /// Conditions give 1 or 0, and stand only in other conditions and as the first operand of an `if`.
    Less,
    LessOrEqual,
    And,
    Or,
}

impl Binary {
    pub(super) const FUNCTIONS: [Self; 3] = [Self::Atan2, Self::Min, Self::Max];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Add => " + ",
            Self::Subtract => " - ",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Power => "^",
            Self::Atan2 => "atan2",
            Self::Min => "min",
            Self::Max => "max",
            Self::Less => " < ",
            Self::LessOrEqual => " <= ",
            Self::And => " and ",
            Self::Or => " or ",
        }
    }

    #[inline(always)]
    pub(super) fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::And => select(a, b, 0.0),
            Self::Or => select(a, 1.0, b),
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Power => libm::pow(a, b),
            Self::Atan2 => libm::atan2(a, b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Less => f64::from(a < b),
            Self::LessOrEqual => f64::from(a <= b),
        }
    }
}

/// The branch that is not taken may be NaN without harm.
#[inline(always)]
pub(super) fn select(condition: f64, then: f64, otherwise: f64) -> f64 {
    if condition == 1.0 {
        then
    } else if condition == 0.0 {
        otherwise
    } else {
        f64::NAN
    }
}
