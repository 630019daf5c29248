//! The plots of a study. Each is a figure, or nothing if the study has no data for it.
//!
//! A golden plot must look the same on every processor. So its functions come from `libm`,
//! and no value that may be round-off decides where anything is drawn.

mod convergence;
mod curve;
mod field;
mod histories;
mod meshes;
mod norms;
mod snapshots;
mod triangles;
mod view;

pub(super) use convergence::convergence;
pub(super) use histories::{energy, receivers};
pub(crate) use meshes::draw_mesh;
pub(super) use meshes::meshes;
pub(super) use norms::cost;
pub(super) use snapshots::snapshots;

use super::figure::{Figure, GREY};
use super::runs::shown_norms;
use crate::results::{NormInfo, Results};

/// More panels than these would make a picture that no page or screen can hold.
const MOST_PANELS: usize = 12;

/// Panels in a grid that is about square and at most three wide.
fn panel_for_each_norm(results: &Results, panel: impl Fn(&NormInfo) -> Figure) -> Option<Figure> {
    let norms = shown_norms(results);
    let columns = match norms.len() {
        0 => return None,
        2 | 4 => 2,
        _ => 3,
    };
    let mut figure = Figure::grid(norms.iter().copied().take(MOST_PANELS).map(panel).collect(), columns);
    note_the_rest(&mut figure, MOST_PANELS, norms.len(), "norms");
    Some(figure)
}

/// Says so below a figure if it shows only the first few of `count` things.
fn note_the_rest(figure: &mut Figure, shown: usize, count: usize, things: &str) {
    if count > shown {
        figure.paragraph(&format!("The first {shown} of {count} {things}."), 11.0, GREY, 1);
    }
}
