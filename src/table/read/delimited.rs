//! Tables whose cells are split by a separator: where their rows are, and what stands between them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::cells::{Row, SEPARATORS, rows};
use super::header::{Header, indent};
use super::{Gap, Layout, MOST_COLUMNS, too_wide};
use crate::error::{Error, Result};
use crate::table::names::{self, Kind, kind};
use crate::table::number;

/// The columns have the `declared` names, or else those of a header.
pub(super) fn layout(text: &str, declared: Option<&[String]>) -> Result<Layout> {
    let splits = SEPARATORS.into_iter().rev().map(|separator| (separator, rows(text, separator)));
    let (separator, split) = splits.max_by_key(|(separator, rows)| score(rows, *separator)).unwrap_or_default();
    if separator == ',' && is_one_column_with_decimal_commas(&split) {
        return arrange(&rows(text, ';'), ';', declared);
    }
    match arrange(&split, separator, declared) {
        // Tabs may be there to line the columns up, any number at a time.
        Err(error) if separator == '\t' => arrange(&rows(text, ' '), ' ', declared).map_err(|_| error),
        layout => layout,
    }
}

/// The right separator gives the most rows with two numbers, cuts the fewest in two, and leaves the fewest in text.
/// Blanks also split the rows of LaTeX or Markdown, and their captions besides, so there the plain sign wins.
fn score(rows: &[Row], separator: char) -> (bool, usize, Reverse<usize>, usize) {
    let data: Vec<&Row> = rows.iter().filter(|row| has_numbers(row, 2)).collect();
    // Cut at its commas, `0,5 125,5` has the cell `5 125`, which only looks like five thousand.
    let is_whole = |row: &Row, place: usize| {
        row.numbers.binary_search(&place).is_ok() && !(separator == ',' && row.cells[place].contains(' '))
    };
    let fragments_in = |row: &&Row| {
        (0..row.cells.len()).filter(|&place| starts_as_number(&row.cells[place]) && !is_whole(row, place)).count()
    };
    let fragments: usize = data.iter().map(fragments_in).sum();
    let is_plain = "&|;".contains(separator) && data.len() >= 2 && fragments < data.len();
    let single_numbers = if data.is_empty() { rows.iter().filter(|row| has_numbers(row, 1)).count() } else { 0 };
    (is_plain, data.len(), Reverse(fragments), single_numbers)
}

fn has_numbers(row: &Row, count: usize) -> bool {
    !row.is_comment && row.numbers.len() >= count
}

fn starts_as_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+', '.', ',']).starts_with(|c: char| c.is_ascii_digit())
}

/// Under the one name `error`, the row `0,125` is one number.
fn is_one_column_with_decimal_commas(rows: &[Row]) -> bool {
    let (data, text): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(|row| has_numbers(row, 1));
    text.iter().all(|row| row.cells.len() == 1)
        && text.iter().any(|row| kind(&row.cells[0]) == Kind::Error && !row.cells[0].contains("  "))
        && data.iter().all(|row| number::parse(row.text).is_some())
}

fn arrange(rows: &[Row], separator: char, declared: Option<&[String]>) -> Result<Layout> {
    if rows.iter().any(|row| has_numbers(row, 2) && row.cells.len() > MOST_COLUMNS) {
        return Err(too_wide());
    }
    if let Some(layout) = transposed(rows)? {
        return Ok(layout);
    }
    let Some(typical) = typical_row(rows.iter()) else {
        let help =
            "A table needs a column of step sizes and a column of errors, split by commas, semicolons, tabs or spaces.";
        return Err(Error::new("no line holds a number").with_help(help));
    };
    let mut reader = Reader { layout: Layout::default(), separator, header: None, last_line: 0 };
    if let Some(names) = declared {
        reader.header = Some(Header { names: names.to_vec(), lines: [0; 2] });
    }
    // A word such as "average" may also be the name of a curve.
    let has_summary = |row: &Row| row.cells.iter().any(|cell| names::is_summary(cell));
    let is_name_of_curve = rows.iter().filter(|row| has_summary(row) && row.numbers == typical.numbers).count() >= 3;
    let is_data = |row: &Row| is_data(row, typical, separator) && (is_name_of_curve || !has_summary(row));
    let mut rest = rows;
    // A block is some text, then rows with nothing but comments between them.
    while let Some(start) = rest.iter().position(is_data) {
        let length =
            rest[start..].iter().position(|row| !row.is_comment && !is_data(row)).unwrap_or(rest.len() - start);
        let length = rest[start..start + length].iter().rposition(is_data).map_or(length, |last| last + 1);
        reader.add_block(&rest[..start], &rest[start..start + length])?;
        rest = &rest[start + length..];
    }
    let is_markup = |row: &Row| row.text.trim_start().starts_with(['\\', '`']);
    reader.layout.left_out.extend(rest.iter().filter(|row| !row.is_comment && !is_markup(row)).map(|row| row.line));
    Ok(reader.layout)
}

