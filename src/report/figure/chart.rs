//! One panel, built by `plotters`: a frame with its axes and grid, and series in the coordinates of the data.

use plotters::prelude::{Cartesian2d, ChartBuilder, ChartContext, Rectangle};

use super::canvas::{Canvas, Symbol, drawn, spot, units};
use super::font::{shortened, text_style};
use super::style::{FAINT, FAINTER, hairline};
use super::{Axis, Figure, INK, Key, Pen, Spot, Text};

/// The width of the usual panel.
pub(in crate::report) const CHART_WIDTH: f64 = 420.0;

/// The height of the usual panel.
pub(in crate::report) const CHART_HEIGHT: f64 = 360.0;

/// The size of the labels at the ticks.
pub(in crate::report) const LABEL_SIZE: f64 = 12.0;

const TITLE_SIZE: f64 = 13.0;
const TICK_LENGTH: f64 = 3.0;

/// The room on each side of the frame. That on the left comes on top of the widest label.
const LEFT: f64 = 32.0;
const RIGHT: f64 = 18.0;
const BELOW: f64 = 44.0;

/// A datum, as (x, y).
pub(in crate::report) type Datum = (f64, f64);

/// A figure with two axes.
pub(in crate::report) struct Chart {
    canvas: Canvas,
    context: ChartContext<'static, Canvas, Cartesian2d<Axis, Axis>>,
    /// The frame's top left corner.
    pub low: Spot,
    /// The frame's bottom right corner.
    pub high: Spot,
}

impl Chart {
    pub fn new(caption: &str, x: Axis, y: Axis, width: f64, height: f64) -> Self {
        const MARGIN: f64 = 6.0;
        let left = (LEFT + y.widest_label(LABEL_SIZE).max(34.0)).ceil();
        let top = if caption.is_empty() { 8.0 } else { 26.0 };
        let (low, high) = (Spot::new(left, top), Spot::new(width - RIGHT, height - BELOW));
        let size = high - low;
        let (x_title, y_title) = (shortened(&x.title, TITLE_SIZE, size.x), shortened(&y.title, TITLE_SIZE, size.y));

        let canvas = Canvas::new(width, height);
        let mut context = drawn(
            ChartBuilder::on(&canvas.area())
                .margin(units(MARGIN))
                .margin_top(units(top))
                .margin_right(units(RIGHT))
                .x_label_area_size(units(BELOW - MARGIN))
                .y_label_area_size(units(left - MARGIN))
                .build_cartesian_2d(x.with_labels_apart(size.x, LABEL_SIZE), y),
        );
        drawn(
            context
                .configure_mesh()
                .x_desc(x_title)
                .y_desc(y_title)
                .axis_desc_style(text_style(TITLE_SIZE))
                .label_style(text_style(LABEL_SIZE))
                .axis_style(hairline(INK))
                .bold_line_style(hairline(FAINT))
                .light_line_style(hairline(FAINTER))
                .set_all_tick_mark_size(units(TICK_LENGTH))
                .draw(),
        );
        // The frame must cover the vertical axis, which `plotters` draws one unit left of the data.
        let corners = [(units(low.x) - 1, units(low.y)), (units(high.x), units(high.y))];
        drawn(canvas.area().draw(&Rectangle::new(corners, hairline(INK))));

        // `plotters` would centre a caption over the labels too, and not over the frame.
        let mut heading = Figure::default();
        heading.text(
            Spot::new(low.x + size.x / 2.0, 14.0),
            Text::new(&shortened(caption, TITLE_SIZE, size.x), TITLE_SIZE),
        );
        canvas.place(heading, Spot::zeros());
        Self { canvas, context, low, high }
    }

    /// Where a datum is drawn.
    pub fn spot(&self, datum: Datum) -> Spot {
        spot(self.context.backend_coord(&datum))
    }

    /// The width and height of a factor of ten, on logarithmic axes.
    pub fn decade(&self) -> Spot {
        let axes = self.context.as_coord_spec();
        (self.high - self.low).component_div(&Spot::new(axes.x_spec().length(), axes.y_spec().length()))
    }

    /// Whether a datum lies within the frame.
    pub fn shows(&self, (x, y): Datum) -> bool {
        let axes = self.context.as_coord_spec();
        axes.x_spec().shows(x) && axes.y_spec().shows(y)
    }

    /// Joins the data, with a gap at each one that the chart cannot show.
    pub fn line(&mut self, data: &[Datum], pen: Pen) {
        let pieces: Vec<_> = data.split(|datum| !self.shows(*datum)).map(|piece| pen.path(piece.to_vec())).collect();
        drawn(self.context.draw_series(pieces));
    }

    /// Draws a symbol, which is made of marks around the origin, at each of the data.
    pub fn symbols(&mut self, data: &[Datum], symbol: &Figure) {
        let shown = data.iter().filter(|datum| self.shows(**datum));
        let symbols: Vec<_> = shown.map(|&at| Symbol { at, marks: symbol.clone() }).collect();
        drawn(self.context.draw_series(symbols));
    }

    /// Draws marks that are placed in points, and not by the axes.
    pub fn overlay(&mut self, marks: Figure) {
        self.canvas.place(marks, Spot::zeros());
    }

    /// The finished panel, with the keys below it.
    pub fn with_legend(self, keys: Vec<Key>) -> Figure {
        let mut figure = self.canvas.into_figure();
        figure.append(Figure::legend(keys, self.low.x - 20.0, figure.width));
        figure
    }
}
