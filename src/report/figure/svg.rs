//! A figure as an SVG, whose text stays text.

use plotters::prelude::{Color, DrawingBackend, FontTransform, IntoFont, SVGBackend};
use plotters::style::text_anchor::{Pos, VPos};

use super::canvas::{UNITS_PER_POINT, units};
use super::style::rgb;
use super::{Figure, Mark, Spot, WHITE, drawing_failed};
use crate::error::Result;

/// The backend divides font sizes by this.
const LINE_PER_EM: f64 = 1.24;

const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

impl Figure {
    pub fn svg(&self) -> Result<String> {
        let place = |spot: &Spot| (units(spot.x), units(spot.y));
        let (width, height) = (self.width.ceil(), self.height.ceil());
        let size = (units(width), units(height));
        let mut svg = String::new();
        let mut backend = SVGBackend::with_string(&mut svg, (size.0 as u32, size.1 as u32));
        backend.draw_rect((0, 0), size, &rgb(WHITE), true).map_err(drawing_failed)?;
        for mark in &self.marks {
            match mark {
                Mark::Line(spots, colour, width) => {
                    backend.draw_path(spots.iter().map(place), &rgb(*colour).stroke_width(units(*width) as u32))
                }
                Mark::Area(corners, colour, opacity) => {
                    backend.fill_polygon(corners.iter().map(place), &rgb(*colour).mix(*opacity))
                }
                Mark::Text(anchor, text) => {
                    let turn = if text.upwards { FontTransform::Rotate270 } else { FontTransform::None };
                    let font = (FAMILY, text.size * UNITS_PER_POINT * LINE_PER_EM).into_font().transform(turn);
                    let style = font.color(&rgb(text.colour)).pos(Pos::new(text.alignment, VPos::Center));
                    backend.draw_text(&text.words, &style, place(anchor))
                }
                Mark::Pixels { .. } => Ok(()),
            }
            .map_err(drawing_failed)?;
        }
        backend.present().map_err(drawing_failed)?;
        drop(backend);
        // The view box stays in units, and the picture gets its size in points.
        let in_units = format!(r#"width="{}" height="{}""#, size.0, size.1);
        let in_points = format!(r#"width="{width}" height="{height}" stroke-linecap="round" stroke-linejoin="round""#);
        Ok(svg.replacen(&in_units, &in_points, 1))
    }
}
