//! Whether two formulas are the same function on a region, judged by their values.

use super::Formula;
use super::graph::{Node, values_at};
use super::operation::{Binary, Unary};

/// The least and the greatest t, x, y and z. The two are equal for a coordinate that does not vary.
pub(crate) type Region = [[f64; 2]; 4];

/// A difference passes if it is this part of the largest value, which allows for constants typed to ten digits…
const OF_THE_VALUE: f64 = 1e-9;
/// …or this part of the terms that were summed, which is some thousands of roundings.
const OF_THE_TERMS: f64 = 1e-12;

/// Points that fill a region evenly: the multiples of four unrelated irrationals, modulo 1.
pub(super) fn places(region: &Region, count: u32) -> impl Iterator<Item = [f64; 4]> {
    let strides = [2.0, 3.0, 5.0, 7.0].map(f64::sqrt);
    (1..=count).map(move |n| {
        std::array::from_fn(|axis| {
            let [least, greatest] = region[axis];
            least + (strides[axis] * f64::from(n)).fract() * (greatest - least)
        })
    })
}

impl Formula {
    /// Whether `other` is the same function, wherever in the region this one is finite.
    pub(crate) fn agrees_with(&self, other: &Self, region: &Region) -> bool {
        let count = if self.nodes.len() + other.nodes.len() < 10_000 { 1000 } else { 40 };
        let samples: Vec<_> = places(region, count)
            .map(|place| (self.value_and_size(place), other.value_and_size(place)))
            .filter(|((value, _), _)| value.is_finite())
            .collect();
        let largest = samples.iter().fold(0.0, |largest, ((value, _), _)| value.abs().max(largest));
        samples.iter().all(|((value, size), (other_value, other_size))| {
            let allowed = OF_THE_VALUE * largest + OF_THE_TERMS * (size + other_size);
            other_value.is_finite() && (value - other_value).abs() <= allowed
        })
    }

    /// The value, and the size that it would have if no terms cancelled, to which its round-off is proportional.
    pub(super) fn value_and_size(&self, place: [f64; 4]) -> (f64, f64) {
        let values = values_at(&self.nodes, place);
        let mut sizes: Vec<f64> = Vec::with_capacity(values.len());
        for (node, value) in self.nodes.iter().zip(&values) {
            let size = match *node {
                Node::Binary(Binary::Add | Binary::Subtract, a, b) => sizes[a] + sizes[b],
                Node::Binary(Binary::Multiply, a, b) => (sizes[a] * values[b].abs()).max(values[a].abs() * sizes[b]),
                Node::Binary(Binary::Divide, a, b) => sizes[a] / values[b].abs(),
                Node::Unary(Unary::Negate | Unary::Abs, a) => sizes[a],
                // sin(π) is not 0, but the rounding of π.
                Node::Unary(Unary::Sin | Unary::Cos, a) => value.abs().max(sizes[a]),
                Node::If(condition, then, otherwise) => sizes[if values[condition] == 1.0 { then } else { otherwise }],
                _ => value.abs(),
            };
            sizes.push(if size.is_finite() { size } else { value.abs() });
        }
        (values[values.len() - 1], sizes[sizes.len() - 1])
    }
}
