//! Conditions on a point, such as `x > 0.999 or y < 0.001`.

use nalgebra::Vector3;

use super::{Formula, Scope, SyntaxError, parser};

/// Comparisons joined by `and`, `or`, `not` and brackets.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition(Formula);

impl Condition {
    pub(crate) fn parse_in(text: &str, scope: &Scope) -> Result<Self, SyntaxError> {
        parser::condition(text, scope).map(Self)
    }

    /// Whether it holds at this point, at t = 0. It does not where a side of a comparison is NaN.
    pub(crate) fn holds_at(&self, point: &Vector3<f64>) -> bool {
        self.0.at([0.0, point.x, point.y, point.z]) == 1.0
    }

    /// The formula that is 1 where the condition holds, 0 where it does not, and NaN where it has no meaning.
    pub(crate) fn formula(&self) -> &Formula {
        &self.0
    }
}
