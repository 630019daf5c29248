use approx::assert_relative_eq;
use proptest::prelude::*;

use super::*;

/// An L whose arms are so long that its centroid lies outside it. It is seen whole from the unit square.
const L_SHAPE: [[f64; 2]; 6] = [[0., 0.], [9., 0.], [9., 1.], [1., 1.], [1., 9.], [0., 9.]];

#[test]
fn u_shape_has_its_centroid_outside() {
    for mesh in [polygon(&U_SHAPE), prism(&U_SHAPE)] {
        let z = (mesh.dimension() - 2) as f64 / 2.0;
        assert_relative_eq!(mesh.measure(), 7.0, max_relative = 1e-14);
        assert_relative_eq!(mesh.cell_centroid(0), Point::new(1.5, 19.0 / 14.0, z), epsilon = 1e-14);
        assert_eq!(mesh.locate(&mesh.cell_centroid(0)), None);
        for [x, y] in [[0.5, 2.0], [1.5, 1.0], [3.0, 3.0], [0.0, 1.0]] {
            assert_eq!(mesh.locate(&Point::new(x, y, z)), Some(0));
        }
        assert_eq!(mesh.locate(&Point::new(f64::NAN, 0.5, z)), None);
        assert_eq!(mesh.star_centre(0), None);
        assert!(!mesh.is_convex_domain());
    }
}

#[test]
fn star_centre_is_found_away_from_the_centroid() {
    for (mesh, centre) in [(polygon(&L_SHAPE), Point::new(0.5, 0.5, 0.0)), (prism(&L_SHAPE), Point::repeat(0.5))] {
        assert_relative_eq!(mesh.star_centre(0).unwrap(), centre, epsilon = 1e-12);
        assert_relative_eq!(Quality::of(&mesh).star().value, 0.5 / mesh.h(), max_relative = 1e-12);
    }
}

#[test]
fn constants_of_simple_cells_are_their_inradius_and_side() {
    let (root2, root3) = (2f64.sqrt(), 3f64.sqrt());
    for (mesh, star, distance) in [
        (generate("squares:3"), 0.5 / root2, 1.0 / root2),
        (generate("hanging:3"), 0.5 / root2, 0.5 / root2),
        (generate("cubes:2"), 0.5 / root3, 1.0 / root3),
        (polygon(&[[0., 0.], [4., 0.], [0., 3.]]), 1.0 / 5.0, 3.0 / 5.0),
    ] {
        let quality = Quality::of(&mesh);
        assert_relative_eq!(quality.star().value, star, max_relative = 1e-12);
        assert_relative_eq!(quality.vertex_distance().value, distance, max_relative = 1e-12);
    }
    assert_eq!(Quality::of(&generate("squares:3")).worst_cells(), [0; 0]);
    assert_eq!(Quality::of(&polygon(&U_SHAPE)).worst_cells(), [0]);
}

#[test]
fn degeneration_is_reported_only_where_a_constant_falls() {
    for names in [["voronoi:50", "voronoi:800"], ["nonconvex:2", "nonconvex:16"], ["hanging:2", "hanging:8"]] {
        assert_eq!(degeneration(&[&generate(names[0]), &generate(names[1])]), None, "{names:?}");
    }
    let (square, strip) = (generate("squares:1"), polygon(&[[0., 0.], [1., 0.], [1., 0.01], [0., 0.01]]));
    let sentence = degeneration(&[&strip, &square]).unwrap();
    assert!(sentence.contains("from 3.5e-1 to 5.0e-3") && sentence.contains("from 7.1e-1 to 1.0e-2"), "{sentence}");
    assert!(degeneration(&[&polygon(&U_SHAPE)]).unwrap().contains("not star-shaped"));
    assert_eq!(degeneration(&[]), None);
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Skylines are far from convex, and many of their corners lie in straight lines.
    #[test]
    fn triangles_tile_a_polygon_without_slivers(heights in prop::collection::vec(1..5u8, 1..12), angle in 0.0..6.3f64) {
        let mut corners: Vec<[f64; 2]> = (0..=heights.len()).map(|x| [x as f64, 0.0]).collect();
        for (x, &height) in heights.iter().enumerate().rev() {
            corners.extend([x + 1, x].map(|x| [x as f64, f64::from(height)]));
        }
        corners.dedup();
        let (sin, cos) = angle.sin_cos();
        let mesh = polygon(&corners.iter().map(|[x, y]| [cos * x - sin * y, sin * x + cos * y]).collect::<Vec<_>>());
        let triangles = mesh.polygon_triangles(0).into_iter().map(|triangle| triangle.map(|v| mesh.vertices()[v]));
        let areas: Vec<f64> = triangles.map(|[a, b, c]| (b - a).cross(&(c - a)).z / 2.0).collect();
        prop_assert!(areas.iter().all(|&area| area > 0.49), "{areas:?}");
        assert_relative_eq!(areas.iter().sum::<f64>(), f64::from(heights.iter().sum::<u8>()), epsilon = 1e-12);
    }
}
