//! Where in a file the table is: its separator, its header and its rows.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::cells::{Row, SEPARATORS, rows};
use super::names::{self, Kind, kind};
use crate::error::{Error, Result};

const MOST_COLUMNS: usize = 200;

/// A table's cells. Every row has one per name.
pub(super) struct Layout {
    pub names: Vec<String>,
    /// With their line numbers.
    pub rows: Vec<(usize, Vec<String>)>,
    /// The lines below the table that hold a number, and yet are no row of it.
    pub ignored: Vec<usize>,
}

pub(super) fn find(text: &str) -> Result<Layout> {
    let splits = SEPARATORS.into_iter().rev().map(|separator| (separator, rows(text, separator)));
    let (separator, split) = splits.max_by_key(|(separator, rows)| score(rows, *separator)).unwrap_or_default();
    match arrange(&split, separator) {
        // Tabs may be there to line the columns up, any number at a time.
        Err(error) if separator == '\t' => arrange(&rows(text, ' '), ' ').map_err(|_| error),
        layout => layout,
    }
}

/// The right separator gives the most rows with two numbers, and cuts the fewest numbers in two.
fn score(rows: &[Row], separator: char) -> (usize, Reverse<usize>) {
    let data = || rows.iter().filter(|row| is_numeric(row));
    // Cut at its commas, `0,5 125,5` has the cell `5 125`, which only looks like five thousand.
    let is_whole = |row: &Row, place: usize| {
        row.numbers.binary_search(&place).is_ok() && !(separator == ',' && row.cells[place].contains(' '))
    };
    let fragments = |row: &Row| {
        (0..row.cells.len()).filter(|&place| starts_as_number(&row.cells[place]) && !is_whole(row, place)).count()
    };
    (data().count(), Reverse(data().map(fragments).sum()))
}

fn is_numeric(row: &Row) -> bool {
    !row.is_comment && row.numbers.len() >= 2
}

fn starts_as_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+', '.', ',']).starts_with(|c: char| c.is_ascii_digit())
}

fn arrange(rows: &[Row], separator: char) -> Result<Layout> {
    let Some(first_typical) = first_typical_row(rows) else {
        let help =
            "A table needs a column of step sizes and a column of errors, split by commas, semicolons, tabs or spaces.";
        return Err(Error::new("no line holds two numbers").with_help(help));
    };
    let typical = &rows[first_typical];
    // A row of the table shows itself by its first number, even where that is misspelt.
    let is_data = |row: &Row| {
        let lead = row.cells.get(typical.numbers[0]).map_or("", String::as_str);
        let lacks_only_lead = row.numbers == typical.numbers[1..] && !lead.starts_with(char::is_alphabetic);
        !row.is_comment && (row.numbers.contains(&typical.numbers[0]) || starts_as_number(lead) || lacks_only_lead)
    };
    let is_level = |row: &Row| is_data(row) && !row.cells.iter().any(|cell| names::is_summary(cell));
    let end = first_typical + rows[first_typical..].iter().rposition(is_level).unwrap_or(0) + 1;
    let header = find_header(&rows[..first_typical], typical, separator);
    let start =
        header.as_ref().map_or_else(|| rows.iter().position(is_data).unwrap_or(first_typical), |(at, _)| at + 1);

    let is_heading = |row: &Row| {
        row.numbers.is_empty()
            && (row.line < typical.line || header.as_ref().is_some_and(|(at, _)| rows[*at].cells == row.cells))
    };
    let body: Vec<&Row> =
        rows[start..end].iter().filter(|row| !row.is_comment && (is_data(row) || !is_heading(row))).collect();
    if body.iter().any(|row| row.cells.len() > MOST_COLUMNS) {
        return Err(Error::new(format!("the table has more than the limit of {MOST_COLUMNS} columns")));
    }
    let names = match header {
        Some((_, names)) => name_rate_columns(names, &body),
        None => (1..=typical.cells.len()).map(|place| format!("column {place}")).collect(),
    };
    let rates: Vec<usize> = (0..names.len()).filter(|&place| kind(&names[place]) == Kind::Rate).collect();
    let filled = body.iter().map(|row| Ok((row.line, fill(row, &names, &rates, separator)?))).collect::<Result<_>>()?;
    let ignored =
        rows[end..].iter().filter(|row| !row.is_comment && !row.numbers.is_empty()).map(|row| row.line).collect();
    Ok(Layout { names, rows: filled, ignored })
}

