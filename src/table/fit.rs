//! The series of a table, judged.

use super::{Selection, Series, Table};
use crate::error::{Error, Result};
use crate::rates::{Expectation, Extrapolation, Judgement, Prediction, Verdict, extrapolate, judge_table};

/// Errors that are flat from the first level may be a solver's tolerance if they are below this. Larger ones are a fault.
const LARGEST_TOLERANCE: f64 = 1e-4;
/// Of the cuts above a plateau, so many are tried.
const MOST_CUTS: usize = 20;

/// What to fit in a table, and what to expect of it.
pub(crate) struct Request {
    pub selection: Selection,
    /// None, one for all the columns of errors, or one for each.
    pub predictions: Vec<Prediction>,
    pub tolerance: f64,
    pub sharp: bool,
    pub round_off: Option<f64>,
}

pub(crate) struct Fits {
    /// Which column was taken for the step, and why.
    pub step: String,
    pub findings: Vec<Finding>,
    /// What in the table was not used.
    pub warnings: Vec<String>,
}

/// A series and what was found in it.
pub(crate) struct Finding {
    pub series: Series,
    pub judgement: Judgement,
    /// Whether the values are a computed quantity, not errors.
    pub is_quantity: bool,
    pub extrapolation: Option<Extrapolation>,
    /// The rate that the user expects.
    pub prediction: Option<Prediction>,
}

impl Finding {
    /// A rate that was fitted with nothing expected of it has no verdict, unless something is wrong with it.
    pub fn verdict(&self) -> Option<Verdict> {
        let Judgement { verdict, observed, .. } = self.judgement;
        let is_wrong = observed.is_none() || verdict == Verdict::Below || self.series.failure.is_some();
        (self.prediction.is_some() || is_wrong).then_some(verdict)
    }

    pub fn passed(&self) -> bool {
        self.judgement.passed || self.verdict().is_none()
    }
}

impl Request {
    pub fn fit(&self, table: &Table) -> Result<Fits> {
        let mut selection = self.selection.clone();
        // Only in a degree is a decay exponential.
        let is_degree_implied = selection.x.is_some() && selection.dimension.is_none() && selection.ratio.is_none();
        selection.degree |= is_degree_implied && self.predictions.contains(&Prediction::Exponential);
        let selected = selection.apply(table, self.predictions.len())?;
        if self.predictions.len() > 1 && self.predictions.len() != selected.names.len() {
            let (count, names) = (self.predictions.len(), selected.names.join(", "));
            let cause = format!("--expect is given {count} times, but the columns to fit are: {names}");
            return Err(Error::new(cause).with_help("Give it once for all of them, or once for each."));
        }
        let mut warnings = selected.warnings;
        if let Some(series) =
            selected.series.iter().find(|series| series.may_count_refinements && self.predictions.is_empty())
        {
            warnings
                .push(format!("if `{0}` counts refinements that each halve h, add --ratio 2 --x {0}", series.x_name));
        }
        let findings = selected.series.into_iter().map(|series| self.judge(series)).collect::<Result<_>>()?;
        Ok(Fits { step: selected.step, findings, warnings })
    }

    fn judge(&self, series: Series) -> Result<Finding> {
        let prediction = self.predictions.get(series.y_index).or(self.predictions.first()).copied();
        self.check_variable(&series, prediction)?;
        let mut finding = if self.selection.quantity {
            let (judgement, extrapolation) = extrapolate(&series.points(), &self.expectation(prediction));
            Finding { series, judgement, is_quantity: true, extrapolation, prediction }
        } else {
            let mut finding = self.judge_errors(series, prediction, self.round_off);
            if !finding.passed()
                && let Some(plateau) = finding.judgement.plateau
            {
                let advice = self.advice_on_plateau(&finding, plateau);
                finding.judgement.remark([advice]);
            }
            finding
        };
        let is_bad = |y: f64| !y.is_finite() || (y < 0.0 && !finding.is_quantity);
        if let Some(bad) = finding.series.levels.iter().find(|level| is_bad(level.y)) {
            let advice =
                bad.y.is_finite().then(|| "Give signed errors as absolute values, or add --richardson.".to_owned());
            finding.judgement.remark([format!("It is on {} of the table.", bad.place)].into_iter().chain(advice));
        }
        if let Some(failure) = &finding.series.failure {
            let cause = format!("{failure} A run that failed is no pass: mend it, or remove it from the table.");
            finding.judgement.withhold(&cause, None);
            finding.judgement.passed = false;
        }
        Ok(finding)
    }

