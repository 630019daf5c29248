//! Distances between functions on two meshes of one domain, which need not be nested.
//!
//! The mesh with more cells is the host, and the other, the guest, cuts its cells into pieces. On a piece both functions
//! are polynomials, so their difference is formed in the host cell's basis, and measured by the piece's Gram matrix.

use super::basis::Basis;
use super::facet::{Facet, facet_centroid, traces};
use super::forms::Coefficient;
use super::quadrature::{Rule, data_degree, scale_rows};
use super::{Piecewise, Space, intersection};
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::mesh::{Mesh, Point};
use crate::wave::linalg::{Matrix, MatrixExt, Update, add_column_dots, add_up, in_chunks, multiply};

/// Polygons that approximate one curved domain differ. Those that share less than this of it are of two domains.
const LEAST_OVERLAP: f64 = 0.8;

pub(crate) struct Overlay<'a> {
    host: &'a Space,
    guest: &'a Space,
    /// Whether the host is the second of the two spaces, as the caller counts.
    swapped: bool,
    /// The weights that vary in space.
    weights: Vec<&'a Formula>,
    pieces: Vec<Piece>,
    /// Each absorbing facet of the host, with the guest's values at its points.
    absorbing: Vec<(&'a Facet, Vec<GuestValue<'a>>)>,
}

/// The part of a host cell that lies in one guest cell.
struct Piece {
    host: usize,
    guest: usize,
    /// Maps coefficients in the guest cell's basis to those in the host cell's.
    transfer: Matrix,
    /// The integrals over the piece of products of the host cell's basis: plain, and then with each weight.
    grams: Vec<Matrix>,
}

/// A value on a guest facet, as a row of weights on its unknowns.
type GuestValue<'a> = (&'a [usize], Matrix);

