//! A study of a solver of your own: finite differences for −(a u′)′ = f on (0, 1).

use std::path::Path;

use dgvem::{Case, Measurement, Prediction, Result, Solver};

struct FiniteDifferences;

impl Solver for FiniteDifferences {
    fn parameters(&self) -> &[&str] {
        &["n"]
    }

    fn solve(&self, case: &Case) -> Result<Measurement> {
        let n = case.whole("n")?;
        let h = 1.0 / n as f64;
        let (u, a, f) = (case.function("u")?, case.function("a")?, case.function("f")?);
        let at = |function: &dgvem::Function, node: f64| function.at(node * h, 0.0, 0.0, 0.0);

        // Thomas's algorithm: eliminate from the left, until v[i] = offset[i] + slope[i] v[i + 1].
        let (mut offset, mut slope) = (vec![at(&u, 0.0); n], vec![0.0; n]);
        for i in 1..n {
            let (left, right) = (at(&a, i as f64 - 0.5), at(&a, i as f64 + 0.5));
            let pivot = left + right - left * slope[i - 1];
            slope[i] = right / pivot;
            offset[i] = (h * h * at(&f, i as f64) + left * offset[i - 1]) / pivot;
        }
        let (mut v, mut squares) = (at(&u, n as f64), 0.0);
        for i in (0..n).rev() {
            v = offset[i] + slope[i] * v;
            squares += h * (v - at(&u, i as f64)).powi(2);
        }
        // The condition number grows as n², and the round-off with it.
        Ok(Measurement::default().with_error("l2", squares.sqrt(), f64::EPSILON * (n * n) as f64))
    }

    fn predict(&self, _norm: &str, _levels: &[Case]) -> Option<Prediction> {
        Some(Prediction::Algebraic(2.0))
    }
}

fn main() -> Result<()> {
    let study = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/own_solver/diffusion.toml");
    let report = dgvem::run_study_with(study, FiniteDifferences)?;
    print!("{report}");
    for found in report.errors() {
        println!("{}, level {}: {} = {:.3e}", found.series, found.level, found.norm, found.error);
    }
    assert!(report.verdicts().iter().all(|verdict| verdict.passed));

    // A project blesses once, commits the golden files, and from then on only compares.
    let (reports, golden) = ("target/own_solver/reports", "target/own_solver/golden");
    print!("{}", report.bless(reports, golden)?);
    let outcome = report.compare(reports, golden)?;
    assert!(outcome.passed(), "{outcome}");
    Ok(())
}
