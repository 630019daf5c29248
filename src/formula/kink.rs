//! Finds the surfaces on which a formula switches between branches, and the jumps across them.
//!
//! A switch is the zero set of a level function, such as y − 0.3 for `abs(y - 0.3)`. Lines parallel to the axes are
//! searched for a change of its sign.

use std::fmt;

use super::Formula;
use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Coordinate, Unary};
use super::region::{Region, places};

/// Together these find an inclusion that is a fiftieth of the region wide.
const LINES_PER_AXIS: u32 = 64;
const STEPS_PER_LINE: u32 = 64;
const MOST_SWITCHES: usize = 64;

/// Distances from a surface, as parts of the region's width. A jump is as large at the first as at the second,
/// while a difference between continuous values shrinks.
const NEAR: f64 = 1e-11;
const FAR: f64 = 1e-7;

/// Jumps below this part of a function's size come from constants that were typed to a few digits.
const LEAST_JUMP: f64 = 1e-7;

/// A point of a switching surface.
#[derive(Clone, Debug)]
pub(crate) struct Crossing {
    /// (t, x, y, z) on the surface.
    pub place: [f64; 4],
    /// The unit normal in (t, x, y, z).
    pub normal: [f64; 4],
    /// The surface's equation, such as `y = 0.3`.
    pub surface: String,
    /// The axis along which the surface was crossed, and the region's width along it.
    axis: usize,
    width: f64,
}

impl Crossing {
    /// A point on each side of the surface, at this part of the region's width.
    fn sides_at(&self, distance: f64) -> [[f64; 4]; 2] {
        // Far from the origin, the step must still be some hundreds of roundings.
        let step = distance * self.width.max(0.01 * self.place[self.axis].abs());
        [-step, step].map(|step| moved(self.place, self.axis, self.place[self.axis] + step))
    }

    /// Whether a function that is about as large as `size` jumps here.
    pub(crate) fn is_jump_of(&self, function: impl Fn([f64; 4]) -> f64, size: f64) -> bool {
        let [near, far] = [NEAR, FAR].map(|distance| {
            let [before, after] = self.sides_at(distance).map(&function);
            (after - before).abs()
        });
        near > LEAST_JUMP * size && near > 0.9 * far
    }
}

/// A jump in a formula or in one of its first derivatives. It prints as "∇u jumps across y = 0.3".
#[derive(Clone, Debug)]
pub(crate) struct Kink {
    pub jump: Jump,
    pub crossing: Crossing,
}

/// What jumps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Jump {
    Value,
    Gradient,
    TimeDerivative,
}

impl fmt::Display for Kink {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.jump {
            Jump::Value => "u",
            Jump::Gradient => "∇u",
            Jump::TimeDerivative => "u_t",
        };
        write!(out, "{what} jumps across {}", self.crossing.surface)
    }
}

impl Formula {
    /// A jump inside the region, in the value if there is one, or else in a first derivative.
    pub(crate) fn kink(&self, region: &Region) -> Option<Kink> {
        self.kink_among(&crossings(&[self], region), region)
    }

    /// The same, at these crossings only: those inside a domain that does not fill the region, for instance.
    pub(crate) fn kink_among(&self, crossings: &[Crossing], region: &Region) -> Option<Kink> {
        if crossings.is_empty() {
            return None;
        }
        let candidates = [
            (Jump::Value, vec![self.clone()]),
            (Jump::Gradient, Coordinate::SPACE.map(|axis| self.derivative(axis)).to_vec()),
            (Jump::TimeDerivative, vec![self.derivative(Coordinate::T)]),
        ];
        for (jump, components) in candidates {
            let size = components.iter().map(|component| component.typical_size(region)).fold(0.0, f64::max);
            for crossing in crossings {
                if components.iter().any(|component| crossing.is_jump_of(|place| component.at(place), size)) {
                    return Some(Kink { jump, crossing: crossing.clone() });
                }
            }
        }
        None
    }

    /// The mean size over a region, with no terms cancelling.
    pub(crate) fn typical_size(&self, region: &Region) -> f64 {
        let sizes = places(region, 64).map(|place| self.value_and_size(place).1);
        sizes.filter(|size| size.is_finite()).sum::<f64>() / 64.0
    }
}

