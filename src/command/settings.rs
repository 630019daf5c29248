//! The table `[solver]`.

use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use serde_json::json;

use super::fingerprint;
use super::placeholders::{self, BUILT_IN, Places, text_of};
use crate::error::{Error, ErrorKind, Result, nearest};
use crate::formula::SourceFile;
use crate::mesh::write::Format;
use crate::study::file::keys::{Section, key, one_or_list, real, text};
use crate::study::file::{Document, Table, Value};
use crate::study::{Case, functions};

const DEFAULT_TIMEOUT: f64 = 600.0;
/// Thirty years, which stands for any longer time.
const LONGEST_TIMEOUT: f64 = 1e9;

pub(super) const SOLVER: Section = Section {
    name: "solver",
    description: "An outside solver: a program that dgvem runs once per case.",
    keys: &[
        key("command", "The program and its arguments, with {NAME}, {here}, {build} and {mesh}.", words),
        key("build", "A command that runs first, once per distinct file of formulas.", words),
        key("formulas", "A source file with u and f that is written for it, such as mms.py.", text),
        key(
            "mesh_format",
            "The format of {mesh}. Default vtu.",
            || json!({"enum": Format::ALL.map(Format::extension)}),
        ),
        key("result", "The file that it leaves: errors, or the solution. Default: its standard output.", text),
        key("timeout", "Seconds per case. Default 600.", real),
        key("inputs", "Further files, folders or patterns whose change makes the cache stale.", || one_or_list(text())),
    ],
};

fn words() -> serde_json::Value {
    one_or_list(real())
}

pub(super) struct Settings {
    /// At least the program.
    pub command: Vec<Value>,
    /// Empty if there is nothing to build.
    pub build: Vec<Value>,
    formulas: Option<Value>,
    pub mesh_format: Format,
    result: Option<Value>,
    pub timeout: Duration,
    pub inputs: Vec<Value>,
    /// The norms that `[check]` names, which the result must have.
    pub norms: Vec<String>,
}

/// The file of formulas for one case.
pub(super) struct Formulas {
    pub name: PathBuf,
    pub text: String,
    /// The variable that lists where the language looks for such a file.
    pub search_path: Option<&'static str>,
}

impl Settings {
    pub(super) fn of(case: &Case) -> Result<Self> {
        let table = case.section("solver")?;
        let Some(command) = table.read("command", command_words)? else {
            let error = Error::new("the study has no `command` in [solver]")
                .of_kind(ErrorKind::Missing { name: "command".into() });
            let help = r#"give the program and its arguments, as in command = ["python3", "{here}/solve.py", "{n}"]"#;
            return Err(error.on_line(table.line.unwrap_or(1)).with_help(help));
        };
        let formats = Format::ALL.map(|format| (format.extension(), format));
        let timeout = table.read("timeout", Value::positive)?.unwrap_or(DEFAULT_TIMEOUT);
        Ok(Self {
            command,
            build: table.read("build", command_words)?.unwrap_or_default(),
            formulas: table.get("formulas").cloned(),
            mesh_format: table.read("mesh_format", |value| value.choice(&formats))?.unwrap_or_default(),
            result: table.get("result").cloned(),
            timeout: Duration::from_secs_f64(timeout.min(LONGEST_TIMEOUT)),
            inputs: table.get("inputs").map(Value::list).unwrap_or_default(),
            norms: judged_norms(&case.section("check")?),
        })
    }

