//! The columns that describe a level: its parameters, and what follows from them.

#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// Its name in `errors.csv`. A column without one is only for people.
    pub name: Option<String>,
    pub heading: Heading,
    pub shown: Shown,
    pub style: Style,
}

/// A column's name for people.
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    /// As in study files: "dt".
    pub plain: String,
    /// With Unicode symbols: "Δt".
    pub typeset: String,
    /// LaTeX source. Without it, `plain` is escaped.
    pub latex: Option<&'static str>,
}

/// When the tables for people show a column. Those that are always shown come last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shown {
    Never,
    /// If it changes from one level to the next.
    IfRefined,
    Always,
}

/// How people see a real number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// To a few significant digits.
    Decimal,
    /// As 1/n where that is exact.
    Step,
}

/// A level's entry in a column.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Empty,
    Whole(i64),
    Real(f64),
    Text(String),
}
