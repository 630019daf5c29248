//! Errors that a solver has computed itself: a JSON object, or pairs `name = value` among other text.

use serde_json::Value;

use super::Exact;
use super::report::SOLVER_ROUND_OFF;
use crate::error::{Error, Result, nearest};
use crate::results::Measurement;
use crate::table::{is_rounded_to_zero, labelled_values, names_aside, names_error, printed_number};

/// A name, and the last value that it was given.
struct Entry {
    name: String,
    text: String,
    line: Option<usize>,
}

impl Entry {
    /// JSON has `null` for NaN, and Fortran prints stars for a number too large for its field.
    fn value(&self) -> Option<f64> {
        if self.text == "null" || self.text.bytes().all(|byte| byte == b'*') {
            return Some(f64::NAN);
        }
        printed_number(&self.text)
    }

    fn error(&self, fault: &str) -> Error {
        let place = self.line.map(|line| format!(" on line {line}")).unwrap_or_default();
        Error::new(format!("`{}`{place} is `{:.40}`, which {fault}", self.name, self.text))
    }
}

/// The judged norms, and the other values that are errors by their names. Timings would never match a golden file.
pub(super) fn errors(text: &str, exact: Exact, judged: &[&str]) -> Result<Measurement> {
    let json = json_entries(text)?;
    let is_json = json.is_some();
    let mut entries = json.unwrap_or_else(|| line_entries(text));
    for norm in judged {
        let exactly = entries.iter().position(|entry| entry.name == *norm);
        let found = exactly.or_else(|| entries.iter().position(|entry| is_spelling_of(&entry.name, norm)));
        let found = found.ok_or_else(|| missing(norm, &entries))?;
        entries[found].name = (*norm).to_owned();
    }
    let round_off = SOLVER_ROUND_OFF * usual_size(exact);
    let mut measurement = Measurement::default();
    for entry in &entries {
        let is_judged = judged.contains(&entry.name.as_str());
        match entry.value() {
            None if is_judged => return Err(entry.error("is not a number")),
            Some(_) if is_judged && is_rounded_to_zero(&entry.text) => {
                return Err(entry.error("has too few digits").with_help("Print errors with an exponent, as 1.25e-07."));
            }
            Some(value) if is_judged || names_error(&entry.name) || (is_json && !names_aside(&entry.name)) => {
                measurement = measurement.with_error(&entry.name, value, round_off);
                if is_judged && has_few_digits(&entry.text) {
                    let name = &entry.name;
                    measurement.notes.push(format!(
                        "`{name}` is printed with few digits, which bends its rate. Print it as 1.2345e-07."
                    ));
                }
            }
            _ => {}
        }
    }
    if measurement.norms().next().is_none() {
        return Err(Error::new("there are no errors").with_help(HOW_TO_PRINT));
    }
    Ok(measurement)
}

const HOW_TO_PRINT: &str =
    "Print a line such as `l2 = 1.25e-03`, or name a file that the solver writes in [solver] result.";

fn missing(norm: &str, entries: &[Entry]) -> Error {
    let names: Vec<&str> =
        entries.iter().filter(|entry| entry.value().is_some()).map(|entry| entry.name.as_str()).collect();
    let listed = names[names.len().saturating_sub(12)..].join("`, `");
    let help = match nearest(norm, names.iter().copied()) {
        _ if names.is_empty() => HOW_TO_PRINT.to_owned(),
        Some(guess) => format!("Did you mean `{guess}`? There are values for `{listed}`."),
        None => format!("There are values for `{listed}`."),
    };
    Error::new(format!("there is no value for the norm `{norm}`")).with_help(help)
}

/// Whether a name is the norm's but for letter case, punctuation and the word "error".
fn is_spelling_of(name: &str, norm: &str) -> bool {
    let words = |text: &str| -> String {
        let text = text.to_lowercase();
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !matches!(*word, "error" | "errors")).collect()
    };
    words(name) == words(norm)
}

/// As `0.000012`, from a fixed number of decimals.
fn has_few_digits(text: &str) -> bool {
    let decimals = text.strip_prefix("0.").filter(|decimals| decimals.bytes().all(|byte| byte.is_ascii_digit()));
    decimals.is_some_and(|decimals| decimals.len() >= 4 && (1..=2).contains(&decimals.trim_start_matches('0').len()))
}

/// The size of u, if it is below 1. The domain is not known here, so a larger size could pass true errors as round-off.
fn usual_size(exact: Exact) -> f64 {
    const PLACES: [[f64; 3]; 3] = [[0.31, 0.43, 0.59], [0.73, 0.19, 0.37], [0.57, 0.83, 0.11]];
    let components = exact.unknowns.iter().flat_map(|unknown| &unknown.components);
    let values = components.flat_map(|u| PLACES.map(|[x, y, z]| u.at([exact.time, x, y, z]).abs()));
    values.filter(|value| value.is_finite()).reduce(f64::max).map_or(1.0, |size| size.min(1.0))
}

fn line_entries(text: &str) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut places = std::collections::HashMap::new();
    for (line, text) in (1..).zip(text.lines()) {
        for (name, value) in text.split('\r').flat_map(labelled_values) {
            let entry = Entry { name, text: value, line: Some(line) };
            // Words after a name, as in "l2: computing", are no value; a damaged number is one.
            if entry.value().is_none() && !entry.text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) {
                continue;
            }
            match *places.entry(entry.name.clone()).or_insert(entries.len()) {
                place if place < entries.len() => entries[place] = entry,
                _ => entries.push(entry),
            }
        }
    }
    entries
}

/// The values in a text that is one JSON object. Those of an inner object are named like `pressure_l2`.
fn json_entries(text: &str) -> Result<Option<Vec<Entry>>> {
    if !text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return Ok(None);
    }
    // Python writes these, though JSON does not have them.
    let standard =
        ["-Infinity", "Infinity", "NaN"].iter().fold(text.to_owned(), |text, word| text.replace(word, "null"));
    match serde_json::from_str(&standard) {
        Ok(object) => {
            let mut entries = Vec::new();
            flatten("", &object, &mut entries);
            Ok(Some(entries))
        }
        Err(error) if error.is_eof() => Err(Error::new(format!("the JSON is cut short at line {}", error.line()))),
        // More objects or other lines may follow the first, and C prints NaN as `nan`.
        Err(_) => Ok(None),
    }
}

fn flatten(name: &str, value: &Value, entries: &mut Vec<Entry>) {
    let text = match value {
        Value::Object(fields) => {
            let prefix = if name.is_empty() || name == "errors" { String::new() } else { format!("{name}_") };
            return fields.iter().for_each(|(key, inner)| flatten(&format!("{prefix}{key}"), inner, entries));
        }
        Value::String(text) if !text.is_empty() => text.clone(),
        other => other.to_string(),
    };
    entries.push(Entry { name: name.to_owned(), text, line: None });
}
