//! Legends. They stand below their panels, where they can cover no data.

use plotters::element::IntoDynElement;
use plotters::prelude::{ChartBuilder, EmptyElement, SeriesLabelPosition};

use super::canvas::{Canvas, Symbol, drawn, units};
use super::font::{text_style, wrap};
use super::{Figure, Pen, Spot, text_width};

const SIZE: f64 = 11.5;

/// The distance that `plotters` keeps between lines.
const LINE: f64 = 1.25 * SIZE;

const SAMPLE: f64 = 26.0;
const GAP: f64 = 7.0;
const MOST_KEYS: usize = 32;

/// One entry: a sample of a curve, and its meaning.
#[derive(Default)]
pub(in crate::report) struct Key {
    pub label: String,
    /// The curve's line, if it has one.
    pub pen: Option<Pen>,
    /// Marks around the origin.
    pub symbol: Figure,
}

impl Key {
    /// A key without a sample.
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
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
        let entries: Vec<(&Key, Vec<String>)> = keys.iter().map(|key| (key, wrap(&key.label, SIZE, room, 3))).collect();
        let widths = entries.iter().flat_map(|(_, lines)| lines).map(|line| text_width(line, SIZE));
        let column_width = widths.fold(0.0, f64::max) + SAMPLE + 3.0 * GAP;
        let columns = (((width - indent) / column_width) as usize).max(1);

        let mut figure = Figure::new(width, 0.0);
        for (index, entries) in entries.chunks(keys.len().div_ceil(columns).max(1)).enumerate() {
            let column = column(entries, column_width - GAP);
            figure.place(column, Spot::new(indent + index as f64 * column_width, 0.0));
        }
        figure
    }
}

/// The labels of an empty chart, since `plotters` keeps those of a real one inside its frame.
fn column(entries: &[(&Key, Vec<String>)], width: f64) -> Figure {
    const TOP: f64 = 4.0;
    let line_count: usize = entries.iter().map(|(_, lines)| lines.len()).sum();
    let canvas = Canvas::new(width, line_count as f64 * LINE + 2.0 * TOP);
    let mut chart = drawn(ChartBuilder::on(&canvas.area()).build_cartesian_2d(0..1, 0..1));
    for (key, lines) in entries {
        for (index, line) in lines.iter().enumerate() {
            let series = drawn(chart.draw_series(Vec::<Symbol<(i32, i32)>>::new())).label(line);
            if index == 0 {
                series.legend(|(x, y)| {
                    let reach = units(SAMPLE / 2.0);
                    let symbol = Symbol { at: (0, 0), marks: key.symbol.clone() };
                    let line = key
                        .pen
                        .map_or(EmptyElement::at((0, 0)).into_dyn(), |pen| pen.path(vec![(-reach, 0), (reach, 0)]));
                    (EmptyElement::at((x + reach, y)) + line + symbol).into_dyn()
                });
            }
        }
    }
    drawn(
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::Coordinate(0, units(TOP)))
            .margin(0)
            .legend_area_size(units(SAMPLE + GAP))
            .label_font(text_style(SIZE))
            .draw(),
    );
    canvas.into_figure()
}
