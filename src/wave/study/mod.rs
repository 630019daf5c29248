//! The wave solver as studies see it: its keys, its theory, and the [`Solver`] that joins them.

mod batch;
mod boundary;
mod checks;
mod discretisation;
mod keys;
mod output;
mod problem;
mod reference;
mod tables;
#[cfg(test)]
mod tests;
mod theory;
mod tighten;

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

pub(crate) use self::batch::solve_alone;
pub(crate) use self::discretisation::Discretisation;
use self::problem::Regularity;
use super::solver::{Norm, Problem, Recording, Size};
use crate::error::Result;
use crate::formula::{Formula, Tensor};
use crate::mesh::{Mesh, MeshSource};
use crate::rates::Prediction;
use crate::results::{Cell, Measurement, NormInfo, Refined};
use crate::study::file::keys::Dialect;
use crate::study::{Backend, Batch, Case, Estimate, Outline, Plan, Solver, Study, Term, functions};

/// Virtual elements in space and discontinuous Galerkin in time, for the damped wave equation.
pub(crate) struct Wave {
    /// By mesh, k and sides. Counting them takes a pass over the mesh.
    sizes: Mutex<HashMap<(MeshSource, usize, String), Size>>,
    #[cfg(test)]
    fault: Option<super::solver::faults::Fault>,
}

/// A case in the solver's own terms.
struct Setup {
    problem: Problem,
    regularity: Regularity,
    discretisation: Discretisation,
    recording: Recording,
}

impl Setup {
    fn of(case: &Case) -> Result<Self> {
        let (problem, regularity) = problem::read(case)?;
        let discretisation = Discretisation::read(case, &problem)?;
        let recording = output::recording(&case.section("output")?, problem.end)?;
        Ok(Self { problem, regularity, discretisation, recording })
    }

    fn of_all<'a>(cases: impl IntoIterator<Item = &'a Case>) -> Result<Vec<Self>> {
        cases.into_iter().map(Self::of).collect()
    }
}

impl Wave {
    pub(crate) fn new() -> Self {
        super::linalg::keep_freed_memory();
        Self {
            sizes: Mutex::default(),
            #[cfg(test)]
            fault: None,
        }
    }

    fn size(&self, Setup { problem, discretisation, .. }: &Setup, mesh: &Mesh) -> Result<Size> {
        let key = (discretisation.mesh.clone(), discretisation.k, format!("{:?}", problem.boundary));
        let mut sizes = self.sizes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&size) = sizes.get(&key) {
            return Ok(size);
        }
        let open_sides = problem.boundary.open_sides(mesh).map_err(|error| error.within(&discretisation.mesh_name))?;
        Ok(*sizes.entry(key).or_insert(Size::of(mesh, discretisation.k, &open_sides)))
    }
}

impl Solver for Wave {
    fn parameters(&self) -> &[&str] {
        &[]
    }

    fn solve(&self, case: &Case) -> Result<Measurement> {
        batch::solve_one(self, case)
    }

    fn predict(&self, norm: &str, levels: &[Case]) -> Option<Prediction> {
        theory::predict(Norm::named(norm)?, levels).ok()?
    }

    fn tighten(&self, case: &Case) -> Vec<Case> {
        Setup::of(case).map(|setup| tighten::finer_cases(case, &setup)).unwrap_or_default()
    }
}

impl Backend for Wave {
    fn dialect(&self) -> Dialect {
        keys::dialect()
    }

    fn norms(&self) -> Vec<NormInfo> {
        Norm::ALL.map(tables::norm_info).into()
    }

    fn usual_norms(&self, cases: &[Case]) -> Vec<String> {
        let has_triple = cases.iter().any(|case| self.defines(Norm::Triple.name(), case));
        vec![if has_triple { Norm::Triple } else { Norm::EnergyFinal }.name().to_owned()]
    }

    fn defines(&self, norm: &str, case: &Case) -> bool {
        let (Some(norm), Ok(own)) = (Norm::named(norm), Setup::of(case)) else { return true };
        let reference = case.reference().and_then(|reference| Setup::of(&reference).ok());
        own.discretisation.defines(norm, reference.as_ref().map(|reference| &reference.discretisation))
    }

    fn check(&self, study: &Study) -> Result<Vec<String>> {
        checks::before_loading(study)
    }

    fn outline(&self, study: &Study) -> Result<Outline> {
        let setups = Setup::of_all(study.cases_and_reference())?;
        let mut warnings = checks::after_loading(self, study, &setups)?;
        warnings.extend(reference::warnings(study, &setups)?);
        Ok(Outline { warnings, ..tables::outline(study, &setups)? })
    }

    fn label(&self, case: &Case) -> (String, Option<String>) {
        tables::label(case)
    }

    fn describe(&self, case: &Case) -> String {
        Setup::of(case).map_or_else(|_| case.to_string(), |setup| setup.discretisation.to_string())
    }

    fn x(&self, refined: &Refined, case: &Case) -> Result<f64> {
        theory::x(refined.variable, case, &Setup::of(case)?.discretisation)
    }

    fn cells(&self, outline: &Outline, case: &Case, measured: &Measurement) -> Result<Vec<Cell>> {
        tables::cells(outline, case, measured)
    }

    fn batches(&self, cases: &[&Case]) -> Vec<Vec<usize>> {
        batch::group(cases)
    }

    fn estimate(&self, plan: &Plan, cases: &[&Case]) -> Result<Estimate> {
        Ok(batch::Job::new(self, cases, &plan.outline)?.estimate())
    }

    fn solve_batch(&self, batch: &Batch<'_>) -> Result<()> {
        batch::Job::new(self, batch.cases, &batch.plan.outline)?.solve(batch.deliver, batch.progress)
    }

    fn functions(&self, case: &Case) -> Result<Vec<(String, Formula)>> {
        let problem = Setup::of(case)?.problem;
        let named = |name: &str, formula: Formula| (name.to_owned(), Tensor::scalar(formula));
        let solution = problem.solution().map(|u| named("u", u.clone()));
        functions::of(case, solution.as_slice(), &[named("f", problem.forcing())])
    }

    fn terms(&self, case: &Case) -> Result<Vec<Term>> {
        let problem = Setup::of(case)?.problem;
        if problem.solution().is_none() {
            return Ok(Vec::new());
        }
        let mut terms = Vec::new();
        for term in problem.terms() {
            let advice = match term.name() {
                "inertia" => Some("make u nonlinear in t, for example with a factor sin(t)"),
                "damping" => Some("let u depend on t, for example with a factor sin(t)"),
                "stiffness" => Some("choose a u whose Laplacian is not zero, for example with a factor sin(x)"),
                // Any other term is not in f.
                _ => None,
            };
            let doubled = problem.clone().with_slip(term, 1.0).forcing();
            let is_zero = doubled.agrees_with(&problem.forcing(), &problem::unit_cube_until(problem.end));
            terms.push(Term { name: term.name().into(), vanishes: advice.filter(|_| is_zero).map(str::to_owned) });
        }
        Ok(terms)
    }
}

/// The mesh of a case that has been read, and so has one.
fn mesh_of(case: &Case) -> Result<std::sync::Arc<Mesh>> {
    Ok(case.mesh()?.ok_or_else(|| case.missing("mesh"))?.mesh)
}
