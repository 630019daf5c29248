//! When two cells of a table agree.

use std::collections::BTreeMap;

/// Ten times finer than the change of 1e-5 that must be caught.
const RELATIVE: f64 = 1e-6;

/// The columns that hold measurements, with the absolute difference that round-off can cause in each row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Floors {
    by_file_and_column: BTreeMap<String, BTreeMap<String, Vec<f64>>>,
}

impl Floors {
    /// Sets a floor for each row of the new table. One that is not finite would pass anything, and counts as 0.
    pub fn set(&mut self, file: &str, column: &str, rows: Vec<f64>) {
        self.by_file_and_column.entry(file.into()).or_default().insert(column.into(), rows);
    }

    /// `None` if the column holds no measurements.
    pub(super) fn get(&self, file: &str, column: &str, row: usize) -> Option<f64> {
        let rows = self.by_file_and_column.get(file)?.get(column)?;
        Some(rows.get(row).copied().filter(|floor| floor.is_finite()).unwrap_or(0.0))
    }
}

/// Integers and words agree if equal, and real numbers if |a − b| ≤ 10⁻⁶·max(|a|, |b|) + floor.
///
/// A measurement, which has a `floor`, agrees with nothing if it is NaN or infinite. Elsewhere "inf" is just a word.
pub(super) fn agree(golden: &str, new: &str, floor: Option<f64>) -> bool {
    if let (Ok(golden), Ok(new)) = (golden.parse::<i128>(), new.parse::<i128>()) {
        return golden == new;
    }
    match (golden.parse::<f64>(), new.parse::<f64>()) {
        (Ok(a), Ok(b)) if (a - b).is_finite() => {
            (a - b).abs() <= RELATIVE * a.abs().max(b.abs()) + floor.unwrap_or(0.0)
        }
        (Ok(_), Ok(_)) if floor.is_some() => false,
        _ => golden == new,
    }
}

/// As in " (relative change 2.0e-5)", if both cells are real numbers.
pub(super) fn relative_change(golden: &str, new: &str) -> Option<String> {
    let change = (new.parse::<f64>().ok()? / golden.parse::<f64>().ok()? - 1.0).abs();
    (change.is_finite() && golden.parse::<i128>().is_err()).then(|| format!(" (relative change {change:.1e})"))
}
