use std::path::Path;

use approx::assert_relative_eq;

use super::*;

fn parse(text: &str) -> crate::error::Result<MeshSource> {
    MeshSource::parse(text, Path::new(""))
}

#[test]
fn generators_tile_the_unit_square_or_cube_and_need_no_mending() {
    let grids = ["squares", "triangles", "nonconvex", "hanging", "cubes", "tetrahedra"];
    let grids = grids.iter().flat_map(|name| (1..=4).map(move |n| format!("{name}:{n}")));
    let polygons = (1..=40).chain([200, 800]).map(|n| format!("voronoi:{n}"));
    let polyhedra = (1..=12).chain([27, 64]).map(|n| format!("voronoi3d:{n}"));
    for name in grids.chain(polygons).chain(polyhedra) {
        let mesh = generate(&name);
        let hint = crate::mesh::generate::SizeHint {
            dimension: mesh.dimension(),
            cells: mesh.cell_count(),
            is_voronoi: name.contains("voronoi"),
        };
        assert_eq!(parse(&name).unwrap().size_hint(), Some(hint), "{name}");
        assert_relative_eq!(mesh.measure(), 1.0, epsilon = 1e-12);
        assert_relative_eq!(mesh.boundary_measure(), 2.0 * mesh.dimension() as f64, epsilon = 1e-12);
        assert!(mesh.is_convex_domain(), "{name}");
        assert_eq!(draft_of(&mesh).build().unwrap().notes, [""; 0], "{name}");
        let solids = if mesh.dimension() == 3 { mesh.cell_count() } else { 0 };
        assert_eq!(mesh.vertices().len() + mesh.polygon_count(), 1 + mesh.edges().len() + solids, "Euler: {name}");
        for cell in 0..mesh.cell_count() {
            assert_eq!(mesh.locate(&mesh.star_centre(cell).unwrap()), Some(cell), "{name}");
        }
    }
}

/// Golden files rest on these meshes, so a change of one bit, on any platform, must not go unnoticed.
#[test]
fn voronoi_meshes_keep_their_bits() {
    let checksum = |name| {
        let mesh = generate(name);
        let bits = mesh.vertices().iter().flat_map(|vertex| vertex.iter().map(|x| x.to_bits()));
        format!("{:016x}", bits.fold(0u64, |sum, bits| sum.rotate_left(5) ^ bits))
    };
    assert_eq!(["voronoi:200", "voronoi3d:27"].map(checksum), ["1fe048881b2d0b44", "d4bd8f2bc9eeb206"]);
}

#[test]
fn refinement_halves_h() {
    for name in ["voronoi:50", "squares:3", "triangles:2", "nonconvex:8", "hanging:4", "voronoi3d:27", "tetrahedra:2"] {
        let (finer_name, finer) = parse(name).unwrap().scaled(2.0).unwrap();
        assert_eq!(parse(&finer_name).unwrap(), finer);
        assert_relative_eq!(generate(name).h() / generate(&finer_name).h(), 2.0, max_relative = 0.08);
    }
    assert_relative_eq!(generate("squares:4").h(), 2f64.sqrt() / 4.0, max_relative = 1e-14);
}

#[test]
fn bad_generators_are_refused_with_the_mend() {
    for (text, expected) in [
        ("voronio:50", "did you mean `voronoi:50`?"),
        ("squares", "`squares:8`"),
        ("squares:0", "whole number"),
        ("squares:2.5", "whole number"),
        ("cubes:-1", "whole number"),
        ("cubes:216", "limit of 10000000"),
        ("voronoi:99999999999999999999999", "limit of 10000000"),
    ] {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
    assert_eq!(parse(r"C:\meshes\a.off").unwrap().file(), Some(Path::new(r"C:\meshes\a.off")));
}

#[test]
fn a_scaled_generator_divides_h_by_about_the_factor() {
    let scaled = |name: &str, factor: f64| parse(name).unwrap().scaled(factor).map(|(name, _)| name);
    for (name, factor) in [("squares:8", 1.5), ("voronoi:40", 1.5), ("voronoi:160", 0.5), ("tetrahedra:4", 0.5)] {
        let ratio = generate(name).h() / generate(&scaled(name, factor).unwrap()).h();
        assert_relative_eq!(ratio, factor, max_relative = 0.06);
    }
    for (name, factor) in
        [("squares:1", 0.5), ("squares:4", 1.01), ("cubes:200", 2.0), ("a.off", 2.0), ("cubes:2", f64::NAN)]
    {
        assert_eq!(scaled(name, factor), None, "{name}");
    }
}
