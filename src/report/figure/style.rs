//! Colours, dashes and markers. Curves differ in shape as well as in colour, for grey print and colour-blind readers.

use std::f64::consts::TAU;

use super::Spot;

/// Red, green and blue.
pub(in crate::report) type Colour = [u8; 3];

pub(in crate::report) const INK: Colour = [26, 26, 26];
pub(in crate::report) const GREY: Colour = [96, 96, 96];
pub(in crate::report) const PALE: Colour = [176, 176, 176];
pub(in crate::report) const FAINT: Colour = [228, 228, 228];
pub(in crate::report) const WHITE: Colour = [255, 255, 255];

/// Okabe and Ito's palette, with a dark violet for its yellow and black.
const PALETTE: [Colour; 7] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233], [68, 34, 136]];

/// Corners, their radius, the radius of every second one, and the first one's angle from upright in turns.
/// There is one more than there are colours, so that 56 curves differ.
const MARKERS: [(usize, f64, f64, f64); 8] = [
    (16, 3.2, 3.2, 0.0),
    (4, 4.0, 4.0, 0.125),
    (3, 4.3, 4.3, 0.0),
    (4, 4.2, 3.4, 0.0),
    (3, 4.3, 4.3, 0.5),
    (10, 4.8, 2.2, 0.0),
    (3, 4.3, 4.3, 0.25),
    (8, 4.8, 2.0, 0.125),
];

/// Lengths drawn and skipped in turn.
const DASHES: [&[f64]; 4] = [&[], &[6.0, 3.5], &[1.0, 3.0], &[7.0, 3.0, 1.0, 3.0]];

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct Pen {
    pub colour: Colour,
    pub width: f64,
    dashes: &'static [f64],
}

impl Pen {
    pub fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: DASHES[0] }
    }

    pub fn dashed(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: DASHES[1] }
    }

    pub fn dotted(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: DASHES[2] }
    }

    /// The pieces of a line that this pen draws.
    pub(super) fn dashes_along(&self, spots: &[Spot]) -> Vec<Vec<Spot>> {
        let Some(&first) = self.dashes.first() else { return vec![spots.to_vec()] };
        let mut pieces = vec![vec![spots[0]]];
        let mut left = first;
        for pair in spots.windows(2) {
            let length = (pair[1] - pair[0]).norm();
            while left < length {
                let cut = pair[0].lerp(&pair[1], left / length);
                pieces.last_mut().into_iter().for_each(|piece| piece.push(cut));
                left += self.dashes[pieces.len() % self.dashes.len()];
                pieces.push(vec![cut]);
            }
            left -= length;
            pieces.last_mut().into_iter().for_each(|piece| piece.push(pair[1]));
        }
        pieces.into_iter().step_by(2).collect()
    }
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
        Pen { colour: self.colour, width: 1.4, dashes: DASHES[self.index % DASHES.len()] }
    }

    pub(super) fn marker_at(self, centre: Spot) -> Vec<Spot> {
        let (corners, even, odd, turn) = MARKERS[self.index % MARKERS.len()];
        let corner = |index: usize| {
            let (sin, cos) = libm::sincos(TAU * (turn + index as f64 / corners as f64));
            centre + Spot::new(sin, -cos) * [even, odd][index % 2] * self.size
        };
        (0..corners).map(corner).collect()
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
