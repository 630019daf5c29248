//! Enhanced virtual elements of degree k, on polygons and polyhedra.
//!
//! The unknowns are the values at vertices and at the inner Gauss–Lobatto points of edges, and the moments
//! against orthonormal polynomials of degree k − 2 on faces and cells. `docs/method.md` gives the forms.

mod assembly;
mod basis;
mod copies;
mod damping;
mod distance;
mod element;
mod facet;
mod forms;
mod interpolation;
mod intersection;
mod numbering;
mod overlay;
mod piecewise;
mod polygon;
mod polyhedron;
mod projectors;
mod quadrature;
mod sampling;
mod space;
#[cfg(test)]
mod tampering;
#[cfg(test)]
mod tests;

pub(crate) use basis::polynomial_count;
pub(crate) use distance::{Sample, Squares};
pub(crate) use facet::facet_centroid;
pub(crate) use forms::{Forms, Medium, OpenSide, Stabilisation};
pub(crate) use numbering::dirichlet_facets;
pub(crate) use overlay::Overlay;
pub(crate) use piecewise::Piecewise;
pub(crate) use sampling::Projection;
pub(crate) use space::{PointValue, Space};

/// The highest degree that the elements are tested to in this dimension.
pub(crate) fn highest_degree(dimension: usize) -> usize {
    if dimension == 3 { 9 } else { 12 }
}
