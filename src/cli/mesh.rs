//! `dgvem mesh`: describes and checks a mesh, and converts or draws it.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::mesh::write::Format;
use crate::mesh::{Description, Loaded, MeshSource};
use crate::{files, report};

const EXAMPLES: &str = "\
Examples:
  dgvem mesh domain.msh                      Check a file, and say what was mended
  dgvem mesh domain.mat --write domain.vtu   Convert it for ParaView
  dgvem mesh voronoi:200 --write mesh.png    Draw a mesh with its worst cells marked

Generators: voronoi:CELLS, voronoi3d:CELLS, and by cells a side squares:N, triangles:N, nonconvex:N,
hanging:N, cubes:N, tetrahedra:N.";

/// Describe and check a mesh, and convert or draw it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A mesh file (.off .obj .typ2 .msh .vtk .vtu .mat .ele), or a generator such as voronoi:200
    mesh: String,
    /// Print the description as JSON
    #[arg(long)]
    json: bool,
    /// Convert the mesh (.vtu, .msh, .off), or draw it with its worst cells marked (.png, .svg)
    #[arg(long, value_name = "FILE")]
    write: Option<PathBuf>,
}

enum Output {
    Mesh(Format),
    Picture,
}

pub(crate) fn run(args: &Args, out: &mut dyn Write) -> Result<()> {
    let source = MeshSource::parse(&args.mesh, Path::new(""))?;
    let output = args.write.as_deref().map(|path| output(path, &source).map(|kind| (path, kind))).transpose()?;
    let Loaded { mesh, notes } = source.load()?;
    notes.iter().for_each(|note| super::tell("warning", &format_args!("{}: {note}", args.mesh)));
    let description = Description::of(&mesh);
    match output {
        Some((path, Output::Mesh(format))) => {
            files::write(path, description.file(format).map_err(|error| error.in_file(path))?)?
        }
        Some((path, Output::Picture)) => {
            report::draw_mesh(&mesh, &description.quality.worst_cells(), &args.mesh, path)?
        }
        None => {}
    }
    let description = if args.json { format!("{:#}", description.json(&notes)) } else { description.text() };
    writeln!(out, "{description}").map_err(|cause| Error::new(format!("cannot print the description: {cause}")))
}

/// What `--write` asks for, checked before a large mesh is loaded.
fn output(path: &Path, source: &MeshSource) -> Result<Output> {
    let real = |path: &Path| path.canonicalize().ok();
    if source.file().and_then(real).is_some_and(|input| real(path) == Some(input)) {
        return Err(Error::new("this is the mesh being read").with_help("write to another file").in_file(path));
    }
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        extension if let Some(format) = Format::named(extension) => Ok(Output::Mesh(format)),
        "png" | "svg" => Ok(Output::Picture),
        _ => Err(Error::new("a mesh cannot be written in this format")
            .with_help("end the name in .vtu, .msh or .off to convert it, or in .png or .svg to draw it")
            .in_file(path)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(mesh: &str, json: bool, write: Option<PathBuf>) -> Result<String> {
        let mut out = Vec::new();
        run(&Args { mesh: mesh.to_owned(), json, write }, &mut out).map(|()| String::from_utf8(out).unwrap())
    }

    #[test]
    fn json_describes_a_grid_of_cubes() {
        let description: serde_json::Value = serde_json::from_str(&printed("cubes:2", true, None).unwrap()).unwrap();
        let h = 3f64.sqrt() / 2.0;
        let counts = [("dimension", 3.0), ("vertices", 27.0), ("faces", 36.0), ("cells", 8.0)];
        let sizes = [("measure", 1.0), ("boundary_measure", 6.0), ("h", h), ("h_max", h), ("star_ratio", 0.25 / h)];
        for (key, expected) in counts.into_iter().chain(sizes) {
            approx::assert_relative_eq!(description[key].as_f64().unwrap(), expected, epsilon = 1e-14);
        }
    }

    #[test]
    fn a_converted_mesh_has_the_same_description() {
        let folder = tempfile::tempdir().unwrap();
        for path in ["copy.off", "copy.VTU"].map(|name| folder.path().join(name)) {
            let original = printed("voronoi:20", false, Some(path.clone())).unwrap();
            assert_eq!(printed(path.to_str().unwrap(), false, None).unwrap(), original);
            let overwriting = printed(path.to_str().unwrap(), false, Some(path.clone())).unwrap_err();
            assert!(overwriting.to_string().contains("this is the mesh being read"));
        }
    }

    #[test]
    fn a_format_that_cannot_hold_the_mesh_leaves_no_file() {
        let folder = tempfile::tempdir().unwrap();
        for (name, help) in
            [("cubes.off", "write a 3D mesh as `.vtu`"), ("cubes.stl", "end the name in .vtu, .msh or .off")]
        {
            assert!(printed("cubes:1", false, Some(folder.path().join(name))).unwrap_err().to_string().contains(help));
        }
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
    }
}
