//! `{NAME}` in the words of a command.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::study::Case;
use crate::study::file::Value;

/// The names that stand for paths, and the final time. Any other is a parameter or a definition.
pub(super) const BUILT_IN: [&str; 4] = ["here", "build", "mesh", "T"];

#[derive(Debug, PartialEq)]
pub(super) enum Piece<'a> {
    Text(&'a str),
    Name(&'a str),
}

/// Cuts a word at its placeholders. `{{NAME}}` is the text `{NAME}`, and braces around anything but a name are text.
pub(super) fn pieces(word: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut rest = word;
    while let Some((open, name)) = first_placeholder(rest) {
        let close = open + name.len() + 2;
        if rest[..open].ends_with('{') && rest[close..].starts_with('}') {
            pieces.extend([Piece::Text(&rest[..open - 1]), Piece::Text(&rest[open..close])]);
            rest = &rest[close + 1..];
        } else {
            pieces.extend([Piece::Text(&rest[..open]), Piece::Name(name)]);
            rest = &rest[close..];
        }
    }
    pieces.push(Piece::Text(rest));
    pieces
}

/// Where its brace opens, and its name.
fn first_placeholder(text: &str) -> Option<(usize, &str)> {
    text.match_indices('{').find_map(|(open, _)| {
        let inside = &text[open + 1..];
        let (name, after) = inside.split_at(inside.find(|c: char| !(c.is_alphanumeric() || "_-".contains(c)))?);
        (after.starts_with('}') && name.starts_with(char::is_alphabetic)).then_some((open, name))
    })
}

pub(super) fn names_in(word: &str) -> impl Iterator<Item = &str> {
    pieces(word).into_iter().filter_map(|piece| if let Piece::Name(name) = piece { Some(name) } else { None })
}

/// What the placeholders stand for in one case.
pub(super) struct Places<'a> {
    pub case: &'a Case,
    pub build: &'a Path,
    pub mesh: &'a Path,
}

impl<'a> Places<'a> {
    /// Leaves `{build}` and `{mesh}` as they are, for use before either exists.
    pub(super) fn before_running(case: &'a Case) -> Self {
        Self { case, build: Path::new("{build}"), mesh: Path::new("{mesh}") }
    }

    pub(super) fn fill_all(&self, words: &[Value]) -> Result<Vec<OsString>> {
        words.iter().map(|word| self.fill(word)).collect()
    }

    /// A value goes in as it is: it is never split, nor searched for further placeholders.
    pub(super) fn fill(&self, word: &Value) -> Result<OsString> {
        let mut filled = OsString::new();
        for piece in pieces(&text_of(word)?) {
            match piece {
                Piece::Text(text) => filled.push(text),
                Piece::Name("here") => filled.push(here(self.case)?),
                Piece::Name("build") => filled.push(self.build),
                Piece::Name("mesh") => filled.push(self.mesh),
                Piece::Name(name) => filled.push(argument(self.case, name)?),
            }
        }
        Ok(filled)
    }
}

/// A word of a command. A number needs no quotes.
pub(super) fn text_of(word: &Value) -> Result<String> {
    if word.is_list() || word.is_table() {
        return Err(word.expected("a list of words in quotes"));
    }
    Ok(word.text().map_or_else(|_| word.written(), str::to_owned))
}

/// The study's folder, from anywhere.
pub(super) fn here(case: &Case) -> Result<PathBuf> {
    let folder = Path::new(".").join(case.folder());
    std::path::absolute(&folder)
        .map(|path| path.components().collect())
        .map_err(|cause| Error::io("find", &folder, cause))
}

/// A plain number as it is written, a constant formula such as `1/20` as its value, and anything else as text.
fn argument(case: &Case, name: &str) -> Result<String> {
    if name == "T" && case.role(name).is_none() {
        return case.final_time().map(shortest);
    }
    let written = case.text(name)?;
    match case.number(name) {
        Ok(number) if written.parse::<f64>().is_err() => Ok(shortest(number)),
        Err(error) if case.role(name).is_none() => Err(error),
        _ => Ok(case.value(name)?.and_then(|value| value.text().ok().map(str::to_owned)).unwrap_or(written)),
    }
}

/// A whole number has no point, so that a solver can read it as an integer.
fn shortest(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 { number.to_string() } else { format!("{number:?}") }
}
