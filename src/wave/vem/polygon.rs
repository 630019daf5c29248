//! A polygon in its own plane: the cell in 2D, the face in 3D.
//!
//! Its unknowns walk the boundary, each vertex followed by the inner Gauss–Lobatto points of the next edge.
//! The Gauss–Lobatto rule is exact for the degree 2k − 1 of the boundary integrals.

use super::basis::{Basis, Frame};
use super::projectors::Shape;
use super::quadrature::Rule;
use crate::mesh::{Mesh, Point};
use crate::wave::legendre::lobatto;
use crate::wave::linalg::{Matrix, MatrixExt};

/// The points of the unknowns on the boundary, as offsets from `origin`.
pub(super) fn boundary_nodes(mesh: &Mesh, polygon: usize, k: usize, origin: &Point) -> Vec<Point> {
    let vertices = mesh.polygon_vertices(polygon);
    let mut nodes = Vec::with_capacity(vertices.len() * k);
    for (i, &vertex) in vertices.iter().enumerate() {
        let (start, end) = (mesh.vertices()[vertex], mesh.vertices()[vertices[(i + 1) % vertices.len()]]);
        nodes.extend(lobatto(k).nodes[..k].iter().map(|&s| start - origin + (end - start) * s));
    }
    nodes
}

pub(super) fn shape(mesh: &Mesh, polygon: usize, k: usize) -> Shape {
    let corners: Vec<Point> = mesh.polygon_vertices(polygon).iter().map(|&vertex| mesh.vertices()[vertex]).collect();
    let area = mesh.polygon_area_vector(polygon);
    let basis = Basis::new(Frame::principal(&corners, Some(area)), k, &Rule::on_polygon(mesh, polygon, 2 * k));
    let boundary_values = basis.at(&corners[0], &boundary_nodes(mesh, polygon, k, &corners[0]));

    // At each node, its weight in ∮ · n / |E| and in ∮ ·.
    let (nodes, per_area) = (corners.len() * k, area / area.norm_squared());
    let (mut normals, mut lengths) = (vec![Point::zeros(); nodes], vec![0.0; nodes]);
    for (i, start) in corners.iter().enumerate() {
        let edge = corners[(i + 1) % corners.len()] - start;
        let (normal, length) = (edge.cross(&per_area), edge.norm());
        for (node, &weight) in (i * k..).zip(&lobatto(k).weights) {
            let node = if node == nodes { 0 } else { node };
            normals[node] += normal * weight;
            lengths[node] += length * weight;
        }
    }
    let per_axis = basis.count_below(k);
    let mut fluxes = Vec::with_capacity(nodes * 2 * per_axis);
    for axis in &basis.frame.axes {
        let components: Vec<f64> = normals.iter().map(|normal| normal.dot(axis)).collect();
        for i in 0..per_axis {
            let values = boundary_values.column_slice(i);
            fluxes.extend(values.iter().zip(&components).map(|(value, normal)| value * normal));
        }
    }
    let perimeter: f64 = lengths.iter().sum();
    let boundary_means = lengths.into_iter().map(|length| length / perimeter).collect();
    Shape { basis, boundary_values, fluxes: Matrix::from_vec(nodes, 2 * per_axis, fluxes), boundary_means }
}
