//! Symbolic derivatives. Those of `abs`, `min`, `max` and `if` are taken piece by piece.

use super::Formula;
use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Coordinate, Unary};

impl Formula {
    pub(crate) fn derivative(&self, coordinate: Coordinate) -> Self {
        let mut graph = Graph::default();
        let root = graph.import(self);
        let mut slopes: Vec<Id> = Vec::with_capacity(root + 1);
        for id in 0..=root {
            slopes.push(match graph.nodes[id] {
                _ if !graph.depends_on(id, coordinate) => graph.number(0.0),
                Node::Unary(function, a) => {
                    let outer = outer_derivative(&mut graph, function, a, id);
                    graph.times(slopes[a], outer)
                }
                Node::Binary(operation, a, b) => {
                    binary_derivative(&mut graph, operation, [a, b], [slopes[a], slopes[b]], id)
                }
                Node::If(condition, then, otherwise) => graph.choice(condition, slopes[then], slopes[otherwise]),
                _ => graph.number(1.0),
            });
        }
        graph.export(slopes[root])
    }
}

/// g′(a), where `value` is g(a).
fn outer_derivative(graph: &mut Graph, function: Unary, a: Id, value: Id) -> Id {
    let [zero, half, one, two, minus_one] = [0.0, 0.5, 1.0, 2.0, -1.0].map(|number| graph.number(number));
    match function {
        Unary::Negate => minus_one,
        Unary::Sin => graph.unary(Unary::Cos, a),
        Unary::Cos => {
            let sine = graph.unary(Unary::Sin, a);
            graph.unary(Unary::Negate, sine)
        }
        Unary::Tan | Unary::Tanh => {
            let square = graph.binary(Binary::Power, value, two);
            graph.binary(if function == Unary::Tan { Binary::Add } else { Binary::Subtract }, one, square)
        }
        Unary::Exp => value,
        Unary::Log => graph.binary(Binary::Divide, one, a),
        Unary::Sqrt => graph.binary(Binary::Divide, half, value),
        Unary::Abs => {
            let negative = graph.binary(Binary::Less, a, zero);
            graph.choice(negative, minus_one, one)
        }
        Unary::Sinh => graph.unary(Unary::Cosh, a),
        Unary::Cosh => graph.unary(Unary::Sinh, a),
        Unary::Atan => {
            let denominator = sum_of_squares(graph, one, a);
            graph.binary(Binary::Divide, one, denominator)
        }
    }
}

/// The derivative of `value`, which is `operation` on a and b.
fn binary_derivative(graph: &mut Graph, operation: Binary, [a, b]: [Id; 2], [da, db]: [Id; 2], value: Id) -> Id {
    match operation {
        Binary::Add | Binary::Subtract => graph.binary(operation, da, db),
        Binary::Multiply => {
            let (left, right) = (graph.times(da, b), graph.times(a, db));
            graph.binary(Binary::Add, left, right)
        }
        Binary::Divide => {
            let correction = graph.times(value, db);
            let numerator = graph.binary(Binary::Subtract, da, correction);
            graph.binary(Binary::Divide, numerator, b)
        }
        Binary::Power => {
            // b·a^(b−1) stays finite at a = 0, where a^b·b/a would not.
            let one = graph.number(1.0);
            let lowered = graph.binary(Binary::Subtract, b, one);
            let (power, logarithm) = (graph.binary(Binary::Power, a, lowered), graph.unary(Unary::Log, a));
            let (by_base, by_exponent) = (graph.times(b, power), graph.times(value, logarithm));
            let (left, right) = (graph.times(da, by_base), graph.times(db, by_exponent));
            graph.binary(Binary::Add, left, right)
        }
        Binary::Atan2 => {
            let (left, right) = (graph.times(b, da), graph.times(a, db));
            let (numerator, denominator) = (graph.binary(Binary::Subtract, left, right), sum_of_squares(graph, a, b));
            graph.binary(Binary::Divide, numerator, denominator)
        }
        Binary::Min | Binary::Max => {
            let less = graph.binary(Binary::Less, a, b);
            if operation == Binary::Min { graph.choice(less, da, db) } else { graph.choice(less, db, da) }
        }
        Binary::Less | Binary::LessOrEqual => graph.number(0.0),
    }
}

fn sum_of_squares(graph: &mut Graph, a: Id, b: Id) -> Id {
    let two = graph.number(2.0);
    let (left, right) = (graph.binary(Binary::Power, a, two), graph.binary(Binary::Power, b, two));
    graph.binary(Binary::Add, left, right)
}
