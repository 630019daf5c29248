//! What fixes the matrices besides the mesh and the degree: the medium, the stabilisation and the kinds of side.

use super::basis::Basis;
use super::quadrature::{Rule, scale_rows};
use crate::error::Result;
use crate::formula::{Formula, Program};
use crate::mesh::{Mesh, Point};
use crate::wave::linalg::{Matrix, MatrixExt};

#[derive(Clone, Debug, Default)]
pub(crate) struct Forms {
    pub medium: Medium,
    pub stabilisation: Stabilisation,
    /// The sides that are not Dirichlet, by their facets' positions in [`Mesh::boundary_facets`], increasing.
    pub open_sides: Vec<(usize, OpenSide)>,
}

/// The density ρ and the stiffness μ, as positive formulas without t.
#[derive(Clone, Debug)]
pub(crate) struct Medium {
    pub rho: Formula,
    pub mu: Formula,
}

impl Default for Medium {
    fn default() -> Self {
        Self { rho: Formula::number(1.0), mu: Formula::number(1.0) }
    }
}

/// The factors σ_A > 0 and σ_M ≥ 0 on the two stabilisations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stabilisation {
    pub stiffness: f64,
    pub mass: f64,
}

impl Default for Stabilisation {
    fn default() -> Self {
        Self { stiffness: 1.0, mass: 1.0 }
    }
}

/// A side on which u is not given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OpenSide {
    /// μ ∂ₙu = g.
    Neumann,
    /// μ ∂ₙu + √(ρμ) u_t = g.
    Absorbing,
}

/// ρ, ν or μ, ready to be integrated.
pub(super) struct Coefficient<'a> {
    formula: &'a Formula,
    constant: Option<f64>,
    program: Program,
    may_vanish: bool,
}

/// A coefficient c on one cell.
pub(super) struct OnCell {
    pub mean: f64,
    /// The means of c qᵢ qⱼ, unless c is a constant.
    pub gram: Option<Matrix>,
}

impl<'a> Coefficient<'a> {
    pub(super) fn positive(formula: &'a Formula) -> Self {
        Self { formula, constant: formula.constant(), program: Program::new([formula.clone()]), may_vanish: false }
    }

    pub(super) fn not_negative(formula: &'a Formula) -> Self {
        Self { may_vanish: true, ..Self::positive(formula) }
    }

    /// The values at a rule's points, as a column. One of the wrong sign is an error.
    pub(super) fn on(&self, rule: &Rule) -> Result<Matrix> {
        let values = self.program.sampler(&[0.0]).sample(&rule.origin, &rule.offsets)?;
        let largest = values.largest();
        for (point, &value) in rule.points().zip(values.as_slice()) {
            self.check_sign(value, &point, largest)?;
        }
        Ok(values)
    }

    /// A wrong sign at a quadrature point or a vertex is an error.
    pub(super) fn on_cell(&self, mesh: &Mesh, cell: usize, basis: &Basis) -> Result<OnCell> {
        if let Some(mean) = self.constant {
            return Ok(OnCell { mean, gram: None });
        }
        let rule = Rule::for_data(mesh, cell, basis.degree);
        let values = self.on(&rule)?;
        for corner in mesh.cell_corners(cell) {
            self.check_sign(self.formula.at([0.0, corner.x, corner.y, corner.z]), &corner, values.largest())?;
        }
        let (weights, polynomials) = (rule.weighted(&values), basis.on(&rule));
        let gram = scale_rows(polynomials.clone(), weights.as_slice()).transpose_times(&polynomials);
        Ok(OnCell { mean: weights.sum(), gram: Some(gram) })
    }

    /// `nearby` is the size of the values round the point, since a zero may be rounded to just below zero.
    fn check_sign(&self, value: f64, point: &Point, nearby: f64) -> Result<()> {
        let help = match self.may_vanish {
            true if value < -1e-12 * nearby => "damping must not be negative",
            false if value <= 0.0 => "`rho` and `mu` must be positive on the whole mesh",
            _ => return Ok(()),
        };
        Err(self.formula.bad_value(value as f32, [0.0, point.x, point.y, point.z]).with_help(help))
    }
}

impl OnCell {
    /// Maps the coefficients of polynomials p to the means of c p qᵢ. They come in blocks of `count` rows, one block
    /// for each component of p.
    pub(super) fn times(&self, polynomials: &Matrix, count: usize) -> Matrix {
        let Some(gram) = &self.gram else { return polynomials * self.mean };
        let blocks = Matrix::from_column_slice(count, polynomials.len() / count, polynomials.as_slice());
        let products = gram.view((0, 0), (count, count)).into_owned().times(&blocks);
        Matrix::from_column_slice(polynomials.nrows(), polynomials.ncols(), products.as_slice())
    }
}
