//! Tables in JSON: a list of records, an object of columns, or the layouts of pandas; also several under their names.

use serde_json::{Map, Value};

use super::Layout;
use super::cells::is_comment;
use crate::error::{Error, Result};
use crate::table::names::{kind, names_aside, names_error};

/// A row's cells, with their names.
type Row = Vec<(String, String)>;

/// The column that holds the name under which a table stands.
const SERIES: &str = "series";
/// Rows take the values of the objects around them, so a small file could make very many cells.
const MOST_CELLS: usize = 1_000_000;

pub(super) fn layout(text: &str) -> Result<Option<Layout>> {
    let text = without_surroundings(text);
    if let Ok(numbers) = serde_json::from_str::<Vec<f64>>(&text) {
        return layout_of(&numbers.into_iter().map(|number| vec![number]).collect());
    }
    // Python prints its lists and dictionaries with single quotes.
    let text = if text.contains('"') { text } else { text.replace('\'', "\"") };
    let start: String = text.chars().filter(|c| !c.is_whitespace()).take(2).collect();
    if !["[{", "[[", "{\""].contains(&start.as_str()) {
        return Ok(None);
    }
    // Python writes these, though JSON does not have them.
    let text = text.replace("-Infinity", "Infinity").replace("\"Infinity\"", "Infinity").replace("\"NaN\"", "NaN");
    let text = text.replace("Infinity", "\"inf\"").replace("NaN", "\"nan\"");
    let documents = serde_json::Deserializer::from_str(&text).into_iter::<Value>();
    let mut documents = documents
        .collect::<std::result::Result<Vec<_>, _>>()
        .map_err(|cause| Error::new(format!("the JSON is damaged: {cause}")))?;
    // A file may have a record on each line.
    let whole = if documents.len() == 1 { documents.remove(0) } else { Value::Array(documents) };
    layout_of(&whole)
}

fn layout_of(whole: &Value) -> Result<Option<Layout>> {
    let mut layout = Layout { is_json: true, ..Layout::default() };
    for row in rows(whole)? {
        layout.push(None, None, row)?;
    }
    if layout.names.is_empty() {
        let help = r#"Write records, as [{"h": 0.5, "error": 0.1}], or columns, as {"h": [0.5], "error": [0.1]}."#;
        return Err(Error::new("the JSON holds no table").with_help(help));
    }
    Ok(Some(layout))
}

/// Blanks out comments, Markdown's fences, and a title above the JSON.
fn without_surroundings(text: &str) -> String {
    let mut has_begun = false;
    let kept = |line| {
        let start = str::trim_start(line);
        let is_title = !has_begun && start.starts_with(char::is_alphabetic) && !start.contains(['=', ',', '{']);
        let is_kept = !(is_title || is_comment(start) && !start.starts_with('"') || start.starts_with("```"));
        has_begun |= is_kept && !start.is_empty();
        if is_kept { line } else { "" }
    };
    text.lines().map(kept).collect::<Vec<_>>().join("\n")
}

fn rows(value: &Value) -> Result<Vec<Row>> {
    match value {
        Value::Array(items) => {
            let mut all = Vec::new();
            for item in items {
                match item {
                    Value::Array(cells) => all.push(numbered(cells)),
                    _ => all.extend(rows(item)?),
                }
            }
            Ok(all)
        }
        Value::Object(object) => rows_of_object(object),
        _ => Ok(Vec::new()),
    }
}

fn rows_of_object(object: &Map<String, Value>) -> Result<Vec<Row>> {
    if let (Some(Value::Array(names)), Some(Value::Array(data))) = (object.get("columns"), object.get("data")) {
        let named = |cells: &Vec<Value>| names.iter().map(cell).zip(cells.iter().map(cell)).collect();
        return Ok(data.iter().filter_map(Value::as_array).map(named).collect());
    }
    // Rows may be keyed by their index, or by their step.
    if is_indexed(object) && object.values().all(|row| row.as_object().is_some_and(|row| parts(row).is_flat())) {
        let keyed = |(key, row): (&String, &Value)| {
            Some([("key".to_owned(), key.clone())].into_iter().chain(parts(row.as_object()?).cells).collect())
        };
        return Ok(object.iter().filter_map(keyed).collect());
    }
    let Parts { cells, columns, tables } = parts(object);
    if columns.is_empty() && tables.is_empty() {
        return Ok(vec![cells]);
    }
    let mut rows = if tables.is_empty() { rows_of_columns(&columns)? } else { rows_of_tables(&tables, &columns)? };
    if rows.len().saturating_mul(cells.len()) > MOST_CELLS {
        return Err(Error::new(format!("the table has more than the limit of {MOST_CELLS} cells")));
    }
    for row in &mut rows {
        let inherited: Row = cells.iter().filter(|(name, _)| row.iter().all(|(own, _)| own != name)).cloned().collect();
        row.extend(inherited);
    }
    Ok(rows)
}

