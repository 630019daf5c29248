//! Legendre polynomials Lⱼ, orthonormal on [0, 1], and the Gauss and Gauss–Lobatto rules built on them.

use std::f64::consts::PI;
use std::sync::OnceLock;

use nalgebra::DMatrix;

/// A quadrature rule on [0, 1], with increasing nodes.
pub(crate) struct LineRule {
    pub nodes: Vec<f64>,
    pub weights: Vec<f64>,
}

const MOST_NODES: usize = 40;

/// The rule with `count` nodes that is exact to degree 2·count − 1.
pub(crate) fn gauss(count: usize) -> &'static LineRule {
    static RULES: [OnceLock<LineRule>; MOST_NODES] = [const { OnceLock::new() }; MOST_NODES];
    RULES[count].get_or_init(|| {
        let n = count as f64;
        let slope = |x: f64, (value, below): (f64, f64)| n * (below - x * value) / (1.0 - x * x);
        let node = |i: usize| {
            let guess = -libm::cos(PI * (i as f64 + 0.75) / (n + 0.5));
            let x = newton(guess, |x| classical(count, x).0 / slope(x, classical(count, x)));
            ((1.0 + x) / 2.0, 1.0 / ((1.0 - x * x) * slope(x, classical(count, x)).powi(2)))
        };
        let (nodes, weights) = (0..count).map(node).unzip();
        LineRule { nodes, weights }
    })
}

/// The rule with `degree` + 1 nodes, both ends among them, that is exact to degree 2·degree − 1.
pub(crate) fn lobatto(degree: usize) -> &'static LineRule {
    static RULES: [OnceLock<LineRule>; MOST_NODES] = [const { OnceLock::new() }; MOST_NODES];
    RULES[degree].get_or_init(|| {
        let n = degree as f64;
        let node = |i: usize| {
            // The nodes are the roots of x Pₙ − Pₙ₋₁, whose derivative is (n + 1) Pₙ.
            let x = newton(-libm::cos(PI * i as f64 / n), |x| {
                let (value, below) = classical(degree, x);
                (x * value - below) / ((n + 1.0) * value)
            });
            ((1.0 + x) / 2.0, 1.0 / (n * (n + 1.0) * classical(degree, x).0.powi(2)))
        };
        let (nodes, weights) = (0..=degree).map(node).unzip();
        LineRule { nodes, weights }
    })
}

/// Lⱼ(sᵢ) in row j and column i, for j < `count`.
pub(crate) fn values(count: usize, points: &[f64]) -> DMatrix<f64> {
    DMatrix::from_fn(count, points.len(), |j, i| scale(j) * classical(j, 2.0 * points[i] - 1.0).0)
}

/// Maps values at the nodes of `rule` (rows) to the moments against the first `count` polynomials (columns).
pub(crate) fn moments(count: usize, rule: &LineRule) -> DMatrix<f64> {
    let values = values(count, &rule.nodes);
    DMatrix::from_fn(rule.nodes.len(), count, |i, j| rule.weights[i] * values[(j, i)])
}

/// Column j holds the coefficients of Lⱼ′.
pub(crate) fn derivative(count: usize) -> DMatrix<f64> {
    DMatrix::from_fn(count, count, |i, j| if i < j && (j - i) % 2 == 1 { 2.0 * scale(i) * scale(j) } else { 0.0 })
}

/// Column j holds the `count` + 1 coefficients of ∫₀ˢ Lⱼ.
pub(crate) fn antiderivative(count: usize) -> DMatrix<f64> {
    DMatrix::from_fn(count + 1, count, |i, j| match (i, j) {
        (0, 0) => 0.5,
        _ if i == j + 1 => 0.5 / (scale(i) * scale(j)),
        _ if j == i + 1 => -0.5 / (scale(i) * scale(j)),
        _ => 0.0,
    })
}

fn scale(degree: usize) -> f64 {
    (2.0 * degree as f64 + 1.0).sqrt()
}

/// Pₙ(x) and Pₙ₋₁(x) on [−1, 1].
fn classical(degree: usize, x: f64) -> (f64, f64) {
    (0..degree).fold((1.0, 0.0), |(value, below), n| {
        let n = n as f64;
        (((2.0 * n + 1.0) * x * value - n * below) / (n + 1.0), value)
    })
}

/// The guesses lie within a few percent of a node spacing, so that ten steps are ample.
fn newton(guess: f64, correction: impl Fn(f64) -> f64) -> f64 {
    (0..10).fold(guess, |x, _| x - correction(x))
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn rules_integrate_powers_up_to_their_degree() {
        for count in 1..MOST_NODES {
            for rule in [gauss(count), lobatto(count)] {
                for power in 0..2 * count as i32 {
                    let sum: f64 = rule.nodes.iter().zip(&rule.weights).map(|(s, w)| w * s.powi(power)).sum();
                    assert_abs_diff_eq!(sum, 1.0 / f64::from(power + 1), epsilon = 1e-14);
                }
            }
        }
    }

    #[test]
    fn polynomials_are_orthonormal_and_the_derivative_undoes_the_antiderivative() {
        let gram = values(21, &gauss(21).nodes) * moments(21, gauss(21));
        assert_abs_diff_eq!((gram - DMatrix::identity(21, 21)).norm(), 0.0, epsilon = 1e-12);
        assert_abs_diff_eq!(
            (derivative(21) * antiderivative(20) - DMatrix::identity(21, 20)).norm(),
            0.0,
            epsilon = 1e-12
        );
        assert_abs_diff_eq!(values(21, &[0.0]).tr_mul(&antiderivative(20)).norm(), 0.0, epsilon = 1e-14);
    }
}
