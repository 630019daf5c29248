//! The tables of a study file, with every key accounted for: the solver reads it, or a formula uses it.

use std::collections::{BTreeMap, BTreeSet};

use super::document::Document;
use super::keys::{Dialect, PARAMETER_TABLES};
use super::table::{Table, unknown_key};
use super::value::Value;
use crate::error::{Error, ErrorKind, Result, nearest};
use crate::formula::Scope;

/// The most names in `[define]`, and the most parameters in one table.
const MOST_NAMES: usize = 500;

pub(in crate::study) struct Sections {
    pub title: Option<String>,
    tables: BTreeMap<&'static str, Table>,
    /// The parameters that formulas use.
    pub in_formulas: BTreeSet<String>,
    /// The solution of each unknown, under its name.
    pub unknowns: Vec<Value>,
}

impl Sections {
    pub(in crate::study) fn read(document: &Document, dialect: &Dialect) -> Result<Self> {
        let home = |name: &str| dialect.home(name);
        let top = Table::closed(&document.entries, None, &dialect.top_keys(), &home)?;
        let mut tables = BTreeMap::new();
        for section in dialect.all_sections() {
            if let Some(value) = top.get(section.name) {
                let names: Vec<&str> = section.keys.iter().map(|key| key.name).collect();
                tables.insert(section.name, Table::closed(&value.entries()?, value.line(), &names, &home)?);
            }
        }
        // The solver's command is no formula.
        let with_formulas = top.entries.iter().filter(|table| table.is_table() && table.key() != "solver");
        let values = with_formulas.flat_map(Value::entries).flatten();
        let used: BTreeSet<String> =
            values.filter(|value| !value.key().eq_ignore_ascii_case("mesh")).flat_map(|value| value.names()).collect();
        for name in PARAMETER_TABLES.map(|(name, ..)| name).into_iter().chain(["define"]) {
            let Some(value) = top.get(name) else { continue };
            let entries = value.entries()?;
            if entries.len() > MOST_NAMES {
                return Err(value.error(format!("[{name}] has more names than the limit of {MOST_NAMES}")));
            }
            let mut known = if name == "define" { Vec::new() } else { dialect.parameter_names() };
            // `K` is another spelling of `k`, unless a formula uses it.
            let is_a_name_of_its_own = |entry: &&Value| used.contains(entry.key());
            known.extend(entries.iter().filter(is_a_name_of_its_own).map(Value::key));
            tables.insert(name, Table::open(&entries, value.line(), &known)?);
        }
        let title = top.read("title", Value::text)?.map(str::to_owned);
        let unknowns = match tables.get("problem").and_then(|problem| problem.get("u")) {
            Some(u) if dialect.has_unknowns && u.is_table() => u.entries()?,
            Some(u) if dialect.has_unknowns => vec![u.clone()],
            _ => Vec::new(),
        };
        let mut sections = Self { title, tables, in_formulas: BTreeSet::new(), unknowns };
        sections.account_for_names(dialect, &used)?;
        sections.require_free_names_for_unknowns()?;
        sections.require_distinct(dialect)?;
        Ok(sections)
    }

    /// A table that the file lacks is empty.
    pub(in crate::study) fn get(&self, name: &str) -> &Table {
        static EMPTY: Table = Table { entries: Vec::new(), line: None };
        self.tables.get(name).unwrap_or(&EMPTY)
    }

    /// All but the tables that only list the cases or judge them.
    pub(in crate::study) fn inputs(&self) -> impl Iterator<Item = (&str, &Table)> {
        let tables = self.tables.iter().map(|(name, table)| (*name, table));
        tables.filter(|(name, _)| !matches!(*name, "fixed" | "series" | "refine" | "check"))
    }

    fn parameters(&self) -> impl Iterator<Item = &Value> {
        PARAMETER_TABLES.iter().flat_map(|(name, ..)| &self.get(name).entries)
    }

