//! Writes meshes for other programs, with every coordinate exact.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::topology::Mesh;
use crate::error::{Error, Result};

/// The polygons of a 2D mesh in Geomview's OFF.
pub(crate) fn off(mesh: &Mesh) -> Result<Vec<u8>> {
    if mesh.dimension() != 2 {
        return Err(Error::new("an OFF file holds polygons, not polyhedra").with_help("write a 3D mesh as `.vtu`"));
    }
    let mut text = format!("OFF\n{} {} {}\n", mesh.vertices().len(), mesh.cell_count(), mesh.edges().len());
    text.extend(mesh.vertices().iter().map(|vertex| format!("{:?} {:?} 0\n", vertex.x, vertex.y)));
    for cycle in mesh.polygons.iter() {
        text += &cycle.len().to_string();
        text.extend(cycle.iter().map(|vertex| format!(" {vertex}")));
        text.push('\n');
    }
    Ok(text.into_bytes())
}

const VTK_POLYGON: usize = 7;
const VTK_POLYHEDRON: usize = 42;

/// The mesh in VTK's XML format, with named fields of one value for each vertex or cell.
/// Polyhedra take the `faces` layout, which old and new versions of VTK both read.
pub(crate) fn vtu(mesh: &Mesh, point_data: &[(&str, &[f64])], cell_data: &[(&str, &[f64])]) -> Vec<u8> {
    let cells = || 0..mesh.cell_count();
    let coordinates = mesh.vertices().iter().flat_map(|vertex| vertex.iter().flat_map(|x| x.to_le_bytes()));
    let points = array(r#"type="Float64" Name="Points" NumberOfComponents="3""#, coordinates);
    let mut lists = list_arrays(["connectivity", "offsets"], cells().map(|cell| mesh.cell_vertices(cell).to_vec()));
    let cell_type = if mesh.dimension() == 2 { VTK_POLYGON } else { VTK_POLYHEDRON };
    lists += &array(r#"type="UInt8" Name="types""#, cells().map(|_| cell_type as u8));
    if mesh.dimension() == 3 {
        lists += &list_arrays(["faces", "faceoffsets"], cells().map(|cell| face_stream(mesh, cell)));
    }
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
    for face in mesh.cell_faces(cell) {
        let cycle = mesh.polygon_vertices(face.polygon);
        stream.push(cycle.len());
        if face.outward { stream.extend(cycle) } else { stream.extend(cycle.iter().rev()) }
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
