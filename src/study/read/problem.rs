//! The table `[problem]`.

use super::document::{Table, Value};
use super::keys;
use crate::error::{Error, Result};
use crate::formula::{Coordinate, Formula};
use crate::study::definition::Regularity;
use crate::wave::solver::{Problem, Source};

pub(super) fn read(top: &Table<'_>, warnings: &mut Vec<String>) -> Result<(Problem, Regularity)> {
    let table = top.table("problem", keys::PROBLEM)?;
    let end = table.read("T", Value::positive)?.unwrap_or(1.0);
    let nu = table.read("nu", damping)?.unwrap_or(Formula::number(1.0));
    let data = |key| Ok(table.read(key, Value::formula)?.unwrap_or(Formula::number(0.0)));
    let source = match table.read("u", Value::formula)? {
        Some(u) => Source::Solution(u),
        None if ["f", "u0", "z0"].iter().any(|key| table.get(key).is_some()) => {
            Source::Data { f: data("f")?, u0: data("u0")?, z0: data("z0")? }
        }
        None => {
            let error = Error::new("the study has no problem to solve")
                .on_line(top.get("problem").map_or(1, |table| table.line()));
            return Err(error.with_help("under [problem], give the solution `u`, or some of `f`, `u0` and `z0`"));
        }
    };
    let problem = Problem::new(source, nu, end);
    if problem.solution().is_some() {
        let [u0, z0] = problem.initial_values();
        for (key, implied, until) in [("f", problem.forcing(), end), ("u0", u0, 0.0), ("z0", z0, 0.0)] {
            table.read(key, |given| require_agreement(given, &implied, until))?;
        }
    } else if table.get("nu").is_none() {
        warnings.push("`nu` is not given, so the damping is 1".into());
    }
    Ok((problem, regularity(&table.table("regularity", keys::REGULARITY)?)?))
}

fn damping(value: &Value<'_>) -> Result<Formula> {
    let nu = value.formula()?;
    if nu.uses(Coordinate::T) {
        return Err(value.expected("a number or a formula in x, y, z, without t"));
    }
    if nu.constant().is_some() {
        value.real("finite and not negative", |nu| nu >= 0.0 && nu.is_finite())?;
    }
    Ok(nu)
}

/// Data given beside u must be what u implies, at times up to `until`.
fn require_agreement(given: &Value<'_>, implied: &Formula, until: f64) -> Result<()> {
    let formula = given.formula()?;
    // Multiples of unrelated irrationals fill the unit cube evenly.
    let place = |n: u32| {
        [(2.0, until), (3.0, 1.0), (5.0, 1.0), (7.0, 1.0)]
            .map(|(prime, size)| (f64::sqrt(prime) * f64::from(n)).fract() * size)
    };
    let pairs: Vec<(f64, f64)> = (1..=40)
        .map(|n| (implied.at(place(n)), formula.at(place(n))))
        .filter(|(implied, _)| implied.is_finite())
        .collect();
    let scale = pairs.iter().fold(0.0, |scale, (implied, _)| implied.abs().max(scale));
    if pairs.iter().all(|(implied, given)| (implied - given).abs() <= 1e-9 * scale) {
        return Ok(());
    }
    let (key, when) = (given.key, if until == 0.0 && implied.uses(Coordinate::T) { " at t = 0" } else { "" });
    let error = given.error(format!("`{key}` does not fit `u`, which implies {key} = {implied}{when}"));
    Err(error.with_help(format!("remove `{key}`: it is derived from `u`")))
}

fn regularity(table: &Table<'_>) -> Result<Regularity> {
    let index = |key, least: f64| {
        let convert = |value: &Value<'_>| match value.written().to_lowercase().as_str() {
            "inf" | "infinity" => Ok(f64::INFINITY),
            _ => value.real(format_args!("above {least} for the theory to give a rate"), |index| index > least),
        };
        Ok(table.read(key, convert)?.unwrap_or(f64::INFINITY))
    };
    Ok(Regularity { time: index("time", 1.5)?, space: index("space", 1.0)? })
}
