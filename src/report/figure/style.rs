//! Colours, dashes and markers. Curves differ in shape as well as in colour, for grey print and colour-blind readers.

use std::f64::consts::TAU;

use plotters::element::{DashedPathElement, DynElement, IntoDynElement, PathElement};
use plotters::style::{Color, RGBColor, ShapeStyle};

use super::canvas::{Canvas, units};
use super::{Figure, PIXELS_PER_POINT, Spot};

/// Red, green and blue.
pub(in crate::report) type Colour = [u8; 3];

pub(in crate::report) const INK: Colour = [26, 26, 26];
pub(in crate::report) const GREY: Colour = [96, 96, 96];
pub(in crate::report) const PALE: Colour = [176, 176, 176];
pub(super) const FAINT: Colour = [222, 222, 222];
pub(super) const FAINTER: Colour = [241, 241, 241];
pub(in crate::report) const WHITE: Colour = [255, 255, 255];

/// Okabe and Ito's palette, with a dark violet for its yellow and black.
const PALETTE: [Colour; 7] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233], [68, 34, 136]];

/// A regular polygon or star.
struct Shape {
    corners: usize,
    /// The distances of the even and the odd corners from the centre.
    radii: [f64; 2],
    /// The first corner's angle from upright, in turns.
    turn: f64,
}

/// There is one more than there are colours, so that 56 curves differ.
const MARKERS: [Shape; 8] = [
    Shape { corners: 16, radii: [3.2, 3.2], turn: 0.0 },
    Shape { corners: 4, radii: [4.0, 4.0], turn: 0.125 },
    Shape { corners: 3, radii: [4.3, 4.3], turn: 0.0 },
    Shape { corners: 4, radii: [4.2, 3.4], turn: 0.0 },
    Shape { corners: 3, radii: [4.3, 4.3], turn: 0.5 },
    Shape { corners: 10, radii: [4.8, 2.2], turn: 0.0 },
    Shape { corners: 3, radii: [4.3, 4.3], turn: 0.25 },
    Shape { corners: 8, radii: [4.8, 2.0], turn: 0.125 },
];

/// The lengths of a dash and of the gap after it.
type Dashes = (f64, f64);

const DASHED: Dashes = (6.0, 3.5);
const DOTTED: Dashes = (1.0, 3.0);
const LONG_DASHED: Dashes = (14.0, 4.0);

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct Pen {
    pub colour: Colour,
    pub width: f64,
    dashes: Option<Dashes>,
}

impl Pen {
    pub fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: None }
    }

    pub fn dashed(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: Some(DASHED) }
    }

    pub fn dotted(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: Some(DOTTED) }
    }

    /// The line through `points`, as an element of a chart.
    pub(super) fn path<Coord: Clone + 'static>(self, points: Vec<Coord>) -> DynElement<'static, Canvas, Coord> {
        match self.dashes {
            None => PathElement::new(points, self.style()).into_dyn(),
            Some((dash, gap)) => DashedPathElement::new(points, units(dash), units(gap), self.style()).into_dyn(),
        }
    }

    fn style(self) -> ShapeStyle {
        rgb(self.colour).stroke_width(units(self.width) as u32)
    }
}

/// The style of a line that is one pixel wide.
pub(super) fn hairline(colour: Colour) -> ShapeStyle {
    Pen::solid(colour, 1.0 / PIXELS_PER_POINT).style()
}

pub(super) fn rgb([red, green, blue]: Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

/// What tells one curve from the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) struct Look {
    pub colour: Colour,
    index: usize,
    size: f64,
}

impl Look {
    pub fn of(index: usize) -> Self {
        Self { colour: PALETTE[index % PALETTE.len()], index, size: 1.0 }
    }

    /// The same marker in another colour.
    pub fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    /// A smaller marker, for a curve that has many.
    pub fn small(self) -> Self {
        Self { size: 0.55, ..self }
    }

    /// A pen whose dashes tell the curve apart even without markers.
    pub fn pen(self) -> Pen {
        let dashes = [None, Some(DASHED), Some(DOTTED), Some(LONG_DASHED)];
        Pen { colour: self.colour, width: 1.4, dashes: dashes[self.index % dashes.len()] }
    }

    /// A filled marker around the origin.
    pub fn marker(self) -> Figure {
        self.marker_filled_with(self.colour)
    }

    pub fn hollow_marker(self) -> Figure {
        self.marker_filled_with(WHITE)
    }

    fn marker_filled_with(self, fill: Colour) -> Figure {
        let Shape { corners, radii, turn } = MARKERS[self.index % MARKERS.len()];
        let corner = |index: usize| {
            let (sin, cos) = libm::sincos(TAU * (turn + index as f64 / corners as f64));
            Spot::new(sin, -cos) * radii[index % 2] * self.size
        };
        let corners: Vec<Spot> = (0..corners).map(corner).collect();
        let mut marker = Figure::default();
        marker.area(corners.clone(), fill, 1.0);
        marker.outline(&corners, Pen::solid(self.colour, 1.1));
        marker
    }
}

/// Blue at −1, through a pale grey at 0, to red at 1. A value that is not a number is black.
pub(in crate::report) fn diverging(value: f64) -> Colour {
    const STOPS: [[f64; 3]; 7] = [
        [12.0, 50.0, 110.0],
        [48.0, 120.0, 182.0],
        [146.0, 192.0, 222.0],
        [244.0, 244.0, 242.0],
        [244.0, 168.0, 132.0],
        [202.0, 72.0, 60.0],
        [110.0, 6.0, 32.0],
    ];
    if value.is_nan() {
        return [0; 3];
    }
    let place = 3.0 * (value.clamp(-1.0, 1.0) + 1.0);
    let stop = (place as usize).min(5);
    let (from, to) = (STOPS[stop], STOPS[stop + 1]);
    [0, 1, 2].map(|channel| (from[channel] + (place - stop as f64) * (to[channel] - from[channel]) + 0.5) as u8)
}
