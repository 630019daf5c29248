//! Which rows make one curve.
//!
//! Curves are told apart by the columns that the user names, then by any other column that labels them, and last by
//! the blocks that the rows stand in.

use std::collections::{HashMap, HashSet};

use super::names::Kind;
use super::read::plain_name;
use super::sheet::Table;

/// So many rows show a rate, and so may well be a curve of their own.
const ROWS_OF_A_CURVE: usize = 3;

#[derive(Clone)]
pub(super) struct Curve {
    /// What tells it from the others, such as "degree = 2".
    labels: Vec<String>,
    pub rows: Vec<usize>,
}

impl Curve {
    pub fn label(&self) -> String {
        if self.labels.is_empty() { "all".into() } else { self.labels.join(", ") }
    }

    fn part(&self, label: String, rows: Vec<usize>) -> Self {
        Self { labels: self.labels.iter().cloned().chain([label]).collect(), rows }
    }
}

/// The rows by their values in the columns `by`, in order of first appearance.
pub(super) fn by_columns(table: &Table, by: &[usize]) -> Vec<Curve> {
    let all = vec![Curve { labels: Vec::new(), rows: table.rows().collect() }];
    let mut curves = by.iter().fold(all, |curves, &column| split_by(table, &curves, column));
    curves.sort_by_key(|curve| curve.rows[0]);
    curves
}

/// An empty cell has the value above it, as under a label that spans its rows.
fn split_by(table: &Table, curves: &[Curve], column: usize) -> Vec<Curve> {
    let mut parts: Vec<Curve> = Vec::new();
    for curve in curves {
        let (mut places, mut value) = (HashMap::new(), "");
        for &row in &curve.rows {
            value = Some(table.cell(row, column)).filter(|cell| !cell.is_empty()).unwrap_or(value);
            let place = *places.entry(value).or_insert(parts.len());
            if place == parts.len() {
                parts.push(curve.part(label(table.name(column), value), Vec::new()));
            }
            parts[place].rows.push(row);
        }
    }
    parts
}

/// As in "degree = 2". A value that says as much by itself stands alone.
fn label(column: &str, value: &str) -> String {
    if column.eq_ignore_ascii_case("series") {
        return value.to_owned();
    }
    let (name, value) = (plain_name(column), plain_name(value));
    if name.is_empty() || value.contains('=') { value } else { format!("{name} = {value}") }
}

/// Finds the curves within those that the user has told apart.
pub(super) struct Splitter<'a> {
    table: &'a Table,
    step_column: Option<usize>,
    /// The step of each row, if a column gives it.
    steps: Option<Vec<f64>>,
    /// The first error of each row.
    errors: Vec<f64>,
}

impl<'a> Splitter<'a> {
    pub fn new(table: &'a Table, step: Option<usize>, errors: &[usize]) -> Self {
        let first_of = |columns: &[usize]| -> Vec<f64> {
            let value = |row| columns.iter().find_map(|&column| table.likely_number(row, column)).unwrap_or(f64::NAN);
            table.rows().map(value).collect()
        };
        Self { table, step_column: step, steps: step.map(|column| first_of(&[column])), errors: first_of(errors) }
    }

    /// Returns the curves, and adds the columns that label them to those `taken`.
    pub fn split(&self, mut curves: Vec<Curve>, taken: &mut Vec<usize>) -> Vec<Curve> {
        let mut columns: Vec<usize> = self.table.columns().filter(|column| !taken.contains(column)).collect();
        columns
            .retain(|&column| !matches!(self.table.kind(column), Kind::Error | Kind::Rate | Kind::Aside | Kind::Level));
        columns.sort_by_key(|&column| !self.is_named_as_label(column));
        for column in columns.into_iter().filter(|&column| !self.table.cell(0, column).is_empty()) {
            let parts = split_by(self.table, &curves, column);
            if parts.len() > curves.len() && self.is_label(column, &curves, &parts) {
                curves = parts;
                taken.push(column);
            }
        }
        curves.iter().flat_map(|curve| self.blocks(curve)).collect()
    }

    fn is_named_as_label(&self, column: usize) -> bool {
        let kind = self.table.kind(column);
        kind == Kind::Label || kind.is_degree() || !self.table.has_numbers(column)
    }

    /// Whether the column that splits `curves` into `parts` labels them, and does not just repeat by chance.
    fn is_label(&self, column: usize, curves: &[Curve], parts: &[Curve]) -> bool {
        let levels = |curve: &Curve| self.distinct_steps(&curve.rows);
        let fewest_levels = parts.iter().map(levels).min().unwrap_or(0);
        if curves.iter().any(|curve| levels(curve) < curve.rows.len()) {
            // A step comes twice, so there are several curves.
            return fewest_levels >= 2
                || (self.is_named_as_label(column) && parts.iter().any(|part| levels(part) >= ROWS_OF_A_CURVE));
        }
        let is_jumbled =
            curves.iter().any(|curve| self.zigzags(&curve.rows)) && !parts.iter().any(|part| self.zigzags(&part.rows));
        match fewest_levels {
            0 | 1 => false,
            2 => is_jumbled && self.is_named_as_label(column),
            // Labels stand to the left of the steps, and counts of iterations to the right.
            ROWS_OF_A_CURVE => {
                is_jumbled || self.is_named_as_label(column) || self.overlap(parts) || Some(column) < self.step_column
            }
            _ => true,
        }
    }

