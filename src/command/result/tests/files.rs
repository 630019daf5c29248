use proptest::prelude::*;

use super::*;
use crate::mesh::{generate, write};
use crate::testing::seeded;

/// One triquadratic unit cube with p = x³ + yz² and v = (y², xz, z³) at its nodes, as VTK 9.7 and meshio 5.3 save it.
const SAVED: [&str; 5] = ["vtk-appended.vtu", "vtk-binary.vtk", "vtk-text.vtk", "meshio-zlib.vtu", "meshio-binary.vtk"];

fn saved(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/results").join(name)).unwrap()
}

fn system() -> [Unknown; 2] {
    [unknown("p", &["x^3 + y*z^2"]), unknown("v", &["y^2", "x*z", "z^3"])]
}

/// The error of the quadratic interpolant of s³ is s(s − ½)(s − 1).
#[test]
fn files_from_vtk_and_meshio_give_the_errors_of_a_system() {
    let (l2, h1) = (840f64.sqrt().recip(), 20f64.sqrt().recip());
    for name in SAVED {
        let measured = measure_bytes(name, saved(name), &system(), &["v_h1"]).unwrap();
        assert_errors(&measured, &[("p_l2", l2), ("p_h1", h1), ("v_l2", l2), ("v_h1", h1)]);
    }
}

#[test]
fn scalar_unknowns_are_found_in_a_vector_and_a_missing_one_is_named() {
    let unknowns = [unknown("v_x", &["y^2 + 3"]), unknown("v2", &["x*z"]), unknown("q", &["1"])];
    let measured = |judged| measure_bytes(SAVED[0], saved(SAVED[0]), &unknowns, judged);
    assert_errors(&measured(&[]).unwrap(), &[("v_x_l2", 3.0), ("v2_l2", 0.0)]);
    assert!(measured(&[]).unwrap().notes[0].contains("v_x is nearly a constant"));
    assert_refused(measured(&["q_l2"]), "no array holds the unknown `q`; the result has `p`, `v` with 3 components");
}

#[test]
fn the_exact_solution_in_a_file_is_not_taken_for_the_computed_one() {
    let (mesh, zeros, ones) = (generate("squares:1"), [0.0; 4], [1.0; 4]);
    let measured = |fields: &[(&str, &[f64])]| {
        measure_bytes("u.vtu", write::vtu(&mesh, fields, &[]), &[unknown("u", &["0"])], &[])
    };
    for [exact, computed] in [["u", "u_h"], ["u_exact", "T"], ["kappa", "Solution"]] {
        assert_errors(&measured(&[(exact, &zeros), (computed, &ones)]).unwrap(), &[("l2", 1.0)]);
    }
    assert_refused(measured(&[("u_exact", &zeros)]), "no array holds the unknown `u`");
    assert_refused(measured(&[("a", &zeros), ("b", &ones)]), "the result has `a`, `b`");
}

#[test]
fn structured_grids_have_their_cells() {
    let start = "# vtk DataFile Version 2.0\nu\nASCII\nDATASET";
    let grids = [
        "STRUCTURED_POINTS\nDIMENSIONS 3 2 1\nORIGIN 0 0 0\nSPACING 0.5 1 1",
        "RECTILINEAR_GRID\nDIMENSIONS 3 1 2\nX_COORDINATES 3 float\n0 0.5 1\nY_COORDINATES 1 float\n0\nZ_COORDINATES 2 float\n0 1",
        "STRUCTURED_GRID\nDIMENSIONS 3 2 1\nPOINTS 6 float\n0 0 0 0.5 0 0 1 0 0 0 1 0 0.5 1 0 1 1 0",
    ];
    for grid in grids {
        let file =
            format!("{start} {grid}\nPOINT_DATA 6\nSCALARS u double 1\nLOOKUP_TABLE default\n0 0.25 1 0 0.25 1\n");
        assert_errors(&errors_of("u.vtk", file, "x^2"), &[("l2", 0.25 / 30f64.sqrt()), ("h1", 0.5 / 3f64.sqrt())]);
    }
}

fn interval(cells: usize, u: impl Fn(&Point) -> String) -> String {
    let points: Vec<Point> = (0..=cells).map(|i| Point::x() * i as f64 / cells as f64).collect();
    legacy(&points, 3, &(0..cells).map(|i| vec![i, i + 1]).collect::<Vec<_>>(), u)
}

#[test]
fn rounded_values_raise_the_round_off_to_just_above_their_noise() {
    let u = |point: &Point| 0.3 + point.x * std::f64::consts::E;
    let roundings: [fn(f64) -> String; 2] = [|x| (x as f32).to_string(), |x| format!("{x:.5e}")];
    for (round, words) in roundings.into_iter().zip(["single precision", "6 digits"]) {
        let measured = errors_of("u.vtk", interval(200, |point| round(u(point))), "0.3 + x*exp(1)");
        for norm in ["l2", "h1", "max"] {
            let ratio = measured.round_off(norm) / measured.error(norm).unwrap();
            assert!((1.0..15.0).contains(&ratio), "{norm}: {ratio}");
        }
        assert!(measured.notes[0].contains(words), "{:?}", measured.notes);
    }
    assert!(errors_of("u.vtk", interval(200, |point| roundings[0](u(point))), "x").notes.is_empty());
    let coarse = errors_of("u.vtk", interval(200, |point| format!("{:.3}", u(point))), "0.3 + x*exp(1)");
    assert!(coarse.round_off("l2") < 1e-11 && coarse.notes[0].contains("4 digits"), "{coarse:?}");
}

#[test]
fn one_nan_makes_every_norm_nan() {
    let measured = errors_of("u.vtk", interval(4, |point| if point.x == 0.25 { "nan" } else { "1" }.into()), "x");
    assert!(["l2", "h1", "max"].iter().all(|norm| measured.error(norm).unwrap().is_nan()));
}

#[test]
fn a_damaged_file_is_refused_with_its_place() {
    let file = interval(2, sampled("x"));
    let refused = |text: &str, words| assert_refused(measure_bytes("u.vtk", text, &[unknown("u", &["x"])], &[]), words);
    refused(&file[..file.len() - 2], "u.vtk:19: the file ends where a value of `u` should be");
    refused(&file.replace("\n0.5\n", "\n*****\n"), "u.vtk:19: expected a value of `u`, found `*****`");
    refused(&file.replace("POINT_DATA 3", "POINT_DATA 2"), "u.vtk:15: there are data for 2 points, but 3 points");
    refused(&file.replace("2 1 2", "2 1 3"), "cell 1 uses vertex 3, but there are 3");
    refused(&file.replace("0.5 0 0", "inf 0 0"), "point 1 has a coordinate that is not finite");
    refused("", "the result is empty");
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let files = SAVED.map(saved);
    proptest!(seeded(400), |(file in 0..SAVED.len(), at in any::<prop::sample::Index>(), byte in prop::option::of(b' '..=b'9'))| {
        let mut bytes = files[file].clone();
        let at = at.index(bytes.len());
        match byte {
            Some(byte) => bytes[at] = byte,
            None => bytes.truncate(at),
        }
        measure_bytes(SAVED[file], bytes, &system(), &[]).ok();
    });
}
