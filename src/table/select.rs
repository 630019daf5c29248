//! Which columns to fit, and in which rows.

use super::curves::{self, Curve, Splitter};
use super::names::{Kind, names_square, starts_with_step};
use super::series::Series;
use super::sheet::Table;
use super::step::{self, Step};
use crate::error::{Error, Result};

/// A column under any name is one of errors if it falls by this factor. A quantity that converges changes less.
const FALL_OF_ERRORS: f64 = 1.5;
/// The same for a column that is named like a rate, as "second order" is.
const FALL_OF_NO_RATE: f64 = 4.0;
const MOST_LINES_NAMED: usize = 5;

/// What the user has said about the columns. The rest is found where it is obvious.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub x: Option<String>,
    pub y: Vec<String>,
    /// The columns whose values tell the curves apart.
    pub by: Vec<String>,
    /// Says that x is a count N, and that h = N^(−1/dimension).
    pub dimension: Option<u8>,
    /// Says that each row, or each count in x, is this many times finer than the one before.
    pub ratio: Option<f64>,
    /// Says that x is a degree.
    pub degree: bool,
    /// Says that y is a computed quantity, not an error.
    pub quantity: bool,
}

/// What a selection finds in a table.
#[derive(Debug)]
pub(super) struct Selected {
    /// The names of the y columns.
    pub names: Vec<String>,
    /// One for each curve and y column that has numbers in it.
    pub series: Vec<Series>,
    /// Which column was taken for the step, and why.
    pub step: String,
    pub warnings: Vec<String>,
}

impl Selection {
    /// With rates `expected` for just so many columns named like errors, no others are fitted.
    pub(super) fn apply(&self, table: &Table, expected: usize) -> Result<Selected> {
        let (mut by, named_ys) = (columns(table, &self.by)?, columns(table, &self.y)?);
        if by.is_empty() {
            by.extend(table.column("series"));
        }
        let curves = curves::by_columns(table, &by);
        let step = Step::find(table, self, &curves, &[&by[..], &named_ys].concat())?;
        if let Some(x) = step.column.filter(|x| named_ys.contains(x)) {
            return Err(Error::new(format!("column `{}` is given as both --x and --y", table.name(x))));
        }
        let mut taken: Vec<usize> = by.into_iter().chain(step.column).chain(named_ys.iter().copied()).collect();
        // Labels come first in a table, so where no column is named like an error, the last is the likeliest.
        let mut likely_ys = [named_ys.clone(), of_kind(table, &taken, Kind::Error)].concat();
        likely_ys.extend(of_kind(table, &taken, Kind::Unknown).iter().rev());
        let curves = Splitter::new(table, step.column, &likely_ys).split(curves, &mut taken);
        let ys = if named_ys.is_empty() { self.find_ys(table, &step, &curves, &taken, expected)? } else { named_ys };
        if let Some(&y) = ys.iter().find(|&&y| table.kind(y) == Kind::Logarithm && !self.quantity) {
            return Err(step::logarithm(table.name(y)));
        }

        let mut series = Vec::new();
        for curve in &curves {
            let is_filled = |&(_, y): &(usize, usize)| curve.rows.iter().any(|&row| !table.cell(row, y).is_empty());
            let filled: Vec<(usize, usize)> = ys.iter().copied().enumerate().filter(is_filled).collect();
            if filled.is_empty() {
                let cause = format!("series `{}` has nothing in column `{}`", curve.label(), table.name(ys[0]));
                return Err(table.error(curve.rows[0], cause));
            }
            for y in filled {
                series.push(Series::read(table, self, curve, &step, y)?);
            }
        }
        taken.extend(&ys);
        let warnings = self.warnings(table, &curves, &ys, &taken);
        let names = ys.iter().map(|&y| table.name(y).to_owned()).collect();
        Ok(Selected { names, series, step: step.explanation, warnings })
    }

