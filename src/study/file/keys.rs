//! The keys of a study file, in lists that both the reader and the JSON Schema follow.

use serde_json::{Map, Value as Json, json};

pub(crate) struct Key {
    pub name: &'static str,
    description: &'static str,
    schema: fn() -> Json,
}

pub(crate) const fn key(name: &'static str, description: &'static str, schema: fn() -> Json) -> Key {
    Key { name, description, schema }
}

/// A table at the top of the file, such as `[problem]`.
pub(crate) struct Section {
    pub name: &'static str,
    pub description: &'static str,
    pub keys: &'static [Key],
}

/// What one kind of solver adds to the keys that all studies have.
pub(crate) struct Dialect {
    pub sections: Vec<&'static Section>,
    /// The parameters that it reads. Formulas do not see them, so `[define]` may give `k` another meaning.
    pub parameters: &'static [Key],
    /// Further parameters and definitions that it reads, which formulas see too.
    pub names: Vec<String>,
    /// The parameters whose single value may be a list.
    pub lists: &'static [&'static str],
    /// Parameters that give the same thing, and so exclude each other.
    pub rivals: &'static [&'static str],
    /// Whether a finer run may stand in for the solution.
    pub has_reference: bool,
    /// Whether `[problem] u` names unknowns, which an equation and the definitions may use.
    pub has_unknowns: bool,
}

pub(super) const CHECK: Section = Section {
    name: "check",
    description: "How the rates are judged.",
    keys: &[
        key("norms", "The norms that are judged.", || one_or_list(text())),
        key("tolerance", "On a rate. Default 0.1.", real),
        key("sharp", "Norms for which a rate above the prediction fails too.", || one_or_list(text())),
        key("expect", "The rate, or a table with one per norm: a formula in the parameters.", one_or_named),
        key("h", "For an outside solver: the step size, as a formula in the parameters.", real),
        key("tighten", "For an outside solver: finer values of fixed parameters, such as { n = \"2*n\" }.", named),
    ],
};

/// The tables of parameters: their names, their descriptions, and whether they hold lists.
pub(super) const PARAMETER_TABLES: [(&str, &str, bool); 4] = [
    ("fixed", "Parameters that all cases share.", false),
    ("series", "Lists of parameters, with one curve per entry.", true),
    ("refine", "Lists of parameters, with one level per entry.", true),
    ("reference", "Parameters of a finer run that stands in for u.", false),
];

impl Dialect {
    pub(super) fn all_sections(&self) -> impl Iterator<Item = &Section> {
        self.sections.iter().copied().chain([&CHECK])
    }

    pub(super) fn top_keys(&self) -> Vec<&str> {
        let tables = PARAMETER_TABLES.iter().map(|(name, ..)| *name);
        let tables = tables.filter(|name| self.has_reference || *name != "reference");
        ["title", "define"].into_iter().chain(self.all_sections().map(|section| section.name)).chain(tables).collect()
    }

    pub(super) fn parameter_names(&self) -> Vec<&str> {
        self.parameters.iter().map(|key| key.name).chain(self.names.iter().map(String::as_str)).collect()
    }

    /// Where a misplaced key belongs.
    pub(super) fn home(&self, name: &str) -> Option<String> {
        let is_it = |known: &str| known.eq_ignore_ascii_case(name);
        if let Some(section) = self.all_sections().find(|section| section.keys.iter().any(|key| is_it(key.name))) {
            Some(format!("[{}]", section.name))
        } else if self.parameter_names().into_iter().any(is_it) {
            Some("[fixed], [series] or [refine]".into())
        } else {
            self.top_keys().into_iter().any(is_it).then(|| "the top, before any table".into())
        }
    }

    /// Whether two parameters set the same thing.
    pub(in crate::study) fn set_the_same(&self, one: &str, other: &str) -> bool {
        one == other || (self.rivals.contains(&one) && self.rivals.contains(&other))
    }
}

/// A JSON Schema by which editors complete and check study files in any of the `dialects`.
pub(crate) fn json_schema(dialects: &[Dialect]) -> Json {
    let mut tables = Map::new();
    tables.insert("title".into(), json!({"type": "string", "description": "The heading of the reports."}));
    tables.insert("define".into(), described(named(), "Names for numbers and formulas, which any formula may use."));
    for section in dialects.iter().flat_map(Dialect::all_sections) {
        let known = tables.entry(section.name).or_insert_with(|| described(table(&[]), section.description));
        for (name, schema) in properties(section.keys, |one| one) {
            let property = &mut known["properties"][name];
            *property = match property.take() {
                Json::Null => schema,
                earlier if earlier == schema => schema,
                earlier => json!({"description": earlier["description"], "anyOf": [earlier, schema]}),
            };
        }
    }
    for (name, description, has_lists) in PARAMETER_TABLES {
        let shape: fn(Json) -> Json = if has_lists { one_or_list } else { |one| one };
        // An outside solver's parameters may have any name and any value, even `k = 0`.
        let any = shape(json!({"type": ["number", "string", "boolean"]}));
        let known = dialects.iter().flat_map(|dialect| properties(dialect.parameters, shape));
        let known: Map<String, Json> = known
            .map(|(name, schema)| (name, json!({"description": schema["description"], "anyOf": [schema, any]})))
            .collect();
        let schema = json!({"type": "object", "properties": known, "additionalProperties": any});
        tables.insert(name.into(), described(schema, description));
    }
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A dgvem study",
        "type": "object",
        "additionalProperties": false,
        "properties": tables,
    })
}

fn properties(keys: &[Key], shape: fn(Json) -> Json) -> Map<String, Json> {
    keys.iter().map(|key| (key.name.to_owned(), described(shape((key.schema)()), key.description))).collect()
}

fn described(mut schema: Json, description: &str) -> Json {
    schema["description"] = description.into();
    schema
}

pub(crate) fn table(keys: &[Key]) -> Json {
    json!({"type": "object", "additionalProperties": false, "properties": properties(keys, |one| one)})
}

/// A number, or a formula.
pub(crate) fn real() -> Json {
    json!({"type": ["number", "string"]})
}

pub(crate) fn text() -> Json {
    json!({"type": "string"})
}

pub(crate) fn choice<T>(options: &[(&str, T)]) -> Json {
    json!({"enum": options.iter().map(|(name, _)| name).collect::<Vec<_>>()})
}

pub(crate) fn one_or_list(one: Json) -> Json {
    json!({"anyOf": [one, {"type": "array", "items": one}]})
}

/// A table of named formulas.
fn named() -> Json {
    json!({"type": "object", "additionalProperties": one_or_list(real())})
}

/// A formula, or a table of them.
pub(crate) fn one_or_named() -> Json {
    json!({"anyOf": [one_or_list(real()), named()]})
}
