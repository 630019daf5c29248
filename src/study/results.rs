//! The results of a study, as plain data for the reports.

use std::sync::Arc;

use crate::mesh::{Mesh, Point};
use crate::rates::{Judgement, Variable};
use crate::wave::solver::{Norm, Outcome};

/// One solved case.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    /// The generator, or the file as the study names it.
    pub mesh_name: String,
    pub mesh: Arc<Mesh>,
    pub k: usize,
    /// The lowest degree in time of any slab; only DG has one.
    pub r: Option<usize>,
    /// The longest slab.
    pub dt: f64,
    pub steps: usize,
    /// The value of the study's variable, if it refines one.
    pub x: Option<f64>,
    pub outcome: Outcome,
}

/// The judgement of one series in one norm.
#[derive(Clone, Debug)]
pub(crate) struct Rate {
    pub norm: Norm,
    pub judgement: Judgement,
}

/// One curve.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// The series' parameters, as in "k = 3" or "scheme = newmark, dt = 1/40"; "all" without `[series]`.
    pub label: String,
    pub levels: Vec<Level>,
    /// One per judged norm that the scheme defines; none without `[refine]`.
    pub rates: Vec<Rate>,
}

/// The largest error at one receiver, relative to the reference's peak there.
#[derive(Clone, Debug)]
pub(crate) struct ReceiverError {
    pub series: usize,
    pub level: usize,
    pub receiver: usize,
    pub relative: f64,
}

/// All that a study found.
#[derive(Clone, Debug)]
pub(crate) struct StudyResults {
    /// The stem of the study's file.
    pub name: String,
    pub title: String,
    /// The problem as (symbol, formula) pairs: u, ν, T, the derived f, and so on.
    pub problem: Vec<(String, String)>,
    /// What is refined, if anything.
    pub variable: Option<Variable>,
    /// The judged norms.
    pub norms: Vec<Norm>,
    pub series: Vec<Series>,
    /// The run that stands in for u.
    pub reference: Option<Level>,
    pub receivers: Vec<Point>,
    pub receiver_errors: Vec<ReceiverError>,
    /// Whether to plot error against computing time.
    pub plot_cost: bool,
    /// What was mended in the meshes, and the like.
    pub warnings: Vec<String>,
}

impl StudyResults {
    /// Whether every verdict passes.
    pub(crate) fn passed(&self) -> bool {
        self.series.iter().flat_map(|series| &series.rates).all(|rate| rate.judgement.passed)
    }
}
