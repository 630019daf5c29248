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
    Exp,
    Log,
    Sqrt,
    Abs,
    Sinh,
    Cosh,
    Tanh,
    Atan,
    Negate,
}

impl Unary {
    pub(super) const FUNCTIONS: [Self; 11] = {
        use Unary::*;
        [Sin, Cos, Tan, Exp, Log, Sqrt, Abs, Sinh, Cosh, Tanh, Atan]
    };

    pub(super) fn name(self) -> &'static str {
        ["sin", "cos", "tan", "exp", "log", "sqrt", "abs", "sinh", "cosh", "tanh", "atan", "-"][self as usize]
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
            Self::Negate => -a,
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
    /// Comparisons give 1 or 0, and stand only as the condition of an `if`.
    Less,
    LessOrEqual,
}

impl Binary {
    pub(super) const FUNCTIONS: [Self; 3] = [Self::Atan2, Self::Min, Self::Max];

    pub(super) fn name(self) -> &'static str {
        [" + ", " - ", "*", "/", "^", "atan2", "min", "max", " < ", " <= "][self as usize]
    }

    #[inline(always)]
    pub(super) fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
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
