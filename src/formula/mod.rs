//! Formulas in t, x, y and z: parsed from text, differentiated, evaluated in batches, and written out again.
//!
//! A formula is a list of nodes in which operands come before their users. Every pass is a loop over
//! that list, so that no length of formula can overflow the stack.

mod condition;
mod derivative;
mod equation;
mod functions;
mod graph;
mod kink;
mod lexer;
mod monomial;
mod operation;
mod parser;
mod print;
mod program;
mod region;
mod scope;
mod separate;
mod source;
mod spelling;
mod tensor;
#[cfg(test)]
mod tests;
mod tidy;
mod trigonometry;

pub(crate) use condition::Condition;
pub(crate) use equation::Equation;
use graph::{Graph, Node, values_at};
pub(crate) use kink::{Crossing, Jump, crossings};
use operation::Binary;
pub(crate) use operation::Coordinate;
pub(crate) use parser::SyntaxError;
pub(crate) use program::{Program, Sampler};
pub(crate) use region::Region;
pub(crate) use scope::{Scope, names_in};
pub(crate) use source::SourceFile;
pub(crate) use tensor::Tensor;

/// An expression, with the name and the line by which messages refer to it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Formula {
    /// The last node is the root.
    nodes: Vec<Node>,
    name: String,
    line: Option<usize>,
}

impl Formula {
    pub(crate) fn parse(text: &str) -> Result<Self, SyntaxError> {
        Self::parse_in(text, &Scope::default())
    }

    /// Parses a text that may use the scope's names.
    pub(crate) fn parse_in(text: &str, scope: &Scope) -> Result<Self, SyntaxError> {
        parser::scalar(text, scope)
    }

    pub(crate) fn number(value: f64) -> Self {
        Self::from_nodes(vec![Node::number(value)])
    }

    pub(crate) fn coordinate(coordinate: Coordinate) -> Self {
        Self::from_nodes(vec![Node::Coordinate(coordinate)])
    }

    fn from_nodes(nodes: Vec<Node>) -> Self {
        Self { nodes, name: "the formula".into(), line: None }
    }

    pub(crate) fn named(self, name: impl Into<String>, line: Option<usize>) -> Self {
        Self { name: name.into(), line, ..self }
    }

    pub(crate) fn line(&self) -> Option<usize> {
        self.line
    }

    pub(crate) fn uses(&self, coordinate: Coordinate) -> bool {
        self.nodes.contains(&Node::Coordinate(coordinate))
    }

    /// The value, if no coordinate appears.
    pub(crate) fn constant(&self) -> Option<f64> {
        (!Coordinate::ALL.into_iter().any(|coordinate| self.uses(coordinate))).then(|| self.at([0.0; 4]))
    }

    /// The value at (t, x, y, z), finite or not. A [`Program`] is far faster for many points.
    pub(crate) fn at(&self, place: [f64; 4]) -> f64 {
        values_at(&self.nodes, place)[self.nodes.len() - 1]
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.combined(Binary::Add, other)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.combined(Binary::Subtract, other)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        self.combined(Binary::Multiply, other)
    }

    fn combined(&self, operation: Binary, other: &Self) -> Self {
        let mut graph = Graph::default();
        let (left, right) = (graph.import(self), graph.import(other));
        let root = graph.binary(operation, left, right);
        graph.export(root)
    }

    pub(crate) fn same_expression(&self, other: &Self) -> bool {
        self.nodes == other.nodes
    }

    /// A text that two formulas share only if they are the same expression.
    pub(crate) fn fingerprint(&self) -> String {
        format!("{:?}", self.nodes)
    }
}
