//! One curve of a table, as numbers.

use super::Selection;
use super::curves::Curve;
use super::names::{Kind, says_what_it_counts};
use super::number::is_rounded_to_zero;
use super::sheet::Table;
use super::step::{Scale, Step, needs_meaning};
use crate::error::{Error, Result};
use crate::rates::Variable;

const MOST_LEVELS: usize = 1_000;
/// No mesh is refined more often.
const MOST_REFINEMENTS: f64 = 60.0;
/// Local rates are steady if they vary by less than this share of their size.
const STEADY: f64 = 0.1;
/// How far the steps in a column may be from the ratio that the user gives, as on unstructured meshes.
const RATIO_SLACK: f64 = 1.15;

/// One row of a curve.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Level {
    /// As in "line 4".
    pub place: String,
    /// The number in the refined column.
    pub given: f64,
    /// The value of the variable, which differs from `given` for a count.
    pub x: f64,
    pub y: f64,
}

/// One y column in the rows of one curve.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Series {
    pub label: String,
    pub x_name: String,
    /// The variable in terms of its column, as in "h = 1/(N)".
    pub x_formula: String,
    pub y_name: String,
    /// Which of the y columns it is, from 0.
    pub y_index: usize,
    pub variable: Variable,
    /// From coarse to fine.
    pub levels: Vec<Level>,
    /// Where the table says that one of its runs failed.
    pub failure: Option<String>,
    /// Whether its degrees may as well be numbers of refinements.
    pub(super) may_count_refinements: bool,
}

impl Series {
    pub(super) fn read(
        table: &Table,
        selection: &Selection,
        curve: &Curve,
        step: &Step,
        (y_index, y): (usize, usize),
    ) -> Result<Self> {
        let rows = &curve.rows;
        if rows.len() > MOST_LEVELS {
            return Err(Error::new(format!("a series has more than the limit of {MOST_LEVELS} rows")));
        }
        let (xs, ys) = (steps(table, rows, step)?, table.numbers(rows, y, false)?);
        if let Some(&row) = rows.iter().find(|&&row| !selection.quantity && is_rounded_to_zero(table.cell(row, y))) {
            let help = "Print the errors with an exponent, as 1.25e-7. Write a true zero as 0.";
            return Err(table.bad_cell(row, y, "has too few digits to show the error").with_help(help));
        }
        let level = |at: usize| {
            (rows[at], Level { place: table.place(rows[at]), given: xs[at], x: step.scale.apply(xs[at]), y: ys[at] })
        };
        let mut levels: Vec<(usize, Level)> = (0..rows.len()).map(level).collect();
        levels.sort_by(
            |(_, a), (_, b)| if step.variable.is_degree() { a.x.total_cmp(&b.x) } else { b.x.total_cmp(&a.x) },
        );
        if let Some([(_, first), (row, second)]) = levels.array_windows().find(|[(_, a), (_, b)]| a.x == b.x) {
            let cause = format!("{} = {} is on {} too", step.name(table), second.given, first.place);
            let help = "If the table holds several curves, name the column that tells them apart with --by.";
            return Err(table.error(*row, cause).with_help(format!("{help} {}", table.list_columns())));
        }
        let failure = table.failures.iter().find(|failure| rows.binary_search(&failure.row).is_ok());
        let mut series = Self {
            label: curve.label(),
            x_name: step.name(table).to_owned(),
            x_formula: step.formula(table),
            y_name: table.name(y).to_owned(),
            y_index,
            variable: step.variable,
            levels: levels.into_iter().map(|(_, level)| level).collect(),
            failure: failure.map(|failure| failure.sentence.clone()),
            may_count_refinements: false,
        };
        if !selection.quantity {
            series.check_meaning_of_steps(table, selection, step)?;
        }
        Ok(series)
    }

    /// The (x, y) of each level.
    pub fn points(&self) -> Vec<(f64, f64)> {
        self.levels.iter().map(|level| (level.x, level.y)).collect()
    }

