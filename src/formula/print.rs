//! Writes a formula as text that parses back to the same function.

use std::fmt;

use super::Formula;
use super::graph::{Id, Node};
use super::operation::{Binary, Unary};

/// Shared subexpressions can make the text exponentially long, so it is cut here unless a precision is given.
const MOST_CHARACTERS: usize = 4000;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Or,
    And,
    Sum,
    Product,
    Power,
    Atom,
}

enum Piece {
    Text(&'static str),
    /// A node, bracketed if it binds less tightly than this.
    Operand(Id, Binding),
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        let mut pending = vec![Piece::Operand(self.nodes.len() - 1, Binding::Or)];
        while let Some(piece) = pending.pop() {
            if text.len() > out.precision().unwrap_or(MOST_CHARACTERS) {
                text.push('…');
                break;
            }
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Operand(id, needed) if self.binding(id) < needed => {
                    pending.extend([Piece::Text(")"), Piece::Operand(id, Binding::Or), Piece::Text("(")]);
                }
                Piece::Operand(id, _) => match self.nodes[id] {
                    Node::Number(bits) => text.push_str(&number(f64::from_bits(bits))),
                    Node::Unary(Unary::BesselJ(order), a) => {
                        text.push_str(&format!("besselj({order}, "));
                        pending.extend([Piece::Text(")"), Piece::Operand(a, Binding::Or)]);
                    }
                    node => pending.extend(pieces(node).into_iter().rev()),
                },
            }
        }
        out.write_str(&text)
    }
}

impl Formula {
    fn binding(&self, id: Id) -> Binding {
        match self.nodes[id] {
            Node::Number(bits) if f64::from_bits(bits) < 0.0 => Binding::Product,
            Node::Unary(Unary::Negate, _) | Node::Binary(Binary::Multiply | Binary::Divide, ..) => Binding::Product,
            Node::Binary(Binary::Add | Binary::Subtract, ..) => Binding::Sum,
            Node::Binary(Binary::And, ..) => Binding::And,
            Node::Binary(Binary::Or, ..) => Binding::Or,
            Node::Binary(Binary::Power, ..) => Binding::Power,
            _ => Binding::Atom,
        }
    }
}

fn pieces(node: Node) -> Vec<Piece> {
    use Piece::{Operand, Text};
    let call = |name| {
        let arguments = node.operands().flat_map(|id| [Text(", "), Operand(id, Binding::Or)]).skip(1);
        [Text(name), Text("(")].into_iter().chain(arguments).chain([Text(")")]).collect()
    };
    match node {
        Node::Number(_) | Node::Pi => vec![Text("pi")],
        Node::Coordinate(coordinate) => vec![Text(coordinate.name())],
        Node::Unary(Unary::Negate, a) => vec![Text("-"), Operand(a, Binding::Product)],
        Node::Unary(function, _) => call(function.name()),
        Node::If(..) => call("if"),
        Node::Binary(operation, a, b) => {
            let (left, right) = match operation {
                Binary::Add | Binary::Less | Binary::LessOrEqual => (Binding::Sum, Binding::Sum),
                Binary::And | Binary::Or => (Binding::And, Binding::And),
                Binary::Subtract => (Binding::Sum, Binding::Product),
                Binary::Multiply => (Binding::Product, Binding::Product),
                Binary::Divide => (Binding::Product, Binding::Power),
                Binary::Power => (Binding::Atom, Binding::Atom),
                Binary::Atan2 | Binary::Min | Binary::Max => return call(operation.name()),
            };
            vec![Operand(a, left), Text(operation.name()), Operand(b, right)]
        }
    }
}

/// Fifteen digits hide the rounding of folded constants, as in 1.6 − 1.
fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.14e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}
