//! The tables `[fixed]`, `[series]`, `[refine]` and `[reference]`, which together give the cases.

use std::path::Path;

use super::document::{Table, Value};
use super::keys::PARAMETERS;
use super::parameter::{Parameter, case, slot};
use crate::error::{Error, Result};
use crate::mesh::{expand_pattern, is_pattern};
use crate::study::Case;
use crate::wave::solver::Problem;
use crate::wave::time::MOST_SLABS;

const MOST_CASES: usize = 10_000;

pub(super) struct Cases {
    pub labels: Vec<String>,
    pub cases: Vec<Case>,
    pub reference: Option<Case>,
}

pub(super) fn read(top: &Table<'_>, problem: &Problem, folder: &Path) -> Result<Cases> {
    let [fixed, series, refine, reference] =
        ["fixed", "series", "refine", "reference"].map(|name| top.table(name, PARAMETERS));
    let (fixed, series, refine, reference) = (fixed?, series?, refine?, reference?);
    require_distinct([&fixed, &series, &refine].into_iter().flat_map(|table| &table.entries))?;
    require_distinct(&reference.entries)?;
    let (fixed, reference) = (row(&fixed, problem.end, folder)?, row(&reference, problem.end, folder)?);
    let (series, levels) = (rows(&series, problem.end, folder)?, rows(&refine, problem.end, folder)?);
    require_few(&fixed, &series, &levels)?;

    let missing = |what: &str| {
        let error = Error::new(format!("{what} is missing")).on_line(top.get("fixed").map_or(1, |table| table.line()));
        error.with_help("give it in [fixed], [series] or [refine]")
    };
    let pairs = series.iter().flat_map(|curve| levels.iter().map(move |level| (curve, level)));
    let cases: Vec<Case> = pairs
        .map(|(curve, level)| case(&fixed.iter().chain(curve).chain(level).collect::<Vec<_>>(), problem, missing))
        .collect::<Result<_>>()?;
    let labels = series.iter().zip(cases.chunks(levels.len())).map(|(curve, cases)| label(curve, &cases[0])).collect();
    let reference = top.read("reference", |table| reference_case(table, &reference, &fixed, &cases, problem))?;
    Ok(Cases { labels, cases, reference })
}

fn require_distinct<'a>(values: impl IntoIterator<Item = &'a Value<'a>>) -> Result<()> {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by_key(|value| value.line());
    for (index, value) in values.iter().enumerate() {
        if let Some(first) = values[..index].iter().find(|first| slot(first.key) == slot(value.key)) {
            let cause = if first.key == value.key { "is given twice" } else { "sets the slabs a second time" };
            let error =
                value.error(format!("`{}` {cause}: line {} already has `{}`", value.key, first.line(), first.key));
            return Err(error.with_help("each parameter stands in one of [fixed], [series] and [refine]"));
        }
    }
    Ok(())
}

/// A table of single values.
fn row<'a>(table: &Table<'a>, end: f64, folder: &Path) -> Result<Vec<Parameter<'a>>> {
    let single = |&value: &Value<'a>| {
        if value.is_list() && !matches!(value.key, "r" | "times") {
            return Err(value
                .expected("one value here")
                .with_help("lists go in [series], for curves, or in [refine], for levels"));
        }
        Parameter::read(value, end, folder)
    };
    table.entries.iter().map(single).collect()
}

/// The table's lists, advanced together. An empty table has one empty row.
fn rows<'a>(table: &Table<'a>, end: f64, folder: &Path) -> Result<Vec<Vec<Parameter<'a>>>> {
    let mut rows = vec![Vec::new()];
    for (index, list) in table.entries.iter().enumerate() {
        let column = column(list, end, folder)?;
        if column.is_empty() {
            return Err(list.expected("a list with at least one entry"));
        } else if index == 0 {
            rows.resize_with(column.len(), Vec::new);
        } else if column.len() != rows.len() {
            let cause = format!(
                "`{}` has {} entries, but `{}` has {}",
                list.key,
                column.len(),
                table.entries[0].key,
                rows.len()
            );
            return Err(list
                .error(cause)
                .with_help("lists in one table advance together; a single value goes in [fixed]"));
        }
        rows.iter_mut().zip(column).for_each(|(row, parameter)| row.push(parameter));
    }
    Ok(rows)
}

