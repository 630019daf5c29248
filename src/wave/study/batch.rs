//! Cases that are solved together: those on one space, or those that advance with one run of the reference.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::keys::IN_TIME;
use super::{Discretisation, Setup, Wave, checks, mesh_of};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::results::{Measurement, Recorded};
use crate::study::{Case, Estimate, Outline, memory};
use crate::wave::solver::{Norm, Outcome, Posed, Problem, Recording, Size, solve, solve_against};
use crate::wave::vem::Space;

/// Cases that advance with one run of the reference. More would save its time, but hold more factorisations at once.
const CASES_PER_REFERENCE_RUN: usize = 8;
/// Cases on one space run side by side only if together they need less than this share of the memory.
const SMALL_JOB: f64 = 0.05;

type Deliver<'a> = &'a (dyn Fn(usize, Measurement) -> Result<()> + Sync);

/// The places of the cases of each batch.
pub(super) fn group(cases: &[&Case]) -> Vec<Vec<usize>> {
    if cases.iter().any(|case| case.is_reference() || case.reference().is_some()) {
        let (reference, followers): (Vec<usize>, Vec<usize>) =
            (0..cases.len()).partition(|&place| cases[place].is_reference());
        let mut batches: Vec<Vec<usize>> = followers.chunks(CASES_PER_REFERENCE_RUN).map(<[usize]>::to_vec).collect();
        match batches.first_mut() {
            Some(first) => first.extend(reference),
            None => batches.push(reference),
        }
        return batches;
    }
    let (mut batches, mut numbers) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for (place, case) in cases.iter().enumerate() {
        let number = *numbers.entry(space_key(case)).or_insert(batches.len());
        batches.resize_with(batches.len().max(number + 1), Vec::new);
        batches[number].push(place);
    }
    batches
}

/// Cases with the same key share their space, and the problem's data on it.
fn space_key(case: &Case) -> String {
    let parameters = case.parameters().map(|(_, value)| value).filter(|value| !IN_TIME.contains(&value.key()));
    let mut lines: Vec<String> = parameters.map(|value| format!("{} = {}", value.key(), value.to_toml())).collect();
    lines.sort();
    lines.join("\n")
}

/// One batch, read and sized.
pub(super) struct Job<'a> {
    #[cfg_attr(not(test), expect(dead_code, reason = "only tests give the solver a fault"))]
    wave: &'a Wave,
    runs: Vec<Run>,
    /// The run that the others are measured against. It is added if the batch does not list it.
    reference: Option<usize>,
    /// How many of the runs the batch lists.
    listed: usize,
    /// For each space, the first run on it.
    owners: Vec<usize>,
    is_timed: bool,
}

struct Run {
    setup: Setup,
    mesh: Arc<Mesh>,
    size: Size,
    /// Its place among the job's spaces.
    space: usize,
}

impl Run {
    fn cost(&self) -> f64 {
        self.size.cost(&self.setup.problem, &self.setup.discretisation.stepping)
    }

    fn bytes(&self) -> f64 {
        checks::run_bytes(&self.setup.problem, &self.setup.discretisation, &self.setup.recording, &self.size)
    }
}

impl<'a> Job<'a> {
    pub(super) fn new(wave: &'a Wave, cases: &[&Case], outline: &Outline) -> Result<Self> {
        let added = cases[0].reference().filter(|_| !cases.iter().any(|case| case.is_reference()));
        let all: Vec<&Case> = cases.iter().copied().chain(&added).collect();
        let (mut runs, mut owners, mut spaces) = (Vec::new(), Vec::new(), HashMap::new());
        for (place, case) in all.iter().enumerate() {
            let (mut setup, mesh) = (Setup::of(case)?, mesh_of(case)?);
            setup.recording.receiver_times.clone_from(&outline.receiver_times);
            let space = *spaces.entry(space_key(case)).or_insert_with(|| {
                owners.push(place);
                owners.len() - 1
            });
            runs.push(Run { size: wave.size(&setup, &mesh)?, setup, mesh, space });
        }
        let reference = all.iter().position(|case| case.is_reference());
        Ok(Self { wave, runs, reference, listed: cases.len(), owners, is_timed: outline.plot_cost })
    }

    pub(super) fn estimate(&self) -> Estimate {
        let (bytes, cost) = (self.bytes(self.is_side_by_side()), self.runs.iter().map(Run::cost).sum());
        Estimate { unknowns: Some(self.runs[0].size.unknowns), bytes, cost }
    }

    fn bytes(&self, side_by_side: bool) -> f64 {
        let spaces: f64 = self.owners.iter().map(|&owner| self.runs[owner].size.space_bytes()).sum();
        let runs = self.runs.iter().map(Run::bytes);
        spaces + self.overlay_bytes() + if side_by_side { runs.sum() } else { runs.fold(0.0, f64::max) }
    }

    fn overlay_bytes(&self) -> f64 {
        let Some(reference) = self.reference.map(|place| &self.runs[place]) else { return 0.0 };
        let elsewhere = self.runs.iter().filter(|run| !Arc::ptr_eq(&run.mesh, &reference.mesh));
        elsewhere.map(|run| run.size.overlay_bytes(&reference.size, &run.setup.problem)).sum()
    }

