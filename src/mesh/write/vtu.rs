//! VTK's XML format for unstructured grids, compressed.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::shape::{Shape, standard_cell};
use crate::mesh::read::vtk::cell_type::{HEXAHEDRON, POLYGON, POLYHEDRON, QUADRILATERAL, TETRAHEDRON, TRIANGLE};
use crate::mesh::topology::Mesh;

/// Each cell's type and corners, if all are of the four shapes that every finite-element code reads.
fn standard_cells(mesh: &Mesh) -> Option<(Vec<usize>, Vec<Vec<usize>>)> {
    let typed = |cell| match standard_cell(mesh, cell)? {
        (Shape::Triangle, corners) => Some((TRIANGLE, corners)),
        (Shape::Quadrilateral, corners) => Some((QUADRILATERAL, corners)),
        (Shape::Tetrahedron, corners) => Some((TETRAHEDRON, corners)),
        (Shape::Hexahedron, corners) => Some((HEXAHEDRON, corners)),
        (Shape::Prism | Shape::Pyramid, _) => None,
    };
    (0..mesh.cell_count()).map(typed).collect()
}

fn cell_arrays(mesh: &Mesh) -> String {
    let cells = 0..mesh.cell_count();
    let (types, corners) = standard_cells(mesh).unwrap_or_else(|| {
        let general = if mesh.dimension() == 2 { POLYGON } else { POLYHEDRON };
        cells.clone().map(|cell| (general, mesh.cell_vertices(cell).to_vec())).collect()
    });
    let mut arrays = list_arrays(["connectivity", "offsets"], corners.into_iter());
    arrays += &array(r#"type="UInt8" Name="types""#, types.iter().map(|&cell_type| cell_type as u8));
    if types.contains(&POLYHEDRON) {
        arrays += &list_arrays(["faces", "faceoffsets"], cells.map(|cell| face_stream(mesh, cell)));
    }
    arrays
}

/// The mesh in VTK's XML format, with named fields of one value for each vertex or cell.
/// Polyhedra take the `faces` layout, which old and new versions of VTK both read.
pub(crate) fn vtu(mesh: &Mesh, point_data: &[(&str, &[f64])], cell_data: &[(&str, &[f64])]) -> Vec<u8> {
    let coordinates = mesh.vertices().iter().flat_map(|vertex| vertex.iter().flat_map(|x| x.to_le_bytes()));
    let points = array(r#"type="Float64" Name="Points" NumberOfComponents="3""#, coordinates);
    let lists = cell_arrays(mesh);
    let (vertex_count, cell_count) = (mesh.vertices().len(), mesh.cell_count());
    let (point_data, cell_data) = (fields("PointData", point_data), fields("CellData", cell_data));
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor">
<UnstructuredGrid>
<Piece NumberOfPoints="{vertex_count}" NumberOfCells="{cell_count}">
{point_data}{cell_data}<Points>
{points}</Points>
<Cells>
{lists}</Cells>
</Piece>
</UnstructuredGrid>
</VTKFile>
"#
    )
    .into_bytes()
}

/// The number of faces, then for each its number of vertices and those vertices, turning about the outward normal.
fn face_stream(mesh: &Mesh, cell: usize) -> Vec<usize> {
    let mut stream = vec![mesh.cell_faces(cell).len()];
    for &face in mesh.cell_faces(cell) {
        let cycle = mesh.outward_cycle(face);
        stream.push(cycle.len());
        stream.extend(cycle);
    }
    stream
}

fn fields(tag: &str, fields: &[(&str, &[f64])]) -> String {
    let escaped = |name: &str| {
        let plain = |c: char| c.is_ascii_alphanumeric() || " _-.,:=()".contains(c);
        let kept = name.chars().filter(|c| !c.is_control());
        kept.map(|c| if plain(c) { c.to_string() } else { format!("&#{};", u32::from(c)) }).collect::<String>()
    };
    let field = |(name, values): &(&str, &[f64])| {
        array(&format!(r#"type="Float64" Name="{}""#, escaped(name)), values.iter().flat_map(|x| x.to_le_bytes()))
    };
    let Some((shown, _)) = fields.first() else { return String::new() };
    format!("<{tag} Scalars=\"{}\">\n{}</{tag}>\n", escaped(shown), fields.iter().map(field).collect::<String>())
}

/// Two arrays: the lists end to end, and where each ends.
fn list_arrays(names: [&str; 2], lists: impl Iterator<Item = Vec<usize>>) -> String {
    let (mut items, mut ends) = (Vec::new(), Vec::new());
    for list in lists {
        items.extend(list);
        ends.push(items.len());
    }
    let integers = |(name, values): (&str, Vec<usize>)| {
        array(&format!(r#"type="Int64" Name="{name}""#), values.into_iter().flat_map(|n| (n as u64).to_le_bytes()))
    };
    names.into_iter().zip([items, ends]).map(integers).collect()
}

/// One compressed block, after a header of the number of blocks, their size, the last one's, and its compressed size.
fn array(attributes: &str, bytes: impl Iterator<Item = u8>) -> String {
    let bytes: Vec<u8> = bytes.collect();
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    let block = encoder.write_all(&bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail");
    let header = [1, bytes.len(), bytes.len(), block.len()].map(|size| (size as u64).to_le_bytes());
    let (header, block) = (BASE64.encode(header.as_flattened()), BASE64.encode(block));
    format!("<DataArray {attributes} format=\"binary\">\n{header}{block}\n</DataArray>\n")
}
