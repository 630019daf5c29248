//! The table `[boundary]`.

use crate::error::Result;
use crate::formula::{Condition, Coordinate};
use crate::study::file::{Table, Value};
use crate::wave::solver::{Boundary, Selector, Sides};

pub(super) fn read(table: &Table) -> Result<Boundary> {
    let sides = |key| -> Result<Option<Sides>> {
        let Some(value) = table.get(key) else { return Ok(None) };
        let selectors = value.each(selector)?;
        Ok((!selectors.is_empty()).then(|| Sides { selectors, line: value.line() }))
    };
    Ok(Boundary { neumann: sides("neumann")?, absorbing: sides("absorbing")? })
}

/// A text with a comparison in it is a condition, and any other is a physical name.
fn selector(value: &Value) -> Result<Selector> {
    let Ok(text) = value.text() else {
        let wrong = |_| value.expected("a condition such as \"x > 0.999\", or a list of physical names or tags");
        let tag = value.real("whole", |tag| tag.fract() == 0.0).map_err(wrong)?;
        return Ok(Selector::Group(tag.to_string()));
    };
    if !text.contains(['<', '>', '=', '≤', '≥']) {
        return Ok(Selector::Group(text.trim().to_owned()));
    }
    let condition = value.parse(Condition::parse_in)?;
    if condition.formula().uses(Coordinate::T) {
        return Err(value.expected("a condition on x, y and z, without t"));
    }
    Ok(Selector::Condition(condition))
}
