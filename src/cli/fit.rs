//! `dgvem fit`: the fit and the verdict for a table of errors from any solver.

mod output;

#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::rates::{Expectation, Prediction};
use crate::table::{self, Finding, Request, Selection, Table};

const EXAMPLES: &str = "\
Examples:
  dgvem fit errors.csv --expect 2
  dgvem fit errors.txt --x cells --dimension 2 --y L2 --y H1 --expect 3 --expect 2
  dgvem fit errors.log --ratio 2 --expect 2
  dgvem fit degrees.csv --x p --expect exponential
  dgvem fit drag.csv --richardson";

/// Fit and judge the rates in any solver's table of errors
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A table as text, CSV, LaTeX, Markdown, Tecplot or JSON, or a log with lines such as `h = 0.1  L2 = 2e-3`
    table: PathBuf,

    /// The refined column, by name or by place from 1 [default: the obvious one]
    #[arg(long, value_name = "COLUMN")]
    x: Option<String>,

    /// A column of errors; repeat it for more [default: all that are named like errors, or fall like them]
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

    /// Each row is R times finer than the one before; a column named by --x counts the refinements
    #[arg(long, value_name = "R", value_parser = ratio, conflicts_with_all = ["dimension", "degree"])]
    ratio: Option<f64>,

    /// The refined column is a polynomial degree
    #[arg(long, conflicts_with_all = ["dimension", "richardson"])]
    degree: bool,

    /// A column whose values tell the curves apart; repeat it for more [default: the obvious ones]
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
    let fits = args.request().fit(&table).map_err(|error| error.in_file(&args.table))?;
    for warning in &fits.warnings {
        super::tell("warning", &format_args!("{}: {warning}", args.table.display()));
    }
    let text = if args.json { output::json(&fits) } else { output::text(&fits) };
    writeln!(out, "{text}").map_err(|cause| Error::new(format!("cannot print the results: {cause}")))?;
    Ok(fits.findings.iter().all(Finding::passed))
}

impl Args {
    fn request(&self) -> Request {
        let selection = Selection {
            x: self.x.clone(),
            y: self.y.clone(),
            by: self.by.clone(),
            dimension: self.dimension,
            ratio: self.ratio,
            degree: self.degree,
            quantity: self.richardson,
        };
        let Self { tolerance, sharp, round_off, .. } = *self;
        Request { selection, predictions: self.expect.clone(), tolerance, sharp, round_off }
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

fn ratio(text: &str) -> std::result::Result<f64, &'static str> {
    finite(text).filter(|ratio| *ratio > 1.0).ok_or("give a number above 1, such as 2 if each row halves h")
}

/// A comma is refused, since `2,1` is as likely to be two rates as one.
fn finite(text: &str) -> Option<f64> {
    let value = text.parse().ok().or_else(|| table::plain_number(text));
    value.filter(|value| value.is_finite() && !text.contains(','))
}
