//! A study with its meshes loaded, and every case checked against them and against the memory.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::definition::{Case, Study};
use super::memory::{self, readable_bytes};
use super::theory::Refinement;
use crate::error::{Error, Result};
use crate::formula::Coordinate;
use crate::mesh::{Mesh, MeshSource};
use crate::rates::Prediction;
use crate::timing::Phase;
use crate::wave::solver::{Norm, Scheme, Size};
use crate::wave::time::MOST_MODAL_UNKNOWNS;
use crate::wave::vem::highest_degree;

pub(crate) struct Plan {
    pub study: Study,
    pub refinement: Option<Refinement>,
    meshes: HashMap<MeshSource, Arc<Mesh>>,
    sizes: HashMap<(MeshSource, usize), Size>,
}

type Meshes = HashMap<MeshSource, Result<(Arc<Mesh>, Vec<String>)>>;

impl Plan {
    /// Plans several studies, loading each mesh once.
    pub(crate) fn all(studies: Vec<Result<Study>>) -> Vec<Result<Self>> {
        let studies: Vec<_> = studies.into_iter().map(|study| study.and_then(check_before_loading)).collect();
        let mut sources: Vec<&MeshSource> = Vec::new();
        for case in studies.iter().flatten().flat_map(|(study, _)| study.cases_and_reference()) {
            if !sources.contains(&&case.mesh) {
                sources.push(&case.mesh);
            }
        }
        let load = |source: &MeshSource| {
            Phase::Meshing.time(|| source.load()).map(|loaded| (Arc::new(loaded.mesh), loaded.notes))
        };
        let meshes: Meshes =
            sources.into_par_iter().with_max_len(1).map(|source| (source.clone(), load(source))).collect();
        studies
            .into_iter()
            .map(|study| study.and_then(|(study, refinement)| Self::new(study, refinement, &meshes)))
            .collect()
    }

    pub(crate) fn one(study: Study) -> Result<Self> {
        Self::all(vec![Ok(study)]).remove(0)
    }

    fn new(study: Study, refinement: Option<Refinement>, loaded: &Meshes) -> Result<Self> {
        let (mut meshes, mut sizes, mut notes) = (HashMap::new(), HashMap::new(), Vec::new());
        for case in study.cases_and_reference() {
            let (mesh, mended) = loaded[&case.mesh].as_ref().map_err(|error| study.locate(error.clone(), case.line))?;
            if meshes.insert(case.mesh.clone(), mesh.clone()).is_none() {
                notes.extend(mended.iter().map(|note| format!("{}: {note}", case.mesh_name)));
                check_mesh(&study, case, mesh)?;
            }
            let size = sizes.entry((case.mesh.clone(), case.k)).or_insert_with(|| Size::of(mesh, case.k));
            check_size(&study, case, size)?;
        }
        let dimension = |case: &Case| meshes[&case.mesh].dimension();
        if let Some(other) =
            study.series().find_map(|(_, cases)| cases.iter().find(|case| dimension(case) != dimension(&cases[0])))
        {
            let error =
                Error::new(format!("the mesh {} has another dimension than the first level's", other.mesh_name));
            return Err(study.locate(error.with_help("the levels of a curve must fill one domain"), other.line));
        }
        let mut plan = Self { study, refinement, meshes, sizes };
        plan.study.warnings.extend(notes);
        // Receivers are compared with the reference at the slab ends of the coarsest case.
        let coarsest = plan.study.cases.iter().map(|case| &case.stepping.slabs).min_by_key(|slabs| slabs.count());
        if let Some(slabs) =
            coarsest.filter(|_| plan.study.reference.is_some() && !plan.study.recording.receivers.is_empty())
        {
            plan.study.recording.receiver_times = (1..=slabs.count()).map(|n| slabs.time(n)).collect();
        }
        Ok(plan)
    }

    pub(crate) fn mesh(&self, case: &Case) -> &Arc<Mesh> {
        &self.meshes[&case.mesh]
    }

