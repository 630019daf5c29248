//! Snapshots of u: a panel for each run and time, all on one colour scale.

use rayon::prelude::*;

use super::field::Field;
use super::histories::least_range;
use super::view::View;
use crate::mesh::Mesh;
use crate::report::figure::{Axis, Colour, Figure, GREY, INK, Mark, PIXELS_PER_POINT, Spot, Text, diverging};
use crate::report::number::brief;
use crate::report::runs::{Run, runs_with_snapshots};
use crate::results::Results;
use crate::results::Snapshot;

const SIDE: f64 = 200.0;
const MOST_RUNS: usize = 6;
const MOST_TIMES: usize = 6;

/// Shades on each side of zero. Their bands read as contours, and keep the file small.
const BANDS: f64 = 24.0;

/// The share of the peak that a cut must show. It is no round number, which a symmetric field could hit exactly.
const TELLING_SHARE: f64 = 0.43;

/// What one panel shows.
struct Scene<'a> {
    run: Run<'a>,
    mesh: &'a Mesh,
    snapshot: &'a Snapshot,
}

pub(in crate::report) fn snapshots(results: &Results) -> Option<Figure> {
    let all: Vec<(Run, &Mesh)> = runs_with_snapshots(results).collect();
    let time_count = all.iter().map(|(run, _)| run.recorded().snapshots.len()).min()?;
    let (runs, times) = (chosen_runs(results, &all), spread(time_count, MOST_TIMES));
    let mut scenes = Vec::new();
    for &time in &times {
        scenes.extend(runs.iter().map(|&(run, mesh)| Scene { run, mesh, snapshot: &run.recorded().snapshots[time] }));
    }
    let peak = peak(results, &scenes);
    let scale = Axis::linear("u", [-peak, peak], 0.0);
    let last = scenes.last()?;
    let cut = (last.mesh.dimension() == 3).then(|| telling_height(last.mesh, last.snapshot, 1e-3 * peak));

    let panels = scenes.par_iter().map(|scene| panel(results, scene, cut.unwrap_or(0.0), &scale)).collect();
    let columns = match (runs.len(), times.len()) {
        (2.., 2..) => runs.len(),
        (4, 1) | (1, 4) => 2,
        _ => 3,
    };
    let mut figure = Figure::grid(panels, columns);
    figure.place(colour_bar(&scale), Spot::new(figure.width + 6.0, 6.0));
    if let Some(height) = cut {
        figure.paragraph(&format!("Cut at z = {}.", brief(height)), 11.0, GREY, 1);
    }
    let count = all.len() * time_count;
    if scenes.len() < count {
        figure.paragraph(&format!("{} of {count} snapshots; the VTU files have all.", scenes.len()), 11.0, GREY, 1);
    }
    Some(figure.titled(&results.title))
}

/// The end of the colour scale: the largest |u|, unless that is round-off.
fn peak(results: &Results, scenes: &[Scene]) -> f64 {
    let values =
        || scenes.iter().flat_map(|scene| scene.snapshot.displacement.iter().chain(&scene.snapshot.cell_means));
    let least = least_range(results, values().copied());
    values().filter(|u| u.is_finite()).fold(least, |peak, u| u.abs().max(peak))
}

/// All runs if they fit, or else the finest level of each series, and the reference.
fn chosen_runs<'a>(results: &Results, all: &[(Run<'a>, &'a Mesh)]) -> Vec<(Run<'a>, &'a Mesh)> {
    let finest = |run: &Run| run.series.is_none_or(|series| run.level + 1 == results.series[series].levels.len());
    let chosen: Vec<_> = all.iter().filter(|(run, _)| all.len() <= MOST_RUNS || finest(run)).collect();
    spread(chosen.len(), MOST_RUNS).into_iter().map(|index| *chosen[index]).collect()
}

/// At most `most` indices below `count`, evenly from the first to the last.
fn spread(count: usize, most: usize) -> Vec<usize> {
    let taken = count.min(most);
    (0..taken).map(|index| index * (count - 1) / (taken - 1).max(1)).collect()
}

/// The height nearest the middle whose cut shows a good part of the field, since u may vanish in the middle itself.
fn telling_height(mesh: &Mesh, snapshot: &Snapshot, negligible: f64) -> f64 {
    let heights = || mesh.vertices().iter().map(|vertex| vertex.z);
    let (bottom, top) = (heights().fold(f64::INFINITY, f64::min), heights().fold(f64::NEG_INFINITY, f64::max));
    let peak = snapshot.displacement.iter().map(|u| u.abs()).fold(negligible, f64::max);
    let cuts = [4.0, 3.0, 5.0, 2.0, 6.0, 1.0, 7.0].map(|eighths| bottom + (top - bottom) * eighths / 8.0);
    cuts.into_iter().find(|&z| Field::new(mesh, snapshot, z).peak() > TELLING_SHARE * peak).unwrap_or(cuts[0])
}

fn panel(results: &Results, scene: &Scene, height: f64, scale: &Axis) -> Figure {
    let Scene { run, mesh, snapshot } = scene;
    let view = View::from_above(mesh, SIDE);
    let field = Field::new(mesh, snapshot, height);
    let (width, colours) = field.pixels(&view, |u| shade(scale.share(u)));
    let mut picture = Figure::new(view.size.x, view.size.y);
    picture.marks.push(Mark::Pixels { corner: Spot::zeros(), width, colours });
    let mut panel = picture.centred(SIDE + 16.0, 6.0);
    panel.paragraph(&run.caption(results), 11.5, INK, 2);
    panel.paragraph(&format!("t = {}", brief(snapshot.time)), 11.0, GREY, 1);
    panel
}

/// The colour at a share of the scale.
fn shade(share: f64) -> Colour {
    diverging(((2.0 * share - 1.0) * BANDS).round() / BANDS)
}

fn colour_bar(scale: &Axis) -> Figure {
    let size = Spot::new(12.0, SIDE);
    let pixels = (size * PIXELS_PER_POINT).map(|length| length as usize);
    let row = |row: usize| vec![shade(1.0 - (row as f64 + 0.5) / pixels.y as f64); pixels.x];
    let mut bar = Figure::new(0.0, SIDE + 20.0);
    bar.marks.push(Mark::Pixels {
        corner: Spot::zeros(),
        width: pixels.x,
        colours: (0..pixels.y).flat_map(row).collect(),
    });
    bar.frame(Spot::zeros(), size, GREY);
    for (value, label) in scale.labels() {
        let at = Spot::new(size.x, SIDE * (1.0 - scale.share(value)));
        let text = Text::new(label, 11.0).starting();
        bar.width = bar.width.max(size.x + 8.0 + text.width());
        bar.rule(at, at + Spot::new(3.0, 0.0), GREY);
        bar.text(at + Spot::new(6.0, 1.0), text);
    }
    bar.text(Spot::new(size.x / 2.0, SIDE + 14.0), Text::new(&scale.title, 12.0));
    bar
}
