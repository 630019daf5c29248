//! Lines of text, split into cells.

use super::latex;
use crate::table::number;

/// What stands between cells, in order of preference. A space stands for any run of blanks.
pub(super) const SEPARATORS: [char; 6] = [';', '\t', '|', '&', ',', ' '];

const COMMENT_MARKS: [&str; 4] = ["#", "%", "//", "!"];
/// What a spreadsheet writes for a failed formula: no comment, though it starts like one.
const FAILED_FORMULAS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];
/// Data frames are printed in boxes.
const BARS: [char; 4] = ['│', '┆', '┃', '║'];

/// A line that has something on it.
#[derive(Clone, Debug)]
pub(super) struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    /// Without comment marks.
    pub text: &'a str,
    pub is_comment: bool,
    /// Trimmed, and without empty cells at the end.
    pub cells: Vec<String>,
    /// The places of the cells that are numbers.
    pub numbers: Vec<usize>,
}

/// Splits every line, leaving out empty ones and rules such as `---+---`.
pub(super) fn rows(text: &str, separator: char) -> Vec<Row<'_>> {
    let row = |(line, text)| {
        let (text, is_comment) = uncomment(text);
        let cells = split(text, separator);
        let numbers = (0..cells.len()).filter(|&place| number::parse(&cells[place]).is_some()).collect();
        let has_content = cells.iter().any(|cell| cell.contains(char::is_alphanumeric));
        has_content.then_some(Row { line, text, is_comment, cells, numbers })
    };
    (1..).zip(text.lines()).filter_map(row).collect()
}

pub(super) fn is_comment(line: &str) -> bool {
    uncomment(line).1
}

/// The text of a comment line, or else the text before a remark at the end of the line.
fn uncomment(line: &str) -> (&str, bool) {
    let start = line.trim_start();
    let is_marked = |text: &str| COMMENT_MARKS.iter().any(|mark| text.starts_with(mark));
    if is_marked(start.trim_start_matches('"')) && !FAILED_FORMULAS.iter().any(|failure| start.starts_with(failure)) {
        return (start.trim_start_matches(['#', '%', '/', '!']), true);
    }
    // In a header the same marks are parts of names, as in "# cells".
    let follows_number =
        |before: &str| before.ends_with([' ', '\t']) && before.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let is_data = start.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let remark = line.match_indices(['#', '!', '/', '%']).map(|(at, _)| at).find(|&at| {
        let is_percent = line[at..].starts_with('%') && !line[at + 1..].trim_start().starts_with(char::is_alphabetic);
        is_data && follows_number(&line[..at]) && is_marked(&line[at..]) && !is_percent
    });
    (&line[..remark.unwrap_or(line.len())], false)
}

fn split(line: &str, separator: char) -> Vec<String> {
    let line = line.replace(BARS, "|");
    let line = match separator {
        ' ' => line.replace(char::is_whitespace, " "),
        '|' => line.trim().trim_start_matches('|').to_owned(),
        '&' => latex::simplified(&line),
        _ => line,
    };
    let mut cells: Vec<String> =
        if line.contains('"') { split_quoted(&line, separator) } else { line.split(separator).map(clean).collect() };
    if separator == ' ' {
        cells.retain(|cell| !cell.is_empty() && cell != "|" && !is_bracketed_rate(cell));
    }
    for cell in &mut cells {
        if let Some((error, _)) = cell.split_once(' ').filter(|(_, rest)| is_bracketed_rate(rest.trim())) {
            cell.truncate(error.len());
        }
    }
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// Papers put the rate after the error, as in `1.5e-3 (2.01)`. The exponent in `1.5 (-3)` is no rate.
fn is_bracketed_rate(text: &str) -> bool {
    let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inner.is_some_and(|rate| rate.contains('.') && rate.parse::<f64>().is_ok() || rate.starts_with("--") || rate == "-")
}

fn split_quoted(line: &str, separator: char) -> Vec<String> {
    // The reader sees a quote only at the very start of a cell.
    let line = line.replace(&format!("{separator} \""), &format!("{separator}\""));
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).delimiter(separator as u8).from_reader(line.as_bytes());
    reader.records().next().and_then(Result::ok).map_or_else(Vec::new, |record| record.iter().map(clean).collect())
}

fn clean(cell: &str) -> String {
    let is_visible = |c: &char| (*c == '\t' || !c.is_control()) && !matches!(c, '\u{feff}' | '\u{200b}');
    cell.chars().filter(is_visible).collect::<String>().trim().to_owned()
}