    fn is_side_by_side(&self) -> bool {
        self.reference.is_some() || (!self.is_timed && self.bytes(true) < SMALL_JOB * memory::limit())
    }

    pub(super) fn solve(&self, deliver: Deliver<'_>, progress: &(dyn Fn(f64) + Sync)) -> Result<()> {
        #[cfg(test)]
        if let Some(fault) = self.wave.fault {
            return self.runs.iter().enumerate().try_for_each(|(place, Run { setup, mesh, .. })| {
                let Discretisation { k, stepping, .. } = &setup.discretisation;
                deliver(place, measurement(fault.solve(&setup.problem, mesh, *k, stepping)?, mesh))
            });
        }
        let owners = || self.owners.iter().map(|&owner| &self.runs[owner]);
        let spaces: Vec<Space> = owners()
            .map(|run| space(&run.setup.problem, &run.setup.discretisation, &run.mesh))
            .collect::<Result<_>>()?;
        let posed: Vec<Posed<'_>> =
            owners().zip(&spaces).map(|(run, space)| Posed::new(&run.setup.problem, space)).collect::<Result<_>>()?;
        let finish = |place: usize, outcome| match place < self.listed {
            true => deliver(place, measurement(outcome, &self.runs[place].mesh)),
            false => Ok(()),
        };
        let on_its_space =
            |place: usize| (&posed[self.runs[place].space], &self.runs[place].setup.discretisation.stepping);
        let recording = &self.runs[0].setup.recording;

        if let Some(reference) = self.reference {
            let followers: Vec<usize> = (0..self.runs.len()).filter(|&place| place != reference).collect();
            let cases: Vec<_> = followers.iter().map(|&place| on_its_space(place)).collect();
            let outcomes = solve_against(on_its_space(reference), &cases, recording, progress)?;
            return followers
                .into_iter()
                .chain([reference])
                .zip(outcomes)
                .try_for_each(|(place, one)| finish(place, one));
        }
        let total: f64 = self.runs.iter().map(Run::cost).sum();
        let solve_run = |place: usize| {
            let ((posed, stepping), share) = (on_its_space(place), self.runs[place].cost() / total);
            finish(place, solve(posed, stepping, recording, &|done| progress(done * share))?)
        };
        let results: Vec<Result<()>> = match self.is_side_by_side() {
            true => (0..self.runs.len()).into_par_iter().with_max_len(1).map(solve_run).collect(),
            false => (0..self.runs.len()).map(solve_run).collect(),
        };
        results.into_iter().collect()
    }
}

fn space(problem: &Problem, discretisation: &Discretisation, mesh: &Arc<Mesh>) -> Result<Space> {
    let Discretisation { mesh_name, k, stabilisation, .. } = discretisation;
    problem.space(mesh.clone(), *k, *stabilisation).map_err(|error| error.within(mesh_name))
}

/// A case as a batch of its own.
pub(super) fn solve_one(wave: &Wave, case: &Case) -> Result<Measurement> {
    let measured = OnceLock::new();
    let deliver = |_, one| {
        measured.get_or_init(|| one);
        Ok(())
    };
    Job::new(wave, &[case], &Outline::default())?.solve(&deliver, &|_| ())?;
    measured.into_inner().ok_or_else(|| Error::new("the case was not solved"))
}

/// Solves a problem that no study describes. Returns the mesh size too.
pub(crate) fn solve_alone(problem: &Problem, discretisation: &Discretisation) -> Result<(f64, Outcome)> {
    crate::wave::linalg::keep_freed_memory();
    let recording = Recording::default();
    if let Some(hint) = discretisation.mesh.size_hint() {
        let size = Size::at_least(hint.dimension, hint.cells, discretisation.k, hint.is_voronoi);
        checks::require_room(problem, discretisation, &recording, &size)?;
    }
    let mesh = Arc::new(discretisation.mesh.load()?.mesh);
    checks::require_dimension(problem, discretisation, &mesh)?;
    problem.check_interfaces(&mesh)?;
    let size = Size::of(&mesh, discretisation.k, &problem.boundary.open_sides(&mesh)?);
    checks::require_room(problem, discretisation, &recording, &size)?;
    let space = space(problem, discretisation, &mesh)?;
    Ok((mesh.h(), solve(&Posed::new(problem, &space)?, &discretisation.stepping, &recording, &|_| ())?))
}

fn measurement(outcome: Outcome, mesh: &Mesh) -> Measurement {
    let round_off = |norm| outcome.round_off.get(norm).unwrap_or(0.0);
    let mut measured = Measurement::default();
    for norm in Norm::ALL {
        if let Some(error) = outcome.errors.get(norm) {
            measured = measured.with_error(norm.name(), error, round_off(norm));
        }
    }
    measured.unknowns = outcome.dofs;
    measured.seconds = outcome.seconds;
    measured.warnings = outcome.warnings;
    measured.recorded = Recorded {
        point_round_off: round_off(Norm::L2Final) / mesh.measure().sqrt(),
        energy_round_off: round_off(Norm::EnergyFinal),
        receivers: outcome.receivers,
        snapshots: outcome.snapshots,
        energy: outcome.energy,
    };
    measured
}
