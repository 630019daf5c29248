//! The norms of the error of a solution in a VTK file.

use super::fields::{Computed, Data};
use super::integrals::{Integrals, integrate};
use super::report::{Gap, Norm, Solution};
use super::{Exact, cell, points};
use crate::error::{Error, Result};
use crate::mesh::vtk::Grid;

/// An error is mostly a constant if its mean has this share of its square.
const MOSTLY: f64 = 0.99;

pub(super) fn errors(grid: &Grid, exact: Exact) -> Result<Solution> {
    if let Some(point) = grid.points.iter().position(|point| !point.iter().all(|x| x.is_finite())) {
        return Err(Error::new(format!("point {point} has a coordinate that is not finite")));
    }
    // Cells of a lower dimension are those of the boundary.
    let dimension = grid.own_cells().map(|cell| cell::dimension(grid.types[cell])).max();
    let cells: Vec<usize> =
        grid.own_cells().filter(|&cell| Some(cell::dimension(grid.types[cell])) == dimension).collect();
    match dimension {
        None => return Err(Error::new("the result has no cells")),
        Some(0) => {
            return points::errors(
                &grid.points,
                None,
                Data { on_points: &grid.point_data, on_cells: &[], noun: "array" },
                exact,
            );
        }
        Some(_) => {}
    }
    let data = Data { on_points: &grid.point_data, on_cells: &grid.cell_data, noun: "array" };
    let found = data.find(exact)?;
    let mut solution = Solution::lacking(exact, &found, |unknown| data.lacks(unknown));
    for computed in &found {
        let integrals = integrate(grid, &cells, computed, exact.time)?;
        if integrals.measure == 0.0 {
            return Err(Error::new("the cells of the result have no size"));
        }
        let noise = solution.noise(
            computed,
            &grid.points,
            integrals.size,
            (integrals.squared_error / integrals.measure).sqrt(),
        );
        add_norms(&mut solution, computed, &integrals, noise);
    }
    Ok(solution)
}

fn add_norms(solution: &mut Solution, computed: &Computed, sums: &Integrals, noise: f64) {
    let unknown = computed.name;
    let degree = if computed.is_on_cells { 0 } else { sums.degree };
    let reason = match degree {
        0 => format!(
            "The result has one value of {unknown} in each cell, which cannot converge faster than h. \
             To compare with the means of {unknown} over the cells, judge the norms that end in `_mean`."
        ),
        _ => format!(
            "The result's cells have degree {degree}, so whatever the solver's order, the file shows at most the rates {} \
             in l2 and {degree} in h1. Write cells of a higher degree, or have the solver print its errors.",
            degree + 1
        ),
    };
    let limit = |rate: usize| Some((rate as f64, reason.clone()));
    let mut add = |name, error, round_off, limit| {
        solution.norms.push(Norm { unknown: unknown.to_owned(), name, error, round_off, limit });
    };
    let (l2, l2_noise) = (sums.squared_error.sqrt(), noise * sums.measure.sqrt());
    add("l2", l2, l2_noise, limit(degree + 1));
    if !computed.is_on_cells {
        add("h1", sums.squared_gradient.sqrt(), noise * sums.noise_gain.sqrt(), limit(degree));
    }
    add("max", sums.largest_error, 2.0 * noise, limit(degree + 1));
    if computed.is_on_cells {
        add("l2_mean", sums.squared_means.sqrt(), l2_noise, None);
        add("max_mean", sums.largest_mean, 2.0 * noise, None);
        let cause = format!("it has {unknown} as cell data, which have no gradient");
        solution.gaps.push(Gap { unknown: unknown.to_owned(), name: Some("h1"), cause });
    }
    let is_mostly_constant = sums.error.powi(2) > MOSTLY * sums.measure * sums.squared_error;
    if is_mostly_constant && l2 > l2_noise && computed.components.len() == 1 {
        solution.notes.push(format!(
            "The error in {unknown} is nearly a constant. If {unknown} is fixed only up to one, as a pressure is, \
             shift it to the exact mean before writing it."
        ));
    }
}
