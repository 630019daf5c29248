use approx::{assert_abs_diff_eq, assert_relative_eq};

use super::coupled::{inflow, slab_form};
use super::factor_cache::FactorCache;
use super::*;
use crate::error::Result;
use crate::wave::legendre::{self, gauss};
use crate::wave::linalg::{CellMatrix, Matrix};
use crate::wave::testing::{Random, formula, space};
use crate::wave::vem::Space;

/// F = load·cos(2t) and ġ = boundary·sin(3t + 1).
struct Drive {
    load: Matrix,
    boundary: Matrix,
}

impl Data for Drive {
    fn load(&self, times: &[f64], weights: &Matrix) -> Result<Matrix> {
        Ok(&self.load * Matrix::from_fn(1, times.len(), |_, i| (2.0 * times[i]).cos()) * weights)
    }

    fn boundary_velocity(&self, times: &[f64]) -> Result<Matrix> {
        Ok(&self.boundary * Matrix::from_fn(1, times.len(), |_, i| (3.0 * times[i] + 1.0).sin()))
    }
}

/// A space with a random initial state, load and boundary motion, the last two of the given sizes.
struct Setup {
    space: Space,
    drive: Drive,
    initial: State,
}

impl Setup {
    fn new(mesh: &str, k: usize, load: f64, boundary: f64) -> Self {
        let (space, mut random) = (space(mesh, k), Random::new());
        let (free, size) = (space.pattern().free, space.pattern().size);
        let boundary = random.matrix(size - free, 1) * boundary;
        let [displacement, mut velocity, shape] = [(); 3].map(|()| random.matrix(free, 1).resize_vertically(size, 0.0));
        velocity.rows_mut(free, size - free).copy_from(&(&boundary * 1f64.sin()));
        Self {
            drive: Drive { load: space.mass.apply(&shape) * load, boundary },
            initial: State { displacement, velocity },
            space,
        }
    }

    fn system<'a>(&'a self, damping: Damping<&'a CellMatrix>) -> System<'a> {
        System {
            mass: &self.space.mass,
            damping,
            stiffness: &self.space.stiffness,
            order: &self.space.order,
            data: &self.drive,
        }
    }

    fn slabs(&self, stepper: impl Stepper, partition: Partition) -> Vec<Slab> {
        march(stepper, self.initial.clone(), partition.into_steps()).map(Result::unwrap).collect()
    }

    fn split(&self, nu: f64, partition: Partition) -> Vec<Slab> {
        self.slabs(Split::new(self.system(Damping::Proportional(nu)), nu), partition)
    }

    fn modal(&self, nu: f64, end: f64) -> State {
        let modal = Modal::new(self.system(Damping::Proportional(nu)), nu).unwrap();
        let steps = modal.steps(&Partition::uniform(end, 2, 1)).unwrap();
        march(modal, self.initial.clone(), steps).last().unwrap().unwrap().state_at(1.0)
    }

    /// ‖u̇‖² + |u|₁².
    fn energy(&self, state: &State) -> f64 {
        self.space.mass.squared_norm(&state.velocity) + self.space.stiffness.squared_norm(&state.displacement)
    }
}

fn difference(a: &State, b: &State) -> State {
    State { displacement: &a.displacement - &b.displacement, velocity: &a.velocity - &b.velocity }
}

fn last(slabs: &[Slab]) -> State {
    slabs[slabs.len() - 1].state_at(1.0)
}

#[test]
fn split_solve_equals_coupled_solve() {
    let setup = Setup::new("voronoi:6", 2, 10.0, 1.0);
    for (r, nu) in (1..=HIGHEST_DEGREE).flat_map(|r| [(r, 0.0), (r, 1.0), (r, 300.0)]) {
        let partition = Partition::listed(vec![0.0, 0.3, 0.35, 0.65], vec![r]);
        let coupled = setup.slabs(Coupled::new(setup.system(Damping::Proportional(nu))), partition.clone());
        for (split, coupled) in setup.split(nu, partition).iter().zip(coupled) {
            assert_abs_diff_eq!(split.velocity, coupled.velocity, epsilon = 1e-10 * coupled.velocity.amax());
        }
    }
}

