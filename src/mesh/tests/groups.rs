//! The names and tags of the boundary follow its facets through every mend.

use super::*;

/// Each group's tag, name and measure.
fn groups(mesh: &Mesh) -> Vec<(i64, &str, f64)> {
    let measure = |facet| mesh.boundary_area_vector(mesh.boundary_facets().binary_search(&facet).unwrap()).norm();
    let total = |group: &BoundaryGroup| group.facets.iter().copied().map(measure).sum::<f64>();
    mesh.boundary_groups().iter().map(|group| (group.tag, group.name.as_deref().unwrap_or(""), total(group))).collect()
}

/// Two squares in the plane y = 3, after an unused node. One line spans both, and one lies between them.
const VERSION_2: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n1 4 \"sea floor\"\n2 7 \"water\"
$EndPhysicalNames\n$Nodes\n7\n9 5 5 5\n1 0 3 0\n2 1 3 0\n3 2 3 0\n4 0 3 1\n5 1 3 1\n6 2 3 1\n$EndNodes\n$Elements\n7
1 1 2 4 1 1 3\n2 1 2 7 2 3 6\n3 1 2 4 2 6 3\n4 1 2 8 3 2 5\n5 1 2 0 4 1 4\n6 3 2 7 1 1 2 5 4\n7 3 2 7 1 2 3 6 5\n$EndElements\n";

#[test]
fn gmsh_2_gives_each_line_its_group() {
    assert_eq!(groups(&load("a.msh", VERSION_2).unwrap().mesh), [(4, "sea floor", 3.0), (7, "", 1.0), (8, "", 0.0)]);
}

#[test]
fn gmsh_4_gives_each_face_the_groups_of_its_entity() {
    let file = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 5 \"base\"\n$EndPhysicalNames
$Entities\n1 0 1 1\n1 0 0 0 0\n3 0 0 0 2 1 0 2 -5 6 0\n1 0 0 0 2 1 1 1 5 1 3\n$EndEntities
$Nodes\n1 4 1 4\n3 1 0 4\n1\n2\n3\n4\n0 0 0\n2 0 0\n0 1 0\n0 0 1\n$EndNodes
$Elements\n2 2 1 2\n2 3 2 1\n1 1 2 3\n3 1 4 1\n2 1 2 3 4\n$EndElements\n";
    assert_eq!(groups(&load("a.msh", file).unwrap().mesh), [(5, "base", 1.0), (6, "", 1.0)]);
}

#[test]
fn vtk_gives_tags_as_meshio_converts_them() {
    let file = "# vtk DataFile Version 4.2\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 3 float\n0 0 0 4 0 0 0 3 0
CELLS 2 7\n2 1 2\n3 0 1 2\nCELL_TYPES 2\n3 5\nCELL_DATA 2\nFIELD FieldData 1\ngmsh:physical 1 2 int\n11 1\n";
    assert_eq!(groups(&load("a.vtk", file).unwrap().mesh), [(11, "", 5.0)]);
}

#[test]
fn a_written_gmsh_file_keeps_the_groups_and_names_the_rest() {
    let written = write::Format::Msh.bytes(&load("a.msh", VERSION_2).unwrap().mesh).unwrap();
    assert_eq!(
        groups(&load("b.msh", written).unwrap().mesh),
        [(4, "sea floor", 3.0), (7, "", 1.0), (8, "boundary", 3.0)]
    );
}
