//! What the built-in solvers tell the harness beyond [`Solver`]: their keys, their costs and their tables.
//!
//! Every method has a default that suits any solver, so the public trait can stay small.

use super::file::keys::Dialect;
use super::{Case, Manufactured, Plan, Solver, Study, functions, general};
use crate::error::{ErrorKind, Result};
use crate::formula::Formula;
use crate::mesh::Point;
use crate::rates::Prediction;
use crate::results::{Cell, Column, Measurement, NormInfo, Refined};

pub(crate) trait Backend: Solver {
    /// The keys that its studies may have.
    fn dialect(&self) -> Dialect {
        general::dialect(self.parameters().iter().map(|&name| name.to_owned()).collect())
    }

    /// The program whose `tune` command can mend its studies.
    fn program(&self) -> Option<&str> {
        Some("dgvem")
    }

    /// Its norms, or none if only its measurements can tell.
    fn norms(&self) -> Vec<NormInfo> {
        Vec::new()
    }

    /// The norms to judge where the study names none. If this is empty too, all with a prediction are judged.
    fn usual_norms(&self, _cases: &[Case]) -> Vec<String> {
        Vec::new()
    }

    /// Whether a case has an error in a norm. One that it should have, but lacks, is the solver's failure.
    fn defines(&self, _norm: &str, _case: &Case) -> bool {
        true
    }

    /// Whether a measured value that is not judged belongs in the tables, and so in the golden files.
    fn is_norm(&self, _name: &str) -> bool {
        true
    }

    /// Refuses what can be refused before a mesh is loaded, and returns warnings.
    fn check(&self, study: &Study) -> Result<Vec<String>> {
        general::check(study).map(|()| Vec::new())
    }

    /// What the reports say of the study. The meshes are loaded, and this refuses what does not suit them.
    fn outline(&self, study: &Study) -> Result<Outline> {
        general::outline(study)
    }

    /// The label of a case's series, and its caption for plots.
    fn label(&self, case: &Case) -> (String, Option<String>) {
        general::label(case)
    }

    /// A case in a few words.
    fn describe(&self, case: &Case) -> String {
        case.to_string()
    }

    /// The value of what is refined.
    fn x(&self, refined: &Refined, case: &Case) -> Result<f64> {
        general::x(refined, case)
    }

    /// A level's entries in the outline's columns.
    fn cells(&self, outline: &Outline, case: &Case, _measured: &Measurement) -> Result<Vec<Cell>> {
        general::cells(outline, case)
    }

    /// Groups the places of the cases that are cheaper to solve together.
    fn batches(&self, cases: &[&Case]) -> Vec<Vec<usize>> {
        (0..cases.len()).map(|place| vec![place]).collect()
    }

    /// What it takes to solve the cases as one batch.
    fn estimate(&self, plan: &Plan, cases: &[&Case]) -> Result<Estimate> {
        Ok(Estimate { unknowns: None, bytes: 0.0, cost: cases.iter().map(|case| general::cost(plan, case)).sum() })
    }

    /// Delivers each case's measurement as soon as it is made. An error stands for all that are not yet delivered.
    fn solve_batch(&self, batch: &Batch<'_>) -> Result<()> {
        for (place, case) in batch.cases.iter().enumerate() {
            let kind = ErrorKind::Solver { case: case.to_string() };
            let measured = self.solve(case).map_err(|error| error.of_kind(kind).within(format_args!("at {case}")))?;
            (batch.deliver)(place, measured)?;
            (batch.progress)(1.0 / batch.cases.len() as f64);
        }
        Ok(())
    }

    /// All that a measurement depends on, besides the running program, the case's part of the study and its mesh.
    fn fingerprint(&self, _plan: &Plan, _case: &Case) -> Result<String> {
        Ok(String::new())
    }

    /// The named functions of (x, y, z, t) that `dgvem formulas` writes.
    fn functions(&self, case: &Case) -> Result<Vec<(String, Formula)>> {
        functions::of_manufactured(case)
    }

    /// The summands of the equation, in each of which a case's `slip` may plant a mistake.
    fn terms(&self, case: &Case) -> Result<Vec<Term>> {
        Ok(Manufactured::of(case)?.map_or_else(Vec::new, |problem| problem.terms()))
    }
}

/// What is known of a study's results before it is solved.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// The problem as (symbol, formula) pairs.
    pub problem: Vec<(String, String)>,
    pub refined: Option<Refined>,
    pub columns: Vec<Column>,
    pub receivers: Vec<Point>,
    /// When the receivers are compared with those of the reference.
    pub receiver_times: Vec<f64>,
    /// Whether computing times are plotted, so that each case must run alone.
    pub plot_cost: bool,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    /// Those of the first case, if the solver can tell.
    pub unknowns: Option<usize>,
    pub bytes: f64,
    /// In any unit that grows with the computing time.
    pub cost: f64,
}

/// Cases of one study that are solved in one go.
pub(crate) struct Batch<'a> {
    pub plan: &'a Plan,
    pub cases: &'a [&'a Case],
    /// Takes the place of a case among `cases`, and its measurement.
    pub deliver: &'a (dyn Fn(usize, Measurement) -> Result<()> + Sync),
    /// Hears of the share of the batch that has just been done.
    pub progress: &'a (dyn Fn(f64) + Sync),
}

/// A summand of the equation.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub name: String,
    /// If it is zero for the study's u: how to change u so that it is not.
    pub vanishes: Option<String>,
}

/// A solver of which nothing is known but the public trait.
pub(crate) struct Plain<S> {
    pub solver: S,
    /// The program that has the solver in it, if there is one.
    pub program: Option<String>,
}

impl<S: Solver> Solver for Plain<S> {
    fn parameters(&self) -> &[&str] {
        self.solver.parameters()
    }

    fn solve(&self, case: &Case) -> Result<Measurement> {
        self.solver.solve(case)
    }

    fn predict(&self, norm: &str, levels: &[Case]) -> Option<Prediction> {
        self.solver.predict(norm, levels)
    }

    fn tighten(&self, case: &Case) -> Vec<Case> {
        self.solver.tighten(case)
    }
}

impl<S: Solver> Backend for Plain<S> {
    fn program(&self) -> Option<&str> {
        self.program.as_deref()
    }
}
