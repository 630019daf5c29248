use approx::assert_relative_eq;
use nalgebra::Rotation3;

use super::*;
use build::Draft;

/// The same mesh with every cell holding its own copies of its vertices, each moved by up to `noise`.
fn unshared(mesh: &Mesh, noise: f64) -> Draft {
    let mut draft = draft_of(mesh);
    draft.vertices.clear();
    for (index, cell) in draft.cells.iter_mut().enumerate() {
        let (own, first) = (mesh.cell_vertices(index), draft.vertices.len());
        let shift = Point::new(1.0, -1.0, (mesh.dimension() - 2) as f64) * noise * (index % 5) as f64 / 4.0;
        draft.vertices.extend(own.iter().map(|&vertex| mesh.vertices()[vertex] + shift));
        cell.cycles.items_mut().iter_mut().for_each(|v| *v = first + own.iter().position(|own| own == v).unwrap());
    }
    draft
}

/// `hanging:4` as a quadtree code would write it, each cell by its four corners.
fn unlisted_hanging_nodes() -> Draft {
    let mesh = generate("hanging:4");
    let corners = |cell: usize| {
        let is_corner =
            |&v: &usize| (mesh.vertices()[v] - mesh.cell_centroid(cell)).norm() > 0.49 * mesh.cell_diameter(cell);
        [mesh.cell_vertices(cell).iter().copied().filter(is_corner).collect::<Vec<_>>()]
    };
    Draft::of(2, mesh.vertices().to_vec(), (0..mesh.cell_count()).map(corners))
}

#[test]
fn clockwise_cells_give_the_same_mesh() {
    let mesh = generate("voronoi:12");
    for step in [1, 3] {
        let mut draft = draft_of(&mesh);
        draft.cells.iter_mut().step_by(step).for_each(|cell| cell.cycles[0].reverse());
        let Loaded { mesh: mended, notes } = draft.build().unwrap();
        assert_eq!((mended.vertices(), cycles(&mended)), (mesh.vertices(), cycles(&mesh)));
        assert_eq!(notes, [format!("reversed {} cells listed clockwise", 12 / step)]);
    }
}

#[test]
fn a_vertex_written_twice_is_welded() {
    let points = [&DOMINO[..], &[[1.0 + 3e-13, 1.0]]].concat();
    let Loaded { mesh, notes } = load("twice.off", off_text(&points, &[&[0, 1, 4, 3], &[1, 2, 5, 6, 1]])).unwrap();
    assert_eq!((mesh.vertices().len(), mesh.boundary_facets().len()), (6, 6));
    assert_eq!(notes, ["welded 1 vertex written more than once"]);
}

#[test]
fn cells_that_share_no_vertices_are_joined() {
    for (name, noise) in [("voronoi:30", 0.0), ("voronoi:30", 1e-7), ("cubes:3", 1e-7), ("voronoi3d:10", 1e-14)] {
        let mesh = generate(name);
        let mended = unshared(&mesh, noise).build().unwrap().mesh;
        assert_eq!(mended.vertices().len(), mesh.vertices().len(), "{name}");
        assert_measures(&mended, (mesh.cell_count(), 1.0, mesh.boundary_measure()));
    }
}

#[test]
fn a_short_edge_is_not_a_doubled_vertex() {
    assert_eq!(polygon(&[[0., 0.], [1., 0.], [1., 1. - 1e-9], [1. - 1e-9, 1.], [0., 1.]]).vertices().len(), 5);
    // Nor is a thin domain a gap between its sides.
    let strip = DOMINO.map(|[x, y]| [x, 1e-7 * y]);
    let Loaded { mesh, notes } = load("strip.off", off_text(&strip, &[&[0, 1, 4, 3], &[1, 2, 5, 4]])).unwrap();
    assert_eq!((mesh.vertices().len(), notes.len()), (6, 0));
}

#[test]
fn unlisted_hanging_nodes_are_inserted_in_order() {
    // The nodes at thirds of a slanted edge, written to six digits.
    let points = [[0., 0.], [1., 0.], [2., 1.], [0., 1.], [1.33333, 0.333333], [1.66667, 0.666667], [2., 0.]];
    let file = off_text(&points, &[&[0, 1, 2, 3], &[1, 6, 4], &[4, 6, 5], &[5, 6, 2]]);
    let Loaded { mesh, notes } = load("hanging.off", file).unwrap();
    assert_eq!(mesh.cell_vertices(0), [0, 1, 4, 5, 2, 3]);
    assert_measures(&mesh, (4, 2.0, 6.0));
    assert_eq!(notes, ["inserted 2 hanging nodes that the larger cell did not list"]);
}

