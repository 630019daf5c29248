//! How reports describe the series and the levels: by their parameters, and the step size.

use super::step;
use crate::error::Result;
use crate::results::{Cell, Column, Heading, Shown, Style};
use crate::study::{Case, Manufactured, Outline, Role, Study};

pub(crate) fn outline(study: &Study) -> Result<Outline> {
    let first = &study.cases[0];
    let refined = step::refined(study)?;
    let mut columns: Vec<Column> = tabulated(first).map(|name| parameter_column(name, first)).collect();
    let (symbol, latex) = match &refined {
        Some(refined) if refined.name == "dt" => ("Δt", r"$\Delta t$"),
        _ => ("h", "$h$"),
    };
    // The parameter dt is the step itself, and people need not see it twice.
    let shown = if symbol == "Δt" && first.is_refined("dt") { Shown::Never } else { Shown::IfRefined };
    let heading =
        Heading { plain: if symbol == "h" { "h" } else { "dt" }.into(), typeset: symbol.into(), latex: Some(latex) };
    columns.push(Column { name: Some("h".into()), heading, shown, style: Style::Step });
    Ok(Outline { problem: problem(study)?, refined, columns, ..Outline::default() })
}

/// The parameters that have a column of their own. A refined `h` is in that of the step size.
fn tabulated(case: &Case) -> impl Iterator<Item = &str> {
    let has_formula = case.section("check").is_ok_and(|check| check.get("h").is_some());
    let names = case.parameters().map(|(_, value)| value.key());
    names.filter(move |name| *name != "h" || has_formula || !case.is_refined("h"))
}

pub(crate) fn parameter_column(name: &str, case: &Case) -> Column {
    // Every `errors.csv` has columns of these names already.
    let in_table = if matches!(name, "series" | "level" | "h") { format!("{name}_value") } else { name.to_owned() };
    Column {
        heading: Heading { plain: in_table.clone(), typeset: in_table.clone(), latex: None },
        name: Some(in_table),
        shown: if case.is_refined(name) { Shown::IfRefined } else { Shown::Never },
        style: if name == "dt" { Style::Step } else { Style::Decimal },
    }
}

pub(crate) fn parameter_cell(name: &str, case: &Case) -> Cell {
    match case.number(name) {
        Ok(number) if number.fract() == 0.0 && number.abs() < 1e15 => Cell::Whole(number as i64),
        Ok(number) => Cell::Real(number),
        Err(_) => case.text(name).map_or(Cell::Empty, Cell::Text),
    }
}

pub(in crate::study) fn cells(outline: &Outline, case: &Case) -> Result<Vec<Cell>> {
    let step = match &outline.refined {
        Some(refined) if !refined.variable.is_degree() => Some(step::x(refined, case)?),
        _ => step::step_in_space(case)?,
    };
    Ok(tabulated(case).map(|name| parameter_cell(name, case)).chain([step.map_or(Cell::Empty, Cell::Real)]).collect())
}

pub(crate) fn label(case: &Case) -> (String, Option<String>) {
    let own = case.parameters().filter(|(role, _)| *role == Role::Series);
    let parts: Vec<String> = own.map(|(_, value)| format!("{} = {:.200}", value.key(), value.written())).collect();
    if parts.is_empty() { ("all".into(), None) } else { (parts.join(", "), Some(parts.join(", "))) }
}

/// The formulas as the study writes them, and the forcings where all cases share them.
fn problem(study: &Study) -> Result<Vec<(String, String)>> {
    let (first, mut lines) = (&study.cases[0], Vec::new());
    for value in first.section("problem")?.entries.iter().chain(&first.section("define")?.entries) {
        for entry in value.entries().unwrap_or_else(|_| vec![value.clone()]) {
            let parts: Vec<String> = entry.list().iter().map(|part| part.written()).collect();
            let text = if entry.is_list() { format!("[{}]", parts.join(", ")) } else { parts.concat() };
            lines.push((entry.key().to_owned(), text));
        }
    }
    let last = Manufactured::of(&study.cases[study.cases.len() - 1])?;
    let (Some(own), Some(last)) = (Manufactured::of(first)?, last) else { return Ok(lines) };
    for ((name, forcing), (_, other)) in own.forcings.iter().zip(&last.forcings) {
        if forcing.entries == other.entries {
            let parts: Vec<String> = forcing.entries.iter().map(|entry| entry.tidied().to_string()).collect();
            lines.push((
                name.clone(),
                if parts.len() == 1 { parts.concat() } else { format!("[{}]", parts.join(", ")) },
            ));
        }
    }
    Ok(lines)
}
