//! Reads text into a graph: `grammar.rs` has the operators, and `atom.rs` what stands between them.

mod atom;
mod grammar;

use std::collections::HashMap;
use std::ops::Range;

use super::functions::Value;
use super::graph::Graph;
use super::lexer::{Token, tokens};
use super::tensor::{Shaped, Tensor};
use super::{Formula, Scope, spelling};
use crate::error::Error;

const MOST_CHARACTERS: usize = 100_000;
const DEEPEST_NESTING: usize = 200;
const MOST_SUMMANDS: usize = 200;

/// What is wrong with a formula, and at which byte of its text.
#[derive(Debug)]
pub(crate) struct SyntaxError {
    pub offset: usize,
    pub error: Error,
}

impl SyntaxError {
    pub(super) fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset, error: Error::new(cause) }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { error: self.error.with_help(help), ..self }
    }
}

type Parsed<T = Value> = Result<T, SyntaxError>;

/// Gives a refused operation its place.
fn at<T>(offset: usize, result: Shaped<T>) -> Parsed<T> {
    result.map_err(|cause| SyntaxError::new(offset, cause))
}

pub(super) fn scalar(text: &str, scope: &Scope) -> Parsed<Formula> {
    let mut parser = Parser::new(text, scope)?;
    let value = parser.whole_text()?;
    if let Value::Condition(_) = value {
        let error = SyntaxError::new(0, "this is a condition, where a value is wanted");
        return Err(error.help("write if(a < b, then, else)"));
    }
    let root = at(0, value.scalar(&mut parser.graph)).map_err(|error| error.help("group with round brackets"))?;
    Ok(parser.graph.export(root))
}

pub(super) fn tensor(text: &str, scope: &Scope) -> Parsed<Tensor<Formula>> {
    let mut parser = Parser::new(text, scope)?;
    let tensor = parser.whole_text()?.tensor(&mut parser.graph);
    Ok(tensor.map(|&root| parser.graph.export(root)))
}

/// A formula whose value is 1 or 0.
pub(super) fn condition(text: &str, scope: &Scope) -> Parsed<Formula> {
    let mut parser = Parser::new(text, scope)?;
    let root = at(0, parser.whole_text()?.condition())?;
    Ok(parser.graph.export(root))
}

/// The summands of an equation's left side, each with its sign and its place in the text. `= f` may follow them.
pub(super) fn summands(text: &str, scope: &Scope) -> Parsed<Vec<(Range<usize>, Tensor<Formula>)>> {
    let mut parser = Parser::new(text, scope)?;
    let mut summands: Vec<(Range<usize>, Tensor<Formula>)> = Vec::new();
    while summands.is_empty() || matches!(parser.peek(), Token::Symbol("+" | "-")) {
        let start = parser.offset();
        if summands.len() == MOST_SUMMANDS {
            let error =
                SyntaxError::new(start, format!("the equation has more terms than the limit of {MOST_SUMMANDS}"));
            return Err(error.help("gather some of them in brackets"));
        }
        let value = parser.product()?.tensor(&mut parser.graph);
        if let Some((_, first)) = summands.first().filter(|(_, first)| first.rank() != value.rank()) {
            let cause = format!("this term is {}, but the first is {}", value.kind(), first.kind());
            return Err(SyntaxError::new(start, cause));
        }
        summands.push((start..parser.offset(), value.map(|&root| parser.graph.export(root))));
    }
    match parser.tokens[parser.next..] {
        [(_, Token::Symbol("=")), (_, Token::Name("f")), (_, Token::End)] => Ok(summands),
        [(offset, Token::Symbol("=" | "==")), ..] => Err(SyntaxError::new(offset, "the right side is always f")
            .help("move every term to the left, and leave out the `=`; f is what the left side gives")),
        _ => parser.end().map(|()| summands),
    }
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(usize, Token<'a>)>,
    next: usize,
    depth: usize,
    scope: &'a Scope,
    graph: Graph,
    /// The names of the scope that are in the graph already.
    imported: HashMap<String, Tensor>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, scope: &'a Scope) -> Parsed<Self> {
        if text.chars().count() > MOST_CHARACTERS {
            let cause = format!("the formula is longer than the limit of {MOST_CHARACTERS} characters");
            return Err(SyntaxError::new(0, cause));
        }
        let tokens = tokens(text)?;
        Ok(Self { text, tokens, next: 0, depth: 0, scope, graph: Graph::default(), imported: HashMap::new() })
    }

    fn peek(&self) -> Token<'a> {
        self.tokens[self.next].1
    }

    fn offset(&self) -> usize {
        self.tokens[self.next].0
    }

    /// Steps over the next token if it is one of these symbols or words.
    fn accept(&mut self, wanted: &[&'static str]) -> Option<&'static str> {
        let (Token::Symbol(next) | Token::Name(next)) = self.peek() else { return None };
        let found = wanted.iter().find(|wanted| wanted.eq_ignore_ascii_case(next))?;
        self.next += 1;
        Some(found)
    }

    fn expect(&mut self, wanted: &'static str) -> Parsed<()> {
        match self.accept(&[wanted]) {
            Some(_) => Ok(()),
            None => Err(self.unexpected(&format!("`{wanted}`"))),
        }
    }

    fn whole_text(&mut self) -> Parsed {
        self.skip_function_head();
        let value = self.expression()?;
        self.end().map(|()| value)
    }

    /// Steps over MATLAB's `@(x, y)` and Python's `lambda x, y:`.
    fn skip_function_head(&mut self) {
        let (opening, closing) = match self.tokens[..] {
            [(_, Token::Symbol("@")), (_, Token::Symbol("(")), ..] => (2, ")"),
            [(_, Token::Name("lambda")), (_, Token::Name(_)), ..] => (1, ":"),
            _ => return,
        };
        let in_list = |(_, token): &&(usize, Token)| matches!(token, Token::Name(_) | Token::Symbol(","));
        let end = opening + self.tokens[opening..].iter().take_while(in_list).count();
        if self.tokens[end].1 == Token::Symbol(closing) {
            self.next = end + 1;
        }
    }

    fn end(&self) -> Parsed<()> {
        match self.peek() {
            Token::End => Ok(()),
            Token::Symbol(")") => Err(SyntaxError::new(self.offset(), "this `)` closes nothing").help("remove it")),
            _ => Err(self.unexpected("an operator")),
        }
    }

    /// Applies a rule one level deeper. Every cycle of the grammar passes through here.
    fn nested(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth >= DEEPEST_NESTING {
            let cause = format!("the formula is nested deeper than the limit of {DEEPEST_NESTING}");
            return Err(SyntaxError::new(self.offset(), cause));
        }
        self.depth += 1;
        let value = rule(self);
        self.depth -= 1;
        value
    }

    /// The error for a token that follows a complete value.
    fn unexpected(&self, wanted: &str) -> SyntaxError {
        let error = SyntaxError::new(self.offset(), format!("expected {wanted} here"));
        match self.peek() {
            Token::Name(word) if spelling::KEYWORDS.contains(&word) => error,
            Token::Number(_) | Token::Name(_) | Token::LibraryName(_) | Token::Symbol("(" | "[") => {
                SyntaxError::new(self.offset(), "an operator is missing here").help("write products with *, as in 2*x")
            }
            Token::Symbol(",") => error.help("a comma separates arguments; write decimals with a point, as in 0.5"),
            Token::Symbol("=") => error.help("write only the right-hand side; conditions compare with <, <=, > or >="),
            _ => error,
        }
    }
}
