//! `dgvem run --dry-run`: what a study would do.

use crate::report::{one_line, predicted};
use crate::study::{Case, Plan, readable_bytes};

pub(super) fn listing(plan: &Plan) -> String {
    let study = &plan.study;
    let width = study.cases_and_reference().map(|case| case.to_string().chars().count()).max().unwrap_or(0);
    let line = |case: &Case| {
        let (unknowns, memory) = (plan.size(case).unknowns, readable_bytes(plan.bytes(case)));
        format!("    {:width$}  {unknowns:>9} unknowns  {memory:>8}", case.to_string())
    };
    let mut lines = vec![format!("{}: {}", study.name, study.title)];
    for (label, cases) in study.series() {
        let rates = study
            .judged_norms(cases)
            .filter_map(|norm| Some(format!("{} {}", norm.name(), predicted(plan.prediction(cases, norm)?))));
        let rates = rates.collect::<Vec<_>>().join(", ");
        lines.push(match plan.refinement {
            Some(refinement) if !rates.is_empty() => {
                format!("  {label}; predicted rate in {}: {rates}", refinement.variable.name())
            }
            _ => format!("  {label}"),
        });
        lines.extend(cases.iter().map(line));
    }
    lines.extend(study.reference.iter().flat_map(|case| ["  reference".to_owned(), line(case)]));
    lines.iter().map(|line| one_line(line) + "\n").collect()
}