    /// Refuses whole numbers that may count something other than they are taken to.
    fn check_meaning_of_steps(&mut self, table: &Table, selection: &Selection, step: &Step) -> Result<()> {
        let Some(column) = step.column else { return Ok(()) };
        let (kind, name) = (table.kind(column), self.x_name.as_str());
        if self.variable.is_degree() {
            let has_step_size =
                table.columns().any(|other| matches!(table.kind(other), Kind::Refined(Variable::H | Variable::Dt)));
            let is_vague =
                !selection.degree && !has_step_size && ["r", "k"].iter().any(|short| short.eq_ignore_ascii_case(name));
            self.may_count_refinements = is_vague && self.looks_like_levels();
            return Ok(());
        }
        let are_whole = self.levels.iter().all(|level| level.given.fract() == 0.0);
        let errors_grow = self.levels[0].y < self.levels[self.levels.len() - 1].y;
        let is_plainly_a_count = says_what_it_counts(name) || matches!(kind, Kind::Reciprocal(_));
        match step.scale {
            // Read as a step size, a count has the errors growing under refinement.
            Scale::AsGiven if !kind.is_step() && are_whole && errors_grow => Err(needs_meaning(name)),
            Scale::Count(_) if !is_plainly_a_count && self.looks_like_levels() => {
                let cause = format!("`{name}` rises by 1 from row to row, so it may count refinements, not cells");
                Err(Error::new(cause).with_help(format!(
                    "If each halves h, give --ratio 2 --x {name} in place of --dimension. If it does count cells, name the column `cells`."
                )))
            }
            _ => Ok(()),
        }
    }

    /// Whether the steps are consecutive whole numbers n, and the errors are not plainly a power of n.
    fn looks_like_levels(&self) -> bool {
        let pairs = || self.levels.array_windows();
        if self.levels.len() < 3 || !pairs().all(|[a, b]| b.given == a.given + 1.0) {
            return false;
        }
        let falls: Vec<f64> = pairs().map(|[a, b]| libm::log(a.y / b.y)).collect();
        let powers: Vec<f64> = pairs().zip(&falls).map(|([a, b], fall)| fall / libm::log(b.given / a.given)).collect();
        let variation = |rates: &[f64]| {
            let (least, most) =
                (rates.iter().copied().fold(f64::INFINITY, f64::min), rates.iter().copied().fold(0.0, f64::max));
            (most - least) / most
        };
        let is_power = variation(&powers) < STEADY.min(variation(&falls));
        !is_power
    }
}

/// The numbers in the refined column, checked against what they stand for.
fn steps(table: &Table, rows: &[usize], step: &Step) -> Result<Vec<f64>> {
    let given = match step.column {
        Some(column) => table.numbers(rows, column, matches!(step.scale, Scale::Count(_)))?,
        None => (0..rows.len()).map(|row| row as f64).collect(),
    };
    if let Scale::Refinements(ratio) = step.scale {
        check_ratio(table, rows, &given, ratio)?;
    }
    let Some(column) = step.column else { return Ok(given) };
    for (&row, &x) in rows.iter().zip(&given) {
        let fault = match step.scale {
            Scale::Refinements(_) if x.fract() != 0.0 || x.abs() > MOST_REFINEMENTS => {
                let help =
                    "With --ratio, --x names a column such as 0, 1, 2. For a step size or a count, leave --ratio out.";
                return Err(table.bad_cell(row, column, "is not a number of refinements").with_help(help));
            }
            Scale::Refinements(_) => continue,
            Scale::Count(_) if x == 0.0 => {
                let help =
                    "If the column counts refinements that each halve h, give --ratio 2 in place of --dimension.";
                return Err(table.bad_cell(row, column, "is not a positive number").with_help(help));
            }
            _ if !(x.is_finite() && (x > 0.0 || (x == 0.0 && step.variable.is_degree()))) => "is not a positive number",
            _ if step.variable.is_degree() && x.fract() != 0.0 => "is not a whole number, as a degree is",
            _ => continue,
        };
        return Err(table.bad_cell(row, column, fault));
    }
    Ok(given)
}

/// A table that has step sizes must agree with --ratio, in one such column at least.
fn check_ratio(table: &Table, rows: &[usize], refinements: &[f64], ratio: f64) -> Result<()> {
    let mut disagreeing = None;
    for column in
        table.columns().filter(|&column| matches!(table.kind(column), Kind::Refined(Variable::H | Variable::Dt)))
    {
        let Ok(sizes) = table.numbers(rows, column, false) else { continue };
        let agrees = |at: usize| {
            let expected = libm::pow(ratio, refinements[at] - refinements[at - 1]);
            (1.0 / RATIO_SLACK..RATIO_SLACK).contains(&(sizes[at - 1] / sizes[at] / expected))
        };
        match (1..rows.len()).find(|&at| !agrees(at)) {
            None => return Ok(()),
            Some(at) if sizes.iter().any(|&size| size != sizes[0]) => disagreeing = Some((rows[at], column)),
            Some(_) => {}
        }
    }
    let Some((row, column)) = disagreeing else { return Ok(()) };
    let fault = format!("is not {ratio} times smaller than the step before, as --ratio says");
    Err(table.bad_cell(row, column, &fault).with_help("Leave --ratio out, to fit against this column."))
}
