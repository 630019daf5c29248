//! Rewrites a formula with the operations that a language has, and keeps them inside their domains.

use super::languages::{Language, lookup};
use crate::formula::Formula;
use crate::formula::graph::{Graph, Id, Node, values_at};
use crate::formula::operation::{Binary, Coordinate, Unary};

/// `None` if a constant part of the formula is not finite, which compilers refuse.
pub(super) fn for_language(formula: &Formula, language: &Language) -> Option<Formula> {
    let mut old = Graph::default();
    let root = old.import(formula);
    let values = values_at(&old.nodes, [0.0; 4]);
    let (always, unbounded) = (always_evaluated(&old.nodes), may_be_infinite(&old));
    let mut graph = Graph::default();
    let mut ids: Vec<Id> = Vec::with_capacity(root + 1);
    for (id, &node) in old.nodes.iter().enumerate() {
        if old.is_constant(id) && !values[id].is_finite() {
            return None;
        }
        let mut new = node.renumbered(|operand| ids[operand]);
        // A shared part is computed ahead of the branch that needs it, and so also where that branch is not taken.
        if !always[id]
            && is_partial(&old, node, &unbounded)
            && let Some(guard) = lookup(language.guards, node)
        {
            new = guarded(&mut graph, new, guard);
        }
        ids.push(match (new, lookup(language.lacks, node)) {
            (Node::Unary(_, a), Some(replacement)) => substituted(&mut graph, replacement, a),
            _ => graph.insert(new),
        });
    }
    Some(graph.export(ids[root]))
}

/// For each node, whether the root needs it whichever branches are taken.
fn always_evaluated(nodes: &[Node]) -> Vec<bool> {
    let mut always = vec![false; nodes.len()];
    always[nodes.len() - 1] = true;
    for (id, node) in nodes.iter().enumerate().rev() {
        let is_lazy = matches!(node, Node::If(..) | Node::Binary(Binary::And | Binary::Or, ..));
        for operand in node.operands().take(if is_lazy { 1 } else { 2 }) {
            always[operand] |= always[id];
        }
    }
    always
}

/// For each node, whether it is built on a quotient or a logarithm.
fn may_be_infinite(graph: &Graph) -> Vec<bool> {
    let mut unbounded: Vec<bool> = Vec::with_capacity(graph.nodes.len());
    for &node in &graph.nodes {
        let has_pole = match node {
            Node::Binary(Binary::Divide, _, divisor) => !graph.is_constant(divisor),
            Node::Unary(Unary::Log | Unary::Log10 | Unary::Log1p | Unary::Atanh, a) => !graph.is_constant(a),
            _ => false,
        };
        unbounded.push(has_pole || node.operands().any(|operand| unbounded[operand]));
    }
    unbounded
}

/// Whether the operand of a node might leave the domain of its operation.
fn is_partial(graph: &Graph, node: Node, unbounded: &[bool]) -> bool {
    match node {
        Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan, a) => unbounded[a],
        Node::Binary(Binary::Power, _, exponent) if graph.as_number(exponent).is_some_and(|p| p.fract() == 0.0) => {
            false
        }
        Node::Unary(_, a) | Node::Binary(Binary::Power, a, _) | Node::Binary(_, _, a) => !graph.is_constant(a),
        _ => false,
    }
}

/// The node with `guard` applied to its argument, its base or its divisor.
fn guarded(graph: &mut Graph, node: Node, guard: &str) -> Node {
    match node {
        Node::Unary(function, a) => Node::Unary(function, substituted(graph, guard, a)),
        Node::Binary(Binary::Divide, a, b) => Node::Binary(Binary::Divide, a, substituted(graph, guard, b)),
        Node::Binary(operation, a, b) => Node::Binary(operation, substituted(graph, guard, a), b),
        _ => node,
    }
}

/// A formula from the tables of `languages.rs`, with `a` in place of x.
fn substituted(graph: &mut Graph, text: &str, a: Id) -> Id {
    let formula = Formula::parse(text).expect("the tables of languages hold valid formulas");
    graph.import_with(
        &formula,
        |graph, node| if node == Node::Coordinate(Coordinate::X) { a } else { graph.insert(node) },
    )
}
