//! A formula in t and x, as the space sees it at any time.
//!
//! Where the formula is Σ Tᵢ(t) Xᵢ(x), the Xᵢ are integrated once, and a time costs only a linear combination.
//! Otherwise each time is integrated afresh.

use std::borrow::Cow;

use crate::error::Result;
use crate::formula::{Formula, Program};
use crate::wave::linalg::{Matrix, MatrixExt};
use crate::wave::vem::{Projection, Sample, Space};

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
    program: Program,
    modes: Option<Modes>,
}

struct Modes {
    /// The Tᵢ.
    clocks: Program,
    /// The projections of the Xᵢ, and their loads or interpolants.
    projection: Projection,
    vectors: Matrix,
}

impl<'a> Field<'a> {
    /// Several fields at once, so that one pass over the cells serves them all.
    pub(super) fn all<const N: usize>(space: &'a Space, wanted: [(Formula, Role); N]) -> [Self; N] {
        let separated = wanted.each_ref().map(|(formula, _)| formula.separated());
        let mut shapes: Vec<Formula> = Vec::new();
        for (_, shape) in separated.iter().flatten().flatten() {
            if !shapes.iter().any(|known| known.same_expression(shape)) {
                shapes.push(shape.clone());
            }
        }
        // A factor that is not finite sends every field down the general path, which names the real time and place.
        let projection =
            (!shapes.is_empty()).then(|| space.project(&Program::new(shapes.clone()), &[0.0]).ok()).flatten();
        let modes = |terms: Vec<(Formula, Formula)>, role| {
            let pick =
                Matrix::from_fn(shapes.len(), terms.len(), |i, j| f64::from(shapes[i].same_expression(&terms[j].1)));
            let projection = projection.as_ref()?.combined(&pick);
            let (clocks, own): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
            let vectors = match role {
                Role::Load => space.load(&projection.polynomials),
                Role::Interpolant => space.interpolate(&Program::new(own), &[0.0], &projection.polynomials).ok()?,
                Role::Norm => Matrix::zeros(0, clocks.len()),
            };
            Some(Modes { clocks: Program::new(clocks), projection, vectors })
        };
        let mut separated = separated.into_iter();
        wanted.map(|(formula, role)| {
            let modes = separated.next().flatten().and_then(|terms| modes(terms, role));
            Self { space, program: Program::new([formula.clone()]), formula, modes }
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
