//! Gmsh's format 2.2 in ASCII, which is the one that most finite-element codes read.

use super::shape::{Shape, standard_cell};
use crate::error::{Error, Result};
use crate::mesh::topology::{BoundaryGroup, Mesh};

struct Element {
    gmsh_type: u8,
    /// Both the physical and the elementary tag.
    tag: i64,
    vertices: Vec<usize>,
}

/// The cells are the physical group "domain". The boundary keeps its groups, and what is in none is "boundary".
pub(super) fn msh(mesh: &Mesh) -> Result<Vec<u8>> {
    let groups = groups_of_whole_boundary(mesh);
    let domain_tag = unused_tag(&groups);
    let mut elements = Vec::new();
    for group in &groups {
        let positions = group.facets.iter().filter_map(|facet| mesh.boundary_facets().binary_search(facet).ok());
        elements.extend(positions.map(|position| facet_element(mesh, position, group.tag)));
    }
    for cell in 0..mesh.cell_count() {
        elements.push(cell_element(mesh, cell, domain_tag)?);
    }

    let dimension = mesh.dimension();
    let name_line =
        |group: &BoundaryGroup| Some(format!("{} {} \"{}\"\n", dimension - 1, group.tag, group.name.as_ref()?));
    let mut names: Vec<String> = groups.iter().filter_map(name_line).collect();
    names.push(format!("{dimension} {domain_tag} \"domain\"\n"));
    let mut text = String::from("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
    text += &format!("$PhysicalNames\n{}\n{}$EndPhysicalNames\n", names.len(), names.concat());
    text += &format!("$Nodes\n{}\n", mesh.vertices().len());
    for (number, vertex) in (1..).zip(mesh.vertices()) {
        text += &format!("{number} {:?} {:?} {:?}\n", vertex.x, vertex.y, vertex.z);
    }
    text += &format!("$EndNodes\n$Elements\n{}\n", elements.len());
    for (number, Element { gmsh_type, tag, vertices }) in (1..).zip(&elements) {
        text += &format!("{number} {gmsh_type} 2 {tag} {tag}");
        text.extend(vertices.iter().map(|vertex| format!(" {}", vertex + 1)));
        text.push('\n');
    }
    text += "$EndElements\n";
    Ok(text.into_bytes())
}

fn groups_of_whole_boundary(mesh: &Mesh) -> Vec<BoundaryGroup> {
    let mut groups = mesh.boundary_groups().to_vec();
    groups.retain(|group| !group.facets.is_empty());
    let is_grouped = |facet: &usize| groups.iter().any(|group| group.facets.binary_search(facet).is_ok());
    let facets: Vec<usize> = mesh.boundary_facets().iter().copied().filter(|facet| !is_grouped(facet)).collect();
    if !facets.is_empty() {
        let is_name_free = groups.iter().all(|group| group.name.as_deref() != Some("boundary"));
        groups.push(BoundaryGroup { tag: unused_tag(&groups), name: is_name_free.then(|| "boundary".into()), facets });
    }
    groups
}

fn unused_tag(groups: &[BoundaryGroup]) -> i64 {
    groups.last().map_or(1, |group| group.tag.saturating_add(1))
}

fn cell_element(mesh: &Mesh, cell: usize, tag: i64) -> Result<Element> {
    let Some((shape, vertices)) = standard_cell(mesh, cell) else {
        let corners = mesh.cell_vertices(cell).len();
        let (what, help) = if mesh.dimension() == 2 {
            (
                "polygon",
                "it holds triangles and convex quadrilaterals: use triangles:N or squares:N, or write vtu or off",
            )
        } else {
            (
                "polyhedron",
                "it holds tetrahedra, pyramids, prisms and hexahedra: use tetrahedra:N or cubes:N, or write vtu",
            )
        };
        let cause = format!("Gmsh's format cannot hold cell {cell}, a {what} with {corners} vertices");
        return Err(Error::new(cause).with_help(help));
    };
    let gmsh_type = match shape {
        Shape::Triangle => 2,
        Shape::Quadrilateral => 3,
        Shape::Tetrahedron => 4,
        Shape::Hexahedron => 5,
        Shape::Prism => 6,
        Shape::Pyramid => 7,
    };
    Ok(Element { gmsh_type, tag, vertices })
}

/// The boundary facet at `position`, with its normal outward.
fn facet_element(mesh: &Mesh, position: usize, tag: i64) -> Element {
    let mut vertices = mesh.facet_vertices(mesh.boundary_facets()[position]).to_vec();
    if mesh.boundary_sign(position) < 0.0 {
        vertices.reverse();
    }
    // Lines, triangles and quadrilaterals are the types 1, 2 and 3.
    Element { gmsh_type: vertices.len() as u8 - 1, tag, vertices }
}
