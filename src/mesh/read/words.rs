//! Reads a file word by word, and knows the line that it is on.

use super::binary::{ByteOrder, Scalar, find};
use crate::error::{Error, Result};
use crate::mesh::MAX_CELLS;
use crate::mesh::build::Label;
use crate::mesh::topology::Point;

#[derive(Clone)]
pub(super) struct Words<'a> {
    rest: &'a [u8],
    /// Unknown once binary data has been passed.
    line: Option<usize>,
    has_comments: bool,
    /// What the end of `rest` is the end of.
    whole: &'static str,
}

impl<'a> Words<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, line: Some(1), has_comments: false, whole: "file" }
    }

    /// Skips from `#` to the end of its line.
    pub fn with_comments(text: &'a str) -> Self {
        Self { has_comments: true, ..Self::new(text.as_bytes()) }
    }

    /// For a part of a file, whose own lines would mislead.
    pub fn without_lines(bytes: &'a [u8]) -> Self {
        Self { line: None, ..Self::new(bytes) }
    }

    pub fn line_number(&self) -> Option<usize> {
        self.line
    }

    pub fn locate(&self, error: Error) -> Error {
        match self.line {
            Some(line) => error.on_line(line),
            None => error,
        }
    }

    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.locate(Error::new(cause))
    }

    /// Names a cell that starts at the next word.
    pub fn label(&mut self, number: usize) -> Label {
        self.skip_space();
        Label { number, line: self.line }
    }

    fn skip_space(&mut self) {
        let mut in_comment = false;
        let mut line = self.line;
        while let [byte, rest @ ..] = self.rest {
            match byte {
                b'\n' => (in_comment, line) = (false, line.map(|line| line + 1)),
                b'#' if self.has_comments => in_comment = true,
                _ if in_comment || is_space(*byte) => {}
                _ => {
                    self.line = line;
                    break;
                }
            }
            self.rest = rest;
        }
    }

    pub fn peek(&self) -> Option<&'a [u8]> {
        self.clone().next()
    }

    /// Takes the next word if it is `keyword`, in either case.
    pub fn accept(&mut self, keyword: &str) -> bool {
        self.peek().is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes())) && self.next().is_some()
    }

    pub fn expect(&mut self, keyword: &str) -> Result<()> {
        self.parse(&format!("`{keyword}`"), |word| word.eq_ignore_ascii_case(keyword).then_some(()))
    }

    /// What is left of the current line. Its line break is consumed, and nothing more.
    pub fn rest_of_line(&mut self) -> Self {
        let length = self.rest.iter().position(|&byte| byte == b'\n').unwrap_or(self.rest.len());
        let line = Self { rest: &self.rest[..length], whole: "line", ..*self };
        self.rest = self.rest.get(length + 1..).unwrap_or_default();
        self.line = self.line.map(|line| line + usize::from(!self.rest.is_empty()));
        line
    }

    /// All that has not been read.
    pub fn remainder(&self) -> &'a [u8] {
        self.rest
    }

    /// The next line that has a word, for `what`.
    pub fn line(&mut self, what: &str) -> Result<Self> {
        self.skip_space();
        if self.rest.is_empty() { Err(self.ends_before(what)) } else { Ok(self.rest_of_line()) }
    }

    /// The next `count` bytes, as they are.
    pub fn bytes(&mut self, count: usize, what: &str) -> Result<&'a [u8]> {
        self.line = None;
        let (bytes, rest) = self.rest.split_at_checked(count).ok_or_else(|| self.ends_before(what))?;
        self.rest = rest;
        Ok(bytes)
    }

    /// Goes on after the next `mark`, whatever lies before it.
    pub fn skip_past(&mut self, mark: &str) -> Result<()> {
        let missing = || self.ends_before(&format!("`{}`", quoted(mark.as_bytes())));
        let (passed, rest) = self.rest.split_at(find(self.rest, mark.as_bytes()).ok_or_else(missing)? + mark.len());
        self.line = self.line.map(|line| line + passed.iter().filter(|&&byte| byte == b'\n').count());
        self.rest = rest;
        Ok(())
    }

    /// A number stored as a `scalar` in the given byte order, or as text if there is none.
    pub fn number(&mut self, scalar: Scalar, order: Option<ByteOrder>, what: &str) -> Result<f64> {
        match order {
            Some(order) => Ok(scalar.decode(self.bytes(scalar.size(), what)?, order)),
            None => self.parse(what, real),
        }
    }

    pub fn parse<T>(&mut self, what: &str, parse: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let word = self.next().ok_or_else(|| self.ends_before(what))?;
        str::from_utf8(word).ok().and_then(parse).ok_or_else(|| {
            let error = self.error(format!("expected {what}, found `{}`", quoted(word)));
            let help = "write numbers with a decimal point, and with spaces between them";
            if word.contains(&b',') || word.contains(&b';') { error.with_help(help) } else { error }
        })
    }

    pub fn integer(&mut self, what: &str) -> Result<usize> {
        self.parse(what, |word| word.parse().ok().or_else(|| whole(real(word)?)))
    }

    /// A number of vertices, then their indices.
    pub fn vertex_list(&mut self) -> Result<Vec<usize>> {
        (0..self.integer("a number of vertices")?).map(|_| self.integer("the index of a vertex")).collect()
    }

    /// A number of things to come. Each takes a byte at least, so no more can be claimed than the file could hold.
    pub fn number_of(&mut self, things: &str) -> Result<usize> {
        let count = self.integer(&format!("the number of {things}"))?;
        self.check_room(count, things)
    }

    /// For formats that list nothing but cells, so that too many are refused before they are read.
    pub fn number_of_cells(&mut self) -> Result<usize> {
        match self.integer("the number of cells")? {
            count @ ..=MAX_CELLS => self.check_room(count, "cells"),
            count => Err(self.error(format!("{count} cells are more than the limit of {MAX_CELLS}"))),
        }
    }

    pub fn check_room(&self, count: usize, things: &str) -> Result<usize> {
        if count > self.rest.len() {
            return Err(self.error(format!("the {} is too short for the {count} {things} that it claims", self.whole)));
        }
        Ok(count)
    }

    pub fn point(&mut self, dimension: usize) -> Result<Point> {
        let mut point = Point::zeros();
        for axis in 0..dimension {
            point[axis] = self.parse("a coordinate", |word| real(word).filter(|x| x.is_finite()))?;
        }
        Ok(point)
    }

    /// A point on a line of its own. Programs that work in the plane often leave z out.
    pub fn point_with_optional_z(&mut self) -> Result<Point> {
        self.point(if self.clone().nth(2).is_some() { 3 } else { 2 })
    }

    /// Refuses anything more, which would be data that the counts leave out.
    pub fn finish(&mut self, last: &str) -> Result<()> {
        match self.next() {
            None => Ok(()),
            Some(word) => Err(self.error(format!("found `{}` after {last}; is a count too small?", quoted(word)))),
        }
    }

    fn ends_before(&self, what: &str) -> Error {
        self.error(format!("the {} ends where {what} should be", self.whole))
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        self.skip_space();
        let length = self.rest.iter().position(|&byte| is_space(byte) || (self.has_comments && byte == b'#'));
        let (word, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.rest = rest;
        (!word.is_empty()).then_some(word)
    }
}

/// Control-Z ends a text file under DOS.
fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x1a
}

/// A word of the file, short and printable enough for a message.
pub(super) fn quoted(word: &[u8]) -> String {
    String::from_utf8_lossy(word).chars().take(40).map(|c| if c.is_control() { '?' } else { c }).collect()
}

/// A real number, in Fortran's spellings too: `1.5D-03`, and `1.5-103` where the exponent has three digits.
pub(super) fn real(word: &str) -> Option<f64> {
    if let Ok(number) = word.parse().or_else(|_| word.replacen(['D', 'd'], "e", 1).parse()) {
        return Some(number);
    }
    let (mantissa, exponent) = word.split_at_checked(word.len().checked_sub(4)?)?;
    if mantissa.contains('.') && exponent.starts_with(['+', '-']) {
        format!("{mantissa}e{exponent}").parse().ok()
    } else {
        None
    }
}

/// A real number that is a count or an index.
pub(super) fn whole(number: f64) -> Option<usize> {
    ((0.0..9e15).contains(&number) && number.fract() == 0.0).then_some(number as usize)
}
