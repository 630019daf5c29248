//! What a call means: each function of `spelling.rs`, in terms of the operations of a graph.

use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Unary};
use super::spelling;
use super::tensor::{Shaped, Tensor};

const HIGHEST_BESSEL_ORDER: f64 = 100.0;
const HIGHEST_DERIVATIVE: f64 = 8.0;

/// What a part of a formula stands for.
#[derive(Clone)]
pub(super) enum Value {
    Tensor(Tensor),
    Condition(Id),
}

impl From<Id> for Value {
    fn from(id: Id) -> Self {
        Self::Tensor(Tensor::scalar(id))
    }
}

impl Value {
    /// A condition counts as 1 or 0, as in MATLAB's `(x < 0.5).*y`.
    pub(super) fn tensor(&self, graph: &mut Graph) -> Tensor {
        match self {
            Self::Tensor(tensor) => tensor.clone(),
            Self::Condition(condition) => {
                let (one, zero) = (graph.number(1.0), graph.number(0.0));
                Tensor::scalar(graph.choice(*condition, one, zero))
            }
        }
    }

    pub(super) fn scalar(&self, graph: &mut Graph) -> Shaped<Id> {
        let tensor = self.tensor(graph);
        match tensor.entries[..] {
            [id] => Ok(id),
            _ => Err(format!("{} stands where a scalar is wanted", tensor.kind())),
        }
    }

    pub(super) fn condition(&self) -> Shaped<Id> {
        match self {
            Self::Condition(id) => Ok(*id),
            Self::Tensor(_) => Err("a comparison such as a < b is wanted here".into()),
        }
    }
}

impl Graph {
    /// The function that `spelling::function` calls `name`, of at least one argument.
    pub(super) fn call(&mut self, name: &str, arguments: &[Value]) -> Shaped<Value> {
        if let Some(value) = self.logical_call(name, arguments)? {
            return Ok(value);
        }
        let tensors: Vec<Tensor> = arguments.iter().map(|argument| argument.tensor(self)).collect();
        if let Some(tensor) = self.tensor_call(name, &tensors)? {
            return Ok(Value::Tensor(tensor));
        }
        let scalars: Vec<Id> = arguments.iter().map(|argument| argument.scalar(self)).collect::<Shaped<_>>()?;
        if let Some(id) = self.scalar_call(name, &scalars)? {
            return Ok(id.into());
        }
        let wanted = spelling::argument_count(name);
        let count = ["one argument", "two arguments", "three arguments"][wanted - 1];
        if arguments.len() < wanted {
            return Err(format!("`{name}` takes {count}, so it needs another argument"));
        }
        Err(format!("`{name}` takes {count}, not {}; write decimals with a point, as in 0.5", arguments.len()))
    }

    /// a < b, a <= b, a > b or a >= b.
    pub(super) fn compare(&mut self, symbol: &str, a: &Value, b: &Value) -> Shaped<Id> {
        let (a, b) = (a.scalar(self)?, b.scalar(self)?);
        let comparison = if symbol.ends_with('=') { Binary::LessOrEqual } else { Binary::Less };
        Ok(if symbol.starts_with('<') { self.binary(comparison, a, b) } else { self.binary(comparison, b, a) })
    }

    pub(super) fn branch(&mut self, condition: &Value, then: &Value, otherwise: &Value) -> Shaped<Value> {
        let (condition, then, otherwise) = (condition.condition()?, then.tensor(self), otherwise.tensor(self));
        if then.rank() != otherwise.rank() {
            return Err(format!("one branch is {} and the other {}", then.kind(), otherwise.kind()));
        }
        let pairs = then.entries.iter().zip(&otherwise.entries);
        Ok(Value::Tensor(Tensor { entries: pairs.map(|(&a, &b)| self.choice(condition, a, b)).collect() }))
    }

