//! Runs a study file, prints its table, and reads its verdicts.

fn main() -> dgvem::Result<()> {
    let path = std::env::args().nth(1).unwrap_or("studies/time.toml".into());
    let report = dgvem::run_study(path)?;
    print!("{report}");

    for rate in report.rates() {
        println!("{} in {}: {:.2?}", rate.series, rate.norm.name(), rate.observed);
    }
    assert!(report.passed());
    Ok(())
}
