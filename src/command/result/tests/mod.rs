//! Results whose errors are known from mathematics.

mod cells;
mod files;
mod points;
mod printed;

use approx::assert_relative_eq;

use super::*;
use crate::mesh::Point;
use crate::testing::formula;

const TIME: f64 = 2.0;

fn unknown(name: &str, components: &[&str]) -> Unknown {
    Unknown { name: name.into(), components: components.iter().map(|text| formula(text)).collect() }
}

fn measure_bytes(name: &str, bytes: impl AsRef<[u8]>, unknowns: &[Unknown], judged: &[&str]) -> Result<Measurement> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    measure(Output::File(&path), unknowns, TIME, judged)
}

/// The errors of a file against one scalar `u`.
#[track_caller]
fn errors_of(name: &str, bytes: impl AsRef<[u8]>, u: &str) -> Measurement {
    measure_bytes(name, bytes, &[unknown("u", &[u])], &[]).unwrap()
}

#[track_caller]
fn assert_refused(result: Result<Measurement>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "expected `{words}` in: {message}");
}

#[track_caller]
fn assert_errors(measured: &Measurement, expected: &[(&str, f64)]) {
    for &(norm, error) in expected {
        let found = measured.error(norm).unwrap_or_else(|| panic!("no {norm} in {measured:?}"));
        assert_relative_eq!(found, error, epsilon = 1e-10, max_relative = 1e-10);
    }
}

/// A legacy file of cells that all have one type, with `u` at its points.
fn legacy(points: &[Point], cell_type: usize, cells: &[Vec<usize>], u: impl Fn(&Point) -> String) -> String {
    let mut text =
        format!("# vtk DataFile Version 3.0\nu\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {} float\n", points.len());
    text.extend(points.iter().map(|point| format!("{} {} {}\n", point.x, point.y, point.z)));
    text += &format!("CELLS {} {}\n", cells.len(), cells.len() + cells.concat().len());
    for cell in cells {
        text += &format!("{} {}\n", cell.len(), cell.iter().map(usize::to_string).collect::<Vec<_>>().join(" "));
    }
    text += &format!("CELL_TYPES {}\n{}", cells.len(), format!("{cell_type}\n").repeat(cells.len()));
    text += &format!("POINT_DATA {}\nSCALARS u float\nLOOKUP_TABLE default\n", points.len());
    text.extend(points.iter().map(|point| u(point) + "\n"));
    text
}

/// The values of a formula, with all their digits.
fn sampled(u: &str) -> impl Fn(&Point) -> String + use<> {
    let u = formula(u);
    move |point| u.at([TIME, point.x, point.y, point.z]).to_string()
}
