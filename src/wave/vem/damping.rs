//! The damping matrix where it is no multiple of the mass matrix:
//!
//! ```text
//! d(v, w) = (ν Π⁰v, Π⁰w) + σ_M ν̄ |E| Σ dofᵢ(v − Π⁰v) dofᵢ(w − Π⁰w) + ∫ √(ρμ) v w over absorbing sides
//! ```

use rayon::prelude::*;

use super::Space;
use super::assembly::first_error_or_all;
use super::forms::Coefficient;
use crate::error::Result;
use crate::formula::Formula;
use crate::wave::linalg::{CellMatrix, Matrix, MatrixExt};

impl Space {
    /// A negative ν is an error.
    pub(crate) fn damping(&self, nu: &Formula) -> Result<CellMatrix> {
        let (nu, rho) = (Coefficient::not_negative(nu), Coefficient::positive(&self.medium.rho));
        let blocks = (0..self.cells.len()).into_par_iter().map(|cell| self.cell_damping(cell, &nu, &rho));
        let mut blocks = first_error_or_all(blocks)?;
        for facet in self.absorbing_facets() {
            let own = &self.pattern().cells[facet.cell];
            let rows: Vec<usize> = facet.dofs.iter().filter_map(|dof| own.iter().position(|own| own == dof)).collect();
            let absorption = facet.absorption();
            for (j, &column) in rows.iter().enumerate() {
                for (i, &row) in rows.iter().enumerate() {
                    blocks[facet.cell][(row, column)] += absorption[(i, j)];
                }
            }
        }
        Ok(CellMatrix { pattern: self.mass.pattern.clone(), blocks: blocks.into() })
    }

    /// ν̄/ρ̄ times the mass matrix has the right stabilisation, and lacks only the term with ν − (ν̄/ρ̄)ρ.
    fn cell_damping(&self, cell: usize, nu: &Coefficient<'_>, rho: &Coefficient<'_>) -> Result<Matrix> {
        let (basis, l2) = (&self.cells[cell].basis, self.l2.matrix(cell));
        let (nu, rho) = (nu.on_cell(&self.mesh, cell, basis)?, rho.on_cell(&self.mesh, cell, basis)?);
        let ratio = nu.mean / rho.mean;
        let lacking = (nu.times(&l2, basis.len()) - rho.times(&l2, basis.len()) * ratio) * self.mesh.cell_measure(cell);
        Ok(self.mass.blocks.matrix(cell) * ratio + l2.transpose_times(&lacking))
    }
}
