//! The tables that people read, alike on the terminal, in HTML and in LaTeX.

use serde::{Deserialize, Serialize};

use super::number;
use super::runs::{is_round_off, refines_mean_step, series_name};
use super::{escape, runs};
use crate::rates::{Judgement, Prediction, Variable, pair_rates};
use crate::study::{Level, Series, StudyResults};
use crate::wave::solver::Norm;

/// How a table's cells are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    /// As in study files: "dt", "1.23e-3".
    Plain,
    /// With Unicode symbols: "Δt", "1.23×10⁻³".
    Typeset,
    Latex,
}

/// Rows in groups, a group to a series.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Table {
    pub header: Vec<String>,
    pub groups: Vec<Vec<Vec<String>>>,
    /// Whether the first column names the series.
    pub labelled: bool,
    /// Whether an error carries the star of a level left out of its fit.
    pub starred: bool,
}

/// What a star means.
pub(super) const STAR_NOTE: &str = "left out of the fit";

/// A parameter's names in plain text, in Unicode and in LaTeX, and its value for a case.
type Column = ([&'static str; 3], fn(&Level) -> String);

const PARAMETERS: [Column; 4] = [
    (["cells"; 3], |case| case.mesh.cell_count().to_string()),
    (["h", "h", "$h$"], |case| number::significant(case.mesh.h())),
    (["k", "k", "$k$"], |case| case.k.to_string()),
    (["r", "r", "$r$"], |case| case.r.map(|r| r.to_string()).unwrap_or_default()),
];

const STEP: Column = (["dt", "Δt", r"$\Delta t$"], |case| number::step(case.dt));
const MEAN_STEP: Column =
    (["mean dt", "mean Δt", r"mean $\Delta t$"], |case| case.x.map(number::step).unwrap_or_default());
const FINAL_ENERGY: Column = (["final energy"; 3], |case| {
    case.outcome.energy.last().map(|(_, energy)| format!("{energy:.4e}")).unwrap_or_default()
});

const UNKNOWNS: Column = (["dofs"; 3], |case| case.outcome.dofs.to_string());

impl Table {
    /// The errors in `norms` with the rates from each level to the next, after the parameters that are refined.
    pub fn of_errors(results: &StudyResults, norms: &[Norm], notation: Notation) -> Self {
        let only_energy = norms.is_empty() && runs::cases(results).any(|case| !case.outcome.energy.is_empty());
        let always: &[Column] = if only_energy { &[UNKNOWNS, FINAL_ENERGY] } else { &[UNKNOWNS] };
        let mut table = Self::of_parameters(results, notation, always);
        for &norm in norms {
            table.header.push(notation.text(norm.name()));
            table.header.extend(results.variable.map(|_| "rate".to_owned()));
            for (series, rows) in results.series.iter().zip(&mut table.groups) {
                let judged = series.rates.iter().find(|rate| rate.norm == norm).map(|rate| &rate.judgement);
                let rates = results.variable.map(|variable| rates_between_levels(series, norm, variable, judged));
                for (level, (case, row)) in series.levels.iter().zip(rows).enumerate() {
                    let starred = judged.is_some_and(|fit| fit.dropped.iter().any(|dropped| dropped.level == level));
                    table.starred |= starred;
                    row.push(
                        case.outcome.errors.get(norm).map(|error| notation.error(error, starred)).unwrap_or_default(),
                    );
                    row.extend(
                        rates.as_ref().map(|rates| rates[level].map(|rate| notation.rate(rate)).unwrap_or_default()),
                    );
                }
            }
        }
        table
    }

    /// Each receiver's largest error as a percentage of the reference's peak, if there are any.
    pub fn of_receiver_errors(results: &StudyResults, notation: Notation) -> Option<Self> {
        let receivers = results.receiver_errors.iter().map(|error| error.receiver + 1).max()?;
        let mut table = Self::of_parameters(results, notation, &[]);
        let first = table.header.len();
        table.header.extend((0..receivers).map(|receiver| notation.text(&receiver_name(results, receiver))));
        table.groups.iter_mut().flatten().for_each(|row| row.resize(first + receivers, String::new()));
        for error in &results.receiver_errors {
            let percentage = format!("{}%", number::significant(100.0 * error.relative));
            table.groups[error.series][error.level][first + error.receiver] = notation.text(&percentage);
        }
        Some(table)
    }

    /// A row for each case, with its series, the parameters that change within a series, and the columns `always`.
    fn of_parameters(results: &StudyResults, notation: Notation, always: &[Column]) -> Self {
        let changes = |(_, value): &&Column| {
            results.series.iter().any(|series| series.levels.windows(2).any(|pair| value(&pair[0]) != value(&pair[1])))
        };
        let step = if refines_mean_step(results) { &MEAN_STEP } else { &STEP };
        let columns: Vec<&Column> = PARAMETERS.iter().chain([step]).filter(changes).chain(always).collect();
        let labelled = results.series.iter().any(|series| series_name(&series.label).is_some());
        // Reasons name levels by number, but they do not go into a paper.
        let numbered = results.variable.is_some() && notation != Notation::Latex;
        let names =
            numbered.then_some("level").into_iter().chain(columns.iter().map(|(names, _)| names[notation as usize]));
        let rows = |series: &Series| {
            let mut label = notation.label(&series.label);
            let row = |(level, case): (usize, &Level)| {
                let place = [labelled.then(|| std::mem::take(&mut label)), numbered.then(|| level.to_string())];
                place.into_iter().flatten().chain(columns.iter().map(|(_, value)| value(case))).collect()
            };
            series.levels.iter().enumerate().map(row).collect()
        };
        Self {
            header: labelled.then_some("series").into_iter().chain(names).map(str::to_owned).collect(),
            groups: results.series.iter().map(rows).collect(),
            labelled,
            starred: false,
        }
    }
}

/// A receiver's place, as in "u(0.5, 0.5)".
pub(super) fn receiver_name(results: &StudyResults, receiver: usize) -> String {
    let dimension = runs::cases(results).next().map_or(2, |case| case.mesh.dimension());
    let coordinates = results.receivers.get(receiver).into_iter().flat_map(|point| point.iter().take(dimension));
    format!("u({})", coordinates.map(f64::to_string).collect::<Vec<_>>().join(", "))
}

/// For each level, the rate from the one before, in the sense of the prediction. Round-off has none.
fn rates_between_levels(
    series: &Series,
    norm: Norm,
    variable: Variable,
    judged: Option<&Judgement>,
) -> Vec<Option<f64>> {
    // Where the error falls as a power of a degree, the degree's reciprocal acts as a step size.
    let reciprocal =
        variable.is_degree() && matches!(judged.and_then(|fit| fit.prediction), Some(Prediction::Algebraic(_)));
    let variable = if reciprocal { Variable::H } else { variable };
    let x = |case: &Level| case.x.map(|x| if reciprocal { 1.0 / x } else { x });
    let point = |case: &Level| x(case).zip(case.outcome.errors.get(norm)).filter(|_| !is_round_off(case, norm));
    let rate = |pair: &[Level]| pair_rates(variable, &[point(&pair[0])?, point(&pair[1])?]).pop().flatten();
    [None].into_iter().chain(series.levels.windows(2).map(rate)).collect()
}

impl Notation {
    fn text(self, words: &str) -> String {
        if self == Notation::Latex { escape::latex(words) } else { escape::line(words) }
    }

    fn label(self, label: &str) -> String {
        if self == Notation::Plain { self.text(label) } else { self.text(&series_name(label).unwrap_or_default()) }
    }

    fn error(self, value: f64, starred: bool) -> String {
        let star = if starred { "*" } else { "" };
        match (self, number::mantissa_and_exponent(value)) {
            (Notation::Plain, Some((mantissa, exponent))) => format!("{mantissa}e{exponent:+03}{star:1}"),
            (Notation::Latex, Some((mantissa, exponent))) => {
                format!(r"${mantissa}{{\times}}10^{{{exponent}}}${}", if starred { r"\rlap{*}" } else { "" })
            }
            _ => format!("{}{star}", number::scientific(value)),
        }
    }

    fn rate(self, value: f64) -> String {
        match self {
            Notation::Plain => number::rate(value),
            Notation::Typeset => number::with_minus(&number::rate(value)),
            Notation::Latex => format!("${}$", number::rate(value)),
        }
    }
}
