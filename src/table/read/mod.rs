//! From the text of a file to named columns, whatever its format.

mod cells;
mod delimited;
mod failure;
mod header;
mod json;
mod labelled;
mod latex;
mod log;
mod tecplot;

pub(super) use failure::{Failure, failures};
pub(crate) use labelled::labelled_values;
pub(super) use latex::plain_name;

use crate::error::{Error, Result};

const MOST_COLUMNS: usize = 200;

/// A table's cells. Every record has one for each name.
#[derive(Default)]
pub(super) struct Layout {
    pub names: Vec<String>,
    pub records: Vec<Record>,
    /// The lines that name columns.
    header_lines: Vec<usize>,
    /// The lines that are no part of the table, and that a person should hear of.
    pub left_out: Vec<usize>,
    is_json: bool,
}

pub(super) struct Record {
    /// Counted from 1. A level has none in JSON, or where it is a column.
    pub line: Option<usize>,
    /// What stands between this row and the last, if anything does.
    pub gap: Option<Gap>,
    pub cells: Vec<String>,
}

/// Empty lines, rules or text between two rows. A new curve may start after it.
#[derive(Clone, Default)]
pub(super) struct Gap {
    pub title: Option<String>,
    /// The line of the title, if it is no comment.
    pub line: Option<usize>,
}

pub(super) fn layout(text: &str) -> Result<Layout> {
    let mut layout = if let Some(layout) = json::layout(text)? {
        layout
    } else if let Some((names, text)) = tecplot::as_blocks(text)? {
        delimited::layout(&text, Some(&names))?
    } else if let Some(layout) = log::layout(text)? {
        layout
    } else {
        delimited::layout(text, None)?
    };
    if layout.records.is_empty() || layout.names.is_empty() {
        return Err(Error::new("the table has no rows"));
    }
    layout.records.iter_mut().for_each(|record| record.cells.resize(layout.names.len(), String::new()));
    Ok(layout)
}

impl Layout {
    /// Adds a row whose cells go by their names. The second cell of a name goes to the second column of that name.
    fn push(&mut self, line: Option<usize>, gap: Option<Gap>, named_cells: Vec<(String, String)>) -> Result<()> {
        let mut cells: Vec<Option<String>> = vec![None; self.names.len()];
        for (name, cell) in named_cells {
            let is_free = |&column: &usize| cells[column].is_none() && self.names[column].eq_ignore_ascii_case(&name);
            match (0..cells.len()).find(is_free) {
                Some(column) => cells[column] = Some(cell),
                None if cells.len() == MOST_COLUMNS => return Err(too_wide()),
                None => {
                    self.names.push(name);
                    cells.push(Some(cell));
                }
            }
        }
        self.records.push(Record { line, gap, cells: cells.into_iter().map(Option::unwrap_or_default).collect() });
        Ok(())
    }
}

fn too_wide() -> Error {
    Error::new(format!("the table has more than the limit of {MOST_COLUMNS} columns"))
}