/// `cubes:2` with its first cube cut in eight, and its last in six tetrahedra.
fn octree() -> Draft {
    let mut draft = draft_of(&generate("cubes:2"));
    draft.cells = draft.cells[1..7].to_vec();
    for (name, shift) in [("cubes:2", 0.0), ("tetrahedra:1", 0.5)] {
        let mut part = draft_of(&generate(name));
        part.cells.iter_mut().flat_map(|cell| cell.cycles.items_mut()).for_each(|v| *v += draft.vertices.len());
        draft.vertices.extend(part.vertices.iter().map(|vertex| (vertex / 2.0).add_scalar(shift)));
        draft.cells.extend(part.cells);
    }
    draft
}

#[test]
fn faces_are_divided_to_match_smaller_neighbours() {
    let Loaded { mesh, notes } = octree().build().unwrap();
    assert_measures(&mesh, (20, 1.0, 6.0));
    assert!(notes[2].starts_with("inserted 9 hanging nodes") && notes[3].starts_with("divided 6 faces"), "{notes:?}");
    // The first cube that is whole has four faces towards the small cubes; the third touches them along an edge.
    assert_eq!((mesh.cell_faces(0).len(), mesh.cell_vertices(0).len()), (9, 13));
    assert_eq!((mesh.cell_faces(2).len(), mesh.cell_vertices(2).len()), (7, 9));
}

#[test]
fn size_and_offset_change_nothing() {
    let drafts = [
        unlisted_hanging_nodes(),
        octree(),
        unshared(&generate("voronoi:30"), 0.0),
        draft_of(&generate("voronoi3d:20")),
    ];
    for draft in drafts {
        let unit = draft.clone().build().unwrap();
        assert_measures(&unit.mesh, (draft.cells.len(), 1.0, 2.0 * draft.dimension as f64));
        for (scale, offset) in [(1e-6, 0.0), (1e-6, 1e-3), (1e3, 0.0), (1e3, 5e6), (1.0, -1e6)] {
            let shift = Point::new(offset, offset / 3.0, (draft.dimension - 2) as f64 * offset);
            let mut moved = draft.clone();
            moved.vertices.iter_mut().for_each(|vertex| *vertex = *vertex * scale + shift);
            let Loaded { mesh, notes } = moved.build().unwrap();
            assert_eq!((cycles(&mesh), &notes), (cycles(&unit.mesh), &unit.notes), "{scale} {offset}");
            assert_relative_eq!(mesh.h(), unit.mesh.h() * scale, max_relative = 1e-8);
            assert_relative_eq!(Quality::of(&mesh).star().value, Quality::of(&unit.mesh).star().value, epsilon = 1e-5);
            assert!(mesh.is_convex_domain());
            assert_eq!(mesh.locate(&(unit.mesh.cell_centroid(7) * scale + shift)), Some(7));
        }
    }
}

#[test]
fn a_mesh_in_another_plane_keeps_its_shape() {
    let mesh = generate("voronoi:12");
    let tilt = Rotation3::from_euler_angles(0.4, 2.1, -0.7);
    let moves: [(&dyn Fn(Point) -> Point, &str); 3] = [
        (&|p| Point::new(p.x, p.y, 5.0), "constant z"),
        (&|p| Point::new(p.x, -2.0, p.y), "constant y; its (x, z)"),
        (&|p| tilt * p + Point::repeat(3.0), "turned the mesh"),
    ];
    for (placed, note) in moves {
        let mut draft = draft_of(&mesh);
        draft.vertices.iter_mut().for_each(|vertex| *vertex = placed(*vertex));
        let Loaded { mesh: flat, notes } = draft.build().unwrap();
        assert_measures(&flat, (12, 1.0, 4.0));
        assert_relative_eq!(flat.h(), mesh.h(), max_relative = 1e-13);
        assert!(notes[0].contains(note) && flat.vertices().iter().all(|vertex| vertex.z == 0.0), "{notes:?}");
    }
}

