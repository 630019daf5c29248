//! Hanging nodes as adaptive codes write them: on twisted faces, at any angle, and with rounded coordinates.

use approx::assert_relative_eq;
use nalgebra::Rotation3;
use proptest::prelude::*;

use super::*;
use build::Draft;

/// The unit square or cube in 2 cells a side, of which each is cut into `cuts[cell]` a side. Cells list only their
/// corners. The centre of the domain is moved by `shift`, and each large cell is multilinear, so inner faces twist.
fn refined(dimension: usize, cuts: &[usize], shift: Point) -> Draft {
    let name = if dimension == 2 { "squares" } else { "cubes" };
    let large = generate(&format!("{name}:2"));
    let mut draft = Draft { dimension, ..Draft::default() };
    for (cell, count) in cuts.iter().enumerate().take(large.cell_count()) {
        let corner = large.cell_centroid(cell).map(|x| if x > 0.5 { 0.5 } else { 0.0 });
        let place = |vertex: &Point| {
            let point = corner + vertex / 2.0;
            point + shift * point.iter().take(dimension).map(|x| 1.0 - (2.0 * x - 1.0).abs()).product::<f64>()
        };
        let mut part = draft_of(&generate(&format!("{name}:{count}")));
        part.cells.iter_mut().flat_map(|cell| cell.cycles.items_mut()).for_each(|v| *v += draft.vertices.len());
        draft.vertices.extend(part.vertices.iter().map(place));
        draft.cells.extend(part.cells);
    }
    draft
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn twisted_tilted_and_rounded_hanging_faces_are_matched(
        dimension in 2..=3usize,
        cuts in prop::array::uniform8(prop::sample::select(vec![1, 1, 2, 2, 4])),
        shift in prop::option::of(prop::array::uniform3(-0.15..0.15f64)),
        angles in prop::array::uniform3(0.0..6.3f64),
        precision in 0..3,
    ) {
        let in_space = Point::new(1.0, 1.0, (dimension - 2) as f64);
        let mut draft = refined(dimension, &cuts, Point::from(shift.unwrap_or_default()).component_mul(&in_space));
        let cells = draft.cells.len();
        draft.weld_coincident();
        let turn = Rotation3::from_euler_angles(angles[0] * in_space.z, angles[1] * in_space.z, angles[2]);
        let round = |x: f64| match precision {
            0 => x,
            1 => f64::from(x as f32),
            _ => format!("{x:.5e}").parse().unwrap(),
        };
        draft.vertices.iter_mut().for_each(|vertex| *vertex = (turn * *vertex + in_space * 3.0).map(round));
        let mesh = draft.build().unwrap().mesh;
        prop_assert_eq!(mesh.cell_count(), cells);
        assert_relative_eq!(mesh.measure(), 1.0, max_relative = 1e-4);
        assert_relative_eq!(mesh.boundary_measure(), 2.0 * dimension as f64, max_relative = 1e-4);
    }
}

#[test]
fn a_hanging_node_off_its_edge_or_face_is_refused() {
    let nodes = [(2, Point::new(0.5, 0.25, 0.0)), (3, Point::new(0.5, 0.25, 0.25)), (3, Point::new(0.5, 0.25, 0.0))];
    for (dimension, node) in nodes {
        for distance in [-0.08, -0.02, -0.001, 0.001, 0.02, 0.08] {
            let mut draft = refined(dimension, &[2, 1, 1, 1, 1, 1, 1, 1], Point::zeros());
            draft.vertices.iter_mut().filter(|vertex| **vertex == node).for_each(|vertex| vertex.x += distance);
            let message = refusal(draft);
            assert!(message.contains("false boundary"), "{node} by {distance}: {message}");
        }
    }
}

#[test]
fn rounding_too_coarse_for_the_cells_is_named() {
    let mut draft = refined(2, &[4, 1, 1, 2], Point::zeros());
    let turn = Rotation3::from_euler_angles(0.0, 0.0, 0.4);
    let far_off =
        |vertex: Point| (turn * vertex + Point::new(4000.0, 4000.0, 0.0)).map(|x| format!("{x:.5e}").parse().unwrap());
    draft.vertices.iter_mut().for_each(|vertex| *vertex = far_off(*vertex));
    let message = refusal(draft);
    assert!(message.contains("rounded to 6 digits"), "{message}");
}
