//! Centroidal Voronoi meshes, by Lloyd's iteration: each site moves to the centroid of its cell.
//!
//! A cell is the domain clipped by the bisectors with ever more distant sites. A site more than twice as far as the
//! cell's farthest corner cannot cut it, so each cell takes constant time.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::clipped::{ConvexCell, ConvexPolygon, ConvexPolyhedron};
use crate::mesh::build::Draft;
use crate::mesh::lists::{DisjointSets, Lists, sides};
use crate::mesh::topology::Point;

const SEED: u64 = 1;
const LLOYD_STEPS: usize = 16;
/// Going past the centroid nearly halves the number of steps needed.
const OVER_RELAXATION: f64 = 1.8;
/// The radius within which neighbours are sought first, over the mean spacing of the sites.
const FIRST_SHELL: f64 = 1.6;
/// In 2D, an edge shorter than this, over the mean spacing of the sites, becomes a point.
const SHORT_EDGE: f64 = 0.1;

pub(super) fn polygons(count: usize) -> Draft {
    let mut draft = tessellate::<ConvexPolygon>(count);
    collapse_short_edges(&mut draft, SHORT_EDGE / (count as f64).sqrt());
    draft
}

/// Short edges stay, since moving a vertex would warp its faces.
pub(super) fn polyhedra(count: usize) -> Draft {
    tessellate::<ConvexPolyhedron>(count)
}

fn tessellate<Cell: ConvexCell>(count: usize) -> Draft {
    let mut sites = scattered_sites(count, Cell::DIMENSION);
    let mut cell = Cell::default();
    for _ in 0..LLOYD_STEPS {
        let mut grid = SiteGrid::new(&sites, Cell::DIMENSION);
        for site in &mut sites {
            grid.cut_out(site, &mut cell);
            let centroid = cell.centroid();
            let beyond = *site + (centroid - *site) * OVER_RELAXATION;
            *site = if beyond.iter().all(|x| (0.0..1.0).contains(x)) { beyond } else { centroid };
        }
    }
    sites.sort_by_cached_key(z_order);
    let mut grid = SiteGrid::new(&sites, Cell::DIMENSION);
    let mut vertices = Vec::new();
    let mut cells: Vec<Lists<usize>> = Vec::with_capacity(count);
    for site in &sites {
        grid.cut_out(site, &mut cell);
        let mut cycles = cell.cycles();
        cycles.items_mut().iter_mut().for_each(|corner| *corner += vertices.len());
        vertices.extend_from_slice(cell.corners());
        cells.push(cycles);
    }
    let mut draft = Draft::of(
        Cell::DIMENSION,
        vertices,
        cells.iter().map(|cycles| cycles.iter().map(|cycle| cycle.iter().copied())),
    );
    draft.weld_coincident();
    draft
}

/// A Kronecker sequence, shaken by half a spacing: random up close, but without the clumps that Lloyd's iteration is
/// slow to even out.
fn scattered_sites(count: usize, dimension: usize) -> Vec<Point> {
    // Powers of 1/φ, where φ^(d+1) = φ + 1.
    let stride = match dimension {
        2 => Point::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2, 0.0),
        _ => Point::new(0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_2),
    };
    let spacing = 1.0 / cells_a_side(count, dimension) as f64;
    let mut random = ChaCha8Rng::seed_from_u64(SEED);
    let mut sites = vec![Point::zeros(); count];
    for (index, site) in sites.iter_mut().enumerate() {
        for axis in 0..dimension {
            let uniform = (random.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
            site[axis] = (index as f64 * stride[axis] + uniform * spacing).fract();
        }
    }
    sites.sort_by_cached_key(z_order);
    sites
}

fn cells_a_side(count: usize, dimension: usize) -> usize {
    (1..).take_while(|side: &usize| side.pow(dimension as u32) <= count).last().unwrap_or(1)
}

