//! TOML tables and values that know their place in the file. Keys and words match in any letter case.

use std::ops::RangeInclusive;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::keys::{Key, TABLES};
use crate::error::{Error, Result, nearest};
use crate::formula::Formula;

/// A study's text, and where its lines start.
pub(super) struct Document<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
}

impl<'a> Document<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, line_ends: text.match_indices('\n').map(|(offset, _)| offset).collect() }
    }

    pub(super) fn parse(&self) -> Result<DeTable<'a>> {
        DeTable::parse(self.text).map(Spanned::into_inner).map_err(|error| {
            let offset = self.text.floor_char_boundary(error.span().map_or(0, |span| span.start));
            let start = self.text[..offset].rfind('\n').map_or(0, |end| end + 1);
            let line = self.text[start..].lines().next().unwrap_or("");
            let cause = match (error.message(), line.split_once('=')) {
                ("duplicate key", Some((key, _))) => format!("`{:.40}` is given twice", key.trim()),
                ("duplicate key", None) => "this table is given twice".to_owned(),
                (message, _) => format!("not valid TOML: {message}"),
            };
            let found = Error::new(cause).at(self.text, offset);
            found.with_help(if error.message() == "duplicate key" { "keep one of the two" } else { syntax_help(line) })
        })
    }
}

fn syntax_help(line: &str) -> &'static str {
    let value = line.split_once('=').map(|(_, value)| value.trim());
    match value {
        _ if line.starts_with("```") => "remove the Markdown fence around the study",
        // In Shift JIS, GBK and Big5 the second byte of a character can be a backslash.
        _ if line.match_indices('\\').any(|(at, _)| line[..at].ends_with(|c: char| !c.is_ascii())) => {
            "the file may be in an East Asian encoding; save it as UTF-8"
        }
        _ if line.contains(['“', '”', '‘', '’', '„']) => "the line has curly quotes; use straight ones (\")",
        _ if line.chars().any(|c| {
            c != ' ' && c != '\t' && (c.is_whitespace() || c.is_control() || "\u{200b}\u{feff}".contains(c))
        }) =>
        {
            "the line has an invisible character, such as a non-breaking space; type it again"
        }
        None if !line.trim_start().starts_with('[') => {
            "a line is `key = value` or `[table]`; start a comment or a title line with #"
        }
        Some(value) if value.contains('\\') => "write paths with / in place of \\",
        Some(value) if value.contains(';') => "separate the entries of a list with commas",
        Some(value) if value.contains(',') && !value.contains(['[', '{', '"']) => {
            "write decimals with a point, and lists in [ ]"
        }
        Some(value) if !value.contains(['"', '\'']) => {
            "put formulas, fractions and names in quotes, as in dt = \"1/20\""
        }
        _ => "look for a missing quote, comma or bracket, here or on the line before",
    }
}

/// The entries of a table, all of them known keys.
#[derive(Default)]
pub(super) struct Table<'a> {
    pub entries: Vec<Value<'a>>,
}

impl<'a> Table<'a> {
    pub(super) fn new(document: &'a Document<'a>, table: &'a DeTable<'a>, keys: &'static [Key]) -> Result<Self> {
        let mut entries: Vec<Value<'a>> = Vec::new();
        for (written, node) in table {
            let (name, offset) = (written.get_ref(), written.span().start);
            let Some(key) = keys.iter().find(|key| key.name.eq_ignore_ascii_case(name)) else {
                return Err(Error::new(format!("unknown key `{name:.40}`"))
                    .at(document.text, offset)
                    .with_help(key_help(name, keys)));
            };
            if entries.iter().any(|entry| entry.key == key.name) {
                return Err(Error::new(format!("`{}` is given twice", key.name)).at(document.text, offset));
            }
            entries.push(Value { document, key: key.name, node });
        }
        Ok(Self { entries })
    }

    pub(super) fn get(&self, key: &str) -> Option<Value<'a>> {
        self.entries.iter().find(|entry| entry.key == key).copied()
    }

    /// The value of `key` as `convert` reads it, if the key is there.
    pub(super) fn read<T>(&self, key: &str, convert: impl FnOnce(&Value<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).as_ref().map(convert).transpose()
    }

    /// A table within this one, which is empty if it is missing.
    pub(super) fn table(&self, key: &str, keys: &'static [Key]) -> Result<Self> {
        let convert = |value: &Value<'a>| match value.node.get_ref() {
            DeValue::Table(table) => Self::new(value.document, table, keys),
            _ => Err(value.expected("a table")),
        };
        Ok(self.read(key, convert)?.unwrap_or_default())
    }
}