fn column<'a>(list: &Value<'a>, end: f64, folder: &Path) -> Result<Vec<Parameter<'a>>> {
    let mut column = Vec::new();
    for value in list.list() {
        if column.len() >= MOST_CASES {
            return Err(too_many_cases(list));
        }
        match value.text().ok().filter(|text| value.key == "mesh" && is_pattern(text) && !folder.join(text).is_file()) {
            Some(pattern) => {
                for name in expand_pattern(pattern, folder).map_err(|error| value.locate(error))? {
                    column.push(Parameter::mesh(value, &name, folder)?);
                }
            }
            None => column.push(Parameter::read(value, end, folder)?),
        }
    }
    Ok(column)
}

fn too_many_cases(list: &Value<'_>) -> Error {
    list.error(format!("the study has more cases than the limit of {MOST_CASES}"))
        .with_help("split it into several files")
}

fn require_few(fixed: &[Parameter<'_>], series: &[Vec<Parameter<'_>>], levels: &[Vec<Parameter<'_>>]) -> Result<()> {
    let count = series.len() * levels.len();
    if count > MOST_CASES {
        return Err(too_many_cases(&levels[0][0].value));
    }
    // Each case holds its own copy of a list of slab ends or degrees.
    let copies = [
        (vec![fixed], count),
        (series.iter().map(Vec::as_slice).collect(), levels.len()),
        (levels.iter().map(Vec::as_slice).collect(), series.len()),
    ];
    let mut listed = 0;
    for (rows, copies) in copies {
        for parameter in rows.into_iter().flatten() {
            listed += copies * parameter.size();
            if listed > MOST_SLABS {
                return Err(parameter
                    .value
                    .error(format!("the cases together list more slabs than the limit of {MOST_SLABS}")));
            }
        }
    }
    Ok(())
}

fn label(curve: &[Parameter<'_>], case: &Case) -> String {
    let shown = curve.iter().filter(|parameter| parameter.value.key != "r" || case.r().is_some());
    let parts: Vec<String> =
        shown.map(|parameter| format!("{} = {:.200}", parameter.value.key, parameter.shown)).collect();
    if parts.is_empty() { "all".into() } else { parts.join(", ") }
}

/// The reference takes from `[fixed]` whatever it does not give itself.
fn reference_case(
    table: &Value<'_>,
    own: &[Parameter<'_>],
    fixed: &[Parameter<'_>],
    cases: &[Case],
    problem: &Problem,
) -> Result<Case> {
    let replaced = |inherited: &Parameter<'_>| {
        let (key, mut keys) = (inherited.value.key, own.iter().map(|parameter| parameter.value.key));
        keys.any(|own| slot(own) == slot(key) || (own, key) == ("times", "grading"))
    };
    let parameters: Vec<_> = own.iter().chain(fixed.iter().filter(|parameter| !replaced(parameter))).collect();
    let same_mesh = "a reference must be on the same mesh as every case: give `mesh` in [fixed] only";
    let missing = |what: &str| match what {
        "`mesh`" => table.error(same_mesh),
        _ => table
            .error(format!("the reference needs {what}"))
            .with_help("give it in [reference], since [fixed] does not"),
    };
    let reference = case(&parameters, problem, missing)?;
    if let Some(other) = cases.iter().find(|case| case.mesh != reference.mesh) {
        return Err(table
            .error(format!("the reference is on {}, but a case is on {}", reference.mesh_name, other.mesh_name))
            .with_help(same_mesh));
    }
    match cases.iter().find(|case| case.has_the_solution_of(&reference)) {
        Some(twin) => Err(table
            .error(format!("the reference is the case {twin}, whose error would be 0"))
            .with_help("make it finer than every case")),
        None => Ok(reference),
    }
}
