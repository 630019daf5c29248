//! The shape functions of a kind of cell, at the points of its quadrature rule.
//!
//! With polynomials ψⱼ that span the cell's space, and Vᵢⱼ = ψⱼ(node i), the shape functions are φᵢ = Σⱼ ψⱼ (V⁻¹)ⱼᵢ.
//! The ψⱼ are products of Chebyshev polynomials, which keep V well conditioned.

use nalgebra::DMatrix;

use super::nodes::{self, Node};
use super::quadrature::Shape;
use crate::mesh::Point;

/// A kind of cell with nodal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Kind {
    pub shape: Shape,
    /// Along each axis; 0 past the cell's dimension.
    pub degrees: [i32; 3],
    /// Whether it is a quadratic cell with nodes on its edges only.
    is_serendipity: bool,
}

impl Kind {
    pub fn lagrange(shape: Shape, degree: i32) -> Self {
        Self::with_degrees(shape, [degree; 3])
    }

    /// The axes of a simplex all take the first degree.
    pub fn with_degrees(shape: Shape, given: [i32; 3]) -> Self {
        let degree = |axis| match axis {
            _ if axis < shape.simplex_dimension() => given[0],
            _ if axis < shape.dimension() => given[axis],
            _ => 0,
        };
        Self { shape, degrees: [0, 1, 2].map(degree), is_serendipity: false }
    }

    pub fn serendipity(shape: Shape) -> Self {
        Self { is_serendipity: true, ..Self::lagrange(shape, 2) }
    }

    /// The cell holds every polynomial of this degree.
    pub fn degree(self) -> usize {
        self.degrees[..self.shape.dimension()].iter().fold(i32::MAX, |least, &degree| least.min(degree)) as usize
    }

    /// In VTK's order.
    pub fn nodes(self) -> Vec<Node> {
        let [p, q, r] = self.degrees;
        let mut nodes = match self.shape {
            Shape::Line => nodes::line(p),
            Shape::Triangle => nodes::triangle(p),
            Shape::Quadrilateral => nodes::quadrilateral([p, q]),
            Shape::Tetrahedron => nodes::tetrahedron(p),
            Shape::Wedge => nodes::wedge(p, r),
            Shape::Hexahedron => nodes::hexahedron([p, q, r]),
        };
        nodes.truncate(self.node_count());
        nodes
    }

    pub fn node_count(self) -> usize {
        let [p, q, r] = self.degrees.map(|degree| degree as usize);
        match (self.shape, self.is_serendipity) {
            (Shape::Quadrilateral, true) => 8,
            (Shape::Wedge, true) => 15,
            (Shape::Hexahedron, true) => 20,
            (Shape::Line | Shape::Quadrilateral | Shape::Hexahedron, _) => (p + 1) * (q + 1) * (r + 1),
            (Shape::Triangle | Shape::Wedge, _) => (p + 1) * (p + 2) / 2 * (r + 1),
            (Shape::Tetrahedron, _) => (p + 1) * (p + 2) * (p + 3) / 6,
        }
    }

    /// The exponents of the monomials that span the cell's space.
    fn exponents(self) -> Vec<Node> {
        // The lattice of all nodes is also that of the exponents.
        let mut exponents = Self { is_serendipity: false, ..self }.nodes();
        if self.is_serendipity {
            // A monomial may be quadratic in one factor of the cell only.
            let simplex = self.shape.simplex_dimension();
            exponents.retain(|powers| {
                let (first, others) = powers.as_slice().split_at(simplex);
                usize::from(first.iter().sum::<i32>() == 2) + others.iter().filter(|&&power| power == 2).count() <= 1
            });
        }
        exponents
    }
}

/// The shape functions at one point of a quadrature rule.
pub(super) struct Sample {
    pub weight: f64,
    pub values: Vec<f64>,
    /// With respect to the reference coordinates.
    pub gradients: Vec<Point>,
    /// Σᵢ (∂φᵢ)² along each reference axis: how noise in nodal values grows in a derivative.
    pub noise_gain: Point,
}

/// The rule is exact for the square of an error of one degree more than the cell's, and in 1D and 2D of two more.
pub(super) fn samples(kind: Kind) -> Vec<Sample> {
    let (nodes, exponents) = (kind.nodes(), kind.exponents());
    let place = |node: &Node| Point::from_fn(|axis, _| f64::from(node[axis]) / f64::from(kind.degrees[axis].max(1)));
    let vandermonde = DMatrix::from_fn(nodes.len(), nodes.len(), |i, j| polynomial(&exponents[j], &place(&nodes[i])).0);
    let inverse = vandermonde.try_inverse().expect("the nodes of a cell determine its polynomials");

    let highest_degree = Node::from(kind.degrees).max() as usize;
    let rule = kind.shape.rule(highest_degree + if kind.shape.dimension() == 3 { 2 } else { 3 });
    let sample = |(point, weight): (Point, f64)| {
        let polynomials: Vec<(f64, Point)> = exponents.iter().map(|powers| polynomial(powers, &point)).collect();
        let shape_function = |i: usize| {
            let terms = polynomials.iter().zip(inverse.column(i));
            terms.fold((0.0, Point::zeros()), |sum, ((value, gradient), &c)| (sum.0 + value * c, sum.1 + gradient * c))
        };
        let (values, gradients): (Vec<f64>, Vec<Point>) = (0..nodes.len()).map(shape_function).unzip();
        let noise_gain = gradients.iter().map(|gradient| gradient.component_mul(gradient)).sum();
        Sample { weight, values, gradients, noise_gain }
    };
    rule.into_iter().map(sample).collect()
}

/// The product of the Chebyshev polynomials of these degrees, and its gradient.
fn polynomial(degrees: &Node, point: &Point) -> (f64, Point) {
    let [(a, da), (b, db), (c, dc)] = [0, 1, 2].map(|axis| chebyshev(degrees[axis], point[axis]));
    (a * b * c, Point::new(da * b * c, a * db * c, a * b * dc))
}

/// Tₙ(2s − 1) and its derivative in s, by Tₙ₊₁ = 2x Tₙ − Tₙ₋₁ from T₋₁ = T₁.
fn chebyshev(degree: i32, s: f64) -> (f64, f64) {
    let x = 2.0 * s - 1.0;
    let (mut before, mut now) = ((x, 2.0), (1.0, 0.0));
    for _ in 0..degree {
        (before, now) = (now, (2.0 * x * now.0 - before.0, 4.0 * now.0 + 2.0 * x * now.1 - before.1));
    }
    now
}
