//! Slope triangles: each shows a predicted rate, in the first free place beside its curve.

use super::curve::Curve;
use crate::rates::{Prediction, Verdict};
use crate::report::figure::{Chart, Colour, Datum, Figure, GREY, Key, Pen, Spot, Text, text_width};
use crate::report::number::short_rate;

const LABEL_SIZE: f64 = 10.5;

/// The least distance from a triangle to anything else, in points.
const CLEARANCE: f64 = 4.0;

/// More triangles than these would be clutter, and the legend still has every rate.
const MOST_CURVES: usize = 12;

/// The longer leg of a triangle and its distance from the curve, in points, in the order that they are tried.
const SIZES_AND_GAPS: [(f64, f64); 7] =
    [(52.0, 9.0), (52.0, 15.0), (36.0, 9.0), (36.0, 15.0), (24.0, 8.0), (44.0, 26.0), (36.0, 40.0)];

/// A right triangle under or over its hypotenuse, which rises to the right.
struct Triangle {
    foot: Spot,
    top: Spot,
    under: bool,
    label: String,
}

/// The triangles for which there is room between the curves' markers and `lines`, if there are any.
pub(super) fn place<'a>(
    chart: &Chart,
    curves: &[Curve],
    lines: impl Iterator<Item = &'a Vec<Datum>>,
) -> Option<Figure> {
    if curves.len() > MOST_CURVES {
        return None;
    }
    let spots = |data: &[Datum]| -> Vec<Spot> {
        data.iter().filter(|datum| chart.shows(**datum)).map(|datum| chart.spot(*datum)).collect()
    };
    let mut taken: Vec<Spot> = lines.flat_map(|line| samples(&spots(line))).collect();
    taken.extend(curves.iter().flat_map(|curve| spots(&curve.data())));
    let mut figure = Figure::default();
    for curve in curves {
        let mut candidates = candidates(chart, curve).into_iter();
        let Some(triangle) = candidates.find(|triangle| triangle.is_free(chart, &taken)) else { continue };
        let corners = triangle.corners();
        shade(&mut figure, corners, curve.look.colour);
        taken.extend(samples(&[corners[0], corners[1], corners[2], corners[0]]));
        for (centre, words) in triangle.labels() {
            figure.text(centre, Text::new(words, LABEL_SIZE));
            let reach = label_reach(words);
            taken.extend(samples(&[centre - reach, centre + reach]));
        }
    }
    (!figure.marks.is_empty()).then_some(figure)
}

pub(super) fn key() -> Key {
    let mut key = Key::new("predicted slope");
    shade(&mut key.symbol, [Spot::new(-10.0, 4.5), Spot::new(10.0, 4.5), Spot::new(10.0, -4.5)], GREY);
    key
}

fn shade(figure: &mut Figure, corners: [Spot; 3], colour: Colour) {
    figure.area(corners.to_vec(), colour, 0.125);
    figure.outline(&corners, Pen::solid(colour, 0.8));
}

/// Places to try: large before small, near before far, under before over, and the fine end first.
fn candidates(chart: &Chart, curve: &Curve) -> Vec<Triangle> {
    let Some(fit) = curve.judgement.filter(|fit| fit.verdict != Verdict::Exact) else { return Vec::new() };
    let rate = match fit.prediction {
        Some(Prediction::Algebraic(rate)) if rate > 0.0 => rate,
        _ => return Vec::new(),
    };
    let shown = curve.readings.iter().filter(|reading| fit.levels.len() < 2 || fit.levels.contains(&reading.level));
    let spots: Vec<Spot> = shown.map(|reading| chart.spot(reading.datum())).collect();
    let (Some(coarse), Some(fine)) = (spots.first(), spots.last()) else { return Vec::new() };
    let decade = chart.decade();
    let slope = rate * decade.y / decade.x;
    let mut candidates = Vec::new();
    for (size, gap) in SIZES_AND_GAPS {
        let half = Spot::new(1.0, -slope) * (0.5 * size / slope.max(1.0));
        for (under, side) in [(true, 1.0), (false, -1.0)] {
            for share in [0.17, 0.3, 0.5, 0.7, 0.83] {
                let centre = fine.lerp(coarse, share) + Spot::new(slope, 1.0).normalize() * side * gap;
                candidates.push(Triangle { foot: centre - half, top: centre + half, under, label: short_rate(rate) });
            }
        }
    }
    candidates
}

impl Triangle {
    fn corners(&self) -> [Spot; 3] {
        let right_angle =
            if self.under { Spot::new(self.top.x, self.foot.y) } else { Spot::new(self.foot.x, self.top.y) };
        [self.foot, right_angle, self.top]
    }

    /// The centres and words of the labels on the two legs.
    fn labels(&self) -> [(Spot, &str); 2] {
        let (middle, right_angle) = ((self.foot + self.top) / 2.0, self.corners()[1]);
        let side = if self.under { 1.0 } else { -1.0 };
        let rise = Spot::new(right_angle.x + side * (label_reach(&self.label).x + 3.0), middle.y + 1.0);
        [(rise, &self.label), (Spot::new(middle.x, right_angle.y + side * 7.5 + 1.0), "1")]
    }

    fn is_free(&self, chart: &Chart, taken: &[Spot]) -> bool {
        let (middle, along) = ((self.foot + self.top) / 2.0, self.top - self.foot);
        let outward = Spot::new(along.y, -along.x).normalize() * if self.under { 1.0 } else { -1.0 };
        let body = (middle, along.abs() / 2.0);
        let [rise, run] = self.labels().map(|(centre, words)| (centre, label_reach(words)));
        let near = |(centre, reach): (Spot, Spot), spot: &Spot| ((spot - centre).abs() - reach).max() < CLEARANCE;
        let touches = |spot: &Spot| {
            (near(body, spot) && (spot - middle).dot(&outward) < CLEARANCE) || near(rise, spot) || near(run, spot)
        };
        let framed = |(centre, reach): (Spot, Spot)| {
            (centre - reach - chart.low).min() > CLEARANCE && (chart.high - centre - reach).min() > CLEARANCE
        };
        [body, rise, run].into_iter().all(framed) && !taken.iter().any(touches)
    }
}

/// Half the width and height of a label.
fn label_reach(words: &str) -> Spot {
    Spot::new(text_width(words, LABEL_SIZE) / 2.0, 0.4 * LABEL_SIZE)
}

/// Spots along a line, closer together than the clearance.
fn samples(line: &[Spot]) -> Vec<Spot> {
    let along = |pair: &[Spot]| {
        let (from, to) = (pair[0], pair[1]);
        let count = ((to - from).norm() / CLEARANCE).min(500.0) as usize + 1;
        (0..count).map(move |index| from.lerp(&to, index as f64 / count as f64))
    };
    line.windows(2).flat_map(along).chain(line.last().copied()).collect()
}
