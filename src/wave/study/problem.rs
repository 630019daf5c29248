//! The table `[problem]`.

use super::keys::REGULARITY;
use crate::error::{Error, Result};
use crate::formula::{Coordinate, Formula, Region};
use crate::study::Case;
use crate::study::file::{Table, Value};
use crate::wave::solver::{Problem, Source};
use crate::wave::vem::Medium;

/// The Sobolev indices of u: q in time and s in space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Regularity {
    pub time: f64,
    pub space: f64,
}

pub(super) fn read(case: &Case) -> Result<(Problem, Regularity)> {
    let table = case.section("problem")?;
    let end = case.final_time()?;
    let nu = table.read("nu", damping)?.unwrap_or(Formula::number(1.0));
    let data = |key| Ok(table.read(key, Value::formula)?.unwrap_or(Formula::number(0.0)));
    let source = match table.read("u", Value::formula)? {
        Some(u) => Source::Solution(u),
        None if ["f", "u0", "z0"].iter().any(|key| table.get(key).is_some()) => {
            Source::Data { f: data("f")?, u0: data("u0")?, z0: data("z0")? }
        }
        None => {
            let error = Error::new("the study has no problem to solve").on_line(table.line.unwrap_or(1));
            return Err(error.with_help("under [problem], give the solution `u`, or some of `f`, `u0` and `z0`"));
        }
    };
    let mut problem = Problem::new(source, nu, end);
    let medium = |key| Ok(table.read(key, positive)?.unwrap_or(Formula::number(1.0)));
    problem.medium = Medium { rho: medium("rho")?, mu: medium("mu")? };
    problem.boundary = super::boundary::read(&case.section("boundary")?)?;
    if let Some(slip) = &case.slip
        && let Some(term) = problem.terms().into_iter().find(|term| term.name() == slip.term)
    {
        problem = problem.with_slip(term, slip.size);
    }
    let indices = table.read("regularity", |value| Table::of(value, REGULARITY))?.unwrap_or_default();
    Ok((problem, regularity(&indices)?))
}

fn damping(value: &Value) -> Result<Formula> {
    coefficient(value, "finite and not negative", |nu| nu >= 0.0)
}

fn positive(value: &Value) -> Result<Formula> {
    coefficient(value, "positive and finite", |value| value > 0.0)
}

/// A constant must have the right sign here. A formula is checked on each mesh.
fn coefficient(value: &Value, wanted: &str, has_the_right_sign: fn(f64) -> bool) -> Result<Formula> {
    let formula = value.formula()?;
    if formula.uses(Coordinate::T) {
        return Err(value.expected("a number or a formula in x, y, z, without t"));
    }
    if formula.constant().is_some() {
        value.real(wanted, |value| has_the_right_sign(value) && value.is_finite())?;
    }
    Ok(formula)
}

/// Data given beside u must be what u implies.
pub(super) fn require_agreement(table: &Table, problem: &Problem) -> Result<()> {
    let given = |key| table.get(key).filter(|_| problem.solution().is_some());
    if let Some(f) = given("f") {
        require_equal(f, &problem.forcing(), problem.end)?;
    }
    for (index, key) in ["u0", "z0"].into_iter().enumerate() {
        if let Some(initial) = given(key) {
            require_equal(initial, &problem.initial_values()[index], 0.0)?;
        }
    }
    Ok(())
}

/// The two must agree in the unit cube, at times up to `until`.
fn require_equal(given: &Value, implied: &Formula, until: f64) -> Result<()> {
    if implied.agrees_with(&given.formula()?, &unit_cube_until(until)) {
        return Ok(());
    }
    let (key, when) = (given.key(), if until == 0.0 && implied.uses(Coordinate::T) { " at t = 0" } else { "" });
    let error = given.error(format!("`{key}` does not fit `u`, which implies {key} = {}{when}", implied.tidied()));
    Err(error.with_help(format!("remove `{key}`: it is derived from `u`")))
}

/// Where formulas are compared before the domain is known.
pub(super) fn unit_cube_until(time: f64) -> Region {
    [[0.0, time], [0.0, 1.0], [0.0, 1.0], [0.0, 1.0]]
}

fn regularity(table: &Table) -> Result<Regularity> {
    let index = |key, least: f64| {
        let convert = |value: &Value| match value.written().to_lowercase().as_str() {
            "inf" | "infinity" => Ok(f64::INFINITY),
            _ => value.real(format_args!("above {least} for the theory to give a rate"), |index| index > least),
        };
        Ok(table.read(key, convert)?.unwrap_or(f64::INFINITY))
    };
    Ok(Regularity { time: index("time", 1.5)?, space: index("space", 1.0)? })
}
