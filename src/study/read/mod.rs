//! Reads a study file, and refuses whatever can be refused before a mesh is loaded.

mod cases;
mod document;
mod keys;
mod parameter;
mod problem;
mod settings;

use std::path::Path;

use self::document::{Document, Table};
pub(crate) use self::keys::json_schema;
use super::definition::{Lines, Study};
use crate::error::{Error, Result};
use crate::text;

/// The largest study file.
const MOST_BYTES: u64 = 1_000_000;

impl Study {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        Self::parse(&text::read(path, MOST_BYTES)?, path)
    }

    /// Reads `text` as if it were the file at `path`.
    pub(crate) fn parse(text: &str, path: &Path) -> Result<Self> {
        parse(text, path).map_err(|error| error.in_file(path))
    }

    /// The name of the study in a file, which is also that of its folders.
    pub(crate) fn name_of(path: &Path) -> Result<String> {
        let stem = path.file_stem().and_then(|stem| stem.to_str()).filter(|stem| !stem.starts_with('.'));
        stem.map(str::to_owned)
            .ok_or_else(|| Error::new("a study's file name must be Unicode, and not start with a dot").in_file(path))
    }
}

fn parse(text: &str, path: &Path) -> Result<Study> {
    let name = Study::name_of(path)?;
    let document = Document::new(text);
    let root = document.parse()?;
    let top = Table::new(&document, &root, keys::TOP)?;
    let mut warnings = Vec::new();
    let (problem, regularity) = problem::read(&top, &mut warnings)?;
    let cases::Cases { labels, cases, reference } =
        cases::read(&top, &problem, path.parent().unwrap_or(Path::new("")))?;
    let output = top.table("output", keys::OUTPUT)?;
    let refined = top.table("refine", keys::PARAMETERS)?.entries;
    let refine = refined.first().map(document::Value::line);
    let mut study = Study {
        title: top.read("title", document::Value::text)?.unwrap_or(&name).to_owned(),
        name,
        path: Some(path.to_owned()),
        regularity,
        labels,
        listed: refined.iter().find_map(|list| parameter::variable(list.key)),
        check: settings::check(&top.table("check", keys::CHECK)?, &cases)?,
        recording: settings::recording(&output, problem.end)?,
        plot_cost: output.read("cost", document::Value::boolean)?.unwrap_or(false),
        lines: Lines { refine, receivers: output.get("receivers").map(|value| value.line()) },
        problem,
        cases,
        reference,
        warnings,
    };
    settings::require_something_to_judge(&mut study)?;
    Ok(study)
}
