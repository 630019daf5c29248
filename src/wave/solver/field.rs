//! A formula in t and x, as the space sees it at any time.
//!
//! Where the formula is Σ Tᵢ(t) Xᵢ(x), the Xᵢ are integrated once, and a time costs only a linear combination.
//! Otherwise each time is integrated afresh.

use std::borrow::Cow;

use crate::error::Result;
use crate::formula::{Formula, Program};
use crate::wave::linalg::{Matrix, MatrixExt};
use crate::wave::vem::{Piecewise, Projection, Sample, Space};

/// What a field is wanted for besides its projection. Only an interpolant needs finite values at the vertices.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Load,
    Interpolant,
    Norm,
}

pub(super) struct Field<'a> {
    space: &'a Space,
    pub formula: Formula,
    pub program: Program,
    modes: Option<Modes>,
}

struct Modes {
    /// The Tᵢ.
    clocks: Program,
    /// The projections of the Xᵢ, and their loads or interpolants.
    projection: Projection,
    vectors: Matrix,
}

/// The distinct Xᵢ of several fields, and their projections.
struct Shapes {
    formulas: Vec<Formula>,
    projection: Projection,
}

impl Shapes {
    /// `None` if one is not finite. Every field then takes the general path, which names the real time and place.
    fn project<'a>(space: &Space, shapes: impl Iterator<Item = &'a Formula>) -> Option<Self> {
        let mut formulas: Vec<Formula> = Vec::new();
        for shape in shapes {
            if !formulas.iter().any(|known| known.same_expression(shape)) {
                formulas.push(shape.clone());
            }
        }
        let projection = space.project(&Program::new(formulas.clone()), &[0.0]).ok()?;
        Some(Self { formulas, projection })
    }

    /// The modes of a field whose `terms` are (Tᵢ, Xᵢ).
    fn modes(&self, space: &Space, terms: &[(Formula, Formula)], role: Role) -> Option<Modes> {
        let (clocks, shapes): (Vec<_>, Vec<_>) = terms.iter().cloned().unzip();
        let is_used = |known: usize, own: usize| f64::from(self.formulas[known].same_expression(&shapes[own]));
        let projection = self.projection.combined(&Matrix::from_fn(self.formulas.len(), shapes.len(), is_used));
        let vectors = match role {
            Role::Load => space.load(&projection.polynomials),
            Role::Interpolant => space.interpolate(&Program::new(shapes), &[0.0], &projection.polynomials).ok()?,
            Role::Norm => Matrix::zeros(0, clocks.len()),
        };
        Some(Modes { clocks: Program::new(clocks), projection, vectors })
    }
}

impl<'a> Field<'a> {
    /// Several fields at once, so that one pass over the cells serves them all.
    pub(super) fn all<const N: usize>(space: &'a Space, wanted: [(Formula, Role); N]) -> [Self; N] {
        let separated = wanted.each_ref().map(|(formula, _)| formula.separated());
        let shapes = Shapes::project(space, separated.iter().flatten().flatten().map(|(_, shape)| shape));
        std::array::from_fn(|i| {
            let (formula, role) = &wanted[i];
            let modes = shapes.as_ref().zip(separated[i].as_ref());
            let modes = modes.and_then(|(shapes, terms)| shapes.modes(space, terms, *role));
            Self { space, program: Program::new([formula.clone()]), formula: formula.clone(), modes }
        })
    }

    /// The modes with their weights at these times, if the short cut applies.
    fn weighted_modes(&self, times: &[f64]) -> Option<(&Modes, Matrix)> {
        let modes = self.modes.as_ref()?;
        let weights = modes.clocks.histories(times);
        weights.iter().all(|weight| weight.is_finite()).then_some((modes, weights))
    }

    pub(super) fn projection(&self, times: &[f64]) -> Result<Projection> {
        match self.weighted_modes(times) {
            Some((modes, weights)) => Ok(modes.projection.combined(&weights)),
            None => self.space.project(&self.program, times),
        }
    }

    /// The projections and the interpolants.
    pub(super) fn sample(&self, times: &[f64]) -> Result<Sample<'_>> {
        if let Some((Modes { projection, vectors, .. }, weights)) = self.weighted_modes(times) {
            return Ok(Sample {
                projection: Cow::Borrowed(projection),
                interpolants: Some(Cow::Borrowed(vectors)),
                weights,
            });
        }
        let projection = self.space.project(&self.program, times)?;
        let interpolants = self.space.interpolate(&self.program, times, &projection.polynomials)?;
        Ok(Sample::new(projection, Some(interpolants)))
    }

    pub(super) fn interpolant(&self, time: f64) -> Result<Matrix> {
        match self.weighted_modes(&[time]) {
            Some((modes, weights)) => Ok(modes.vectors.times(&weights)),
            None => self.space.interpolate(&self.program, &[time], &self.projection(&[time])?.polynomials),
        }
    }

    /// ∫ c (the field − pᵢ)² at each time.
    pub(super) fn distances(&self, times: &[f64], c: &Formula, p: Piecewise) -> Result<Vec<f64>> {
        match c.constant() {
            Some(c) => Ok(self.projection(times)?.squared_distances(p).into_iter().map(|square| c * square).collect()),
            None => self.space.weighted_distances(c, &self.formula, times, &p),
        }
    }

    pub(super) fn boundary_values(&self, times: &[f64]) -> Result<Matrix> {
        let pattern = self.space.pattern();
        match self.weighted_modes(times) {
            Some((modes, weights)) => Ok(modes.vectors.rows(pattern.free, pattern.size - pattern.free) * weights),
            None => self.space.boundary_values(&self.program, times),
        }
    }

    /// Σᵢ F(tᵢ) wᵢⱼ for each column j of `weights`, where F = (f, Π⁰·).
    pub(super) fn load(&self, times: &[f64], weights: &Matrix) -> Result<Matrix> {
        match self.weighted_modes(times) {
            Some((modes, amplitudes)) => Ok(modes.vectors.times(&(amplitudes * weights))),
            None => Ok(self.space.load(&self.projection(times)?.polynomials.combined(weights))),
        }
    }
}