#[test]
fn the_iteration_equals_the_coupled_solve_within_its_bound_of_twenty_steps() {
    let setup = Setup::new("voronoi:12", 2, 10.0, 1.0);
    for nu in ["1 + 4*x*y", "100 * max(0, 4*x - 3)^2", "if(x < 0.5, 0, 1e6)"] {
        let damping = setup.space.damping(&formula(nu)).unwrap();
        let system = setup.system(Damping::General(&damping));
        for r in [1, 2, 3, 6, 11, HIGHEST_DEGREE] {
            let partition = Partition::listed(vec![0.0, 1e-4, 0.05, 0.6, 100.0], vec![r]);
            let mut iterative = Iterative::new(system, &damping);
            iterative.most_iterations = 20;
            let coupled = setup.slabs(Coupled::new(system), partition.clone());
            for (iterated, coupled) in setup.slabs(iterative, partition).iter().zip(coupled) {
                assert_eq!(iterated.warning, None, "r = {r}, nu = {nu}");
                assert_abs_diff_eq!(iterated.velocity, coupled.velocity, epsilon = 1e-9 * coupled.velocity.amax());
            }
        }
    }
}

#[test]
fn an_iteration_that_stalls_gives_way_to_the_coupled_solve_and_says_so() {
    let setup = Setup::new("voronoi:6", 2, 10.0, 1.0);
    let damping = setup.space.damping(&formula("1 + x")).unwrap();
    let (system, partition) = (setup.system(Damping::General(&damping)), Partition::uniform(1.0, 3, 2));
    let mut hurried = Iterative::new(system, &damping);
    hurried.most_iterations = 3;
    for (slab, coupled) in
        setup.slabs(hurried, partition.clone()).iter().zip(setup.slabs(Coupled::new(system), partition))
    {
        assert!(slab.warning.unwrap().contains("stalled"));
        assert_eq!(slab.velocity, coupled.velocity);
    }
}

#[test]
fn the_split_solve_works_for_every_ratio_of_damping_to_slab() {
    let setup = Setup::new("squares:2", 1, 1.0, 0.0);
    // The solver checks its own residual, and real eigenvalues turn complex along this range.
    for (r, power) in (1..=HIGHEST_DEGREE).flat_map(|r| (-12..=48).map(move |power| (r, power))) {
        let slabs = setup.split(10f64.powf(f64::from(power) / 6.0), Partition::uniform(1.0, 1, r));
        assert!(last(&slabs).displacement.norm() < 10.0);
    }
}

/// |||w|||² by its definition, from w's Legendre coefficients on each slab.
fn triple_norm_squared(setup: &Setup, damping: &CellMatrix, slabs: &[(Step, Matrix)]) -> f64 {
    let at = |(step, w): &(Step, Matrix), s: f64| {
        let values = legendre::values(w.ncols(), &[s]);
        State {
            displacement: w * &values,
            velocity: w * legendre::derivative(w.ncols()).transpose() * values / step.length,
        }
    };
    let dissipation = |slab: &(Step, Matrix)| {
        let terms = gauss(12).nodes.iter().zip(&gauss(12).weights);
        slab.0.length * terms.map(|(&s, weight)| weight * damping.squared_norm(&at(slab, s).velocity)).sum::<f64>()
    };
    let jumps: f64 =
        slabs.windows(2).map(|pair| setup.energy(&difference(&at(&pair[1], 0.0), &at(&pair[0], 1.0)))).sum();
    let ends = setup.energy(&at(&slabs[0], 0.0)) + setup.energy(&at(&slabs[slabs.len() - 1], 1.0));
    slabs.iter().map(dissipation).sum::<f64>() + (jumps + ends) / 2.0
}

#[test]
fn bilinear_form_equals_triple_norm_squared() {
    let (setup, mut random) = (Setup::new("nonconvex:2", 3, 0.0, 0.0), Random::new());
    let damping = setup.space.damping(&formula("1 + 5*x*y")).unwrap();
    let (system, size) = (setup.system(Damping::General(&damping)), setup.space.pattern().size);
    let steps = Partition::listed(vec![0.0, 0.2, 0.9, 1.0, 1.5], vec![2, 5, 1, 3]).into_steps();
    let w: Vec<(Step, Matrix)> = steps.map(|step| (step, random.matrix(size, step.degree + 1))).collect();
    let (mut form, mut before) =
        (0.0, State { displacement: Matrix::zeros(size, 1), velocity: Matrix::zeros(size, 1) });
    for (step, w) in &w {
        form += slab_form(&system, step)
            .iter()
            .map(|(time, space)| (space.apply(w) * time.transpose()).dot(w))
            .sum::<f64>();
        form -= inflow(&system, &before, step).dot(w);
        let at_end = legendre::values(w.ncols(), &[1.0]);
        before = State {
            displacement: w * &at_end,
            velocity: w * legendre::derivative(w.ncols()).transpose() * at_end / step.length,
        };
    }
    assert_relative_eq!(form, triple_norm_squared(&setup, &damping, &w), max_relative = 1e-12);
}

