//! Drives a solver that is another program: one run per case, in a new folder, and the errors from what it leaves.

mod cleanup;
mod failure;
mod fingerprint;
mod kinks;
mod placeholders;
mod process;
mod result;
mod run;
mod settings;
mod tail;
#[cfg(test)]
mod tests;

use self::fingerprint::Digests;
use self::run::Builds;
use self::settings::Settings;
use crate::error::Result;
use crate::results::Measurement;
use crate::study::file::Document;
use crate::study::file::keys::Dialect;
use crate::study::{Backend, Case, Outline, Plan, Solver, Study, general};

/// The solver of a study with a `[solver]` table.
pub(crate) struct Outside {
    /// The parameters and definitions that reach the program.
    names: Vec<String>,
    builds: Builds,
    digests: Digests,
}

impl Outside {
    /// Whether the study is one of an outside solver. The wave solver's studies have no equation of their own.
    pub(crate) fn is_meant_by(document: &Document) -> bool {
        let has_key = |table: &str, key: &str| {
            settings::entries(document, table).iter().any(|entry| entry.key().eq_ignore_ascii_case(key))
        };
        document.get("solver").is_some_and(|solver| solver.is_table()) || has_key("problem", "equation")
    }

    pub(crate) fn new(document: &Document) -> Result<Self> {
        let names = settings::names_passed_on(document)?;
        Ok(Self { names, builds: Builds::default(), digests: Digests::default() })
    }

    /// The keys of its studies, where it reads these `names`.
    pub(crate) fn dialect_with(names: Vec<String>) -> Dialect {
        let mut dialect = general::dialect(names);
        dialect.sections.push(&settings::SOLVER);
        dialect
    }
}

impl Solver for Outside {
    /// Each study chooses its own, which [`Backend::dialect`] gives.
    fn parameters(&self) -> &[&str] {
        &[]
    }

    fn solve(&self, case: &Case) -> Result<Measurement> {
        run::solve(&Settings::of(case)?, case, &self.builds)
    }
}

impl Backend for Outside {
    fn dialect(&self) -> Dialect {
        Self::dialect_with(self.names.clone())
    }

    /// `[solver]` is checked only here, so that `dgvem formulas` can read a study that could not run.
    fn outline(&self, study: &Study) -> Result<Outline> {
        for case in &study.cases {
            Settings::of(case)?.check(case)?;
        }
        let (first, mut outline) = (&study.cases[0], general::outline(study)?);
        outline.warnings.extend(Settings::of(first)?.stray_formulas(first)?);
        outline.warnings.extend(kinks::warnings(first)?);
        Ok(outline)
    }

    fn fingerprint(&self, _: &Plan, case: &Case) -> Result<String> {
        self.digests.fingerprint(&Settings::of(case)?, case)
    }
}