impl<'a> Overlay<'a> {
    /// Prepares for distances with any constant weight, and with each of `weights`.
    pub(crate) fn new(first: &'a Space, second: &'a Space, weights: &[&'a Formula]) -> Result<Self> {
        let swapped = second.mesh.cell_count() > first.mesh.cell_count();
        let (host, guest) = if swapped { (second, first) } else { (first, second) };
        let weights = weights.iter().copied().filter(|weight| weight.constant().is_none()).collect();
        let mut overlay = Self { host, guest, swapped, weights, pieces: Vec::new(), absorbing: Vec::new() };
        if host.mesh.dimension() != guest.mesh.dimension() {
            return Err(other_domain("differ in their dimension"));
        }
        let weights: Vec<Coefficient<'_>> = overlay.weights.iter().copied().map(Coefficient::not_negative).collect();
        let chunks = in_chunks(host.cells.len(), |cells| {
            cells.map(|cell| overlay.pieces_of(cell, &weights)).collect::<Result<Vec<_>>>()
        });
        for chunk in chunks {
            overlay.pieces.extend(chunk?.into_iter().flatten());
        }
        let shared: f64 = overlay.pieces.iter().map(|p| p.grams[0][(0, 0)] * host.mesh.cell_measure(p.host)).sum();
        let overlap = shared / host.mesh.measure().max(guest.mesh.measure());
        if overlap < LEAST_OVERLAP {
            return Err(other_domain(&format!("have only {:.0}% of their domains in common", 100.0 * overlap)));
        }
        overlay.absorbing = absorbing_values(host, guest);
        Ok(overlay)
    }

    /// ∫ c (pᵢ − qᵢ)² over the common domain, for each function pᵢ on the first mesh and qᵢ on the second.
    pub(crate) fn squared_distances(&self, weight: &Formula, p: &Piecewise, q: &Piecewise) -> Vec<f64> {
        let (on_host, on_guest) = if self.swapped { (q, p) } else { (p, q) };
        let varying = self.weights.iter().position(|known| known.same_expression(weight));
        let (gram, factor) = varying.map_or_else(|| (0, weight.at([0.0; 4])), |index| (index + 1, 1.0));
        let parts = in_chunks(self.pieces.len(), |pieces| {
            let mut sums = vec![0.0; p.count()];
            for piece in &self.pieces[pieces] {
                let mut difference = Matrix::zeros(piece.transfer.nrows(), p.count());
                difference.faer_mut().subrows_mut(0, on_host.width).copy_from(on_host.on_cell(piece.host).transpose());
                let guest = on_guest.on_cell(piece.guest).transpose();
                multiply(difference.faer_mut(), Update::Subtract, piece.transfer.faer(), guest);
                let image = piece.grams[gram].times(&difference);
                add_column_dots(&mut sums, factor, difference.as_slice(), image.as_slice());
            }
            sums
        });
        add_up(p.count(), &parts).into_iter().map(f64::abs).collect()
    }

    /// ∫ √(ρμ) (vᵢ − wᵢ)² over the absorbing sides, for each function vᵢ of the first space and wᵢ of the second.
    pub(crate) fn absorbed_distances(&self, v: &Matrix, w: &Matrix) -> Vec<f64> {
        let (on_host, on_guest) = if self.swapped { (w, v) } else { (v, w) };
        let on_facet = |(facet, guest_values): &(&Facet, Vec<GuestValue<'_>>)| {
            let mut difference = facet.values(on_host);
            for (mut row, (dofs, weights)) in difference.row_iter_mut().zip(guest_values) {
                row -= (weights * on_guest.select_rows(*dofs)).row(0);
            }
            facet.absorbed(&difference)
        };
        add_up(v.ncols(), &self.absorbing.iter().map(on_facet).collect::<Vec<_>>())
    }

    fn pieces_of(&self, cell: usize, weights: &[Coefficient<'_>]) -> Result<Vec<Piece>> {
        let (host, guest) = (self.host, self.guest);
        let degree = host.k.max(guest.k);
        let whole = Rule::on_cell(&host.mesh, cell, 2 * degree);
        let basis = Basis::new(host.cells[cell].basis.frame.clone(), degree, &whole);
        let moments = whole.weighted(&basis.on(&whole));
        let piece = |(other, rule): (usize, Rule)| {
            let scale = (host.mesh.cell_measure(cell) / guest.mesh.cell_measure(other)).sqrt();
            let transfer = moments.transpose_times(&guest.cells[other].basis.on(&whole)) * scale;
            let polynomials = basis.on(&rule);
            let weighted = rule.weighted(&polynomials);
            let mut grams = vec![weighted.transpose_times(&polynomials)];
            for weight in weights {
                grams.push(scale_rows(weighted.clone(), weight.on(&rule)?.as_slice()).transpose_times(&polynomials));
            }
            Ok(Piece { host: cell, guest: other, transfer, grams })
        };
        let exactness = if weights.is_empty() { 2 * degree } else { data_degree(degree) };
        intersection::pieces(&host.mesh, cell, &guest.mesh, exactness).into_iter().map(piece).collect()
    }
}

fn other_domain(what: &str) -> Error {
    Error::new(format!("the mesh of the reference and that of a case {what}"))
        .with_help("give [reference] a finer mesh of the cases' domain")
}

/// Reads the guest, at each point of the host's absorbing facets, on its nearest absorbing facet.
fn absorbing_values<'a>(host: &'a Space, guest: &'a Space) -> Vec<(&'a Facet, Vec<GuestValue<'a>>)> {
    let mut discs: Vec<Disc<'a>> = guest.absorbing_facets().map(|facet| Disc::round(&guest.mesh, facet)).collect();
    discs.sort_by_key(|disc| disc.facet.cell);
    let value = |point: Point| {
        let of_cell = |cell: usize| {
            let [first, end] = [cell, cell + 1].map(|bound| discs.partition_point(|disc| disc.facet.cell < bound));
            &discs[first..end]
        };
        let candidates = guest.mesh.locate(&point).map(of_cell).filter(|own| !own.is_empty()).unwrap_or(&discs);
        let nearest = candidates.iter().min_by(|a, b| a.distance(&point).total_cmp(&b.distance(&point)))?.facet;
        let weights = traces(&guest.mesh, guest.k, &guest.faces, nearest.index, &point, &[Point::zeros()]);
        Some((&nearest.dofs[..], weights))
    };
    host.absorbing_facets().map(|facet| (facet, facet.rule.points().filter_map(value).collect())).collect()
}

/// A disc that holds a facet. In 2D it is the edge itself.
struct Disc<'a> {
    facet: &'a Facet,
    centre: Point,
    radius: f64,
}

impl<'a> Disc<'a> {
    fn round(mesh: &Mesh, facet: &'a Facet) -> Self {
        let centre = facet_centroid(mesh, facet.index);
        let reaches = mesh.facet_vertices(facet.index).iter().map(|&vertex| (mesh.vertices()[vertex] - centre).norm());
        Self { facet, centre, radius: reaches.fold(0.0, f64::max) }
    }

    /// The distance from the disc. A trace of that from its centre decides between discs that overlap.
    fn distance(&self, point: &Point) -> f64 {
        let offset = point - self.centre;
        let across = offset.dot(&self.facet.normal);
        let along = (offset - self.facet.normal * across).norm();
        across.hypot((along - self.radius).max(0.0)) + 1e-6 * along
    }
}
