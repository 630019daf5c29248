//! Legends. They stand below their panels, where they can cover no data.

use super::font::wrap;
use super::{Figure, Look, Pen, Spot, Text, text_width};

const SIZE: f64 = 11.5;
const LINE: f64 = 15.5;
const SAMPLE: f64 = 26.0;
const GAP: f64 = 7.0;
const MOST_KEYS: usize = 32;

/// One entry: a sample of a curve, and its meaning.
pub(in crate::report) struct Key {
    label: String,
    /// Marks around the origin.
    pub sample: Figure,
}

impl Key {
    /// A key whose sample is still empty.
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), sample: Figure::default() }
    }

    /// A key for a curve that has a line, filled markers, or both.
    pub fn of_curve(label: impl Into<String>, pen: Option<Pen>, marker: Option<Look>) -> Self {
        let (mut key, reach) = (Self::new(label), Spot::new(SAMPLE / 2.0, 0.0));
        pen.into_iter().for_each(|pen| key.sample.line(&[-reach, reach], pen));
        marker.into_iter().for_each(|look| key.sample.marker(Spot::zeros(), look, false));
        key
    }
}

impl Figure {
    /// The keys in as many columns as fit into `width`, from `indent` on.
    pub fn legend(mut keys: Vec<Key>, indent: f64, width: f64) -> Figure {
        if keys.len() > MOST_KEYS {
            let label = format!("and {} more", keys.len() - (MOST_KEYS - 1));
            keys.truncate(MOST_KEYS - 1);
            keys.push(Key::new(label));
        }
        let room = width - indent - SAMPLE - 2.0 * GAP;
        let labels: Vec<Vec<String>> = keys.iter().map(|key| wrap(&key.label, SIZE, room, 3)).collect();
        let widest =
            labels.iter().flatten().map(|line| text_width(line, SIZE)).fold(0.0, f64::max) + SAMPLE + 3.0 * GAP;
        let rows = keys.len().div_ceil((((width - indent) / widest) as usize).max(1));
        let mut figure = Figure::new(width, 0.0);
        let mut y = 0.0;
        for (index, (key, lines)) in keys.into_iter().zip(&labels).enumerate() {
            if index % rows == 0 {
                y = 0.6 * LINE;
            }
            let x = indent + (index / rows) as f64 * widest;
            figure.place(key.sample, Spot::new(x + SAMPLE / 2.0, y));
            for (row, line) in lines.iter().enumerate() {
                figure.text(Spot::new(x + SAMPLE + GAP, y + 1.0 + row as f64 * LINE), Text::new(line, SIZE).starting());
            }
            y += lines.len().max(1) as f64 * LINE;
            figure.height = figure.height.max(y - 0.3 * LINE);
        }
        figure
    }
}
