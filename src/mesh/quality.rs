//! The two constants that the theory assumes to stay away from zero along a family of meshes:
//! each cell is star-shaped for a ball of radius γ h_E, and its vertices are at least c h_E apart.

use super::geometry::squared_distances;
use super::lists::distinct;
use super::topology::Mesh;

/// A constant degenerates if it falls by this factor from the coarsest mesh to the finest.
const DEGENERATE_FALL: f64 = 2.0;
/// How many of the worst cells are picked for each constant.
const WORST_CELLS: usize = 3;

/// A ratio within this share of the best differs from it by rounding only.
const AS_GOOD: f64 = 0.999;

/// The least value of a ratio over the cells, and a cell that has it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Worst {
    pub value: f64,
    pub cell: usize,
}

/// Both ratios for every cell.
#[derive(Clone, Debug)]
pub(crate) struct Quality {
    /// The radius of the largest ball for which the cell is star-shaped, over its diameter; 0 if there is none.
    pub star_ratios: Vec<f64>,
    /// The shortest distance between the cell's vertices, over its diameter.
    pub vertex_ratios: Vec<f64>,
}

impl Quality {
    pub(crate) fn of(mesh: &Mesh) -> Self {
        let vertex_ratio = |cell| {
            let corners = mesh.cell_corners(cell);
            squared_distances(&corners).fold(f64::INFINITY, f64::min).sqrt() / mesh.cell_diameter(cell)
        };
        Self {
            star_ratios: (0..mesh.cell_count()).map(|cell| mesh.star_ratio(cell)).collect(),
            vertex_ratios: (0..mesh.cell_count()).map(vertex_ratio).collect(),
        }
    }

    /// The constant γ.
    pub(crate) fn star(&self) -> Worst {
        worst(&self.star_ratios)
    }

    /// The constant c.
    pub(crate) fn vertex_distance(&self) -> Worst {
        worst(&self.vertex_ratios)
    }

    pub(crate) fn cells_not_star_shaped(&self) -> Vec<usize> {
        (0..self.star_ratios.len()).filter(|&cell| self.star_ratios[cell] == 0.0).collect()
    }

    /// The cells to mark in a picture: all that are not star-shaped, and the few worst by each ratio.
    /// A cell as good as the best is never among them, so a uniform mesh has none.
    pub(crate) fn worst_cells(&self) -> Vec<usize> {
        let few_worst = |ratios: &[f64]| {
            let best = ratios.iter().copied().fold(0.0, f64::max);
            let mut cells: Vec<usize> = (0..ratios.len()).filter(|&cell| ratios[cell] < AS_GOOD * best).collect();
            cells.sort_by(|&a, &b| ratios[a].total_cmp(&ratios[b]));
            cells.into_iter().take(WORST_CELLS)
        };
        let few = few_worst(&self.star_ratios).chain(few_worst(&self.vertex_ratios));
        distinct(few.chain(self.cells_not_star_shaped()))
    }
}

fn worst(ratios: &[f64]) -> Worst {
    let cell = (0..ratios.len()).min_by(|&a, &b| ratios[a].total_cmp(&ratios[b])).unwrap_or(0);
    Worst { value: ratios[cell], cell }
}

/// A sentence on how the meshes, in any order, break the assumptions of the theory, if they do.
pub(crate) fn degeneration(meshes: &[&Mesh]) -> Option<String> {
    let coarsest = meshes.iter().max_by(|a, b| a.h().total_cmp(&b.h()))?;
    let finest = meshes.iter().min_by(|a, b| a.h().total_cmp(&b.h()))?;
    let (coarse, fine) = (Quality::of(coarsest), Quality::of(finest));
    let fall = |what: &str, from: Worst, to: Worst| {
        (to.value * DEGENERATE_FALL < from.value)
            .then(|| format!("{what}, over its diameter, falls from {:.1e} to {:.1e}", from.value, to.value))
    };
    let star = match fine.cells_not_star_shaped().len() {
        0 => fall("the radius of the ball for which a cell is star-shaped", coarse.star(), fine.star()),
        1 => Some("a cell of the finest is not star-shaped".to_owned()),
        count => Some(format!("{count} cells of the finest are not star-shaped")),
    };
    let distance =
        fall("the shortest distance between a cell's vertices", coarse.vertex_distance(), fine.vertex_distance());
    let faults: Vec<String> = star.into_iter().chain(distance).collect();
    (!faults.is_empty())
        .then(|| format!("The meshes degenerate, which the theory does not allow: {}.", faults.join(", and ")))
}
