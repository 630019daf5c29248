//! What a study found, as plain data with named parameters and norms. Reports and golden checks know nothing else.

mod column;
mod measurement;

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use column::{Cell, Column, Heading, Shown, Style};
pub use measurement::Measurement;
pub(crate) use measurement::{History, Recorded, Snapshot};

use crate::mesh::{Mesh, Point};
use crate::rates::{Judgement, Variable};

/// All that a study found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Results {
    /// The stem of the study's file.
    pub name: String,
    pub title: String,
    pub file: PathBuf,
    /// The problem as (symbol, formula) pairs: u, the derived f, and so on.
    pub problem: Vec<(String, String)>,
    /// What is refined, if anything.
    pub refined: Option<Refined>,
    /// What describes a level.
    pub columns: Vec<Column>,
    /// Every norm, in the order of the columns of `errors.csv`. A level need not have them all.
    pub norms: Vec<NormInfo>,
    /// The names of the judged norms, in the study's order.
    pub judged: Vec<String>,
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

/// The quantity that errors are fitted against.
#[derive(Clone, Debug)]
pub(crate) struct Refined {
    /// Whether it is a step size or a degree.
    pub variable: Variable,
    /// As `rates.csv` names it: "h", "dt", "k".
    pub name: String,
    /// As an axis shows it: "Δt", "mean Δt".
    pub symbol: String,
    pub style: Style,
}

/// A norm of the error.
#[derive(Clone, Debug)]
pub(crate) struct NormInfo {
    pub name: String,
    /// What it measures, for the side of a plot, as in "‖u − uₕ‖".
    pub symbol: String,
}

/// One curve.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// Its parameters as the study writes them, as in "scheme = newmark, dt = 1/40"; "all" without `[series]`.
    pub label: String,
    /// The same as a paper prints it, as in "Newmark, Δt = 1/40". A study without `[series]` needs none.
    pub caption: Option<String>,
    pub levels: Vec<Level>,
    /// One per judged norm that the series has; none without `[refine]`.
    pub rates: Vec<Rate>,
}

/// One solved case.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    /// One for each of the results' columns.
    pub cells: Vec<Cell>,
    /// The value of what is refined.
    pub x: Option<f64>,
    /// A solver need not have one.
    pub mesh: Option<NamedMesh>,
    pub measurement: Measurement,
}

#[derive(Clone, Debug)]
pub(crate) struct NamedMesh {
    /// The generator, or the file as the study names it.
    pub name: String,
    pub mesh: Arc<Mesh>,
}

/// The judgement of one series in one norm.
#[derive(Clone, Debug)]
pub(crate) struct Rate {
    pub norm: String,
    pub judgement: Judgement,
}

/// The largest error at one receiver, relative to the reference's peak there.
#[derive(Clone, Debug)]
pub(crate) struct ReceiverError {
    pub series: usize,
    pub level: usize,
    pub receiver: usize,
    pub relative: f64,
}

/// The smallest slip in one term of the equation that one series would catch.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sensitivity {
    pub series: String,
    pub term: String,
    /// `None` if the series is blind to the term.
    pub smallest: Option<f64>,
    /// What to change, or why the check could not run. Empty if there is nothing to say.
    pub remark: String,
}

impl Sensitivity {
    /// The terms in which no series would catch a slip.
    pub(crate) fn blind_terms(rows: &[Sensitivity]) -> Vec<String> {
        let mut blind: Vec<String> = Vec::new();
        for Sensitivity { term, .. } in rows {
            let is_caught = rows.iter().any(|row| row.term == *term && row.smallest.is_some());
            if !is_caught && !blind.contains(term) {
                blind.push(term.clone());
            }
        }
        blind
    }
}

impl Series {
    /// How the series fared in a norm, if that is judged.
    pub(crate) fn judgement(&self, norm: &str) -> Option<&Judgement> {
        self.rates.iter().find(|rate| rate.norm == norm).map(|rate| &rate.judgement)
    }
}

impl Results {
    /// Whether every verdict passes.
    pub(crate) fn passed(&self) -> bool {
        self.series.iter().flat_map(|series| &series.rates).all(|rate| rate.judgement.passed)
    }
}
