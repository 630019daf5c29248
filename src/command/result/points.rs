//! The norms of the error of a solution that is given at points, as in a CSV file.

use super::Exact;
use super::fields::{Computed, Data};
use super::report::{Gap, Norm, Size, Solution, max_or_nan};
use crate::error::{Error, Result};
use crate::formula::{Coordinate, Program};
use crate::mesh::Point;
use crate::mesh::vtk::Field;
use crate::table::printed_number;

const AXES: [(&str, Coordinate); 3] = [("x", Coordinate::X), ("y", Coordinate::Y), ("z", Coordinate::Z)];
const SEPARATORS: [char; 4] = [';', '\t', ',', ' '];
/// The header is among the first so many lines.
const TITLE_LINES: usize = 50;
/// A time printed with six digits is the final one if it is this near, over its size.
const SAME_TIME: f64 = 1e-5;

/// l2 = (Σ wᵢ |eᵢ|²)^½, where without weights wᵢ = 1/n.
pub(super) fn errors(points: &[Point], weights: Option<&[f64]>, data: Data, exact: Exact) -> Result<Solution> {
    let found = data.find(exact)?;
    let mut solution = Solution::lacking(exact, &found, |unknown| data.lacks(unknown));
    let weight = |point: usize| weights.map_or(1.0 / points.len() as f64, |weights| weights[point]);
    for computed in &found {
        let (squares, size) = squared_errors(points, computed, exact.time)?;
        let l2 = squares.iter().enumerate().map(|(point, square)| weight(point) * square).sum::<f64>().sqrt();
        let max = squares.into_iter().fold(0.0, max_or_nan).sqrt();
        let measure: f64 = (0..points.len()).map(weight).sum();
        let noise = solution.noise(computed, points, size, l2 / measure.sqrt());
        let unknown = || computed.name.to_owned();
        for (name, error, round_off) in [("l2", l2, noise * measure.sqrt()), ("max", max, 2.0 * noise)] {
            solution.norms.push(Norm { unknown: unknown(), name, error, round_off, limit: None });
        }
        let cause = "points without cells have no gradient, so write the solution as .vtu".into();
        solution.gaps.push(Gap { unknown: unknown(), name: Some("h1"), cause });
    }
    Ok(solution)
}

fn squared_errors(points: &[Point], computed: &Computed, time: f64) -> Result<(Vec<f64>, Size)> {
    let (mut squares, mut size) = (vec![0.0; points.len()], Size::default());
    for component in &computed.components {
        let exact = Program::new([component.exact.clone()]).sampler(&[time]).sample(&Point::zeros(), points)?;
        for (point, square) in squares.iter_mut().enumerate() {
            *square += (component.at(point) - exact[point]).powi(2);
        }
        size.value = size.value.max(exact.amax());
        // The slope only scales the rounding of coordinates, so a sample will do.
        let slopes = AXES.map(|(_, axis)| component.exact.derivative(axis));
        for point in points.iter().step_by(points.len() / 200 + 1) {
            let slope: f64 = slopes.iter().map(|slope| slope.at([time, point.x, point.y, point.z]).abs()).sum();
            size.slope = size.slope.max(if slope.is_finite() { slope } else { 0.0 });
        }
    }
    Ok((squares, size))
}

/// A table with the columns `x`, the unknowns, and perhaps `y`, `z`, `weight` and `t`.
pub(super) fn errors_of_table(text: &str, exact: Exact) -> Result<Solution> {
    let mut columns = Columns::read(text)?;
    let is_unknown = |name: &str| exact.unknowns.iter().any(|unknown| unknown.name.eq_ignore_ascii_case(name));
    let uses = |coordinate| exact.unknowns.iter().flat_map(|unknown| &unknown.components).any(|u| u.uses(coordinate));
    if let Some(times) = ["t", "time"].into_iter().filter(|name| !is_unknown(name)).find_map(|name| columns.take(name))
        && uses(Coordinate::T)
    {
        columns.keep_time(&times, exact.time)?;
    }
    let mut points = vec![Point::zeros(); columns.lines.len()];
    for (axis, (name, coordinate)) in AXES.into_iter().enumerate() {
        match columns.take(name) {
            Some(values) => {
                columns.check(name, &values, f64::is_finite, "finite")?;
                points.iter_mut().zip(values).for_each(|(point, value)| point[axis] = value);
            }
            None if uses(coordinate) => {
                return Err(Error::new(format!("u depends on {name}, but there is no column `{name}`")));
            }
            None => {}
        }
    }
    let weights = columns.take("weight").or_else(|| columns.take("weights"));
    if let Some(weights) = &weights {
        columns.check("weight", weights, |weight| weight.is_finite() && weight >= 0.0, "0 or more")?;
        if weights.iter().all(|&weight| weight == 0.0) {
            return Err(Error::new("every weight is 0"));
        }
    }
    errors(&points, weights.as_deref(), Data { on_points: &columns.fields, on_cells: &[], noun: "column" }, exact)
}

pub(super) fn has_header(text: &str) -> bool {
    Header::find(text).is_some()
}

