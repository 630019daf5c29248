//! Solves Σₚ Kₚ V (Q Sᵖ)ᵀ = B for the r columns of V by ⌈r/2⌉ systems Σₚ λᵖ Kₚ. Q and S = Q⁻¹P are r × r.
//! With K₀ = A and K₁ = M, this is A V Qᵀ + M V Pᵀ = B.
//!
//! With the real Schur form S = Z T Zᵀ and Y = V Z, it reads Σₚ Kₚ Y (Tᵖ)ᵀ = B Q⁻ᵀ Z, which is solved from the last
//! column back. A 2 × 2 block of T is one complex system. Eigenvectors in place of Z would lose ten digits at r = 20.

use std::iter::successors;
use std::ops::Mul;

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::timing::Phase;
use crate::wave::linalg::{
    CellMatrix, Cholesky, Complex, ComplexSolver, Dissection, Matrix, MatrixExt, Update, multiply,
};

/// A backward error above this means that the factorisation without pivoting has broken down.
const WORST_RESIDUAL: f64 = 1e-9;

pub(super) struct SchurSolver<'a> {
    /// The Kₚ, each with its Tᵖ.
    terms: Vec<(&'a CellMatrix, Matrix)>,
    z: Matrix,
    /// Q⁻ᵀZ.
    into_schur_basis: Matrix,
    /// The diagonal blocks of T, each after its first column.
    blocks: Vec<(usize, Block<'a>)>,
    residual_checked: bool,
}

impl<'a> SchurSolver<'a> {
    /// `matrices` are K₀, K₁, …, and `solves` is about how many right-hand sides will come.
    pub(super) fn new(
        order: &'a Dissection,
        matrices: &[&'a CellMatrix],
        p: &Matrix,
        q: &Matrix,
        solves: usize,
    ) -> Result<Self> {
        let failed =
            || Error::new("the slab's matrices have no Schur form").with_help("try another dt, or solve = \"coupled\"");
        let (r, q) = (q.nrows(), q.clone().lu());
        let s = q.solve(p).filter(|s| s.largest().is_finite()).ok_or_else(failed)?;
        let (z, t) = s.try_schur(f64::EPSILON, 10_000).ok_or_else(failed)?.unpack();
        let into_schur_basis = q.try_inverse().ok_or_else(failed)?.tr_mul(&z);

        let starts = (0..r).into_par_iter().filter(|&i| i == 0 || t[(i, i - 1)] == 0.0);
        let blocks = starts.map(|i| Ok((i, Block::new(order, matrices, &t, i, solves)?))).collect::<Result<_>>()?;
        let powers = successors(Some(Matrix::identity(r, r)), |power| Some(power * &t));
        let terms = matrices.iter().copied().zip(powers).collect();
        Ok(Self { terms, z, into_schur_basis, blocks, residual_checked: false })
    }

    /// V on the free unknowns, and zero on the others.
    pub(super) fn solve(&mut self, b: &Matrix) -> Result<Matrix> {
        let (free, size) = (self.free(), b.nrows());
        let mut y = Phase::Products.time(|| b.times(&self.into_schur_basis));
        y.rows_mut(free, size - free).fill(0.0);
        // A bad factorisation is bad for every right-hand side, so the first that is not trivial is checked.
        let to_check = (!self.residual_checked && y.largest() > 0.0).then(|| y.clone());
        for index in (0..self.blocks.len()).rev() {
            let (first, block) = &mut self.blocks[index];
            let (first, width) = (*first, block.width());
            block.solve(&mut y.as_mut_slice()[first * size..], size, free)?;
            if first > 0 {
                Phase::Products.time(|| self.substitute(&mut y, first, width));
            }
        }
        Phase::Products.time(|| {
            if let Some(given) = to_check {
                self.check_residual(&y, given)?;
                self.residual_checked = true;
            }
            Ok(y.times_transpose(&self.z))
        })
    }

    fn free(&self) -> usize {
        self.terms[0].0.pattern.free
    }

    /// Takes the share of the solved columns, from `first` on, out of the right-hand sides before them.
    fn substitute(&self, y: &mut Matrix, first: usize, width: usize) {
        let (free, size) = (self.free(), y.nrows());
        let solved = Matrix::from_vec(size, width, y.as_slice()[first * size..][..width * size].to_vec());
        for (matrix, power) in &self.terms[1..] {
            let image = matrix.apply(&solved);
            let coupling = power.faer().submatrix(0, first, first, width).transpose();
            let earlier = y.faer_mut().submatrix_mut(0, 0, free, first);
            multiply(earlier, Update::Subtract, image.faer().subrows(0, free), coupling);
        }
    }

    fn check_residual(&self, y: &Matrix, mut residual: Matrix) -> Result<()> {
        let mut operator_norm = 0.0;
        for (matrix, power) in &self.terms {
            multiply(residual.faer_mut(), Update::Subtract, matrix.apply(y).faer(), power.faer().transpose());
            operator_norm += matrix.diagonals().fold(0.0, f64::max) * power.largest();
        }
        let relative = residual.resize_vertically(self.free(), 0.0).largest() / (operator_norm * y.largest());
        if relative <= WORST_RESIDUAL {
            return Ok(());
        }
        let error = Error::new(format!("the split solve leaves a relative residual of {relative:.1e}"));
        Err(error.with_help("set solve = \"coupled\", which pivots"))
    }
}

/// The factors of Σₚ λᵖ Kₚ for an eigenvalue λ of a diagonal block of T.
enum Block<'a> {
    Real(Cholesky<'a, f64>),
    /// (1, μ) is a left eigenvector of the block, so that y₁ + μy₂ solves a system of its own.
    Pair(ComplexSolver<'a>, Complex),
}

impl<'a> Block<'a> {
    /// The block that starts in column `i` of T.
    fn new(order: &'a Dissection, matrices: &[&'a CellMatrix], t: &Matrix, i: usize, solves: usize) -> Result<Self> {
        if i + 1 == t.nrows() || t[(i + 1, i)] == 0.0 {
            return Ok(Self::Real(Cholesky::new(order, &terms(matrices, t[(i, i)]))?));
        }
        let (half_gap, below) = ((t[(i + 1, i + 1)] - t[(i, i)]) / 2.0, t[(i + 1, i)]);
        let offset = Complex::new(half_gap, (-half_gap * half_gap - below * t[(i, i + 1)]).sqrt());
        Ok(Self::Pair(ComplexSolver::new(order, terms(matrices, t[(i, i)] + offset), solves)?, offset / below))
    }

    fn width(&self) -> usize {
        if let Self::Real(_) = self { 1 } else { 2 }
    }

    /// Solves in place in the first one or two of `columns`, each of `size` entries of which the first are `free`.
    fn solve(&mut self, columns: &mut [f64], size: usize, free: usize) -> Result<()> {
        match self {
            Self::Real(factors) => factors.solve(&mut columns[..free]),
            Self::Pair(factors, mu) => {
                let (first, second) = columns.split_at_mut(size);
                let mut joined: Vec<Complex> = first[..free].iter().zip(&*second).map(|(a, b)| a + *mu * b).collect();
                factors.solve(&mut joined)?;
                for (value, (a, b)) in joined.iter().zip(first.iter_mut().zip(second)) {
                    *b = value.im / mu.im;
                    *a = value.re - mu.re * *b;
                }
            }
        }
        Ok(())
    }
}

/// Each Kₚ with its λᵖ.
fn terms<'a, T: Copy + From<f64> + Mul<Output = T>>(
    matrices: &[&'a CellMatrix],
    lambda: T,
) -> Vec<(T, &'a CellMatrix)> {
    let powers = successors(Some(T::from(1.0)), |&power| Some(power * lambda));
    powers.zip(matrices.iter().copied()).collect()
}
