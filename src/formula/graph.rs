//! Builds expressions, storing equal subexpressions once and dropping zeros and ones.

use std::collections::{HashMap, HashSet};
use std::f64::consts::PI;

use super::Formula;
use super::operation::{Binary, Coordinate, Unary, select};

/// Derivatives of derivatives grow quickly, however short their text.
const MOST_OPERATIONS: usize = 500_000;

/// The position of a node in its list.
pub(super) type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// The bits of a number.
    Number(u64),
    /// Kept apart from numbers so that derived formulas print with it.
    Pi,
    Coordinate(Coordinate),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    If(Id, Id, Id),
}

impl Node {
    pub(super) fn number(value: f64) -> Self {
        // Adding zero turns −0 into 0.
        Self::Number((value + 0.0).to_bits())
    }

    pub(super) fn operands(self) -> impl Iterator<Item = Id> {
        let (ids, count) = match self {
            Self::Unary(_, a) => ([a, 0, 0], 1),
            Self::Binary(_, a, b) => ([a, b, 0], 2),
            Self::If(a, b, c) => ([a, b, c], 3),
            _ => ([0; 3], 0),
        };
        ids.into_iter().take(count)
    }

    /// The name of its function or operator, as formulas spell it. A sign and a number have none.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Number(_) | Self::Unary(Unary::Negate, _) => "",
            Self::Pi => "pi",
            Self::Coordinate(coordinate) => coordinate.name(),
            Self::Unary(function, _) => function.name(),
            Self::Binary(operation, ..) => operation.name().trim(),
            Self::If(..) => "if",
        }
    }

    pub(super) fn is_condition(self) -> bool {
        use Binary::*;
        matches!(self, Self::Unary(Unary::Not, _) | Self::Binary(Less | LessOrEqual | And | Or, ..))
    }

    pub(super) fn renumbered(self, new: impl Fn(Id) -> Id) -> Self {
        match self {
            Self::Unary(operation, a) => Self::Unary(operation, new(a)),
            Self::Binary(operation, a, b) => Self::Binary(operation, new(a), new(b)),
            Self::If(a, b, c) => Self::If(new(a), new(b), new(c)),
            leaf => leaf,
        }
    }

    /// The value at (t, x, y, z), given those of the earlier nodes.
    fn value(self, earlier: &[f64], place: [f64; 4]) -> f64 {
        match self {
            Self::Number(bits) => f64::from_bits(bits),
            Self::Pi => PI,
            Self::Coordinate(coordinate) => place[coordinate as usize],
            Self::Unary(operation, a) => operation.apply(earlier[a]),
            Self::Binary(operation, a, b) => operation.apply(earlier[a], earlier[b]),
            Self::If(a, b, c) => select(earlier[a], earlier[b], earlier[c]),
        }
    }
}

/// The value of every node at (t, x, y, z).
pub(super) fn values_at(nodes: &[Node], place: [f64; 4]) -> Vec<f64> {
    let mut values = Vec::with_capacity(nodes.len());
    for node in nodes {
        values.push(node.value(&values, place));
    }
    values
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// For each node, bit i is set if it depends on coordinate i.
    dependence: Vec<u8>,
    ids: HashMap<Node, Id>,
}

