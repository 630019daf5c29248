//! One study's folder: which files it gets, and which of them are golden.

use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::figure::Figure;
use super::manifest::Manifest;
use super::runs::{measured_norms, runs, runs_with_snapshots};
use super::{csv, latex, plots, sensitivity, vtk};
use crate::error::Result;
use crate::files;
use crate::results::{Results, Sensitivity};

/// What was written, by names within the study's folder.
#[derive(Clone, Debug, Default)]
pub(crate) struct Written {
    /// The tables and plots that the same input always reproduces.
    pub golden: Vec<String>,
    pub(super) files: Vec<String>,
    pub(super) pictures: Vec<Picture>,
    /// Found by this run, or kept from an earlier one.
    pub(super) sensitivity: Vec<Sensitivity>,
    /// The terms that this run found every series blind to.
    pub blind_terms: Vec<String>,
}

/// A PNG plot, with its size in points.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Picture {
    pub file: String,
    pub description: String,
    pub width: u32,
    pub height: u32,
}

/// A kind of plot. It is drawn only for a study that has something to show in it.
struct Plot {
    stem: &'static str,
    description: &'static str,
    draw: fn(&Results) -> Option<Figure>,
    golden: bool,
    svg: bool,
}

const PLOTS: [Plot; 6] = [
    Plot { stem: "convergence", description: "The errors", draw: plots::convergence, golden: true, svg: true },
    Plot { stem: "receivers", description: "u at the receivers", draw: plots::receivers, golden: true, svg: true },
    Plot { stem: "snapshots", description: "Snapshots of u", draw: plots::snapshots, golden: true, svg: false },
    Plot { stem: "energy", description: "The energy over time", draw: plots::energy, golden: true, svg: true },
    Plot { stem: "cost", description: "Error against computing time", draw: plots::cost, golden: false, svg: true },
    Plot { stem: "meshes", description: "The meshes", draw: plots::meshes, golden: false, svg: false },
];

/// A file, and how to make its contents, which is put off so that all can be made side by side.
struct Output<'a> {
    name: String,
    golden: bool,
    contents: Box<dyn Fn() -> Result<Vec<u8>> + Send + Sync + 'a>,
}

impl<'a> Output<'a> {
    fn new(name: impl Into<String>, contents: impl Fn() -> Result<Vec<u8>> + Send + Sync + 'a) -> Self {
        Self { name: name.into(), golden: false, contents: Box::new(contents) }
    }

    fn golden(self, golden: bool) -> Self {
        Self { golden, ..self }
    }
}

/// Writes a study's tables, plots and snapshots, and removes those of an earlier run that it no longer has.
pub(crate) fn write_study(results: &Results, folder: &Path) -> Result<Written> {
    let figures: Vec<(&Plot, Figure)> =
        PLOTS.par_iter().filter_map(|plot| Some((plot, (plot.draw)(results)?))).collect();
    let mut outputs = tables(results);
    outputs.extend(figures.iter().flat_map(|(plot, figure)| plot.outputs(figure)));
    outputs.extend(snapshots(results));

    let mut written = Written {
        golden: outputs.iter().filter(|output| output.golden).map(|output| output.name.clone()).collect(),
        files: outputs.iter().map(|output| output.name.clone()).collect(),
        pictures: figures.iter().map(|(plot, figure)| plot.picture(figure)).collect(),
        ..Written::default()
    };
    if let Some(rows) = sensitivity::still_true(results, folder) {
        written.sensitivity = rows;
        written.files.extend(sensitivity::FILES.map(str::to_owned));
    }

    // The old summary goes too, so that an interrupted run cannot leave old verdicts beside new plots.
    Manifest::read(folder).replace(&written.files)?;
    let save = |output: &Output| files::write(&folder.join(&output.name), (output.contents)()?);
    // Gathering every result first makes the error that is reported independent of the threads.
    let saved: Vec<Result<()>> = outputs.par_iter().map(save).collect();
    saved.into_iter().collect::<Result<()>>()?;
    Ok(written)
}

impl Plot {
    fn png_name(&self) -> String {
        format!("{}.png", self.stem)
    }

    fn outputs<'a>(&self, figure: &'a Figure) -> Vec<Output<'a>> {
        let mut outputs = vec![Output::new(self.png_name(), || figure.png()).golden(self.golden)];
        if self.svg {
            outputs.push(Output::new(format!("{}.svg", self.stem), || Ok(figure.svg()?.into_bytes())));
        }
        outputs
    }

    fn picture(&self, figure: &Figure) -> Picture {
        let (width, height) = (figure.width.ceil() as u32, figure.height.ceil() as u32);
        Picture { file: self.png_name(), description: self.description.to_owned(), width, height }
    }
}

fn tables(results: &Results) -> Vec<Output<'_>> {
    let golden =
        |name: &str, table: fn(&Results) -> Result<Vec<u8>>| Output::new(name, move || table(results)).golden(true);
    let mut tables = vec![golden("errors.csv", csv::errors), golden("rates.csv", csv::rates)];
    if !results.receivers.is_empty() {
        tables.push(golden("receivers.csv", csv::receivers));
    }
    if !results.receiver_errors.is_empty() {
        tables.push(golden("receiver_errors.csv", csv::receiver_errors));
    }
    if runs(results).any(|run| !run.recorded().energy.is_empty()) {
        tables.push(golden("energy.csv", csv::energy));
    }
    if !measured_norms(results).is_empty() {
        tables.push(Output::new("errors.tex", || Ok(latex::errors(results).into_bytes())));
    }
    tables
}

fn snapshots(results: &Results) -> Vec<Output<'_>> {
    let mut outputs = Vec::new();
    for (run, mesh) in runs_with_snapshots(results) {
        outputs.push(Output::new(vtk::collection_name(&run), move || Ok(vtk::collection(&run).into_bytes())));
        for (index, snapshot) in run.recorded().snapshots.iter().enumerate() {
            outputs.push(Output::new(vtk::field_name(&run, index), move || Ok(vtk::field(mesh, snapshot))));
        }
    }
    outputs
}
