//! Meshes in MATLAB files: an array of coordinates, one vertex a row, and the cells with indices from 1.
//!
//! The cells are a cell array of lists, for polygons, or of cell arrays of lists, for polyhedra; or else a matrix with
//! one cell a row. The pair may stand among the variables, or among the fields of a structure.

mod array;

use super::binary::indices;
use super::element::Element;
use super::words::quoted;
use crate::error::{Error, Result};
use crate::mesh::Point;
use crate::mesh::build::{Draft, Label};
use crate::mesh::geometry::is_flat;
use crate::mesh::lists::Lists;
use array::{Array, Workspace};

/// The names that mVEM (3D and 2D), PolyMesher and lymph give to the vertices and the cells.
const PAIRS: [[&str; 2]; 4] = [["node3", "elem3"], ["node", "elem"], ["Node", "Element"], ["coord", "connectivity"]];

pub(super) fn read(bytes: &[u8]) -> Result<Draft> {
    let is_named = |array: &Array| PAIRS.as_flattened().iter().any(|name| name.eq_ignore_ascii_case(&array.name));
    let workspace = Workspace::read(bytes, |variable| variable.is_struct() || is_named(variable))?;
    let variables = workspace.variables()?;
    let mut found = pairs("", &variables);
    for structure in variables.iter().filter(|variable| variable.is_struct()) {
        found.extend(pairs(&format!("{}.", structure.name), &structure.fields()?));
    }
    let Some([vertices, cells]) = found.first() else {
        let names: Vec<String> = workspace.names.iter().take(20).map(|name| quoted(name.as_bytes())).collect();
        let known = PAIRS.map(|[vertices, cells]| format!("`{vertices}` and `{cells}`")).join(", or ");
        let error = Error::new(format!("there is no mesh among the variables [{}]", names.join(", ")));
        return Err(error.with_help(format!("save the vertices and the cells as {known}")));
    };
    let points = points(vertices).map_err(|error| error.within(format_args!("`{}`", vertices.name)))?;
    let mut draft = Draft { first_index: 1, vertices: points, ..Draft::default() };
    let added = if cells.is_cell() { add_lists(&mut draft, cells) } else { add_rows(&mut draft, cells) };
    added.map_err(|error| error.within(format_args!("`{}`", cells.name)))?;
    if found.len() > 1 {
        let (count, vertices, cells) = (found.len(), &vertices.name, &cells.name);
        draft.notes.push(format!("the file holds {count} meshes; took the one in `{vertices}` and `{cells}`"));
    }
    Ok(draft)
}

fn pairs<'a>(prefix: &str, arrays: &[Array<'a>]) -> Vec<[Array<'a>; 2]> {
    let find = |name: &str| {
        let exact = arrays.iter().find(|array| array.name == name);
        let mut array = exact.or_else(|| arrays.iter().find(|array| array.name.eq_ignore_ascii_case(name)))?.clone();
        array.name = quoted(format!("{prefix}{}", array.name).as_bytes());
        Some(array)
    };
    PAIRS.iter().filter_map(|[vertices, cells]| Some([find(vertices)?, find(cells)?])).collect()
}

fn points(array: &Array) -> Result<Vec<Point>> {
    let (numbers, rows, columns) = (array.numbers()?, array.rows, array.columns);
    if !matches!(columns, 2 | 3) {
        return Err(Error::new(format!(
            "it is {rows} by {columns}, but needs a row of 2 or 3 coordinates for each vertex"
        )));
    }
    Ok((0..rows).map(|row| Point::from_fn(|axis, _| *numbers.get(axis * rows + row).unwrap_or(&0.0))).collect())
}

fn add_lists(draft: &mut Draft, cells: &Array) -> Result<()> {
    for (cell, label) in cells.cells().zip((1..).map(Label::numbered)) {
        let list = |array: Result<Array>| {
            indices(&array?.numbers()?).map_err(|error| error.within(format_args!("cell {}", label.number)))
        };
        match cell? {
            faces if faces.is_cell() => {
                draft.add(3, label, faces.cells().map(list).collect::<Result<Lists<usize>>>()?)?
            }
            cycle => draft.add_polygon(label, list(Ok(cycle))?)?,
        }
    }
    Ok(())
}

/// Rows may be padded with NaN or 0. Among vertices that fill space, they are tetrahedra or hexahedra.
fn add_rows(draft: &mut Draft, cells: &Array) -> Result<()> {
    let numbers = cells.numbers()?;
    let is_solid = !is_flat(&draft.vertices);
    for row in 0..cells.rows.min(numbers.len()) {
        let label = Label::numbered(row + 1);
        let mut entries: Vec<f64> = numbers[row..].iter().step_by(cells.rows).copied().collect();
        while entries.len() > 3 && entries.pop_if(|entry| entry.is_nan() || *entry == 0.0).is_some() {}
        let nodes = indices(&entries).map_err(|error| error.within(format_args!("cell {}", label.number)))?;
        let element = match nodes.len() {
            4 if is_solid => Element::TETRAHEDRON,
            8 if is_solid => Element::HEXAHEDRON,
            corners => Element::Polygon(corners),
        };
        element.add_to(draft, label, &nodes)?;
    }
    Ok(())
}
