//! The difference between two plots.
//!
//! Round-off can move a point across a pixel's edge, and so shift a line by one pixel and reshade its rim.
//! A pixel therefore counts as changed only if its colour is no blend of those around it in the other plot.

use super::picture::{Colour, Picture};

/// How far a channel may lie outside the range of the pixels around it, of 255.
const SHADE: u8 = 16;
/// The most changed pixels that pass: fewer than the smallest marker or letter has.
const STRAY_PIXELS: usize = 8;

const LOST: Colour = [213, 94, 0];
const ADDED: Colour = [0, 114, 178];

/// If the plots differ: a message, and the new plot faded, with lost ink in orange and added ink in blue.
pub(super) fn difference(golden: &Picture, new: &Picture) -> Option<(String, Picture)> {
    let mut changed = 0;
    let picture = Picture::from_fn(golden.width.max(new.width), golden.height.max(new.height), |x, y| {
        let (was, is) = (golden.at(x, y), new.at(x, y));
        if was == is || (is_near(was, new, x, y) && is_near(is, golden, x, y)) {
            return [255 - (ink(is) / 12) as u8; 3];
        }
        changed += 1;
        if ink(was) > ink(is) { LOST } else { ADDED }
    });
    let size = |plot: &Picture| format!("{} × {}", plot.width, plot.height);
    if size(golden) != size(new) {
        return Some((format!("the plot was {} pixels, and is now {}", size(golden), size(new)), picture));
    }
    (changed > STRAY_PIXELS).then(|| (format!("{changed} pixels differ"), picture))
}

/// Whether each channel of `colour` is within the range of the nine pixels around (x, y).
fn is_near(colour: Colour, picture: &Picture, x: usize, y: usize) -> bool {
    let reach = |centre: usize| centre.saturating_sub(1)..=centre + 1;
    let around = || reach(y).flat_map(|y| reach(x).map(move |x| picture.at(x, y)));
    (0..3).all(|channel| {
        around().any(|other| other[channel] <= colour[channel].saturating_add(SHADE))
            && around().any(|other| other[channel] >= colour[channel].saturating_sub(SHADE))
    })
}

/// From 0 for white to 765 for black.
fn ink(colour: Colour) -> u32 {
    colour.iter().map(|&channel| u32::from(255 - channel)).sum()
}
