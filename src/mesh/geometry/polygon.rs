//! A polygon in its own plane: whether it is simple, and its triangles.

use crate::mesh::lists::sides;
use crate::mesh::topology::Point;

/// Twice the signed area of a triangle in the plane z = 0.
fn turn(a: &Point, b: &Point, c: &Point) -> f64 {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}

pub(in crate::mesh) fn distance_to_segment(point: &Point, [a, b]: &[Point; 2]) -> f64 {
    let along = ((point - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0);
    (point - a - (b - a) * along).norm()
}

/// Whether each of two segments in the plane z = 0 has its ends on either side of the other, by more than `margin`.
pub(in crate::mesh) fn segments_cross(first: &[Point; 2], second: &[Point; 2], margin: f64) -> bool {
    let separates = |[a, b]: &[Point; 2], [c, d]: &[Point; 2]| {
        let (left, right) = (turn(a, b, c), turn(a, b, d));
        (left < 0.0) != (right < 0.0) && left.abs().min(right.abs()) > margin * (b - a).norm()
    };
    separates(first, second) && separates(second, first)
}

/// A polygon laid in the plane z = 0, counter-clockwise.
pub(crate) struct Polygon {
    corners: Vec<Point>,
    area: f64,
    /// How far the corners stood from the polygon's plane.
    pub warp: f64,
}

impl Polygon {
    pub fn new(corners: &[Point]) -> Self {
        let mut corners: Vec<Point> = corners.iter().map(|corner| corner - corners[0]).collect();
        let spans = || corners.windows(2).map(|pair| pair[0].cross(&pair[1]));
        let area_vector = spans().sum::<Point>() / 2.0;
        // The lobes of a bow tie cancel, so its plane is that of one of them.
        let normal = area_vector.try_normalize(0.0).or_else(|| spans().find_map(|span| span.try_normalize(0.0)));
        let normal = normal.unwrap_or_else(Point::z);
        let across = normal.cross(&Point::ith(normal.iamin(), 1.0)).normalize();
        let up = normal.cross(&across);
        let warp = corners.iter().map(|corner| corner.dot(&normal).abs()).fold(0.0, f64::max);
        for corner in &mut corners {
            *corner = Point::new(corner.dot(&across), corner.dot(&up), 0.0);
        }
        Self { corners, area: area_vector.norm(), warp }
    }

    /// Whether two sides cross by more than `margin`.
    pub fn crosses_itself(&self, margin: f64) -> bool {
        let crosses_later =
            |(i, side)| sides(&self.corners).skip(i + 2).any(|other| segments_cross(&side, &other, margin));
        sides(&self.corners).enumerate().any(crosses_later)
    }

    /// Why the polygon is not simple, where lengths up to `resolution` count as zero.
    pub fn fault(&self, resolution: f64) -> Option<&'static str> {
        let count = self.corners.len();
        let sides = || sides(&self.corners).enumerate();
        let touched = |(i, side)| {
            (2..count).any(|step| distance_to_segment(&self.corners[(i + step) % count], &side) <= resolution)
        };
        let perimeter: f64 = sides().map(|(_, [a, b])| (b - a).norm()).sum();
        if self.crosses_itself(resolution) {
            Some("crosses itself")
        } else if self.area <= resolution * perimeter / 2.0 {
            Some("has no area")
        } else if sides().any(touched) {
            Some("touches itself")
        } else {
            None
        }
    }

    /// Clips ears, the soundest first, so that corners in a straight line leave no slivers.
    pub fn triangles(&self) -> Vec<[usize; 3]> {
        let mut ring: Vec<usize> = (0..self.corners.len()).collect();
        let mut scores: Vec<f64> = (0..ring.len()).map(|at| self.ear_score(&ring, at)).collect();
        let mut triangles = Vec::with_capacity(ring.len() - 2);
        while ring.len() > 3 {
            let best = (1..ring.len()).fold(0, |best, at| if scores[at] > scores[best] { at } else { best });
            triangles.push(ear(&ring, best));
            ring.remove(best);
            scores.remove(best);
            for neighbour in [best % ring.len(), (best + ring.len() - 1) % ring.len()] {
                scores[neighbour] = self.ear_score(&ring, neighbour);
            }
        }
        triangles.push(ear(&ring, 1));
        triangles
    }

    /// The lesser of an ear's height and its distance from the other corners, over its longest side.
    /// It is positive only for an ear that may be clipped.
    fn ear_score(&self, ring: &[usize], at: usize) -> f64 {
        let ear = ear(ring, at);
        let [a, b, c] = ear.map(|corner| self.corners[corner]);
        let sides = [(a, b), (b, c), (c, a)].map(|(from, to)| (from, to, (to - from).norm()));
        let longest = sides.iter().map(|side| side.2).fold(0.0, f64::max);
        let clearance = |&other: &usize| {
            let beyond = sides.iter().map(|(from, to, length)| -turn(from, to, &self.corners[other]) / length);
            beyond.fold(f64::NEG_INFINITY, f64::max)
        };
        let others = ring.iter().filter(|corner| !ear.contains(corner));
        others.map(clearance).fold(turn(&a, &b, &c) / longest, f64::min) / longest
    }
}

fn ear(ring: &[usize], at: usize) -> [usize; 3] {
    [at + ring.len() - 1, at, at + 1].map(|position| ring[position % ring.len()])
}