/// A row with its numbers in the most usual places. Rows that are mostly numbers come before lines of a log.
fn typical_row<'a, 'text>(rows: impl Iterator<Item = &'a Row<'text>>) -> Option<&'a Row<'text>> {
    let mut patterns = BTreeMap::new();
    for row in rows.filter(|row| has_numbers(row, 1)) {
        patterns.entry(&row.numbers).or_insert((0, row)).0 += 1;
    }
    let rank = |&(count, row): &(usize, &Row)| {
        let filled = row.cells.iter().filter(|cell| cell.contains(char::is_alphanumeric)).count();
        let is_mostly_numbers = 2 * row.numbers.len() >= filled && count > 1;
        (is_mostly_numbers && row.numbers.len() >= 2, is_mostly_numbers || row.numbers.len() >= 2, count, row.line)
    };
    patterns.into_values().max_by_key(rank).map(|(_, row)| row)
}

/// A row of the table shows itself by its first number, even where that is misspelt.
fn is_data(row: &Row, typical: &Row, separator: char) -> bool {
    if !has_numbers(row, 1) {
        return false;
    }
    if row.numbers == typical.numbers && row.cells.len() == typical.cells.len() {
        return true;
    }
    if is_title(row, separator) || (separator == ' ' && is_sentence(row, typical)) {
        return false;
    }
    let lead = typical.numbers[0];
    let has_lead = row.numbers.contains(&lead) || row.cells.get(lead).is_some_and(|cell| starts_as_number(cell));
    // Where only the first row of a curve has its label, that label may be a word.
    let has_label =
        separator == ' ' && row.cells.len() > typical.cells.len() && row.cells.len() == row.numbers.len() + 1;
    has_lead || has_label || row.numbers == typical.numbers[1..]
}

/// As "degree 2" is, above the rows of that degree.
fn is_title(row: &Row, separator: char) -> bool {
    let [place] = row.numbers[..] else { return false };
    place > 0
        && row.cells[0].starts_with(char::is_alphabetic)
        && (separator == ' ' || row.cells[place].parse::<u32>().is_ok())
}

/// As "12 iterations in 0.3 s" is. A row with a remark after it is none.
fn is_sentence(row: &Row, typical: &Row) -> bool {
    let words = |row: &Row| {
        row.cells.iter().filter(|cell| cell.starts_with(char::is_alphabetic) && number::parse(cell).is_none()).count()
    };
    let starts_as_row = typical.numbers.len() >= 2 && row.numbers.starts_with(&typical.numbers[..2]);
    !starts_as_row && words(row) >= row.numbers.len().max(words(typical) + 2)
}

struct Reader {
    layout: Layout,
    separator: char,
    header: Option<Header>,
    /// That of the last row read.
    last_line: usize,
}

impl Reader {
    /// Names the columns of a block, and returns the first and last line of its header; 0 if it has none of its own.
    fn update_header(&mut self, above: &[Row], body: &[&Row]) -> [usize; 2] {
        let usual = typical_row(body.iter().copied()).map_or(1, |row| row.cells.len());
        // An index that pandas prints only where it changes makes the first row the widest.
        let is_indented = self.separator == ' ' && body.get(1).is_some_and(|second| indent(second) > indent(body[0]));
        let width = if is_indented { usual.max(body[0].cells.len()) } else { usual };
        // Past the first block, only a line that is plainly a header renames the columns.
        let is_new = |found: &Header| {
            self.header.as_ref().is_none_or(|old| found.names == old.names || (found.is_familiar() && found.has_step()))
        };
        match Header::find(above, body, width, self.separator).filter(is_new) {
            Some(found) => {
                self.layout.header_lines.extend(found.lines);
                self.header.insert(found).lines
            }
            None => {
                let numbered = || (1..=width).map(|place| format!("column {place}")).collect();
                self.header.get_or_insert_with(|| Header { names: numbered(), lines: [0; 2] });
                [0; 2]
            }
        }
    }

