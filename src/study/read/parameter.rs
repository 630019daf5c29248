//! One value of one parameter, and the case that a set of them makes.

use std::path::Path;

use super::document::Value;
use super::keys::{SCHEMES, SOLVES};
use crate::error::{Error, Result};
use crate::mesh::{MeshSource, is_pattern};
use crate::rates::Variable;
use crate::study::Case;
use crate::wave::solver::{Problem, Scheme, SlabSolve, Stepping};
use crate::wave::time::{HIGHEST_DEGREE, MOST_SLABS, Partition};
use crate::wave::vem::highest_degree;

/// Slabs for the modal scheme where the study gives none. They only set when the solution is recorded.
const MODAL_SLABS: usize = 20;
/// A steeper grading would make the first slabs underflow.
const STEEPEST_GRADING: f64 = 10.0;

pub(super) struct Parameter<'a> {
    pub value: Value<'a>,
    /// The value as a series' label shows it.
    pub shown: String,
    setting: Setting,
}

enum Setting {
    Mesh(MeshSource),
    K(usize),
    R(Vec<usize>),
    Steps(usize),
    Times(Vec<f64>),
    Grading(f64),
    Scheme(Scheme),
    Solve(SlabSolve),
}

/// Keys that give the same thing, and so exclude each other, share a slot.
pub(super) fn slot(key: &str) -> &str {
    if matches!(key, "steps" | "times") { "dt" } else { key }
}

/// What a key refines.
pub(super) fn variable(key: &str) -> Option<Variable> {
    let variables = [("mesh", Variable::H), ("dt", Variable::Dt), ("k", Variable::K), ("r", Variable::R)];
    variables.into_iter().find_map(|(name, variable)| (name == slot(key)).then_some(variable))
}

impl<'a> Parameter<'a> {
    pub(super) fn read(value: Value<'a>, end: f64, folder: &Path) -> Result<Self> {
        let setting = match value.key {
            "mesh" => return Self::mesh(value, value.text()?.trim(), folder),
            "k" => Setting::K(value.whole(1..=highest_degree(2))?),
            "r" => Setting::R(value.each(|degree| degree.whole(1..=HIGHEST_DEGREE))?),
            "dt" => Setting::Steps(slab_count(&value, end)?),
            "steps" => Setting::Steps(value.whole(1..=MOST_SLABS)?),
            "times" => Setting::Times(slab_ends(&value, end)?),
            "grading" => {
                let within = |grading| (1.0 / STEEPEST_GRADING..=STEEPEST_GRADING).contains(&grading);
                Setting::Grading(
                    value.real(format_args!("from 1/{STEEPEST_GRADING} to the limit of {STEEPEST_GRADING}"), within)?,
                )
            }
            "scheme" => Setting::Scheme(value.choice(SCHEMES)?),
            _ => Setting::Solve(value.choice(SOLVES)?),
        };
        Ok(Self { value, shown: value.written().to_lowercase(), setting })
    }

    pub(super) fn mesh(value: Value<'a>, name: &str, folder: &Path) -> Result<Self> {
        let source = MeshSource::parse(name, folder).map_err(|error| value.locate(error))?;
        if let Some(path) = source.file().filter(|path| !path.exists()) {
            let help = if is_pattern(name) {
                "a pattern may stand only in [refine] or [series]"
            } else {
                "paths are relative to the study file"
            };
            return Err(value.error(format!("there is no mesh file {}", path.display())).with_help(help));
        }
        Ok(Self {
            value,
            shown: if source.file().is_some() { name.to_owned() } else { name.to_lowercase() },
            setting: Setting::Mesh(source),
        })
    }

    /// How many numbers it holds.
    pub(super) fn size(&self) -> usize {
        match &self.setting {
            Setting::R(degrees) => degrees.len(),
            Setting::Times(ends) => ends.len(),
            _ => 1,
        }
    }
}

fn slab_count(dt: &Value<'_>, end: f64) -> Result<usize> {
    let count = Partition::count_for(end, dt.positive()?);
    if count > MOST_SLABS as f64 {
        return Err(dt.error(format!("this `dt` gives {count:e} slabs, more than the limit of {MOST_SLABS}")));
    }
    Ok(count as usize)
}

fn slab_ends(times: &Value<'_>, end: f64) -> Result<Vec<f64>> {
    let mut ends = times.each(|time| time.real("finite", f64::is_finite))?;
    let last = ends.len().saturating_sub(1);
    if last == 0 || ends[0] != 0.0 || (ends[last] - end).abs() > 1e-12 * end {
        return Err(times.expected(format_args!("a list of slab ends that starts at 0 and ends at T = {end}")));
    }
    ends[last] = end;
    match ends.windows(2).position(|pair| pair[1] <= pair[0]) {
        Some(before) => Err(times.list()[before + 1].expected("increasing")),
        None => Ok(ends),
    }
}

/// The case that the parameters make. `missing` words the error for one that is needed.
pub(super) fn case(parameters: &[&Parameter<'_>], problem: &Problem, missing: impl Fn(&str) -> Error) -> Result<Case> {
    macro_rules! find {
        ($variant:ident) => {
            parameters.iter().find_map(|parameter| match &parameter.setting {
                Setting::$variant(setting) => Some((*parameter, setting)),
                _ => None,
            })
        };
    }
    let (named, mesh) = find!(Mesh).ok_or_else(|| missing("`mesh`"))?;
    let (degree, &k) = find!(K).ok_or_else(|| missing("`k`"))?;
    if mesh.size_hint().is_some_and(|size| k > highest_degree(size.dimension)) {
        return Err(degree.value.expected(format_args!("at most the limit of {} in 3D", highest_degree(3))));
    }
    let scheme = find!(Scheme).map(|(_, &scheme)| scheme).unwrap_or_default();
    if let Some((chosen, Scheme::Modal)) = find!(Scheme).filter(|_| problem.nu.constant().is_none()) {
        return Err(chosen.value.error("the modal scheme needs a constant `nu`").with_help("use scheme = \"dg\""));
    }
    let listed = find!(R).filter(|_| scheme == Scheme::Dg);
    let degrees = listed
        .map(|(_, degrees)| degrees.clone())
        .or((scheme != Scheme::Dg).then(|| vec![1]))
        .ok_or_else(|| missing("`r`"))?;
    let grading = find!(Grading).map_or(1.0, |(_, &grading)| grading);
    let slabs = match (find!(Steps), find!(Times)) {
        (_, Some((times, _))) if grading != 1.0 => {
            return Err(times.value.error("`times` and `grading` exclude each other"));
        }
        (_, Some((_, ends))) => Partition::listed(ends.clone(), degrees),
        (Some((_, &count)), _) => Partition::graded(problem.end, count, grading, degrees),
        _ if scheme == Scheme::Modal => Partition::graded(problem.end, MODAL_SLABS, grading, degrees),
        _ => return Err(missing("`dt`, `steps` or `times`")),
    };
    if let Some((r, degrees)) = listed.filter(|(r, degrees)| r.value.is_list() && degrees.len() != slabs.count()) {
        let error = r.value.error(format!("`r` lists {} degrees for {} slabs", degrees.len(), slabs.count()));
        return Err(error.with_help("give one degree per slab; for one curve per degree, put the list in [series]"));
    }
    Ok(Case {
        mesh_name: named.shown.clone(),
        mesh: mesh.clone(),
        k,

        stepping: Stepping { scheme, solve: find!(Solve).map(|(_, &solve)| solve).unwrap_or_default(), slabs },
        line: Some(named.value.line()),
    })
}
