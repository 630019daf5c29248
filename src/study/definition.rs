//! A study as its file defines it. Reading refuses whatever can be refused before a mesh is loaded.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::case::Common;
use super::cases::Grid;
use super::check::Check;
use super::file::{Document, Sections};
use super::{Backend, Case, Meshes};
use crate::error::{Error, Result};
use crate::rates::Expectation;

#[derive(Clone)]
pub(crate) struct Study {
    pub name: String,
    pub title: String,
    pub path: PathBuf,
    pub solver: Arc<dyn Backend>,
    /// Series after series.
    pub cases: Vec<Case>,
    /// The number of cases in each series.
    pub level_count: usize,
    pub reference: Option<Case>,
    pub check: Check,
    /// The line of the first list under `[refine]`, if there is one.
    pub refine_line: Option<usize>,
    pub warnings: Vec<String>,
}

impl Study {
    /// Studies that are given the same `meshes` load each only once.
    pub(crate) fn new(document: &Document, solver: Arc<dyn Backend>, meshes: &Meshes) -> Result<Self> {
        Self::read(document, solver, meshes).map_err(|error| error.in_file(&document.path))
    }

    fn read(document: &Document, solver: Arc<dyn Backend>, meshes: &Meshes) -> Result<Self> {
        let (name, dialect) = (Self::name_of(&document.path)?, solver.dialect());
        let sections = Sections::read(document, &dialect)?;
        let Grid { cases, level_count, reference } = Grid::read(&sections, &dialect, document.folder())?;
        let title = sections.title.clone().unwrap_or_else(|| name.clone());
        let refine_line = sections.get("refine").entries.first().and_then(|list| list.line());
        let common = Arc::new(Common { sections, reference, folder: document.folder().into(), meshes: meshes.clone() });
        let cases: Vec<Case> = cases.into_iter().map(|parameters| Case::new(&common, parameters)).collect();
        let mut study = Self {
            name,
            title,
            path: document.path.clone(),
            check: Check::read(&*solver, &cases)?,
            reference: cases[0].reference(),
            solver,
            cases,
            level_count,
            refine_line,
            warnings: Vec::new(),
        };
        study.warnings = study.solver.check(&study)?;
        if document.is_encoding_guessed && !study.title.is_ascii() {
            let title = &study.title;
            study.warnings.push(format!("the file is not UTF-8, and as Windows-1252 its title is \"{title}\"; if that is wrong, save it as UTF-8"));
        }
        study.series().try_for_each(|levels| study.check.require_rates(&levels[0]))?;
        Ok(study)
    }

    /// The name of the study in a file, which is also that of its folders.
    pub(crate) fn name_of(path: &Path) -> Result<String> {
        match path.file_stem().and_then(|stem| stem.to_str()) {
            Some(stem) if !stem.starts_with('.') => Ok(stem.to_owned()),
            _ => Err(Error::new("a study's file name must be Unicode, and not start with a dot").in_file(path)),
        }
    }

    /// The levels of each series.
    pub(crate) fn series(&self) -> impl Iterator<Item = &[Case]> {
        self.cases.chunks(self.level_count)
    }

    pub(crate) fn cases_and_reference(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().chain(&self.reference)
    }

    /// Whether every one of the levels has an error in the norm.
    pub(crate) fn defines(&self, norm: &str, levels: &[Case]) -> bool {
        levels.iter().all(|case| self.solver.defines(norm, case))
    }

    /// What the levels of a series must do in a norm.
    pub(crate) fn expectation(&self, norm: &str, levels: &[Case]) -> Result<Expectation> {
        self.check.expectation(&*self.solver, norm, levels)
    }

    /// Places an error at `[refine]`.
    pub(crate) fn refine_error(&self, cause: impl Into<String>) -> Error {
        Error::new(cause).on_line(self.refine_line.unwrap_or(1)).in_file(&self.path)
    }
}
