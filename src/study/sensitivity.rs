//! How wrong a term of the equation could be, and a study still pass.
//!
//! Adding ε times a term of u to f looks the same as a solver whose coefficient of that term is off by ε.

use super::case::Slip;
use super::{Plan, Runner, Term, assess};
use crate::error::Result;
use crate::results::{Results, Sensitivity};

/// The slips are 10⁻¹, 10⁻², … down to ten to the minus this.
const MOST_DIGITS: i32 = 8;

/// Why a study cannot be examined, if it cannot.
pub(crate) fn obstacle(plan: &Plan) -> Result<Option<&'static str>> {
    Ok(if plan.outline.refined.is_none() {
        Some("it has no [refine], and so no rates")
    } else if plan.study.reference.is_some() {
        Some("its errors are distances from a reference, which a slip would move too")
    } else if terms(plan)?.is_empty() {
        Some("it has no `u` with an equation to slip")
    } else {
        None
    })
}

/// The smallest slip in each term that each series catches. `base` has the results without a slip, and they pass.
/// `progress` hears of the share that has just been done.
pub(crate) fn examine(
    plan: &Plan,
    base: &Results,
    runner: &Runner,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Sensitivity>> {
    let terms = terms(plan)?;
    let bytes = plan.probe_bytes();
    // Each search solves its own cases, and those of one series at a time are few. So the searches run side by side.
    let found = runner.each(
        &terms,
        |_| bytes,
        |(series, term)| {
            let smallest = match term.vanishes {
                Some(_) => None,
                None => {
                    smallest_caught(|size| is_caught(plan, *series, Slip { term: term.name.clone(), size }, runner))?
                }
            };
            progress(1.0 / terms.len() as f64);
            let remark = match (&term.vanishes, smallest) {
                (Some(advice), _) => format!("This term is zero for this u: {advice}."),
                (None, None) => {
                    "A slip of a tenth hides under the error of the finest level. Add finer levels, or choose \
                a u for which this term is larger."
                        .to_owned()
                }
                (None, Some(_)) => String::new(),
            };
            Ok(Sensitivity { series: base.series[*series].label.clone(), term: term.name.clone(), smallest, remark })
        },
    );
    found.into_iter().collect()
}

/// The terms of each series.
fn terms(plan: &Plan) -> Result<Vec<(usize, Term)>> {
    let mut terms = Vec::new();
    for (series, levels) in plan.study.series().enumerate() {
        terms.extend(plan.study.solver.terms(&levels[0])?.into_iter().map(|term| (series, term)));
    }
    Ok(terms)
}

fn is_caught(plan: &Plan, series: usize, slip: Slip, runner: &Runner) -> Result<bool> {
    let during = format!("with a slip of {:e} in {}", slip.size, slip.term);
    let slipped =
        plan.with_cases(|place, case| (place / plan.study.level_count == series).then(|| case.with_slip(slip.clone())));
    let measured = slipped.study.cases.iter().map(|case| runner.solve_extra(&slipped, case, f64::INFINITY));
    let measured = measured.collect::<Result<_>>().map_err(|error| error.within(during))?;
    Ok(!assess(&slipped, measured, runner)?.passed())
}

/// Bisects over the slips, since one that is caught is caught when it is larger too.
fn smallest_caught(mut is_caught: impl FnMut(f64) -> Result<bool>) -> Result<Option<f64>> {
    let slip = |digits: i32| 1.0 / 10f64.powi(digits);
    // `caught` digits are caught, or are 0. `missed` digits are missed, or are past the last.
    let (mut caught, mut missed) = (0, MOST_DIGITS + 1);
    while missed - caught > 1 {
        let middle = (caught + missed) / 2;
        if is_caught(slip(middle))? { caught = middle } else { missed = middle }
    }
    Ok((caught > 0).then(|| slip(caught)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bisection_finds_any_threshold_in_at_most_four_runs() {
        let mut runs = Vec::new();
        for expected in
            [None, Some(1e-1), Some(1e-2), Some(1e-3), Some(1e-4), Some(1e-5), Some(1e-6), Some(1e-7), Some(1e-8)]
        {
            let mut count = 0;
            let is_caught = |size| {
                count += 1;
                Ok(expected.is_some_and(|least| size >= least))
            };
            assert_eq!(smallest_caught(is_caught).unwrap(), expected);
            runs.push(count);
        }
        // Nine outcomes need log₂ 9 = 3.17 runs on average.
        assert!(runs.iter().all(|&count| count <= 4) && runs.iter().sum::<usize>() <= 29, "{runs:?}");
    }
}
