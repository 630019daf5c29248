use std::sync::Arc;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use nalgebra::Vector3;

use super::*;
use crate::wave::testing::Random;

/// A square of cells that have `inner` unknowns besides their corners. The last row of corners is fixed.
struct Grid {
    pattern: Arc<Pattern>,
    order: Dissection,
}

impl Grid {
    /// It is ordered as a mesh of this dimension would be.
    fn new(side: usize, inner: usize, dimension: usize) -> Self {
        let corner = |i: usize, j: usize| side * side * inner + j * (side + 1) + i;
        let (mut cells, mut centres) = (Vec::new(), Vec::new());
        for cell in 0..side * side {
            let (i, j) = (cell % side, cell / side);
            let corners = [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
            cells.push(corners.into_iter().chain(cell * inner..(cell + 1) * inner).collect());
            centres.push(Vector3::new(i as f64, j as f64, 0.0) / 7.0);
        }
        let pattern = Arc::new(Pattern { cells, free: corner(0, side), size: corner(0, side + 1) });
        Self { order: Dissection::new(&pattern, &centres, dimension), pattern }
    }

    fn matrix(&self, block: impl FnMut(usize) -> Matrix) -> CellMatrix {
        let blocks: Vec<Matrix> = (0..self.pattern.cells.len()).map(block).collect();
        CellMatrix { pattern: self.pattern.clone(), blocks: blocks.into() }
    }

    /// A positive definite block.
    fn random_block(&self, random: &mut Random) -> Matrix {
        let size = self.pattern.cells[0].len();
        let root = random.matrix(2 * size, size);
        root.tr_mul(&root)
    }

    fn random_matrices(&self) -> [CellMatrix; 2] {
        let mut random = Random::new();
        [(); 2].map(|()| self.matrix(|_| self.random_block(&mut random)))
    }

    /// A matrix whose cells all share one block.
    fn uniform_matrix(&self, block: &Matrix) -> CellMatrix {
        let mut blocks = Blocks::new(&vec![0; self.pattern.cells.len()], |_| block.shape());
        blocks.entries_mut()[0].copy_from_slice(block.as_slice());
        CellMatrix { pattern: self.pattern.clone(), blocks }
    }

    /// The real and imaginary parts of a right-hand side.
    fn load(&self) -> Matrix {
        Random::new().matrix(self.pattern.size, 2)
    }

    /// What `solve` makes of a complex right-hand side, in the form of [`Self::load`].
    fn solution(&self, b: &Matrix, solve: impl FnOnce(&mut [Complex])) -> Matrix {
        let mut x: Vec<Complex> = (0..self.pattern.free).map(|i| Complex::new(b[(i, 0)], b[(i, 1)])).collect();
        solve(&mut x);
        Matrix::from_fn(b.nrows(), 2, |i, part| x.get(i).map_or(0.0, |value| [value.re, value.im][part]))
    }
}

/// Solves (A + shift · M) x = b as a real system of twice the size, by `faer`'s LU with pivoting.
fn by_lu(a: &CellMatrix, shift: Complex, m: &CellMatrix, b: &Matrix) -> Matrix {
    let rotation = Matrix::from_row_slice(2, 2, &[shift.re, -shift.im, shift.im, shift.re]);
    KroneckerLu::new(&[(&Matrix::identity(2, 2), a), (&rotation, m)]).unwrap().solve(b)
}

const ONE: Complex = Complex::new(1.0, 0.0);
const SHIFTS: [Complex; 2] = [Complex::new(2.0, 3.0), Complex::new(-2.0, 0.9)];
/// Sides and inner unknowns.
const GRIDS: [(usize, usize); 4] = [(1, 0), (2, 30), (7, 3), (40, 0)];

#[test]
fn cholesky_agrees_with_lu_for_real_and_complex_shifts() {
    for (side, inner) in GRIDS {
        let grid = Grid::new(side, inner, 2);
        let ([a, m], b, free) = (grid.random_matrices(), grid.load(), grid.pattern.free);
        for shift in SHIFTS {
            let factor = Cholesky::new(&grid.order, &[(ONE, &a), (shift, &m)]).unwrap();
            assert_abs_diff_eq!(grid.solution(&b, |x| factor.solve(x)), by_lu(&a, shift, &m, &b), epsilon = 1e-11);
        }
        let mut x = b.column_slice(0)[..free].to_vec();
        Cholesky::new(&grid.order, &[(1.0, &a), (5.0, &m)]).unwrap().solve(&mut x);
        assert_abs_diff_eq!(x[..], by_lu(&a, 5.0.into(), &m, &b).column_slice(0)[..free], epsilon = 1e-12);
    }
}

#[test]
fn refinement_of_a_single_factor_reaches_double_precision_at_any_scale() {
    for ((side, inner), scale) in GRIDS.into_iter().zip([1.0, 1e-60, 1e60, 1e-3]) {
        let grid = Grid::new(side.div_ceil(2), inner, 3);
        let ([a, m], b) = (grid.random_matrices(), grid.load());
        for shift in SHIFTS {
            let mut solver = ComplexSolver::single(&grid.order, vec![(ONE * scale, &a), (shift * scale, &m)]);
            let x = grid.solution(&(&b / scale), |x| solver.solve(x).unwrap()) * scale * scale;
            let expected = by_lu(&a, shift, &m, &b);
            assert_abs_diff_eq!(x, expected, epsilon = 1e-12 * expected.largest());
            assert_eq!(grid.solution(&(&b * 0.0), |x| solver.solve(x).unwrap()).largest(), 0.0);
            assert!(solver.is_single());
        }
    }
}

#[test]
fn a_front_of_many_panels_and_bands_is_factored_in_both_precisions() {
    let grid = Grid::new(1, 450, 3);
    let noise = Random::new().matrix(454, 454);
    let a = grid.uniform_matrix(&(&noise + noise.transpose() + Matrix::identity(454, 454) * 100.0));
    let (x, c) = (grid.solution(&grid.load(), |_| ()), SHIFTS[1]);
    let b = a.apply(&x) * Matrix::from_row_slice(2, 2, &[c.re, c.im, -c.im, c.re]);
    let double = Cholesky::new(&grid.order, &[(c, &a)]).unwrap();
    assert_abs_diff_eq!(grid.solution(&b, |b| double.solve(b)), x, epsilon = 1e-13);
    let mut single = ComplexSolver::single(&grid.order, vec![(c, &a)]);
    assert_abs_diff_eq!(grid.solution(&b, |b| single.solve(b).unwrap()), x, epsilon = 1e-13);
    assert!(single.is_single());
}

#[test]
fn a_matrix_too_ill_conditioned_for_single_precision_is_factored_in_double() {
    let grid = Grid::new(6, 3, 3);
    // All but one direction of each block are lost to single precision.
    let (a, m) = (grid.matrix(|_| Matrix::from_element(7, 7, 1.0)), grid.matrix(|_| Matrix::identity(7, 7)));
    let (shift, b) = (Complex::new(1e-9, 1e-10), grid.load());
    let mut solver = ComplexSolver::single(&grid.order, vec![(ONE, &a), (shift, &m)]);
    let (x, expected) = (grid.solution(&b, |x| solver.solve(x).unwrap()), by_lu(&a, shift, &m, &b));
    assert_abs_diff_eq!(x, expected, epsilon = 1e-4 * expected.largest());
    assert!(!solver.is_single());
}

#[test]
fn equal_parts_of_a_grid_are_factored_once() {
    for side in [32, 37] {
        let grid = Grid::new(side, 2, 2);
        let mut random = Random::new();
        let [a, m] = [(); 2].map(|()| grid.uniform_matrix(&grid.random_block(&mut random)));
        let [varying, _] = grid.random_matrices();
        let (b, shift) = (grid.load(), SHIFTS[0]);
        let [shared, unshared] = [&m, &varying].map(|m| {
            let factor = Cholesky::new(&grid.order, &[(ONE, &a), (shift, m)]).unwrap();
            assert_abs_diff_eq!(grid.solution(&b, |x| factor.solve(x)), by_lu(&a, shift, m, &b), epsilon = 1e-12);
            factor.stored()
        });
        assert!(2 * shared < unshared, "{shared} of {unshared}");
    }
}

#[test]
fn a_real_matrix_that_is_not_positive_is_refused() {
    let grid = Grid::new(3, 1, 2);
    let [a, _] = grid.random_matrices();
    for factor in [-1.0, 0.0, f64::NAN] {
        assert!(Cholesky::new(&grid.order, &[(factor, &a)]).is_err());
    }
}

#[test]
fn products_by_cells_equal_those_of_the_assembled_matrix() {
    let [a, _] = Grid::new(9, 2, 2).random_matrices();
    let (free, size) = (a.pattern.free, a.pattern.size);
    let x = Random::new().matrix(free, 3);
    let (expected, padded) = (&a.assembled() * &x, x.clone().resize_vertically(size, 0.0));
    assert_abs_diff_eq!(a.apply(&padded).resize_vertically(free, 0.0), expected, epsilon = 1e-12);
    let square = a.squared_norm(&padded.columns(2, 1).into_owned());
    assert_relative_eq!(square, x.column(2).dot(&expected.column(2)), max_relative = 1e-13);
}

#[test]
fn dissection_of_a_grid_fills_in_as_n_log_n() {
    // George (1973): 31/4 n² log₂ n entries on an n × n grid, where a banded order has n³.
    assert!(Grid::new(128, 0, 2).order.root().all_entries < 31 * 128 * 128 * 7 / 4);
}

#[test]
fn dense_products_of_every_shape_agree_with_nalgebra() {
    let mut random = Random::new();
    for (rows, inner, columns) in (1..20).flat_map(|rows| [(rows, 5, rows % 9), (rows, 0, 2), (rows + 50, 170, 3)]) {
        let (left, right) = (random.matrix(rows, inner), random.matrix(inner, columns));
        let (old, product) = (random.matrix(rows, columns), &left * &right);
        assert_abs_diff_eq!(left.transpose().transpose_times(&right), product, epsilon = 1e-12);
        assert_abs_diff_eq!(left.times_transpose(&right.transpose()), product, epsilon = 1e-12);
        for (update, expected) in
            [(Update::Add, &old + &product), (Update::Subtract, &old - &product), (Update::Replace, product)]
        {
            let mut target = old.clone();
            multiply(target.faer_mut(), update, left.faer(), right.faer());
            assert_abs_diff_eq!(target, expected, epsilon = 1e-12);
        }
    }
}

#[test]
fn the_largest_entry_ignores_signs_and_keeps_nan() {
    assert_eq!(Matrix::from_vec(3, 1, vec![1.0, -4.0, 2.0]).largest(), 4.0);
    assert!(Matrix::from_vec(3, 1, vec![1.0, f64::NAN, f64::INFINITY]).largest().is_nan());
}
