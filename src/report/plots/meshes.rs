//! Pictures of meshes: the edges in 2D, the surface in 3D.

use std::collections::HashSet;
use std::f64::consts::TAU;
use std::path::Path;
use std::sync::Arc;

use super::view::View;
use super::{MOST_PANELS, note_the_rest};
use crate::error::{Error, Result};
use crate::files;
use crate::mesh::{Mesh, OrientedFace, Point};
use crate::report::figure::{Colour, Figure, GREY, Look, Pen, Spot};
use crate::report::number::{counted, significant};
use crate::report::runs::cases;
use crate::results::{NamedMesh, Results};

const EDGE: Colour = [40, 56, 76];

/// An SVG takes about 100 bytes an edge, and viewers give up on much more than this.
const MOST_SVG_MARKS: usize = 500_000;

/// A marked cell that is smaller than this, in points, also gets a ring of this radius.
const RING: f64 = 9.0;

/// Draws a mesh into a `.png` or `.svg` file, with the `marked` cells in colour.
pub(crate) fn draw_mesh(mesh: &Mesh, marked: &[usize], title: &str, path: &Path) -> Result<()> {
    let extension = path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let mut figure = drawing(mesh, marked, 520.0).centred(540.0, 4.0);
    let marks = if marked.is_empty() { String::new() } else { format!("; {} marked", marked.len()) };
    figure.paragraph(&(description(mesh) + &marks), 12.0, GREY, 1);
    let figure = figure.titled(title);
    let refusal = |cause: &str, help: &str| Err(Error::new(cause).with_help(help).in_file(path));
    match extension.as_deref() {
        Some("png") => files::write(path, figure.png()?),
        Some("svg") if figure.marks.len() <= MOST_SVG_MARKS => files::write(path, figure.svg()?),
        Some("svg") => {
            refusal(&format!("the picture has more than the {MOST_SVG_MARKS} shapes allowed in an SVG"), "write a .png")
        }
        _ => refusal("this is no name for a picture", "end it in .png or .svg"),
    }
}

/// The meshes of a study that has more than one.
pub(in crate::report) fn meshes(results: &Results) -> Option<Figure> {
    let mut distinct: Vec<&NamedMesh> = Vec::new();
    for named in cases(results).filter_map(|case| case.mesh.as_ref()) {
        if !distinct.iter().any(|known| Arc::ptr_eq(&known.mesh, &named.mesh) || known.name == named.name) {
            distinct.push(named);
        }
    }
    if distinct.len() < 2 {
        return None;
    }
    let panel = |named: &&NamedMesh| {
        let mut panel = drawing(&named.mesh, &[], 200.0).centred(220.0, 6.0);
        panel.paragraph(&named.name, 11.5, EDGE, 2);
        panel.paragraph(&description(&named.mesh), 11.0, GREY, 1);
        panel
    };
    let columns = if matches!(distinct.len(), 5 | 6 | 9) { 3 } else { 4 };
    let mut figure = Figure::grid(distinct.iter().take(MOST_PANELS).map(panel).collect(), columns);
    note_the_rest(&mut figure, MOST_PANELS, distinct.len(), "meshes");
    Some(figure.titled(""))
}

fn description(mesh: &Mesh) -> String {
    format!("{}, h = {}", counted(mesh.cell_count(), "cell", "cells"), significant(mesh.h()))
}

/// The mesh in a square of this `side`, with the `marked` cells in colour.
fn drawing(mesh: &Mesh, marked: &[usize], side: f64) -> Figure {
    let view = View::of(mesh, side);
    let mut figure = Figure::new(view.size.x, view.size.y);
    // Small cells get thin edges, or the picture would be all edges.
    let pen = Pen::solid(EDGE, (0.07 * mesh.h() * view.scale).clamp(0.1, 0.7));
    if mesh.dimension() == 2 {
        mesh.edges().iter().for_each(|edge| figure.line(&image(mesh, &view, edge), pen));
    } else {
        draw_surface(&mut figure, mesh, &view, pen);
    }
    // Marked cells are drawn last, so that those inside a solid show through it.
    for &cell in marked {
        draw_marked_cell(&mut figure, mesh, &view, cell);
    }
    figure
}

fn draw_surface(figure: &mut Figure, mesh: &Mesh, view: &View, pen: Pen) {
    const IN_SHADOW: [f64; 3] = [196.0, 208.0, 222.0];
    let boundary: HashSet<usize> = mesh.boundary_facets().iter().copied().collect();
    let faces = (0..mesh.cell_count()).flat_map(|cell| mesh.cell_faces(cell));
    for (polygon, light) in facing(mesh, view, faces.filter(|face| boundary.contains(&face.polygon))) {
        let corners = image(mesh, view, mesh.polygon_vertices(polygon));
        figure.area(corners.clone(), IN_SHADOW.map(|shade| (shade + 0.8 * light * (255.0 - shade)) as u8), 1.0);
        figure.outline(&corners, pen);
    }
}

fn draw_marked_cell(figure: &mut Figure, mesh: &Mesh, view: &View, cell: usize) {
    let colour = Look::of(1).colour;
    let polygons = match mesh.dimension() {
        2 => vec![cell],
        _ => facing(mesh, view, mesh.cell_faces(cell).iter()).into_iter().map(|(polygon, _)| polygon).collect(),
    };
    let centre = view.spot(&mesh.cell_centroid(cell));
    let mut reach: f64 = 0.0;
    for polygon in polygons {
        let corners = image(mesh, view, mesh.polygon_vertices(polygon));
        reach = corners.iter().map(|corner| (corner - centre).norm()).fold(reach, f64::max);
        figure.area(corners.clone(), colour, 0.5);
        figure.outline(&corners, Pen::solid(colour, 1.1));
    }
    if reach < RING / 2.0 {
        let direction = |step: u32| libm::sincos(f64::from(step) * TAU / 24.0);
        let ring: Vec<Spot> = (0..24).map(direction).map(|(x, y)| centre + Spot::new(x, y) * RING).collect();
        figure.outline(&ring, Pen::solid(colour, 1.4));
    }
}

fn image(mesh: &Mesh, view: &View, vertices: &[usize]) -> Vec<Spot> {
    vertices.iter().map(|&vertex| view.spot(&mesh.vertices()[vertex])).collect()
}

/// The polygons that face the viewer, from far to near, each with its light from 0 to 1.
fn facing<'a>(mesh: &Mesh, view: &View, faces: impl Iterator<Item = &'a OrientedFace>) -> Vec<(usize, f64)> {
    let mut seen: Vec<(f64, usize, f64)> = Vec::new();
    for face in faces {
        let corners: Vec<Point> =
            mesh.polygon_vertices(face.polygon).iter().map(|&vertex| mesh.vertices()[vertex]).collect();
        let area: Point = corners.windows(2).map(|pair| (pair[0] - corners[0]).cross(&(pair[1] - corners[0]))).sum();
        let normal = area.normalize() * if face.outward { 1.0 } else { -1.0 };
        if normal.dot(&view.eye()) > 0.0 {
            let nearness = corners.iter().sum::<Point>().dot(&view.eye()) / corners.len() as f64;
            seen.push((nearness, face.polygon, normal.dot(&Point::new(0.0, -0.5, 0.86)).max(0.0)));
        }
    }
    seen.sort_by(|a, b| a.0.total_cmp(&b.0));
    seen.into_iter().map(|(_, polygon, light)| (polygon, light)).collect()
}
