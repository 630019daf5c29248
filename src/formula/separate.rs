//! Writes a formula as Σ Tᵢ(t) Xᵢ(x) where its sums, products, branches and travelling waves allow it.
//! Integrals over cells are then needed once, not at every time.

use super::Formula;
use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Coordinate, Unary};

/// Past this, evaluating the formula afresh costs less memory and little more time.
const MOST_TERMS: usize = 24;

/// Pairs (Tᵢ, Xᵢ).
type Terms = Vec<(Id, Id)>;

impl Formula {
    /// The pairs (Tᵢ, Xᵢ), or `None` if the formula does not visibly separate.
    pub(crate) fn separated(&self) -> Option<Vec<(Formula, Formula)>> {
        let mut graph = Graph::default();
        let root = graph.import(self);
        let mut known: Vec<Terms> = Vec::with_capacity(root + 1);
        for id in 0..=root {
            let terms = terms_of(&mut graph, id, &known)?;
            let terms = joined(&mut graph, terms);
            if terms.len() > MOST_TERMS {
                return None;
            }
            known.push(terms);
        }
        let part = |id| graph.export(id).named(&self.name, self.line);
        Some(known[root].iter().map(|&(time, space)| (part(time), part(space))).collect())
    }
}

/// The terms of a node, given those of the earlier nodes.
fn terms_of(graph: &mut Graph, id: Id, known: &[Terms]) -> Option<Terms> {
    let one = graph.number(1.0);
    Some(match graph.nodes[id] {
        _ if !graph.depends_on_space(id) => vec![(id, one)],
        _ if !graph.depends_on(id, Coordinate::T) => vec![(one, id)],
        Node::Unary(Unary::Negate, a) => negated(graph, &known[a]),
        Node::Binary(Binary::Add, a, b) => [&known[a][..], &known[b]].concat(),
        Node::Binary(Binary::Subtract, a, b) => [known[a].clone(), negated(graph, &known[b])].concat(),
        Node::Binary(Binary::Multiply, a, b) => pairwise(graph, Binary::Multiply, &known[a], &known[b]),
        Node::Binary(Binary::Divide, a, b) if known[b].len() == 1 => {
            pairwise(graph, Binary::Divide, &known[a], &known[b])
        }
        Node::Binary(Binary::Power, a, b) if known[a].len() == 1 && graph.as_number(b)?.fract() == 0.0 => {
            pairwise(graph, Binary::Power, &known[a], &[(b, b)])
        }
        Node::Unary(function @ (Unary::Sin | Unary::Cos), a) => wave(graph, function, &known[a])?,
        Node::If(condition, then, otherwise) => {
            [masked(graph, &known[then], condition, true), masked(graph, &known[otherwise], condition, false)].concat()
        }
        _ => return None,
    })
}

/// The sine or cosine of a phase T(t) + X(x), by the addition theorems.
fn wave(graph: &mut Graph, function: Unary, phase: &Terms) -> Option<Terms> {
    let (mut in_time, mut in_space) = (graph.number(0.0), graph.number(0.0));
    for &(time, space) in phase {
        let term = graph.binary(Binary::Multiply, time, space);
        if !graph.depends_on_space(term) {
            in_time = graph.binary(Binary::Add, in_time, term);
        } else if !graph.depends_on(term, Coordinate::T) {
            in_space = graph.binary(Binary::Add, in_space, term);
        } else {
            return None;
        }
    }
    let [sin_t, sin_x] = [in_time, in_space].map(|angle| graph.unary(Unary::Sin, angle));
    let [cos_t, cos_x] = [in_time, in_space].map(|angle| graph.unary(Unary::Cos, angle));
    Some(match function {
        Unary::Sin => vec![(sin_t, cos_x), (cos_t, sin_x)],
        _ => vec![(cos_t, cos_x), (graph.unary(Unary::Negate, sin_t), sin_x)],
    })
}

fn negated(graph: &mut Graph, terms: &Terms) -> Terms {
    terms.iter().map(|&(time, space)| (graph.unary(Unary::Negate, time), space)).collect()
}

/// The terms where the condition's truth is `holds`, and 0 elsewhere. The condition is in t alone or in x alone, since
/// one that mixes them has already ended the search.
fn masked(graph: &mut Graph, terms: &Terms, condition: Id, holds: bool) -> Terms {
    let (zero, in_space) = (graph.number(0.0), graph.depends_on_space(condition));
    let mut mask = |factor: Id| match holds {
        true => graph.choice(condition, factor, zero),
        false => graph.choice(condition, zero, factor),
    };
    terms.iter().map(|&(time, space)| if in_space { (time, mask(space)) } else { (mask(time), space) }).collect()
}

/// The operation on each pair of terms, factor by factor.
fn pairwise(graph: &mut Graph, operation: Binary, left: &[(Id, Id)], right: &[(Id, Id)]) -> Terms {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    pairs.map(|(a, b)| (graph.binary(operation, a.0, b.0), graph.binary(operation, a.1, b.1))).collect()
}

/// Joins terms that share a factor.
fn joined(graph: &mut Graph, terms: Terms) -> Terms {
    let mut joined = Terms::new();
    for (time, space) in terms {
        match joined.iter_mut().find(|term| term.0 == time || term.1 == space) {
            Some(term) if term.1 == space => term.0 = graph.binary(Binary::Add, term.0, time),
            Some(term) => term.1 = graph.binary(Binary::Add, term.1, space),
            None => joined.push((time, space)),
        }
    }
    joined
}
