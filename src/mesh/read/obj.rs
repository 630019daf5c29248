//! Wavefront OBJ: `v x y z` and `f` with indices from 1, or backwards from the latest vertex if negative.

use super::words::{Words, quoted};
use crate::error::Result;
use crate::mesh::build::Draft;

/// Statements on texture, grouping and display, which leave the geometry as it is.
#[rustfmt::skip]
const IGNORED: &[&str] = &[
    "vt", "vn", "vp", "g", "o", "s", "mg", "usemtl", "mtllib", "usemap", "maplib", "lod", "bevel", "c_interp", "d_interp",
    "shadow_obj", "trace_obj",
];

pub(super) fn read(text: &str) -> Result<Draft> {
    let text = join_continued_lines(text);
    let mut words = Words::with_comments(&text);
    let mut draft = Draft { first_index: 1, ..Draft::default() };
    while words.peek().is_some() {
        let mut line = words.line("a statement")?;
        let label = line.label(draft.cells.len() + 1);
        match quoted(line.next().unwrap_or_default()).to_lowercase().as_str() {
            "v" => draft.vertices.push(line.point_with_optional_z()?),
            "f" | "fo" => draft.add_polygon(label, face(&mut line, draft.vertices.len())?)?,
            "p" | "l" => draft.lesser_elements += 1,
            keyword if IGNORED.contains(&keyword) => {}
            keyword => {
                let error = line.error(format!("`{keyword}` is not a statement of a polygonal OBJ file"));
                return Err(error.with_help("start a comment with `#`; export curves and surfaces as polygons"));
            }
        }
    }
    Ok(draft)
}

/// Each word is `vertex/texture/normal`, or the start of that.
fn face(line: &mut Words, vertices_so_far: usize) -> Result<Vec<usize>> {
    let index = |word: &str| {
        let index: isize = word.split('/').next()?.parse().ok()?;
        if index < 0 { (vertices_so_far + 1).checked_add_signed(index) } else { Some(index.unsigned_abs()) }
    };
    let mut cycle = Vec::new();
    while line.peek().is_some() {
        cycle.push(line.parse("the index of a vertex", index)?);
    }
    Ok(cycle)
}

/// A backslash continues a line. The breaks move to the end of the statement, so that later lines keep their numbers.
fn join_continued_lines(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    let mut breaks = 0;
    for line in text.lines() {
        breaks += 1;
        match line.trim_end().strip_suffix('\\').filter(|start| !start.contains('#')) {
            Some(start) => joined.extend([start, " "]),
            None => {
                joined += line;
                joined += &"\n".repeat(breaks);
                breaks = 0;
            }
        }
    }
    joined
}
