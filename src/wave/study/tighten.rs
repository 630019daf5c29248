//! A case made finer in space if its study refines time, and in time if it refines space.

use super::keys::SLABS;
use super::{Setup, mesh_of};
use crate::study::file::Value;
use crate::study::{Case, mesh_ratio};
use crate::wave::solver::Scheme;
use crate::wave::time::{HIGHEST_DEGREE, MOST_SLABS};
use crate::wave::vem::highest_degree;

/// Two degrees, since a symmetric solution may gain nothing from one.
const EXTRA_DEGREES: usize = 2;
/// At the lowest rate in time, 1/2, this lowers the error by a factor of nearly 3.
const SUBDIVISION: usize = 8;

/// The best comes first.
pub(super) fn finer_cases(case: &Case, setup: &Setup) -> Vec<Case> {
    let refines_space = case.is_refined("mesh") || case.is_refined("k");
    let refines_time = case.is_refined("r") || SLABS.iter().any(|name| case.is_refined(name));
    match (refines_space, refines_time) {
        _ if setup.discretisation.stepping.scheme == Scheme::Modal => Vec::new(),
        (true, false) => finer_in_time(case, setup),
        (false, true) => finer_in_space(case, setup),
        _ => Vec::new(),
    }
}

/// A higher degree where u is smooth enough to reward it, and shorter slabs.
fn finer_in_time(case: &Case, setup: &Setup) -> Vec<Case> {
    let (slabs, mut finer) = (&setup.discretisation.stepping.slabs, Vec::new());
    let lists_degrees = matches!(case.value("r"), Ok(Some(r)) if r.is_list());
    let with_degrees = |case: &Case, slabs: crate::wave::time::Partition| match lists_degrees {
        true => case.with_value(Value::of_list("r", slabs.into_steps().map(|step| step.degree as f64))),
        false if case.role("r").is_some() => case.with("r", slabs.degree_range().0 as f64),
        false => case.clone(),
    };
    if let Some(r) = setup.discretisation.r()
        && slabs.degree_range().1 + EXTRA_DEGREES <= HIGHEST_DEGREE
        && setup.regularity.time >= (r + EXTRA_DEGREES + 1) as f64
    {
        finer.push(with_degrees(case, slabs.raised(EXTRA_DEGREES)));
    }
    let count = SUBDIVISION * slabs.count();
    if count <= MOST_SLABS {
        let shorter = slabs.subdivided(SUBDIVISION);
        let case = if case.role("times").is_some() {
            case.with_value(Value::of_list("times", (0..=count).map(|n| shorter.time(n))))
        } else if case.role("dt").is_some() {
            case.with("dt", setup.problem.end / count as f64)
        } else {
            case.with("steps", count as f64)
        };
        finer.push(if lists_degrees { with_degrees(&case, shorter) } else { case });
    }
    finer
}

/// A higher degree, and a finer mesh from the same generator. That comes first if u is too rough to reward the degree.
fn finer_in_space(case: &Case, setup: &Setup) -> Vec<Case> {
    let k = setup.discretisation.k;
    let Ok(mesh) = mesh_of(case) else { return Vec::new() };
    let highest = highest_degree(mesh.dimension());
    let higher = (k < highest).then(|| case.with("k", (k + EXTRA_DEGREES).min(highest) as f64));
    let denser = setup
        .discretisation
        .mesh
        .scaled(mesh_ratio(mesh.dimension()))
        .map(|(name, _)| case.with_value(Value::of_text("mesh", &name)));
    let is_rough = setup.regularity.space < (k + EXTRA_DEGREES) as f64;
    (if is_rough { [denser, higher] } else { [higher, denser] }).into_iter().flatten().collect()
}
