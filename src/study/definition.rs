//! A study as its file defines it.

use std::path::PathBuf;

use crate::error::Error;
use crate::mesh::MeshSource;
use crate::rates::Variable;
use crate::wave::solver::{Norm, Problem, Recording, Scheme, Stepping};

#[derive(Clone, Debug)]
pub(crate) struct Study {
    pub name: String,
    pub title: String,
    /// The file, if the study has one.
    pub path: Option<PathBuf>,
    pub problem: Problem,
    pub regularity: Regularity,
    /// One label per series.
    pub labels: Vec<String>,
    /// Series after series, each with the same number of levels.
    pub cases: Vec<Case>,
    pub reference: Option<Case>,
    /// The variable of the first key under `[refine]` that has one.
    pub listed: Option<Variable>,
    pub check: Check,
    pub recording: Recording,
    pub plot_cost: bool,
    pub lines: Lines,
    pub warnings: Vec<String>,
}

/// The lines of what is checked only after the meshes are loaded.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lines {
    /// `None` if nothing is refined.
    pub refine: Option<usize>,
    pub receivers: Option<usize>,
}

/// The Sobolev indices of u: q in time and s in space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Regularity {
    pub time: f64,
    pub space: f64,
}

impl Regularity {
    pub(crate) const SMOOTH: Self = Self { time: f64::INFINITY, space: f64::INFINITY };
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Check {
    pub norms: Vec<Norm>,
    pub sharp: Vec<Norm>,
    pub tolerance: f64,
    pub expect: Option<f64>,
}

/// One discretisation.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub mesh_name: String,
    pub mesh: MeshSource,
    pub k: usize,

    pub stepping: Stepping,
    /// The line that names its mesh.
    pub line: Option<usize>,
}

impl Study {
    /// A study of one case, with nothing to judge.
    pub(crate) fn of_one_case(problem: Problem, case: Case) -> Self {
        Self {
            name: String::new(),
            title: String::new(),
            path: None,
            problem,
            regularity: Regularity::SMOOTH,
            labels: vec!["all".into()],
            cases: vec![case],
            reference: None,
            listed: None,
            check: Check::default(),
            recording: Recording::default(),
            plot_cost: false,
            lines: Lines::default(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn level_count(&self) -> usize {
        self.cases.len() / self.labels.len()
    }

    pub(crate) fn series(&self) -> impl Iterator<Item = (&str, &[Case])> {
        self.labels.iter().map(String::as_str).zip(self.cases.chunks(self.level_count()))
    }

    pub(crate) fn cases_and_reference(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().chain(&self.reference)
    }

    /// The judged norms that all of a series' cases define.
    pub(crate) fn judged_norms(&self, cases: &[Case]) -> impl Iterator<Item = Norm> {
        let defined = |norm: &Norm| cases.iter().all(|case| case.defines(*norm, self.reference.as_ref()));
        self.check.norms.iter().copied().filter(defined)
    }

    /// Places an error in the study's file, unless it already has a place.
    pub(crate) fn locate(&self, error: Error, line: Option<usize>) -> Error {
        self.path.iter().fold(line.into_iter().fold(error, Error::on_line), |error, path| error.in_file(path))
    }
}

impl Case {
    /// The lowest degree of any slab. Only DG has one.
    pub(crate) fn r(&self) -> Option<usize> {
        (self.stepping.scheme == Scheme::Dg).then(|| self.stepping.slabs.degree_range().0)
    }

    /// The Δt that rates are fitted against. Slabs graded towards t = 0 converge in their mean length.
    pub(crate) fn nominal_dt(&self) -> f64 {
        let slabs = &self.stepping.slabs;
        if slabs.grading() > 1.0 { slabs.time(slabs.count()) / slabs.count() as f64 } else { slabs.longest() }
    }

    pub(crate) fn shares_space_with(&self, other: &Self) -> bool {
        (&self.mesh, self.k) == (&other.mesh, other.k)
    }

    /// Whether the two differ at most in how they compute one and the same discrete solution.
    pub(crate) fn has_the_solution_of(&self, other: &Self) -> bool {
        let (own, others) = (&self.stepping, &other.stepping);
        let same_in_time = own.scheme == others.scheme && (own.scheme == Scheme::Modal || own.slabs == others.slabs);
        self.shares_space_with(other) && same_in_time
    }

    /// Whether the case has an error in this norm, given what it is measured against.
    pub(crate) fn defines(&self, norm: Norm, reference: Option<&Self>) -> bool {
        let over_time = matches!(norm, Norm::Triple | Norm::TripleDiscrete);
        let other_space = norm == Norm::TripleDiscrete && reference.is_some_and(|reference| reference.k != self.k);
        !(other_space || over_time && self.stepping.scheme == Scheme::Newmark)
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let degree = self.r().map(|r| format!(", r = {r}")).unwrap_or_default();
        write!(out, "{}, k = {}{degree}, steps = {}", self.mesh_name, self.k, self.stepping.slabs.count())
    }
}