struct Header {
    /// Counted from 1.
    line: usize,
    separator: char,
    names: Vec<String>,
}

impl Header {
    /// The first line that names a column `x` and another, and is followed by numbers. It may be a comment.
    fn find(text: &str) -> Option<Self> {
        let lines: Vec<&str> = text.lines().take(TITLE_LINES).collect();
        (1..).zip(&lines).find_map(|(line, names)| {
            let names = names.trim_start_matches(['#', '%', ' ']);
            let separator = SEPARATORS.into_iter().find(|&separator| names.trim().contains(separator))?;
            let names: Vec<String> = cells(names, separator).into_iter().map(column_name).collect();
            let next = lines[line..].iter().map(|row| cells(row, separator)).find(|row| !row.is_empty());
            let is_followed_by_row = next.is_none_or(|row| row.iter().any(|cell| printed_number(cell).is_some()));
            let is_header = names.iter().any(|name| name.eq_ignore_ascii_case("x"))
                && names.iter().all(|name| printed_number(name).is_none());
            (is_header && is_followed_by_row).then_some(Self { line, separator, names })
        })
    }
}

/// ParaView calls the coordinates `Points:0` to `Points:2`.
fn column_name(cell: &str) -> String {
    let axis = cell.strip_prefix("Points:").and_then(|index| AXES.get(index.parse::<usize>().ok()?));
    axis.map_or(cell, |(name, _)| name).to_owned()
}

/// Without quotes, and without empty cells at the end.
fn cells(line: &str, separator: char) -> Vec<&str> {
    let mut is_quoted = false;
    let splits = |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && (c == separator || (separator == ' ' && c.is_whitespace()))
    };
    let mut cells: Vec<&str> = line.split(splits).map(|cell| cell.trim().trim_matches('"').trim()).collect();
    cells.retain(|cell| separator != ' ' || !cell.is_empty());
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

struct Columns {
    fields: Vec<Field>,
    /// The line of each row.
    lines: Vec<usize>,
}

impl Columns {
    fn read(text: &str) -> Result<Self> {
        let Some(Header { line: header_line, separator, names }) = Header::find(text) else {
            return Err(Error::new("no line names the columns, with `x` among them").with_help(
                "Start the file with a line such as `x,y,u`. To give errors in place of a solution, write JSON.",
            ));
        };
        let fields = names.into_iter().map(|name| Field { name, components: 1, values: Vec::new() }).collect();
        let mut columns = Self { fields, lines: Vec::new() };
        for (line, row) in (1..).zip(text.trim_end_matches('\u{1a}').lines()).skip(header_line) {
            let row = cells(row, separator);
            if row.first().is_some_and(|first| !first.starts_with('#')) {
                columns.push(&row).map_err(|error| error.on_line(line))?;
                columns.lines.push(line);
            }
        }
        // A data frame's index has no name.
        columns.fields.retain(|field| !field.name.is_empty());
        if columns.lines.is_empty() { Err(Error::new("the table has no rows")) } else { Ok(columns) }
    }

    fn push(&mut self, row: &[&str]) -> Result<()> {
        if row.len() != self.fields.len() {
            return Err(Error::new(format!(
                "this line has {} cells, but there are {} columns",
                row.len(),
                self.fields.len()
            )));
        }
        for (cell, field) in row.iter().zip(&mut self.fields) {
            let fault = || Error::new(format!("`{cell:.40}` in column `{}` is not a number", field.name));
            field.values.push(printed_number(cell).ok_or_else(fault)?);
        }
        Ok(())
    }

    fn take(&mut self, name: &str) -> Option<Vec<f64>> {
        let place = self.fields.iter().position(|field| field.name.eq_ignore_ascii_case(name))?;
        Some(self.fields.remove(place).values)
    }

    fn check(&self, name: &str, values: &[f64], is_valid: fn(f64) -> bool, rule: &str) -> Result<()> {
        match values.iter().position(|&value| !is_valid(value)) {
            Some(row) => {
                Err(Error::new(format!("{name} is {}, but must be {rule}", values[row])).on_line(self.lines[row]))
            }
            None => Ok(()),
        }
    }

    /// Keeps the rows at `time`.
    fn keep_time(&mut self, times: &[f64], time: f64) -> Result<()> {
        let nearest =
            times.iter().copied().min_by(|a, b| (a - time).abs().total_cmp(&(b - time).abs())).unwrap_or(f64::NAN);
        if nearest.is_nan() || (nearest - time).abs() > SAME_TIME * time.abs() {
            return Err(Error::new(format!("no row is at the final time {time}; the nearest is at {nearest}")));
        }
        fn keep<T: Copy>(values: &[T], times: &[f64], time: f64) -> Vec<T> {
            values.iter().zip(times).filter(|&(_, &own)| own == time).map(|(&value, _)| value).collect()
        }
        self.lines = keep(&self.lines, times, nearest);
        self.fields.iter_mut().for_each(|field| field.values = keep(&field.values, times, nearest));
        Ok(())
    }
}
