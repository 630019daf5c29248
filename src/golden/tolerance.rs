//! When two cells of a table agree.

use std::collections::BTreeMap;

/// Ten times finer than the change of 1e-5 that must be caught.
const RELATIVE: f64 = 1e-6;

/// The absolute differences that round-off can cause, cell by cell. A cell that has none set gets 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Floors {
    by_file_and_column: BTreeMap<String, BTreeMap<String, Vec<f64>>>,
}

impl Floors {
    /// Sets a floor for each row of the new table. One that is not finite would pass anything, and counts as 0.
    pub fn set(&mut self, file: &str, column: &str, rows: Vec<f64>) {
        self.by_file_and_column.entry(file.into()).or_default().insert(column.into(), rows);
    }

    pub(super) fn get(&self, file: &str, column: &str, row: usize) -> f64 {
        let rows = self.by_file_and_column.get(file).and_then(|columns| columns.get(column));
        rows.and_then(|rows| rows.get(row)).copied().filter(|floor| floor.is_finite()).unwrap_or(0.0)
    }
}

/// Integers and words agree if equal, and real numbers if |a − b| ≤ 10⁻⁶·max(|a|, |b|) + floor.
///
/// NaN and infinity agree with nothing, not even with themselves.
pub(super) fn agree(golden: &str, new: &str, floor: f64) -> bool {
    if let (Ok(golden), Ok(new)) = (golden.parse::<i128>(), new.parse::<i128>()) {
        return golden == new;
    }
    match (golden.parse::<f64>(), new.parse::<f64>()) {
        (Ok(a), Ok(b)) => (a - b).is_finite() && (a - b).abs() <= RELATIVE * a.abs().max(b.abs()) + floor,
        _ => golden == new,
    }
}

/// As in " (relative change 2.0e-5)", if both cells are real numbers.
pub(super) fn relative_change(golden: &str, new: &str) -> Option<String> {
    let change = (new.parse::<f64>().ok()? / golden.parse::<f64>().ok()? - 1.0).abs();
    (change.is_finite() && golden.parse::<i128>().is_err()).then(|| format!(" (relative change {change:.1e})"))
}
