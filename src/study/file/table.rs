//! Tables whose keys are known. Keys match in any letter case.

use std::sync::Arc;

use super::keys::Key;
use super::value::Value;
use crate::error::{Error, ErrorKind, Result, nearest};
use crate::formula::Scope;

#[derive(Clone, Default)]
pub(crate) struct Table {
    pub entries: Vec<Value>,
    /// The line of its heading, if the file has it.
    pub line: Option<usize>,
}

/// Where a key belongs, as in `[check]`, if anywhere.
pub(super) type Home<'a> = &'a dyn Fn(&str) -> Option<String>;

impl Table {
    /// A table within a section, which may have only these `keys`.
    pub(crate) fn of(value: &Value, keys: &[Key]) -> Result<Self> {
        let names: Vec<&str> = keys.iter().map(|key| key.name).collect();
        Self::closed(&value.entries()?, value.line(), &names, &|_| None)
    }

    /// Refuses any key that is not among `names`.
    pub(super) fn closed(entries: &[Value], line: Option<usize>, names: &[&str], home: Home<'_>) -> Result<Self> {
        let table = Self::open(entries, line, names)?;
        match table.entries.iter().find(|entry| !names.contains(&entry.key())) {
            Some(unknown) => Err(unknown_key(unknown, names, home)),
            None => Ok(table),
        }
    }

    /// Spells the keys among `names` as they are there, and keeps any other as it is written.
    pub(super) fn open(entries: &[Value], line: Option<usize>, names: &[&str]) -> Result<Self> {
        let mut table = Self { entries: Vec::new(), line };
        for entry in entries {
            let exact = names.iter().find(|name| **name == entry.key());
            let known = exact.or_else(|| names.iter().find(|name| name.eq_ignore_ascii_case(entry.key())));
            let entry = known.map_or_else(|| entry.clone(), |name| entry.renamed(name));
            if known.is_some() && table.get(entry.key()).is_some() {
                return Err(entry.locate_key(Error::new(format!("`{}` is given twice", entry.key()))));
            }
            table.entries.push(entry);
        }
        Ok(table)
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.entries.iter().find(|entry| entry.key() == key)
    }

    /// The value of `key` as `convert` reads it, if the key is there.
    pub(crate) fn read<'a, T>(&'a self, key: &str, convert: impl FnOnce(&'a Value) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(convert).transpose()
    }

    /// The same table, whose formulas may use the names in `scope`.
    pub(crate) fn in_scope(&self, scope: &Arc<Scope>) -> Self {
        Self { entries: self.entries.iter().map(|entry| entry.in_scope(scope)).collect(), line: self.line }
    }
}

pub(super) fn unknown_key(entry: &Value, names: &[&str], home: Home<'_>) -> Error {
    let name = entry.key();
    let help = match (home(name), nearest(name, names.iter().copied())) {
        (Some(home), _) => format!("it belongs in {home}"),
        (_, Some(near)) => format!("did you mean `{near}`?"),
        _ => format!("the keys here are {}", names.join(", ")),
    };
    let error = Error::new(format!("unknown key `{name:.40}`")).of_kind(ErrorKind::UnknownName { name: name.into() });
    entry.locate_key(error).with_help(help)
}
