//! Which array or column of a result holds each component of an unknown.

use super::{Exact, Unknown};
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::mesh::vtk::Field;

/// What a solution is called when the study calls it `u`.
const USUAL_NAMES: [&str; 2] = ["solution", "sol"];
/// An array with one of these in its name is never taken for the solution unless the study names it.
const NOT_THE_SOLUTION: [&str; 12] =
    ["exact", "analytic", "true", "ref", "err", "vtk", "gmsh:", "label", "rank", "domain", "material", "degrees"];

/// The fields of a result, on its points and on its cells.
#[derive(Clone, Copy)]
pub(super) struct Data<'a> {
    pub on_points: &'a [Field],
    pub on_cells: &'a [Field],
    /// What the file calls a field: "array" or "column".
    pub noun: &'static str,
}

/// One component of an unknown, as the result has it.
#[derive(Clone, Copy)]
pub(super) struct Component<'a> {
    pub exact: &'a Formula,
    pub field: &'a Field,
    index: usize,
}

impl Component<'_> {
    /// The value at a point, or in a cell.
    pub fn at(&self, place: usize) -> f64 {
        self.field.values[place * self.field.components + self.index]
    }
}

/// An unknown, as the result has it.
pub(super) struct Computed<'a> {
    pub name: &'a str,
    /// Without those that the result leaves out because they are 0.
    pub components: Vec<Component<'a>>,
    pub is_on_cells: bool,
}

impl<'a> Data<'a> {
    /// The unknowns that the result has. It must have one at least.
    pub fn find(self, exact: Exact<'a>) -> Result<Vec<Computed<'a>>> {
        if exact.unknowns.is_empty() {
            return Err(Error::new("the result is a solution, but the study has no `u` to compare it with"));
        }
        let mut found: Vec<Computed> = exact.unknowns.iter().filter_map(|unknown| self.by_name(unknown)).collect();
        if let ([], [unknown]) = (&found[..], exact.unknowns) {
            found.extend(self.only_candidate(unknown));
        }
        if found.is_empty() {
            return Err(Error::new(self.lacks(&exact.unknowns[0])).with_help("Name it as the study names the unknown."));
        }
        Ok(found)
    }

    /// Says that the unknown is not there, and what is.
    pub fn lacks(self, unknown: &Unknown) -> String {
        let describe = |field: &Field| match field.components {
            1 => format!("`{}`", field.name),
            count => format!("`{}` with {count} components", field.name),
        };
        let present: Vec<String> = self.on_points.iter().chain(self.on_cells).take(20).map(describe).collect();
        let present = if present.is_empty() { "none".to_owned() } else { present.join(", ") };
        format!("no {} holds the unknown `{}`; the result has {present}", self.noun, unknown.name)
    }

    fn places(self) -> [(&'a [Field], bool); 2] {
        [(self.on_points, false), (self.on_cells, true)]
    }

    /// Beside `u_h`, an array `u` is the exact solution, so `u_h` comes first.
    fn by_name(self, unknown: &'a Unknown) -> Option<Computed<'a>> {
        let own = &unknown.name;
        let names = [format!("{own}_h"), format!("{own}h"), own.clone()];
        names.iter().find_map(|name| {
            self.places().into_iter().find_map(|(fields, is_on_cells)| {
                let components = named(fields, name)
                    .and_then(|field| in_one_field(unknown, field))
                    .or_else(|| in_several_fields(unknown, fields, name))
                    .or_else(|| in_a_vector(unknown, fields, name))?;
                Some(Computed { name: own, components, is_on_cells })
            })
        })
    }

    fn only_candidate(self, unknown: &'a Unknown) -> Option<Computed<'a>> {
        let mut candidates = Vec::new();
        for (fields, is_on_cells) in self.places() {
            let may_be_it =
                |field: &&Field| !NOT_THE_SOLUTION.iter().any(|part| field.name.to_lowercase().contains(part));
            let fitting = fields.iter().filter(may_be_it).filter_map(|field| in_one_field(unknown, field));
            candidates.extend(fitting.map(|components| Computed { name: &unknown.name, components, is_on_cells }));
        }
        if candidates.len() > 1 {
            candidates
                .retain(|one| USUAL_NAMES.iter().any(|name| name.eq_ignore_ascii_case(&one.components[0].field.name)));
        }
        candidates.pop().filter(|_| candidates.is_empty())
    }
}

/// The field with this name, in another letter case if need be.
fn named<'a>(fields: &'a [Field], name: &str) -> Option<&'a Field> {
    let exactly = fields.iter().find(|field| field.name == name);
    exactly.or_else(|| fields.iter().find(|field| field.name.eq_ignore_ascii_case(name)))
}

/// The components that `find` gives, if it lacks only some that are 0.
fn gather<'a>(unknown: &'a Unknown, find: impl Fn(usize) -> Option<(&'a Field, usize)>) -> Option<Vec<Component<'a>>> {
    let mut components = Vec::new();
    for (place, exact) in unknown.components.iter().enumerate() {
        match find(place) {
            Some((field, index)) => components.push(Component { exact, field, index }),
            None if exact.constant() == Some(0.0) => {}
            None => return None,
        }
    }
    (!components.is_empty()).then_some(components)
}

fn in_one_field<'a>(unknown: &'a Unknown, field: &'a Field) -> Option<Vec<Component<'a>>> {
    let index = |place: usize| match (unknown.components.len(), field.components) {
        (1, 1) | (9, 9) => Some(place),
        (2..=3, count @ 1..=3) => (place < count).then_some(place),
        (9, 4) => (place / 3 < 2 && place % 3 < 2).then_some(place / 3 * 2 + place % 3),
        _ => None,
    };
    gather(unknown, |place| Some((field, index(place)?)))
}

/// The ways to name the components of a vector after it.
const SUFFIXES: [[&str; 3]; 3] = [["x", "y", "z"], ["0", "1", "2"], ["1", "2", "3"]];
const JOINTS: [&str; 4] = ["", "_", ":", "."];

/// A vector `v` as the scalars `vx` and `vy`, or `v_1` and `v_2`.
fn in_several_fields<'a>(unknown: &'a Unknown, fields: &'a [Field], name: &str) -> Option<Vec<Component<'a>>> {
    if !(2..=3).contains(&unknown.components.len()) {
        return None;
    }
    let scalar = |suffix: &str| {
        let mut spellings = JOINTS.iter().filter_map(|joint| named(fields, &format!("{name}{joint}{suffix}")));
        spellings.find(|field| field.components == 1)
    };
    let suffixes = SUFFIXES.iter().find(|suffixes| scalar(suffixes[0]).is_some())?;
    gather(unknown, |place| Some((scalar(suffixes[place])?, 0)))
}

/// A scalar `v_y` or `v2` as the second component of the vector `v`.
fn in_a_vector<'a>(unknown: &'a Unknown, fields: &'a [Field], name: &str) -> Option<Vec<Component<'a>>> {
    let [exact] = &unknown.components[..] else { return None };
    let by_suffix =
        |index: usize| [SUFFIXES[0][index], SUFFIXES[2][index]].iter().find_map(|suffix| name.strip_suffix(suffix));
    let (index, stem) = (0..3).find_map(|index| Some((index, by_suffix(index)?)))?;
    let field = named(fields, stem.trim_end_matches('_')).filter(|field| field.components > index.max(1))?;
    Some(vec![Component { exact, field, index }])
}