    /// Refuses what would stop a case from starting.
    pub(super) fn check(&self, case: &Case) -> Result<()> {
        let places = Places::before_running(case);
        places.fill_all(&self.command)?;
        places.fill_all(&self.build)?;
        if let Some(word) = word_with(&self.build, "mesh") {
            return Err(word.error("`build` cannot use {mesh}, since cases with different meshes share one build"));
        }
        if let Some(word) = word_with(&self.command, "build").filter(|_| self.build.is_empty()) {
            return Err(word
                .error("the command uses {build}, but nothing is built")
                .with_help("add `build` to [solver]"));
        }
        if let Some(word) = word_with(&self.command, "mesh").filter(|_| case.role("mesh").is_none()) {
            let error = word.error("the command uses {mesh}, but the study has no `mesh`");
            return Err(error.with_help(r#"give it in [refine] or [fixed], as in mesh = "triangles:8""#));
        }
        self.result(case)?;
        self.formulas(case)?;
        fingerprint::input_files(self, case).map(drop)
    }

    /// A warning of a copy of the formulas beside the solver's source, where most languages look first.
    pub(super) fn stray_formulas(&self, case: &Case) -> Result<Option<String>> {
        let Some(Formulas { name, .. }) = self.formulas(case)? else { return Ok(None) };
        let sources = fingerprint::named_files(self, case)?;
        let mut copies = sources.iter().filter_map(|source| Some(source.parent()?.join(&name)));
        Ok(copies.find(|copy| copy.is_file()).map(|copy| {
            let (copy, name) = (copy.display(), name.display());
            format!("the solver may read {copy} in place of the {name} that is written for each case; remove it")
        }))
    }

    pub(super) fn uses_mesh(&self) -> bool {
        word_with(&self.command, "mesh").is_some()
    }

    /// The file that the solver leaves, from the case's folder.
    pub(super) fn result(&self, case: &Case) -> Result<Option<PathBuf>> {
        self.result.as_ref().map(|value| inside_folder(value, case)).transpose()
    }

    pub(super) fn formulas(&self, case: &Case) -> Result<Option<Formulas>> {
        let Some(value) = &self.formulas else { return Ok(None) };
        let name = inside_folder(value, case)?;
        let file = SourceFile::at(&name).map_err(|error| value.locate(error))?;
        let functions = functions::of_manufactured(case).map_err(|error| value.locate(error))?;
        let text = file.text(&functions).map_err(|error| value.locate(error))?;
        Ok(Some(Formulas { name, text, search_path: file.search_path() }))
    }
}

fn judged_norms(check: &Table) -> Vec<String> {
    match (check.get("norms"), check.get("expect").and_then(|expect| expect.entries().ok())) {
        (Some(listed), _) => listed.list().iter().map(Value::written).collect(),
        (None, expected) => expected.iter().flatten().map(|entry| entry.key().to_owned()).collect(),
    }
}

fn word_with<'a>(words: &'a [Value], name: &str) -> Option<&'a Value> {
    words.iter().find(|word| word.text().is_ok_and(|text| placeholders::names_in(text).any(|used| used == name)))
}

fn command_words(value: &Value) -> Result<Vec<Value>> {
    if let Ok(line) = value.text()
        && line.trim().contains(char::is_whitespace)
    {
        let words = shlex::split(line).unwrap_or_else(|| vec![line.to_owned()]);
        let error = value.expected("a list of words, since no shell splits it");
        return Err(error.with_help(format!("write {} = {:.400}", value.key(), toml::Value::from(words).to_string())));
    }
    let words = value.list();
    if words.first().map(text_of).transpose()?.is_none_or(|program| program.trim().is_empty()) {
        return Err(value.expected("a list that begins with a program"));
    }
    Ok(words)
}

/// A file elsewhere would be shared by the cases that run side by side, and could be left from an earlier run.
fn inside_folder(value: &Value, case: &Case) -> Result<PathBuf> {
    value.text()?;
    let path = PathBuf::from(Places::before_running(case).fill(value)?);
    let stays_inside = path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    let is_elsewhere = ["build", "mesh"].iter().any(|name| word_with(std::slice::from_ref(value), name).is_some());
    if !stays_inside || is_elsewhere || Path::file_name(&path).is_none() {
        return Err(value.expected("the name of a file in the new folder that each case runs in"));
    }
    Ok(path)
}

/// The parameters and definitions that reach the program. An unknown `{NAME}` is refused here, ahead of the complaint
/// that nothing uses the name that was meant.
pub(super) fn names_passed_on(document: &Document) -> Result<Vec<String>> {
    let keys = |table: &str| entries(document, table).into_iter().map(|entry| entry.key().to_owned());
    let given: Vec<String> = ["fixed", "series", "refine", "define"].into_iter().flat_map(keys).collect();
    // A study without a command is for a solver in Rust, and nothing here says which names that reads.
    if document.get("solver").is_none() {
        return Ok(given);
    }
    let mut names: Vec<String> = Vec::new();
    for setting in entries(document, "solver") {
        if setting.key().eq_ignore_ascii_case("formulas") {
            names.extend(keys("define"));
        }
        for word in setting.list() {
            for name in word.text().into_iter().flat_map(placeholders::names_in) {
                if name == "mesh" || given.iter().any(|known| known == name) {
                    names.push(name.to_owned());
                } else if !BUILT_IN.contains(&name) {
                    return Err(unknown_placeholder(&word, name, &given));
                }
            }
        }
    }
    names.sort();
    names.dedup();
    Ok(names)
}

/// The entries of a table at the top of the file, if it is one.
pub(super) fn entries(document: &Document, table: &str) -> Vec<Value> {
    document.get(table).and_then(|value| value.entries().ok()).unwrap_or_default()
}

fn unknown_placeholder(word: &Value, name: &str, given: &[String]) -> Error {
    let known = || given.iter().map(String::as_str).filter(|name| !BUILT_IN.contains(name)).chain(BUILT_IN);
    let help = match nearest(name, known()) {
        Some(near) => format!("did you mean {{{near}}}?"),
        None => {
            let known: Vec<String> = known().map(|known| format!("{{{known}}}")).collect();
            format!("the names here are {}; write {{{{{name}}}}} for the text {{{name}}}", known.join(", "))
        }
    };
    let error = Error::new(format!("unknown name {{{name:.40}}} in `{}`", word.key()));
    word.locate(error.of_kind(ErrorKind::UnknownName { name: name.into() })).with_help(help)
}
