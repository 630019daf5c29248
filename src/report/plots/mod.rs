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

use super::figure::Figure;

/// Panels in a grid that is about square and at most three wide.
fn sheet(panels: Vec<Figure>) -> Option<Figure> {
    let columns = match panels.len() {
        0 => return None,
        2 | 4 => 2,
        _ => 3,
    };
    Some(Figure::grid(panels, columns))
}
