//! The errors in what a solver leaves behind: read as it gives them, or computed here from its solution.

mod cell;
mod fields;
mod grid;
mod integrals;
mod nodes;
mod points;
mod printed;
mod quadrature;
mod reference;
mod report;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::mesh::vtk::{Grid, Wanted};
use crate::results::Measurement;
use crate::{files, text};

const MAX_FILE_BYTES: u64 = 4_000_000_000;
/// How much of a file is searched for the mark of its format.
const HEAD_BYTES: usize = 512;

/// Where a solver's result is.
#[derive(Clone, Copy)]
pub(crate) enum Output<'a> {
    File(&'a Path),
    /// Its standard output.
    Printed(&'a str),
}

/// An unknown of the problem, and its exact value.
#[derive(Clone, Debug)]
pub(crate) struct Unknown {
    pub name: String,
    /// One formula for a scalar, up to three for a vector, and nine for a matrix, row by row.
    pub components: Vec<Formula>,
}

/// What a result is compared with.
#[derive(Clone, Copy)]
struct Exact<'a> {
    unknowns: &'a [Unknown],
    time: f64,
}

/// The errors of a solver's result at `time`. Each of the `judged` norms must be among them.
///
/// The norms of one unknown are `l2`, `h1` and `max`. Those of several are named like `pressure_l2`.
pub(crate) fn measure(output: Output, unknowns: &[Unknown], time: f64, judged: &[&str]) -> Result<Measurement> {
    let exact = Exact { unknowns, time };
    match output {
        Output::Printed(text) => {
            printed::errors(text, exact, judged).map_err(|error| error.within("in the solver's output"))
        }
        Output::File(path) => measure_file(path, exact, judged).map_err(|error| error.in_file(path)),
    }
}

fn measure_file(path: &Path, exact: Exact, judged: &[&str]) -> Result<Measurement> {
    let bytes = files::read(path, MAX_FILE_BYTES)?;
    let head = text::decode(&bytes[..bytes.len().min(HEAD_BYTES)]).to_lowercase();
    if head.trim().is_empty() && bytes.len() <= HEAD_BYTES {
        return Err(Error::new("the result is empty").with_help("Does the solver close the file before it ends?"));
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_legacy = head.contains("vtk datafile");
    let solution = if is_legacy || head.contains("<vtkfile") || extension == "vtk" || extension == "vtu" {
        let is_xml = head.contains("<vtkfile") || (!is_legacy && extension == "vtu");
        let grid = if is_xml { Grid::from_xml(&bytes, Wanted::All) } else { Grid::from_legacy(&bytes, Wanted::All) }?;
        drop(bytes);
        grid::errors(&grid, exact)?
    } else {
        let text = text::decode(&bytes);
        if text.contains('\0') {
            return Err(Error::new("this is not a kind of result that can be read").with_help(
                "Write the solution as .vtu, .vtk or .csv, or the errors as JSON or as lines `name = value`.",
            ));
        }
        if extension != "csv" && !points::has_header(&text) {
            return printed::errors(&text, exact, judged);
        }
        points::errors_of_table(&text, exact)?
    };
    report::measurement(&solution, exact, judged)
}
