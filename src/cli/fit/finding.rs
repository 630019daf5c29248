//! One series of a table, judged.

use crate::rates::{Expectation, Extrapolation, Judgement, Prediction, Verdict, extrapolate, judge_table};
use crate::table::Series;

/// A series and what was found in it.
pub(super) struct Finding {
    pub series: Series,
    pub judgement: Judgement,
    /// Whether the values are a computed quantity, not errors.
    pub is_quantity: bool,
    pub extrapolation: Option<Extrapolation>,
    /// Whether a rate was expected, which gives the fit a verdict.
    is_judged: bool,
}

impl Finding {
    pub fn of_errors(series: Series, expectation: &Expectation, round_off: Option<f64>) -> Self {
        let is_judged = expectation.prediction.is_some();
        // With nothing expected of a degree, the decay is given as exponential if it is, and else as a power.
        let exponential = Expectation { prediction: Some(Prediction::Exponential), ..*expectation };
        let judge = |expectation| judge_table(series.variable, &series.points(), round_off, expectation);
        let decay = (!is_judged && series.variable.is_degree()).then(|| judge(&exponential));
        let judgement = decay.filter(|decay| decay.passed).unwrap_or_else(|| judge(expectation));

        let mut finding = Self { series, judgement, is_quantity: false, extrapolation: None, is_judged };
        finding.point_at_bad_value();
        if finding.judgement.plateau.is_some() {
            finding.judgement.reason += " If the plateau has a known cause, such as a solver's tolerance, give its height \
                with --round-off. If the values are not errors, add --richardson.";
        }
        finding
    }

    pub fn of_quantity(series: Series, expectation: &Expectation) -> Self {
        let (judgement, extrapolation) = extrapolate(&series.points(), expectation);
        let is_judged = expectation.prediction.is_some();
        let mut finding = Self { series, judgement, is_quantity: true, extrapolation, is_judged };
        finding.point_at_bad_value();
        finding
    }

    /// The rate that the user expects.
    pub fn prediction(&self) -> Option<Prediction> {
        self.judgement.prediction.filter(|_| self.is_judged)
    }

    /// A rate that was fitted with nothing expected of it has no verdict.
    pub fn verdict(&self) -> Option<Verdict> {
        let Judgement { verdict, observed, .. } = self.judgement;
        (self.is_judged || observed.is_none() || verdict == Verdict::Below).then_some(verdict)
    }

    pub fn passed(&self) -> bool {
        self.judgement.passed || self.verdict().is_none()
    }

    fn point_at_bad_value(&mut self) {
        let is_bad = |y: f64| !y.is_finite() || (y < 0.0 && !self.is_quantity);
        if let Some(bad) = self.series.levels.iter().find(|level| is_bad(level.y)) {
            self.judgement.reason += &format!(" It is on line {} of the table.", bad.line);
            if bad.y.is_finite() {
                self.judgement.reason += " Give signed errors as absolute values, or add --richardson.";
            }
        }
    }
}
