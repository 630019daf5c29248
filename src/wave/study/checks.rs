//! What a study of the wave solver must satisfy before anything is solved.

use std::collections::HashSet;

use super::theory::Refinement;
use super::{Discretisation, Setup, Wave, mesh_of, problem, reference};
use crate::error::{Error, Result};
use crate::formula::Coordinate;
use crate::mesh::Mesh;
use crate::rates::Variable;
use crate::study::{Case, Study, memory};
use crate::wave::solver::{Problem, Recording, Scheme, Size};
use crate::wave::time::MOST_MODAL_UNKNOWNS;
use crate::wave::vem::highest_degree;

/// Returns warnings.
pub(super) fn before_loading(study: &Study) -> Result<Vec<String>> {
    let (first, mut warnings) = (&study.cases[0], Vec::new());
    for name in ["h", "tighten"] {
        if let Some(value) = first.section("check")?.get(name) {
            let error = value.error(format!("`{name}` is only for outside solvers"));
            return Err(error.with_help("remove it: this solver knows its own discretisation"));
        }
    }
    let setups = Setup::of_all(study.cases_and_reference())?;
    for (case, setup) in study.cases_and_reference().zip(&setups) {
        problem::require_agreement(&case.section("problem")?, &setup.problem)?;
        // A generator's size is known from its name, so a case far too large is refused at once.
        if let Some(hint) = setup.discretisation.mesh.size_hint() {
            let size = Size::at_least(hint.dimension, hint.cells, setup.discretisation.k, hint.is_voronoi);
            require_room(&setup.problem, &setup.discretisation, &setup.recording, &size).map_err(|e| case.locate(e))?;
        }
    }
    if setups[0].problem.solution().is_none() && first.section("problem")?.get("nu").is_none() {
        warnings.push("`nu` is not given, so the damping is 1".into());
    }
    let (cases, reference) = setups.split_at(study.cases.len());
    if let Some(reference) = reference.first() {
        let line = first.section("reference")?.line.unwrap_or(1);
        reference::require_usable(cases, reference).map_err(|error| error.on_line(line))?;
    }
    if study.refine_line.is_some() {
        variable(study, cases)?;
        warnings.extend(unjudged_series(study, &cases[0].problem)?);
    }
    Ok(warnings)
}

/// What a study with `[refine]` fits its errors against.
pub(super) fn variable(study: &Study, cases: &[Setup]) -> Result<Variable> {
    let series = || cases.chunks(study.level_count);
    let scheme = |setup: &Setup| setup.discretisation.stepping.scheme;
    if series().any(|levels| levels.iter().any(|level| scheme(level) != scheme(&levels[0]))) {
        let error = study.refine_error("the levels of a curve must share their scheme");
        return Err(error.with_help("move `scheme` to [series]"));
    }
    // A single level changes nothing, and is left for the verdict to call too few.
    let refined = if study.level_count == 1 { Refinement::listed(&study.cases[0]) } else { Refinement::of(series()) };
    let Some(variable) = refined.variable() else {
        let error = study.refine_error("[refine] changes none of h, dt, k and r in a way that affects the error");
        return Err(error.with_help("list three or more levels, or move the values to [fixed] or [series]"));
    };
    let is_rough = cases.iter().any(|setup| setup.regularity.time <= 3.0);
    if variable.is_degree() && refined.r && is_rough && !study.check.has_expect() {
        let error = study.refine_error("the theory's r^-(q-3) predicts no decay for this regularity in time");
        return Err(error.with_help("set [check] expect"));
    }
    Ok(variable)
}

/// A study that refines must not pass with nothing checked. Returns a warning for each series that is not judged.
fn unjudged_series(study: &Study, problem: &Problem) -> Result<Vec<String>> {
    if problem.solution().is_none() && study.reference.is_none() {
        let error = study.refine_error("[refine] needs errors, but there is nothing to measure them against");
        return Err(error.with_help("give `u`, or a finer run under [reference]"));
    }
    let is_judged = |levels: &&[Case]| study.check.norms.iter().any(|norm| study.defines(norm, levels));
    let help = "Newmark has only energy_final, h1_final and l2_final; name one in [check] norms";
    if !study.series().any(|levels| is_judged(&levels)) {
        return Err(study.refine_error("none of the judged norms is defined for these cases").with_help(help));
    }
    let warning =
        |levels: &[Case]| format!("the series \"{}\" is not judged. {help}", study.solver.label(&levels[0]).0);
    Ok(study.series().filter(|levels| !is_judged(levels)).map(warning).collect())
}

