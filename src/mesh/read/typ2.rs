//! The FVCA benchmarks' `typ2`: `Vertices`, a count and x y pairs; `cells`, a count, and each cell's size and vertices
//! from 1. Fortran wraps long records, so line breaks mean nothing. Later blocks, such as `centers`, are skipped.

use super::words::Words;
use crate::error::Result;
use crate::mesh::build::Draft;

pub(super) fn read(text: &str) -> Result<Draft> {
    let mut words = Words::with_comments(text);
    let mut draft = Draft { first_index: 1, ..Draft::default() };
    words.expect("Vertices")?;
    for _ in 0..words.number_of("vertices")? {
        draft.vertices.push(words.point(2)?);
    }
    words.expect("cells")?;
    for number in 1..=words.number_of_cells()? {
        let label = words.label(number);
        draft.add_polygon(label, words.vertex_list()?)?;
    }
    if !words.peek().is_some_and(|word| word[0].is_ascii_alphabetic()) {
        words.finish("the last cell")?;
    }
    Ok(draft)
}
