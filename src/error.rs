//! The one error type: a cause, the place it was found, and what to do about it.

use std::fmt;
use std::path::{Path, PathBuf};

/// A result whose error is this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Wrong input, or a run that could not finish.
///
/// It prints as `file:line:column: cause`, then the offending text and a hint where they are known.
#[derive(Clone, PartialEq)]
pub struct Error(Box<Details>);

/// What went wrong, with the offending value.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or folder could not be read or written.
    File {
        /// The file or folder.
        path: PathBuf,
    },
    /// A study or a formula does not parse.
    Syntax {
        /// The line of the study, or the formula.
        text: String,
    },
    /// A key or a name means nothing where it stands.
    UnknownName {
        /// The key or name.
        name: String,
    },
    /// A key, a parameter or a norm is needed, but not given.
    Missing {
        /// What is needed.
        name: String,
    },
    /// A value is of the wrong type, or past a limit.
    BadValue {
        /// The key or parameter.
        name: String,
        /// The value as it was written.
        value: String,
    },
    /// A mesh could not be made or read.
    Mesh {
        /// The generator or file.
        name: String,
    },
    /// A case does not fit in memory.
    Memory {
        /// The bytes that it is estimated to need.
        needed: f64,
        /// The bytes that there are.
        limit: f64,
    },
    /// A solver gave up on a case.
    Solver {
        /// The case's parameters, as in "n = 64, p = 2".
        case: String,
    },
    /// Input that is wrong in any other way. A later version may give it a kind of its own.
    #[default]
    Other,
}

#[derive(Clone, Default, PartialEq)]
struct Details {
    kind: ErrorKind,
    cause: String,
    file: Option<PathBuf>,
    line: Option<usize>,
    column: Option<usize>,
    excerpt: Option<String>,
    /// Further lines, each after a line break.
    appendix: String,
    help: Option<String>,
}

/// Characters shown on each side of the offending one.
const EXCERPT_REACH: usize = 60;

impl Error {
    /// An error with this cause. From [`Solver::solve`](crate::Solver::solve) it gets the study's file and the case.
    pub fn new(cause: impl Into<String>) -> Self {
        Self(Box::new(Details { cause: cause.into(), ..Details::default() }))
    }

    /// What went wrong.
    ///
    /// ```
    /// let error = dgvem::run_study("nowhere.toml").unwrap_err();
    /// assert!(matches!(error.kind(), dgvem::ErrorKind::File { path } if path.ends_with("nowhere.toml")));
    /// ```
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// The file in which the cause was found.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line on which the cause was found, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The cause alone, without its place or any advice.
    pub(crate) fn cause(&self) -> &str {
        &self.0.cause
    }

    /// Gives the kind, unless an inner layer has already given one.
    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        if self.0.kind == ErrorKind::Other {
            self.0.kind = kind;
        }
        self
    }

    /// A failed `action` ("read", "write") on a file.
    pub(crate) fn io(action: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(format!("cannot {action} it: {cause}")).of_kind(ErrorKind::File { path: path.into() }).in_file(path)
    }

    /// Names the file, unless an inner layer has already named one.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.file.get_or_insert_with(|| path.to_owned());
        self
    }

    /// Names the line, counted from 1, unless the place is already known.
    pub(crate) fn on_line(mut self, line: usize) -> Self {
        if self.0.file.is_none() {
            self.0.line.get_or_insert(line);
        }
        self
    }

    /// Points at a byte of `source`, which gives the line, the column and an excerpt.
    pub(crate) fn at(mut self, source: &str, offset: usize) -> Self {
        if self.0.file.is_some() {
            return self;
        }
        let (before, after) = source.split_at(source.floor_char_boundary(offset));
        let left: Vec<char> = before.rsplit('\n').next().unwrap_or("").chars().collect();
        let right = after.lines().next().unwrap_or("").chars().take(EXCERPT_REACH);
        let shown = &left[left.len().saturating_sub(EXCERPT_REACH)..];
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let text: String = shown.iter().copied().chain(right).map(printable).collect();
        self.0.line = Some(before.matches('\n').count() + 1);
        self.0.column = Some(left.len() + 1);
        self.0.excerpt = Some(format!("    {text}\n    {}^", " ".repeat(shown.len())));
        self
    }

    /// Says what to do.
    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Adds lines below the cause, such as a program's last words. Each begins with a line break.
    pub(crate) fn with_appendix(mut self, lines: &str) -> Self {
        self.0.appendix += lines;
        self
    }

    /// Says what was being done, ahead of the cause.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        self.0.cause = format!("{context}: {}", self.0.cause);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { cause, file, line, column, excerpt, appendix, help, .. } = &*self.0;
        let mut place: Vec<String> = file.iter().map(|path| path.display().to_string()).collect();
        place.extend(line.iter().chain(column).map(usize::to_string));
        match (file, place.is_empty()) {
            (_, true) => write!(out, "{cause}")?,
            (None, _) => write!(out, "line {}: {cause}", place.join(":"))?,
            _ => write!(out, "{}: {cause}", place.join(":"))?,
        }
        if let Some(excerpt) = excerpt {
            write!(out, "\n{excerpt}")?;
        }
        out.write_str(appendix)?;
        if let Some(help) = help {
            write!(out, "\n  help: {help}")?;
        }
        Ok(())
    }
}

// `unwrap` and `?` in `main` print with `Debug`, and a person reads that too.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        strsim::normalized_damerau_levenshtein(&word, &candidate) + strsim::jaro_winkler(&word, &candidate)
    };
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate), candidate));
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.filter(|(score, _)| *score >= 1.0).map(|(_, candidate)| candidate)
}
