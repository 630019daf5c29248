//! Anti-aliasing: the share of each pixel that a line or a polygon covers. Lengths are in pixels.

use ab_glyph_rasterizer::{Rasterizer, point};

use super::Spot;

/// The coverage of one line at a time, so that its joints are not painted twice.
pub(super) struct LineMask {
    width: usize,
    height: usize,
    coverage: Vec<u8>,
    touched: Vec<(usize, usize)>,
}

impl LineMask {
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, coverage: vec![0; width * height], touched: Vec::new() }
    }

    /// Calls `paint` once for each pixel under a line with round ends.
    pub fn line(&mut self, spots: &[Spot], thickness: f64, mut paint: impl FnMut(i32, i32, f32)) {
        for pair in spots.windows(2) {
            self.segment(pair[0], pair[1], thickness.max(1.0) / 2.0 + 0.5);
        }
        // A line thinner than a pixel is drawn paler.
        let strength = thickness.min(1.0) as f32 / 255.0;
        for (x, y) in self.touched.drain(..) {
            paint(x as i32, y as i32, f32::from(std::mem::take(&mut self.coverage[y * self.width + x])) * strength);
        }
    }

    /// Coverage falls from 1 to 0 over the last pixel before the distance `reach`.
    fn segment(&mut self, from: Spot, to: Spot, reach: f64) {
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        let inverse_square = 1.0 / (dx * dx + dy * dy).max(1e-12);
        let pixels = |a: f64, b: f64, count: usize| {
            (a.min(b) - reach + 0.5) as usize..((a.max(b) + reach + 0.5) as usize).min(count)
        };
        for row in pixels(from.y, to.y, self.height) {
            let y = row as f64 + 0.5 - from.y;
            let x_at = |y: f64| from.x + dx * (y / dy).clamp(0.0, 1.0);
            let (left, right) = if dy == 0.0 { (from.x, to.x) } else { (x_at(y - reach), x_at(y + reach)) };
            for column in pixels(left, right, self.width) {
                let x = column as f64 + 0.5 - from.x;
                let along = ((x * dx + y * dy) * inverse_square).clamp(0.0, 1.0);
                let (off_x, off_y) = (x - along * dx, y - along * dy);
                let covered = ((reach - (off_x * off_x + off_y * off_y).sqrt()) * 255.0 + 0.5) as u8;
                let held = &mut self.coverage[row * self.width + column];
                if *held == 0 && covered > 0 {
                    self.touched.push((column, row));
                }
                *held = covered.max(*held);
            }
        }
    }
}

/// Calls `paint` for each pixel in the box around a polygon.
pub(super) fn polygon(corners: &[Spot], mut paint: impl FnMut(i32, i32, f32)) {
    let low = corners.iter().fold(corners[0], |low, corner| low.inf(corner)).map(|length| length.floor() - 1.0);
    let size = corners.iter().fold(corners[0], |high, corner| high.sup(corner)) - low;
    let mut rasterizer = Rasterizer::new(size.x as usize + 3, size.y as usize + 2);
    let local = |corner: &Spot| point((corner.x - low.x) as f32, (corner.y - low.y) as f32);
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        rasterizer.draw_line(local(from), local(to));
    }
    rasterizer.for_each_pixel_2d(|x, y, coverage| paint(low.x as i32 + x as i32, low.y as i32 + y as i32, coverage));
}
