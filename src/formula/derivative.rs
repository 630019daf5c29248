//! Symbolic derivatives. Those of `abs`, `sign`, `min`, `max` and `if` are taken piece by piece.

use std::f64::consts::{FRAC_2_SQRT_PI, LOG10_E};

use super::Formula;
use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Coordinate, Unary};

impl Formula {
    pub(crate) fn derivative(&self, coordinate: Coordinate) -> Self {
        let mut graph = Graph::default();
        let root = graph.import(self);
        let slope = graph.derivative(root, coordinate);
        graph.export(slope)
    }
}

impl Graph {
    /// The chain rule, from the leaves up to `root`.
    pub(super) fn derivative(&mut self, root: Id, coordinate: Coordinate) -> Id {
        let needed = self.needed_by(&[root]);
        let mut slopes = vec![self.number(0.0); root + 1];
        for id in needed {
            if !self.depends_on(id, coordinate) {
                continue;
            }
            slopes[id] = match self.nodes[id] {
                Node::Unary(function, a) => {
                    let outer = self.outer_derivative(function, a, id);
                    self.times(slopes[a], outer)
                }
                Node::Binary(operation, a, b) => self.binary_derivative(operation, [a, b], [slopes[a], slopes[b]], id),
                Node::If(condition, then, otherwise) => self.choice(condition, slopes[then], slopes[otherwise]),
                _ => self.number(1.0),
            };
        }
        slopes[root]
    }

    /// g′(a), where `value` is g(a).
    fn outer_derivative(&mut self, function: Unary, a: Id, value: Id) -> Id {
        use {Binary::*, Unary::*};
        let [zero, half, one, minus_one] = [0.0, 0.5, 1.0, -1.0].map(|number| self.number(number));
        match function {
            Negate => minus_one,
            Sign | Not => zero,
            Abs => self.with_sign_of(one, a),
            Sqrt => self.binary(Divide, half, value),
            Exp => value,
            Expm1 => self.unary(Exp, a),
            Log => self.reciprocal(a),
            Log10 => {
                let factor = self.number(LOG10_E);
                self.binary(Divide, factor, a)
            }
            Log1p => {
                let argument = self.binary(Add, one, a);
                self.reciprocal(argument)
            }
            Sin => self.unary(Cos, a),
            Cos => {
                let sine = self.unary(Sin, a);
                self.unary(Negate, sine)
            }
            Tan => self.quadratic(1.0, Add, value),
            Sinh => self.unary(Cosh, a),
            Cosh => self.unary(Sinh, a),
            Tanh => self.quadratic(1.0, Subtract, value),
            // 1/(1 ± a²)
            Atan | Atanh => {
                let denominator = self.quadratic(1.0, if function == Atan { Add } else { Subtract }, a);
                self.reciprocal(denominator)
            }
            // ±1/√(±1 ± a²)
            Asin | Acos | Asinh | Acosh => {
                let radicand = match function {
                    Asinh => self.quadratic(1.0, Add, a),
                    Acosh => self.quadratic(-1.0, Add, a),
                    _ => self.quadratic(1.0, Subtract, a),
                };
                let root = self.unary(Sqrt, radicand);
                self.binary(Divide, if function == Acos { minus_one } else { one }, root)
            }
            // ±2/√π exp(−a²)
            Erf | Erfc => {
                let factor = self.number(if function == Erf { FRAC_2_SQRT_PI } else { -FRAC_2_SQRT_PI });
                let exponent = self.quadratic(0.0, Subtract, a);
                let bell = self.unary(Exp, exponent);
                self.times(factor, bell)
            }
            BesselJ(0) => {
                let next = self.unary(BesselJ(1), a);
                self.unary(Negate, next)
            }
            // (Jₙ₋₁ − Jₙ₊₁)/2 stays finite at a = 0, where Jₙ₋₁ − nJₙ/a would not.
            BesselJ(n) => {
                let (previous, next) = (self.unary(BesselJ(n - 1), a), self.unary(BesselJ(n + 1), a));
                let difference = self.binary(Subtract, previous, next);
                self.times(half, difference)
            }
        }
    }

    /// constant ± a².
    fn quadratic(&mut self, constant: f64, sign: Binary, a: Id) -> Id {
        let (constant, square) = (self.number(constant), self.power(a, 2.0));
        self.binary(sign, constant, square)
    }

    /// The derivative of `value`, which is `operation` on a and b.
    fn binary_derivative(&mut self, operation: Binary, [a, b]: [Id; 2], [da, db]: [Id; 2], value: Id) -> Id {
        use Binary::*;
        match operation {
            Add | Subtract => self.binary(operation, da, db),
            Multiply => {
                let (left, right) = (self.times(da, b), self.times(a, db));
                self.binary(Add, left, right)
            }
            // (a′ − (a/b) b′)/b
            Divide => {
                let correction = self.times(value, db);
                let numerator = self.binary(Subtract, da, correction);
                self.binary(Divide, numerator, b)
            }
            // a′ b a^(b−1) + b′ a^b log a. The first stays finite at a = 0, where a^b b/a would not.
            Power => {
                let one = self.number(1.0);
                let lowered = self.binary(Subtract, b, one);
                let (power, logarithm) = (self.binary(Power, a, lowered), self.unary(Unary::Log, a));
                let (by_base, by_exponent) = (self.times(b, power), self.times(value, logarithm));
                let (left, right) = (self.times(da, by_base), self.times(db, by_exponent));
                self.binary(Add, left, right)
            }
            // (b a′ − a b′)/(a² + b²)
            Atan2 => {
                let (left, right) = (self.times(b, da), self.times(a, db));
                let (numerator, denominator) = (self.binary(Subtract, left, right), self.sum_of_squares(a, b));
                self.binary(Divide, numerator, denominator)
            }
            Min | Max => {
                let less = self.binary(Less, a, b);
                if operation == Min { self.choice(less, da, db) } else { self.choice(less, db, da) }
            }
            Less | LessOrEqual | And | Or => self.number(0.0),
        }
    }
}
