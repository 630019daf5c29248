//! The keys that the wave solver adds to a study file.

use serde_json::{Value, json};

use crate::study::file::keys::{Dialect, Key, Section, choice, key, one_or_list, real, table, text};
use crate::wave::solver::{Scheme, SlabSolve};
use crate::wave::time::{HIGHEST_DEGREE, MOST_SLABS};
use crate::wave::vem::highest_degree;

pub(super) const SCHEMES: &[(&str, Scheme)] =
    &[("dg", Scheme::Dg), ("newmark", Scheme::Newmark), ("modal", Scheme::Modal)];
pub(super) const SOLVES: &[(&str, SlabSolve)] = &[("split", SlabSolve::Split), ("coupled", SlabSolve::Coupled)];

/// The parameters that leave the space, and the problem's data on it, as they are.
pub(super) const IN_TIME: [&str; 7] = ["r", "dt", "steps", "times", "grading", "scheme", "solve"];
/// The ways to give the slabs.
pub(super) const SLABS: [&str; 3] = ["dt", "steps", "times"];

pub(super) fn dialect() -> Dialect {
    Dialect {
        sections: vec![&PROBLEM, &BOUNDARY, &OUTPUT],
        parameters: PARAMETERS,
        names: Vec::new(),
        lists: &["r", "times"],
        rivals: &SLABS,
        has_reference: true,
        has_unknowns: false,
    }
}

const PROBLEM: Section = Section {
    name: "problem",
    description: "The equation, and its solution or its data.",
    keys: &[
        key("u", "The solution, a formula in t, x, y, z. The forcing and all data follow from it.", real),
        key("nu", "The damping: a number, or a formula in x, y, z. Default 1.", real),
        key("rho", "The density: a positive number, or a formula in x, y, z. Default 1.", real),
        key("mu", "The stiffness: a positive number, or a formula in x, y, z. Default 1.", real),
        key("T", "The final time. Default 1.", real),
        key("regularity", "The Sobolev indices of u.", || table(REGULARITY)),
        key("f", "The forcing, in place of u. Default 0.", real),
        key("u0", "The initial displacement, in place of u. Default 0.", real),
        key("z0", "The initial velocity, in place of u. Default 0.", real),
    ],
};

const BOUNDARY: Section = Section {
    name: "boundary",
    description: "The sides that are not Dirichlet: a condition such as \"x > 0.999\", or physical names or tags.",
    keys: &[
        key("neumann", "The sides on which the flux is given.", sides),
        key("absorbing", "The sides that let waves out.", sides),
    ],
};

fn sides() -> Value {
    one_or_list(json!({"type": ["string", "integer"]}))
}

pub(super) const REGULARITY: &[Key] = &[
    key("time", "u is in H^q in time. Default infinity.", real),
    key("space", "u is in H^s in space. Default infinity.", real),
];

pub(super) const PARAMETERS: &[Key] = &[
    key("mesh", "A file, a pattern of files, or a generator such as voronoi:200.", text),
    key("k", "The degree in space.", || whole(highest_degree(2))),
    key("r", "The degree in time, or a list with one per slab.", || one_or_list(whole(HIGHEST_DEGREE))),
    key("dt", "The slab length, shortened until it divides T.", real),
    key("steps", "The number of slabs.", || whole(MOST_SLABS)),
    key("times", "The slab ends, from 0 to T.", || json!({"type": "array", "items": real()})),
    key("grading", "Slab ends T (n/N)^grading. Default 1.", real),
    key("scheme", "The scheme in time. Default dg.", || choice(SCHEMES)),
    key("solve", "How DG solves a slab. Default split.", || choice(SOLVES)),
    key("stiffness_stabilisation", "The factor on the stabilisation of the stiffness. Default 1.", real),
    key("mass_stabilisation", "The factor on the stabilisation of the mass. Default 1.", real),
];

const OUTPUT: Section = Section {
    name: "output",
    description: "What is recorded besides the errors.",
    keys: &[
        key("receivers", "Points at which to record u.", || {
            one_or_list(json!({"type": "array", "items": real(), "minItems": 2, "maxItems": 3}))
        }),
        key("snapshots", "Times at which to write the field.", || one_or_list(real())),
        key("energy", "Whether to record the energy over time.", || json!({"type": "boolean"})),
        key("cost", "Whether to plot the error against the computing time.", || json!({"type": "boolean"})),
    ],
};

fn whole(most: usize) -> Value {
    json!({"type": "integer", "minimum": 1, "maximum": most})
}
