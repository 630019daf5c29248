//! The mesh, the degrees and the slabs of a case.

use std::fmt;

use super::keys::{SCHEMES, SOLVES};
use crate::error::Result;
use crate::mesh::MeshSource;
use crate::study::file::Value;
use crate::study::{Case, Role};
use crate::wave::solver::{Norm, Problem, Scheme, Stepping};
use crate::wave::time::{HIGHEST_DEGREE, MOST_SLABS, Partition};
use crate::wave::vem::{Stabilisation, highest_degree};

/// Slabs for the modal scheme where the study gives none. They only set when the solution is recorded.
const MODAL_SLABS: usize = 20;
/// A steeper grading would make the first slabs underflow.
const STEEPEST_GRADING: f64 = 10.0;

#[derive(Clone, Debug)]
pub(crate) struct Discretisation {
    pub mesh_name: String,
    pub mesh: MeshSource,
    pub k: usize,
    pub stabilisation: Stabilisation,
    pub stepping: Stepping,
}

impl Discretisation {
    pub(super) fn read(case: &Case, problem: &Problem) -> Result<Self> {
        // A wrong value is named before a missing one.
        let mesh = case.mesh_source()?;
        let k = read(case, "k", |k| k.whole(1..=highest_degree(2)))?;
        let degrees = read(case, "r", |r| r.each(|degree| degree.whole(1..=HIGHEST_DEGREE)))?;
        let slabs = Slabs::read(case, problem.end)?;
        let stabilisation = read_stabilisation(case)?;
        let scheme = read(case, "scheme", |scheme| read_scheme(scheme, problem, stabilisation))?.unwrap_or_default();
        let solve = read(case, "solve", |solve| solve.choice(SOLVES))?.unwrap_or_default();

        let (mesh_name, mesh) = mesh.ok_or_else(|| case.missing("mesh"))?;
        let k = k.ok_or_else(|| case.missing("k"))?;
        if let Some(value) = case.value("k")?
            && mesh.size_hint().is_some_and(|hint| k > highest_degree(hint.dimension))
        {
            return Err(value.expected(format_args!("at most the limit of {} in 3D", highest_degree(3))));
        }
        let degrees = if scheme == Scheme::Dg { degrees.ok_or_else(|| case.missing("r"))? } else { vec![1] };
        let listed = degrees.len();
        let slabs = match slabs {
            Slabs::Listed(ends) => Partition::listed(ends, degrees),
            Slabs::Counted { count: Some(count), grading } => Partition::graded(problem.end, count, grading, degrees),
            Slabs::Counted { grading, .. } if scheme == Scheme::Modal => {
                Partition::graded(problem.end, MODAL_SLABS, grading, degrees)
            }
            Slabs::Counted { .. } => return Err(case.missing("dt").with_help("give `dt`, `steps` or `times`")),
        };
        if let Some(r) = case.value("r")?.filter(|r| scheme == Scheme::Dg && r.is_list() && listed != slabs.count()) {
            let error = r.error(format!("`r` lists {listed} degrees for {} slabs", slabs.count()));
            return Err(error.with_help("give one degree per slab; for one curve per degree, put the list in [series]"));
        }
        Ok(Self { mesh_name, mesh, k, stabilisation, stepping: Stepping { scheme, solve, slabs } })
    }

    /// The lowest degree of any slab. Only DG has one.
    pub(super) fn r(&self) -> Option<usize> {
        (self.stepping.scheme == Scheme::Dg).then(|| self.stepping.slabs.degree_range().0)
    }

    /// The Δt that rates are fitted against. Slabs graded towards t = 0 converge in their mean length.
    pub(super) fn nominal_dt(&self) -> f64 {
        let slabs = &self.stepping.slabs;
        if slabs.grading() > 1.0 { slabs.time(slabs.count()) / slabs.count() as f64 } else { slabs.longest() }
    }

    pub(super) fn shares_space_with(&self, other: &Self) -> bool {
        (&self.mesh, self.k) == (&other.mesh, other.k)
    }

    /// Whether the two differ at most in how they compute one and the same discrete solution.
    pub(super) fn has_the_solution_of(&self, other: &Self) -> bool {
        let (own, others) = (&self.stepping, &other.stepping);
        let same_in_time = own.scheme == others.scheme && (own.scheme == Scheme::Modal || own.slabs == others.slabs);
        self.shares_space_with(other) && self.stabilisation == other.stabilisation && same_in_time
    }

