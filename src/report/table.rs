//! The tables that people read, alike on the terminal, in HTML and in LaTeX.

use serde::{Deserialize, Serialize};

use super::runs::{cases, is_round_off, shown_norms};
use super::{escape, number};
use crate::rates::{Judgement, Prediction, Variable, pair_rates};
use crate::results::{Cell, Heading, Level, NormInfo, Results, Series, Shown, Style};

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

impl Table {
    /// The errors in `norms` with the rates from each level to the next, after the parameters that are refined.
    pub fn of_errors(results: &Results, norms: &[&NormInfo], notation: Notation) -> Self {
        let mut table = Self::of_levels(results, notation);
        table.add_parameters(results, Shown::Always, notation);
        if norms.is_empty() && cases(results).any(|case| !case.measurement.recorded.energy.is_empty()) {
            table.add_column(results, "final energy".to_owned(), |series, level| {
                let last = series.levels[level].measurement.recorded.energy.last();
                last.map(|(_, energy)| format!("{energy:.4e}"))
            });
        }
        for norm in norms {
            table.add_norm(results, &norm.name, notation);
        }
        table
    }

    /// The errors in the norms that are shown, in as many tables as it takes to have at most `most` in each.
    pub fn of_errors_abreast(results: &Results, most: usize, notation: Notation) -> Vec<Self> {
        let norms = shown_norms(results);
        if norms.is_empty() {
            return vec![Self::of_errors(results, &[], notation)];
        }
        norms.chunks(most).map(|norms| Self::of_errors(results, norms, notation)).collect()
    }

    /// Each receiver's largest error as a percentage of the reference's peak, if there are any.
    pub fn of_receiver_errors(results: &Results, notation: Notation) -> Option<Self> {
        let receivers = results.receiver_errors.iter().map(|error| error.receiver + 1).max()?;
        let mut table = Self::of_levels(results, notation);
        let first = table.header.len();
        for receiver in 0..receivers {
            table.add_column(results, notation.text(&receiver_name(results, receiver)), |_, _| None);
        }
        for error in &results.receiver_errors {
            let percentage = format!("{}%", number::significant(100.0 * error.relative));
            table.groups[error.series][error.level][first + error.receiver] = notation.text(&percentage);
        }
        Some(table)
    }

    /// A row for each case, with its series and the parameters that change within a series.
    fn of_levels(results: &Results, notation: Notation) -> Self {
        let mut table = Self {
            groups: results.series.iter().map(|series| vec![Vec::new(); series.levels.len()]).collect(),
            labelled: results.series.iter().any(|series| series.caption.is_some()),
            ..Self::default()
        };
        if table.labelled {
            table
                .add_column(results, "series".to_owned(), |series, level| (level == 0).then(|| notation.label(series)));
        }
        // Reasons name levels by number, but they do not go into a paper.
        if results.refined.is_some() && notation != Notation::Latex {
            table.add_column(results, "level".to_owned(), |_, level| Some(level.to_string()));
        }
        table.add_parameters(results, Shown::IfRefined, notation);
        table
    }

    fn add_parameters(&mut self, results: &Results, shown: Shown, notation: Notation) {
        for (index, column) in results.columns.iter().enumerate().filter(|(_, column)| column.shown == shown) {
            let value = |case: &Level| notation.cell(&case.cells[index], column.style);
            let changes = |series: &Series| series.levels.windows(2).any(|pair| value(&pair[0]) != value(&pair[1]));
            if shown == Shown::Always || results.series.iter().any(changes) {
                let heading = notation.heading(&column.heading);
                self.add_column(results, heading, |series, level| Some(value(&series.levels[level])));
            }
        }
    }

    /// The errors in one norm and, in a study that refines, their rates.
    fn add_norm(&mut self, results: &Results, norm: &str, notation: Notation) {
        let is_starred = |series: &Series, level| series.judgement(norm).is_some_and(|fit| is_dropped(fit, level));
        self.starred |= results.series.iter().any(|series| (0..series.levels.len()).any(|at| is_starred(series, at)));
        self.add_column(results, notation.text(norm), |series, level| {
            Some(notation.error(series.levels[level].measurement.error(norm)?, is_starred(series, level)))
        });
        if let Some(refined) = &results.refined {
            self.add_column(results, "rate".to_owned(), |series, level| {
                Some(notation.rate(local_rate(series, level, norm, refined.variable)?))
            });
        }
    }

    /// `cell` gives the entry of a series' level, if it has one.
    fn add_column(&mut self, results: &Results, heading: String, cell: impl Fn(&Series, usize) -> Option<String>) {
        self.header.push(heading);
        for (series, rows) in results.series.iter().zip(&mut self.groups) {
            for (level, row) in rows.iter_mut().enumerate() {
                row.push(cell(series, level).unwrap_or_default());
            }
        }
    }
}

/// Whether a level was left out of a fit.
pub(super) fn is_dropped(fit: &Judgement, level: usize) -> bool {
    fit.dropped.iter().any(|dropped| dropped.level == level)
}

/// A receiver's place, as in "u(0.5, 0.5)".
pub(super) fn receiver_name(results: &Results, receiver: usize) -> String {
    let dimension = cases(results).find_map(|case| case.mesh.as_ref()).map_or(3, |named| named.mesh.dimension());
    let coordinates = results.receivers.get(receiver).into_iter().flat_map(|point| point.iter().take(dimension));
    format!("u({})", coordinates.map(f64::to_string).collect::<Vec<_>>().join(", "))
}

/// The rate from the level before, in the sense of the prediction. Round-off has none.
fn local_rate(series: &Series, level: usize, norm: &str, variable: Variable) -> Option<f64> {
    let prediction = series.judgement(norm).and_then(|fit| fit.prediction);
    // Where the error falls as a power of a degree, the degree's reciprocal acts as a step size.
    let reciprocal = variable.is_degree() && matches!(prediction, Some(Prediction::Algebraic(_)));
    let point = |case: &Level| {
        let (x, error) = (case.x?, case.measurement.error(norm)?);
        (!is_round_off(case, norm)).then_some((if reciprocal { 1.0 / x } else { x }, error))
    };
    let points = [point(&series.levels[level.checked_sub(1)?])?, point(&series.levels[level])?];
    pair_rates(if reciprocal { Variable::H } else { variable }, &points)[1]
}

impl Notation {
    fn text(self, words: &str) -> String {
        if self == Notation::Latex { escape::latex(words) } else { escape::line(words) }
    }

    fn label(self, series: &Series) -> String {
        match self {
            Notation::Plain => self.text(&series.label),
            _ => self.text(series.caption.as_deref().unwrap_or_default()),
        }
    }

    fn heading(self, heading: &Heading) -> String {
        match (self, heading.latex) {
            (Notation::Latex, Some(source)) => source.to_owned(),
            (Notation::Typeset, _) => self.text(&heading.typeset),
            _ => self.text(&heading.plain),
        }
    }

    fn cell(self, cell: &Cell, style: Style) -> String {
        match (cell, style) {
            (Cell::Empty, _) => String::new(),
            (Cell::Whole(number), _) => number.to_string(),
            (Cell::Real(number), Style::Decimal) => number::significant(*number),
            (Cell::Real(number), Style::Step) => number::step(*number),
            (Cell::Text(text), _) => self.text(text),
        }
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
