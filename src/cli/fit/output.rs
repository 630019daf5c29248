//! Fits as text and as JSON.

use serde_json::{Value, json};

use crate::rates::{Prediction, Variable, Verdict, pair_rates, short};
use crate::table::{Finding, Fits};

/// An object per fit, with the keys of `rates.csv`.
pub(super) fn json(fits: &Fits) -> String {
    format!("{:#}", fits.findings.iter().map(|finding| object(finding, &fits.step)).collect::<Value>())
}

fn object(finding: &Finding, step: &str) -> Value {
    let Finding { series, judgement, extrapolation, .. } = finding;
    let predicted = finding.prediction.map(|prediction| match prediction {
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
        "step": step,
    });
    if finding.is_quantity {
        object["richardson"] = json!(extrapolation.map(|found| found.estimate));
        object["gci"] = json!(extrapolation.and_then(|found| found.index));
    }
    object
}

/// How the step was found; then for each fit the numbers as they were read, and the verdict.
pub(super) fn text(fits: &Fits) -> String {
    let blocks = fits.findings.iter().map(|finding| [heading(finding), levels(finding), summary(finding)].join("\n"));
    [fits.step.clone()].into_iter().chain(blocks).collect::<Vec<_>>().join("\n\n")
}

fn heading(Finding { series, .. }: &Finding) -> String {
    let curve = if series.label == "all" { String::new() } else { format!("{}: ", series.label) };
    format!("{curve}{} against {}", series.y_name, series.x_formula)
}

/// The rate from the level before to each level, in the sense of the fit.
fn local_rates(Finding { series, judgement, is_quantity, .. }: &Finding) -> Vec<Option<f64>> {
    if *is_quantity {
        return Vec::new();
    }
    if series.variable.is_degree() && judgement.prediction != Some(Prediction::Exponential) {
        // The power of a degree is that of a step size 1/degree.
        return pair_rates(
            Variable::H,
            &series.levels.iter().map(|level| (1.0 / level.x, level.y)).collect::<Vec<_>>(),
        );
    }
    pair_rates(series.variable, &series.points())
}

fn levels(finding: &Finding) -> String {
    const WIDEST: usize = 40;
    let (Finding { series, judgement, is_quantity, .. }, rates) = (finding, local_rates(finding));
    let (rate_heading, decimals) = if *is_quantity { ("", 9) } else { ("rate", 3) };
    let mut rows = vec![["level", &series.x_name, &series.y_name, rate_heading, ""].map(String::from)];
    for (index, level) in series.levels.iter().enumerate() {
        let rate = rates.get(index).copied().flatten().map(|rate| format!("{rate:.2}"));
        let cause =
            judgement.dropped.iter().find(|dropped| dropped.level == index).map(|dropped| dropped.cause.clone());
        let value = format!("{:.decimals$e}", level.y);
        rows.push([index.to_string(), short(level.given), value, rate.unwrap_or_default(), cause.unwrap_or_default()]);
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDEST);
    let [a, b, c, d] = [0, 1, 2, 3].map(width);
    let line = |[level, x, y, rate, cause]: &[String; 5]| {
        format!("  {level:>a$}  {x:>b$}  {y:>c$}  {rate:>d$}  {cause}").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn summary(finding: &Finding) -> String {
    let mut lines = Vec::new();
    if let Some(found) = finding.extrapolation {
        lines.push(format!("Richardson estimate: {:.9e}", found.estimate));
        if let Some(index) = found.index {
            lines.push(format!("Grid convergence index (GCI) of the finest value: {}%", short(100.0 * index)));
        }
    }
    let reason = &finding.judgement.reason;
    lines.push(match finding.verdict() {
        Some(verdict) => format!("{}  {}: {reason}", if finding.passed() { "PASS" } else { "FAIL" }, verdict.name()),
        None => reason.clone(),
    });
    lines.join("\n")
}
