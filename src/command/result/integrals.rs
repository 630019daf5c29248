//! The integrals of one unknown's error e = u_h − u over the cells of a grid.
//!
//! A piece is the image of its reference cell under x = Σ φᵢ xᵢ, and on it u_h = Σ φᵢ uᵢ. With the tangents
//! tₐ = ∂x/∂ξₐ and their dual basis dₐ, the gradient along the piece is ∇e = Σ (∂u_h/∂ξₐ − tₐ·∇u) dₐ.
//! This holds for lines and surfaces in space too.

use std::collections::HashMap;

use super::cell::{Cell, Piece, Source};
use super::fields::{Component, Computed};
use super::reference::{self, Kind, Sample};
use super::report::{Size, max_or_nan};
use crate::error::{Error, Result};
use crate::formula::{Coordinate, Program, Sampler};
use crate::mesh::Point;
use crate::mesh::vtk::Grid;

/// Tangents that span less than this share of what they would at right angles span nothing.
const DEGENERATE: f64 = 1e-10;

#[derive(Default)]
pub(super) struct Integrals {
    /// |Ω|
    pub measure: f64,
    /// ∫ e, of the first component.
    pub error: f64,
    /// ∫ |e|²
    pub squared_error: f64,
    /// ∫ |∇e|²
    pub squared_gradient: f64,
    /// The largest |e| at a node or a quadrature point.
    pub largest_error: f64,
    /// Σ |E| |ē|², where ē is the mean of e over the cell E.
    pub squared_means: f64,
    /// The largest |ē|.
    pub largest_mean: f64,
    /// ∫ Σ |∇φᵢ|², which is ∫ |∇e|² for noise of size 1 at the nodes.
    pub noise_gain: f64,
    pub size: Size,
    /// The lowest degree of a piece.
    pub degree: usize,
}

/// A quadrature point of a piece.
struct Frame {
    weight: f64,
    tangents: [Point; 3],
    duals: [Point; 3],
}

pub(super) fn integrate(grid: &Grid, cells: &[usize], computed: &Computed, time: f64) -> Result<Integrals> {
    let exact = || computed.components.iter().map(|component| component.exact);
    let slopes = exact().flat_map(|u| [Coordinate::X, Coordinate::Y, Coordinate::Z].map(|axis| u.derivative(axis)));
    let (values, values_and_slopes) = (Program::new(exact().cloned()), Program::new(exact().cloned().chain(slopes)));
    let times = [time];
    let mut integrator = Integrator {
        grid,
        computed,
        at_nodes: values.sampler(&times),
        inside: values_and_slopes.sampler(&times),
        sums: Integrals { degree: usize::MAX, ..Integrals::default() },
    };
    let mut rules = HashMap::new();
    for &cell in cells {
        integrator.add_cell(cell, &mut rules).map_err(|error| error.within(format_args!("cell {cell}")))?;
    }
    Ok(integrator.sums)
}

struct Integrator<'a> {
    grid: &'a Grid,
    computed: &'a Computed<'a>,
    /// Gives each component of u.
    at_nodes: Sampler<'a>,
    /// Gives each component of u, then the gradient of each.
    inside: Sampler<'a>,
    sums: Integrals,
}

