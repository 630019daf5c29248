//! Media, sides, stabilisations and references on other meshes, as a study gives them.

use std::path::Path;

use approx::assert_relative_eq;

use super::{parse_at, plan, run, run_plan, with_solution};
use crate::error::Result;
use crate::results::Results;
use crate::study::Plan;

const WAVE: &str = "cos(2*x + y - 3*t)";
const ONE_CASE: &str = "[fixed]; mesh = 'squares:2'; k = 2; r = 2; steps = 2";

fn errors(results: &Results, norm: &str) -> Vec<Option<f64>> {
    results.series.iter().flat_map(|series| &series.levels).map(|level| level.measurement.error(norm)).collect()
}

#[test]
fn a_study_gives_the_errors_of_the_independent_implementation() {
    let rows = [
        (
            "nu = 'x + y'; rho = '2 - x'; mu = '1 + y^2'; [boundary]; neumann = 'x < 0.001'; absorbing = ['y > 0.999']; \
          [fixed]; mesh = 'voronoi_100.off'; k = 1; r = 3; steps = 4",
            WAVE,
            9.74850549e-02,
        ),
        (
            "[fixed]; mesh = 'voronoi_50.off'; k = 2; r = 5; steps = 4; stiffness_stabilisation = 0.1; mass_stabilisation = 0",
            crate::wave::testing::PAPER_U,
            2.45239996e-02,
        ),
    ];
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference/demo.toml");
    for (rest, u, triple) in rows {
        let results = run_plan(&Plan::one(parse_at(&with_solution(u, rest), &path).unwrap()).unwrap()).unwrap();
        assert_relative_eq!(errors(&results, "triple")[0].unwrap(), triple, max_relative = 1e-5);
    }
}

#[test]
fn bad_media_sides_and_stabilisations_are_refused_on_their_line() {
    let cases = [
        ("rho = 0", "", 3, "`rho` must be positive"),
        ("mu = '1 + t'", "", 3, "without t"),
        ("mu = 'x - 0.3'", "", 3, "must be positive on the whole mesh"),
        ("[boundary]; neumann = 'x > 2'", "", 4, "selects no side"),
        ("[boundary]; neumann = ['x > 0.999', 'y < -1']", "", 4, "selects no side"),
        ("[boundary]; neumann = 'x > t'", "", 4, "without t"),
        ("[boundary]; neumann = true", "", 4, "a list of physical names"),
        ("[boundary]; neumann = 'x > 0.999'; absorbing = 'y > 0.5'", "", 5, "selected twice"),
        ("[boundary]; absorbing = ['outlet']", "", 4, "no physical name or tag \"outlet\""),
        ("T = 1", "stiffness_stabilisation = 0", 9, "must be positive"),
        ("T = 1", "mass_stabilisation = -1", 9, "not negative"),
        ("T = 1", "scheme = 'modal'; mass_stabilisation = 0", 9, "positive `mass_stabilisation`"),
        ("rho = '1 + x'", "scheme = 'modal'", 9, "nu = 0 where `rho` varies"),
        ("[boundary]; absorbing = 'x > 0.999'", "scheme = 'modal'", 10, "absorbing sides"),
        ("mu = 'if(x < 0.5, 1, 2)'", "", 2, "the flux μ ∂ₙu is not continuous"),
    ];
    for (problem, parameters, line, words) in cases {
        let message =
            run(&with_solution(WAVE, &format!("{problem}; {ONE_CASE}; {parameters}"))).err().unwrap().to_string();
        assert!(message.starts_with(&format!("demo.toml:{line}:")) && message.contains(words), "{message}");
    }
    let kinked = run(&with_solution("t^2 * abs(y - 0.3)", ONE_CASE)).err().unwrap().to_string();
    assert!(kinked.contains("∇u jumps across y = 0.3"), "{kinked}");
}

/// Two squares side by side, with a named right side and a bottom that has only a tag.
const GMSH: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 7 \"outlet\"\n$EndPhysicalNames\n\
    $Nodes\n6\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n6 2 1 0\n$EndNodes\n$Elements\n5\n\
    1 1 2 7 1 3 6\n2 1 2 8 2 1 2\n3 1 2 8 2 2 3\n4 3 2 1 1 1 2 5 4\n5 3 2 1 1 2 3 6 5\n$EndElements\n";

#[test]
fn physical_names_and_tags_select_the_sides_that_conditions_do() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("two.msh"), GMSH).unwrap();
    let triple = |sides: &str| -> Result<_> {
        let text = with_solution(WAVE, &format!("[boundary]; {sides}; {}", ONE_CASE.replace("squares:2", "two.msh")));
        Ok(errors(&run_plan(&Plan::one(parse_at(&text, &folder.path().join("demo.toml"))?)?)?, "triple"))
    };
    let by_condition = triple("neumann = 'y < 0.001'; absorbing = 'x > 1.999'").unwrap();
    assert_eq!(triple("neumann = [8]; absorbing = ['outlet']").unwrap(), by_condition);
    assert_eq!(triple("neumann = '8'; absorbing = 'outlet'").unwrap(), by_condition);
    assert_ne!(triple("neumann = []; absorbing = 7").unwrap(), by_condition);
    let refusal = triple("absorbing = ['Outlet']").unwrap_err().to_string();
    assert!(refusal.contains("it has \"outlet\" (tag 7), tag 8") && refusal.contains("did you mean"), "{refusal}");
}

#[test]
fn a_reference_on_another_mesh_gives_rates_in_h_and_is_warned_of_if_it_is_too_coarse() {
    let study = |reference: &str| {
        let levels = "mesh = ['squares:4', 'squares:6', 'squares:9']";
        with_solution(WAVE, &format!("[fixed]; k = 1; r = 4; steps = 4; [refine]; {levels}; [reference]; {reference}"))
    };
    let results = run(&study("mesh = 'voronoi:100'; k = 3")).unwrap();
    assert!(results.passed() && results.warnings.is_empty(), "{:?}", results.warnings);
    assert_eq!(errors(&results, "triple_discrete"), [None; 3]);

    let warnings = |reference| plan(&study(reference)).unwrap().study.warnings;
    assert!(warnings("mesh = 'squares:14'")[0].contains("too coarse to judge the finest level, squares:9"));
    assert!(warnings("mesh = 'squares:41'").is_empty());
}

#[test]
fn an_interface_that_the_meshes_do_not_follow_is_warned_of_once() {
    let rest = "mu = 'if(x < 0.5, 1, 2)'; [fixed]; k = 1; r = 1; steps = 1; [refine]; mesh = ['squares:3', 'squares:4', 'squares:5']";
    let warnings = plan(&with_solution("t * y^2", rest)).unwrap().study.warnings;
    assert!(
        warnings.len() == 1 && warnings[0].starts_with("squares:3, squares:5: `mu` jumps across x = 0.5"),
        "{warnings:?}"
    );
}
