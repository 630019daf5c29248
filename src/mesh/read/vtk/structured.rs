//! Structured grids, whose cells follow from their number of points along each axis. x runs fastest.

use super::Grid;
use super::cell_type::{LINE, PIXEL, VERTEX, VOXEL};
use crate::error::Result;
use crate::mesh::Point;

/// The points of a grid with these coordinates along its axes.
pub(super) fn lattice([xs, ys, zs]: &[Vec<f64>; 3]) -> Vec<Point> {
    let row = |y: f64, z: f64| xs.iter().map(move |&x| Point::new(x, y, z));
    zs.iter().flat_map(|&z| ys.iter().flat_map(move |&y| row(y, z))).collect()
}

impl Grid {
    /// Adds the lines, pixels or voxels between the points.
    pub(super) fn add_structured_cells(&mut self, [nx, ny, nz]: [usize; 3]) -> Result<()> {
        let strides = [(nx, 1), (ny, nx), (nz, nx * ny)].into_iter().filter(|&(count, _)| count > 1);
        let mut corners = vec![0];
        for (_, stride) in strides {
            corners.extend(corners.clone().into_iter().map(|corner| corner + stride));
        }
        let cell_type = [VERTEX, LINE, PIXEL, VOXEL][corners.len().ilog2() as usize];
        let cells_along = |points: usize| 0..points.max(2) - 1;
        for k in cells_along(nz) {
            for j in cells_along(ny) {
                for i in cells_along(nx) {
                    let nodes: Vec<usize> = corners.iter().map(|corner| i + nx * (j + ny * k) + corner).collect();
                    self.add_cell(cell_type, &nodes, 0..self.points.len())?;
                }
            }
        }
        Ok(())
    }
}