/// Points of every surface inside the region on which one of the formulas switches.
pub(crate) fn crossings(formulas: &[&Formula], region: &Region) -> Vec<Crossing> {
    let mut graph = Graph::default();
    for formula in formulas {
        graph.import(formula);
    }
    let mut switches: Vec<(Id, Id)> = Vec::new();
    for id in 0..graph.nodes.len() {
        if let Some(sides) = switch_of(&mut graph, id).filter(|sides| !switches.contains(sides)) {
            switches.push(sides);
        }
        if switches.len() == MOST_SWITCHES {
            break;
        }
    }
    switches.into_iter().flat_map(|(a, b)| crossings_of(&graph.export(a), &graph.export(b), region)).collect()
}

/// The a and b for which a node switches where a = b.
fn switch_of(graph: &mut Graph, id: Id) -> Option<(Id, Id)> {
    use Binary::*;
    let zero = graph.number(0.0);
    match graph.nodes[id] {
        Node::Binary(Less | LessOrEqual | Min | Max, a, b) => Some((a, b)),
        Node::Unary(Unary::Abs | Unary::Sign, a) | Node::Binary(Atan2, a, _) => Some((a, zero)),
        // sqrt(a^2) is abs(a).
        Node::Unary(Unary::Sqrt, square) | Node::Binary(Power, square, _) => match graph.nodes[square] {
            Node::Binary(Power, a, _) => Some((a, zero)),
            Node::Binary(Multiply, a, b) if a == b => Some((a, zero)),
            _ => None,
        },
        _ => None,
    }
}

/// Points at which a = b.
fn crossings_of(a: &Formula, b: &Formula, region: &Region) -> Vec<Crossing> {
    let level = a.minus(b);
    let slopes = Coordinate::ALL.map(|coordinate| level.derivative(coordinate));
    let used: Vec<Coordinate> = Coordinate::ALL.into_iter().filter(|&coordinate| level.uses(coordinate)).collect();
    let equation = if a.constant().is_some() { format!("{b:.80} = {a:.80}") } else { format!("{a:.80} = {b:.80}") };
    let mut found = Vec::new();
    for &coordinate in &used {
        let axis = coordinate as usize;
        let width = region[axis][1] - region[axis][0];
        for start in places(region, LINES_PER_AXIS) {
            for root in sign_changes(|s| level.at(moved(start, axis, s)), region[axis]) {
                let place = moved(start, axis, root);
                let gradient = slopes.each_ref().map(|slope| slope.at(place));
                let length = gradient.iter().map(|slope| slope * slope).sum::<f64>().sqrt();
                let along_axis = moved([0.0; 4], axis, 1.0);
                let normal = if length.is_normal() { gradient.map(|slope| slope / length) } else { along_axis };
                let rounded = if root.abs() < NEAR * width { 0.0 } else { root as f32 };
                let surface =
                    if used.len() == 1 { format!("{} = {rounded}", coordinate.name()) } else { equation.clone() };
                found.push(Crossing { place, normal, surface, axis, width });
            }
        }
    }
    found
}

/// Where a function changes sign, strictly between the two ends.
fn sign_changes(function: impl Fn(f64) -> f64, [least, greatest]: [f64; 2]) -> Vec<f64> {
    let margin = 10.0 * FAR * (greatest - least);
    let stride = (greatest - least - 2.0 * margin) / f64::from(STEPS_PER_LINE);
    // A sample that is 0 or NaN is on neither side.
    let samples: Vec<(f64, f64)> = (0..=STEPS_PER_LINE)
        .map(|step| least + margin + stride * f64::from(step))
        .map(|s| (s, function(s)))
        .filter(|(_, value)| value.abs() > 0.0)
        .collect();
    let mut roots = Vec::new();
    for pair in samples.windows(2) {
        let ((mut left, left_value), (mut right, right_value)) = (pair[0], pair[1]);
        if (left_value < 0.0) == (right_value < 0.0) {
            continue;
        }
        for _ in 0..52 {
            let middle = 0.5 * (left + right);
            if (function(middle) < 0.0) == (left_value < 0.0) {
                left = middle;
            } else {
                right = middle;
            }
        }
        roots.push(right);
    }
    roots
}

fn moved(mut place: [f64; 4], axis: usize, to: f64) -> [f64; 4] {
    place[axis] = to;
    place
}
