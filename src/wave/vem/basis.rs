//! Polynomials q₀ = 1, q₁, … on a cell or face, ordered by degree and orthonormal for its mean.
//!
//! Each is a coordinate times an earlier one, less its parts along all earlier ones (Arnoldi's process).
//! Monomials never appear, and the coordinates follow the principal axes, so high degrees and thin cells keep their digits.
//! The basis of a lower degree is the start of that of a higher one.

use std::ops::Range;

use nalgebra::{Matrix2, Matrix3};
use pulp::{Simd, WithSimd};

use super::quadrature::{Rule, scale_rows};
use crate::mesh::Point;
use crate::simd;
use crate::wave::linalg::{Matrix, MatrixExt, Update, dot, multiply, product, subtract_multiple};

/// The dimension of the polynomials of degree below `bound`.
pub(crate) fn polynomial_count(dimension: usize, bound: usize) -> usize {
    (0..dimension).fold(1, |count, i| count * (bound + i) / (i + 1))
}

/// Orthonormal axes through the mean of some corners. A polygon has two, which span its plane.
#[derive(Clone)]
pub(super) struct Frame {
    origin: Point,
    centre: Point,
    pub axes: Vec<Point>,
}

impl Frame {
    /// The principal axes of the corners, within the plane across `normal` if there is one.
    pub(super) fn principal(corners: &[Point], normal: Option<Point>) -> Self {
        let origin = corners[0];
        let centre = corners.iter().map(|corner| corner - origin).sum::<Point>() / corners.len() as f64;
        let arms = corners.iter().map(|corner| corner - origin - centre);
        let inertia: Matrix3<f64> = arms.map(|arm| arm * arm.transpose()).sum();
        let inertia = inertia / inertia.trace();
        let axes = match normal {
            None => inertia.symmetric_eigen().eigenvectors.column_iter().map(|axis| axis.into_owned()).collect(),
            Some(normal) => {
                let first = normal.cross(&Point::ith(normal.iamin(), 1.0)).normalize();
                let plane = nalgebra::Matrix3x2::from_columns(&[first, normal.cross(&first).normalize()]);
                let within: Matrix2<f64> = plane.tr_mul(&inertia) * plane;
                let angle = libm::atan2(2.0 * within.m12, within.m11 - within.m22) / 2.0;
                let (sin, cos) = libm::sincos(angle);
                vec![plane.column(0) * cos + plane.column(1) * sin, plane.column(1) * cos - plane.column(0) * sin]
            }
        };
        Self { origin, centre, axes }
    }

    /// The coordinates of the points, axis after axis.
    fn coordinates(&self, origin: &Point, offsets: &[Point]) -> Vec<f64> {
        let shift = origin - self.origin - self.centre;
        let mut coordinates = Vec::with_capacity(offsets.len() * self.axes.len());
        for axis in &self.axes {
            coordinates.extend(offsets.iter().map(|offset| (shift + offset).dot(axis)));
        }
        coordinates
    }
}

#[derive(Clone)]
pub(super) struct Basis {
    pub frame: Frame,
    pub degree: usize,
    /// For each j ≥ 1 in turn: the j parts taken away, and the factor that normalises what is left.
    recurrence: Vec<f64>,
}

/// From this degree on, one pass of Gram–Schmidt loses digits, so there are two.
const REORTHOGONALISE_FROM: usize = 5;
/// Once the lower degrees have this many polynomials, one matrix product takes them from a whole new degree.
const PRODUCTS_FROM: usize = 32;

impl Basis {
    /// `rule` must be exact to twice the degree.
    pub(super) fn new(frame: Frame, degree: usize, rule: &Rule) -> Self {
        let mut basis = Self { frame, degree, recurrence: Vec::new() };
        basis.recurrence = simd::dispatch(Orthonormalise { basis: &basis, rule });
        basis
    }

    /// The same polynomials on a translate of the shape, whose first corner is `anchor`.
    pub(super) fn moved_to(&self, anchor: Point) -> Self {
        let mut basis = self.clone();
        basis.frame.origin = anchor;
        basis
    }

    pub(super) fn len(&self) -> usize {
        self.count_below(self.degree + 1)
    }

    /// How many polynomials have a degree below `bound`.
    pub(super) fn count_below(&self, bound: usize) -> usize {
        polynomial_count(self.frame.axes.len(), bound)
    }

    /// How many polynomials have a degree up to k − 2, and so give a moment.
    pub(super) fn moment_count(&self) -> usize {
        self.count_below(self.degree - 1)
    }

    /// The values at `origin` + each offset: a row per point, a column per polynomial.
    pub(super) fn at(&self, origin: &Point, offsets: &[Point]) -> Matrix {
        simd::dispatch(Evaluate { basis: self, origin, offsets })
    }

    pub(super) fn on(&self, rule: &Rule) -> Matrix {
        self.at(&rule.origin, &rule.offsets)
    }

    /// The indices of the polynomials of this degree.
    fn of_degree(&self, degree: usize) -> Range<usize> {
        self.count_below(degree)..self.count_below(degree + 1)
    }

