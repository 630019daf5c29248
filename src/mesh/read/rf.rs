//! The RF (REGN_FACE) pair of files. `.node` has `count 3 0 0`, then `id x y z`.
//! `.ele` has `count 0`, then for each cell `id faces`, and for each of its faces `id size vertices…`.

use std::path::{Path, PathBuf};

use super::words::Words;
use super::{MAX_FILE_BYTES, decode};
use crate::error::{Error, Result};
use crate::files;
use crate::mesh::build::Draft;
use crate::mesh::lists::Lists;

pub(super) fn read(path: &Path, text: &str) -> Result<Draft> {
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("node")) {
        let help = format!("name {} instead", sibling(path, "ele").display());
        return Err(Error::new("a `.node` file holds only the vertices of a mesh").with_help(help));
    }
    let node_path = sibling(path, "node");
    let nodes = files::read(&node_path, MAX_FILE_BYTES).map_err(|error| {
        error.with_help("an RF mesh is a `.ele` file with a `.node` file of the same name beside it")
    })?;
    let mut draft = vertices(&decode(&nodes)).map_err(|error| error.in_file(&node_path))?;
    add_cells(text, &mut draft)?;
    Ok(draft)
}

/// The other file of the pair, whose extension is in capitals if this one's is.
fn sibling(path: &Path, extension: &str) -> PathBuf {
    let in_capitals = path.extension().is_some_and(|own| own == own.to_ascii_uppercase());
    path.with_extension(if in_capitals { extension.to_uppercase() } else { extension.to_owned() })
}

fn vertices(text: &str) -> Result<Draft> {
    let mut words = Words::with_comments(text);
    let count = words.number_of("vertices")?;
    words.rest_of_line().parse("the dimension 3", |word| (word == "3").then_some(()))?;
    let mut draft = Draft::default();
    for position in 0..count {
        let mut line = words.line("a vertex")?;
        let id = line.integer("the number of a vertex")?;
        if position == 0 {
            draft.first_index = id;
        } else if id.checked_sub(position) != Some(draft.first_index) {
            return Err(line.error(format!("vertex {id} is out of turn: they must be numbered one after another")));
        }
        draft.vertices.push(line.point(3)?);
    }
    words.finish("the last vertex")?;
    Ok(draft)
}

fn add_cells(text: &str, draft: &mut Draft) -> Result<()> {
    let mut words = Words::with_comments(text);
    let count = words.number_of_cells()?;
    let mut header = words.rest_of_line();
    if header.integer("0").is_ok_and(|corners| corners > 1) {
        let error = header.error("this `.ele` file lists corners, as TetGen and Triangle do, where RF lists faces");
        return Err(error.with_help("have the mesher write VTK or OFF"));
    }
    for _ in 0..count {
        let number = words.integer("the number of a cell")?;
        let label = words.label(number);
        let mut faces = Lists::new();
        for _ in 0..words.number_of("faces")? {
            words.integer("the number of a face")?;
            faces.push(words.vertex_list()?);
        }
        draft.add(3, label, faces)?;
    }
    words.finish("the last cell")
}