    fn check_variable(&self, series: &Series, prediction: Option<Prediction>) -> Result<()> {
        let (name, is_degree) = (&series.x_name, series.variable.is_degree());
        let (cause, help) = match prediction {
            Some(Prediction::Exponential) if !is_degree => (
                format!("exponential decay is tested against a degree, but `{name}` is not one"),
                "Name the column of degrees with --x.".to_owned(),
            ),
            Some(Prediction::Algebraic(_)) if series.may_count_refinements => (
                format!("`{name}` may be a polynomial degree, or a number of refinements"),
                format!("Add --degree, or for refinements that each halve h, --ratio 2 --x {name}."),
            ),
            _ if self.selection.quantity && is_degree => (
                format!("--richardson needs a step size or a count, but `{name}` is a degree"),
                format!("If it counts refinements that each halve h, add --ratio 2 --x {name}."),
            ),
            _ => return Ok(()),
        };
        Err(Error::new(cause).with_help(help))
    }

    fn expectation(&self, prediction: Option<Prediction>) -> Expectation {
        Expectation { prediction, tolerance: self.tolerance, sharp: self.sharp }
    }

    fn judge_errors(&self, series: Series, prediction: Option<Prediction>, round_off: Option<f64>) -> Finding {
        let judge =
            |prediction| judge_table(series.variable, &series.points(), round_off, &self.expectation(prediction));
        let mut judgement = judge(prediction);
        // With nothing expected of a degree, the decay is given as exponential if it is, and else as a power.
        if prediction.is_none() && series.variable.is_degree() {
            let exponential = judge(Some(Prediction::Exponential));
            if exponential.passed {
                judgement = exponential;
            }
        }
        Finding { series, judgement, is_quantity: false, extrapolation: None, prediction }
    }

    /// Names the least round-off with which the levels above the plateau pass, having tried it.
    fn advice_on_plateau(&self, finding: &Finding, plateau: f64) -> String {
        let mut errors: Vec<f64> = finding.series.levels.iter().map(|level| level.y).collect();
        errors.sort_by(f64::total_cmp);
        let works = |cut: &String| {
            let again = self.judge_errors(finding.series.clone(), finding.prediction, cut.parse().ok());
            let is_flat_and_small = errors[errors.len() - 1] < LARGEST_TOLERANCE.min(3.0 * plateau);
            again.passed() && (again.judgement.verdict != Verdict::Exact || is_flat_and_small)
        };
        let mut cuts =
            errors.iter().take(MOST_CUTS).flat_map(|&error| [1, 2, 3].map(|digits| rounded_up(error, digits)));
        let advice = match cuts.find(works) {
            Some(cut) => format!(
                "If the plateau has a known cause, such as a solver's tolerance, add --round-off {cut} to leave it out."
            ),
            None => "The levels above the plateau do not pass by themselves, so --round-off would not help.".to_owned(),
        };
        format!("{advice} If the values are not errors, add --richardson.")
    }
}

/// The least number of so many significant digits that is at least `value`, as in `4e-6`.
fn rounded_up(value: f64, digits: usize) -> String {
    let written = |value: f64| format!("{value:.*e}", digits - 1);
    if written(value).parse().is_ok_and(|nearest: f64| nearest >= value) {
        return written(value);
    }
    let last_digit = libm::pow(10.0, libm::log10(value).floor() + 1.0 - digits as f64);
    written((value / last_digit).floor().mul_add(last_digit, last_digit))
}
