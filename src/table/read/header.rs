//! The names of a table's columns, among the lines above its rows.

use super::MOST_COLUMNS;
use super::cells::Row;
use crate::table::names::{self, Kind, kind};

#[derive(Clone)]
pub(super) struct Header {
    pub names: Vec<String>,
    /// The first and the last of its lines.
    pub lines: [usize; 2],
}

impl Header {
    /// The line that is most like a header for `body`, whose rows are `width` cells wide. It may be a comment.
    pub fn find(above: &[Row], body: &[&Row], width: usize, separator: char) -> Option<Self> {
        let is_text = |row: &Row| row.numbers.is_empty() && row.cells.len() <= 4 * MOST_COLUMNS;
        let mut best = None;
        for (at, row) in above.iter().enumerate().filter(|(_, row)| is_text(row)) {
            let upper = above[..at].last().filter(|upper| !upper.is_comment && upper.cells.len() <= width);
            let header = match upper.and_then(|upper| two_lines(upper, row, width, separator)) {
                Some(header) => header,
                None => Self { names: one_line(row, body, width, separator), lines: [row.line; 2] },
            };
            let (is_familiar, fits) = (header.is_familiar(), header.names.len() == width);
            let is_delimited = separator != ' ' && !row.is_comment && header.names.len() >= 2;
            let score = (is_familiar, fits, !row.is_comment);
            if (fits || is_familiar || is_delimited) && best.as_ref().is_none_or(|(best, _)| score >= *best) {
                best = Some((score, header));
            }
        }
        best.map(|(_, header)| header.with_rate_columns(body))
    }

    pub fn has_step(&self) -> bool {
        self.names.iter().any(|name| kind(name).is_step())
    }

    /// A title may mention h or the error too, but most of its words are others.
    pub fn is_familiar(&self) -> bool {
        let known = self.names.iter().filter(|name| !matches!(kind(name), Kind::Unknown | Kind::Aside)).count();
        self.names.len() >= 2 && 2 * known >= self.names.len()
    }

    /// Some codes put rates beside the errors, with a dash in the first row and no name of their own.
    fn with_rate_columns(mut self, body: &[&Row]) -> Self {
        let first = body.first().map_or(&[][..], |row| &row.cells);
        let dashes: Vec<usize> = (0..first.len()).filter(|&place| first[place] == "-").collect();
        if self.names.len() + dashes.len() == first.len() {
            dashes.into_iter().for_each(|place| self.names.insert(place, "rate".into()));
        }
        self
    }
}

fn one_line(row: &Row, body: &[&Row], width: usize, separator: char) -> Vec<String> {
    let spellings = if separator == ' ' { spaced_names(row) } else { vec![row.cells.clone()] };
    let of_width = |width: usize| spellings.iter().find(|names| names.len() == width);
    match (of_width(width), of_width(width - 1)) {
        // An index comes first: under `h  L2 error` it makes as many cells as the header has words.
        (_, Some(names)) if (separator == ' ' || of_width(width).is_none()) && has_unnamed_index(row, body) => {
            [&["index".to_owned()], &names[..]].concat()
        }
        (Some(names), _) => names.clone(),
        _ => spellings[spellings.len() - 1].clone(),
    }
}

/// The ways to split a line into names, which may have spaces in them.
fn spaced_names(row: &Row) -> Vec<Vec<String>> {
    let wide_gaps = row.text.replace('\t', "  ");
    let by_gaps = wide_gaps.split("  ").map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect();
    let mut by_sense: Vec<String> = Vec::new();
    for word in row.cells.iter().filter(|word| *word != "#") {
        match by_sense.last_mut() {
            Some(name) if names::continues(name, word) => *name = format!("{name} {word}"),
            _ => by_sense.push(word.clone()),
        }
    }
    vec![row.cells.clone(), by_gaps, by_sense]
}

/// pandas and R start each row with its index, which stands left of the first name, is quoted, or counts from 0 or 1.
fn has_unnamed_index(header: &Row, body: &[&Row]) -> bool {
    let indices: Option<Vec<usize>> = body.iter().map(|row| row.cells.first()?.parse().ok()).collect();
    let Some(indices) = indices else { return false };
    let is_set_apart = |row: &&Row| indent(row) + row.cells[0].len() <= indent(header) || row.text.starts_with('"');
    if !header.is_comment && body.iter().all(is_set_apart) {
        return true;
    }
    // Under the names `level  error`, a third column is more likely one of rates.
    let first = kind(header.cells.first().map_or("", String::as_str));
    let may_name_it = matches!(first, Kind::Level | Kind::Count | Kind::Aside) || first.is_degree();
    !may_name_it && indices.len() >= 3 && indices[0] <= 1 && indices.array_windows().all(|[a, b]| *b == a + 1)
}

pub(super) fn indent(row: &Row) -> usize {
    row.text.len() - row.text.trim_start().len()
}

/// A header of two lines: LaTeX's groups of columns above their own names, or pandas' columns above its index.
fn two_lines(upper: &Row, lower: &Row, width: usize, separator: char) -> Option<Header> {
    let lines = [upper.line, lower.line];
    if separator == ' ' {
        let is_beside = upper.cells.len() + lower.cells.len() == width && indent(upper) >= lower.text.trim_end().len();
        return is_beside.then(|| Header { names: [&lower.cells[..], &upper.cells].concat(), lines });
    }
    let has_span = upper.cells.array_windows().any(|[a, b]| a == b || a.is_empty() || b.is_empty());
    let is_one_title = upper.cells.iter().all(|cell| *cell == upper.cells[0]) || upper.cells.len() < 2;
    if !has_span || is_one_title || lower.cells.iter().any(|cell| cell.starts_with(['[', '('])) {
        return None;
    }
    let name = |column: usize| {
        let own = lower.cells.get(column).map_or("", String::as_str);
        let group = upper.cells.iter().take(column + 1).rfind(|cell| !cell.is_empty()).map_or("", String::as_str);
        if kind(own).is_step() { own.to_owned() } else { format!("{group} {own}").trim().to_owned() }
    };
    Some(Header { names: (0..width).map(name).collect(), lines })
}
