//! Probe runs: a level solved again with the discretisation that the study holds fixed made finer.

use std::sync::Arc;

use super::definition::Case;
use super::plan::Plan;
use crate::mesh::Mesh;
use crate::rates::{Probe, Prober};
use crate::wave::solver::{Errors, Norm, Outcome, Scheme};
use crate::wave::time::{HIGHEST_DEGREE, MOST_SLABS};
use crate::wave::vem::highest_degree;

/// Solves a case that the study does not list, or gives up.
pub(crate) type ExtraSolver<'a> = &'a (dyn Fn(&Case, &Arc<Mesh>) -> Option<Outcome> + Sync);

/// The probes of one series. Each run serves all norms.
pub(super) struct Probes<'a> {
    plan: &'a Plan,
    cases: &'a [Case],
    solve: ExtraSolver<'a>,
    done: Vec<Option<Option<(Errors, Probe)>>>,
    /// The norm that is being judged.
    pub norm: Norm,
}

impl<'a> Probes<'a> {
    pub(super) fn new(plan: &'a Plan, cases: &'a [Case], solve: ExtraSolver<'a>) -> Self {
        Self { plan, cases, solve, done: vec![None; cases.len()], norm: Norm::Triple }
    }

    fn run(&self, case: &Case) -> Option<(Errors, Probe)> {
        // A reference is one run, so refining a case further would only measure its distance from it.
        let refinement = self.plan.refinement.filter(|_| self.plan.study.reference.is_none())?;
        let (mesh, regularity) = (self.plan.mesh(case), self.plan.study.regularity);
        let (finer, mesh, probe) = match (refinement.refines_space(), refinement.refines_time()) {
            (true, false) => finer_in_time(case, regularity.time).map(|(finer, probe)| (finer, mesh.clone(), probe))?,
            (false, true) if case.stepping.scheme != Scheme::Modal => finer_in_space(case, mesh, regularity.space)?,
            _ => return None,
        };
        Some(((self.solve)(&finer, &mesh)?.errors, probe))
    }
}

impl Prober for Probes<'_> {
    fn probe(&mut self, level: usize) -> Option<Probe> {
        if self.done[level].is_none() {
            self.done[level] = Some(self.run(&self.cases[level]));
        }
        let (errors, probe) = self.done[level].clone().flatten()?;
        Some(Probe { error: errors.get(self.norm)?, ..probe })
    }
}

fn change(other: &'static str, change: String, advice: &str) -> Probe {
    Probe { error: f64::NAN, other, change, advice: advice.into() }
}

/// A higher degree where u is smooth enough to reward it, and otherwise shorter slabs.
fn finer_in_time(case: &Case, q: f64) -> Option<(Case, Probe)> {
    let (mut finer, slabs) = (case.clone(), &case.stepping.slabs);
    let probe = match case.r() {
        Some(r) if slabs.degree_range().1 + 2 <= HIGHEST_DEGREE && q >= r as f64 + 3.0 => {
            finer.stepping.slabs = slabs.raised(2);
            change("time", format!("r = {} in place of {r}", r + 2), "Raise r or lower dt.")
        }
        _ if case.stepping.scheme == Scheme::Modal || 8 * slabs.count() > MOST_SLABS => return None,
        _ => {
            finer.stepping.slabs = slabs.subdivided(8);
            change("time", format!("{} slabs in place of {}", 8 * slabs.count(), slabs.count()), "Lower dt.")
        }
    };
    Some((finer, probe))
}

/// A higher degree or, where that is used up, a finer mesh from the same generator.
fn finer_in_space(case: &Case, mesh: &Arc<Mesh>, s: f64) -> Option<(Case, Arc<Mesh>, Probe)> {
    let k = (case.k + 2).min(highest_degree(mesh.dimension()));
    let refined = case.mesh.refined().filter(|_| k == case.k || s < case.k as f64 + 2.0);
    match refined {
        Some((name, source)) => {
            let probe = change("space", format!("{name} in place of {}", case.mesh_name), "Refine the mesh.");
            let mesh = Arc::new(source.load().ok()?.mesh);
            Some((Case { mesh_name: name, mesh: source, ..case.clone() }, mesh, probe))
        }
        None if k > case.k => {
            let probe = change("space", format!("k = {k} in place of {}", case.k), "Raise k or refine the mesh.");
            Some((Case { k, ..case.clone() }, mesh.clone(), probe))
        }
        None => None,
    }
}
