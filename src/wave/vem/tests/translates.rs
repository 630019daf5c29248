use approx::assert_abs_diff_eq;

use super::super::copies::{original_polygons, original_polyhedra};
use super::interpolants;
use crate::mesh::{Mesh, Point, generate};
use crate::wave::linalg::MatrixExt;
use crate::wave::testing::{problem, space};

fn count_distinct(originals: &[usize]) -> usize {
    originals.iter().enumerate().filter(|(index, original)| index == *original).count()
}

#[test]
fn a_grid_has_as_many_distinct_cells_as_its_pattern() {
    for (name, expected) in [("squares:63", 1), ("triangles:7", 2), ("voronoi:30", 30)] {
        assert_eq!(count_distinct(&original_polygons(&generate(name))), expected, "{name}");
    }
    for (name, most) in [("cubes:7", 8), ("tetrahedra:5", 48)] {
        let mesh = generate(name);
        let distinct = count_distinct(&original_polyhedra(&mesh, &original_polygons(&mesh)));
        // A face on the lower boundary may be walked the other way, which gives each shape up to 2³ kinds.
        assert!(distinct <= most, "{name} has {distinct}");
    }
}

#[test]
fn a_difference_counts_beside_a_cells_thickness_and_not_its_length() {
    let two_strips = |first: f64, second: f64| {
        let rows = [0.0, first, first + second];
        let vertices = rows.iter().flat_map(|&y| [Point::new(0.0, y, 0.0), Point::new(1.0, y, 0.0)]).collect();
        original_polygons(&Mesh::from_polygons(vertices, vec![vec![0, 1, 3, 2], vec![2, 3, 5, 4]]).unwrap())
    };
    assert_eq!(two_strips(0.1, 0.1 + 1e-16), [0, 0]);
    assert_eq!(two_strips(0.1, 0.1 + 1e-12), [0, 1]);
    assert_eq!(two_strips(1e-5, 1e-5), [0, 0]);
    assert_eq!(two_strips(1e-5, 1e-5 + 1e-16), [0, 1]);
}

#[test]
fn shared_matrices_act_as_those_of_each_cell_would() {
    for name in ["squares:5", "hanging:4", "cubes:3", "tetrahedra:2"] {
        // In a medium that names x, every cell has matrices of its own.
        let spaces = [space(name, 3), problem("0", "0", 1.0).in_medium("1 + 1e-300*x", "1").on(name, 3)];
        let shares = |cell: usize| spaces.each_ref().map(|space| space.l2.original(cell) != cell);
        assert!((0..spaces[0].mesh.cell_count()).any(|cell| shares(cell) == [true, false]), "{name}");
        let [shared, own] = spaces.map(|space| {
            let functions = interpolants(&space, &["exp(x*y - z)".into(), "sin(9*x + 5*y*y + 7*z)".into()]);
            [&space.mass, &space.stiffness].map(|matrix| functions.tr_mul(&matrix.apply(&functions)))
        });
        for (shared, own) in shared.iter().zip(&own) {
            assert_abs_diff_eq!(shared, own, epsilon = 1e-12 * own.largest());
        }
    }
}