    fn add_block(&mut self, above: &[Row], block: &[Row]) -> Result<()> {
        let body: Vec<&Row> = block.iter().filter(|row| !row.is_comment).collect();
        let header_lines = self.update_header(above, &body);
        let names = self.header.as_ref().map(|header| header.names.clone()).unwrap_or_default();

        let mut text: Vec<&Row> = above.iter().filter(|row| !header_lines.contains(&row.line)).collect();
        if self.last_line > 0 {
            self.layout.left_out.extend(text.iter().filter(|row| has_numbers(row, 1)).map(|row| row.line));
        }
        if text.iter().any(|row| row.line < header_lines[0]) {
            text.retain(|row| row.line < header_lines[0]);
        }
        for row in block {
            if row.is_comment {
                text.push(row);
                continue;
            }
            let gap = (row.line > self.last_line + 1).then(|| gap(&text));
            let cells = fill(row, body[0], &names, self.separator)?;
            self.layout.push(Some(row.line), gap, names.iter().cloned().zip(cells).collect())?;
            self.last_line = row.line;
            text.clear();
        }
        Ok(())
    }
}

/// The title is the last line of words. A row that has been made a comment is none.
fn gap(text: &[&Row]) -> Gap {
    let is_title = |row: &&&Row| row.numbers.len() < row.cells.len() && !row.text.trim_start().starts_with("\\begin");
    let Some(row) = text.iter().rfind(is_title) else { return Gap::default() };
    let mut cells: Vec<&str> = row.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
    cells.dedup();
    let words = if row.is_comment { row.text.to_owned() } else { cells.join(" ") };
    let title = words.trim_matches(|c: char| "-=*#: ".contains(c)).to_owned();
    Gap { title: Some(title), line: (!row.is_comment).then_some(row.line) }
}

/// One cell for each name. Blanks do not show which cells are left out, but only labels and the first rates ever are.
fn fill(row: &Row, first: &Row, names: &[String], separator: char) -> Result<Vec<String>> {
    let mut cells = row.cells.clone();
    if cells.len() < names.len() {
        let rates: Vec<usize> = (0..names.len()).filter(|&place| kind(&names[place]) == Kind::Rate).collect();
        let end = |row: &Row| row.text.trim_end().chars().count();
        // Under a label that spans its rows, the row is indented past it and still ends where the first does.
        let lacks_label = first.cells.len() == names.len()
            && end(row) == end(first)
            && indent(row) >= indent(first) + first.cells[0].len();
        if separator != ' ' {
            cells.resize(names.len(), String::new());
        } else if lacks_label {
            cells.splice(..0, vec![String::new(); names.len() - cells.len()]);
        } else if cells.len() + rates.len() == names.len() {
            rates.iter().for_each(|&place| cells.insert(place, String::new()));
        }
    }
    if cells.len() == names.len() {
        return Ok(cells);
    }
    let help = match separator {
        ',' => "If the numbers have commas in them, split the columns by semicolons. Start a remark with #.",
        _ => "Give every column a name of one word and every row a cell in each column. Start a remark with #.",
    };
    let (found, needed, names) = (cells.len(), names.len(), names.join(", "));
    let cause = format!("this line has {found} cells, but the table has {needed} columns ({names})");
    Err(Error::new(cause).on_line(row.line).with_help(help))
}

/// A table with a row for each quantity and a column for each level, if that is what the rows are.
fn transposed(rows: &[Row]) -> Result<Option<Layout>> {
    struct Quantity<'a> {
        line: usize,
        name: String,
        values: &'a [String],
    }
    let mut quantities = Vec::new();
    for row in rows.iter().filter(|row| has_numbers(row, 2)) {
        let (words, values) = row.cells.split_at(row.numbers[0]);
        let words: Vec<&str> =
            words.iter().map(String::as_str).filter(|word| word.contains(char::is_alphanumeric)).collect();
        quantities.push(Quantity { line: row.line, name: words.join(" "), values });
    }
    quantities.retain(|quantity| kind(&quantity.name) != Kind::Rate);
    let steps: Vec<&Quantity> = quantities.iter().filter(|quantity| kind(&quantity.name).is_step()).collect();
    let levels = steps.first().map_or(0, |step| step.values.len());
    if levels < 3 || steps.len() == quantities.len() || quantities.iter().any(|quantity| quantity.name.is_empty()) {
        return Ok(None);
    }
    if let Some(short) = quantities.iter().find(|quantity| quantity.values.len() != levels) {
        return Err(
            Error::new(format!("this line does not have a value for each of the {levels} levels")).on_line(short.line)
        );
    }
    let mut layout = Layout::default();
    for level in 0..levels {
        layout.push(
            None,
            None,
            quantities.iter().map(|one| (one.name.clone(), one.values[level].clone())).collect(),
        )?;
    }
    Ok(Some(layout))
}
