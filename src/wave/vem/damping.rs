//! The damping matrix where it is no multiple of the mass matrix:
//!
//! ```text
//! d(v, w) = (ν Π⁰v, Π⁰w) + σ_M ν̄ |E| Σ dofᵢ(v − Π⁰v) dofᵢ(w − Π⁰w) + ∫ √(ρμ) v w over absorbing sides
//! ```

use rayon::prelude::*;

use super::Space;
use super::assembly::{distinct, first_error_or_all};
use super::forms::Coefficient;
use crate::error::Result;
use crate::formula::Formula;
use crate::wave::linalg::{Blocks, CellMatrix, Matrix, MatrixExt};

impl Space {
    /// A negative ν is an error.
    pub(crate) fn damping(&self, nu: &Formula) -> Result<CellMatrix> {
        let originals = self.damping_originals(nu);
        let mut blocks = Blocks::new(&originals, |cell| self.mass.blocks.get(cell).shape());
        let (nu, rho) = (Coefficient::not_negative(nu), Coefficient::positive(&self.medium.rho));
        let (cells, mut entries) = (distinct(&originals), blocks.entries_mut());
        first_error_or_all((&cells, &mut entries).into_par_iter().map(|(&cell, block)| {
            block.copy_from_slice(self.cell_damping(cell, &nu, &rho)?.as_slice());
            Ok(())
        }))?;
        for facet in self.absorbing_facets() {
            let own = &self.pattern().cells[facet.cell];
            let rows: Vec<usize> = facet.dofs.iter().filter_map(|dof| own.iter().position(|own| own == dof)).collect();
            let (block, absorption) =
                (&mut entries[cells.partition_point(|&cell| cell < facet.cell)], facet.absorption());
            for (j, &column) in rows.iter().enumerate() {
                for (i, &row) in rows.iter().enumerate() {
                    block[column * own.len() + row] += absorption[(i, j)];
                }
            }
        }
        Ok(CellMatrix { pattern: self.mass.pattern.clone(), blocks })
    }

    /// With a constant ν, cells that share a mass matrix and have no absorbing side share their damping too.
    fn damping_originals(&self, nu: &Formula) -> Vec<usize> {
        let mut is_special = vec![nu.constant().is_none(); self.cells.len()];
        for facet in self.absorbing_facets() {
            is_special[facet.cell] = true;
        }
        let mut first_of_kind = vec![None; self.cells.len()];
        let original = |cell: usize| match is_special[cell] {
            true => cell,
            false => *first_of_kind[self.mass.blocks.original(cell)].get_or_insert(cell),
        };
        (0..self.cells.len()).map(original).collect()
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
