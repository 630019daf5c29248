//! What one round of tuning found.

use super::{End, Tuned};
use crate::rates::{Judgement, Remedy, Verdict};
use crate::results::Results;
use crate::study::Plan;
use crate::study::file::Document;

/// One version of the study, solved and judged.
pub(super) struct Round {
    pub document: Document,
    pub plan: Plan,
    pub results: Results,
}

impl Round {
    /// The curves that want a change, with their series and norms. Failures come first.
    pub fn open_curves(&self) -> Vec<(usize, &str, &Judgement)> {
        let mut open = Vec::new();
        for (place, series) in self.results.series.iter().enumerate() {
            let wanting = series.rates.iter().filter(|rate| rate.judgement.remedy.is_some());
            open.extend(wanting.map(|rate| (place, rate.norm.as_str(), &rate.judgement)));
        }
        open.sort_by_key(|(_, _, judgement)| judgement.passed);
        open
    }

    pub fn judgements(&self) -> impl Iterator<Item = &Judgement> {
        self.results.series.iter().flat_map(|series| &series.rates).map(|rate| &rate.judgement)
    }

    /// Whether a curve fails for another cause than a floor or round-off.
    pub fn has_a_slow_curve(&self) -> bool {
        self.judgements().any(|one| !one.passed && matches!(one.remedy, None | Some(Remedy::Finer)))
    }

    pub fn tuned(&self, changes: &[String], end: End) -> Tuned {
        Tuned { text: self.document.text().to_owned(), results: self.results.clone(), changes: changes.to_vec(), end }
    }

    pub fn is_decided(&self) -> bool {
        self.judgements().all(|one| one.passed || (one.verdict != Verdict::Inconclusive && one.remedy.is_none()))
    }
}