    fn distinct_steps(&self, rows: &[usize]) -> usize {
        let Some(steps) = &self.steps else { return rows.len() };
        rows.iter().map(|&row| steps[row].to_bits()).collect::<HashSet<_>>().len()
    }

    /// Whether the errors, in the order of their steps, go both up and down.
    fn zigzags(&self, rows: &[usize]) -> bool {
        let mut rows = rows.to_vec();
        if let Some(steps) = &self.steps {
            rows.sort_by(|&a, &b| steps[a].total_cmp(&steps[b]));
        }
        let errors = || rows.iter().map(|&row| self.errors[row]);
        !errors().is_sorted() && !errors().rev().is_sorted()
    }

    /// Whether the steps of one part lie among those of another.
    fn overlap(&self, parts: &[Curve]) -> bool {
        let Some(steps) = &self.steps else { return false };
        let range = |part: &Curve| {
            let steps = part.rows.iter().map(|&row| steps[row]);
            (steps.clone().fold(f64::INFINITY, f64::min), steps.fold(f64::NEG_INFINITY, f64::max))
        };
        let mut ranges: Vec<(f64, f64)> = parts.iter().map(range).collect();
        ranges.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranges.array_windows().any(|[lower, upper]| upper.0 < lower.1)
    }

    /// The blocks of a curve's rows, if they are curves themselves.
    fn blocks(&self, curve: &Curve) -> Vec<Curve> {
        let Some(blocks) = self.titled_blocks(&curve.rows).or_else(|| self.restarts(&curve.rows)) else {
            return vec![curve.clone()];
        };
        let titles: Vec<Option<&str>> = blocks.iter().map(|rows| self.title(rows[0])).collect();
        let are_distinct = titles.iter().flatten().collect::<HashSet<_>>().len() == blocks.len();
        let part = |(index, rows): (usize, &&[usize])| {
            let label =
                titles[index].filter(|_| are_distinct).map_or_else(|| format!("block {}", index + 1), String::from);
            curve.part(label, rows.to_vec())
        };
        blocks.iter().enumerate().map(part).collect()
    }

    fn title(&self, row: usize) -> Option<&'a str> {
        self.table.gap_before(row)?.title.as_deref()
    }

    /// Blocks under titles that start alike, as "degree 1" and "degree 2" do.
    fn titled_blocks<'r>(&self, rows: &'r [usize]) -> Option<Vec<&'r [usize]>> {
        let first_word =
            |row: usize| self.title(row)?.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
        let word = first_word(rows[0])?;
        let starts_block = |row: usize| first_word(row) == Some(word) && self.title(row) != self.title(rows[0]);
        let blocks: Vec<&[usize]> = rows.chunk_by(|_, &next| !starts_block(next)).collect();
        let is_curve = |block: &&[usize]| block.len() >= 2 && self.distinct_steps(block) == block.len();
        (blocks.len() > 1 && blocks.iter().all(is_curve)).then_some(blocks)
    }

    /// Blocks in each of which the refinement starts again. Rows that are merely out of order are one curve.
    fn restarts<'r>(&self, rows: &'r [usize]) -> Option<Vec<&'r [usize]>> {
        let follows_gap = |row: usize| self.table.gap_before(row).is_some();
        let blocks: Vec<&[usize]> = match &self.steps {
            None => {
                rows.chunk_by(|&last, &next| !(follows_gap(next) && self.errors[next] > self.errors[last])).collect()
            }
            Some(steps) => {
                let direction = steps[*rows.get(1)?].partial_cmp(&steps[rows[0]]).filter(|order| order.is_ne())?;
                rows.chunk_by(|&last, &next| steps[next].partial_cmp(&steps[last]) == Some(direction)).collect()
            }
        };
        let are_apart = blocks[1..].iter().all(|block| follows_gap(block[0]));
        let repeat_steps = self.distinct_steps(rows) < rows.len();
        let are_curves = if blocks.iter().all(|block| block.len() >= ROWS_OF_A_CURVE) {
            are_apart || repeat_steps || (self.zigzags(rows) && !blocks.iter().any(|block| self.zigzags(block)))
        } else {
            are_apart && repeat_steps
        };
        (blocks.len() > 1 && are_curves).then_some(blocks)
    }
}
