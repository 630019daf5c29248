//! How wide a gap between cells may be, and still be put down to the way their coordinates were written.

use super::Draft;

/// A gap this narrow, over the thickness of the cells beside it, is always closed.
const NARROW_GAP: f64 = 1e-4;
/// A gap narrower than this, over the thickness, is a crack and not a feature of the domain.
/// It is closed if rounding explains it, and refused if not.
pub(super) const CRACK: f64 = 2e-2;
/// A vertex, and the edge that it should lie on, each move by up to √3 times the rounding of a coordinate.
const GAP_PER_ROUNDING: f64 = 3.5;

#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    /// The error of arithmetic in the program that made the mesh.
    pub round_off: f64,
    /// The widest gap that the rounding of coordinates in the file can open.
    rounding: f64,
}

impl Tolerance {
    /// The widest gap that may be closed beside a cell of this thickness.
    pub fn gap_beside(self, thickness: f64) -> f64 {
        (NARROW_GAP * thickness).max(self.rounding.min(CRACK * thickness)) + self.round_off
    }
}

impl Draft {
    /// The digits of the coordinates, if so few may have opened a gap beside a cell of this thickness.
    pub(super) fn too_few_digits_for(&self, thickness: f64) -> Option<usize> {
        let rounding = self.possible_rounding?;
        (GAP_PER_ROUNDING * rounding.error > NARROW_GAP * thickness).then_some(rounding.digits)
    }

    pub(super) fn tolerance(&self) -> Tolerance {
        let rounding = self.rounding.map_or(0.0, |rounding| GAP_PER_ROUNDING * rounding.error);
        Tolerance { round_off: self.bounds().round_off(), rounding }
    }
}
