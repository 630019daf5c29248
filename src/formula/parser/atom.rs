//! The smallest parts of a formula:
//!
//! ```text
//! atom = number | name | name "(" list ")" | "(" expression ")" | "[" list "]"
//! list = expression {"," expression}
//! ```

use super::{Parsed, Parser, SyntaxError, at};
use crate::formula::functions::Value;
use crate::formula::graph::Node;
use crate::formula::lexer::Token;
use crate::formula::operation::{Coordinate, Unary};
use crate::formula::spelling;

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Parsed {
        let (offset, token) = self.tokens[self.next];
        let missing = || SyntaxError::new(offset, "a number, a name or `(` is missing here");
        if token == Token::End {
            return Err(missing());
        }
        self.next += 1;
        let is_call = self.peek() == Token::Symbol("(");
        match token {
            Token::Number(value) => {
                self.skip_precision_suffix();
                Ok(self.graph.number(value).into())
            }
            Token::Name(name) | Token::LibraryName(name) if is_call => self.call(offset, name),
            Token::Name(name) => self.named_value(offset, name),
            Token::LibraryName(name) => match spelling::library_value(name) {
                Some(node) => Ok(self.graph.insert(node).into()),
                None => Err(self.unknown_value(offset, name)),
            },
            Token::Symbol("(") => {
                let inner = self.nested(Self::expression)?;
                self.close(offset, ")").map(|()| inner)
            }
            Token::Symbol("[") => {
                let rows: Vec<_> = self.list()?.iter().map(|row| row.tensor(&mut self.graph)).collect();
                self.close(offset, "]")?;
                at(offset, self.graph.stack(&rows)).map(Value::Tensor)
            }
            Token::Symbol("or") => Err(missing().help("write abs(x) for |x|")),
            _ => Err(missing()),
        }
    }

    /// Steps over the letter of C's `1.0f` and `1.0L`, unless it could be a factor.
    fn skip_precision_suffix(&mut self) {
        if let Token::Name(letter @ ("f" | "F" | "l" | "L")) = self.peek()
            && self.scope.get(letter).is_none()
            && self.text[self.tokens[self.next - 1].0..self.offset()].contains(['.', 'e', 'E'])
            && !self.text[..self.offset()].ends_with(char::is_whitespace)
        {
            self.next += 1;
        }
    }

    fn list(&mut self) -> Parsed<Vec<Value>> {
        let mut values = vec![self.nested(Self::expression)?];
        while self.accept(&[","]).is_some() {
            values.push(self.nested(Self::expression)?);
        }
        Ok(values)
    }

    fn close(&mut self, opening: usize, bracket: &'static str) -> Parsed<()> {
        if self.peek() == Token::End {
            let cause = format!("this `{}` is never closed", if bracket == ")" { '(' } else { '[' });
            return Err(SyntaxError::new(opening, cause).help(format!("add a `{bracket}`")));
        }
        self.expect(bracket)
    }

    fn named_value(&mut self, offset: usize, name: &str) -> Parsed {
        if self.peek() == Token::Symbol("[") {
            return self.indexed_point(offset, name);
        }
        if let Some(value) = self.scope.get(name) {
            let import = || value.map(|formula| self.graph.import(formula));
            let tensor = self.imported.entry(name.to_owned()).or_insert_with(import).clone();
            return at(offset, self.graph.require_room()).map(|()| Value::Tensor(tensor));
        }
        if let Some(node) = spelling::value(name) {
            return Ok(self.graph.insert(node).into());
        }
        if name == "e" && self.accept(&["^", ".^"]).is_some() {
            let exponent = self.nested(Self::signed)?;
            let exponent = at(offset, exponent.scalar(&mut self.graph))?;
            return Ok(self.graph.unary(Unary::Exp, exponent).into());
        }
        Err(self.unknown_value(offset, name))
    }

    /// `x[0]`, `x[1]` and `x[2]` of C and Python. Without an `x[0]` in the text, they might count from 1.
    fn indexed_point(&mut self, offset: usize, name: &str) -> Parsed {
        if let [_, (_, Token::Number(index @ (0.0 | 1.0 | 2.0))), (_, Token::Symbol("]")), ..] =
            self.tokens[self.next..]
            && name == "x"
            && self.text.contains("x[0]")
        {
            self.next += 3;
            return Ok(self.graph.insert(Node::Coordinate(Coordinate::SPACE[index as usize])).into());
        }
        let error = SyntaxError::new(offset, format!("`{name:.40}` cannot take an index or square brackets here"));
        Err(error.help("write the coordinates as x, y and z, and use round brackets for functions"))
    }

    fn unknown_value(&self, offset: usize, name: &str) -> SyntaxError {
        if name == "T" {
            let error = SyntaxError::new(offset, "`T` could mean the time or the final time");
            return error.help("write t for the time, or the final time as a number");
        }
        if name.eq_ignore_ascii_case("if") || spelling::reserved_functions().any(|f| f.eq_ignore_ascii_case(name)) {
            return SyntaxError::new(self.offset(), format!("`{name}` needs brackets"))
                .help(format!("write {name}(…)"));
        }
        let advice = spelling::advice_for_value(name, &self.scope.names());
        SyntaxError::new(offset, format!("unknown name `{name:.40}`")).help(advice)
    }

    fn call(&mut self, offset: usize, written: &str) -> Parsed {
        let opening = self.offset();
        self.next += 1;
        if spelling::value(written) == Some(Node::Pi) && self.accept(&[")"]).is_some() {
            return Ok(self.graph.insert(Node::Pi).into());
        }
        let is_value = self.scope.get(written).is_some() || spelling::value(written).is_some();
        // With an `S` of the user's, `S(1 + x)` lacks a `*`, and is not SymPy's conversion.
        let Some(name) = spelling::function(written).filter(|&name| !(is_value && name == "real")) else {
            return Err(if is_value { value_called(opening, written) } else { unknown_function(offset, written) });
        };
        let first = self.offset();
        let arguments = match name {
            "piecewise" => return self.nested(Self::pieces).and_then(|value| self.close(opening, ")").map(|()| value)),
            "real" => self.converted_value()?,
            _ => self.list()?,
        };
        let last = self.offset();
        self.close(opening, ")")?;
        let place = if arguments.len() < spelling::argument_count(name) { last } else { first };
        let value = at(place, self.graph.call(name, &arguments))?;
        at(offset, self.graph.require_room()).map(|()| value)
    }

    /// The first argument of Fortran's `real(n, dp)` and `real(n, kind=8)`.
    fn converted_value(&mut self) -> Parsed<Vec<Value>> {
        let value = self.nested(Self::expression)?;
        if self.accept(&[","]).is_some() {
            while matches!(self.peek(), Token::Name(_) | Token::Number(4.0 | 8.0 | 16.0) | Token::Symbol("=")) {
                self.next += 1;
            }
        }
        Ok(vec![value])
    }

    /// The arguments of SymPy's `Piecewise((a, x < 0), (b, True))`.
    fn pieces(&mut self) -> Parsed {
        let offset = self.offset();
        self.expect("(")?;
        let value = self.expression()?;
        self.expect(",")?;
        if self.accept(&["true"]).is_some() {
            return self.expect(")").map(|()| value);
        }
        let condition = self.expression()?;
        self.expect(")")?;
        self.expect(",").map_err(|error| error.help("end with a piece for everywhere else, such as (0, True)"))?;
        let otherwise = self.nested(Self::pieces)?;
        at(offset, self.graph.branch(&condition, &value, &otherwise))
    }
}

fn value_called(bracket: usize, name: &str) -> SyntaxError {
    let error = SyntaxError::new(bracket, format!("`{name}` is a value, not a function"));
    if name.eq_ignore_ascii_case("x") {
        return error.help("write the coordinates as x, y and z, and a product as x*(…)");
    }
    error.help(format!("write {name} alone, or {name}*(…) for a product"))
}

fn unknown_function(offset: usize, name: &str) -> SyntaxError {
    SyntaxError::new(offset, format!("unknown function `{name:.40}`")).help(spelling::advice_for_function(name))
}