const SLAB_LENGTHS: [f64; 6] = [1e-5, 1e-3, 0.03, 1.0, 30.0, 1e4];

#[test]
fn without_forcing_the_energy_never_grows_at_any_slab_length() {
    let setup = Setup::new("voronoi:12", 2, 0.0, 0.0);
    for (dt, r, nu) in SLAB_LENGTHS.into_iter().flat_map(|dt| [(dt, 1, 0.0), (dt, 2, 0.0), (dt, 7, 0.0), (dt, 3, 2.0)])
    {
        for slab in setup.split(nu, Partition::uniform(10.0 * dt, 10, r)) {
            assert!(
                setup.energy(&slab.state_at(1.0)) <= setup.energy(&slab.before) * (1.0 + 1e-12),
                "dt = {dt}, r = {r}"
            );
        }
    }
}

#[test]
fn the_stability_bound_holds_from_far_below_h_to_far_above_it() {
    // Cauchy–Schwarz in |||u|||² = F(u) gives |||u|||² ≤ ∫‖f‖²/ν + 2‖z₀‖² + 2|u₀|₁².
    let setup = Setup::new("voronoi:12", 2, 30.0, 0.0);
    let shape = Setup::new("voronoi:12", 2, 1.0, 0.0).drive.load;
    let mass = setup.space.mass.apply(&Matrix::identity(shape.nrows(), shape.nrows()));
    let f_squared = 900.0 * shape.dot(&mass.lu().solve(&shape).unwrap());
    for (dt, r) in SLAB_LENGTHS.into_iter().flat_map(|dt| [(dt, 1), (dt, 2), (dt, 5)]) {
        let coefficients = |slab: &Slab| {
            let mut u = &slab.velocity * legendre::antiderivative(r).transpose() * dt;
            u.column_mut(0).axpy(1.0, &slab.before.displacement.column(0), 1.0);
            (slab.step, u)
        };
        let u: Vec<_> = setup.split(1.0, Partition::uniform(10.0 * dt, 10, r)).iter().map(coefficients).collect();
        let bound = 10.0 * dt * f_squared + 2.0 * setup.energy(&setup.initial);
        assert!(triple_norm_squared(&setup, &setup.space.mass, &u) <= bound, "dt = {dt}, r = {r}");
    }
}

#[test]
fn newmark_is_the_textbook_scheme_with_the_initial_acceleration_from_the_equation() {
    let (setup, nu, tau) = (Setup::new("voronoi:8", 2, 5.0, 0.0), 0.7, 0.1);
    let inside = |vector: &Matrix| vector.rows(0, setup.space.pattern().free).into_owned();
    let [m, a] = [&setup.space.mass, &setup.space.stiffness].map(|matrix| Matrix::from(&matrix.assembled()));
    let net_force = |t: f64, u: &Matrix, v: &Matrix| inside(&setup.drive.load) * (2.0 * t).cos() - &a * u - &m * v * nu;
    let (mut u, mut v) = (inside(&setup.initial.displacement), inside(&setup.initial.velocity));
    let mut acceleration = m.clone().lu().solve(&net_force(0.0, &u, &v)).unwrap();
    for slab in setup.slabs(Newmark::new(setup.system(Damping::Proportional(nu))), Partition::uniform(1.0, 10, 1)) {
        (u, v) = (&u + &v * tau + &acceleration * (tau * tau / 4.0), &v + &acceleration * (tau / 2.0));
        acceleration = (&m * (1.0 + nu * tau / 2.0) + &a * (tau * tau / 4.0))
            .lu()
            .solve(&net_force(slab.step.end, &u, &v))
            .unwrap();
        (u, v) = (&u + &acceleration * (tau * tau / 4.0), &v + &acceleration * (tau / 2.0));
        let computed = slab.state_at(1.0);
        assert_abs_diff_eq!(inside(&computed.displacement), u, epsilon = 1e-10);
        assert_abs_diff_eq!(inside(&computed.velocity), v, epsilon = 1e-10);
    }
}

