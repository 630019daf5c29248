use std::path::Path;

use super::*;

/// The cells, measure and boundary measure of the samples of each dimension.
fn expected(dimension: usize) -> (usize, f64, f64) {
    if dimension == 2 { (2, 2.0, 6.0) } else { (2, 4.0 / 3.0, 5.0 + 5f64.sqrt()) }
}

#[test]
fn every_format_gives_the_mesh_that_was_written() {
    for sample in samples::all() {
        let mesh = load(sample.name, &sample.bytes).unwrap().mesh;
        assert_eq!(
            (mesh.dimension(), mesh.vertices().len()),
            (sample.dimension, 3 * sample.dimension),
            "{}",
            sample.name
        );
        assert_measures(&mesh, expected(sample.dimension));
    }
}

#[test]
fn an_rf_mesh_is_read_from_its_two_files() {
    let folder = tempfile::tempdir().unwrap();
    let load = |name| MeshSource::parse(name, folder.path()).unwrap().load();
    let [vertices, cells] = samples::rf_house();
    std::fs::write(folder.path().join("house.ele"), cells).unwrap();
    assert!(load("house.ele").unwrap_err().to_string().contains("house.node: cannot read"));
    std::fs::write(folder.path().join("house.node"), &vertices).unwrap();
    assert_measures(&load("house.ele").unwrap().mesh, expected(3));
    assert_eq!(expand_pattern("house.*", folder.path()).unwrap(), ["house.ele"]);
    std::fs::write(folder.path().join("house.node"), vertices.replace("\n3 0", "\n7 0")).unwrap();
    assert!(load("house.ele").unwrap_err().to_string().contains("house.node:6: vertex 7 is out of turn"));
}

#[test]
fn a_text_file_saved_another_way_gives_the_same_mesh() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for sample in samples::all().into_iter().filter(|sample| sample.is_text) {
        let (text, clean) = (str::from_utf8(&sample.bytes).unwrap(), load(sample.name, &sample.bytes).unwrap().mesh);
        let variants = [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace(' ', " \t ").replace('\n', " \n  ").into_bytes(),
            text.replace(' ', "\u{a0}").into_bytes(),
            format!("\n{}", text.trim_end()).into_bytes(),
            text.replace('\n', "\n\n").replace("\\\n", "\\").into_bytes(),
            utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            let mesh = load(sample.name, variant).unwrap_or_else(|error| panic!("variant {index}: {error}")).mesh;
            assert_eq!((mesh.vertices(), cycles(&mesh)), (clean.vertices(), cycles(&clean)), "{} {index}", sample.name);
        }
    }
}

#[test]
fn a_file_that_marks_its_format_needs_no_extension() {
    for sample in samples::all().iter().filter(|sample| !["coloured.off", "textured.obj"].contains(&sample.name)) {
        assert_measures(&load("mesh.txt", &sample.bytes).unwrap().mesh, expected(sample.dimension));
    }
}

#[test]
fn gmsh_tags_may_have_gaps_and_come_in_any_order() {
    let file =
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n40 0 0 0\n10 1 0 0\n7 9 9 9\n30 1 1 0\n20 0 1 0\n$EndNodes
$Elements\n4\n1 1 0 40 10\n2 2 0 40 10 30\n3 2 0 40 30 20\n4 1 0 30 20\n$EndElements\n";
    let Loaded { mesh, notes } = load("tags.msh", file).unwrap();
    assert_eq!(mesh.vertices().len(), 4);
    assert_measures(&mesh, (2, 1.0, 4.0));
    assert_eq!(
        notes,
        ["left out 2 elements of lower dimension (points and lines)", "dropped 1 vertex that no cell uses"]
    );
}

