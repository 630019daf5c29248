//! A study with its meshes loaded, and every case checked against them and against the memory.

use rayon::prelude::*;

use super::{Case, Estimate, Outline, Study, memory};
use crate::error::{Error, Result};
use crate::mesh::MeshSource;

#[derive(Clone)]
pub(crate) struct Plan {
    pub study: Study,
    pub outline: Outline,
}

impl Plan {
    /// Plans several studies, loading their meshes side by side.
    pub(crate) fn all(studies: Vec<Result<Study>>) -> Vec<Result<Self>> {
        let cases = studies.iter().flatten().flat_map(Study::cases_and_reference);
        // The errors come again, each with its study, in `new`.
        one_per_mesh(cases).into_par_iter().with_max_len(1).for_each(|case| drop(case.mesh()));
        studies.into_iter().map(|study| study.and_then(Self::new)).collect()
    }

    pub(crate) fn one(study: Study) -> Result<Self> {
        Self::all(vec![Ok(study)]).remove(0)
    }

    fn new(study: Study) -> Result<Self> {
        let path = study.path.clone();
        Self::checked(study).map_err(|error| error.in_file(&path))
    }

    fn checked(mut study: Study) -> Result<Self> {
        let mut warnings = Vec::new();
        for case in one_per_mesh(study.cases_and_reference()) {
            warnings.extend(case.mesh_notes()?);
        }
        study.series().try_for_each(require_one_dimension)?;
        let mut outline = study.solver.outline(&study)?;
        study.warnings.append(&mut warnings);
        study.warnings.append(&mut outline.warnings);
        let plan = Self { study, outline };
        for case in plan.study.cases_and_reference() {
            memory::require(plan.estimate(case)?.bytes, format_args!("the case {case}")).map_err(|e| case.locate(e))?;
            plan.x(case)?;
        }
        Ok(plan)
    }

    /// What it takes to solve a case on its own.
    pub(crate) fn estimate(&self, case: &Case) -> Result<Estimate> {
        self.study.solver.estimate(self, &[case])
    }

    /// The value of what is refined, if anything is.
    pub(crate) fn x(&self, case: &Case) -> Result<Option<f64>> {
        self.outline.refined.as_ref().map(|refined| self.study.solver.x(refined, case)).transpose()
    }

    /// The same plan with each case changed, or left out if `change` gives `None`.
    pub(super) fn with_cases(&self, change: impl Fn(usize, &Case) -> Option<Case>) -> Self {
        let mut plan = self.clone();
        plan.study.cases =
            self.study.cases.iter().enumerate().filter_map(|(place, case)| change(place, case)).collect();
        plan
    }
}

fn one_per_mesh<'a>(cases: impl Iterator<Item = &'a Case>) -> Vec<&'a Case> {
    let mut seen = std::collections::HashSet::<MeshSource>::new();
    cases.filter(|case| matches!(case.mesh_source(), Ok(Some((_, source))) if seen.insert(source.clone()))).collect()
}

fn require_one_dimension(levels: &[Case]) -> Result<()> {
    let Some(first) = levels[0].mesh()? else { return Ok(()) };
    for case in levels {
        if let Some(other) = case.mesh()?.filter(|other| other.mesh.dimension() != first.mesh.dimension()) {
            let error = Error::new(format!("the mesh {} has another dimension than the first level's", other.name));
            return Err(case.locate(error.with_help("the levels of a curve must fill one domain")));
        }
    }
    Ok(())
}
