//! One case of a study: the parameters of one series at one level.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use super::file::{Sections, Table, Value, resolve};
use super::meshes::{LoadedMesh, Meshes};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::Scope;
use crate::mesh::{MeshSource, is_pattern};
use crate::results::NamedMesh;

/// What a [`Solver`](crate::Solver) is asked to solve: the parameters of one series at one level.
///
/// It prints as its parameters, as in "p = 2, n = 64".
#[derive(Clone)]
pub struct Case {
    common: Arc<Common>,
    parameters: Parameters,
    is_reference: bool,
    pub(crate) slip: Option<Slip>,
    /// When a solver that can be stopped should give up. It does not change the result.
    pub(crate) deadline: Option<Instant>,
    scope: OnceLock<Result<Arc<Scope>>>,
}

pub(super) type Parameters = Vec<(Role, Value)>;

/// What the cases of a study share.
pub(super) struct Common {
    pub sections: Sections,
    pub reference: Option<Parameters>,
    /// The folder that the study's paths start from.
    pub folder: PathBuf,
    pub meshes: Meshes,
}

/// The table that gives a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Fixed,
    Series,
    Refined,
    Reference,
}

/// A planted mistake: `size` times one term of the equation, applied to u, is added to f.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Slip {
    pub term: String,
    pub size: f64,
}

