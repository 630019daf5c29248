//! The grammar of formulas, by recursive descent:
//!
//! ```text
//! sum     = product {("+" | "-") product}        signed = ("+" | "-") signed | atom ["^" signed]
//! product = signed {("*" | "/") signed}          atom   = number | name | name "(" arguments ")" | "(" sum ")"
//! ```

use super::Formula;
use super::graph::{Graph, Id, Node};
use super::lexer::{Token, tokens};
use super::operation::{Binary, Coordinate, Unary};
use crate::error::{Error, nearest};

const MOST_CHARACTERS: usize = 100_000;
const DEEPEST_NESTING: usize = 200;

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

type Parsed<T = Id> = Result<T, SyntaxError>;

pub(super) fn parse(text: &str) -> Parsed<Formula> {
    if text.chars().count() > MOST_CHARACTERS {
        return Err(SyntaxError::new(
            0,
            format!("the formula is longer than the limit of {MOST_CHARACTERS} characters"),
        ));
    }
    let mut parser = Parser { tokens: tokens(text)?, next: 0, depth: 0, graph: Graph::default() };
    let root = parser.sum()?;
    match parser.peek() {
        (_, Token::End) => Ok(parser.graph.export(root)),
        (offset, Token::Symbol(")")) => Err(SyntaxError::new(offset, "this `)` closes nothing").help("remove it")),
        _ => Err(parser.unexpected("an operator")),
    }
}

