//! The grammar of formulas, by recursive descent. Each rule binds tighter than the one before it.
//!
//! ```text
//! expression = either ["?" expression ":" expression | "if" either "else" expression]
//! either     = both {"or" both}
//! both       = negation {"and" negation}
//! negation   = {"not"} comparison
//! comparison = sum {("<" | "<=" | ">" | ">=") sum}
//! sum        = product {("+" | "-") product}
//! product    = signed {("*" | "/") signed}
//! signed     = ("+" | "-" | "!") signed | atom ["^" signed]
//! ```

use super::{Parsed, Parser, SyntaxError, at};
use crate::formula::functions::Value;
use crate::formula::graph::Id;
use crate::formula::lexer::Token;
use crate::formula::operation::{Binary, Unary};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed {
        let offset = self.offset();
        let first = self.either()?;
        let (condition, then) = match self.accept(&["?", "if"]) {
            None => return Ok(first),
            Some("?") => {
                let then = self.nested(Self::expression)?;
                self.expect(":")?;
                (first, then)
            }
            Some(_) => {
                let condition = self.either()?;
                self.expect("else")?;
                (condition, first)
            }
        };
        let otherwise = self.nested(Self::expression)?;
        at(offset, self.graph.branch(&condition, &then, &otherwise))
    }

    fn either(&mut self) -> Parsed {
        self.joined_by("or", Self::both)
    }

    fn both(&mut self) -> Parsed {
        self.joined_by("and", Self::negation)
    }

    fn joined_by(&mut self, word: &'static str, operand: fn(&mut Self) -> Parsed) -> Parsed {
        let mut left = operand(self)?;
        loop {
            let offset = self.offset();
            if self.accept(&[word]).is_none() {
                return Ok(left);
            }
            let right = operand(self)?;
            let joined = self.graph.call(word, &[left, right]);
            left = at(offset, joined.map_err(|_| format!("`{word}` needs a comparison such as a < b on each side")))?;
        }
    }

    fn negation(&mut self) -> Parsed {
        let offset = self.offset();
        if self.accept(&["not"]).is_none() {
            return self.comparison();
        }
        let operand = self.nested(Self::negation)?;
        at(offset, self.graph.call("not", &[operand]))
    }

    /// `0 < x < 1` means both comparisons, as it does on paper.
    fn comparison(&mut self) -> Parsed {
        let mut left = self.sum()?;
        let mut all: Option<Id> = None;
        loop {
            let offset = self.offset();
            if self.accept(&["=="]).is_some() {
                let error = SyntaxError::new(offset, "rounding would decide whether two real numbers are equal");
                return Err(error.help("compare with a margin, as in abs(x - 1) < 1e-9 or x > 0.999"));
            }
            let Some(symbol) = self.accept(&["<", "<=", ">", ">="]) else {
                return Ok(all.map_or(left, Value::Condition));
            };
            let right = self.sum()?;
            let this = at(offset, self.graph.compare(symbol, &left, &right))?;
            all = Some(all.map_or(this, |earlier| self.graph.binary(Binary::And, earlier, this)));
            left = right;
        }
    }

    fn sum(&mut self) -> Parsed {
        let mut left = self.product()?;
        loop {
            let offset = self.offset();
            let Some(symbol) = self.accept(&["+", "-"]) else { return Ok(left) };
            let right = self.product()?;
            left = self.arithmetic(offset, if symbol == "+" { Binary::Add } else { Binary::Subtract }, left, right)?;
        }
    }

    pub(super) fn product(&mut self) -> Parsed {
        let mut left = self.signed()?;
        loop {
            let offset = self.offset();
            let Some(symbol) = self.accept(&["*", "/"]) else { return Ok(left) };
            let right = self.signed()?;
            left =
                self.arithmetic(offset, if symbol == "*" { Binary::Multiply } else { Binary::Divide }, left, right)?;
        }
    }

    pub(super) fn signed(&mut self) -> Parsed {
        let offset = self.offset();
        let Some(sign) = self.accept(&["+", "-", "!"]) else { return self.power() };
        let operand = self.nested(Self::signed)?;
        match sign {
            "+" => Ok(operand),
            "-" => Ok(Value::Tensor(operand.tensor(&mut self.graph).map(|&a| self.graph.unary(Unary::Negate, a)))),
            _ => at(offset, self.graph.call("not", &[operand])),
        }
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        let offset = self.offset();
        let Some(symbol) = self.accept(&["^", ".^"]) else { return Ok(base) };
        let start = self.next;
        let exponent = self.nested(Self::signed)?;
        if symbol == ".^" && has_power_outside_brackets(&self.tokens[start..self.next]) {
            let error = SyntaxError::new(offset, "MATLAB reads a.^b.^c as (a^b)^c, and mathematics as a^(b^c)");
            return Err(error.help("add the brackets that you mean"));
        }
        self.arithmetic(offset, Binary::Power, base, exponent)
    }

    fn arithmetic(&mut self, offset: usize, operation: Binary, left: Value, right: Value) -> Parsed {
        let (left, right) = (left.tensor(&mut self.graph), right.tensor(&mut self.graph));
        at(offset, self.graph.arithmetic(operation, &left, &right)).map(Value::Tensor)
    }
}

fn has_power_outside_brackets(tokens: &[(usize, Token)]) -> bool {
    let mut depth = 0;
    for (_, token) in tokens {
        match token {
            Token::Symbol("(") => depth += 1,
            Token::Symbol(")") => depth -= 1,
            Token::Symbol("^" | ".^") if depth == 0 => return true,
            _ => {}
        }
    }
    false
}