/// `setups` has the cases, and last the reference. Returns warnings.
pub(super) fn after_loading(wave: &Wave, study: &Study, setups: &[Setup]) -> Result<Vec<String>> {
    let (mut checked, mut warnings) = (HashSet::new(), Vec::<(String, Vec<&str>)>::new());
    for (case, setup) in study.cases_and_reference().zip(setups) {
        let Setup { problem, discretisation, recording, .. } = setup;
        let mesh = mesh_of(case)?;
        if checked.insert((&discretisation.mesh, problem.fingerprint())) {
            require_dimension(problem, discretisation, &mesh)?;
            let line = case.section("output")?.get("receivers").and_then(|receivers| receivers.line());
            require_inside(recording, discretisation, &mesh).map_err(|error| error.on_line(line.unwrap_or(1)))?;
            if let Some(warning) = problem.check_interfaces(&mesh)? {
                match warnings.iter_mut().find(|(known, _)| *known == warning) {
                    Some((_, meshes)) => meshes.push(&discretisation.mesh_name),
                    None => warnings.push((warning, vec![&discretisation.mesh_name])),
                }
            }
        }
        require_room(problem, discretisation, recording, &wave.size(setup, &mesh)?).map_err(|e| case.locate(e))?;
    }
    Ok(warnings.into_iter().map(|(warning, meshes)| format!("{}: {warning}", meshes.join(", "))).collect())
}

/// The case must be within the solver's limits, and fit in memory.
pub(super) fn require_room(problem: &Problem, case: &Discretisation, recording: &Recording, size: &Size) -> Result<()> {
    if case.k > highest_degree(size.dimension) {
        return Err(Error::new(format!("k = {} is above the limit of {} in 3D", case.k, highest_degree(3))));
    }
    if case.stepping.scheme == Scheme::Modal && size.unknowns > MOST_MODAL_UNKNOWNS {
        let (mesh, k) = (&case.mesh_name, case.k);
        let cause = format!("{mesh}, k = {k} has more unknowns than the modal scheme's limit of {MOST_MODAL_UNKNOWNS}");
        return Err(Error::new(cause).with_help("use a coarser mesh, or scheme = \"dg\" with a high r"));
    }
    memory::require(size.space_bytes() + run_bytes(problem, case, recording, size), format_args!("the case {case}"))
}

/// Bytes beyond those of the space: the stepping, and what is recorded.
pub(super) fn run_bytes(problem: &Problem, case: &Discretisation, recording: &Recording, size: &Size) -> f64 {
    // A reading is held by the run, the cache and the report, as numbers and as text.
    const PER_READING: f64 = 100.0;
    const PER_SNAPSHOT_AND_UNKNOWN: f64 = 24.0;
    let histories = recording.receivers.len() + usize::from(recording.energy);
    size.stepping_bytes(problem, &case.stepping)
        + PER_READING * case.stepping.slabs.count() as f64 * histories as f64
        + PER_SNAPSHOT_AND_UNKNOWN * (recording.snapshots.len() * size.unknowns) as f64
}

pub(super) fn require_dimension(problem: &Problem, case: &Discretisation, mesh: &Mesh) -> Result<()> {
    match problem.formulas().into_iter().find(|formula| mesh.dimension() == 2 && formula.uses(Coordinate::Z)) {
        Some(formula) => {
            let error = Error::new(format!("the formula uses z, but the mesh {} is two-dimensional", case.mesh_name));
            let error = error.with_help("use x and y only, or a mesh such as cubes:4");
            Err(formula.line().into_iter().fold(error, Error::on_line))
        }
        None => Ok(()),
    }
}

fn require_inside(recording: &Recording, case: &Discretisation, mesh: &Mesh) -> Result<()> {
    let is_flat = mesh.dimension() == 2;
    match recording.receivers.iter().find(|point| is_flat && point.z != 0.0 || mesh.locate(point).is_none()) {
        Some(point) => {
            let shown = &point.as_slice()[..if is_flat && point.z == 0.0 { 2 } else { 3 }];
            Err(Error::new(format!("the receiver {shown:?} lies outside the mesh {}", case.mesh_name)))
        }
        None => Ok(()),
    }
}
