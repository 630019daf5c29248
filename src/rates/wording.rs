//! Numbers and levels as reasons spell them.

use super::Dropped;

/// A given number, such as a prediction or a step size, to about four digits and without trailing zeros.
pub(crate) fn short(value: f64) -> String {
    if value != 0.0 && !(1e-4..1e7).contains(&value.abs()) {
        return format!("{value:.2e}");
    }
    let decimals = if value.abs() < 0.1 { 6 } else { 4 };
    format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// The last few local rates, as in "2.98, 2.61, 1.20".
pub(super) fn last_rates(rates: &[f64]) -> String {
    let shown = &rates[rates.len().saturating_sub(4)..];
    shown.iter().map(|rate| format!("{rate:.2}")).collect::<Vec<_>>().join(", ")
}

/// As in "Left out: level 0 (pre-asymptotic); levels 5, 6 (space error)."
pub(super) fn left_out(dropped: &[Dropped]) -> Option<String> {
    let group = |same: &[Dropped]| {
        let levels: Vec<String> = same.iter().map(|one| one.level.to_string()).collect();
        format!("level{} {} ({})", if same.len() == 1 { "" } else { "s" }, levels.join(", "), same[0].cause)
    };
    let groups: Vec<String> = dropped.chunk_by(|a, b| a.cause == b.cause).map(group).collect();
    (!groups.is_empty()).then(|| format!("Left out: {}.", groups.join("; ")))
}