/// The members of an object, by what they are. Those of an inner object are named like `errors l2`.
#[derive(Default)]
struct Parts<'a> {
    cells: Row,
    columns: Vec<(String, Vec<String>)>,
    tables: Vec<(&'a str, &'a Value)>,
}

impl Parts<'_> {
    fn is_flat(&self) -> bool {
        self.columns.is_empty() && self.tables.is_empty()
    }
}

fn parts(object: &Map<String, Value>) -> Parts<'_> {
    let mut parts = Parts::default();
    let is_cell = |value: &Value| !value.is_array() && !value.is_object();
    for (name, value) in object {
        match value {
            Value::Array(items) if items.iter().all(is_cell) => {
                parts.columns.push((name.clone(), items.iter().map(cell).collect()))
            }
            Value::Array(_) => parts.tables.push((name, value)),
            Value::Object(inner) if is_indexed(inner) && inner.values().all(is_cell) => {
                parts.columns.push((name.clone(), inner.values().map(cell).collect()));
            }
            Value::Object(inner) => {
                let within = self::parts(inner);
                let has_step = within.columns.iter().any(|(name, _)| kind(name).is_step());
                if has_step || !within.tables.is_empty() || is_indexed(inner) {
                    parts.tables.push((name, value));
                    continue;
                }
                parts.cells.extend(within.cells.into_iter().map(|(own, cell)| (inner_name(name, own), cell)));
                parts.columns.extend(within.columns.into_iter().map(|(own, cells)| (inner_name(name, own), cells)));
            }
            _ => parts.cells.push((name.clone(), cell(value))),
        }
    }
    parts
}

/// A step keeps its own name, so that it is still known for one.
fn inner_name(outer: &str, own: String) -> String {
    if names_error(outer) || !names_aside(&own) { format!("{outer} {own}") } else { own }
}

/// A column of rates may be one short, since the first level has none. Other lists are no columns.
fn rows_of_columns(columns: &[(String, Vec<String>)]) -> Result<Vec<Row>> {
    let is_needed = |name: &str| names_error(name) || kind(name).is_step();
    let longest = |needed_only: bool| {
        columns.iter().filter(|(name, _)| !needed_only || is_needed(name)).max_by_key(|(_, cells)| cells.len())
    };
    let Some((longest, length)) = longest(true).or(longest(false)).map(|(name, cells)| (name, cells.len())) else {
        return Ok(Vec::new());
    };
    if let Some((name, cells)) = columns.iter().find(|(name, cells)| cells.len() != length && is_needed(name)) {
        return Err(Error::new(format!("`{name}` has {} values, but `{longest}` has {length}", cells.len())));
    }
    let whole: Vec<_> = columns.iter().filter(|(_, cells)| cells.len() == length).collect();
    Ok((0..length).map(|row| whole.iter().map(|(name, cells)| (name.clone(), cells[row].clone())).collect()).collect())
}

/// Columns beside the tables, such as a shared list of steps, go with each that has as many rows.
fn rows_of_tables(tables: &[(&str, &Value)], beside: &[(String, Vec<String>)]) -> Result<Vec<Row>> {
    let mut all = Vec::new();
    for &(name, table) in tables {
        let rows = rows(table)?;
        let shared: Vec<_> = beside.iter().filter(|(_, cells)| cells.len() == rows.len()).collect();
        for (index, mut row) in rows.into_iter().enumerate() {
            row.extend(shared.iter().map(|(name, cells)| (name.clone(), cells[index].clone())));
            match row.iter_mut().find(|(own, _)| own == SERIES) {
                _ if tables.len() == 1 => {}
                Some((_, inner)) => *inner = format!("{name}, {inner}"),
                None => row.insert(0, (SERIES.into(), name.into())),
            }
            all.push(row);
        }
    }
    Ok(all)
}

fn is_indexed(object: &Map<String, Value>) -> bool {
    !object.is_empty() && object.keys().all(|key| key.parse::<f64>().is_ok())
}

fn numbered(cells: &[Value]) -> Row {
    (1..).zip(cells).map(|(place, value)| (format!("column {place}"), cell(value))).collect()
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        // With an exponent, 1.024 cannot be taken for a thousand.
        Value::Number(number)
            if let Some(real) = number.as_f64().filter(|real| *real >= 1.0 && real.fract() != 0.0) =>
        {
            format!("{real:e}")
        }
        other => other.to_string(),
    }
}