    /// Whether it has an error in this norm, given what it is measured against.
    pub(super) fn defines(&self, norm: Norm, reference: Option<&Self>) -> bool {
        match norm {
            Norm::Triple | Norm::TripleDiscrete if self.stepping.scheme == Scheme::Newmark => false,
            Norm::TripleDiscrete => reference.is_none_or(|reference| self.shares_space_with(reference)),
            _ => true,
        }
    }
}

impl fmt::Display for Discretisation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let degree = self.r().map(|r| format!(", r = {r}")).unwrap_or_default();
        write!(out, "{}, k = {}{degree}, steps = {}", self.mesh_name, self.k, self.stepping.slabs.count())
    }
}

fn read<T>(case: &Case, name: &str, convert: impl FnOnce(&Value) -> Result<T>) -> Result<Option<T>> {
    case.value(name)?.as_ref().map(convert).transpose()
}

fn read_stabilisation(case: &Case) -> Result<Stabilisation> {
    let not_negative = |value: &Value| value.real("finite and not negative", |sigma| sigma >= 0.0 && sigma.is_finite());
    Ok(Stabilisation {
        stiffness: read(case, "stiffness_stabilisation", Value::positive)?.unwrap_or(1.0),
        mass: read(case, "mass_stabilisation", not_negative)?.unwrap_or(1.0),
    })
}

fn read_scheme(value: &Value, problem: &Problem, stabilisation: Stabilisation) -> Result<Scheme> {
    // The modes uncouple only if M is regular, and D a multiple of it.
    let obstacle = match value.choice(SCHEMES)? {
        Scheme::Modal if problem.nu.constant().is_none() => "needs a constant `nu`",
        Scheme::Modal if problem.boundary.absorbing.is_some() => "cannot have absorbing sides, which couple the modes",
        Scheme::Modal if problem.damping_ratio().is_none() => "needs nu = 0 where `rho` varies",
        Scheme::Modal if stabilisation.mass == 0.0 => "needs a positive `mass_stabilisation`",
        scheme => return Ok(scheme),
    };
    Err(value.error(format!("the modal scheme {obstacle}")).with_help("use scheme = \"dg\""))
}

/// The slabs as a study gives them.
enum Slabs {
    Listed(Vec<f64>),
    Counted { count: Option<usize>, grading: f64 },
}

impl Slabs {
    fn read(case: &Case, end: f64) -> Result<Self> {
        let within = |grading| (1.0 / STEEPEST_GRADING..=STEEPEST_GRADING).contains(&grading);
        let range = format!("from 1/{STEEPEST_GRADING} to the limit of {STEEPEST_GRADING}");
        let grading = read(case, "grading", |grading| grading.real(range, within))?.unwrap_or(1.0);
        let Some(times) = case.value("times")? else {
            let count = read(case, "steps", |steps| steps.whole(1..=MOST_SLABS))?;
            return Ok(Self::Counted { count: count.or(read(case, "dt", |dt| slab_count(dt, end))?), grading });
        };
        // A reference that lists its own times inherits no grading.
        let is_inherited = case.role("times") == Some(Role::Reference) && case.role("grading") == Some(Role::Fixed);
        if grading != 1.0 && !is_inherited {
            return Err(times.error("`times` and `grading` exclude each other"));
        }
        slab_ends(&times, end).map(Self::Listed)
    }
}

fn slab_count(dt: &Value, end: f64) -> Result<usize> {
    let count = Partition::count_for(end, dt.positive()?);
    if count > MOST_SLABS as f64 {
        return Err(dt.error(format!("this `dt` gives {count:e} slabs, more than the limit of {MOST_SLABS}")));
    }
    Ok(count as usize)
}

fn slab_ends(times: &Value, end: f64) -> Result<Vec<f64>> {
    let mut ends = times.each(Value::finite)?;
    let last = ends.len().saturating_sub(1);
    if last == 0 || ends[0] != 0.0 || (ends[last] - end).abs() > 1e-12 * end {
        return Err(times.expected(format_args!("a list of slab ends that starts at 0 and ends at T = {end}")));
    }
    ends[last] = end;
    match ends.windows(2).position(|pair| pair[1] <= pair[0]) {
        Some(before) => Err(times.list()[before + 1].expected("increasing")),
        None => Ok(ends),
    }
}
