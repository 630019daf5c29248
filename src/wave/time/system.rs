//! The semi-discrete problem M ü + D u̇ + A u = F, with given values on the boundary unknowns.

use super::{State, Step};
use crate::error::Result;
use crate::wave::legendre;
use crate::wave::linalg::{CellMatrix, Dissection, Matrix, MatrixExt};

/// D, with its matrix owned or borrowed.
#[derive(Clone, Copy)]
pub(crate) enum Damping<M> {
    /// D = νM.
    Proportional(f64),
    General(M),
}

impl<M> Damping<M> {
    pub(crate) fn as_ref(&self) -> Damping<&M> {
        match self {
            Self::Proportional(nu) => Damping::Proportional(*nu),
            Self::General(matrix) => Damping::General(matrix),
        }
    }
}

/// What drives the system.
pub(crate) trait Data: Sync {
    /// Σᵢ F(tᵢ) wᵢⱼ for each column j of `weights`.
    fn load(&self, times: &[f64], weights: &Matrix) -> Result<Matrix>;
    /// ġ on the boundary unknowns, a column per time.
    fn boundary_velocity(&self, times: &[f64]) -> Result<Matrix>;
}

#[derive(Clone, Copy)]
pub(crate) struct System<'a> {
    pub mass: &'a CellMatrix,
    pub damping: Damping<&'a CellMatrix>,
    pub stiffness: &'a CellMatrix,
    pub order: &'a Dissection,
    pub data: &'a dyn Data,
}

impl<'a> System<'a> {
    pub(super) fn free(&self) -> usize {
        self.mass.pattern.free
    }

    /// D as a factor and a matrix.
    pub(crate) fn damping_term(&self) -> (f64, &'a CellMatrix) {
        match self.damping {
            Damping::Proportional(nu) => (nu, self.mass),
            Damping::General(matrix) => (1.0, matrix),
        }
    }

    /// Columns over all unknowns that hold `boundary` and are zero elsewhere.
    pub(super) fn extended(&self, boundary: &Matrix) -> Matrix {
        let mut vectors = Matrix::zeros(self.mass.pattern.size, boundary.ncols());
        vectors.rows_mut(self.free(), boundary.nrows()).copy_from(boundary);
        vectors
    }

    /// The slab's vⱼ on the boundary unknowns: u̇ has ġ's moments up to degree r − 2, and its value at the slab's end.
    /// `None` if that is round-off beside the velocity before, as where u vanishes on the boundary.
    pub(super) fn lifting(&self, before: &State, step: &Step) -> Result<Option<Matrix>> {
        let (count, nodes) = (step.degree, step.rule().nodes.len());
        let at_end = legendre::values(count, &[1.0]);
        let mut weights = legendre::moments(count, step.rule()).resize_vertically(nodes + 1, 0.0);
        // The last coefficient is what the others leave of the value at the end.
        let mut last = -weights.columns(0, count - 1) * at_end.rows(0, count - 1);
        last[nodes] = 1.0;
        weights.set_column(count - 1, &(last.column(0) / at_end[count - 1]));
        let boundary = self.data.boundary_velocity(&[step.times(), vec![step.end]].concat())?.times(&weights);
        let negligible = boundary.largest() <= 2.0 * f64::EPSILON * before.velocity.largest();
        Ok((!negligible).then(|| self.extended(&boundary)))
    }
}

/// The vⱼ on all unknowns, from those on the free ones and those on the boundary.
pub(super) fn lifted(inside: Matrix, lifting: Option<Matrix>) -> Matrix {
    match lifting {
        Some(lifting) => inside + lifting,
        None => inside,
    }
}
