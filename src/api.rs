//! The library's way to solve one problem, and to run one study.

use std::fmt;
use std::path::Path;

use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::mesh::MeshSource;
use crate::rates::Verdict;
use crate::report;
use crate::study::{Case, Plan, Runner, Study, StudyResults, assess};
use crate::wave::solver::{self, Errors, Norm, Source, Stepping};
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
        let u = Formula::parse(u).map_err(|syntax| syntax.error.at(u, syntax.offset))?.named("u", None);
        if !(nu >= 0.0 && nu.is_finite() && final_time > 0.0 && final_time.is_finite()) {
            return Err(Error::new(format!("nu = {nu} and T = {final_time} must be finite, with nu ≥ 0 and T > 0")));
        }
        Ok(Self(solver::Problem::new(Source::Solution(u), Formula::number(nu), final_time)))
    }

    /// Solves the problem on all cores, and measures the errors.
    pub fn solve(&self, discretisation: &Discretisation) -> Result<Solution> {
        let Discretisation { mesh_name, mesh, k, r, steps } = discretisation.clone();
        let stepping = Stepping::dg(Partition::uniform(self.0.end, steps, r));
        let case = Case { mesh_name, mesh, k, stepping, line: None };
        let results = run(Study::of_one_case(self.0.clone(), case))?;
        let level = &results.series[0].levels[0];
        Ok(Solution { h: level.mesh.h(), unknowns: level.outcome.dofs, errors: level.outcome.errors })
    }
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
                return Err(Error::new(format!("{name} must be from 1 to the limit of {limit}, not {value}")));
            }
        }
        Ok(Self { mesh_name: mesh.to_owned(), mesh: MeshSource::parse(mesh, Path::new(""))?, k, r, steps })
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

/// Runs a study file on all cores and judges its rates. It writes nothing, and looks at no golden files.
pub fn run_study(path: impl AsRef<Path>) -> Result<Report> {
    let results = run(Study::read(path.as_ref())?)?;
    let plain = results.plain(path.as_ref());
    Ok(Report(results, plain))
}

fn run(study: Study) -> Result<StudyResults> {
    let (runner, plan) = (Runner::new(None, None)?, Plan::one(study)?);
    let outcomes = runner.solve(&[&plan], &|_| ()).remove(0)?;
    Ok(assess(&plan, outcomes, &runner))
}

/// The results of a study. It prints as the table that `dgvem run` shows.
#[derive(Clone)]
pub struct Report(StudyResults, crate::results::Results);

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
    /// Whether every verdict passes.
    pub fn passed(&self) -> bool {
        self.0.passed()
    }

    /// The verdicts, in the order of `rates.csv`.
    pub fn rates(&self) -> Vec<SeriesRate> {
        let judged = self.0.series.iter().flat_map(|series| series.rates.iter().map(move |rate| (series, rate)));
        let rates = judged.map(|(series, rate)| SeriesRate {
            series: series.label.clone(),
            norm: rate.norm,
            observed: rate.judgement.observed,
            verdict: rate.judgement.verdict,
            reason: rate.judgement.reason.clone(),
        });
        rates.collect()
    }

    /// Writes the tables and plots into `folder`.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        report::write_study(&self.1, folder.as_ref()).map(drop)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&report::terminal(&self.1, false))
    }
}

// The results hold whole meshes, which no one wants in a failed assertion.
impl fmt::Debug for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
