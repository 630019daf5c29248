//! The backend on which `plotters` draws a figure.
//!
//! Its own backends take whole pixels, so a line would jump by a pixel when round-off moves it. This one takes
//! twentieths of a point and keeps them as marks, which can then be laid out, and become either PNG or SVG.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use plotters::coord::Shift;
use plotters::element::{Drawable, PointCollection};
use plotters::prelude::{DrawingArea, DrawingAreaErrorKind, DrawingBackend, IntoDrawingArea};
use plotters::style::text_anchor::{HPos, VPos};
use plotters_backend::{BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingErrorKind, FontTransform};

use super::{Figure, PIXELS_PER_POINT, Pen, Spot, Text, text_width};

/// What `plotters` takes for pixels.
pub(super) const UNITS_PER_POINT: f64 = 20.0;

type Drawn<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

/// A figure being drawn. Its clones draw on the same one.
#[derive(Clone)]
pub(super) struct Canvas(Rc<RefCell<Figure>>);

impl Canvas {
    pub fn new(width: f64, height: f64) -> Self {
        Self(Rc::new(RefCell::new(Figure::new(width, height))))
    }

    pub fn area(&self) -> DrawingArea<Self, Shift> {
        self.clone().into_drawing_area()
    }

    /// Draws another figure from `corner`.
    pub fn place(&self, other: Figure, corner: Spot) {
        self.0.borrow_mut().overlay(other, corner);
    }

    pub fn into_figure(self) -> Figure {
        self.0.take()
    }
}

/// A length in the units of `plotters`.
pub(super) fn units(points: f64) -> i32 {
    (points * UNITS_PER_POINT).round() as i32
}

pub(super) fn spot((x, y): BackendCoord) -> Spot {
    Spot::new(x.into(), y.into()) / UNITS_PER_POINT
}

/// The value of a call to `plotters`, whose only causes of failure are a backend's files and a missing font.
pub(super) fn drawn<T>(result: Result<T, DrawingAreaErrorKind<Infallible>>) -> T {
    result.expect("a canvas takes any drawing")
}

/// A colour and a width, unless the style is invisible.
fn pen(style: &impl BackendStyle) -> Option<Pen> {
    let BackendColor { rgb, alpha } = style.color();
    (alpha > 0.0).then(|| Pen::solid(rgb.into(), f64::from(style.stroke_width()) / UNITS_PER_POINT))
}

impl DrawingBackend for Canvas {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        let figure = self.0.borrow();
        (units(figure.width) as u32, units(figure.height) as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    /// One unit is too small to see.
    fn draw_pixel(&mut self, _: BackendCoord, _: BackendColor) -> Drawn {
        Ok(())
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, path: I, style: &S) -> Drawn {
        let Some(pen) = pen(style) else { return Ok(()) };
        let spots: Vec<Spot> = path.into_iter().map(spot).collect();
        let is_hairline = pen.width <= 1.0 / PIXELS_PER_POINT;
        match spots[..] {
            [from, to] if is_hairline && (from.x == to.x || from.y == to.y) => {
                self.0.borrow_mut().rule(from, to, pen.colour);
            }
            _ => self.0.borrow_mut().line(&spots, pen),
        }
        Ok(())
    }

    fn draw_rect<S: BackendStyle>(&mut self, low: BackendCoord, high: BackendCoord, style: &S, fill: bool) -> Drawn {
        let Some(pen) = pen(style) else { return Ok(()) };
        if fill {
            let corners = [low, (high.0, low.1), high, (low.0, high.1)].map(spot);
            self.0.borrow_mut().area(corners.to_vec(), pen.colour, style.color().alpha);
        } else {
            self.0.borrow_mut().frame(spot(low), spot(high), pen.colour);
        }
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, words: &str, style: &S, anchor: BackendCoord) -> Drawn {
        let size = style.size() / UNITS_PER_POINT;
        let text = Text::new(words, size).coloured(style.color().rgb.into());
        let text = match style.anchor().h_pos {
            HPos::Left => text.starting(),
            HPos::Center => text,
            HPos::Right => text.ending(),
        };
        // From the anchor down to the middle of the lower-case letters.
        let drop = match style.anchor().v_pos {
            VPos::Top => 0.5 * size,
            VPos::Center => 0.08 * size,
            VPos::Bottom => -0.5 * size,
        };
        match style.transform() {
            FontTransform::Rotate270 => self.0.borrow_mut().text(spot(anchor) + Spot::new(drop, 0.0), text.upwards()),
            _ => self.0.borrow_mut().text(spot(anchor) + Spot::new(0.0, drop), text),
        }
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(&self, words: &str, style: &S) -> Drawn<(u32, u32)> {
        Ok((text_width(words, style.size()) as u32, style.size() as u32))
    }
}

/// An element of a chart that keeps its size whatever the axes: a marker, or a sample in a legend.
pub(super) struct Symbol<Coord> {
    pub at: Coord,
    /// Marks around the origin.
    pub marks: Figure,
}

impl<'a, Coord> PointCollection<'a, Coord> for &'a Symbol<Coord> {
    type Point = &'a Coord;
    type IntoIter = [&'a Coord; 1];

    fn point_iter(self) -> Self::IntoIter {
        [&self.at]
    }
}

impl<Coord> Drawable<Canvas> for Symbol<Coord> {
    fn draw<I: Iterator<Item = BackendCoord>>(&self, places: I, canvas: &mut Canvas, _: (u32, u32)) -> Drawn {
        places.for_each(|place| canvas.place(self.marks.clone(), spot(place)));
        Ok(())
    }
}
