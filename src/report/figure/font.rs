//! Text in DejaVu Sans, which is compiled in so that no installed font is needed. Its notice is in `DejaVu-LICENSE.txt`.
//!
//! Glyphs are placed here, since `plotters` drops their side bearings and rounds them to whole pixels.

use std::sync::{LazyLock, Once};

use ab_glyph::{Font, FontRef, Glyph, ScaleFont, point};
use plotters::style::text_anchor::HPos;
use plotters::style::{FontStyle, IntoFont, TextStyle, register_font};

use super::canvas::UNITS_PER_POINT;
use super::style::rgb;
use super::{Colour, INK, NUDGE, Spot};
use crate::report::escape;

static FONT: LazyLock<FontRef<'static>> =
    LazyLock::new(|| FontRef::try_from_slice(dejavu::sans::regular()).expect("the bundled font is valid"));

/// The height of the letter x, in ems.
const X_HEIGHT: f64 = 0.547;

/// One line of text. Its anchor is halfway up the lower-case letters.
#[derive(Clone)]
pub(in crate::report) struct Text {
    pub words: String,
    /// The em, in points.
    pub(super) size: f64,
    pub(super) colour: Colour,
    /// Which part of it stands at the anchor.
    pub(super) alignment: HPos,
    /// Whether it reads from bottom to top.
    pub(super) upwards: bool,
}

impl Text {
    /// Text that is centred on its anchor.
    pub fn new(words: &str, size: f64) -> Self {
        Self { words: escape::line(words), size, colour: INK, alignment: HPos::Center, upwards: false }
    }

    /// Starts at the anchor.
    pub fn starting(self) -> Self {
        Self { alignment: HPos::Left, ..self }
    }

    /// Ends at the anchor.
    pub fn ending(self) -> Self {
        Self { alignment: HPos::Right, ..self }
    }

    pub fn upwards(self) -> Self {
        Self { upwards: true, ..self }
    }

    pub fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub fn width(&self) -> f64 {
        text_width(&self.words, self.size)
    }

    /// Calls `paint` with each pixel and its coverage, for an anchor in pixels and `scale` pixels to a point.
    pub(super) fn rasterise(&self, anchor: Spot, scale: f64, mut paint: impl FnMut(i32, i32, f32)) {
        let em = self.size * scale;
        let (glyphs, width) = lay_out(&self.words, em);
        let (x, y) = ((anchor.x + NUDGE).round() as i32, (anchor.y + NUDGE).round() as i32);
        let lead = match self.alignment {
            HPos::Left => 0.0,
            HPos::Center => width / 2.0,
            HPos::Right => width,
        };
        let origin = point(-lead.round() as f32, (0.5 * X_HEIGHT * em).round() as f32);
        for glyph in glyphs {
            let Some(outline) = FONT.outline_glyph(Glyph { position: glyph.position + origin, ..glyph }) else {
                continue;
            };
            let corner = outline.px_bounds().min;
            outline.draw(|column, row, coverage| {
                let (along, down) = (corner.x as i32 + column as i32, corner.y as i32 + row as i32);
                if self.upwards { paint(x + down, y - along, coverage) } else { paint(x + along, y + down, coverage) }
            });
        }
    }
}

/// Text for `plotters` to lay out, with an em of `size` points.
pub(super) fn text_style(size: f64) -> TextStyle<'static> {
    // Fonts are registered for the whole process, so ours has a name that a user's own plots will not ask for.
    const FAMILY: &str = "dgvem";
    static REGISTER: Once = Once::new();
    REGISTER.call_once(|| assert!(register_font(FAMILY, FontStyle::Normal, dejavu::sans::regular()).is_ok()));
    (FAMILY, size * UNITS_PER_POINT).into_font().color(&rgb(INK))
}

/// The glyphs along a baseline from the origin, and their width.
fn lay_out(words: &str, em: f64) -> (Vec<Glyph>, f64) {
    // `ab_glyph` scales by the height of a line, not by the em.
    let font = FONT.as_scaled(em as f32 * FONT.height_unscaled() / FONT.units_per_em().unwrap_or(2048.0));
    let mut glyphs: Vec<Glyph> = Vec::new();
    let mut pen = 0.0;
    for id in words.chars().map(|letter| font.glyph_id(letter)) {
        pen += glyphs.last().map_or(0.0, |last| font.kern(last.id, id));
        glyphs.push(id.with_scale_and_position(font.scale(), point(pen, 0.0)));
        pen += font.h_advance(id);
    }
    (glyphs, pen.into())
}

pub(in crate::report) fn text_width(words: &str, size: f64) -> f64 {
    lay_out(words, size).1
}

/// The text, cut short with an ellipsis if it is wider than `width`.
pub(in crate::report) fn shortened(words: &str, size: f64, width: f64) -> String {
    wrap(words, size, width, 1).concat()
}

/// Breaks text into at most `most` lines no wider than `width`, at spaces where it can. An ellipsis marks a cut.
pub(super) fn wrap(words: &str, size: f64, width: f64, most: usize) -> Vec<String> {
    let words = escape::line(words);
    let mut rest = words.trim();
    let mut lines = Vec::new();
    while !rest.is_empty() && lines.len() < most {
        // No line holds more letters than it has points, so the rest need not be measured.
        let head = &rest[..rest.char_indices().nth(width as usize).map_or(rest.len(), |(offset, _)| offset)];
        let (glyphs, whole) = lay_out(head, size);
        if head.len() == rest.len() && whole <= width {
            lines.push(rest.to_owned());
            break;
        }
        let last = lines.len() + 1 == most;
        let room = if last { width - size } else { width };
        let letters = glyphs.iter().skip(1).take_while(|glyph| f64::from(glyph.position.x) <= room).count().max(1);
        let fits = rest.char_indices().nth(letters).map_or(rest.len(), |(offset, _)| offset);
        let end = rest[..fits].rfind(' ').filter(|_| !last).unwrap_or(fits);
        lines.push(format!("{}{}", rest[..end].trim_end(), if last { "…" } else { "" }));
        rest = rest[end..].trim_start();
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_font_has_every_symbol_of_the_plots() {
        for symbol in "Δβνℐ‖∂½×−…ₕₜ₁⁻⁰¹²³⁴⁵⁶⁷⁸⁹".chars() {
            assert_ne!(FONT.glyph_id(symbol).0, 0, "{symbol}");
        }
    }

    #[test]
    fn a_long_title_is_wrapped_to_its_width_and_cut_short() {
        let lines = wrap(&"wave equation ".repeat(10_000), 12.0, 200.0, 3);
        assert!(lines.len() == 3 && lines[2].ends_with('…'));
        assert!(lines.iter().all(|line| (100.0..=200.0).contains(&text_width(line, 12.0))));
    }
}
