//! One curve of a table, as numbers.

use super::number::is_rounded_to_zero;
use super::select::{Group, needs_dimension};
use super::sheet::Table;
use crate::error::{Error, Result};
use crate::rates::Variable;

const MOST_LEVELS: usize = 1_000;

/// The column that is refined, and how it gives the variable.
pub(super) struct Axis {
    pub column: usize,
    pub variable: Variable,
    /// For a count N, the d of h = N^(−1/d).
    pub dimension: Option<u8>,
    /// Whether it holds whole numbers under a name that says nothing.
    pub may_be_count: bool,
}

/// One row of a curve.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Level {
    pub line: usize,
    /// The number in the refined column.
    pub given: f64,
    /// The value of the variable, which differs from `given` for a count.
    pub x: f64,
    pub y: f64,
}

/// One y column in one group of rows.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Series {
    pub label: String,
    pub x_name: String,
    pub y_name: String,
    /// Which of the y columns it is, from 0.
    pub y_index: usize,
    pub variable: Variable,
    /// For a count N, the d of h = N^(−1/d).
    pub dimension: Option<u8>,
    /// From coarse to fine.
    pub levels: Vec<Level>,
}

impl Series {
    pub(super) fn read(
        table: &Table,
        group: &Group,
        axis: &Axis,
        (y_index, y): (usize, usize),
        is_quantity: bool,
    ) -> Result<Self> {
        let Axis { column, variable, dimension, may_be_count } = *axis;
        if group.rows.len() > MOST_LEVELS {
            return Err(Error::new(format!("a series has more than the limit of {MOST_LEVELS} rows")));
        }
        let (xs, ys) =
            (table.numbers(&group.rows, column, dimension.is_some())?, table.numbers(&group.rows, y, false)?);
        let mut levels = Vec::new();
        for ((&row, given), value) in group.rows.iter().zip(xs).zip(ys) {
            if !(given.is_finite() && (given > 0.0 || (given == 0.0 && variable.is_degree()))) {
                return Err(table.bad_cell(row, column, "is not a positive number"));
            }
            if variable.is_degree() && given.fract() != 0.0 {
                return Err(table.bad_cell(row, column, "is not a whole number, as a degree is"));
            }
            if !is_quantity && is_rounded_to_zero(table.cell(row, y)) {
                let help = "Print the errors with an exponent, as 1.25e-7. Write a true zero as 0.";
                return Err(table.bad_cell(row, y, "has too few digits to show the error").with_help(help));
            }
            let x = dimension.map_or(given, |dimension| libm::pow(given, -1.0 / f64::from(dimension)));
            levels.push(Level { line: table.line(row), given, x, y: value });
        }
        levels.sort_by(|a, b| if variable.is_degree() { a.x.total_cmp(&b.x) } else { b.x.total_cmp(&a.x) });

        let x_name = table.name(column).to_owned();
        if let Some([first, second]) = levels.array_windows().find(|[a, b]| a.x == b.x) {
            let cause = format!("{x_name} = {} is on line {} too", second.given, first.line);
            let help = format!(
                "If the table holds several curves, name the column that tells them apart with --by. {}",
                table.list_columns()
            );
            return Err(Error::new(cause).on_line(second.line).with_help(help));
        }
        // Read as a step size, a count has the errors growing under refinement.
        if may_be_count && levels[0].y < levels[levels.len() - 1].y {
            return Err(needs_dimension(&x_name));
        }
        Ok(Self {
            label: group.label.clone(),
            x_name,
            y_name: table.name(y).to_owned(),
            y_index,
            variable,
            dimension,
            levels,
        })
    }

    /// The (x, y) of each level.
    pub fn points(&self) -> Vec<(f64, f64)> {
        self.levels.iter().map(|level| (level.x, level.y)).collect()
    }
}
