//! A study file as TOML, with advice for what is not.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::de::DeTable;

use super::value::{Source, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::{files, text};

/// The largest study file.
const MOST_BYTES: u64 = 1_000_000;

/// The entries of a study file, before any solver has made sense of them.
#[derive(Clone)]
pub(crate) struct Document {
    pub path: PathBuf,
    /// Whether it is not Unicode, and was taken for Windows-1252.
    pub is_encoding_guessed: bool,
    source: Arc<Source>,
    pub(super) entries: Vec<Value>,
}

impl Document {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let bytes = files::read(path, MOST_BYTES)?;
        Ok(Self { is_encoding_guessed: text::is_in_a_code_page(&bytes), ..Self::parse(&text::decode(&bytes), path)? })
    }

    /// Reads `text` as if it were the file at `path`.
    pub(crate) fn parse(text: &str, path: &Path) -> Result<Self> {
        let table = DeTable::parse(text).map_err(|error| syntax_error(text, &error).in_file(path))?;
        let source = Arc::new(Source::new(text));
        Ok(Self {
            path: path.to_owned(),
            is_encoding_guessed: false,
            entries: Value::entries_of(table.get_ref(), &source),
            source,
        })
    }

    pub(crate) fn text(&self) -> &str {
        &self.source.text
    }

    /// The folder that the file's paths start from.
    pub(crate) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// The entry at the top with this key, in any letter case.
    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.entries.iter().find(|entry| entry.key().eq_ignore_ascii_case(key))
    }
}

fn syntax_error(text: &str, error: &toml::de::Error) -> Error {
    let offset = text.floor_char_boundary(error.span().map_or(0, |span| span.start));
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or("");
    let (cause, help) = match (error.message(), line.split_once('=')) {
        ("duplicate key", Some((key, _))) => (format!("`{:.40}` is given twice", key.trim()), "keep one of the two"),
        ("duplicate key", None) => ("this table is given twice".to_owned(), "keep one of the two"),
        (message, _) => (format!("not valid TOML: {message}"), syntax_help(line)),
    };
    Error::new(cause).of_kind(ErrorKind::Syntax { text: line.to_owned() }).at(text, offset).with_help(help)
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
