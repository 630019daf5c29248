use std::sync::Arc;

use nalgebra::Vector3;

use super::*;
use crate::wave::testing::Random;

/// Two random positive definite matrices on a grid whose cells have `inner` unknowns besides their corners.
/// The last row of corners is fixed.
fn grid(side: usize, inner: usize) -> ([CellMatrix; 2], Dissection) {
    let (mut random, own) = (Random::new(), side * side * inner);
    let corner = |i: usize, j: usize| own + j * (side + 1) + i;
    let places = || (0..side * side).map(|cell| (cell, cell % side, cell / side));
    let dofs = |(cell, i, j): (usize, usize, usize)| {
        [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)]
            .into_iter()
            .chain(cell * inner..(cell + 1) * inner)
    };
    let cells = places().map(|place| dofs(place).collect()).collect();
    let pattern = Arc::new(Pattern { cells, free: corner(0, side), size: corner(0, side + 1) });
    let matrices = [(); 2].map(|()| {
        let blocks = places()
            .map(|_| random.matrix(2 * inner + 8, inner + 4))
            .map(|root| root.tr_mul(&root))
            .collect::<Vec<_>>()
            .into();
        CellMatrix { pattern: pattern.clone(), blocks }
    });
    let centres: Vec<_> = places().map(|(_, i, j)| Vector3::new(i as f64, j as f64, 0.0)).collect();
    (matrices, Dissection::new(&pattern, &centres))
}

#[test]
fn cholesky_agrees_with_lu_for_real_and_complex_shifts() {
    for (side, inner) in [(1, 0), (2, 30), (7, 3), (40, 0)] {
        let ([a, m], order) = grid(side, inner);
        let (free, b) = (a.pattern.free, Random::new().matrix(a.pattern.size, 2));
        let by_lu = |shift: Complex| {
            let rotation = Matrix::from_row_slice(2, 2, &[shift.re, -shift.im, shift.im, shift.re]);
            KroneckerLu::new(&[(&Matrix::identity(2, 2), &a), (&rotation, &m)]).unwrap().solve(&b)
        };
        for shift in [Complex::new(2.0, 3.0), Complex::new(-2.0, 0.9)] {
            let mut x: Vec<Complex> = (0..free).map(|i| Complex::new(b[(i, 0)], b[(i, 1)])).collect();
            Cholesky::new(&order, &[(Complex::from(1.0), &a), (shift, &m)]).unwrap().solve(&mut x);
            let expected = by_lu(shift);
            assert!((0..free).all(|i| (x[i] - Complex::new(expected[(i, 0)], expected[(i, 1)])).norm() < 1e-11));
        }
        let mut x = b.column_slice(0)[..free].to_vec();
        Cholesky::new(&order, &[(1.0, &a), (5.0, &m)]).unwrap().solve(&mut x);
        assert!(x.iter().zip(by_lu(5.0.into()).column_slice(0)).all(|(x, expected)| (x - expected).abs() < 1e-12));
    }
}

#[test]
fn a_real_matrix_that_is_not_positive_is_refused() {
    let ([a, _], order) = grid(3, 1);
    for factor in [-1.0, 0.0, f64::NAN] {
        assert!(Cholesky::new(&order, &[(factor, &a)]).is_err());
    }
}

#[test]
fn products_by_cells_equal_those_of_the_assembled_matrix() {
    let ([a, _], _) = grid(9, 2);
    let (free, size) = (a.pattern.free, a.pattern.size);
    let x = Random::new().matrix(free, 3);
    let (expected, padded) = (&a.assembled() * &x, x.clone().resize_vertically(size, 0.0));
    assert!((a.apply(&padded).rows(0, free) - &expected).norm() < 1e-11);
    approx::assert_relative_eq!(
        a.squared_norm(&padded.columns(2, 1).into_owned()),
        x.column(2).dot(&expected.column(2)),
        max_relative = 1e-13
    );
}

#[test]
fn dissection_of_a_grid_fills_in_as_n_log_n() {
    // George (1973): 31/4 n² log₂ n entries on an n × n grid, where a banded order has n³.
    assert!(grid(128, 0).1.root().all_entries < 31 * 128 * 128 * 7 / 4);
}

#[test]
fn dense_products_of_every_shape_agree_with_nalgebra() {
    let mut random = Random::new();
    for (rows, inner, columns) in (1..20).flat_map(|rows| [(rows, 5, rows % 9), (rows, 0, 2), (rows + 50, 170, 3)]) {
        let [left, right, old] =
            [(rows, inner), (inner, columns), (rows, columns)].map(|(rows, columns)| random.matrix(rows, columns));
        let expected = &left * &right;
        for (update, expected) in
            [(Update::Add, &old + &expected), (Update::Subtract, &old - &expected), (Update::Replace, expected)]
        {
            let mut target = old.clone();
            multiply(target.faer_mut(), update, left.faer(), right.faer());
            assert!((target - expected).norm() < 1e-12);
        }
        assert!((left.transpose().transpose_times(&right) - left.times_transpose(&right.transpose())).norm() < 1e-12);
    }
    assert_eq!(Matrix::from_vec(3, 1, vec![1.0, -4.0, 2.0]).largest(), 4.0);
    assert!(Matrix::from_vec(3, 1, vec![1.0, f64::NAN, f64::INFINITY]).largest().is_nan());
}