#[test]
fn holes_and_separate_pieces_are_kept_and_pointed_out() {
    for (name, middle, measures) in
        [("squares:3", 4, (8, 8.0 / 9.0, 16.0 / 3.0)), ("cubes:3", 13, (26, 26.0 / 27.0, 20.0 / 3.0))]
    {
        let mut draft = draft_of(&generate(name));
        draft.cells.remove(middle);
        let Loaded { mesh, notes } = draft.build().unwrap();
        assert_measures(&mesh, measures);
        assert_eq!(notes, ["the domain has 1 hole, whose rim is part of the boundary"]);
        assert!(!mesh.is_convex_domain());
    }
    // A missing triangle that touches the outer boundary at one vertex.
    let mut draft = draft_of(&generate("triangles:3"));
    draft.cells.remove(3);
    assert!(draft.build().unwrap().notes[0].contains("1 hole"));
    let mut draft = draft_of(&generate("squares:3"));
    draft.cells.drain(3..6);
    assert_eq!(draft.build().unwrap().notes, ["the domain is in 2 separate pieces, each with its own boundary"]);
}

#[test]
fn a_notch_of_three_degrees_is_no_crack() {
    let points = [[0., 0.], [1., 0.], [2., 0.], [0., 1.], [0.975, 1.], [2., 1.], [1.025, 1.], [1., -1.]];
    let Loaded { mesh, notes } = load("notch.off", off_text(&points, &[&[0, 7, 1, 4, 3], &[1, 7, 2, 5, 6]])).unwrap();
    assert_eq!((mesh.boundary_facets().len(), notes.len()), (8, 0));
}

#[test]
fn a_warped_face_is_split_alike_for_both_of_its_cells() {
    let mut draft = draft_of(&generate("cubes:2"));
    draft.vertices[13] += Point::new(0.05, 0.07, -0.06);
    let Loaded { mesh, notes } = draft.build().unwrap();
    assert_eq!(notes, ["split 12 faces that are not flat into triangles"]);
    assert_eq!((mesh.polygon_count(), mesh.boundary_facets().len()), (24 + 2 * 12, 24));
    assert_relative_eq!(mesh.measure(), 1.0, max_relative = 1e-14);
}

#[test]
fn a_tiny_face_survives_and_faces_outward() {
    // The unit cube with the corner at the origin cut off by a triangle of area 8e-14.
    let cut = [Point::x(), Point::y(), Point::z()].map(|axis| axis * 3e-7);
    let corners = (1..8).map(|c| Point::new(f64::from(c & 1), f64::from(c >> 1 & 1), f64::from(c >> 2)));
    let faces: [&[usize]; 7] =
        [&[0, 1, 2], &[0, 3, 5, 4, 1], &[0, 3, 7, 6, 2], &[1, 4, 8, 6, 2], &[3, 5, 9, 7], &[4, 5, 9, 8], &[6, 7, 9, 8]];
    let mesh =
        Mesh::from_polyhedra(cut.into_iter().chain(corners).collect(), vec![faces.map(<[_]>::to_vec).into()]).unwrap();
    assert_measures(&mesh, (1, 1.0, 6.0));
    assert_relative_eq!(
        mesh.outward_area_vector(mesh.cell_faces(0)[0]) / 4.5e-14,
        Point::repeat(-1.0),
        epsilon = 1e-12
    );
}

#[test]
fn a_warped_face_takes_the_triangles_that_its_neighbour_lists() {
    // The lid of the cube 0 to 7 is folded along 4–6. The roof above it cuts one half in three.
    let mut vertices: Vec<Point> = samples::HOUSE[..8].iter().copied().map(Point::from).collect();
    vertices[5].z = 0.9;
    vertices.extend([Point::new(0.3, 0.6, 1.0), Point::new(0.5, 0.5, 2.0)]);
    let cube = |lid: &[&[usize]]| -> Vec<Vec<usize>> {
        let walls = samples::HOUSE_FACES[..5].iter().map(|face| face.iter().map(|&vertex| vertex as usize).collect());
        walls.chain(lid.iter().map(|face| face.to_vec())).collect()
    };
    let roof = [&[4, 5, 6][..], &[4, 6, 8], &[6, 7, 8], &[7, 4, 8], &[4, 5, 9], &[5, 6, 9], &[6, 7, 9], &[7, 4, 9]];
    let mesh = Mesh::from_polyhedra(vertices, vec![cube(&[&[4, 5, 6, 7]]), roof.map(<[_]>::to_vec).into()]).unwrap();
    assert_eq!((mesh.boundary_facets().len(), mesh.cell_faces(0).len()), (9, 9));
}
