//! A polyhedron. Each face carries the 2D space, and boundary integrals use the face's Π⁰.

use std::collections::HashMap;

use super::basis::{Basis, Frame};
use super::numbering::Numbering;
use super::polygon::boundary_nodes;
use super::projectors::{Projectors, Shape};
use super::quadrature::Rule;
use crate::mesh::Mesh;
use crate::wave::linalg::{Matrix, MatrixExt, product};

pub(super) fn shape(mesh: &Mesh, cell: usize, k: usize, numbering: &Numbering, faces: &[Projectors]) -> Shape {
    let corners = mesh.cell_corners(cell);
    let basis = Basis::new(Frame::principal(&corners, None), k, &Rule::on_cell(mesh, cell, 2 * k));
    let dofs = &numbering.pattern.cells[cell];
    let local: HashMap<usize, usize> = dofs.iter().copied().zip(0..).collect();
    let on_boundary = dofs.len() - basis.moment_count();
    let per_axis = basis.count_below(k);
    let surface: f64 = mesh.cell_faces(cell).iter().map(|face| mesh.polygon_area_vector(face.polygon).norm()).sum();

    let mut boundary_values = Matrix::zeros(on_boundary, basis.len());
    let mut fluxes = Matrix::zeros(on_boundary, 3 * per_axis);
    let mut boundary_means = vec![0.0; on_boundary];
    for &oriented in mesh.cell_faces(cell) {
        let (polygon, face) = (oriented.polygon, &faces[oriented.polygon]);
        let rule = Rule::on_polygon(mesh, polygon, 2 * k);
        // The cell's polynomials in the face's basis. The first rows are their face moments.
        let restricted = rule.weighted(&face.basis.on(&rule)).transpose_times(&basis.on(&rule));
        let at_nodes = basis.at(&corners[0], &boundary_nodes(mesh, polygon, k, &corners[0]));
        // The mean over the face of φ qᵢ, with a column per unknown of the face. Since q₀ = 1, row 0 has φ's mean.
        let means = product(restricted.faer().subcols(0, per_axis).transpose(), face.l2().faer());
        let area = mesh.outward_area_vector(oriented);
        let normals: Vec<f64> = basis.frame.axes.iter().map(|axis| area.dot(axis) / mesh.cell_measure(cell)).collect();
        for (own, dof) in numbering.faces[polygon].iter().enumerate() {
            let row = local[dof];
            match own.checked_sub(at_nodes.nrows()) {
                None => boundary_values.set_row(row, &at_nodes.row(own)),
                Some(moment) => boundary_values.set_row(row, &restricted.row(moment)),
            }
            boundary_means[row] += means[(0, own)] * area.norm() / surface;
            for (axis, normal) in normals.iter().enumerate() {
                for i in 0..per_axis {
                    fluxes[(row, axis * per_axis + i)] += normal * means[(i, own)];
                }
            }
        }
    }
    Shape { basis, boundary_values, fluxes, boundary_means }
}
