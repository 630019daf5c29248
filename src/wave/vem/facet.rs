//! The edges or faces of Neumann and absorbing sides, and the integrals over them.
//!
//! On an edge a function of the space is a polynomial. On a face its Π⁰ stands for it.

use std::collections::HashSet;

use super::Space;
use super::forms::{Coefficient, Forms, OpenSide};
use super::numbering::Numbering;
use super::projectors::Projectors;
use super::quadrature::{Rule, data_degree, scale_rows};
use super::sampling::sample_each;
use crate::error::Result;
use crate::formula::Program;
use crate::mesh::{Mesh, Point};
use crate::wave::legendre::lobatto;
use crate::wave::linalg::{Matrix, MatrixExt, add_up};

pub(super) struct Facet {
    pub side: OpenSide,
    /// The index of the edge in 2D, or of the polygon in 3D.
    pub index: usize,
    pub cell: usize,
    pub dofs: Vec<usize>,
    /// The outward unit normal.
    pub normal: Point,
    pub rule: Rule,
    /// The rule's weights for ∫ ·, and for ∫ √(ρμ) ·. The latter are zero on a Neumann side.
    weights: Vec<f64>,
    pub absorbing_weights: Vec<f64>,
    /// A row per point of the rule, a column per unknown's function.
    pub traces: Matrix,
}

/// The centroid of an edge in 2D, or of a polygon in 3D.
pub(crate) fn facet_centroid(mesh: &Mesh, facet: usize) -> Point {
    Rule::on_facet(mesh, facet, 1).centroid()
}

/// The facets of `forms.open_sides`.
pub(super) fn open_facets(
    mesh: &Mesh,
    k: usize,
    numbering: &Numbering,
    faces: &[Projectors],
    forms: &Forms,
) -> Result<Vec<Facet>> {
    let [rho, mu] = [&forms.medium.rho, &forms.medium.mu].map(Coefficient::positive);
    let facet = |(&(position, side), dofs): (&(usize, OpenSide), &Vec<usize>)| {
        let (index, area) = (mesh.boundary_facets()[position], mesh.boundary_area_vector(position));
        let rule = Rule::on_facet(mesh, index, data_degree(k));
        let weights: Vec<f64> = rule.weights.iter().map(|weight| weight * area.norm()).collect();
        let impedances = match side {
            OpenSide::Neumann => Matrix::zeros(weights.len(), 1),
            OpenSide::Absorbing => rho.on(&rule)?.component_mul(&mu.on(&rule)?).map(f64::sqrt),
        };
        Ok(Facet {
            side,
            index,
            cell: mesh.boundary_cell(position),
            dofs: dofs.clone(),
            normal: area.normalize(),
            absorbing_weights: scale_rows(impedances, &weights).data.into(),
            weights,
            traces: traces(mesh, k, faces, index, &rule.origin, &rule.offsets),
            rule,
        })
    };
    forms.open_sides.iter().zip(&numbering.open_facets).map(facet).collect()
}

/// The functions of a facet's unknowns (columns) at `origin` + each offset (rows).
pub(super) fn traces(
    mesh: &Mesh,
    k: usize,
    faces: &[Projectors],
    facet: usize,
    origin: &Point,
    offsets: &[Point],
) -> Matrix {
    if mesh.dimension() == 3 {
        return faces[facet].basis.at(origin, offsets).times(&faces[facet].l2());
    }
    let [start, end] = mesh.edges()[facet].map(|vertex| mesh.vertices()[vertex]);
    let (along, nodes) = (end - start, &lobatto(k).nodes);
    Matrix::from_fn(offsets.len(), k + 1, |point, j| {
        // Lagrange's polynomial of node j.
        let s = (origin - start + offsets[point]).dot(&along) / along.norm_squared();
        (0..=k).filter(|&i| i != j).map(|i| (s - nodes[i]) / (nodes[j] - nodes[i])).product()
    })
}

impl Facet {
    /// ∫ √(ρμ) v w, on the facet's unknowns.
    pub(super) fn absorption(&self) -> Matrix {
        scale_rows(self.traces.clone(), &self.absorbing_weights).transpose_times(&self.traces)
    }

    /// ∫ √(ρμ) e² for each column e of values at the rule's points.
    pub(super) fn absorbed(&self, values: &Matrix) -> Vec<f64> {
        let integral = |e: &[f64]| e.iter().zip(&self.absorbing_weights).map(|(e, weight)| weight * e * e).sum();
        values.as_slice().chunks_exact(values.nrows()).map(integral).collect()
    }

    /// The values of the functions at the rule's points.
    pub(super) fn values(&self, functions: &Matrix) -> Matrix {
        self.traces.times(&functions.select_rows(&self.dofs))
    }
}

impl Space {
    pub(crate) fn has_open_sides(&self) -> bool {
        !self.facets.is_empty()
    }

    /// The free unknowns on the boundary.
    pub(crate) fn open_unknowns(&self) -> usize {
        let dofs = self.facets.iter().flat_map(|facet| &facet.dofs);
        dofs.filter(|&&dof| dof < self.pattern().free).collect::<HashSet<_>>().len()
    }

    pub(crate) fn absorbs(&self) -> bool {
        self.absorbing_facets().next().is_some()
    }

    pub(super) fn absorbing_facets(&self) -> impl Iterator<Item = &Facet> {
        self.facets.iter().filter(|facet| facet.side == OpenSide::Absorbing)
    }

    /// ∫ (q·n) w over all open sides plus ∫ √(ρμ) v w over the absorbing ones, for every unknown's function w, with a
    /// column per time. The program's formulas are the three components of q, and v.
    pub(crate) fn boundary_load(&self, program: &Program, times: &[f64]) -> Result<Matrix> {
        let parts = sample_each(program, times, self.facets.len(), |sampler, index| {
            let facet = &self.facets[index];
            let values = sampler.sample(&facet.rule.origin, &facet.rule.offsets)?;
            let weighted = Matrix::from_fn(values.nrows(), times.len(), |point, time| {
                let [qx, qy, qz, v] = [0, 1, 2, 3].map(|formula| values[(point, 4 * time + formula)]);
                facet.weights[point] * Point::new(qx, qy, qz).dot(&facet.normal) + facet.absorbing_weights[point] * v
            });
            Ok(facet.traces.transpose_times(&weighted))
        })?;
        let mut load = Matrix::zeros(self.pattern().size, times.len());
        for (facet, part) in self.facets.iter().zip(parts) {
            for (&dof, row) in facet.dofs.iter().zip(part.row_iter()) {
                let mut sum = load.row_mut(dof);
                sum += row;
            }
        }
        Ok(load)
    }

    /// ∫ √(ρμ) (v(tᵢ) − wᵢ)² over the absorbing sides, for the program's one formula v, each time tᵢ and column wᵢ.
    pub(crate) fn absorbed_distances(&self, program: &Program, times: &[f64], functions: &Matrix) -> Result<Vec<f64>> {
        let facets: Vec<&Facet> = self.absorbing_facets().collect();
        let parts = sample_each(program, times, facets.len(), |sampler, index| {
            let facet = facets[index];
            let exact = sampler.sample(&facet.rule.origin, &facet.rule.offsets)?;
            Ok(facet.absorbed(&(exact - facet.values(functions))))
        })?;
        Ok(add_up(times.len(), &parts))
    }
}