struct Parser<'a> {
    tokens: Vec<(usize, Token<'a>)>,
    next: usize,
    depth: usize,
    graph: Graph,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> (usize, Token<'a>) {
        self.tokens[self.next]
    }

    /// Steps over the next token if it is one of `symbols`.
    fn accept(&mut self, symbols: &[&str]) -> Option<&'static str> {
        let Token::Symbol(symbol) = self.peek().1 else { return None };
        symbols.contains(&symbol).then(|| {
            self.next += 1;
            symbol
        })
    }

    fn sum(&mut self) -> Parsed {
        let mut left = self.product()?;
        while let Some(symbol) = self.accept(&["+", "-"]) {
            let right = self.product()?;
            left = self.graph.binary(if symbol == "+" { Binary::Add } else { Binary::Subtract }, left, right);
        }
        Ok(left)
    }

    fn product(&mut self) -> Parsed {
        let mut left = self.signed()?;
        while let Some(symbol) = self.accept(&["*", "/"]) {
            let right = self.signed()?;
            left = self.graph.binary(if symbol == "*" { Binary::Multiply } else { Binary::Divide }, left, right);
        }
        Ok(left)
    }

    /// Every cycle of the grammar passes through here, so this is where depth is counted.
    fn signed(&mut self) -> Parsed {
        if self.depth > DEEPEST_NESTING {
            let cause = format!("the formula is nested deeper than the limit of {DEEPEST_NESTING}");
            return Err(SyntaxError::new(self.peek().0, cause));
        }
        self.depth += 1;
        let value = match self.accept(&["+", "-"]) {
            Some("+") => self.signed()?,
            Some(_) => self.signed().map(|operand| self.graph.unary(Unary::Negate, operand))?,
            None => {
                let base = self.atom()?;
                match self.accept(&["^"]) {
                    Some(_) => self.signed().map(|exponent| self.graph.binary(Binary::Power, base, exponent))?,
                    None => base,
                }
            }
        };
        self.depth -= 1;
        Ok(value)
    }

    fn atom(&mut self) -> Parsed {
        let (offset, token) = self.peek();
        if matches!(token, Token::End) || matches!(token, Token::Symbol(symbol) if symbol != "(") {
            return Err(SyntaxError::new(offset, "a number, a name or `(` is missing here"));
        }
        self.next += 1;
        match token {
            Token::Number(value) => Ok(self.graph.number(value)),
            Token::Name(name) => self.named(offset, name),
            _ => {
                let inner = self.sum()?;
                self.close(offset).map(|()| inner)
            }
        }
    }

    fn named(&mut self, offset: usize, written: &str) -> Parsed {
        if written == "T" {
            let error = SyntaxError::new(offset, "`T` could mean the time or the final time");
            return Err(error.help("write t for the time, or the final time as a number"));
        }
        let name = written.to_lowercase();
        if let Some(coordinate) = Coordinate::ALL.into_iter().find(|coordinate| coordinate.name() == name) {
            return Ok(self.graph.insert(Node::Coordinate(coordinate)));
        }
        if name == "pi" || name == "π" {
            return Ok(self.graph.insert(Node::Pi));
        }
        let unary = Unary::FUNCTIONS.into_iter().find(|function| function.name() == name);
        let binary = Binary::FUNCTIONS.into_iter().find(|function| function.name() == name);
        if unary.is_none() && binary.is_none() && name != "if" {
            return Err(SyntaxError::new(offset, format!("unknown name `{written:.40}`")).help(suggestion(&name)));
        }
        let opening = self.peek().0;
        if self.accept(&["("]).is_none() {
            return Err(SyntaxError::new(opening, format!("`{name}` needs brackets")).help(format!("write {name}(…)")));
        }
        let value = match (unary, binary) {
            (Some(function), _) => self.sum().map(|a| self.graph.unary(function, a))?,
            (_, Some(function)) => {
                let (a, b) = (self.sum()?, self.further_argument(&name)?);
                self.graph.binary(function, a, b)
            }
            _ => {
                let condition = self.condition()?;
                let (then, otherwise) = (self.further_argument("if")?, self.further_argument("if")?);
                self.graph.choice(condition, then, otherwise)
            }
        };
        self.close(opening).map(|()| value)
    }

    fn further_argument(&mut self, function: &str) -> Parsed {
        match self.accept(&[","]) {
            Some(_) => self.sum(),
            None => Err(self.unexpected(&format!("`,` and another argument of `{function}`"))),
        }
    }

    fn condition(&mut self) -> Parsed {
        let left = self.sum()?;
        let Some(symbol) = self.accept(&["<", "<=", ">", ">="]) else {
            return Err(self.unexpected("a comparison").help("write if(a < b, then, else)"));
        };
        let right = self.sum()?;
        let comparison = if symbol.ends_with('=') { Binary::LessOrEqual } else { Binary::Less };
        let (small, large) = if symbol.starts_with('<') { (left, right) } else { (right, left) };
        Ok(self.graph.binary(comparison, small, large))
    }

    fn close(&mut self, opening: usize) -> Parsed<()> {
        match (self.accept(&[")"]), self.peek().1) {
            (Some(_), _) => Ok(()),
            (None, Token::End) => Err(SyntaxError::new(opening, "this `(` is never closed").help("add a `)`")),
            (None, _) => Err(self.unexpected("`)`")),
        }
    }

    /// The error for a token that follows a complete value.
    fn unexpected(&self, wanted: &str) -> SyntaxError {
        let (offset, token) = self.peek();
        let error = SyntaxError::new(offset, format!("expected {wanted} here"));
        match token {
            Token::Number(_) | Token::Name(_) | Token::Symbol("(") => {
                SyntaxError::new(offset, "an operator is missing here").help("write products with *, as in 2*x")
            }
            Token::Symbol(",") => error.help("a comma separates arguments; write decimals with a point, as in 0.5"),
            Token::Symbol("<" | "<=" | ">" | ">=") => error.help("one comparison may stand in if(a < b, then, else)"),
            _ => error,
        }
    }
}

fn suggestion(name: &str) -> String {
    let functions = Unary::FUNCTIONS.map(Unary::name).into_iter().chain(Binary::FUNCTIONS.map(Binary::name));
    let known: Vec<&str> =
        Coordinate::ALL.map(Coordinate::name).into_iter().chain(["pi", "if"]).chain(functions).collect();
    match (name, nearest(name, known.iter().copied())) {
        ("e", _) => "write exp(…) for a power of e".into(),
        ("ln", _) => "the natural logarithm is `log`".into(),
        _ if name.chars().all(|c| "txyz".contains(c)) => "write products with *, as in x*y".into(),
        (_, Some(near)) => format!("did you mean `{near}`?"),
        _ => format!("formulas know {}", known.join(", ")),
    }
}