    fn logical_call(&mut self, name: &str, arguments: &[Value]) -> Shaped<Option<Value>> {
        let condition = match (name, arguments) {
            ("if", [condition, then, otherwise]) | ("merge", [then, otherwise, condition]) => {
                return self.branch(condition, then, otherwise).map(Some);
            }
            ("ifpos", [a, then, otherwise]) => {
                let zero = self.number(0.0).into();
                let positive = Value::Condition(self.compare(">", a, &zero)?);
                return self.branch(&positive, then, otherwise).map(Some);
            }
            ("lt", [a, b]) => self.compare("<", a, b)?,
            ("le", [a, b]) => self.compare("<=", a, b)?,
            ("gt", [a, b]) => self.compare(">", a, b)?,
            ("ge", [a, b]) => self.compare(">=", a, b)?,
            ("not", [a]) => self.unary(Unary::Not, a.condition()?),
            ("and" | "or", [first, others @ ..]) => {
                let mut joined = first.condition()?;
                for other in others {
                    joined =
                        self.binary(if name == "and" { Binary::And } else { Binary::Or }, joined, other.condition()?);
                }
                joined
            }
            _ => return Ok(None),
        };
        Ok(Some(Value::Condition(condition)))
    }

    fn tensor_call(&mut self, name: &str, arguments: &[Tensor]) -> Shaped<Option<Tensor>> {
        let tensor = match (name, arguments) {
            ("d", [a, axes @ ..]) if !axes.is_empty() => self.partial_derivative(a, axes),
            ("grad", [a]) => self.gradient(a),
            ("div", [a]) => self.divergence(a),
            ("curl", [a]) => self.curl(a),
            ("laplacian", [a]) => self.laplacian(a),
            ("norm", [a]) => self.norm(a),
            ("transpose", [a]) => self.transpose(a),
            ("sym", [a]) => self.symmetric_part(a),
            ("trace", [a]) => self.trace(a),
            ("dot", [a, b]) => self.dot(a, b),
            ("inner", [a, b]) => self.inner(a, b),
            ("cross", [a, b]) => self.cross(a, b),
            ("outer", [a, b]) => self.outer(a, b),
            ("identity", [size]) => match self.whole_number(size.entries[0], 1.0, 3.0) {
                Some(size) => Ok(self.identity(size)),
                None => Err("`identity` takes the dimension: 1, 2 or 3".into()),
            },
            ("vector", [list]) if list.rank() > 0 => Ok(list.clone()),
            ("vector", rows) => self.stack(rows),
            _ => return Ok(None),
        };
        tensor.map(Some)
    }

    /// d(a, x, y), and d(a, x, 2) for d(a, x, x).
    fn partial_derivative(&mut self, a: &Tensor, axes: &[Tensor]) -> Shaped {
        let mut coordinates = Vec::new();
        for axis in axes {
            let id = Value::Tensor(axis.clone()).scalar(self)?;
            match (self.nodes[id], self.whole_number(id, 1.0, HIGHEST_DERIVATIVE), coordinates.last()) {
                (Node::Coordinate(coordinate), ..) => coordinates.push(coordinate),
                (_, Some(order), Some(&last)) => coordinates.extend(vec![last; order - 1]),
                _ => return Err("`d` differentiates by t, x, y or z, as in d(u, x, x)".into()),
            }
        }
        if coordinates.len() > HIGHEST_DERIVATIVE as usize {
            return Err(format!("the order of this derivative is above the limit of {HIGHEST_DERIVATIVE}"));
        }
        let mut derivative = a.clone();
        for coordinate in coordinates {
            derivative = derivative.map(|&entry| self.derivative(entry, coordinate));
            self.require_room()?;
        }
        Ok(derivative)
    }

    fn whole_number(&self, id: Id, least: f64, most: f64) -> Option<usize> {
        self.as_number(id).filter(|n| n.fract() == 0.0 && (least..=most).contains(n)).map(|n| n as usize)
    }