    /// Starts each polynomial of this degree as a coordinate times one of the degree before.
    /// Axis a multiplies those that lead with no earlier axis.
    #[inline(always)]
    fn start_degree(&self, degree: usize, coordinates: &[f64], values: &mut Matrix) {
        let (dimension, rows, first) = (self.frame.axes.len(), values.nrows(), self.count_below(degree));
        let (lower, mut later) = values.as_mut_slice().split_at_mut(first * rows);
        for axis in 0..dimension {
            for parent in first - polynomial_count(dimension - axis - 1, degree)..first {
                let column;
                (column, later) = later.split_at_mut(rows);
                multiply_entries(column, &coordinates[axis * rows..], &lower[parent * rows..]);
            }
        }
    }
}

/// Where the j + 1 numbers of qⱼ start.
#[inline(always)]
fn recurrence_start(j: usize) -> usize {
    j * (j + 1) / 2 - 1
}

#[inline(always)]
fn multiply_entries(target: &mut [f64], a: &[f64], b: &[f64]) {
    for (target, (a, b)) in target.iter_mut().zip(a.iter().zip(b)) {
        *target = a * b;
    }
}

/// Takes from the polynomials of one degree their `parts` along all lower ones, a column each.
fn subtract_lower(values: &mut Matrix, parts: &Matrix) {
    let (lower, later) = values.faer_mut().split_at_col_mut(parts.nrows());
    multiply(later.subcols_mut(0, parts.ncols()), Update::Subtract, lower.as_ref(), parts.faer());
}

/// Finds the recurrence, by Gram–Schmidt on the values at a rule's points.
struct Orthonormalise<'a> {
    basis: &'a Basis,
    rule: &'a Rule,
}

impl WithSimd for Orthonormalise<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<f64> {
        let Self { basis, rule } = self;
        let (rows, count) = (rule.weights.len(), basis.len());
        let coordinates = basis.frame.coordinates(&rule.origin, &rule.offsets);
        let (mut values, mut weighted) = (Matrix::from_element(rows, count, 1.0), vec![0.0; rows]);
        let mut recurrence = vec![0.0; recurrence_start(count)];
        let mut pass = vec![0.0; count];
        let passes = if basis.degree < REORTHOGONALISE_FROM { 1 } else { 2 };
        for degree in 1..=basis.degree {
            basis.start_degree(degree, &coordinates, &mut values);
            let new = basis.of_degree(degree);
            let done = if new.start < PRODUCTS_FROM { 0 } else { new.start };
            if done > 0 {
                let parts = (0..passes).map(|_| orthogonalise_to_lower(&mut values, &new, rule)).sum::<Matrix>();
                for (column, j) in new.clone().enumerate() {
                    recurrence[recurrence_start(j)..][..done].copy_from_slice(parts.column_slice(column));
                }
            }
            for j in new {
                let (earlier, later) = values.as_mut_slice().split_at_mut(j * rows);
                let (column, parts) = (&mut later[..rows], &mut recurrence[recurrence_start(j)..][..=j]);
                let others = earlier[done * rows..].chunks_exact(rows);
                for _ in 0..passes {
                    multiply_entries(&mut weighted, column, &rule.weights);
                    for (part, other) in pass.iter_mut().zip(others.clone()) {
                        *part = dot(simd, &weighted, other);
                    }
                    for (i, other) in others.clone().enumerate() {
                        subtract_multiple(simd, column, pass[i], other);
                        parts[done + i] += pass[i];
                    }
                }
                multiply_entries(&mut weighted, column, &rule.weights);
                parts[j] = 1.0 / dot(simd, &weighted, column).sqrt();
                for value in column {
                    *value *= parts[j];
                }
            }
        }
        recurrence
    }
}

/// One pass of Gram–Schmidt for the `new` polynomials against all lower ones. Returns the parts that it took.
fn orthogonalise_to_lower(values: &mut Matrix, new: &Range<usize>, rule: &Rule) -> Matrix {
    let weighted = scale_rows(values.columns_range(new.clone()).into_owned(), &rule.weights);
    let parts = product(values.faer().subcols(0, new.start).transpose(), weighted.faer());
    subtract_lower(values, &parts);
    parts
}

/// Runs the recurrence at some points.
struct Evaluate<'a> {
    basis: &'a Basis,
    origin: &'a Point,
    offsets: &'a [Point],
}

impl WithSimd for Evaluate<'_> {
    type Output = Matrix;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Matrix {
        let Self { basis, origin, offsets } = self;
        let (rows, coordinates) = (offsets.len(), basis.frame.coordinates(origin, offsets));
        let parts_of = |j: usize| &basis.recurrence[recurrence_start(j)..][..=j];
        let mut values = Matrix::from_element(rows, basis.len(), 1.0);
        for degree in 1..=basis.degree {
            basis.start_degree(degree, &coordinates, &mut values);
            let new = basis.of_degree(degree);
            let done = if new.start < PRODUCTS_FROM { 0 } else { new.start };
            if done > 0 {
                subtract_lower(&mut values, &Matrix::from_fn(done, new.len(), |i, j| parts_of(done + j)[i]));
            }
            for j in new {
                let (earlier, later) = values.as_mut_slice().split_at_mut(j * rows);
                let (column, parts) = (&mut later[..rows], parts_of(j));
                for (other, &part) in earlier[done * rows..].chunks_exact(rows).zip(&parts[done..]) {
                    subtract_multiple(simd, column, part, other);
                }
                for value in column {
                    *value *= parts[j];
                }
            }
        }
        values
    }
}
