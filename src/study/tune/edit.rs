//! Changes to a study's text that keep its comments and its layout.

use toml_edit::{Array, DocumentMut, Item, TableLike};

use crate::error::{Error, Result};
use crate::study::file::{Document, Value};

pub(super) struct Editor(DocumentMut);

impl Editor {
    pub(super) fn new(document: &Document) -> Result<Self> {
        document.text().parse().map(Self).map_err(|cause| Error::new(format!("the study cannot be edited: {cause}")))
    }

    pub(super) fn text(&self) -> String {
        self.0.to_string()
    }

    /// Gives keys of a table new values.
    pub(super) fn set(&mut self, table: &str, values: &[Value]) -> Result<()> {
        let table = self.table(table)?;
        for value in values {
            let mut new = toml_value(value)?;
            match entry(table, value.key()).and_then(Item::as_value_mut) {
                Some(old) => {
                    *new.decor_mut() = old.decor().clone();
                    *old = new;
                }
                None => drop(table.insert(value.key(), Item::Value(new))),
            }
        }
        Ok(())
    }

    /// Adds one value to each list of `[refine]`, which has `count` levels.
    pub(super) fn insert_level(&mut self, place: usize, count: usize, values: &[Value]) -> Result<()> {
        for value in values {
            insert(self.list(value.key(), count)?, place, toml_value(value)?);
        }
        Ok(())
    }

    pub(super) fn remove_level(&mut self, level: usize, count: usize) -> Result<()> {
        let names: Vec<String> = self.table("refine")?.iter().map(|(name, _)| name.to_owned()).collect();
        for name in names {
            let list = self.list(&name, count)?;
            let removed = list.remove(level);
            // What stands before an entry belongs to the one before it, or to the bracket.
            if let (Some(next), Some(prefix)) = (list.get_mut(level), removed.decor().prefix()) {
                next.decor_mut().set_prefix(prefix.clone());
            }
        }
        Ok(())
    }

    fn table(&mut self, name: &str) -> Result<&mut dyn TableLike> {
        let table = entry(self.0.as_table_mut(), name).and_then(Item::as_table_like_mut);
        table.ok_or_else(|| Error::new(format!("the study has no [{name}]")))
    }

    /// A list of `[refine]`. A single value becomes a list of one.
    fn list(&mut self, name: &str, count: usize) -> Result<&mut Array> {
        let missing =
            || Error::new(format!("`{name}` does not list its levels one by one, so none can be added or dropped"));
        let value = entry(self.table("refine")?, name).and_then(Item::as_value_mut).ok_or_else(missing)?;
        if !value.is_array() {
            let mut list = toml_edit::Value::Array([value.clone().decorated("", "")].into_iter().collect());
            *list.decor_mut() = value.decor().clone();
            *value = list;
        }
        value.as_array_mut().filter(|list| list.len() == count).ok_or_else(missing)
    }
}

/// The entry with this key, or else with this key in another letter case.
fn entry<'a>(table: &'a mut dyn TableLike, name: &str) -> Option<&'a mut Item> {
    let keys = || table.iter().map(|(key, _)| key);
    let key = keys().find(|key| *key == name).or_else(|| keys().find(|key| key.eq_ignore_ascii_case(name)))?.to_owned();
    table.get_mut(&key)
}

fn toml_value(value: &Value) -> Result<toml_edit::Value> {
    value.to_toml().parse().map_err(|cause| Error::new(format!("`{}` cannot be written: {cause}", value.key())))
}

/// Inserts an entry in the list's own layout: on one line, or on a line each.
fn insert(list: &mut Array, place: usize, new: toml_edit::Value) {
    let raw = |text: Option<&toml_edit::RawString>| text.and_then(|text| text.as_str()).unwrap_or("").to_owned();
    let last_prefix = raw(list.iter().last().and_then(|last| last.decor().prefix()));
    let gap = last_prefix.rfind('\n').map_or(" ", |start| &last_prefix[start..]).to_owned();
    let at_end = place == list.len();
    let (mut prefix, mut suffix) = (gap.clone(), String::new());
    if let Some(displaced) = list.get_mut(place) {
        // A comment after the entry before stays where it is.
        prefix = raw(displaced.decor().prefix());
        displaced.decor_mut().set_prefix(gap.clone());
    }
    if at_end {
        // So does a comment after the last entry, while the space before the bracket moves on.
        let mut closing = raw(Some(list.trailing()));
        if let Some(last) = list.iter_mut().last() {
            closing = raw(last.decor().suffix()) + &closing;
            last.decor_mut().set_suffix("");
        }
        let (comment, space) = closing.split_at(closing.rfind('\n').unwrap_or(0));
        if !comment.is_empty() {
            prefix = format!("{comment}{}", if gap.starts_with('\n') { &gap } else { "\n" });
        }
        if list.trailing_comma() {
            list.set_trailing(space);
        } else {
            suffix = space.to_owned();
            list.set_trailing("");
        }
    }
    list.insert_formatted(place, new.decorated(prefix, suffix));
}