    fn scalar_call(&mut self, name: &str, arguments: &[Id]) -> Shaped<Option<Id>> {
        use {Binary::*, Unary::*};
        if let (Some(function), &[a]) = (Unary::FUNCTIONS.into_iter().find(|f| f.name() == name), arguments) {
            return Ok(Some(self.unary(function, a)));
        }
        Ok(Some(match (name, arguments) {
            ("atan2" | "atan", &[y, x]) => self.binary(Atan2, y, x),
            ("min" | "max", &[first, _, ..]) => {
                arguments[1..].iter().fold(first, |a, &b| self.binary(if name == "min" { Min } else { Max }, a, b))
            }
            ("pow", &[a, b]) => self.binary(Power, a, b),
            ("rational", &[a, b]) => self.binary(Divide, a, b),
            ("real" | "size", &[a]) => a,
            // ones(size(x)) and ones_like(x), but not the matrix ones(2).
            ("ones" | "zeros", &[a]) if self.is_constant(a) => {
                return Err(format!("write {name}(size(x)), or a number"));
            }
            ("ones" | "zeros", &[_]) => self.number(f64::from(name == "ones")),
            ("sinpi" | "cospi", &[a]) => {
                let pi = self.insert(Node::Pi);
                let angle = self.times(pi, a);
                self.unary(if name == "sinpi" { Sin } else { Cos }, angle)
            }
            ("square", &[a]) => self.power(a, 2.0),
            ("hypot", &[a, b, ..]) => {
                let mut sum = self.sum_of_squares(a, b);
                for &further in &arguments[2..] {
                    let square = self.power(further, 2.0);
                    sum = self.binary(Add, sum, square);
                }
                self.unary(Sqrt, sum)
            }
            ("j0", &[a]) => self.unary(BesselJ(0), a),
            ("j1", &[a]) => self.unary(BesselJ(1), a),
            ("besselj", &[order, a]) => match self.whole_number(order, 0.0, HIGHEST_BESSEL_ORDER) {
                Some(order) => self.unary(BesselJ(order as u16), a),
                None => {
                    return Err(format!("the order must come first, and be whole, from 0 to {HIGHEST_BESSEL_ORDER}"));
                }
            },
            ("sec", &[a]) => self.reciprocal_of(Cos, a),
            ("csc", &[a]) => self.reciprocal_of(Sin, a),
            ("cot", &[a]) => self.reciprocal_of(Tan, a),
            ("sech", &[a]) => self.reciprocal_of(Cosh, a),
            ("csch", &[a]) => self.reciprocal_of(Sinh, a),
            ("coth", &[a]) => self.reciprocal_of(Tanh, a),
            ("exp2", &[a]) => {
                let two = self.number(2.0);
                self.binary(Power, two, a)
            }
            ("log2", &[a]) => {
                let two = self.number(2.0);
                let (above, below) = (self.unary(Log, a), self.unary(Log, two));
                self.binary(Divide, above, below)
            }
            ("cbrt", &[a]) => {
                let size = self.unary(Abs, a);
                let root = self.power(size, 1.0 / 3.0);
                self.with_sign_of(root, a)
            }
            ("copysign" | "sign", &[a, b]) => {
                let size = self.unary(Abs, a);
                self.with_sign_of(size, b)
            }
            ("heaviside", &[a] | &[a, _]) => {
                let [zero, half, one] = [0.0, 0.5, 1.0].map(|value| self.number(value));
                let (negative, positive) = (self.binary(Less, a, zero), self.binary(Less, zero, a));
                let from_zero = self.choice(positive, one, arguments.get(1).copied().unwrap_or(half));
                self.choice(negative, zero, from_zero)
            }
            _ => return Ok(None),
        }))
    }

    fn reciprocal_of(&mut self, function: Unary, a: Id) -> Id {
        let value = self.unary(function, a);
        self.reciprocal(value)
    }
}
