//! The differences between two tables.

use csv::StringRecord;

use super::tolerance::{agree, relative_change};
use crate::error::{Error, Result};
use crate::text;

/// The columns that say which row a row is.
const KEYS: [&str; 4] = ["series", "level", "norm", "receiver"];
/// The most rows and cells that are listed for one table.
const MOST_LISTED: usize = 10;

/// A CSV file with a header.
pub(super) struct Table {
    header: StringRecord,
    rows: Vec<StringRecord>,
}

impl Table {
    /// Decodes first, since a checkout on Windows may have changed the line ends.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let text = text::decode(bytes);
        let records = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes()).into_records();
        let mut records = records.map(|record| record.map_err(|cause| Error::new(cause.to_string())));
        let header = records.next().ok_or_else(|| Error::new("it is empty"))??;
        Ok(Self { header, rows: records.collect::<Result<_>>()? })
    }

    fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|other| other == name)
    }

    /// Whether a column is the reason for a verdict: free text, which quotes rounded numbers and may be reworded.
    fn is_reason(&self, column: usize) -> bool {
        column > 0 && (&self.header[column - 1], &self.header[column]) == ("verdict", "reason")
    }

    /// The column that matches one of another table. Columns of the same name match in their order.
    fn counterpart(&self, other: &Table, column: usize) -> Option<usize> {
        let name = &other.header[column];
        let namesakes_before = other.header.iter().take(column).filter(|earlier| *earlier == name).count();
        (0..self.header.len()).filter(|&own| &self.header[own] == name).nth(namesakes_before)
    }

    /// As in "row 3 (series k = 1, level 2)", counting from 1 below the header.
    fn name_row(&self, row: usize) -> String {
        let keys = KEYS.iter().filter_map(|key| Some(format!("{key} {}", &self.rows[row][self.column(key)?])));
        match keys.collect::<Vec<_>>().join(", ") {
            keys if keys.is_empty() => format!("row {}", row + 1),
            keys => format!("row {} ({keys})", row + 1),
        }
    }
}

/// One message per difference. `floor` gives the round-off of a column and row of `new`.
pub(super) fn differences(golden: &Table, new: &Table, floor: &dyn Fn(&str, usize) -> Option<f64>) -> Vec<String> {
    let column = |index| Some(Column { name: &new.header[index], golden: golden.counterpart(new, index)?, new: index });
    let columns = (0..new.header.len()).filter(|&index| !new.is_reason(index)).filter_map(column).collect();
    let pair = Pair { golden, new, columns, floor };

    let mut messages = pair.changed_columns();
    let mut changes = pair.align().into_iter().flat_map(|rows| pair.changes(rows));
    messages.extend(changes.by_ref().take(MOST_LISTED));
    match changes.count() {
        0 => {}
        more => messages.push(format!("and {more} more")),
    }
    messages
}

/// A column of both tables, and its place in each.
struct Column<'a> {
    name: &'a str,
    golden: usize,
    new: usize,
}

/// Which row of the golden table became which row of the new one.
enum Rows {
    Kept(usize, usize),
    Lost(usize),
    Added(usize),
}

struct Pair<'a> {
    golden: &'a Table,
    new: &'a Table,
    columns: Vec<Column<'a>>,
    floor: &'a dyn Fn(&str, usize) -> Option<f64>,
}

impl Pair<'_> {
    fn changed_columns(&self) -> Vec<String> {
        let only_in = |table: &Table, other: &Table, what: &str| -> Vec<String> {
            let names = table.header.iter().filter(|name| other.column(name).is_none());
            names.map(|name| format!("column {name} {what}")).collect()
        };
        let mut messages = only_in(self.golden, self.new, "is in the golden file, but is now missing");
        messages.extend(only_in(self.new, self.golden, "is new"));
        if messages.is_empty() && self.golden.header != self.new.header {
            let list = |table: &Table| table.header.iter().collect::<Vec<_>>().join(", ");
            messages.push(format!("the columns were {}, and are now {}", list(self.golden), list(self.new)));
        }
        messages
    }

    /// Pairs the rows in order. Where one table has more, a row is its own if the next of the other is not like it.
    fn align(&self) -> Vec<Rows> {
        let (golden_count, new_count) = (self.golden.rows.len(), self.new.rows.len());
        let (mut golden, mut new, mut aligned) = (0, 0, Vec::new());
        while golden < golden_count || new < new_count {
            let (golden_left, new_left) = (golden_count - golden, new_count - new);
            if golden_left == new_left || (golden_left.min(new_left) > 0 && self.is_same_row(golden, new)) {
                aligned.push(Rows::Kept(golden, new));
                (golden, new) = (golden + 1, new + 1);
            } else if golden_left > new_left {
                aligned.push(Rows::Lost(golden));
                golden += 1;
            } else {
                aligned.push(Rows::Added(new));
                new += 1;
            }
        }
        aligned
    }

    /// Whether the rows have the same keys and time, or in a table without keys the same first cell.
    fn is_same_row(&self, golden: usize, new: usize) -> bool {
        let is_key = |column: &&Column| column.new == 0 || column.name == "t" || KEYS.contains(&column.name);
        self.columns.iter().filter(is_key).all(|column| self.changed_cell(golden, new, column).is_none())
    }

    fn changed_cell(&self, golden: usize, new: usize, column: &Column) -> Option<(&str, &str)> {
        let cells = (&self.golden.rows[golden][column.golden], &self.new.rows[new][column.new]);
        (!agree(cells.0, cells.1, (self.floor)(column.name, new))).then_some(cells)
    }

    fn changes(&self, rows: Rows) -> Vec<String> {
        let (golden, new) = match rows {
            Rows::Kept(golden, new) => (golden, new),
            Rows::Lost(row) => return vec![format!("{} of the golden file is now missing", self.golden.name_row(row))],
            Rows::Added(row) => return vec![format!("{} is new", self.new.name_row(row))],
        };
        let message = |column: &Column| {
            let (was, is) = self.changed_cell(golden, new, column)?;
            let change = relative_change(was, is).unwrap_or_default();
            let [was, is] = [was, is].map(|cell| if cell.is_empty() { "empty" } else { cell });
            Some(format!("{}, column {}: golden {was}, now {is}{change}", self.new.name_row(new), column.name))
        };
        self.columns.iter().filter_map(message).collect()
    }
}
