//! `dgvem mesh`: describes and checks a mesh, and converts or draws it.

use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::error::{Error, Result};
use crate::mesh::write::Format;
use crate::mesh::{Loaded, Mesh, MeshSource, Quality, Worst, rounded, write};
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
    let quality = Quality::of(&mesh);
    match output {
        Some((path, Output::Mesh(Format::Vtu))) => {
            let ratios =
                [("star_ratio", &quality.star_ratios[..]), ("vertex_distance_ratio", &quality.vertex_ratios[..])];
            files::write(path, write::vtu(&mesh, &[], &ratios))?;
        }
        Some((path, Output::Mesh(format))) => {
            files::write(path, format.bytes(&mesh).map_err(|error| error.in_file(path))?)?
        }
        Some((path, Output::Picture)) => report::draw_mesh(&mesh, &quality.worst_cells(), &args.mesh, path)?,
        None => {}
    }
    let description = if args.json { as_json(&mesh, &quality, &notes) } else { as_table(&mesh, &quality) };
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

fn face_count(mesh: &Mesh) -> Option<usize> {
    (mesh.dimension() == 3).then(|| mesh.polygon_count())
}

fn as_json(mesh: &Mesh, quality: &Quality, notes: &[String]) -> String {
    let (star, distance) = (quality.star(), quality.vertex_distance());
    let description = json!({
        "dimension": mesh.dimension(),
        "vertices": mesh.vertices().len(),
        "edges": mesh.edges().len(),
        "faces": face_count(mesh),
        "cells": mesh.cell_count(),
        "boundary_facets": mesh.boundary_facets().len(),
        "measure": mesh.measure(),
        "boundary_measure": mesh.boundary_measure(),
        "convex_domain": mesh.is_convex_domain(),
        "h": mesh.h(),
        "h_max": mesh.h_max(),
        "star_ratio": star.value,
        "star_ratio_cell": star.cell,
        "vertex_distance_ratio": distance.value,
        "vertex_distance_ratio_cell": distance.cell,
        "cells_not_star_shaped": quality.cells_not_star_shaped().len(),
        "notes": notes,
    });
    format!("{description:#}")
}

fn as_table(mesh: &Mesh, quality: &Quality) -> String {
    let worst = |Worst { value, cell }, meaning: &str| {
        format!("{} ({meaning}; least in cell {cell}, at {})", rounded(value, 3), mesh.show(&mesh.cell_centroid(cell)))
    };
    let star = match quality.cells_not_star_shaped().len() {
        0 => "radius of the ball that sees the whole cell / diameter".to_owned(),
        count => format!("not star-shaped: {count} of the cells"),
    };
    let [measure, boundary] = if mesh.dimension() == 2 { ["area", "perimeter"] } else { ["volume", "surface area"] };
    let rows = [
        ("dimension", Some(mesh.dimension().to_string())),
        ("vertices", Some(mesh.vertices().len().to_string())),
        ("edges", Some(mesh.edges().len().to_string())),
        ("faces", face_count(mesh).map(|count| count.to_string())),
        ("cells", Some(mesh.cell_count().to_string())),
        (measure, Some(rounded(mesh.measure(), 7))),
        (boundary, Some(rounded(mesh.boundary_measure(), 7))),
        ("domain", Some(if mesh.is_convex_domain() { "convex" } else { "not convex" }.to_owned())),
        ("h", Some(rounded(mesh.h(), 4))),
        ("h_max", Some(rounded(mesh.h_max(), 4))),
        ("star ratio", Some(worst(quality.star(), &star))),
        ("vertex distance", Some(worst(quality.vertex_distance(), "shortest between a cell's vertices / diameter"))),
    ];
    let lines = rows.into_iter().filter_map(|(name, value)| Some(format!("{name:<16} {}", value?)));
    lines.collect::<Vec<_>>().join("\n")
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
            assert!((description[key].as_f64().unwrap() - expected).abs() < 1e-14, "{key}");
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
