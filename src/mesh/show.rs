//! Numbers and positions as messages show them.

use super::topology::{Mesh, Point};

/// To so many significant digits, without trailing zeros.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    // Adding zero drops the sign of −0.
    if value == 0.0 || (1e-4..1e9).contains(&value.abs()) { format!("{}", value + 0.0) } else { format!("{value:e}") }
}

pub(super) fn show(point: &Point, dimension: usize) -> String {
    format!("({})", point.iter().take(dimension).map(|&x| rounded(x, 8)).collect::<Vec<_>>().join(", "))
}

impl Mesh {
    /// A position, with as many coordinates as the mesh has.
    pub(crate) fn show(&self, point: &Point) -> String {
        show(point, self.dimension)
    }
}
