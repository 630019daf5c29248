//! Geomview's OFF: a keyword, counts, a line for each vertex, and a line for each polygon with indices from 0.
//! Normals, colours and texture coordinates end their lines, and are skipped.

use super::words::Words;
use crate::error::Result;
use crate::mesh::build::Draft;

pub(super) fn read(text: &str) -> Result<Draft> {
    let mut words = Words::with_comments(text);
    let dimension = header(&mut words)?;
    let vertex_count = words.number_of("vertices")?;
    let cell_count = words.number_of_cells()?;
    words.rest_of_line();

    let mut draft = Draft::default();
    for _ in 0..vertex_count {
        let mut line = words.line("a vertex")?;
        draft.vertices.push(if dimension == 2 { line.point(2) } else { line.point_with_optional_z() }?);
    }
    for number in 0..cell_count {
        let mut line = words.line("a face")?;
        let label = line.label(number);
        let cycle = line.vertex_list()?;
        if matches!(cycle.len(), 1 | 2) { draft.lesser_elements += 1 } else { draft.add_polygon(label, cycle)? }
    }
    words.finish("the last face")?;
    Ok(draft)
}

/// Reads the optional keyword `[ST][C][N][4][n]OFF`, and returns the number of coordinates.
fn header(words: &mut Words) -> Result<usize> {
    if words.peek().is_some_and(|word| word[0].is_ascii_digit() && !word.to_ascii_uppercase().ends_with(b"OFF")) {
        return Ok(3);
    }
    let prefix = words.parse("the keyword OFF", |word| {
        word.get(word.len().checked_sub(3)?..)?.eq_ignore_ascii_case("OFF").then(|| word[..word.len() - 3].to_owned())
    })?;
    if prefix.contains('4') || words.accept("BINARY") {
        return Err(words
            .error("binary and homogeneous OFF files are not read")
            .with_help("save it as plain text OFF"));
    }
    // A lower-case file has lost the difference between `n`, a dimension, and `N`, normals; the counts tell.
    if prefix.ends_with('n') && words.clone().line("the counts")?.nth(1).is_none() {
        return words.parse("the dimension, 2 or 3", |word| word.parse().ok().filter(|d| matches!(d, 2 | 3)));
    }
    Ok(3)
}
