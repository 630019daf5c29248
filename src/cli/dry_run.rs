//! `dgvem run --dry-run`: what a study would do.

use crate::error::Result;
use crate::report::{one_line, predicted};
use crate::study::memory::readable_bytes;
use crate::study::{Case, Plan};

pub(super) fn listing(plan: &Plan) -> Result<String> {
    let study = &plan.study;
    let name = |case: &Case| study.solver.describe(case);
    let width = study.cases_and_reference().map(|case| name(case).chars().count()).max().unwrap_or(0);
    let line = |case: &Case| {
        let estimate = plan.estimate(case)?;
        Ok(match estimate.unknowns {
            Some(count) => {
                format!("    {:width$}  {count:>9} unknowns  {:>8}", name(case), readable_bytes(estimate.bytes))
            }
            None => format!("    {}", name(case)),
        })
    };
    let mut lines = vec![format!("{}: {}", study.name, study.title)];
    for levels in study.series() {
        lines.push(heading(plan, levels)?);
        lines.extend(levels.iter().map(line).collect::<Result<Vec<_>>>()?);
    }
    if let Some(reference) = &study.reference {
        lines.extend(["  reference".to_owned(), line(reference)?]);
    }
    Ok(lines.iter().map(|line| one_line(line) + "\n").collect())
}

/// The label of a series, and what is expected of it.
fn heading(plan: &Plan, levels: &[Case]) -> Result<String> {
    let (study, mut rates) = (&plan.study, Vec::new());
    for norm in study.check.norms.iter().filter(|norm| study.defines(norm, levels)) {
        rates.extend(study.expectation(norm, levels)?.prediction.map(|rate| format!("{norm} {}", predicted(rate))));
    }
    let (label, _) = study.solver.label(&levels[0]);
    Ok(match &plan.outline.refined {
        Some(refined) if !rates.is_empty() => {
            format!("  {label}; predicted rate in {}: {}", refined.name, rates.join(", "))
        }
        _ => format!("  {label}"),
    })
}