/// The position along Morton's curve, which keeps neighbours close in memory.
fn z_order(site: &Point) -> u64 {
    let places = site.map(|x| (x * 65536.0) as u64);
    let mut key = 0;
    for bit in (0..16).rev() {
        for axis in (0..3).rev() {
            key = key << 1 | (places[axis] >> bit & 1);
        }
    }
    key
}

/// The sites, sorted into boxes that hold about one each.
struct SiteGrid {
    side: usize,
    layers: usize,
    /// Where each box starts in `sites`.
    starts: Vec<usize>,
    sites: Vec<Point>,
    near: Vec<(f64, usize)>,
}

impl SiteGrid {
    fn new(sites: &[Point], dimension: usize) -> Self {
        let side = cells_a_side(sites.len(), dimension);
        let layers = if dimension == 2 { 1 } else { side };
        let place = |x: f64| ((x * side as f64) as usize).min(side - 1);
        let box_of = |site: &Point| (place(site.z) * side + place(site.y)) * side + place(site.x);
        let mut starts = vec![0; side * side * layers + 1];
        // A counting sort: first where each box ends, which falls to where it starts as its sites are placed.
        sites.iter().for_each(|site| starts[box_of(site)] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut sorted = sites.to_vec();
        for site in sites {
            starts[box_of(site)] -= 1;
            sorted[starts[box_of(site)]] = *site;
        }
        Self { side, layers, starts, sites: sorted, near: Vec::new() }
    }

    /// Makes `cell` the Voronoi cell of `site`, searching in widening shells.
    fn cut_out(&mut self, site: &Point, cell: &mut impl ConvexCell) {
        cell.reset();
        let (mut inner, mut outer) = (0.0, FIRST_SHELL / self.side as f64);
        loop {
            self.find_between(site, inner, outer);
            for &(_, other) in &self.near {
                let (away, middle) = (self.sites[other] - site, (self.sites[other] + site) * 0.5);
                cell.clip(|point| (point - middle).dot(&away));
            }
            let reach =
                2.0 * cell.corners().iter().map(|corner| (corner - site).norm_squared()).fold(0.0, f64::max).sqrt();
            if reach <= outer {
                return;
            }
            (inner, outer) = (outer, reach.min(2.0 * outer));
        }
    }

    /// Lists the sites in a shell round `site`, nearest first.
    fn find_between(&mut self, site: &Point, inner: f64, outer: f64) {
        let place = |x: f64, count: usize| ((x * self.side as f64) as usize).min(count - 1);
        let span = |x: f64, count: usize| place(x - outer, count)..place(x + outer, count) + 1;
        let columns = span(site.x, self.side);
        self.near.clear();
        for layer in span(site.z, self.layers) {
            for row in span(site.y, self.side).map(|row| (layer * self.side + row) * self.side) {
                for other in self.starts[row + columns.start]..self.starts[row + columns.end] {
                    let distance = (self.sites[other] - site).norm_squared();
                    if inner * inner < distance && distance <= outer * outer {
                        self.near.push((distance, other));
                    }
                }
            }
        }
        self.near.sort_unstable_by_key(|&(distance, other)| (distance.to_bits(), other));
    }
}

/// Lloyd's iteration leaves edges of any shortness, where the theory assumes a least length. Each is drawn into its
/// midpoint, or onto the wall that it touches.
fn collapse_short_edges(draft: &mut Draft, shortest: f64) {
    let mut same = DisjointSets::new(draft.vertices.len());
    let mut moved = vec![false; draft.vertices.len()];
    for [a, b] in draft.cells.iter().flat_map(|cell| sides(&cell.cycles[0])) {
        let (from, to) = (draft.vertices[a], draft.vertices[b]);
        if !moved[a] && !moved[b] && (to - from).norm() < shortest {
            let on_wall = |x: &f64| *x == 0.0 || *x == 1.0;
            draft.vertices[a.min(b)] =
                from.zip_map(&to, |x, y| [x, y].into_iter().find(on_wall).unwrap_or((x + y) / 2.0));
            (moved[a], moved[b]) = (true, true);
            same.join(a, b);
        }
    }
    draft.weld(same);
}
