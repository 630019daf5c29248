//! A polyhedron. Each face carries the 2D space, and boundary integrals use the face's Π⁰.

use std::collections::HashMap;

use super::basis::{Basis, Frame};
use super::numbering::Numbering;
use super::polygon::boundary_nodes;
use super::projectors::{Projectors, Shape};
use super::quadrature::Rule;
use crate::mesh::{Mesh, Point};
use crate::wave::linalg::{Matrix, MatrixExt, product};

pub(super) fn shape(mesh: &Mesh, cell: usize, k: usize, numbering: &Numbering, faces: &[Projectors]) -> Shape {
    let corners: Vec<Point> = mesh.cell_vertices(cell).iter().map(|&vertex| mesh.vertices()[vertex]).collect();
    let basis = Basis::new(Frame::principal(&corners, None), k, &Rule::on_cell(mesh, cell, 2 * k));
    let dofs = &numbering.pattern.cells[cell];
    let (outer, lower) = (dofs.len() - basis.count_below(k - 1), basis.count_below(k));
    let local: HashMap<usize, usize> = dofs.iter().copied().zip(0..).collect();
    let surface: f64 = mesh.cell_faces(cell).iter().map(|face| mesh.polygon_area_vector(face.polygon).norm()).sum();

    let (mut boundary_values, mut fluxes) = (Matrix::zeros(outer, basis.len()), Matrix::zeros(outer, 3 * lower));
    let mut boundary_means = vec![0.0; outer];
    for oriented in mesh.cell_faces(cell) {
        let (polygon, face) = (oriented.polygon, &faces[oriented.polygon]);
        let rule = Rule::on_polygon(mesh, polygon, 2 * k);
        // The cell's polynomials in the face's basis. The first rows are their face moments.
        let restricted = rule.weighted(&face.basis.on(&rule)).transpose_times(&basis.on(&rule));
        let at_nodes = basis.at(&corners[0], &boundary_nodes(mesh, polygon, k, &corners[0]));
        let l2 = face.l2();
        let means = product(l2.faer(), restricted.faer().subcols(0, lower));
        let area = mesh.polygon_area_vector(polygon);
        let normal = area * if oriented.outward { 1.0 } else { -1.0 } / mesh.cell_measure(cell);
        for (own, dof) in numbering.faces[polygon].iter().enumerate() {
            let row = local[dof];
            let values =
                if own < at_nodes.nrows() { at_nodes.row(own) } else { restricted.row(own - at_nodes.nrows()) };
            boundary_values.set_row(row, &values);
            boundary_means[row] += l2[(own, 0)] * area.norm() / surface;
            for (a, axis) in basis.frame.axes.iter().enumerate() {
                (0..lower).for_each(|i| fluxes[(row, a * lower + i)] += normal.dot(axis) * means[(own, i)]);
            }
        }
    }
    Shape { basis, boundary_values, fluxes, boundary_means }
}
