//! Rewrites a formula as a person would: like terms collected, equal factors as powers, common factors in front.
//!
//! Each node becomes a sum of monomials c·Π aᵢ^pᵢ, whose bases aᵢ are nodes that are taken apart no further.
//! Multiplying brackets out helps some formulas and harms others, so three ways are tried and the shortest is kept.

use super::Formula;
use super::graph::{Graph, Id, Node, values_at};
use super::monomial::{Monomial, Sum, add_to, common_factor};
use super::operation::{Binary, Coordinate, Unary};

/// No person reads a formula with more operations, or a sum with more terms.
const MOST_OPERATIONS: usize = 5000;
const MOST_TERMS: usize = 64;

/// Which brackets are multiplied out.
#[derive(Clone, Copy)]
enum Expand {
    None,
    /// All but polynomials in the coordinates, such as 1 − x.
    Functions,
    All,
}

impl Formula {
    /// The same function to round-off, for people to read. It may be finite where this one is not, as x/x is.
    pub(crate) fn tidied(&self) -> Self {
        if self.nodes.len() > MOST_OPERATIONS {
            return self.clone();
        }
        let candidates = [Expand::Functions, Expand::None, Expand::All].map(|expand| Collector::tidy(self, expand));
        let shortest = candidates.into_iter().min_by(|a, b| a.written_length().total_cmp(&b.written_length()));
        shortest.unwrap_or_else(|| self.clone()).named(&self.name, self.line)
    }

    /// The number of names, numbers and operators in its text.
    fn written_length(&self) -> f64 {
        let mut lengths: Vec<f64> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            lengths.push(1.0 + node.operands().map(|id| lengths[id]).sum::<f64>());
        }
        lengths[lengths.len() - 1]
    }
}

struct Collector {
    graph: Graph,
    expand: Expand,
}

impl Collector {
    fn tidy(formula: &Formula, expand: Expand) -> Formula {
        let mut collector = Self { graph: Graph::default(), expand };
        let mut original = Graph::default();
        let root = original.import(formula);
        let values = values_at(&original.nodes, [0.0; 4]);
        let mut sums: Vec<Sum> = Vec::with_capacity(root + 1);
        for &node in &original.nodes {
            let sum = match node {
                Node::If(condition, then, otherwise) if original.is_constant(condition) => {
                    sums[if values[condition] == 1.0 { then } else { otherwise }].clone()
                }
                _ => collector.sum_of(node, &sums),
            };
            sums.push(collected(sum.into_iter().map(|term| collector.with_numbers_folded(term))));
        }
        let root = collector.node_of(&sums[root]);
        collector.graph.export(root)
    }

    /// The sum for a node, given those for its operands.
    fn sum_of(&mut self, node: Node, sums: &[Sum]) -> Sum {
        let minus_one = [Monomial::number(-1.0)];
        match node {
            Node::Number(bits) => collected([Monomial::number(f64::from_bits(bits))]),
            Node::Unary(Unary::Negate, a) => expanded(&minus_one, &sums[a]),
            Node::Unary(Unary::Sqrt, a) => self.power(&sums[a], 0.5),
            Node::Binary(Binary::Add, a, b) => self.add(&sums[a], &sums[b]),
            Node::Binary(Binary::Subtract, a, b) => self.add(&sums[a], &expanded(&minus_one, &sums[b])),
            Node::Binary(Binary::Multiply, a, b) => self.multiply(&sums[a], &sums[b]),
            Node::Binary(Binary::Divide, a, b) => {
                let reciprocal = self.power(&sums[b], -1.0);
                self.multiply(&sums[a], &reciprocal)
            }
            Node::Binary(Binary::Power, a, b) if let Some(exponent) = as_number(&sums[b]) => {
                self.power(&sums[a], exponent)
            }
            _ => {
                let operands: Vec<(Id, Id)> = node.operands().map(|old| (old, self.node_of(&sums[old]))).collect();
                let new = |old: Id| operands.iter().find(|pair| pair.0 == old).map_or(old, |pair| pair.1);
                vec![Monomial::power(self.graph.insert(node.renumbered(new)), 1.0)]
            }
        }
    }

    /// Moves the whole powers of numbers into the coefficient, so that √5·√5 is 5.
    fn with_numbers_folded(&self, mut term: Monomial) -> Monomial {
        for (base, exponent) in &mut term.factors {
            let Some(number) = self.graph.as_number(*base) else { continue };
            let is_whole = libm::pow(number, *exponent).fract() == 0.0;
            let folded = if is_whole { *exponent } else { exponent.trunc() };
            term.coefficient *= libm::pow(number, folded);
            *exponent -= folded;
        }
        term.factors.retain(|&(_, exponent)| exponent != 0.0);
        term
    }

    fn add(&mut self, a: &[Monomial], b: &[Monomial]) -> Sum {
        if a.len() + b.len() > MOST_TERMS {
            return collected([self.bracketed(a), self.bracketed(b)]);
        }
        collected(a.iter().chain(b).cloned())
    }

