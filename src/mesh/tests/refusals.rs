use super::*;
use build::Draft;

#[test]
fn bad_polygons_are_refused_by_cell_and_line() {
    let cases: [(&[&[usize]], &str); 8] = [
        (&[&[0, 1, 4, 3], &[1, 2, 4, 5]], "bad.off:10: cell 1 crosses itself"),
        (&[&[0, 1, 4, 3], &[0, 1, 2]], "bad.off:10: cell 1 has no area"),
        (&[&[0, 1, 4, 3], &[2, 5, 5]], "bad.off:10: cell 1 has no area"),
        (&[&[0, 2, 5, 1, 3]], "bad.off:9: cell 0 touches itself"),
        (&[&[0, 1, 4, 3], &[1, 2, 6, 4]], "bad.off:10: cell 1 uses vertex 6, but there are 6, numbered from 0"),
        (&[&[0, 1, 4, 3], &[1, 2, 5, 4], &[1, 5, 4]], "bad.off:11: cell 2 overlaps cell 1 (line 10)"),
        (
            &[&[0, 1, 4, 3], &[1, 2, 5, 4], &[4, 1, 2]],
            "bad.off:11: cell 2 is a third cell on the edge through (1, 0), (1, 1)",
        ),
        (&[&[0, 1, 4, 3], &[3, 4, 1, 0]], "bad.off:10: cell 1 overlaps cell 0 (line 9)"),
    ];
    for (cells, expected) in cases {
        assert_refused("bad.off", off_text(&DOMINO, cells), expected);
    }
}

#[test]
fn cracks_and_overlaps_are_never_taken_for_a_boundary() {
    let square = |x: f64, y: f64, side: f64| [[x, y], [x + side, y], [x + side, y + side], [x, y + side]];
    let beside = [square(1.001, 0.0, 1.0), square(0.999, 0.0, 1.0), square(1.001, 0.8, 1.0)];
    for second in beside.into_iter().chain([square(0.4, 0.4, 0.2), square(0.99, 0.99, 1.0)]) {
        let file = off_text(&[square(0.0, 0.0, 1.0), second].concat(), &[&[0, 1, 2, 3], &[4, 5, 6, 7]]);
        assert_refused("two.off", file, "overlaps cell");
    }
}

#[test]
fn bad_polyhedra_are_refused_by_cell() {
    let changed = |change: fn(&mut Vec<Vec<Vec<usize>>>)| {
        let mesh = generate("cubes:2");
        let mut cells = cycles(&mesh);
        change(&mut cells);
        refusal(Draft::of(3, mesh.vertices().to_vec(), cells))
    };
    assert!(changed(|cells| drop(cells[3].pop())).starts_with("cell 3 is not closed"));
    assert!(changed(|cells| cells[3][0].swap(0, 1)).contains("that crosses itself"));
    assert!(changed(|cells| cells.push(cells[0].clone())).starts_with("cell 8 overlaps cell 0"));
    // Two cells cut the square between them along different diagonals.
    let cut_top = |cells: &mut Vec<Vec<Vec<usize>>>| {
        let [a, b, c, d] = cells[0].remove(1)[..] else { panic!("a cube has square faces") };
        cells[0].extend([vec![a, b, c], vec![c, d, a]]);
        cells[4].splice(..1, [vec![b, c, d], vec![d, a, b]]);
    };
    assert!(changed(cut_top).starts_with("cell 0 meets or overlaps cell 4"));
}

#[test]
fn a_polyhedron_that_passes_through_itself_is_refused() {
    // A cube whose lid is dented so deeply that it comes out through the floor.
    let mut vertices: Vec<Point> = samples::HOUSE.map(Point::from).into();
    vertices[8] = Point::new(0.4, 0.45, -0.2);
    let faces = samples::HOUSE_FACES.iter().filter(|face| face[..] != [4, 5, 6, 7]);
    let faces: Vec<Vec<usize>> = faces.map(|face| face.iter().map(|&vertex| vertex as usize).collect()).collect();
    assert!(refusal(Draft::of(3, vertices.clone(), [faces.clone()])).starts_with("cell 0 crosses itself"));
    vertices[8].z = 0.1;
    approx::assert_relative_eq!(Mesh::from_polyhedra(vertices, vec![faces]).unwrap().measure(), 0.7, epsilon = 1e-14);
}

#[test]
fn a_curved_surface_is_refused_with_what_to_do() {
    let mut draft = draft_of(&generate("triangles:2"));
    draft.vertices[4].z = 0.1;
    let message = refusal(draft);
    assert!(message.contains("not in one plane") && message.contains("mesh the volume"), "{message}");
}

#[test]
fn a_header_that_claims_too_much_is_refused_without_allocating() {
    let claims = [
        ("a.off", "OFF\n1000000000000 1 0\n0 0 0\n", "a.off:2:"),
        ("a.typ2", "Vertices\n1000000000000\n0 0\n", "a.typ2:2:"),
        ("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1000000000000\n", "a.msh:5:"),
        ("a.vtk", "# vtk DataFile Version 2.0\n\nBINARY\nDATASET POLYDATA\nPOINTS 1000000000000 float\n", "a.vtk:5:"),
    ];
    for (name, file, place) in claims {
        assert_refused(name, file, &format!("{place} the file is too short for the 1000000000000 "));
    }
    assert_refused("a.off", "OFF 0 10000001 0\n", "a.off:1: 10000001 cells are more than the limit of 10000000");
    let bomb = samples::mat_file(&[samples::mat_numbers("node", 200_000, &vec![0.0; 400_000])], true);
    assert_refused("bomb.mat", bomb, "more than the limit of 200 times the file's size");
    assert_refused("deep.vtu", "<a>".repeat(100_000), "nested deeper than the limit");
}

#[test]
fn unreadable_files_are_refused_with_the_cause() {
    let off = off_text(&DOMINO, &[&[0, 1, 4, 3], &[1, 2, 5, 4]]);
    assert_refused("a.off", &off[..off.len() - 10], "a.off:9: the file ends where a face should be");
    assert_refused("a.off", &off[..off.len() - 3], "a.off:10: the line ends where the index of a vertex should be");
    assert_refused("a.off", off.replace("6 2 0", "6 1 0"), "a.off:10: found `4` after the last face");
    assert_refused("a.off", off.replace("2.0 1.0", "2,0 1,0"), "with a decimal point");
    assert_refused("a.off", off.replace("2.0 1.0", "nan 1.0"), "a.off:8: expected a coordinate, found `nan`");
    assert_refused("a.off", off.replace("2.0 1.0", "1e200 1.0"), "a.off:10: cell 1 has a vertex at (1e200, 1)");
    assert_refused("a.off", "", "the file is empty");
    assert_refused("a.obj", "v 0 0 0\nv 1 0 0\nl 1 2\n", "only points and lines");
    assert_refused("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 0 1 2\n", "a.obj:4: cell 1 uses vertex 0");
    assert_refused("a.msh", "4 2 4\n0 0 1\n", "a FreeFEM mesh");
    assert_refused("a.stl", "solid", "convert it to one of .off");
    assert_refused("a.msh", "$MeshFormat\n4 0 8\n$EndMeshFormat\n", "-format msh41");
    assert_refused("a.vtu", r#"<VTKFile type="PolyData"><PolyData/></VTKFile>"#, "Append Datasets");
    assert_refused("a.mat", format!("{:124}\0\x02IM", "MATLAB 7.3 MAT-file"), "save('-v7'");
    assert_refused("a.mat", samples::mat_file(&[samples::mat_domino("p")], true), "no mesh among the variables [p]");
}
