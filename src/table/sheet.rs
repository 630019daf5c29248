//! A table's columns, by name, and their numbers.

use std::path::Path;

use super::layout::{self, Layout};
use super::names::{Kind, kind};
use super::number::{self, Number};
use crate::error::{Error, Result, nearest};
use crate::text;

const LARGEST_FILE: u64 = 1_000_000;
const MOST_LINES: usize = 20_000;

/// Named columns of text.
pub(crate) struct Table {
    layout: Layout,
    /// The decimal marks that the table's numbers show beyond doubt.
    marks: Vec<char>,
}

impl Table {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&text::read(path, LARGEST_FILE)?).map_err(|error| error.in_file(path))
    }

    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim_end_matches(['\0', '\u{1a}']);
        if text.contains('\0') {
            return Err(Error::new("this is not a text file").with_help("Save a spreadsheet as CSV."));
        }
        if text.lines().count() > MOST_LINES {
            return Err(Error::new(format!("the table has more than the limit of {MOST_LINES} lines")));
        }
        let layout = layout::find(text)?;
        let marks = decimal_marks(layout.rows.iter().flat_map(|(_, cells)| cells));
        Ok(Self { layout, marks })
    }

    /// The lines below the table that hold a number, and yet are no row of it.
    pub fn ignored_lines(&self) -> &[usize] {
        &self.layout.ignored
    }

    pub(super) fn columns(&self) -> std::ops::Range<usize> {
        0..self.layout.names.len()
    }

    pub(super) fn name(&self, column: usize) -> &str {
        &self.layout.names[column]
    }

    pub(super) fn kind(&self, column: usize) -> Kind {
        kind(self.name(column))
    }

    pub(super) fn rows(&self) -> std::ops::Range<usize> {
        0..self.layout.rows.len()
    }

    pub(super) fn line(&self, row: usize) -> usize {
        self.layout.rows[row].0
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> &str {
        &self.layout.rows[row].1[column]
    }

    pub(super) fn has_numbers(&self, column: usize) -> bool {
        self.rows().any(|row| number::parse(self.cell(row, column)).is_some())
    }

    /// The column with a name, in any letter case, or at a place counted from 1.
    pub(super) fn column(&self, wanted: &str) -> Result<usize> {
        let matching = |same: &dyn Fn(&str) -> bool| self.columns().filter(|&column| same(self.name(column))).collect();
        let mut found: Vec<usize> = matching(&|name| name == wanted);
        if found.is_empty() {
            found = matching(&|name| name.to_lowercase() == wanted.trim().to_lowercase());
        }
        match (&found[..], wanted.parse::<usize>()) {
            (&[column], _) => Ok(column),
            ([], Ok(place)) if (1..=self.columns().len()).contains(&place) => Ok(place - 1),
            ([], _) => {
                let guess = nearest(wanted, self.layout.names.iter().map(String::as_str));
                let guess = guess.map(|name| format!("Did you mean `{name}`? ")).unwrap_or_default();
                Err(Error::new(format!("there is no column `{wanted}`")).with_help(guess + &self.list_columns()))
            }
            _ => Err(Error::new(format!("{} columns are named `{wanted}`", found.len()))
                .with_help("Give the column's place instead, counting from 1.")),
        }
    }

    pub(super) fn list_columns(&self) -> String {
        format!("The columns are: {}.", self.layout.names.join(", "))
    }

    /// The numbers in some rows of a column. In counts, a mark before three digits groups thousands.
    pub(super) fn numbers(&self, rows: &[usize], column: usize, are_counts: bool) -> Result<Vec<f64>> {
        let own_marks = decimal_marks(rows.iter().map(|&row| &self.layout.rows[row].1[column]));
        let marks = [&own_marks[..], &self.marks, &['.']].into_iter().find(|marks| !marks.is_empty());
        let read = |&row: &usize| match number::parse(self.cell(row, column)) {
            Some(Number::Plain(value, _)) => Ok(value),
            Some(Number::Ambiguous { mark, grouped, .. }) if are_counts && !own_marks.contains(&mark) => Ok(grouped),
            Some(Number::Ambiguous { mark, decimal, .. }) if marks == Some(&[mark]) => Ok(decimal),
            Some(Number::Ambiguous { decimal, grouped, .. }) => Err(self
                .bad_cell(row, column, &format!("may be {decimal} or {grouped}"))
                .with_help("Use one decimal mark throughout, and no mark between thousands.")),
            None if self.cell(row, column).is_empty() => {
                let error = Error::new(format!("column `{}` is empty here", self.name(column)));
                Err(error.on_line(self.line(row)).with_help("Fill the cell, or start the line with # to leave it out."))
            }
            None => Err(self.bad_cell(row, column, "is not a number").with_help(
                "Write it like 0.125, 1.25e-1 or 1/8, or start the line with # to leave it out. \
                 A spreadsheet may have turned a fraction into a date.",
            )),
        };
        rows.iter().map(read).collect()
    }

    pub(super) fn bad_cell(&self, row: usize, column: usize, fault: &str) -> Error {
        let cell: String = self.cell(row, column).chars().take(60).collect();
        Error::new(format!("`{cell}` in column `{}` {fault}", self.name(column))).on_line(self.line(row))
    }
}

fn decimal_marks<'a>(cells: impl Iterator<Item = &'a String>) -> Vec<char> {
    let mut marks = Vec::new();
    for cell in cells {
        if let Some(Number::Plain(_, Some(mark))) = number::parse(cell)
            && !marks.contains(&mark)
        {
            marks.push(mark);
        }
    }
    marks
}
