//! Every key of a study file, in one list that both the reader and the JSON Schema follow.

use serde_json::{Map, Value, json};

use crate::wave::solver::{Norm, Scheme, SlabSolve};
use crate::wave::time::{HIGHEST_DEGREE, MOST_SLABS};
use crate::wave::vem::highest_degree;

pub(super) struct Key {
    pub name: &'static str,
    description: &'static str,
    schema: fn() -> Value,
}

const fn key(name: &'static str, description: &'static str, schema: fn() -> Value) -> Key {
    Key { name, description, schema }
}

pub(super) const SCHEMES: &[(&str, Scheme)] =
    &[("dg", Scheme::Dg), ("newmark", Scheme::Newmark), ("modal", Scheme::Modal)];
pub(super) const SOLVES: &[(&str, SlabSolve)] = &[("split", SlabSolve::Split), ("coupled", SlabSolve::Coupled)];

pub(super) const TOP: &[Key] = &[
    key("title", "The heading of the reports.", || json!({"type": "string"})),
    key("problem", "The equation u_tt + nu u_t - Δu = f.", || table(PROBLEM, |one| one)),
    key("fixed", "Parameters that all cases share.", || table(PARAMETERS, |one| one)),
    key("series", "Lists of parameters, with one curve per entry.", || table(PARAMETERS, one_or_list)),
    key("refine", "Lists of parameters, with one level per entry.", || table(PARAMETERS, one_or_list)),
    key("reference", "Parameters of a finer run that stands in for u.", || table(PARAMETERS, |one| one)),
    key("check", "How the rates are judged.", || table(CHECK, |one| one)),
    key("output", "What is recorded besides the errors.", || table(OUTPUT, |one| one)),
];

pub(super) const PROBLEM: &[Key] = &[
    key(
        "u",
        "The solution, a formula in t, x, y, z. The forcing and the initial and boundary values follow from it.",
        real,
    ),
    key("nu", "The damping: a number, or a formula in x, y, z. Default 1.", real),
    key("T", "The final time. Default 1.", real),
    key("regularity", "The Sobolev indices of u.", || table(REGULARITY, |one| one)),
    key("f", "The forcing, in place of u. Default 0.", real),
    key("u0", "The initial displacement, in place of u. Default 0.", real),
    key("z0", "The initial velocity, in place of u. Default 0.", real),
];

pub(super) const REGULARITY: &[Key] = &[
    key("time", "u is in H^q in time. Default infinity.", real),
    key("space", "u is in H^s in space. Default infinity.", real),
];

pub(super) const PARAMETERS: &[Key] = &[
    key("mesh", "A file, a pattern of files, or a generator such as voronoi:200.", || json!({"type": "string"})),
    key("k", "The degree in space.", || whole(highest_degree(2))),
    key("r", "The degree in time, or a list with one per slab.", || one_or_list(whole(HIGHEST_DEGREE))),
    key("dt", "The slab length, shortened until it divides T.", real),
    key("steps", "The number of slabs.", || whole(MOST_SLABS)),
    key("times", "The slab ends, from 0 to T.", || json!({"type": "array", "items": real()})),
    key("grading", "Slab ends T (n/N)^grading. Default 1.", real),
    key("scheme", "The scheme in time. Default dg.", || choice(SCHEMES)),
    key("solve", "How DG solves a slab. Default split.", || choice(SOLVES)),
];

pub(super) const CHECK: &[Key] = &[
    key("norms", "The norms that are judged. Default triple.", norms),
    key("tolerance", "On a rate. Default 0.1.", real),
    key("sharp", "Norms for which a rate above the prediction fails too.", norms),
    key("expect", "A rate to use in place of the theory's.", real),
];

pub(super) const OUTPUT: &[Key] = &[
    key("receivers", "Points at which to record u.", || {
        one_or_list(json!({"type": "array", "items": real(), "minItems": 2, "maxItems": 3}))
    }),
    key("snapshots", "Times at which to write the field.", || one_or_list(real())),
    key("energy", "Whether to record the energy over time.", || json!({"type": "boolean"})),
    key("cost", "Whether to plot the error against the computing time.", || json!({"type": "boolean"})),
];

/// The tables, each with its keys.
pub(super) const TABLES: &[(&str, &[Key])] = &[
    ("[problem]", PROBLEM),
    ("[fixed], [series] or [refine]", PARAMETERS),
    ("[check]", CHECK),
    ("[output]", OUTPUT),
    ("the top, before any table", TOP),
];

/// A JSON Schema by which editors complete and check study files.
pub(crate) fn json_schema() -> Value {
    let mut schema = json!({"$schema": "http://json-schema.org/draft-07/schema#", "title": "A dgvem study", "required": ["problem"]});
    for (name, value) in table(TOP, |one| one).as_object().into_iter().flatten() {
        schema[name] = value.clone();
    }
    schema
}

fn table(keys: &[Key], shape: fn(Value) -> Value) -> Value {
    let property = |key: &Key| {
        let mut schema = shape((key.schema)());
        schema["description"] = key.description.into();
        (key.name.to_owned(), schema)
    };
    json!({"type": "object", "additionalProperties": false, "properties": keys.iter().map(property).collect::<Map<_, _>>()})
}

/// A number, or a formula.
fn real() -> Value {
    json!({"type": ["number", "string"]})
}

fn whole(most: usize) -> Value {
    json!({"type": "integer", "minimum": 1, "maximum": most})
}

fn choice<T>(options: &[(&str, T)]) -> Value {
    json!({"enum": options.iter().map(|(name, _)| name).collect::<Vec<_>>()})
}

fn norms() -> Value {
    one_or_list(json!({"enum": Norm::ALL.map(Norm::name)}))
}

fn one_or_list(one: Value) -> Value {
    json!({"anyOf": [one, {"type": "array", "items": one}]})
}
