//! Solves M V Pᵀ + A V Qᵀ = B for the r columns of V by ⌈r/2⌉ systems A + λM.
//!
//! With the real Schur form Q⁻¹P = Z T Zᵀ and Y = V Z, it reads M Y Tᵀ + A Y = B Q⁻ᵀ Z, which is solved from the
//! last column back. A 2 × 2 block of T is one complex system. Eigenvectors in place of Z would lose ten digits at r = 20.

use rayon::prelude::*;

use super::System;
use crate::error::{Error, Result};
use crate::timing::Phase;
use crate::wave::linalg::{Cholesky, Complex, Matrix, MatrixExt, Update, multiply};

/// A backward error above this means that the factorisation without pivoting has broken down.
const WORST_RESIDUAL: f64 = 1e-9;

pub(super) struct SchurSolver<'a> {
    system: System<'a>,
    /// Q⁻ᵀZ, Z and T.
    into: Matrix,
    vectors: Matrix,
    triangle: Matrix,
    /// The diagonal blocks of T, each after its first column.
    blocks: Vec<(usize, Block<'a>)>,
    checked: bool,
}

enum Block<'a> {
    Real(Cholesky<'a, f64>),
    /// (1, μ) is a left eigenvector of the block, so that y₁ + μy₂ solves a system of its own.
    Pair(Cholesky<'a, Complex>, Complex),
}

impl<'a> SchurSolver<'a> {
    pub(super) fn new(system: System<'a>, p: &Matrix, q: &Matrix) -> Result<Self> {
        let failed =
            || Error::new("the slab's matrices have no Schur form").with_help("try another dt, or solve = \"coupled\"");
        let inverse = q.clone().lu().try_inverse().ok_or_else(failed)?;
        let ratio =
            q.clone().lu().solve(p).filter(|ratio| ratio.iter().all(|entry| entry.is_finite())).ok_or_else(failed)?;
        let (vectors, triangle) = ratio.try_schur(f64::EPSILON, 10_000).ok_or_else(failed)?.unpack();
        let starts = (0..p.nrows()).into_par_iter().filter(|&i| i == 0 || triangle[(i, i - 1)] == 0.0);
        let blocks = starts.map(|i| Ok((i, Block::new(system, &triangle, i)?))).collect::<Result<_>>()?;
        Ok(Self { system, into: inverse.tr_mul(&vectors), vectors, triangle, blocks, checked: false })
    }

    /// V on the free unknowns, and zero on the others.
    pub(super) fn solve(&mut self, b: &Matrix) -> Result<Matrix> {
        let (free, size) = (self.system.free(), b.nrows());
        let mut y = Phase::Products.time(|| b.times(&self.into));
        y.rows_mut(free, size - free).fill(0.0);
        let unchecked = (!self.checked && y.largest() > 0.0).then(|| y.clone());
        for &(first, ref block) in self.blocks.iter().rev() {
            let width = block.solve(&mut y.as_mut_slice()[first * size..], size, free);
            if first > 0 {
                Phase::Products.time(|| {
                    let solved = Matrix::from_vec(size, width, y.as_slice()[first * size..][..width * size].to_vec());
                    let image = self.system.mass.apply(&solved);
                    let coupling = self.triangle.faer().submatrix(0, first, first, width).transpose();
                    multiply(
                        y.faer_mut().submatrix_mut(0, 0, free, first),
                        Update::Subtract,
                        image.faer().subrows(0, free),
                        coupling,
                    );
                });
            }
        }
        Phase::Products.time(|| {
            if let Some(given) = unchecked {
                self.check_residual(&y, given)?;
            }
            Ok(y.times_transpose(&self.vectors))
        })
    }

    /// Run on the first solve that is not trivial: a bad factorisation is bad for every right-hand side.
    fn check_residual(&mut self, y: &Matrix, given: Matrix) -> Result<()> {
        let System { mass, stiffness, .. } = self.system;
        let residual = mass.apply(y).times_transpose(&self.triangle) + stiffness.apply(y) - given;
        let [mass_norm, stiffness_norm] = [mass, stiffness].map(|matrix| matrix.diagonals().fold(0.0, f64::max));
        let scale = (mass_norm * self.triangle.largest() + stiffness_norm) * y.largest();
        let relative = residual.resize_vertically(self.system.free(), 0.0).largest() / scale;
        self.checked = relative <= WORST_RESIDUAL;
        let cause = || Error::new(format!("the split solve leaves a relative residual of {relative:.1e}"));
        self.checked.then_some(()).ok_or_else(|| cause().with_help("set solve = \"coupled\", which pivots"))
    }
}

impl<'a> Block<'a> {
    fn new(system: System<'a>, t: &Matrix, i: usize) -> Result<Self> {
        let System { mass, stiffness, order, .. } = system;
        if i + 1 == t.nrows() || t[(i + 1, i)] == 0.0 {
            return Ok(Self::Real(Cholesky::new(order, &[(1.0, stiffness), (t[(i, i)], mass)])?));
        }
        let (half_gap, below) = ((t[(i + 1, i + 1)] - t[(i, i)]) / 2.0, t[(i + 1, i)]);
        let offset = Complex::new(half_gap, (-half_gap * half_gap - below * t[(i, i + 1)]).sqrt());
        let terms = [(Complex::from(1.0), stiffness), (t[(i, i)] + offset, mass)];
        Ok(Self::Pair(Cholesky::new(order, &terms)?, offset / below))
    }

    /// Solves in place in the first one or two of `columns`, and says how many.
    fn solve(&self, columns: &mut [f64], size: usize, free: usize) -> usize {
        match self {
            Self::Real(factors) => {
                factors.solve(&mut columns[..free]);
                1
            }
            Self::Pair(factors, mu) => {
                let (first, second) = columns.split_at_mut(size);
                let mut joined: Vec<Complex> = first[..free].iter().zip(&*second).map(|(a, b)| a + mu * b).collect();
                factors.solve(&mut joined);
                for (value, (a, b)) in joined.iter().zip(first.iter_mut().zip(second)) {
                    *b = value.im / mu.im;
                    *a = value.re - mu.re * *b;
                }
                2
            }
        }
    }
}