impl Graph {
    /// Adds a node as it is.
    pub(super) fn insert(&mut self, node: Node) -> Id {
        *self.ids.entry(node).or_insert_with(|| {
            let own = if let Node::Coordinate(coordinate) = node { 1 << coordinate as u8 } else { 0 };
            self.dependence.push(node.operands().fold(own, |bits, id| bits | self.dependence[id]));
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub(super) fn depends_on(&self, id: Id, coordinate: Coordinate) -> bool {
        self.dependence[id] & (1 << coordinate as u8) != 0
    }

    pub(super) fn depends_on_space(&self, id: Id) -> bool {
        self.dependence[id] > 1
    }

    pub(super) fn is_constant(&self, id: Id) -> bool {
        self.dependence[id] == 0
    }

    pub(super) fn number(&mut self, value: f64) -> Id {
        self.insert(Node::number(value))
    }

    pub(super) fn as_number(&self, id: Id) -> Option<f64> {
        if let Node::Number(bits) = self.nodes[id] { Some(f64::from_bits(bits)) } else { None }
    }

    pub(super) fn unary(&mut self, operation: Unary, a: Id) -> Id {
        if operation == Unary::Negate {
            let (factor, rest) = self.split_factor(a);
            return self.scaled(-factor, rest);
        }
        self.insert(Node::Unary(operation, a))
    }

    pub(super) fn binary(&mut self, operation: Binary, a: Id, b: Id) -> Id {
        use Binary::*;
        match (operation, self.as_number(a), self.as_number(b)) {
            (Add | Subtract | Multiply | Divide | Power, Some(a), Some(b)) => self.number(operation.apply(a, b)),
            (Add | Subtract, _, Some(0.0)) | (Divide | Power, _, Some(1.0)) => a,
            (Add, Some(0.0), _) => b,
            (Subtract, Some(0.0), _) => self.unary(Unary::Negate, b),
            (Divide, Some(0.0), _) => a,
            (Power, _, Some(0.0)) => self.number(1.0),
            (Add | Subtract, ..) => self.sum(a, if operation == Add { 1.0 } else { -1.0 }, b),
            (Multiply, ..) => self.product(a, b),
            _ => self.insert(Node::Binary(operation, a, b)),
        }
    }

    pub(super) fn times(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Multiply, a, b)
    }

    pub(super) fn power(&mut self, base: Id, exponent: f64) -> Id {
        let exponent = self.number(exponent);
        self.binary(Binary::Power, base, exponent)
    }

    pub(super) fn reciprocal(&mut self, a: Id) -> Id {
        let one = self.number(1.0);
        self.binary(Binary::Divide, one, a)
    }

    pub(super) fn sum_of_squares(&mut self, a: Id, b: Id) -> Id {
        let (left, right) = (self.power(a, 2.0), self.power(b, 2.0));
        self.binary(Binary::Add, left, right)
    }

    /// −size where a < 0, and size elsewhere.
    pub(super) fn with_sign_of(&mut self, size: Id, a: Id) -> Id {
        let zero = self.number(0.0);
        let (negative, negated) = (self.binary(Binary::Less, a, zero), self.unary(Unary::Negate, size));
        self.choice(negative, negated, size)
    }

    pub(super) fn choice(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        if then == otherwise { then } else { self.insert(Node::If(condition, then, otherwise)) }
    }

    /// a + sign·b, with like terms joined and no "+ −".
    fn sum(&mut self, a: Id, sign: f64, b: Id) -> Id {
        let ((factor_a, rest_a), (factor_b, rest_b)) = (self.split_factor(a), self.split_factor(b));
        let (signed, joined) = (sign * factor_b, factor_a + sign * factor_b);
        // Terms that cancel stay, or a NaN in them would be lost.
        if rest_a == rest_b && joined != 0.0 {
            return self.scaled(joined, rest_a);
        }
        let size = self.scaled(signed.abs(), rest_b);
        self.insert(Node::Binary(if signed < 0.0 { Binary::Subtract } else { Binary::Add }, a, size))
    }

    /// a·b, with the numbers gathered in front.
    fn product(&mut self, a: Id, b: Id) -> Id {
        let ((factor_a, rest_a), (factor_b, rest_b)) = (self.split_factor(a), self.split_factor(b));
        let factor = factor_a * factor_b;
        if !factor.is_normal() && factor_a != 0.0 && factor_b != 0.0 {
            return self.insert(Node::Binary(Binary::Multiply, a, b));
        }
        let rest = match (rest_a, rest_b) {
            (Some(a), Some(b)) => Some(self.insert(Node::Binary(Binary::Multiply, a, b))),
            _ => rest_a.or(rest_b),
        };
        self.scaled(factor, rest)
    }

    /// A node as a number times the rest, if there is any.
    fn split_factor(&self, id: Id) -> (f64, Option<Id>) {
        match self.nodes[id] {
            Node::Number(bits) => (f64::from_bits(bits), None),
            Node::Unary(Unary::Negate, rest) => (-1.0, Some(rest)),
            Node::Binary(Binary::Multiply, a, rest) => self.as_number(a).map_or((1.0, Some(id)), |a| (a, Some(rest))),
            _ => (1.0, Some(id)),
        }
    }

    pub(super) fn scaled(&mut self, factor: f64, rest: Option<Id>) -> Id {
        match (factor, rest) {
            (0.0, _) | (_, None) => self.number(factor),
            (1.0, Some(rest)) => rest,
            (-1.0, Some(rest)) => self.insert(Node::Unary(Unary::Negate, rest)),
            (_, Some(rest)) => {
                let factor = self.number(factor);
                self.insert(Node::Binary(Binary::Multiply, factor, rest))
            }
        }
    }

    pub(super) fn import(&mut self, formula: &Formula) -> Id {
        self.import_with(formula, Self::insert)
    }

    /// Imports a formula, with `add` standing between each node and the graph.
    pub(super) fn import_with(&mut self, formula: &Formula, add: impl Fn(&mut Self, Node) -> Id) -> Id {
        let mut ids = Vec::with_capacity(formula.nodes.len());
        for node in &formula.nodes {
            ids.push(add(self, node.renumbered(|old| ids[old])));
        }
        ids[ids.len() - 1]
    }

    /// The nodes that the roots are made of, in order.
    pub(super) fn needed_by(&self, roots: &[Id]) -> Vec<Id> {
        let mut needed: HashSet<Id> = roots.iter().copied().collect();
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            pending.extend(self.nodes[id].operands().filter(|&operand| needed.insert(operand)));
        }
        let mut ids: Vec<Id> = needed.into_iter().collect();
        ids.sort_unstable();
        ids
    }

    /// The formula made of `root` and the nodes that it needs.
    pub(super) fn export(&self, root: Id) -> Formula {
        let needed = self.needed_by(&[root]);
        let position = |old: Id| needed.partition_point(|&id| id < old);
        Formula::from_nodes(needed.iter().map(|&id| self.nodes[id].renumbered(position)).collect())
    }

    /// Refuses a graph that has grown past the limit.
    pub(super) fn require_room(&self) -> Result<(), String> {
        if self.nodes.len() > MOST_OPERATIONS {
            return Err(format!("written out, the formula has more than the limit of {MOST_OPERATIONS} operations"));
        }
        Ok(())
    }
}
