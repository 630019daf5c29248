//! Fits as text and as JSON.

use serde_json::{Value, json};

use super::finding::Finding;
use crate::rates::{Prediction, Variable, Verdict, pair_rates, short};

/// An object per fit, with the keys of `rates.csv`.
pub(super) fn json(findings: &[Finding]) -> String {
    format!("{:#}", findings.iter().map(object).collect::<Value>())
}

fn object(finding: &Finding) -> Value {
    let Finding { series, judgement, extrapolation, .. } = finding;
    let predicted = finding.prediction().map(|prediction| match prediction {
        Prediction::Algebraic(rate) => json!(rate),
        Prediction::Exponential => json!("exponential"),
    });
    let mut object = json!({
        "series": series.label,
        "norm": series.y_name,
        "variable": series.variable.name(),
        "predicted": predicted,
        "observed": judgement.observed,
        "uncertainty": judgement.uncertainty,
        "levels": judgement.levels,
        "verdict": finding.verdict().map(Verdict::name),
        "reason": judgement.reason,
        "passed": finding.passed(),
    });
    if finding.is_quantity {
        object["richardson"] = json!(extrapolation.map(|found| found.estimate));
        object["gci"] = json!(extrapolation.and_then(|found| found.index));
    }
    object
}

/// For each fit, the numbers as they were read, and then the verdict.
pub(super) fn text(findings: &[Finding]) -> String {
    let blocks = findings.iter().map(|finding| [heading(finding), levels(finding), summary(finding)].join("\n"));
    blocks.collect::<Vec<_>>().join("\n\n")
}

fn heading(Finding { series, .. }: &Finding) -> String {
    let group = if series.label == "all" { String::new() } else { format!("{}: ", series.label) };
    let variable = match series.dimension {
        None => series.x_name.clone(),
        Some(1) => format!("{} = 1/({})", series.variable.name(), series.x_name),
        Some(dimension) => format!("{} = ({})^(-1/{dimension})", series.variable.name(), series.x_name),
    };
    format!("{group}{} against {variable}", series.y_name)
}

fn levels(Finding { series, judgement, is_quantity, .. }: &Finding) -> String {
    let rates = match judgement.prediction {
        _ if *is_quantity => Vec::new(),
        Some(Prediction::Exponential) => pair_rates(series.variable, &series.points()),
        // The power of a degree is that of a step size 1/degree.
        _ if series.variable.is_degree() => {
            pair_rates(Variable::H, &series.levels.iter().map(|level| (1.0 / level.x, level.y)).collect::<Vec<_>>())
        }
        _ => pair_rates(series.variable, &series.points()),
    };
    let mut rows =
        vec![["level", &series.x_name, &series.y_name, if *is_quantity { "" } else { "rate" }, ""].map(String::from)];
    for (index, level) in series.levels.iter().enumerate() {
        let value = if *is_quantity { format!("{:.9e}", level.y) } else { format!("{:.3e}", level.y) };
        let rate = rates.get(index).copied().flatten().map(|rate| format!("{rate:.2}"));
        let cause =
            judgement.dropped.iter().find(|dropped| dropped.level == index).map(|dropped| dropped.cause.clone());
        rows.push([index.to_string(), short(level.given), value, rate.unwrap_or_default(), cause.unwrap_or_default()]);
    }
    let [a, b, c, d] =
        [0, 1, 2, 3].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(40));
    let line = |[level, x, y, rate, cause]: &[String; 5]| {
        format!("  {level:>a$}  {x:>b$}  {y:>c$}  {rate:>d$}  {cause}").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn summary(finding: &Finding) -> String {
    let mut lines = Vec::new();
    if let Some(found) = finding.extrapolation {
        lines.push(format!("Richardson estimate: {:.9e}", found.estimate));
        lines.extend(
            found
                .index
                .map(|index| format!("Grid convergence index (GCI) of the finest value: {}%", short(100.0 * index))),
        );
    }
    let reason = &finding.judgement.reason;
    lines.push(match finding.verdict() {
        Some(verdict) => format!("{}  {}: {reason}", if finding.passed() { "PASS" } else { "FAIL" }, verdict.name()),
        None => reason.clone(),
    });
    lines.join("\n")
}