/// The first of the rows that have their numbers in the most usual places.
fn first_typical_row(rows: &[Row]) -> Option<usize> {
    let mut patterns = BTreeMap::new();
    for (index, row) in rows.iter().enumerate().filter(|(_, row)| is_numeric(row)) {
        patterns.entry(&row.numbers).or_insert((0, index)).0 += 1;
    }
    patterns.into_values().max().map(|(_, first)| first)
}

/// The place and the names of the line above the table that is most like a header. It may be a comment.
fn find_header(above: &[Row], typical: &Row, separator: char) -> Option<(usize, Vec<String>)> {
    let width = typical.cells.len();
    let candidates = above
        .iter()
        .enumerate()
        .filter(|(_, row)| row.numbers.is_empty() && row.cells.len() <= 4 * MOST_COLUMNS)
        .filter_map(|(at, row)| {
            let names = if separator == ' ' { spaced_names(row, width) } else { row.cells.clone() };
            let known = names.iter().filter(|name| !matches!(kind(name), Kind::Unknown | Kind::Aside)).count();
            let fits = names.len() == width;
            // A title may mention h or the error too, but most of its words are others.
            let is_familiar = names.len() >= 2 && 2 * known >= names.len();
            let is_delimited = separator != ' ' && !row.is_comment && names.len() >= 2;
            (fits || is_familiar || is_delimited).then_some(((is_familiar, fits, !row.is_comment), at, names))
        });
    candidates.max().map(|(_, at, names)| (at, names))
}

/// Names may have spaces in them, so this tries the ways to get `width` of them.
fn spaced_names(row: &Row, width: usize) -> Vec<String> {
    let wide_gaps = row.text.replace('\t', "  ");
    let by_gaps = wide_gaps.split("  ").map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect();
    let mut by_sense: Vec<String> = Vec::new();
    for word in row.cells.iter().filter(|word| *word != "#") {
        match by_sense.last_mut() {
            Some(name) if names::continues(name, word) => *name = format!("{name} {word}"),
            _ => by_sense.push(word.clone()),
        }
    }
    [row.cells.clone(), by_gaps].into_iter().find(|names: &Vec<String>| names.len() == width).unwrap_or(by_sense)
}

/// Some codes put rates beside the errors, with a dash in the first row and no name of their own.
fn name_rate_columns(mut names: Vec<String>, body: &[&Row]) -> Vec<String> {
    let first = body.first().map_or(&[][..], |row| &row.cells);
    let dashes: Vec<usize> = (0..first.len()).filter(|&place| first[place] == "-").collect();
    if names.len() + dashes.len() == first.len() {
        dashes.into_iter().for_each(|place| names.insert(place, "rate".into()));
    }
    names
}

/// One cell per name. `rates` are the places of the columns of rates.
fn fill(row: &Row, names: &[String], rates: &[usize], separator: char) -> Result<Vec<String>> {
    let mut cells = row.cells.clone();
    if separator != ' ' && cells.len() < names.len() {
        cells.resize(names.len(), String::new());
    } else if cells.len() + rates.len() == names.len() {
        // Blanks do not show which cells are left out, but the first row has no rates.
        rates.iter().for_each(|&place| cells.insert(place, String::new()));
    }
    if cells.len() == names.len() {
        return Ok(cells);
    }
    let help = match separator {
        ',' => "If the numbers have commas in them, split the columns by semicolons. Start a remark with #.",
        _ => "Give every column a name of one word and every row a cell in each column. Start a remark with #.",
    };
    let cause = format!(
        "this line has {} cells, but the table has {} columns ({})",
        cells.len(),
        names.len(),
        names.join(", ")
    );
    Err(Error::new(cause).on_line(row.line).with_help(help))
}
