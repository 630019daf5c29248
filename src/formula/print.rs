//! Writes a formula as text that parses back to the same function.

use std::fmt;

use super::Formula;
use super::graph::{Id, Node};
use super::operation::{Binary, Unary};

/// Shared subexpressions can make the text exponentially long, so it is cut here unless a precision is given.
const MOST_CHARACTERS: usize = 4000;

/// How tightly an expression holds together. It needs brackets where a tighter one is wanted.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Binding {
    /// C's `a ? b : c`. As the loosest, it is what the argument of a call may be.
    Choice,
    Logic,
    Sum,
    Product,
    Power,
    Atom,
}

impl Binding {
    /// A comparison never needs brackets, since it stands only in conditions.
    pub(super) fn of(node: Node) -> Self {
        match node {
            Node::Number(bits) if f64::from_bits(bits) < 0.0 => Self::Product,
            Node::Unary(Unary::Negate, _) | Node::Binary(Binary::Multiply | Binary::Divide, ..) => Self::Product,
            Node::Binary(Binary::Add | Binary::Subtract, ..) => Self::Sum,
            Node::Binary(Binary::And | Binary::Or, ..) => Self::Logic,
            Node::Binary(Binary::Power, ..) => Self::Power,
            _ => Self::Atom,
        }
    }

    /// What each operand needs, where the node is written as an operator.
    pub(super) fn of_operands(node: Node) -> [Self; 3] {
        let [first, others] = match node {
            Node::Binary(Binary::Subtract, ..) => [Self::Sum, Self::Product],
            Node::Unary(..) | Node::Binary(Binary::Multiply, ..) => [Self::Product; 2],
            Node::Binary(Binary::Divide, ..) => [Self::Product, Self::Power],
            Node::Binary(Binary::Power, ..) => [Self::Atom; 2],
            Node::If(..) => [Self::Logic; 2],
            _ => [Self::Sum; 2],
        };
        [first, others, others]
    }
}

enum Piece {
    Text(String),
    /// A node, bracketed if it binds less tightly than this.
    Operand(Id, Binding),
}

fn text(text: impl Into<String>) -> Piece {
    Piece::Text(text.into())
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut written = String::new();
        let mut pending = vec![Piece::Operand(self.nodes.len() - 1, Binding::Choice)];
        while let Some(piece) = pending.pop() {
            if written.len() > out.precision().unwrap_or(MOST_CHARACTERS) {
                written.push('…');
                break;
            }
            match piece {
                Piece::Text(piece) => written.push_str(&piece),
                Piece::Operand(id, needed) if Binding::of(self.nodes[id]) < needed => {
                    pending.extend([text(")"), Piece::Operand(id, Binding::Choice), text("(")]);
                }
                Piece::Operand(id, _) => pending.extend(pieces(self.nodes[id]).into_iter().rev()),
            }
        }
        out.write_str(&written)
    }
}

fn pieces(node: Node) -> Vec<Piece> {
    let [first, second, _] = Binding::of_operands(node);
    match node {
        Node::Number(bits) => vec![text(number(f64::from_bits(bits)))],
        Node::Pi | Node::Coordinate(_) => vec![text(node.name())],
        Node::Unary(Unary::Negate, a) => vec![text("-"), Piece::Operand(a, first)],
        Node::Unary(Unary::BesselJ(order), a) => {
            vec![text(format!("besselj({order}, ")), Piece::Operand(a, Binding::Choice), text(")")]
        }
        Node::Binary(operator, a, b) if !Binary::FUNCTIONS.contains(&operator) => {
            vec![Piece::Operand(a, first), text(operator.name()), Piece::Operand(b, second)]
        }
        _ => {
            let arguments = node.operands().flat_map(|id| [text(", "), Piece::Operand(id, Binding::Choice)]).skip(1);
            [text(node.name()), text("(")].into_iter().chain(arguments).chain([text(")")]).collect()
        }
    }
}

/// Fifteen digits hide the rounding of folded constants, as in 1.6 − 1.
fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.14e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}
