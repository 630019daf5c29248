//! `dgvem fit`: the fit and the verdict for a table of errors from any solver.

mod finding;
mod output;

#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::PathBuf;

use self::finding::Finding;
use crate::error::{Error, Result};
use crate::rates::{Expectation, Prediction};
use crate::table::{self, Selection, Series, Table};

const EXAMPLES: &str = "\
Examples:
  dgvem fit errors.csv --expect 2
  dgvem fit errors.txt --x cells --dimension 2 --y L2 --y H1 --expect 3 --expect 2
  dgvem fit degrees.csv --x p --expect exponential
  dgvem fit drag.csv --richardson";

/// Fit and judge the rates in any solver's table of errors
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A text table, split by commas, semicolons, tabs or spaces
    table: PathBuf,

    /// The refined column, by name or by place from 1 [default: the obvious one]
    #[arg(long, value_name = "COLUMN")]
    x: Option<String>,

    /// A column of errors; repeat it for more [default: all that are named like errors]
    #[arg(long, value_name = "COLUMN")]
    y: Vec<String>,

    /// The rate, such as 2 or 3/2, or `exponential`; once for all columns of errors, or once for each
    #[arg(long, value_name = "RATE", value_parser = prediction, allow_negative_numbers = true)]
    expect: Vec<Prediction>,

    /// How far the fitted rate may be from the expected one
    #[arg(long, value_name = "RATE", value_parser = size, default_value_t = Expectation::TOLERANCE)]
    tolerance: f64,

    /// Fail if the rate is too high, too
    #[arg(long, requires = "expect")]
    sharp: bool,

    /// The refined column is a count N of cells, unknowns or steps, and h = N^(-1/D)
    #[arg(long, visible_alias = "dim", value_name = "D", value_parser = clap::value_parser!(u8).range(1..=6))]
    dimension: Option<u8>,

    /// The refined column is a polynomial degree
    #[arg(long, conflicts_with_all = ["dimension", "richardson"])]
    degree: bool,

    /// A column whose values tell the curves apart; repeat it for more [default: `series`, if there is one]
    #[arg(long, value_name = "COLUMN")]
    by: Vec<String>,

    /// Leave out errors up to this size [default: 1e-12, unless they fall steadily]
    #[arg(long, value_name = "ERROR", value_parser = size, conflicts_with = "richardson")]
    round_off: Option<f64>,

    /// The values are a quantity with no exact value: give the Richardson estimate and the grid convergence index
    #[arg(long)]
    richardson: bool,

    /// Print a JSON list, with an object per fit
    #[arg(long)]
    json: bool,
}

/// Prints the fits, and returns whether all passed.
pub(crate) fn run(args: &Args, out: &mut dyn Write) -> Result<bool> {
    let table = Table::read(&args.table)?;
    let findings = args.findings(&table).map_err(|error| error.in_file(&args.table))?;
    for line in table.ignored_lines() {
        writeln!(std::io::stderr(), "warning: {}:{line}: not a row of the table, so left out", args.table.display())
            .ok();
    }
    let text = if args.json { output::json(&findings) } else { output::text(&findings) };
    writeln!(out, "{text}").map_err(|cause| Error::new(format!("cannot print the results: {cause}")))?;
    Ok(findings.iter().all(Finding::passed))
}

impl Args {
    fn findings(&self, table: &Table) -> Result<Vec<Finding>> {
        let (x, y, by) = (self.x.clone(), self.y.clone(), self.by.clone());
        let degree = self.degree
            || (self.x.is_some() && self.dimension.is_none() && self.expect.contains(&Prediction::Exponential));
        let selection = Selection { x, y, by, dimension: self.dimension, degree, quantity: self.richardson };
        let (names, series) = selection.series(table)?;
        if self.expect.len() > 1 && self.expect.len() != names.len() {
            let cause = format!(
                "--expect is given {} times, but the columns to fit are: {}",
                self.expect.len(),
                names.join(", ")
            );
            return Err(Error::new(cause).with_help("Give it once for all of them, or once for each."));
        }
        series.into_iter().map(|series| self.finding(series)).collect()
    }

    fn finding(&self, series: Series) -> Result<Finding> {
        let prediction = self.expect.get(series.y_index).or(self.expect.first()).copied();
        let (name, is_degree) = (&series.x_name, series.variable.is_degree());
        if prediction == Some(Prediction::Exponential) && !is_degree {
            let error = Error::new(format!("exponential decay is tested against a degree, but `{name}` is not one"));
            return Err(error.with_help("Name the column of degrees with --x."));
        }
        if self.richardson && is_degree {
            return Err(Error::new(format!("--richardson needs a step size or a count, but `{name}` is a degree")));
        }
        let expectation = Expectation { prediction, tolerance: self.tolerance, sharp: self.sharp };
        Ok(if self.richardson {
            Finding::of_quantity(series, &expectation)
        } else {
            Finding::of_errors(series, &expectation, self.round_off)
        })
    }
}

fn prediction(text: &str) -> std::result::Result<Prediction, &'static str> {
    if ["exponential", "exp"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Ok(Prediction::Exponential);
    }
    finite(text).map(Prediction::Algebraic).ok_or("give one number, such as 2, 1.5 or 3/2, or `exponential`")
}

fn size(text: &str) -> std::result::Result<f64, &'static str> {
    finite(text).filter(|size| *size >= 0.0).ok_or("give a number that is 0 or more")
}

/// A comma is refused, since `2,1` is as likely to be two rates as one.
fn finite(text: &str) -> Option<f64> {
    let value = text.parse().ok().or_else(|| table::plain_number(text));
    value.filter(|value| value.is_finite() && !text.contains(','))
}
