//! The tables `[fixed]`, `[series]`, `[refine]` and `[reference]`, which together give the cases.

use std::path::Path;

use super::case::{Parameters, Role};
use super::file::keys::Dialect;
use super::file::{Sections, Table, Value};
use crate::error::{Error, Result};
use crate::mesh::{expand_pattern, is_pattern};

const MOST_CASES: usize = 10_000;
/// Each case reads its own copy of a list, such as that of the slab ends.
const MOST_LISTED: usize = 10_000_000;

/// The parameters of every case.
pub(super) struct Grid {
    /// Series after series.
    pub cases: Vec<Parameters>,
    pub level_count: usize,
    pub reference: Option<Parameters>,
}

impl Grid {
    pub(super) fn read(sections: &Sections, dialect: &Dialect, folder: &Path) -> Result<Self> {
        let fixed = row(sections.get("fixed"), Role::Fixed, dialect)?;
        let series = rows(sections.get("series"), Role::Series, folder)?;
        let levels = rows(sections.get("refine"), Role::Refined, folder)?;
        if series.len() * levels.len() > MOST_CASES {
            return Err(too_many_cases(&levels[0].iter().chain(&series[0]).collect::<Vec<_>>()[0].1));
        }
        let mut cases = Vec::new();
        for curve in &series {
            cases.extend(levels.iter().map(|level| [&fixed[..], curve, level].concat()));
        }
        let mut listed = 0;
        for (_, value) in cases.iter().flatten() {
            listed += value.count();
            if listed > MOST_LISTED {
                return Err(value.error(format!("the cases together list more values than the limit of {MOST_LISTED}")));
            }
        }
        let reference = match sections.get("reference") {
            table if table.line.is_some() => Some(inherit(&fixed, row(table, Role::Reference, dialect)?, dialect)),
            _ => None,
        };
        Ok(Self { cases, level_count: levels.len(), reference })
    }
}

/// A table of single values.
fn row(table: &Table, role: Role, dialect: &Dialect) -> Result<Parameters> {
    match table.entries.iter().find(|value| value.is_list() && !dialect.lists.contains(&value.key())) {
        Some(list) => Err(list
            .expected("one value here")
            .with_help("lists go in [series], for curves, or in [refine], for levels")),
        None => Ok(table.entries.iter().map(|value| (role, value.clone())).collect()),
    }
}

/// The table's lists, advanced together. An empty table has one empty row.
fn rows(table: &Table, role: Role, folder: &Path) -> Result<Vec<Parameters>> {
    let mut rows = vec![Vec::new()];
    for (index, list) in table.entries.iter().enumerate() {
        let column = column(list, folder)?;
        if column.is_empty() {
            return Err(list.expected("a list with at least one entry"));
        } else if index == 0 {
            rows.resize_with(column.len(), Vec::new);
        } else if column.len() != rows.len() {
            let (key, first) = (list.key(), table.entries[0].key());
            let error = list.error(format!("`{key}` has {} entries, but `{first}` has {}", column.len(), rows.len()));
            return Err(error.with_help("lists in one table advance together; a single value goes in [fixed]"));
        }
        for (row, value) in rows.iter_mut().zip(column) {
            row.push((role, value));
        }
    }
    Ok(rows)
}

/// A list's entries, with each pattern of mesh files replaced by its matches.
fn column(list: &Value, folder: &Path) -> Result<Vec<Value>> {
    let mut column = Vec::new();
    for value in list.list() {
        match value.text() {
            Ok(text) if value.key() == "mesh" && is_pattern(text) && !folder.join(text).is_file() => {
                let names = expand_pattern(text, folder).map_err(|error| value.locate(error))?;
                column.extend(names.iter().map(|name| value.replaced_by(name)));
            }
            _ => column.push(value),
        }
        if column.len() > MOST_CASES {
            return Err(too_many_cases(list));
        }
    }
    Ok(column)
}

fn too_many_cases(list: &Value) -> Error {
    let error = list.error(format!("the study has more cases than the limit of {MOST_CASES}"));
    error.with_help("split it into several files")
}

/// The reference takes from `[fixed]` whatever it does not give itself.
fn inherit(fixed: &Parameters, own: Parameters, dialect: &Dialect) -> Parameters {
    let is_replaced = |value: &Value| own.iter().any(|(_, own)| dialect.set_the_same(own.key(), value.key()));
    let inherited: Parameters = fixed.iter().filter(|(_, value)| !is_replaced(value)).cloned().collect();
    [inherited, own].concat()
}