    pub(crate) fn size(&self, case: &Case) -> Size {
        self.sizes[&(case.mesh.clone(), case.k)]
    }

    /// The memory that a case needs on its own.
    pub(crate) fn bytes(&self, case: &Case) -> f64 {
        self.size(case).space_bytes() + run_bytes(&self.study, case, &self.size(case))
    }

    /// What the study expects of a series in a norm.
    pub(crate) fn prediction(&self, cases: &[Case], norm: Norm) -> Option<Prediction> {
        let h: Vec<f64> = cases.iter().map(|case| self.mesh(case).h()).collect();
        let convex = norm == Norm::L2Final && self.mesh(&cases[0]).is_convex_domain();
        let theory = || self.refinement?.predict(norm, self.study.regularity, cases, &h, convex);
        self.study.check.expect.map(Prediction::Algebraic).or_else(theory)
    }
}

/// Bytes beyond those of the space: the stepping, and what is recorded.
pub(super) fn run_bytes(study: &Study, case: &Case, size: &Size) -> f64 {
    let recording = &study.recording;
    let readings =
        case.stepping.slabs.count() as f64 * (recording.receivers.len() + usize::from(recording.energy)) as f64;
    size.stepping_bytes(&study.problem, &case.stepping)
        + 100.0 * readings
        + 24.0 * (recording.snapshots.len() * size.unknowns) as f64
}

/// A generator's size is known from its name, so that a case far too large is refused at once.
fn check_before_loading(study: Study) -> Result<(Study, Option<Refinement>)> {
    let refinement = Refinement::of(&study).map_err(|error| study.locate(error, None))?;
    for case in study.cases_and_reference() {
        if let Some(crate::mesh::SizeHint { dimension, cells, .. }) = case.mesh.size_hint() {
            check_size(&study, case, &Size::at_least(dimension, cells, case.k, case.mesh_name.starts_with("voronoi")))?;
        }
    }
    Ok((study, refinement))
}

fn check_size(study: &Study, case: &Case, size: &Size) -> Result<()> {
    let bytes = size.space_bytes() + run_bytes(study, case, size);
    let error = if case.k > highest_degree(size.dimension) {
        Error::new(format!("k = {} is above the limit of {} in 3D", case.k, highest_degree(3)))
    } else if case.stepping.scheme == Scheme::Modal && size.unknowns > MOST_MODAL_UNKNOWNS {
        let cause = format!(
            "{}, k = {} has more unknowns than the modal scheme's limit of {MOST_MODAL_UNKNOWNS}",
            case.mesh_name, case.k
        );
        Error::new(cause).with_help("use a coarser mesh, or scheme = \"dg\" with a high r")
    } else if bytes > memory::limit() {
        let (needed, limit) = (readable_bytes(bytes), readable_bytes(memory::limit()));
        Error::new(format!("the case {case} needs about {needed} of memory, more than the limit of {limit} here"))
            .with_help("use a coarser mesh, or lower k or r")
    } else {
        return Ok(());
    };
    Err(study.locate(error, case.line))
}

fn check_mesh(study: &Study, case: &Case, mesh: &Mesh) -> Result<()> {
    let flat = mesh.dimension() == 2;
    if let Some(formula) = study.problem.formulas().into_iter().find(|formula| flat && formula.uses(Coordinate::Z)) {
        let error = Error::new(format!("the formula uses z, but the mesh {} is two-dimensional", case.mesh_name));
        return Err(study.locate(error.with_help("use x and y only, or a mesh such as cubes:4"), formula.line()));
    }
    if let Some(point) =
        study.recording.receivers.iter().find(|point| flat && point.z != 0.0 || mesh.locate(point).is_none())
    {
        let shown = &point.as_slice()[..if flat && point.z == 0.0 { 2 } else { 3 }];
        let error = Error::new(format!("the receiver {shown:?} lies outside the mesh {}", case.mesh_name));
        return Err(study.locate(error, study.lines.receivers));
    }
    Ok(())
}