    fn multiply(&mut self, a: &[Monomial], b: &[Monomial]) -> Sum {
        let has_room = a.len() * b.len() <= MOST_TERMS;
        let [left, right] = [(a, b), (b, a)].map(|(factor, other)| {
            let is_expanded = match self.expand {
                Expand::None => as_number(other).is_some(),
                Expand::Functions => !self.is_polynomial(factor),
                Expand::All => true,
            };
            if has_room && is_expanded { factor.to_vec() } else { vec![self.bracketed(factor)] }
        });
        expanded(&left, &right)
    }

    fn is_polynomial(&self, sum: &[Monomial]) -> bool {
        let mut bases = sum.iter().flat_map(|term| &term.factors).map(|&(base, _)| base);
        bases.all(|base| self.graph.is_constant(base) || matches!(self.graph.nodes[base], Node::Coordinate(_)))
    }

    /// (ab)^p = a^p b^p holds for all signs only if p is whole.
    fn power(&mut self, sum: &[Monomial], exponent: f64) -> Sum {
        if exponent.fract() == 0.0 {
            let raised = self.bracketed(sum).raised(exponent);
            if raised.coefficient.is_normal() {
                return vec![raised];
            }
        }
        collected([Monomial::power(self.node_of(sum), 1.0).raised(exponent)])
    }

    /// A sum as one monomial: its common factor, times a bracket that holds the rest.
    fn bracketed(&mut self, sum: &[Monomial]) -> Monomial {
        if sum.len() < 2 {
            return sum.first().cloned().unwrap_or(Monomial::number(0.0));
        }
        let common = common_factor(sum);
        let mut rest: Sum = sum.iter().map(|term| term.over(&common)).collect();
        // 1 − x reads better than −x + 1.
        let first_positive = rest.iter().position(|term| term.coefficient > 0.0).unwrap_or(0);
        rest[..=first_positive].rotate_right(1);
        let mut bracket = self.product_of(&rest[0]);
        for term in &rest[1..] {
            let size = self.product_of(&Monomial { coefficient: term.coefficient.abs(), ..term.clone() });
            let sign = if term.coefficient < 0.0 { Binary::Subtract } else { Binary::Add };
            bracket = self.graph.insert(Node::Binary(sign, bracket, size));
        }
        common.times(&Monomial::power(bracket, 1.0))
    }

    fn node_of(&mut self, sum: &[Monomial]) -> Id {
        let product = self.bracketed(sum);
        self.product_of(&product)
    }

    /// The node for a monomial: the number, then constants, coordinates and functions, over any denominator.
    fn product_of(&mut self, term: &Monomial) -> Id {
        let mut factors = term.factors.clone();
        factors.sort_by_key(|&(base, _)| self.place_in_product(base));
        let (numerator, denominator) = term.fraction();
        let above = self.chain(numerator, factors.iter().copied().filter(|&(_, exponent)| exponent > 0.0));
        let below = self.chain(denominator, factors.iter().filter(|(_, p)| *p < 0.0).map(|&(base, p)| (base, -p)));
        if self.graph.as_number(below) == Some(1.0) {
            return above;
        }
        self.graph.insert(Node::Binary(Binary::Divide, above, below))
    }

    fn place_in_product(&self, base: Id) -> (u8, usize) {
        match self.graph.nodes[base] {
            Node::Number(_) => (0, base),
            Node::Pi => (1, 0),
            Node::Coordinate(coordinate) => (3, coordinate as usize),
            _ if self.graph.is_constant(base) => (2, base),
            Node::Binary(Binary::Add | Binary::Subtract, ..) => (4, base),
            _ => (5, Coordinate::ALL.into_iter().position(|axis| self.graph.depends_on(base, axis)).unwrap_or(0)),
        }
    }

    /// number·Π base^exponent, grouped from the left.
    fn chain(&mut self, number: f64, factors: impl Iterator<Item = (Id, f64)>) -> Id {
        let mut product = None;
        for (base, exponent) in factors {
            let power = match exponent {
                1.0 => base,
                0.5 => self.graph.unary(Unary::Sqrt, base),
                _ => {
                    let exponent = self.graph.number(exponent);
                    self.graph.insert(Node::Binary(Binary::Power, base, exponent))
                }
            };
            product = Some(match product {
                None => self.graph.scaled(number, Some(power)),
                Some(left) => self.graph.insert(Node::Binary(Binary::Multiply, left, power)),
            });
        }
        product.unwrap_or_else(|| self.graph.number(number))
    }
}

fn as_number(sum: &[Monomial]) -> Option<f64> {
    match sum {
        [] => Some(0.0),
        [term] if term.factors.is_empty() => Some(term.coefficient),
        _ => None,
    }
}

fn collected(terms: impl IntoIterator<Item = Monomial>) -> Sum {
    let mut sum = Sum::new();
    for term in terms {
        add_to(&mut sum, term);
    }
    sum
}

fn expanded(a: &[Monomial], b: &[Monomial]) -> Sum {
    collected(a.iter().flat_map(|left| b.iter().map(move |right| left.times(right))))
}
