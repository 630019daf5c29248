//! Pictures as lists of marks, which become PNG or SVG. `plotters` builds the charts and legends among them.
//!
//! Lengths are in points from the top left corner, with y downwards. They stay fractional up to
//! the pixels, so that a small change in the data is a small change in the picture.

mod axis;
mod canvas;
mod chart;
mod coverage;
mod font;
mod legend;
mod palette;
mod png;
mod style;
mod svg;
mod ticks;

use nalgebra::Vector2;

pub(super) use axis::Axis;
pub(super) use chart::{CHART_HEIGHT, CHART_WIDTH, Chart, Datum, LABEL_SIZE};
pub(super) use font::{Text, shortened, text_width};
pub(super) use legend::Key;
pub(super) use style::{Colour, GREY, INK, Look, PALE, Pen, WHITE, diverging};

/// A place in a figure.
pub(super) type Spot = Vector2<f64>;

/// Pixels to a point in a PNG.
pub(super) const PIXELS_PER_POINT: f64 = 2.0;

/// A part of a pixel, added before rounding.
const NUDGE: f64 = 1e-3;

const MARGIN: f64 = 10.0;
const TITLE_SIZE: f64 = 15.0;

/// One thing drawn.
#[derive(Clone)]
pub(super) enum Mark {
    /// A solid line through the spots, with its colour and width.
    Line(Vec<Spot>, Colour, f64),
    /// A filled polygon, with its colour and opacity.
    Area(Vec<Spot>, Colour, f64),
    Text(Spot, Text),
    /// Rows of `width` pixels from a top left corner. Only PNG shows them.
    Pixels {
        corner: Spot,
        width: usize,
        colours: Vec<Colour>,
    },
}

/// Marks on a white sheet, from back to front.
#[derive(Clone, Default)]
pub(super) struct Figure {
    pub width: f64,
    pub height: f64,
    pub marks: Vec<Mark>,
}

impl Figure {
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, marks: Vec::new() }
    }

    /// Panels in rows of `columns`.
    pub fn grid(panels: Vec<Figure>, columns: usize) -> Self {
        let width = panels.iter().map(|panel| panel.width).fold(0.0, f64::max);
        let mut grid = Figure::default();
        let mut top = 0.0;
        for (index, panel) in panels.into_iter().enumerate() {
            if index % columns == 0 {
                top = grid.height;
            }
            grid.place(panel, Spot::new((index % columns) as f64 * width, top));
        }
        grid
    }

    /// Adds a margin and a title, which is wrapped and, if need be, cut short.
    pub fn titled(self, title: &str) -> Self {
        let mut sheet = Figure::new(self.width + 2.0 * MARGIN, MARGIN);
        sheet.paragraph(title, TITLE_SIZE, INK, 3);
        sheet.place(self, Spot::new(MARGIN, sheet.height + 4.0));
        sheet.height += MARGIN;
        sheet
    }

    /// Puts the figure in the middle of `width`, with a margin above and below.
    pub fn centred(self, width: f64, margin: f64) -> Self {
        let mut sheet = Figure::new(width, self.height + 2.0 * margin);
        let corner = Spot::new((width - self.width) / 2.0, margin);
        sheet.place(self, corner);
        sheet
    }

    /// Adds at most `lines` centred lines of text at the bottom.
    pub fn paragraph(&mut self, words: &str, size: f64, colour: Colour, lines: usize) {
        for line in font::wrap(words, size, self.width - 2.0 * MARGIN, lines) {
            self.text(Spot::new(self.width / 2.0, self.height + 0.7 * size), Text::new(&line, size).coloured(colour));
            self.height += 1.35 * size;
        }
    }

    /// Adds another figure at the bottom.
    pub fn append(&mut self, other: Figure) {
        self.place(other, Spot::new(0.0, self.height));
    }

    /// Draws another figure from `corner`, and grows to hold it.
    pub fn place(&mut self, other: Figure, corner: Spot) {
        // Whole pixels keep the other figure's rules sharp.
        let corner = corner.map(|length| (length * PIXELS_PER_POINT + NUDGE).round() / PIXELS_PER_POINT);
        self.width = self.width.max(corner.x + other.width);
        self.height = self.height.max(corner.y + other.height);
        self.overlay(other, corner);
    }

    /// Draws another figure's marks with their origin at `corner`, whether they fit or not.
    pub fn overlay(&mut self, other: Figure, corner: Spot) {
        for mut mark in other.marks {
            match &mut mark {
                Mark::Line(spots, ..) | Mark::Area(spots, ..) => spots.iter_mut().for_each(|spot| *spot += corner),
                Mark::Text(spot, _) | Mark::Pixels { corner: spot, .. } => *spot += corner,
            }
            self.marks.push(mark);
        }
    }

    /// Draws a solid line, with a gap at each spot that is not finite.
    pub fn line(&mut self, spots: &[Spot], pen: Pen) {
        for run in spots.split(|spot| !is_finite(spot)).filter(|run| run.len() > 1) {
            self.marks.push(Mark::Line(run.to_vec(), pen.colour, pen.width));
        }
    }

    /// Draws a closed line.
    pub fn outline(&mut self, corners: &[Spot], pen: Pen) {
        self.line(&[corners, &corners[..corners.len().min(1)]].concat(), pen);
    }

    /// Draws a sharp line, one pixel wide, that is horizontal or vertical.
    pub fn rule(&mut self, from: Spot, to: Spot, colour: Colour) {
        // Rules often lie on whole pixels, where round-off must not pick the side.
        let centre = |length: f64| ((length * PIXELS_PER_POINT + NUDGE).floor() + 0.5) / PIXELS_PER_POINT;
        self.line(&[from.map(centre), to.map(centre)], Pen::solid(colour, 1.0 / PIXELS_PER_POINT));
    }

    /// Draws the four rules of a rectangle.
    pub fn frame(&mut self, low: Spot, high: Spot, colour: Colour) {
        for corner in [Spot::new(low.x, high.y), Spot::new(high.x, low.y)] {
            self.rule(low, corner, colour);
            self.rule(corner, high, colour);
        }
    }

    pub fn area(&mut self, corners: Vec<Spot>, colour: Colour, opacity: f64) {
        if corners.len() > 2 && corners.iter().all(is_finite) {
            self.marks.push(Mark::Area(corners, colour, opacity));
        }
    }

    pub fn text(&mut self, anchor: Spot, text: Text) {
        if is_finite(&anchor) && !text.words.is_empty() {
            self.marks.push(Mark::Text(anchor, text));
        }
    }
}

fn is_finite(spot: &Spot) -> bool {
    spot.x.is_finite() && spot.y.is_finite()
}

fn drawing_failed(cause: impl std::fmt::Display) -> crate::error::Error {
    crate::error::Error::new(format!("cannot draw the picture: {cause}"))
}