#[test]
fn the_modal_scheme_follows_under_over_and_critically_damped_modes() {
    // With one free unknown, u = (u₀ + (z₀ + ωu₀) t) e^(−ωt) at critical damping.
    let single = Setup::new("squares:2", 1, 0.0, 0.0);
    let [mass, stiffness] = [&single.space.mass, &single.space.stiffness].map(|matrix| matrix.assembled().values()[0]);
    let (omega, u0, z0) = ((stiffness / mass).sqrt(), single.initial.displacement[0], single.initial.velocity[0]);
    let critical = (u0 + (z0 + omega * u0) * 0.5) * (-omega * 0.5).exp();
    assert_relative_eq!(single.modal(2.0 * omega, 0.5).displacement[0], critical, max_relative = 1e-12);
    assert_eq!(modal::response(9.0, 6.0, 1.0), (libm::exp(-3.0), -2.0 * libm::exp(-3.0)));

    // DG of high degree on short slabs is exact too, by a route that shares no formula.
    let setup = Setup::new("voronoi:8", 2, 20.0, 1.0);
    for nu in [0.0, 1.0, 30.0, 500.0] {
        let miss = difference(&setup.modal(nu, 0.4), &last(&setup.split(nu, Partition::uniform(0.4, 40, 12))));
        assert_abs_diff_eq!(setup.energy(&miss).sqrt(), 0.0, epsilon = 1e-9);
    }
}

#[test]
fn a_step_that_divides_the_final_time_leaves_no_sliver() {
    let counts = [(1.0, 0.1), (1.0, 0.3), (0.3, 0.1), (1.0, 1.0 / 49.0), (1.0, 5.0)]
        .map(|(end, dt)| Partition::count_for(end, dt));
    assert_eq!(counts, [10.0, 4.0, 3.0, 49.0, 1.0]);
    let ends: Vec<f64> = Partition::uniform(1.0, 10, 1).into_steps().map(|step| step.end).collect();
    assert_eq!(ends, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]);
}

#[test]
fn grading_and_subdivision_place_the_slab_ends() {
    let shape = |partition: Partition| partition.into_steps().map(|step| (step.end, step.degree)).collect::<Vec<_>>();
    let graded = Partition::graded(2.0, 2, 2.0, vec![1, 3]);
    assert_eq!((graded.longest(), graded.degree_range()), (1.5, (1, 3)));
    assert_eq!(shape(graded.subdivided(2)), [(0.125, 1), (0.5, 1), (1.125, 3), (2.0, 3)]);
    let listed = Partition::listed(vec![0.0, 3.0, 4.0], vec![2]);
    assert_eq!(listed.longest(), 3.0);
    assert_eq!(shape(listed.subdivided(2).raised(3)), [(1.5, 5), (3.0, 5), (3.5, 5), (4.0, 5)]);
}

#[test]
fn each_kind_of_slab_is_factored_once() {
    let factorisations = |partition: Partition| {
        let (mut cache, mut count) = (FactorCache::new(), 0);
        for step in partition.into_steps() {
            let factor = || {
                count += 1;
                Ok(step.kind())
            };
            assert_eq!(*cache.get(&step, factor).unwrap(), step.kind());
        }
        count
    };
    assert_eq!(factorisations(Partition::uniform(1.0, 10, 2)), 1);
    assert_eq!(factorisations(Partition::graded(1.0, 10, 2.0, vec![2])), 10);
    assert_eq!(factorisations(Partition::graded(1.0, 6, 1.0, vec![1, 2, 3, 1, 2, 3])), 3);
    // Of five kinds in a cycle four are kept, so the fourth is factored twice.
    assert_eq!(factorisations(Partition::graded(1.0, 10, 1.0, [1, 2, 3, 4, 5].repeat(2))), 6);
    assert!(
        !Partition::uniform(1.0, 10, 2).may_alternate() && !Partition::graded(1.0, 10, 2.0, vec![2]).may_alternate()
    );
    assert_eq!(factorisations(Partition::listed(vec![0.0, 0.1, 0.3, 0.4, 0.6, 0.7, 0.9, 1.0], vec![2])), 2);
}