impl Integrator<'_> {
    fn add_cell(&mut self, index: usize, rules: &mut HashMap<Kind, Vec<Sample>>) -> Result<()> {
        let cell = Cell::of(self.grid, index)?;
        let (mut measure, mut errors) = (0.0, vec![0.0; self.computed.components.len()]);
        for piece in &cell.pieces {
            let samples = rules.entry(piece.kind).or_insert_with(|| reference::samples(piece.kind));
            measure += self.add_piece(index, &cell, piece, samples, &mut errors)?;
            self.sums.degree = self.sums.degree.min(piece.kind.degree());
        }
        if measure > 0.0 {
            let squared_mean = errors.iter().map(|error| (error / measure).powi(2)).sum::<f64>();
            self.sums.measure += measure;
            self.sums.error += errors[0];
            self.sums.squared_means += measure * squared_mean;
            self.sums.largest_mean = max_or_nan(self.sums.largest_mean, squared_mean.sqrt());
        }
        self.add_nodes(index, &cell);
        Ok(())
    }

    /// Returns the piece's measure, and adds ∫ e of each component to `errors`.
    fn add_piece(
        &mut self,
        index: usize,
        cell: &Cell,
        piece: &Piece,
        samples: &[Sample],
        errors: &mut [f64],
    ) -> Result<f64> {
        // Positions and values are taken from those of the first node, so that an offset costs no digits.
        let (origin, offsets) = from_first(cell, piece, |point| self.grid.points[point]);
        let frames = frames(&offsets, samples, piece.kind.shape.dimension())?;
        let places: Vec<Point> = samples.iter().map(|sample| combine(&sample.values, &offsets)).collect();
        let exact = self.inside.sample(&origin, &places)?;

        let count = self.computed.components.len();
        let mut squared_errors = vec![0.0; samples.len()];
        for (c, component) in self.computed.components.iter().enumerate() {
            let (base, rises) = from_first(cell, piece, |point| self.value(component, index, point));
            for (q, (sample, frame)) in samples.iter().zip(&frames).enumerate() {
                let (u, slope) = (exact[(q, c)], Point::from_fn(|axis, _| exact[(q, count + 3 * c + axis)]));
                let error = (base - u) + combine(&sample.values, &rises);
                let derivatives = combine(&rises, &sample.gradients);
                let gradient: Point =
                    (0..3).map(|a| frame.duals[a] * (derivatives[a] - frame.tangents[a].dot(&slope))).sum();
                errors[c] += frame.weight * error;
                squared_errors[q] += error * error;
                self.sums.squared_gradient += frame.weight * gradient.norm_squared();
                self.sums.size.value = self.sums.size.value.max(u.abs());
                self.sums.size.slope = self.sums.size.slope.max(slope.abs().sum());
            }
        }
        for ((sample, frame), &squared) in samples.iter().zip(&frames).zip(&squared_errors) {
            self.sums.squared_error += frame.weight * squared;
            self.sums.noise_gain +=
                frame.weight * (0..3).map(|a| sample.noise_gain[a] * frame.duals[a].norm_squared()).sum::<f64>();
        }
        self.sums.largest_error =
            max_or_nan(self.sums.largest_error, squared_errors.into_iter().fold(0.0, max_or_nan).sqrt());
        Ok(frames.iter().map(|frame| frame.weight).sum())
    }

    fn add_nodes(&mut self, index: usize, cell: &Cell) {
        let places: Vec<Point> = cell.points.iter().map(|&point| self.grid.points[point]).collect();
        // A formula such as r² log r has no value at its corner, and the quadrature points stand in for that.
        let Ok(exact) = self.at_nodes.sample(&Point::zeros(), &places) else { return };
        for (row, &point) in cell.points.iter().enumerate() {
            let components = self.computed.components.iter().enumerate();
            let squared: f64 =
                components.map(|(c, component)| (self.value(component, index, point) - exact[(row, c)]).powi(2)).sum();
            self.sums.largest_error = max_or_nan(self.sums.largest_error, squared.sqrt());
        }
    }

    fn value(&self, component: &Component, cell: usize, point: usize) -> f64 {
        component.at(if self.computed.is_on_cells { cell } else { point })
    }
}

/// What can be interpolated: a number or a position.
trait Linear: Copy + std::iter::Sum + std::ops::Sub<Output = Self> + std::ops::Mul<f64, Output = Self> {}
impl Linear for f64 {}
impl Linear for Point {}

fn combine<T: Linear>(factors: &[f64], items: &[T]) -> T {
    items.iter().zip(factors).map(|(&item, &factor)| item * factor).sum()
}

/// A quantity at the first node of a piece, and its change from there to each node.
fn from_first<T: Linear>(cell: &Cell, piece: &Piece, at_point: impl Fn(usize) -> T) -> (T, Vec<T>) {
    let at = |node: &Source| match *node {
        Source::Point(point) => at_point(point),
        Source::Centre => {
            cell.points.iter().map(|&point| at_point(point)).sum::<T>() * (1.0 / cell.points.len() as f64)
        }
    };
    let first = at(&piece.nodes[0]);
    (first, piece.nodes.iter().map(|node| at(node) - first).collect())
}

fn frames(offsets: &[Point], samples: &[Sample], dimension: usize) -> Result<Vec<Frame>> {
    let mut frames = Vec::with_capacity(samples.len());
    let mut first_orientation = None;
    for sample in samples {
        let mut tangents = [Point::zeros(); 3];
        for (offset, gradient) in offsets.iter().zip(&sample.gradients) {
            (0..dimension).for_each(|a| tangents[a] += offset * gradient[a]);
        }
        let (orientation, duals) = dual_basis(tangents, dimension);
        let most_squared: f64 = tangents[..dimension].iter().map(Point::norm_squared).product();
        if orientation.norm_squared() <= DEGENERATE * DEGENERATE * most_squared {
            frames.push(Frame { weight: 0.0, tangents, duals: [Point::zeros(); 3] });
        } else if first_orientation.get_or_insert(orientation).dot(&orientation) > 0.0 {
            frames.push(Frame { weight: sample.weight * orientation.norm(), tangents, duals });
        } else {
            return Err(Error::new("it folds over itself")
                .with_help("List its nodes in VTK's order. Write a quadrilateral that is not convex as a polygon."));
        }
    }
    Ok(frames)
}

/// A vector as long as the measure that the tangents span, which turns round if they do; and the dₐ with dₐ·t_b = δₐ_b.
fn dual_basis([r, s, t]: [Point; 3], dimension: usize) -> (Point, [Point; 3]) {
    match dimension {
        1 => (r, [r / r.norm_squared(), Point::zeros(), Point::zeros()]),
        2 => {
            let normal = r.cross(&s);
            let scaled = normal / normal.norm_squared();
            (normal, [s.cross(&scaled), scaled.cross(&r), Point::zeros()])
        }
        _ => {
            let volume = r.dot(&s.cross(&t));
            (Point::x() * volume, [s.cross(&t), t.cross(&r), r.cross(&s)].map(|normal| normal / volume))
        }
    }
}