#[test]
fn higher_order_cells_are_taken_by_their_corners_with_a_warning() {
    let gmsh = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n1 0 0 0\n2 4 0 0\n3 0 3 0\n4 2 0 0\n5 3 2 0\n6 0 1.5 0
$EndNodes\n$Elements\n1\n1 9 0 1 2 3 4 5 6\n$EndElements\n";
    let vtk = "# vtk DataFile Version 2.0\ncurved\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 6 float
0 0 0 4 0 0 0 3 0 2 0 0 3 2 0 0 1.5 0\nCELLS 1 7\n6 0 1 2 3 4 5\nCELL_TYPES 1\n22\n";
    for Loaded { mesh, notes } in [load("a.msh", gmsh).unwrap(), load("a.vtk", vtk).unwrap()] {
        assert_measures(&mesh, (1, 6.0, 12.0));
        assert!(notes[0].starts_with("took 1 higher-order cell by its corners"), "{notes:?}");
    }
}

#[test]
fn vtk_cell_types_have_their_shapes() {
    let (root2, root3) = (2f64.sqrt(), 3f64.sqrt());
    let cases: [(usize, &[usize], _); 5] = [
        (6, &[0, 1, 3, 2], (2, 1.0, 4.0)),
        (10, &[0, 1, 3, 4], (1, 1.0 / 6.0, 1.5 + root3 / 2.0)),
        (11, &[0, 1, 3, 2, 4, 5, 7, 6], (1, 1.0, 6.0)),
        (13, &[0, 1, 3, 4, 5, 7], (1, 0.5, 3.0 + root2)),
        // A wedge written as a hexahedron with repeated corners.
        (12, &[0, 1, 3, 3, 4, 5, 7, 7], (1, 0.5, 3.0 + root2)),
    ];
    for (cell_type, nodes, measures) in cases {
        let (points, count, nodes) = (spaced(samples::HOUSE.as_flattened()), nodes.len(), spaced(nodes));
        let start = "# vtk DataFile Version 3.0\none cell\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 9 float";
        let file = format!("{start}\n{points}\nCELLS 1 {}\n{count} {nodes}\nCELL_TYPES 1\n{cell_type}\n", count + 1);
        assert_measures(&load("cell.vtk", file).unwrap().mesh, measures);
    }
}

#[test]
fn written_meshes_read_back_bit_for_bit() {
    for name in ["voronoi:20", "hanging:3", "voronoi3d:9"] {
        let mesh = generate(name);
        let heights: Vec<f64> = mesh.vertices().iter().map(|vertex| vertex.y).collect();
        let vtu = write::vtu(&mesh, &[("<u> & \"v\"", &heights)], &[]);
        assert_eq!(write::Format::Off.bytes(&mesh).is_ok(), mesh.dimension() == 2);
        for bytes in write::Format::Off.bytes(&mesh).into_iter().chain([vtu]) {
            let Loaded { mesh: copy, notes } = load("copy", bytes).unwrap();
            assert_eq!((copy.vertices(), cycles(&copy), notes), (mesh.vertices(), cycles(&mesh), vec![]));
        }
    }
}

#[test]
fn a_missing_file_is_named() {
    let source = MeshSource::parse("absent.off", Path::new("meshes")).unwrap();
    assert!(source.load().unwrap_err().to_string().contains("absent.off: cannot read it"));
}

#[test]
fn a_written_gmsh_file_holds_the_same_mesh_or_is_refused() {
    for name in ["triangles:3", "squares:3", "tetrahedra:2", "cubes:2"] {
        let mesh = generate(name);
        let copy = load("copy.msh", write::Format::Msh.bytes(&mesh).unwrap()).unwrap().mesh;
        assert_eq!((copy.vertices(), copy.edges()), (mesh.vertices(), mesh.edges()), "{name}");
        assert!((0..mesh.cell_count()).all(|cell| copy.cell_vertices(cell) == mesh.cell_vertices(cell)), "{name}");
    }
    for name in ["voronoi:20", "nonconvex:2", "hanging:2", "voronoi3d:9"] {
        let message = write::Format::Msh.bytes(&generate(name)).unwrap_err().to_string();
        assert!(message.contains("Gmsh's format cannot hold cell"), "{message}");
    }
}
