//! How often the verdict is wrong on seeded tables whose true rate is known.
//!
//! `cargo test --lib calibration -- --nocapture` prints the figures of `docs/verdicts.md`.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::*;

const TABLES: usize = 5_000;

struct Tables(ChaCha8Rng);

impl Tables {
    fn new() -> Self {
        Self(ChaCha8Rng::seed_from_u64(1))
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * f64::from(self.0.next_u32()) / 2f64.powi(32)
    }

    /// Errors h^rate·(1 + a·h)·(1 + noise) at h = 1, 1/2, …, with a in ±0.5 and the noise in ±`noise`.
    fn power_law(&mut self, levels: i32, rate: f64, noise: f64) -> Curve {
        let second_order = self.between(-0.5, 0.5);
        let steps = (0..levels).map(|level| 0.5f64.powi(level));
        curve(
            Variable::H,
            steps.map(|h| (h, h.powf(rate) * (1.0 + second_order * h) * (1.0 + self.between(-noise, noise)))),
        )
    }

    /// Errors decay(k)·(1 + noise) at k = 1, 2, …, with the noise in ±5% and every other error scaled by 0.7 to 1.4.
    fn in_degree(&mut self, levels: i32, decay: impl Fn(f64) -> f64) -> Curve {
        let factor = self.between(-0.5, 0.5).exp2();
        let points = (1..=levels).map(f64::from).map(|k| (k, decay(k) * wobble(k, factor) * self.between(0.95, 1.05)));
        curve(Variable::K, points)
    }

    /// The percentage of the tables from `make` that pass.
    fn passing(&mut self, mut make: impl FnMut(&mut Self) -> (Curve, Expectation)) -> f64 {
        let passes = |_: &usize| {
            let (curve, expectation) = make(self);
            unprobed(&curve, &expectation).passed
        };
        100.0 * (0..TABLES).filter(passes).count() as f64 / TABLES as f64
    }
}

#[test]
fn right_rates_pass_and_rates_half_an_order_low_do_not() {
    let mut tables = Tables::new();
    let mut passing = |levels: i32, deficit: f64, expect: fn(f64) -> Expectation| {
        tables.passing(|tables| {
            let (predicted, noise) = (tables.between(0.5, 5.0), tables.between(0.0, 0.05));
            (tables.power_law(levels, predicted - deficit, noise), expect(predicted))
        })
    };
    println!("levels, right, right and sharp, 0.25 too low, 0.5 too low");
    let (mut overall, mut sharp_overall) = (0.0, 0.0);
    for levels in 4..=7 {
        let (right, right_and_sharp) = (passing(levels, 0.0, at_least), passing(levels, 0.0, sharp));
        let (near, low) = (passing(levels, 0.25, at_least), passing(levels, 0.5, at_least));
        println!("{levels}, {right:.1}%, {right_and_sharp:.1}%, {near:.1}%, {low:.1}%");
        assert!(low < 1.0);
        overall += right / 4.0;
        sharp_overall += right_and_sharp / 4.0;
    }
    println!("all, {overall:.1}%, {sharp_overall:.1}%");
    assert!(overall > 95.0 && sharp_overall > 95.0);
}

#[test]
fn exponential_decay_passes_and_algebraic_decay_does_not() {
    let mut tables = Tables::new();
    println!("degrees, exponential, algebraic");
    for levels in 4..=7 {
        let mut passing = |low: f64, high: f64, decay: fn(f64, f64) -> f64| {
            tables.passing(|tables| {
                let rate = tables.between(low, high);
                (tables.in_degree(levels, |k| decay(k, rate)), EXPONENTIAL)
            })
        };
        let (exponential, algebraic) = (passing(1.0, 4.0, |k, c| (-c * k).exp()), passing(1.0, 8.0, |k, p| k.powf(-p)));
        println!("{levels}, {exponential:.1}%, {algebraic:.1}%");
        assert!(exponential > 95.0 && algebraic < 1.0);
    }
}
