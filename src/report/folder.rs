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

/// A file's name, and how to make its contents.
type Output<'a> = (String, Box<dyn Fn() -> Result<Vec<u8>> + Sync + 'a>);

/// Writes a study's tables, plots and snapshots, and removes those of an earlier run that it no longer has.
pub(crate) fn write_study(results: &Results, folder: &Path) -> Result<Written> {
    let figures: Vec<(&Plot, Figure)> =
        PLOTS.par_iter().filter_map(|plot| Some((plot, (plot.draw)(results)?))).collect();
    let mut outputs = tables(results);
    let mut written = Written { golden: outputs.iter().map(|(name, _)| name.clone()).collect(), ..Written::default() };
    for (plot, figure) in &figures {
        let file = format!("{}.png", plot.stem);
        outputs.push((file.clone(), Box::new(|| figure.png())));
        if plot.svg {
            outputs.push((format!("{}.svg", plot.stem), Box::new(|| Ok(figure.svg()?.into_bytes()))));
        }
        written.golden.extend(plot.golden.then(|| file.clone()));
        let (width, height) = (figure.width.ceil() as u32, figure.height.ceil() as u32);
        written.pictures.push(Picture { file, description: plot.description.to_owned(), width, height });
    }
    if !measured_norms(results).is_empty() {
        outputs.push(("errors.tex".to_owned(), Box::new(|| Ok(latex::errors(results).into_bytes()))));
    }
    outputs.extend(snapshots(results));
    written.files = outputs.iter().map(|(name, _)| name.clone()).collect();
    if let Some(rows) = sensitivity::still_true(results, folder) {
        written.sensitivity = rows;
        written.files.extend(sensitivity::FILES.map(str::to_owned));
    }

    // The old summary goes too, so that an interrupted run cannot leave old verdicts beside new plots.
    Manifest::read(folder).replace(&written.files)?;
    let save = |index: usize| files::write(&folder.join(&outputs[index].0), outputs[index].1()?);
    let saved: Vec<Result<()>> = (0..outputs.len()).into_par_iter().map(save).collect();
    saved.into_iter().collect::<Result<()>>()?;
    Ok(written)
}

fn tables(results: &Results) -> Vec<Output<'_>> {
    let table = |name: &str, wanted: bool, make: fn(&Results) -> Result<Vec<u8>>| {
        wanted.then(|| -> Output { (name.to_owned(), Box::new(move || make(results))) })
    };
    let tables = [
        table("errors.csv", true, csv::errors),
        table("rates.csv", true, csv::rates),
        table("receivers.csv", !results.receivers.is_empty(), csv::receivers),
        table("receiver_errors.csv", !results.receiver_errors.is_empty(), csv::receiver_errors),
        table("energy.csv", runs(results).any(|run| !run.recorded().energy.is_empty()), csv::energy),
    ];
    tables.into_iter().flatten().collect()
}

fn snapshots(results: &Results) -> Vec<Output<'_>> {
    let mut outputs: Vec<Output> = Vec::new();
    for (run, mesh) in runs_with_snapshots(results) {
        outputs.push((vtk::collection_name(&run), Box::new(move || Ok(vtk::collection(&run).into_bytes()))));
        for (index, snapshot) in run.recorded().snapshots.iter().enumerate() {
            outputs.push((vtk::field_name(&run, index), Box::new(move || Ok(vtk::field(mesh, snapshot)))));
        }
    }
    outputs
}