    /// A name that nothing uses is most likely a misspelt key.
    fn account_for_names(&mut self, dialect: &Dialect, used: &BTreeSet<String>) -> Result<()> {
        let (known, home) = (dialect.parameter_names(), |name: &str| dialect.home(name));
        let mut in_formulas = BTreeSet::new();
        for parameter in self.parameters() {
            let name = parameter.key();
            let is_hidden = dialect.parameters.iter().any(|key| key.name == name);
            if used.contains(name) && !is_hidden {
                Scope::check_name(name).map_err(|error| parameter.locate_key(error))?;
                in_formulas.insert(name.to_owned());
            } else if !known.contains(&name) {
                let error = unknown_key(parameter, &known, &home);
                return Err(match self.likely_meant(name, used) {
                    Some(help) => error.with_help(help),
                    None if home(name).is_some() || nearest(name, known.iter().copied()).is_some() => error,
                    None => error.with_help(format!(
                        "no formula uses it, and the solver reads only: {}",
                        if known.is_empty() { "nothing".into() } else { known.join(", ") }
                    )),
                });
            }
        }
        for definition in &self.get("define").entries {
            let name = definition.key();
            Scope::check_name(name).map_err(|error| definition.locate_key(error))?;
            if !used.contains(name) && !dialect.names.iter().any(|read| read == name) {
                let help = self.likely_meant(name, used).unwrap_or_else(|| "use it in a formula, or remove it".into());
                let error = Error::new(format!("nothing uses the name `{name:.40}`"));
                let error = error.of_kind(ErrorKind::UnknownName { name: name.into() });
                return Err(definition.locate_key(error).with_help(help));
            }
        }
        self.in_formulas = in_formulas;
        Ok(())
    }

    fn require_free_names_for_unknowns(&self) -> Result<()> {
        for unknown in &self.unknowns {
            Scope::check_name(unknown.key()).map_err(|error| unknown.locate_key(error))?;
            let in_formulas = self.parameters().filter(|value| self.in_formulas.contains(value.key()));
            let mut names = self.get("define").entries.iter().chain(in_formulas);
            if let Some(other) = names.find(|other| other.key() == unknown.key()) {
                let error = other.error(format!("`{}` is the name of an unknown already", other.key()));
                return Err(error.with_help("rename one of the two"));
            }
        }
        Ok(())
    }

    /// Advice for an unused name that differs only in its letter case from one that a formula lacks.
    fn likely_meant(&self, name: &str, used: &BTreeSet<String>) -> Option<String> {
        let is_given = |name: &str| self.parameters().chain(&self.get("define").entries).any(|one| one.key() == name);
        let lacking = used.iter().find(|used| used.eq_ignore_ascii_case(name) && !is_given(used))?;
        Some(format!("a formula has `{lacking}`, and letter case matters in names"))
    }

    fn require_distinct(&self, dialect: &Dialect) -> Result<()> {
        let is_shared = |value: &&Value| !dialect.parameters.iter().any(|key| key.name == value.key());
        let definitions = self.get("define").entries.iter().filter(is_shared);
        let parameters = ["fixed", "series", "refine"].into_iter().flat_map(|name| &self.get(name).entries);
        for mut values in [definitions.chain(parameters).collect(), Vec::from_iter(&self.get("reference").entries)] {
            values.sort_by_key(|value| value.line());
            for (index, value) in values.iter().enumerate() {
                if let Some(first) = values[..index].iter().find(|first| dialect.set_the_same(first.key(), value.key()))
                {
                    return Err(given_twice(value, first));
                }
            }
        }
        Ok(())
    }
}

fn given_twice(value: &Value, first: &Value) -> Error {
    let cause = if first.key() == value.key() { "is given twice" } else { "sets the same thing a second time" };
    let earlier = format!("line {} already has `{}`", first.line().unwrap_or(1), first.key());
    let error = value.error(format!("`{}` {cause}: {earlier}", value.key()));
    error.with_help("each name stands in one of [define], [fixed], [series] and [refine]")
}
