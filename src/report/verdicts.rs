//! A study's verdicts in words.

use serde::{Deserialize, Serialize};

use super::number::{rate, short_rate};
use crate::rates::Prediction;
use crate::results::Results;

/// The verdict on one series in one norm.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Finding {
    pub series: String,
    /// The series as a paper prints it, if it needs a name.
    pub caption: Option<String>,
    pub norm: String,
    pub predicted: String,
    pub observed: String,
    pub verdict: String,
    pub passed: bool,
    pub reason: String,
}

/// The verdicts in the order of `rates.csv`.
pub(super) fn findings(results: &Results) -> Vec<Finding> {
    let judged = results.series.iter().flat_map(|series| series.rates.iter().map(move |judged| (series, judged)));
    let findings = judged.map(|(series, judged)| {
        let judgement = &judged.judgement;
        let spread = judgement.uncertainty.map(|spread| format!(" ± {}", rate(spread))).unwrap_or_default();
        Finding {
            series: series.label.clone(),
            caption: series.caption.clone(),
            norm: judged.norm.clone(),
            predicted: judgement.prediction.map(predicted).unwrap_or_default(),
            observed: judgement.observed.map(|observed| rate(observed) + &spread).unwrap_or_default(),
            verdict: judgement.verdict.name().to_owned(),
            passed: judgement.passed,
            reason: judgement.reason.clone(),
        }
    });
    findings.collect()
}

pub(crate) fn predicted(prediction: Prediction) -> String {
    match prediction {
        Prediction::Algebraic(rate) => short_rate(rate),
        Prediction::Exponential => "exponential".to_owned(),
    }
}