fn key_help(name: &str, keys: &[Key]) -> String {
    let names = || keys.iter().map(|key| key.name);
    let home = TABLES.iter().find(|(_, keys)| keys.iter().any(|key| key.name.eq_ignore_ascii_case(name)));
    match (home, nearest(name, names())) {
        (Some((home, _)), _) => format!("it belongs in {home}"),
        (_, Some(near)) => format!("did you mean `{near}`?"),
        _ => format!("the keys here are {}", names().collect::<Vec<_>>().join(", ")),
    }
}

/// A key's value, or an entry of its list.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    document: &'a Document<'a>,
    pub key: &'static str,
    node: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub(super) fn line(&self) -> usize {
        self.document.line_ends.partition_point(|&end| end < self.node.span().start) + 1
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        error.at(self.document.text, self.node.span().start)
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> Error {
        self.locate(Error::new(cause))
    }

    pub(super) fn expected(&self, what: impl std::fmt::Display) -> Error {
        self.error(format!("`{}` must be {what}", self.key))
    }

    /// The value as a label shows it.
    pub(super) fn written(&self) -> String {
        match self.node.get_ref() {
            DeValue::String(text) => text.trim().to_owned(),
            DeValue::Array(_) => self.list().iter().map(Self::written).collect::<Vec<_>>().join(" "),
            _ => self.document.text[self.node.span()].to_owned(),
        }
    }

    pub(super) fn is_list(&self) -> bool {
        self.node.get_ref().is_array()
    }

    /// The entries of a list. Any other value is a list of one.
    pub(super) fn list(&self) -> Vec<Self> {
        match self.node.get_ref() {
            DeValue::Array(entries) => entries.iter().map(|node| Self { node, ..*self }).collect(),
            _ => vec![*self],
        }
    }

    pub(super) fn each<T>(&self, convert: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.list().iter().map(convert).collect()
    }

    pub(super) fn text(&self) -> Result<&'a str> {
        self.node.get_ref().as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub(super) fn boolean(&self) -> Result<bool> {
        self.node.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub(super) fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T> {
        let (word, names) = (self.text()?.trim(), || options.iter().map(|(name, _)| *name));
        options.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, value)| *value).ok_or_else(|| {
            let error = self.expected(format_args!("one of {}", names().collect::<Vec<_>>().join(", ")));
            nearest(word, names())
                .into_iter()
                .fold(error, |error, near| error.with_help(format!("did you mean \"{near}\"?")))
        })
    }

    /// A formula in quotes, or a number.
    pub(super) fn formula(&self) -> Result<Formula> {
        let formula = match self.node.get_ref() {
            DeValue::Integer(whole) => {
                Formula::number(i128::from_str_radix(whole.as_str(), whole.radix()).map_or(f64::NAN, |n| n as f64))
            }
            DeValue::Float(number) => Formula::number(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::String(text) => Formula::parse(text).map_err(|syntax| {
                // With escapes, the formula's text is not the file's, and only its start can be shown.
                let inside = self.document.text[self.node.span()][1..]
                    .find(&**text)
                    .map_or(0, |start| 1 + start + syntax.offset);
                syntax
                    .error
                    .within(format_args!("in `{}`", self.key))
                    .at(self.document.text, self.node.span().start + inside)
            })?,
            DeValue::Array(_) => return Err(self.expected("one value here, not a list")),
            _ => return Err(self.expected("a number, or a formula in quotes")),
        };
        Ok(formula.named(self.key, Some(self.line())))
    }

    /// A number or constant formula that `holds`, which `what` puts in words.
    pub(super) fn real(&self, what: impl std::fmt::Display, holds: impl Fn(f64) -> bool) -> Result<f64> {
        let value = self.formula()?.constant().ok_or_else(|| self.expected("a constant, without t, x, y or z"))?;
        if holds(value) { Ok(value) } else { Err(self.expected(format_args!("{what}, not {value}"))) }
    }

    pub(super) fn positive(&self) -> Result<f64> {
        self.real("positive and finite", |value| value > 0.0 && value.is_finite())
    }

    pub(super) fn whole(&self, range: RangeInclusive<usize>) -> Result<usize> {
        let (least, most) = (*range.start() as f64, *range.end() as f64);
        let what = format!("a whole number from {least} to the limit of {most}");
        Ok(self.real(what, |value| value.fract() == 0.0 && (least..=most).contains(&value))? as usize)
    }
}
