//! Central differences for −(a u′)′ + u³ = f on (0, 1). Usage: solver CELLS

include!(concat!(env!("PWD"), "/mms.rs"));

/// The factor on the cubic term, which the tests change.
const CUBIC: f64 = 1.0;

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let h = 1.0 / n as f64;
    let at = |function: fn(f64, f64, f64, f64) -> f64, i: f64| function(i * h, 0.0, 0.0, 0.0);
    let mut v = vec![0.0; n + 1];
    (v[0], v[n]) = (at(u, 0.0), at(u, n as f64));
    // Newton's method. Each step is a tridiagonal solve, by v[i] = ratio[i] v[i + 1] + rest[i].
    for _ in 0..30 {
        let (mut ratio, mut rest) = (vec![0.0; n], vec![v[0]; n]);
        for i in 1..n {
            let [left, right] = [-0.5, 0.5].map(|side| at(a, i as f64 + side) / (h * h));
            let pivot = left + right + 3.0 * CUBIC * v[i] * v[i] - left * ratio[i - 1];
            ratio[i] = right / pivot;
            rest[i] = (at(f, i as f64) + 2.0 * CUBIC * v[i].powi(3) + left * rest[i - 1]) / pivot;
        }
        for i in (1..n).rev() {
            v[i] = ratio[i] * v[i + 1] + rest[i];
        }
    }
    let rows: String = (1..n).map(|i| format!("{},{},{h}\n", i as f64 * h, v[i])).collect();
    std::fs::write("solution.csv", format!("x,u,weight\n{rows}")).unwrap();
}