    /// The columns that are named like errors or fall like them, or else the only one left.
    fn find_ys(
        &self,
        table: &Table,
        step: &Step,
        curves: &[Curve],
        taken: &[usize],
        expected: usize,
    ) -> Result<Vec<usize>> {
        let (named, unknown) = (of_kind(table, taken, Kind::Error), of_kind(table, taken, Kind::Unknown));
        if unknown.len() == 1 && (self.quantity || named.is_empty()) {
            return Ok(unknown);
        }
        let mut ys = named;
        if self.quantity && !unknown.is_empty() {
            ys.clear();
        } else if expected < 2 || expected != ys.len() {
            let falls =
                |column: usize, factor: f64| curves.iter().any(|curve| falls(table, step, curve, column, factor));
            let falling: Vec<usize> = unknown
                .iter()
                .copied()
                .filter(|&column| !starts_with_step(table.name(column)) && falls(column, FALL_OF_ERRORS))
                .collect();
            // With no name to go by, a column that does not fall may be the one that matters.
            if !ys.is_empty() || falling == unknown {
                ys.extend(falling);
                ys.extend(
                    of_kind(table, taken, Kind::Rate).into_iter().filter(|&column| falls(column, FALL_OF_NO_RATE)),
                );
                ys.sort_unstable();
            }
        }
        if ys.is_empty() {
            let help = format!("Name it with --y. {}", table.list_columns());
            return Err(Error::new("it is not obvious which column is to be fitted").with_help(help));
        }
        Ok(ys)
    }

    fn warnings(&self, table: &Table, curves: &[Curve], ys: &[usize], taken: &[usize]) -> Vec<String> {
        let mut warnings = Vec::new();
        let titles: Vec<usize> = curves.iter().filter_map(|curve| table.gap_before(curve.rows[0])?.line).collect();
        let lines: Vec<String> =
            table.left_out().iter().filter(|line| !titles.contains(line)).map(usize::to_string).collect();
        match &lines[..] {
            [] => {}
            [line] => warnings.push(format!("line {line} is not a row of the table, so it is left out")),
            _ => {
                let more = if lines.len() > MOST_LINES_NAMED { " and more" } else { "" };
                let listed = lines[..lines.len().min(MOST_LINES_NAMED)].join(", ");
                warnings.push(format!("lines {listed}{more} are not rows of the table, so they are left out"));
            }
        }
        for column in [Kind::Error, Kind::Unknown].into_iter().flat_map(|kind| of_kind(table, taken, kind)) {
            let is_counter = table.rows().filter_map(|row| table.likely_number(row, column)).all(|x| x.fract() == 0.0);
            if table.kind(column) == Kind::Error || !is_counter {
                warnings.push(format!(
                    "column `{}` is not fitted; if it holds errors, name it with --y",
                    table.name(column)
                ));
            }
        }
        let is_empty = |column: usize| table.rows().all(|row| table.cell(row, column).is_empty());
        for column in table.columns().filter(|&column| table.kind(column) == Kind::Error && is_empty(column)) {
            warnings.push(format!("column `{}` is empty", table.name(column)));
        }
        for name in ys.iter().map(|&y| table.name(y)).filter(|name| names_square(name) && !self.quantity) {
            warnings.push(format!("column `{name}` seems to hold squares, whose rate is twice that of the errors"));
        }
        warnings
    }
}

fn columns(table: &Table, names: &[String]) -> Result<Vec<usize>> {
    names.iter().map(|name| table.column(name)).collect()
}

/// The columns of a kind that are not `taken`, and have numbers. One named like an error need only have some text.
fn of_kind(table: &Table, taken: &[usize], kind: Kind) -> Vec<usize> {
    let has_data = |column: usize| match kind {
        Kind::Error => table.rows().any(|row| !table.cell(row, column).is_empty()),
        _ => table.has_numbers(column),
    };
    table
        .columns()
        .filter(|&column| !taken.contains(&column) && table.kind(column) == kind && has_data(column))
        .collect()
}

/// Whether a column is positive, and at some level `factor` times smaller than at the coarsest. NaN counts as a fall.
fn falls(table: &Table, step: &Step, curve: &Curve, column: usize, factor: f64) -> bool {
    let coarseness = |&(index, row): &(usize, usize)| {
        let x = step.scale.apply(step.column.and_then(|x| table.likely_number(row, x)).unwrap_or(index as f64));
        if step.variable.is_degree() { -x } else { x }
    };
    let coarsest = curve.rows.iter().copied().enumerate().max_by(|a, b| coarseness(a).total_cmp(&coarseness(b)));
    let values: Option<Vec<f64>> = curve.rows.iter().map(|&row| table.likely_number(row, column)).collect();
    let (Some(values), Some((coarsest, _))) = (values, coarsest) else { return false };
    let is_lower = |value: &f64| value.is_nan() || value * factor < values[coarsest];
    values[coarsest] > 0.0 && !values.iter().any(|&value| value < 0.0) && values.iter().any(is_lower)
}
