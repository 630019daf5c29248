//! A figure as a PNG. The bitmap backend blends the pixels that `coverage` and `font` find.

use plotters::prelude::{BitMapBackend, Color, DrawingBackend, RGBAColor};

use super::coverage::{self, LineMask};
use super::{Colour, Figure, Mark, PIXELS_PER_POINT, Spot, drawing_failed, palette};
use crate::error::Result;

/// Few shades on the edges make a small file, and sixteen look smooth.
const SHADES: f32 = 16.0;

impl Figure {
    pub fn png(&self) -> Result<Vec<u8>> {
        let [width, height] = [self.width, self.height].map(|length| (length * PIXELS_PER_POINT).ceil() as u32);
        let (palette, pixels) = palette::indexed(self.pixels(width, height).as_chunks().0);
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(palette.as_flattened());
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        encoder.set_filter(png::Filter::NoFilter);
        let mut writer = encoder.write_header().map_err(drawing_failed)?;
        writer.write_image_data(&pixels).map_err(drawing_failed)?;
        writer.finish().map_err(drawing_failed)?;
        Ok(file)
    }

    fn pixels(&self, width: u32, height: u32) -> Vec<u8> {
        let mut pixels = vec![255; 3 * width as usize * height as usize];
        let mut backend = BitMapBackend::with_buffer(&mut pixels, (width, height));
        let mut mask = LineMask::new(width as usize, height as usize);
        let mut blend = |x: i32, y: i32, [red, green, blue]: Colour, opacity: f32| {
            let shade = (opacity.min(1.0) * SHADES + 0.5) as u8;
            if shade > 0 {
                let colour = RGBAColor(red, green, blue, f64::from(f32::from(shade) / SHADES));
                // Drawing into a buffer cannot fail, and pixels outside it are skipped.
                let _ = backend.draw_pixel((x, y), colour.to_backend_color());
            }
        };
        let scaled = |spots: &[Spot]| spots.iter().map(|spot| spot * PIXELS_PER_POINT).collect::<Vec<_>>();
        for mark in &self.marks {
            match mark {
                Mark::Line(spots, colour, thickness) => {
                    mask.line(&scaled(spots), thickness * PIXELS_PER_POINT, |x, y, share| blend(x, y, *colour, share));
                }
                Mark::Area(corners, colour, opacity) => {
                    coverage::polygon(&scaled(corners), |x, y, share| blend(x, y, *colour, share * *opacity as f32));
                }
                Mark::Text(anchor, text) => {
                    let anchor = anchor * PIXELS_PER_POINT;
                    text.rasterise(anchor, PIXELS_PER_POINT, |x, y, share| blend(x, y, text.colour, share));
                }
                Mark::Pixels { corner, width, colours } => {
                    let corner = corner.map(|length| (length * PIXELS_PER_POINT).round() as i32);
                    for (row, y) in colours.chunks(*width).zip(corner.y..) {
                        row.iter().zip(corner.x..).for_each(|(colour, x)| blend(x, y, *colour, 1.0));
                    }
                }
            }
        }
        drop(backend);
        pixels
    }
}
