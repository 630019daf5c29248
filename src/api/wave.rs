//! One solve of the wave equation, without a study.

use std::path::Path;

use super::Report;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::Formula;
use crate::mesh::MeshSource;
use crate::rates::Verdict;
use crate::wave::solver::{self, Errors, Norm, Source, Stepping};
use crate::wave::study;
use crate::wave::time::{HIGHEST_DEGREE, MOST_SLABS, Partition};
use crate::wave::vem::highest_degree;

/// The equation u_tt + ν u_t − Δu = f with a known solution u.
///
/// ```
/// use dgvem::{Discretisation, Norm, Problem};
///
/// // The space holds this u, so only round-off is left.
/// let problem = Problem::manufactured("t^2 * (x^2 + y)", 1.0, 1.0)?;
/// let solution = problem.solve(&Discretisation::new("voronoi:20", 2, 2, 4)?)?;
/// assert!(solution.error(Norm::Triple) < 1e-11);
/// # Ok::<(), dgvem::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem(solver::Problem);

impl Problem {
    /// The problem on (0, `final_time`] whose solution is the formula `u` in t, x, y and z.
    /// The forcing and the initial and boundary values are derived from it.
    pub fn manufactured(u: &str, nu: f64, final_time: f64) -> Result<Self> {
        let kind = ErrorKind::Syntax { text: u.to_owned() };
        let u = Formula::parse(u).map_err(|syntax| syntax.error.of_kind(kind).at(u, syntax.offset))?.named("u", None);
        if !(nu >= 0.0 && nu.is_finite()) {
            return Err(bad_value("nu", nu, "finite and not negative"));
        }
        if !(final_time > 0.0 && final_time.is_finite()) {
            return Err(bad_value("T", final_time, "finite and positive"));
        }
        Ok(Self(solver::Problem::new(Source::Solution(u), Formula::number(nu), final_time)))
    }

    /// Solves the problem on all cores, and measures the errors.
    pub fn solve(&self, discretisation: &Discretisation) -> Result<Solution> {
        let Discretisation { mesh_name, mesh, k, r, steps } = discretisation.clone();
        let stepping = Stepping::dg(Partition::uniform(self.0.end, steps, r));
        let (h, outcome) = study::solve_alone(
            &self.0,
            &study::Discretisation { mesh_name, mesh, k, stabilisation: Default::default(), stepping },
        )?;
        Ok(Solution { h, unknowns: outcome.dofs, errors: outcome.errors })
    }
}

fn bad_value(name: &str, value: impl std::fmt::Display, rule: &str) -> Error {
    let kind = ErrorKind::BadValue { name: name.to_owned(), value: value.to_string() };
    Error::new(format!("{name} must be {rule}, not {value}")).of_kind(kind)
}

/// Virtual elements on a mesh, with discontinuous Galerkin on equal slabs.
#[derive(Clone, Debug)]
pub struct Discretisation {
    mesh_name: String,
    mesh: MeshSource,
    k: usize,
    r: usize,
    steps: usize,
}

impl Discretisation {
    /// Degree `k` on a mesh file or a generator such as `voronoi:200`, and degree `r` on `steps` slabs.
    pub fn new(mesh: &str, k: usize, r: usize, steps: usize) -> Result<Self> {
        for (name, value, limit) in
            [("k", k, highest_degree(2)), ("r", r, HIGHEST_DEGREE), ("steps", steps, MOST_SLABS)]
        {
            if !(1..=limit).contains(&value) {
                return Err(bad_value(name, value, &format!("from 1 to the limit of {limit}")));
            }
        }
        let kind = ErrorKind::Mesh { name: mesh.to_owned() };
        let source = MeshSource::parse(mesh, Path::new("")).map_err(|error| error.of_kind(kind))?;
        Ok(Self { mesh_name: mesh.to_owned(), mesh: source, k, r, steps })
    }
}

/// What [`Problem::solve`] measured.
#[derive(Clone, Debug)]
pub struct Solution {
    h: f64,
    unknowns: usize,
    errors: Errors,
}

impl Solution {
    /// The error in a norm.
    pub fn error(&self, norm: Norm) -> f64 {
        self.errors.get(norm).unwrap_or(f64::NAN)
    }

    /// The mesh size to fit rates against: the root mean square of the cells' diameters, weighted by their measures.
    pub fn h(&self) -> f64 {
        self.h
    }

    /// The number of free unknowns in space.
    pub fn unknowns(&self) -> usize {
        self.unknowns
    }
}

/// The verdict on one series of a study in one norm.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SeriesRate {
    /// The series' parameters, as in "k = 3".
    pub series: String,
    /// The norm of the errors.
    pub norm: Norm,
    /// The fitted rate, if there were levels to fit.
    pub observed: Option<f64>,
    /// How it compares with the prediction.
    pub verdict: Verdict,
    /// Why, and what to do.
    pub reason: String,
}

impl Report {
    /// The verdicts in the wave solver's norms, in the order of `rates.csv`. [`verdicts`](Self::verdicts) has those of
    /// any solver.
    pub fn rates(&self) -> Vec<SeriesRate> {
        let rate = |found: super::NormVerdict| {
            let super::NormVerdict { series, norm, observed, verdict, reason, .. } = found;
            Some(SeriesRate { series, norm: Norm::named(&norm)?, observed, verdict, reason })
        };
        self.verdicts().into_iter().filter_map(rate).collect()
    }
}
