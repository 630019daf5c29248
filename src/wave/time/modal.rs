//! The semi-discrete solution, exact in time, from the modes A w = λ M w.
//!
//! Each mode solves γ̈ + νγ̇ + λγ = F·w. If s(t) is its response to a unit kick, then
//!
//! ```text
//! γ(t) = (ṡ + νs) γ₀ + s γ̇₀ + ∫₀ᵗ s(t − σ) F(σ)·w dσ
//! ```
//!
//! Slabs are cut so short that no mode turns by more than four radians in one. Polynomials of degree 15 then
//! carry the motion, and a load that is no faster, to round-off.

use faer::Side;
use nalgebra::DMatrix;

use super::factor_cache::FactorCache;
use super::system::lifted;
use super::{MOST_SLABS, Partition, State, Step, Stepper, System};
use crate::error::{Error, Result};
use crate::timing::Phase;
use crate::wave::legendre::{self, gauss};
use crate::wave::linalg::{Matrix, MatrixExt};

/// The eigenproblem is dense, so its cost grows as the cube of this.
pub(crate) const MOST_MODAL_UNKNOWNS: usize = 3000;
/// The points of a slab at which the load is interpolated.
const NODES: usize = 16;
/// In radians.
const WIDEST_TURN: f64 = 4.0;

pub(crate) struct Modal<'a> {
    system: System<'a>,
    nu: f64,
    eigenvalues: Vec<f64>,
    /// The modes as columns over all unknowns, orthonormal for M.
    modes: Matrix,
    propagators: FactorCache<Vec<Matrix>>,
}

impl<'a> Modal<'a> {
    pub(crate) fn new(system: System<'a>, nu: f64) -> Result<Self> {
        let failed = || Error::new("the modes of this mesh could not be computed").with_help("use scheme = \"dg\"");
        let (eigenvalues, modes) = Phase::Factorisations.time(|| eigenmodes(&system)).ok_or_else(failed)?;
        Ok(Self { system, nu, eigenvalues, modes, propagators: FactorCache::new() })
    }

    /// The slabs, cut as short as the fastest mode needs.
    pub(crate) fn steps(&self, slabs: &Partition) -> Result<impl Iterator<Item = Step> + use<>> {
        let fastest = self.eigenvalues.iter().fold(self.nu, |fastest, lambda| fastest.max(lambda.sqrt()));
        let parts = (fastest * slabs.longest() / WIDEST_TURN).ceil().max(1.0);
        if parts * slabs.count() as f64 > MOST_SLABS as f64 {
            let cause = format!("the fastest mode needs more than the limit of {MOST_SLABS} slabs");
            return Err(Error::new(cause).with_help("use scheme = \"dg\", a coarser mesh or a smaller T"));
        }
        Ok(slabs.subdivided(parts as usize).into_steps().map(|step| Step { degree: NODES, ..step }))
    }

    /// The modes' loads at the nodes, less what the moving boundary takes.
    fn loads(&self, before: &State, step: &Step, lifting: Option<&Matrix>) -> Result<Matrix> {
        let System { mass, stiffness, data, .. } = self.system;
        let nodes = &gauss(NODES).nodes;
        let times: Vec<f64> = nodes.iter().map(|s| step.start + s * step.length).collect();
        let mut loads = data.load(&times, &Matrix::identity(NODES, NODES))?;
        let held = stiffness.apply(&self.on_boundary(&before.displacement));
        loads.column_iter_mut().for_each(|mut load| load -= &held);
        if let Some(lifting) = lifting {
            let rate = legendre::derivative(NODES) / step.length + Matrix::identity(NODES, NODES) * self.nu;
            loads -= mass.apply(lifting).times(&rate.tr_mul(&legendre::values(NODES, nodes)));
            let integral = legendre::antiderivative(NODES).tr_mul(&legendre::values(NODES + 1, nodes)) * step.length;
            loads -= stiffness.apply(lifting).times(&integral);
        }
        Ok(self.modes.transpose_times(&loads))
    }

    /// The vector with its free unknowns set to zero.
    fn on_boundary(&self, vector: &Matrix) -> Matrix {
        self.system.extended(&vector.clone().remove_rows(0, self.system.free()))
    }
}

