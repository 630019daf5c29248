//! The statements of one function. A part gets a variable if it is used twice, or if its line would grow too long.

use std::collections::BTreeSet;

use serde::Serialize;

use super::languages::{Language, lookup};
use super::names::Names;
use crate::formula::Formula;
use crate::formula::graph::{Id, Node};
use crate::formula::operation::{Binary, Coordinate, Unary};
use crate::formula::print::Binding;

/// The longest expression. With its variable and its indentation, a line stays under 100 characters.
const WIDTH: usize = 78;

#[derive(Serialize)]
pub(super) struct Body {
    steps: Vec<Step>,
    value: String,
    /// The arguments that it does not read.
    unused: Vec<&'static str>,
    /// The names of its operations, for which a file may need imports.
    pub uses: BTreeSet<&'static str>,
}

/// An assignment.
#[derive(Serialize)]
struct Step {
    name: String,
    value: String,
    is_condition: bool,
}

#[derive(Clone)]
struct Expression {
    text: String,
    binding: Binding,
}

impl Body {
    pub(super) fn new(formula: &Formula, language: &Language, names: &Names, stem: &str) -> Self {
        let nodes = &formula.nodes;
        let mut readers = vec![0; nodes.len()];
        for operand in nodes.iter().flat_map(|node| node.operands()) {
            readers[operand] += 1;
        }
        let locals = &mut names.for_locals();
        let mut writer = Writer { language, stem, nodes, locals, written: Vec::new(), steps: Vec::new() };
        for (id, node) in nodes.iter().enumerate() {
            writer.write(id);
            if readers[id] > 1 && node.operands().next().is_some() {
                writer.assign(id);
            }
        }
        let arguments = [Coordinate::X, Coordinate::Y, Coordinate::Z, Coordinate::T].into_iter();
        Self {
            value: writer.written[nodes.len() - 1].text.clone(),
            steps: writer.steps,
            unused: arguments.filter(|&argument| !formula.uses(argument)).map(Coordinate::name).collect(),
            uses: nodes.iter().map(|node| node.name()).collect(),
        }
    }
}

struct Writer<'a> {
    language: &'a Language,
    stem: &'a str,
    nodes: &'a [Node],
    locals: &'a mut dyn Iterator<Item = String>,
    /// For each node so far, what stands for it.
    written: Vec<Expression>,
    steps: Vec<Step>,
}

impl Writer<'_> {
    /// Writes the next node, assigning its longest operands to variables until it fits on a line.
    fn write(&mut self, id: Id) {
        let mut operands: Vec<Id> = self.nodes[id].operands().collect();
        operands.sort_by_key(|&operand| self.written[operand].text.len());
        let mut expression = self.expression(self.nodes[id]);
        while expression.text.len() > WIDTH
            && let Some(longest) = operands.pop()
        {
            self.assign(longest);
            expression = self.expression(self.nodes[id]);
        }
        self.written.push(expression);
    }

    fn assign(&mut self, id: Id) {
        let name = self.locals.next().unwrap_or_default();
        let variable = Expression { text: name.clone(), binding: Binding::Atom };
        let value = std::mem::replace(&mut self.written[id], variable).text;
        self.steps.push(Step { name, value, is_condition: self.nodes[id].is_condition() });
    }

    fn expression(&self, node: Node) -> Expression {
        let text = match node {
            Node::Number(bits) => (self.language.number)(f64::from_bits(bits)),
            Node::Pi => self.language.pi.replace("$stem", self.stem),
            Node::Coordinate(coordinate) => coordinate.name().to_owned(),
            _ => return self.operation(node),
        };
        Expression { text, binding: Binding::of(node) }
    }

    fn operation(&self, node: Node) -> Expression {
        let pattern = self.pattern(node);
        let is_call = pattern.ends_with(')') && !pattern.starts_with(['$', '-']);
        let needs = if is_call { [Binding::Choice; 3] } else { Binding::of_operands(node) };
        let mut text = pattern;
        for (place, (operand, needed)) in node.operands().zip(needs).enumerate() {
            let Expression { text: operand, binding } = &self.written[operand];
            // Fortran refuses a*-b, and C reads a--b as a decrement.
            let follows_operator = !is_call && (place > 0 || matches!(node, Node::Unary(..)));
            let is_bracketed = *binding < needed || (follows_operator && operand.starts_with('-'));
            let operand = if is_bracketed { format!("({operand})") } else { operand.clone() };
            text = text.replace(["$a", "$b", "$c"][place], &operand);
        }
        let binding = match node {
            _ if is_call => Binding::Atom,
            Node::If(..) => Binding::Choice,
            _ => Binding::of(node),
        };
        Expression { text, binding }
    }

    /// The text of an operation, with `$a`, `$b` and `$c` for its operands.
    fn pattern(&self, node: Node) -> String {
        let language = self.language;
        // With a real exponent, a negative base has no power in Fortran, and a slow one elsewhere.
        if let Node::Binary(Binary::Power, _, exponent) = node
            && let Node::Number(bits) = self.nodes[exponent]
            && let Some(whole) = (2..=1000).find(|&whole| f64::from(whole) == f64::from_bits(bits))
        {
            return language.whole_power.replace("$n", &whole.to_string());
        }
        match (node, lookup(language.spellings, node)) {
            (Node::Unary(Unary::BesselJ(order), _), Some(pattern)) => pattern.replace("$n", &order.to_string()),
            (_, Some(pattern)) => pattern.to_owned(),
            (Node::Unary(Unary::Negate, _), None) => "-$a".to_owned(),
            (Node::Binary(operator, ..), None) if !Binary::FUNCTIONS.contains(&operator) => {
                format!("$a{}$b", operator.name())
            }
            (Node::Binary(..), None) => format!("{}{}($a, $b)", language.library, node.name()),
            (_, None) => format!("{}{}($a)", language.library, node.name()),
        }
    }
}
