//! One case from start to end: build, lay out a new folder, run, and measure what is left.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Instant;

use super::cleanup::Scratch;
use super::failure::{self, Attempt};
use super::placeholders::Places;
use super::process::{Finished, Invocation};
use super::result::{self, Output, Unknown};
use super::settings::{Formulas, Settings};
use crate::error::Result;
use crate::files;
use crate::results::Measurement;
use crate::study::file::Value;
use crate::study::{Case, Manufactured};

/// The folders that have been built. They last as long as the study.
#[derive(Default)]
pub(super) struct Builds(Mutex<HashMap<Recipe, Arc<Build>>>);

/// The words of the command, and the file of formulas.
type Recipe = (Vec<OsString>, Option<String>);

/// The first case that needs a build makes it, and the others wait.
type Build = OnceLock<Result<Arc<Scratch>>>;

pub(super) fn solve(settings: &Settings, case: &Case, builds: &Builds) -> Result<Measurement> {
    let job = Job { settings, case, formulas: settings.formulas(case)? };
    let build = if settings.build.is_empty() { None } else { Some(job.build(builds)?) };
    let folder = job.new_folder("case")?;
    let mesh = job.write_mesh(folder.path())?;
    let places = Places { case, build: build.as_ref().map_or(Path::new(""), |build| build.path()), mesh: &mesh };
    let invocation = job.invocation(&settings.command, &places, folder.path())?;
    let scratch = [Some(&folder), build.as_deref()].into_iter().flatten().collect();
    let attempt = Attempt { what: "the solver", case, invocation, scratch };
    let start = Instant::now();
    let finished = attempt.run(settings.timeout, &settings.norms)?;
    let seconds = start.elapsed().as_secs_f64();
    let mut measured = job.measure(folder.path(), &finished).map_err(|error| attempt.explain(error, &finished))?;
    measured.seconds = seconds;
    Ok(measured)
}

struct Job<'a> {
    settings: &'a Settings,
    case: &'a Case,
    formulas: Option<Formulas>,
}

impl Job<'_> {
    fn build(&self, builds: &Builds) -> Result<Arc<Scratch>> {
        let words = Places::before_running(self.case).fill_all(&self.settings.build)?;
        let key = (words, self.formulas.as_ref().map(|formulas| formulas.text.clone()));
        let build = builds.0.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
        build.get_or_init(|| self.build_anew().map(Arc::new)).clone()
    }

    fn build_anew(&self) -> Result<Scratch> {
        let folder = self.new_folder("build")?;
        let places = Places { build: folder.path(), ..Places::before_running(self.case) };
        let invocation = self.invocation(&self.settings.build, &places, folder.path())?;
        let attempt = Attempt { what: "the build", case: self.case, invocation, scratch: vec![&folder] };
        attempt.run(self.settings.timeout, &[])?;
        Ok(folder)
    }

    fn new_folder(&self, purpose: &str) -> Result<Scratch> {
        let folder = Scratch::new(purpose)?;
        if let Some(formulas) = &self.formulas {
            files::write(&folder.path().join(&formulas.name), &formulas.text)?;
        }
        Ok(folder)
    }

    /// Writes the mesh if the command asks for it, and gives its path.
    fn write_mesh(&self, folder: &Path) -> Result<PathBuf> {
        let format = self.settings.mesh_format;
        let path = folder.join("mesh").with_extension(format.extension());
        if self.settings.uses_mesh()
            && let Some(named) = self.case.mesh()?
        {
            files::write(&path, format.bytes(&named.mesh)?)?;
        }
        Ok(path)
    }

    fn invocation<'a>(&self, words: &[Value], places: &Places<'_>, folder: &'a Path) -> Result<Invocation<'a>> {
        let mut environment = Vec::new();
        // Python and C look for the formulas beside the solver's source, and not in the folder that they run in.
        if let Some(Formulas { name, search_path: Some(variable), .. }) = &self.formulas {
            let own = folder.join(name).parent().map(Path::to_owned);
            let inherited = std::env::var_os(variable).unwrap_or_default();
            let others = std::env::split_paths(&inherited).flat_map(std::path::absolute);
            environment.extend(std::env::join_paths(own.into_iter().chain(others)).map(|all| (*variable, all)));
        }
        Ok(Invocation { words: places.fill_all(words)?, folder, environment })
    }

    fn measure(&self, folder: &Path, finished: &Finished) -> Result<Measurement> {
        let name = self.settings.result(self.case)?;
        let path = name.as_ref().map(|name| folder.join(name));
        if let Some(name) = name.as_ref().filter(|name| !folder.join(name).is_file()) {
            return Err(failure::no_result(name, folder));
        }
        let output = path.as_deref().map_or(Output::Printed(&finished.output), Output::File);
        let solutions = Manufactured::of(self.case)?.map(|problem| problem.unknowns).unwrap_or_default();
        let unknowns: Vec<Unknown> =
            solutions.into_iter().map(|(name, value)| Unknown { name, components: value.entries }).collect();
        let judged: Vec<&str> = self.settings.norms.iter().map(String::as_str).collect();
        result::measure(output, &unknowns, self.case.final_time()?, &judged)
    }
}
