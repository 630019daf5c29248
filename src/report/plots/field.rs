//! A field as flat triangles with a value at each corner: the whole mesh in 2D, a horizontal cut in 3D.

use nalgebra::Vector4;

use super::view::View;
use crate::mesh::Mesh;
use crate::report::figure::{Colour, PIXELS_PER_POINT, Spot, WHITE};
use crate::results::Snapshot;

/// x, y, z and the value there.
type Sample = Vector4<f64>;

pub(super) struct Field(Vec<[Sample; 3]>);

impl Field {
    /// Linear between the values at the vertices. A solid is cut at the height `z`.
    pub fn new(mesh: &Mesh, snapshot: &Snapshot, z: f64) -> Self {
        let pieces = |cell: usize| match mesh.dimension() {
            2 => fan(mesh, snapshot, cell).unwrap_or_else(|| triangles(mesh, snapshot, cell)),
            _ => cut(mesh, snapshot, cell, z),
        };
        Self((0..mesh.cell_count()).flat_map(pieces).collect())
    }

    /// The largest size of a value.
    pub fn peak(&self) -> f64 {
        self.0.iter().flatten().map(|sample| sample.w.abs()).fold(0.0, f64::max)
    }

    /// The width in pixels, and the rows of pixels, each in the `colour` of the value at its centre.
    pub fn pixels(&self, view: &View, colour: impl Fn(f64) -> Colour) -> (usize, Vec<Colour>) {
        let size = (view.size * PIXELS_PER_POINT).map(|length| (length.round() as usize).max(1));
        let mut pixels = vec![WHITE; size.x * size.y];
        for corners in &self.0 {
            let [a, b, c] = corners.map(|corner| view.spot(&corner.xyz()) * PIXELS_PER_POINT);
            let (low, high) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c));
            let inverse_area = 1.0 / (b - a).perp(&(c - a));
            for row in (low.y + 0.499) as usize..((high.y + 0.501) as usize).min(size.y) {
                for column in (low.x + 0.499) as usize..((high.x + 0.501) as usize).min(size.x) {
                    let offset = Spot::new(column as f64 + 0.5, row as f64 + 0.5) - a;
                    let (s, t) = (offset.perp(&(c - a)) * inverse_area, (b - a).perp(&offset) * inverse_area);
                    // The slack keeps a pixel on an edge from falling between two triangles.
                    if s >= -1e-9 && t >= -1e-9 && s + t <= 1.0 + 1e-9 {
                        let value = (1.0 - s - t) * corners[0].w + s * corners[1].w + t * corners[2].w;
                        pixels[row * size.x + column] = colour(value);
                    }
                }
            }
        }
        (size.x, pixels)
    }
}

fn sample(mesh: &Mesh, snapshot: &Snapshot, vertex: usize) -> Sample {
    mesh.vertices()[vertex].push(snapshot.displacement[vertex])
}

fn corners(mesh: &Mesh, snapshot: &Snapshot, polygon: usize) -> Vec<Sample> {
    mesh.polygon_vertices(polygon).iter().map(|&vertex| sample(mesh, snapshot, vertex)).collect()
}

fn triangles(mesh: &Mesh, snapshot: &Snapshot, polygon: usize) -> Vec<[Sample; 3]> {
    let triangles = mesh.polygon_triangles(polygon).into_iter();
    triangles.map(|triangle| triangle.map(|vertex| sample(mesh, snapshot, vertex))).collect()
}

/// Triangles around a flat cell's centroid, if it sees every side. The cell's mean stands there,
/// which is exact for a linear field, and shows what the vertices of a large cell miss.
fn fan(mesh: &Mesh, snapshot: &Snapshot, cell: usize) -> Option<Vec<[Sample; 3]>> {
    let centre = mesh.cell_centroid(cell).push(snapshot.cell_means[cell]);
    let triangle = |(from, to): (&Sample, &Sample)| {
        let (a, b) = ((from - centre).xy(), (to - centre).xy());
        (a.perp(&b) > 1e-9 * a.norm() * b.norm()).then_some([centre, *from, *to])
    };
    sides(&corners(mesh, snapshot, cell)).map(triangle).collect()
}

/// Triangles around the centre of a solid cell's cut at the height `z`.
fn cut(mesh: &Mesh, snapshot: &Snapshot, cell: usize, z: f64) -> Vec<[Sample; 3]> {
    let mut segments: Vec<[Sample; 2]> = Vec::new();
    for face in mesh.cell_faces(cell) {
        match crossings(&corners(mesh, snapshot, face.polygon), z)[..] {
            [] => {}
            [from, to] => segments.push([from, to]),
            // A face that is not convex may cross the height more than once.
            _ => {
                let triangles = triangles(mesh, snapshot, face.polygon).into_iter();
                segments.extend(triangles.filter_map(|triangle| <[Sample; 2]>::try_from(crossings(&triangle, z)).ok()));
            }
        }
    }
    // Weights by length make the centre independent of how the outline is divided.
    let length = |[from, to]: &[Sample; 2]| (to - from).xy().norm();
    let moment: Sample = segments.iter().map(|segment| (segment[0] + segment[1]) * length(segment)).sum();
    let centre = moment / (2.0 * segments.iter().map(length).sum::<f64>());
    segments.iter().filter(|segment| length(segment) > 0.0).map(|&[from, to]| [centre, from, to]).collect()
}

fn sides(corners: &[Sample]) -> impl Iterator<Item = (&Sample, &Sample)> {
    corners.iter().zip(corners.iter().cycle().skip(1))
}

/// Where a polygon's sides cross the height `z`. A corner at that very height counts as below it.
fn crossings(corners: &[Sample], z: f64) -> Vec<Sample> {
    let crossing = sides(corners).filter(|(from, to)| (from.z > z) != (to.z > z));
    crossing.map(|(from, to)| from.lerp(to, (z - from.z) / (to.z - from.z))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_linear_field_fills_the_picture_with_its_own_values() {
        for name in ["voronoi:20", "nonconvex:3", "cubes:2", "tetrahedra:2", "voronoi3d:20"] {
            let mesh = crate::mesh::generate(name);
            let u = |p: &crate::mesh::Point| 100.0 * p.x + 50.0 * p.y + 40.0 * p.z;
            let displacement = mesh.vertices().iter().map(u).collect();
            let cell_means = (0..mesh.cell_count()).map(|cell| u(&mesh.cell_centroid(cell))).collect();
            let values = Snapshot { time: 0.0, displacement, velocity: Vec::new(), cell_means };
            let offset = if mesh.dimension() == 3 { 20.0 } else { 0.0 };
            let view = View::from_above(&mesh, 20.0);
            let (width, pixels) = Field::new(&mesh, &values, 0.5).pixels(&view, |value| [value.round() as u8, 0, 0]);
            assert_eq!(pixels.len(), width * width);
            for (index, pixel) in pixels.iter().enumerate() {
                let [x, down] = [index % width, index / width].map(|place| (place as f64 + 0.5) / width as f64);
                let expected = 100.0 * x + 50.0 * (1.0 - down) + offset;
                assert!((f64::from(pixel[0]) - expected).abs() < 0.501 && pixel[1] == 0, "{name}, pixel {index}");
            }
        }
    }
}
