//! Asserts the order of a solver of your own, as a test in your crate would.
//!
//! Run it with `cargo run --example assert_rate`.

use dgvem::{assert_rate, fit_rate};

/// The step size and the error at t = 1 of Heun's method for y′ = −y, y(0) = 1.
fn heun(steps: u32) -> (f64, f64) {
    let dt = 1.0 / f64::from(steps);
    let y = (0..steps).fold(1.0, |y, _| y - dt * (y + (y - dt * y)) / 2.0);
    (dt, (y - f64::exp(-1.0)).abs())
}

fn main() {
    let errors = [2, 4, 8, 16, 32, 64].map(heun);
    assert_rate(errors, 2.0);
    println!("As a second-order method: {}", fit_rate(errors, 2.0));
    println!("As a third-order method: {}", fit_rate(errors, 3.0));
}