impl Case {
    /// The value of a parameter, or of a constant in `[define]`. A formula such as `"1/20"` is evaluated.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.required(name)?.finite()
    }

    /// The value of a parameter that must be a whole number, and not negative.
    pub fn whole(&self, name: &str) -> Result<usize> {
        self.required(name)?.whole(0..=u32::MAX as usize)
    }

    /// A parameter as the study writes it, without its quotes.
    pub fn text(&self, name: &str) -> Result<String> {
        Ok(self.required(name)?.written())
    }

    /// The final time `T` of `[problem]`, which is 1 by default.
    pub fn final_time(&self) -> Result<f64> {
        Ok(self.section("problem")?.read("T", Value::positive)?.unwrap_or(1.0))
    }

    /// Whether the parameter stands in `[refine]`.
    pub fn is_refined(&self, name: &str) -> bool {
        self.role(name) == Some(Role::Refined)
    }

    /// The same case with another value of one parameter.
    #[must_use]
    pub fn with(&self, name: &str, value: f64) -> Self {
        self.with_value(Value::of_number(name, value))
    }

    pub(super) fn new(common: &Arc<Common>, parameters: Parameters) -> Self {
        let common = common.clone();
        Self { common, parameters, is_reference: false, slip: None, deadline: None, scope: OnceLock::new() }
    }

    /// The finer run that this case is measured against, if the study has one.
    pub(crate) fn reference(&self) -> Option<Self> {
        let parameters = self.common.reference.clone().filter(|_| !self.is_reference)?;
        Some(Self { is_reference: true, ..Self::new(&self.common, parameters) })
    }

    pub(crate) fn is_reference(&self) -> bool {
        self.is_reference
    }

    /// The folder that the study's paths start from.
    pub(crate) fn folder(&self) -> &Path {
        &self.common.folder
    }

    /// The parameters whose values are new in this case, compared with `other`.
    pub(super) fn changes_from(&self, other: &Self) -> Vec<&Value> {
        let is_new = |value: &&Value| other.parameter(value.key()).is_none_or(|old| old.to_toml() != value.to_toml());
        self.parameters().map(|(_, value)| value).filter(is_new).collect()
    }

    /// Whether a formula of the study uses the parameter.
    pub(super) fn is_in_formulas(&self, name: &str) -> bool {
        self.common.sections.in_formulas.contains(name)
    }

    pub(super) fn with_slip(&self, slip: Slip) -> Self {
        Self { slip: Some(slip), ..self.clone() }
    }

    pub(super) fn with_deadline(&self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self.clone() }
    }

    pub(crate) fn with_value(&self, value: Value) -> Self {
        let mut case = Self { scope: OnceLock::new(), ..self.clone() };
        match case.parameters.iter_mut().find(|(_, known)| known.key() == value.key()) {
            Some((_, known)) => *known = value,
            None => case.parameters.push((Role::Fixed, value)),
        }
        case
    }

    /// In the order of `[fixed]`, `[series]` and `[refine]`. Only [`value`](Self::value) can evaluate one.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = (Role, &Value)> {
        self.parameters.iter().map(|(role, value)| (*role, value))
    }

    pub(crate) fn role(&self, name: &str) -> Option<Role> {
        self.parameters().find(|(_, value)| value.key() == name).map(|(role, _)| role)
    }

    pub(super) fn parameter(&self, name: &str) -> Option<&Value> {
        self.parameters().map(|(_, value)| value).find(|value| value.key() == name)
    }

    /// A parameter, ready to be evaluated.
    pub(crate) fn value(&self, name: &str) -> Result<Option<Value>> {
        let scope = self.scope()?;
        Ok(self.parameter(name).map(|value| value.in_scope(&scope)))
    }

    fn required(&self, name: &str) -> Result<Value> {
        let found = self.parameter(name).or_else(|| self.common.sections.get("define").get(name));
        Ok(found.ok_or_else(|| self.missing(name))?.in_scope(&self.scope()?))
    }

    /// The error for a parameter that is needed.
    pub(crate) fn missing(&self, name: &str) -> Error {
        let (line, cause, help) = match self.is_reference {
            true => {
                ("reference", format!("the reference needs `{name}`"), "give it in [reference], since [fixed] does not")
            }
            false => ("fixed", format!("`{name}` is missing"), "give it in [fixed], [series] or [refine]"),
        };
        let error = Error::new(cause).of_kind(ErrorKind::Missing { name: name.into() });
        error.on_line(self.common.sections.get(line).line.unwrap_or(1)).with_help(help)
    }

    /// A table of the study, such as `problem`, whose formulas see this case's names.
    pub(crate) fn section(&self, name: &str) -> Result<Table> {
        Ok(self.common.sections.get(name).in_scope(&self.scope()?))
    }

    /// The names of `[define]`, the parameters that formulas use, and the unknowns of an outside solver.
    pub(crate) fn scope(&self) -> Result<Arc<Scope>> {
        self.scope.get_or_init(|| resolve(&self.named_values()).map(Arc::new)).clone()
    }

    /// What [`scope`](Self::scope) holds.
    pub(crate) fn named_values(&self) -> Vec<&Value> {
        let sections = &self.common.sections;
        let used = self.parameters().map(|(_, value)| value).filter(|value| sections.in_formulas.contains(value.key()));
        let definitions = sections.get("define").entries.iter();
        // A reference may give a defined name a value of its own.
        let is_kept =
            |value: &&Value| !(sections.in_formulas.contains(value.key()) && self.role(value.key()).is_some());
        definitions.filter(is_kept).chain(used).chain(&sections.unknowns).collect()
    }

    /// The names of the unknowns: `u`, or the keys of its table.
    pub(super) fn unknowns(&self) -> impl Iterator<Item = &Value> {
        self.common.sections.unknowns.iter()
    }

    /// The generator or file that the parameter `mesh` names, if there is one.
    pub(crate) fn mesh_source(&self) -> Result<Option<(String, MeshSource)>> {
        let Some(value) = self.parameter("mesh") else { return Ok(None) };
        let name = value.text()?.trim();
        let locate = |error: Error| value.locate(error.of_kind(ErrorKind::Mesh { name: name.into() }));
        let source = MeshSource::parse(name, &self.common.folder).map_err(locate)?;
        match source.file() {
            None => Ok(Some((name.to_lowercase(), source))),
            Some(path) if path.exists() => Ok(Some((name.to_owned(), source))),
            Some(path) => {
                let help = match is_pattern(name) {
                    true => "a pattern may stand only in [refine] or [series]",
                    false => "paths are relative to the study file",
                };
                Err(locate(Error::new(format!("there is no mesh file {}", path.display()))).with_help(help))
            }
        }
    }

    /// The mesh, which is loaded once for all cases and studies that name it.
    pub(crate) fn mesh(&self) -> Result<Option<NamedMesh>> {
        Ok(self.loaded_mesh()?.map(|(name, loaded)| NamedMesh { name, mesh: loaded.mesh.clone() }))
    }

    /// What was mended in the mesh.
    pub(super) fn mesh_notes(&self) -> Result<Vec<String>> {
        let Some((name, loaded)) = self.loaded_mesh()? else { return Ok(Vec::new()) };
        Ok(loaded.notes.iter().map(|note| format!("{name}: {note}")).collect())
    }

    pub(super) fn mesh_digest(&self) -> Result<Vec<u8>> {
        Ok(self.loaded_mesh()?.map(|(_, loaded)| loaded.digest().to_vec()).unwrap_or_default())
    }

    fn loaded_mesh(&self) -> Result<Option<(String, Arc<LoadedMesh>)>> {
        let Some((name, source)) = self.mesh_source()? else { return Ok(None) };
        match self.common.meshes.get(&source) {
            Ok(loaded) => Ok(Some((name, loaded))),
            Err(error) => Err(self.locate(error.of_kind(ErrorKind::Mesh { name }))),
        }
    }

    /// Places an error on the line of the case's mesh, or else of its level, unless it has a place.
    pub(crate) fn locate(&self, error: Error) -> Error {
        let value = self.parameter("mesh").or(self.parameters.last().map(|(_, value)| value));
        match value.and_then(Value::line) {
            Some(line) => error.on_line(line),
            None => error,
        }
    }

    /// All that the study file says about this case. Only what lists or judges the cases is left out, so that a key
    /// which is added later cannot be forgotten here.
    pub(crate) fn inputs(&self) -> String {
        let line = |value: &Value| format!("{:?} = {}\n", value.key(), value.to_toml());
        let mut text = format!("{:?}\n", (&self.slip, self.is_reference));
        text.extend(self.parameters().map(|(_, value)| line(value)).collect::<BTreeSet<_>>());
        for (name, table) in self.common.sections.inputs() {
            text += &format!("[{name}]\n");
            text.extend(table.entries.iter().map(line));
        }
        text
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |(_, value): (Role, &Value)| format!("{} = {:.200}", value.key(), value.written());
        out.pad(&self.parameters().map(shown).collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Case({self})")
    }
}