impl Stepper for Modal<'_> {
    fn velocity(&mut self, before: &State, step: &Step) -> Result<Matrix> {
        let lifting = self.system.lifting(before, step)?;
        let loads = self.loads(before, step, lifting.as_ref())?;
        let amplitudes =
            |vector: &Matrix| self.modes.transpose_times(&self.system.mass.apply(&(vector - self.on_boundary(vector))));
        let mut inputs = loads.resize_horizontally(NODES + 2, 0.0);
        inputs.set_column(NODES, &amplitudes(&before.displacement).column(0));
        inputs.set_column(NODES + 1, &amplitudes(&before.velocity).column(0));
        let propagators = self.propagators.get(step, || Ok(propagators(&self.eigenvalues, self.nu, step.length)))?;
        let coefficients =
            Matrix::from_fn(propagators.len(), NODES, |mode, i| propagators[mode].row(i).dot(&inputs.row(mode)));
        Ok(lifted(self.modes.times(&coefficients), lifting))
    }
}

/// With M = L Lᵀ, the eigenvectors of L⁻¹ A L⁻ᵀ are Lᵀ times the modes.
fn eigenmodes(system: &System<'_>) -> Option<(Vec<f64>, Matrix)> {
    let (mass, mut reduced) = (DMatrix::from(&system.mass.assembled()), DMatrix::from(&system.stiffness.assembled()));
    let mut modes = Matrix::zeros(system.mass.pattern.size, system.free());
    if system.free() == 0 {
        return Some((Vec::new(), modes));
    }
    let factor = mass.faer().llt(Side::Lower).ok()?;
    factor.L().solve_lower_triangular_in_place(reduced.faer_mut());
    factor.L().solve_lower_triangular_in_place(reduced.faer_mut().transpose_mut());
    let eigen = reduced.faer().self_adjoint_eigen(Side::Lower).ok()?;
    let mut inside = modes.faer_mut().subrows_mut(0, system.free());
    inside.copy_from(eigen.U());
    factor.L().transpose().solve_upper_triangular_in_place(inside);
    Some((eigen.S().column_vector().iter().copied().collect(), modes))
}

/// For each mode, the map from its load at the nodes, γ₀ and γ̇₀ to the Legendre coefficients of γ̇.
fn propagators(eigenvalues: &[f64], nu: f64, tau: f64) -> Vec<Matrix> {
    let (rule, moments) = (gauss(NODES), legendre::moments(NODES, gauss(NODES)));
    // The load's interpolant at the nodes of the same rule on [0, sᵢ].
    let inner = |end: f64| &moments * legendre::values(NODES, &rule.nodes.iter().map(|s| s * end).collect::<Vec<_>>());
    let interpolants: Vec<Matrix> = rule.nodes.iter().map(|&end| inner(end)).collect();
    let propagator = |&lambda: &f64| {
        let mut at_nodes = Matrix::zeros(NODES, NODES + 2);
        for (i, (end, interpolant)) in rule.nodes.iter().zip(&interpolants).enumerate() {
            let t = end * tau;
            let kernel = Matrix::from_fn(NODES, 1, |g, _| {
                t * rule.weights[g] * response(lambda, nu, t * (1.0 - rule.nodes[g])).1
            });
            let (displacement, speed) = response(lambda, nu, t);
            at_nodes.view_mut((i, 0), (1, NODES)).tr_copy_from(&(interpolant * kernel));
            (at_nodes[(i, NODES)], at_nodes[(i, NODES + 1)]) = (-lambda * displacement, speed);
        }
        moments.tr_mul(&at_nodes)
    };
    eigenvalues.iter().map(propagator).collect()
}

/// s(t) and ṡ(t), where s̈ + νṡ + λs = 0, s(0) = 0 and ṡ(0) = 1.
pub(super) fn response(lambda: f64, nu: f64, t: f64) -> (f64, f64) {
    let square = lambda - nu * nu / 4.0;
    let omega = square.abs().sqrt();
    let (odd, even) = match square.partial_cmp(&0.0) {
        Some(std::cmp::Ordering::Greater) => (libm::sin(omega * t) / omega, libm::cos(omega * t)),
        Some(std::cmp::Ordering::Less) => (libm::sinh(omega * t) / omega, libm::cosh(omega * t)),
        _ => (t, 1.0),
    };
    let decay = libm::exp(-nu * t / 2.0);
    (decay * odd, decay * (even - nu / 2.0 * odd))
}
