//! One panel: a frame with its axes, in which data are placed.

use super::{Axis, FAINT, Figure, GREY, INK, Key, Pen, Spot, Text, text_width};

/// The width of the usual panel.
pub(in crate::report) const CHART_WIDTH: f64 = 420.0;

/// The height of the usual panel.
pub(in crate::report) const CHART_HEIGHT: f64 = 360.0;

const LABEL_SIZE: f64 = 12.0;
const TITLE_SIZE: f64 = 13.0;

/// A figure with two axes.
pub(in crate::report) struct Chart {
    pub figure: Figure,
    x: Axis,
    y: Axis,
    /// The frame's top left corner.
    pub low: Spot,
    /// The frame's bottom right corner.
    pub high: Spot,
}

impl Chart {
    pub fn new(caption: &str, x: Axis, y: Axis, width: f64, height: f64) -> Self {
        let labels = y.ticks.iter().map(|(_, label)| text_width(label, LABEL_SIZE)).fold(34.0, f64::max);
        let top = if caption.is_empty() { 8.0 } else { 26.0 };
        let (low, high) = (Spot::new((labels + 30.0).ceil(), top), Spot::new(width - 18.0, height - 44.0));
        let mut chart = Self { figure: Figure::new(width, height), x, y, low, high };
        let middle = (low + high) / 2.0;
        chart.figure.text(Spot::new(middle.x, 14.0), Text::new(caption, TITLE_SIZE));
        chart.figure.text(Spot::new(middle.x, high.y + 32.0), Text::new(&chart.x.title, TITLE_SIZE));
        chart.figure.text(Spot::new(12.0, middle.y), Text::new(&chart.y.title, TITLE_SIZE).upwards());
        chart.draw_ticks();
        chart.figure.frame(low, high, INK);
        chart
    }

    /// Where a datum is drawn.
    pub fn spot(&self, x: f64, y: f64) -> Spot {
        let size = self.high - self.low;
        Spot::new(self.low.x + self.x.share(x) * size.x, self.high.y - self.y.share(y) * size.y)
    }

    /// The width and height of a factor of ten, on logarithmic axes.
    pub fn decade(&self) -> Spot {
        (self.high - self.low).component_div(&Spot::new(self.x.length(), self.y.length()))
    }

    /// Draws a line, cut where it leaves the frame at the top or the bottom.
    pub fn line(&mut self, spots: &[Spot], pen: Pen) {
        let edge = |spot: &Spot| spot.y.clamp(self.low.y - 1e-6, self.high.y + 1e-6);
        let mut kept = Vec::with_capacity(spots.len());
        for (index, spot) in spots.iter().enumerate() {
            if edge(spot) == spot.y {
                kept.push(*spot);
                continue;
            }
            let crossing = |neighbour: Option<&Spot>| {
                let inside = neighbour.filter(|inside| edge(inside) == inside.y)?;
                Some(inside.lerp(spot, (edge(spot) - inside.y) / (spot.y - inside.y)))
            };
            let (before, after) = (crossing(spots[..index].last()), crossing(spots.get(index + 1)));
            kept.extend([before, Some(Spot::repeat(f64::NAN)), after].into_iter().flatten());
        }
        self.figure.line(&kept, pen);
    }

    /// The finished panel, with the keys below it.
    pub fn with_legend(mut self, keys: Vec<Key>) -> Figure {
        self.figure.append(Figure::legend(keys, self.low.x - 20.0, self.figure.width));
        self.figure
    }

    fn draw_ticks(&mut self) {
        let (low, high) = (self.low, self.high);
        let length = |label: &str| if label.is_empty() { 2.5 } else { 5.0 };
        let mut marks = Figure::default();
        let mut labelled_to = f64::NEG_INFINITY;
        for (value, label) in &self.x.ticks {
            let x = self.spot(*value, f64::NAN).x;
            let reach = text_width(label, LABEL_SIZE) / 2.0;
            if !label.is_empty() && x - reach > labelled_to + 6.0 {
                self.figure.rule(Spot::new(x, low.y), Spot::new(x, high.y), FAINT);
                let centre = x.min(self.figure.width - reach);
                self.figure.text(Spot::new(centre, high.y + 14.0), Text::new(label, LABEL_SIZE));
                labelled_to = x + reach;
            }
            marks.rule(Spot::new(x, high.y), Spot::new(x, high.y - length(label)), GREY);
        }
        for (value, label) in &self.y.ticks {
            let y = self.spot(f64::NAN, *value).y;
            if !label.is_empty() {
                self.figure.rule(Spot::new(low.x, y), Spot::new(high.x, y), FAINT);
                self.figure.text(Spot::new(low.x - 5.0, y + 1.0), Text::new(label, LABEL_SIZE).ending());
            }
            marks.rule(Spot::new(low.x, y), Spot::new(low.x + length(label), y), GREY);
        }
        self.figure.place(marks, Spot::zeros());
    }
}
