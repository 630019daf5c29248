//! The tables `[check]` and `[output]`.

use super::document::{Table, Value};
use crate::error::{Error, Result};
use crate::mesh::Point;
use crate::rates::Expectation;
use crate::study::definition::{Case, Check, Study};
use crate::wave::solver::{Norm, Recording};

pub(super) fn check(table: &Table<'_>, cases: &[Case]) -> Result<Check> {
    let usual =
        if cases.iter().any(|case| case.defines(Norm::Triple, None)) { Norm::Triple } else { Norm::EnergyFinal };
    let (judged, sharp) =
        (table.read("norms", norms)?.unwrap_or(vec![usual]), table.read("sharp", norms)?.unwrap_or_default());
    if let Some((value, norm)) = table.get("sharp").zip(sharp.iter().find(|norm| !judged.contains(norm))) {
        return Err(value
            .error(format!("`{}` is sharp, but it is not judged", norm.name()))
            .with_help("add it to `norms`"));
    }
    let tolerance = table.read("tolerance", Value::positive)?.unwrap_or(Expectation::TOLERANCE);
    Ok(Check { norms: judged, sharp, tolerance, expect: table.read("expect", Value::positive)? })
}

fn norms(list: &Value<'_>) -> Result<Vec<Norm>> {
    let listed = list.each(|value| value.choice(&Norm::ALL.map(|norm| (norm.name(), norm))))?;
    Ok(listed
        .iter()
        .enumerate()
        .filter(|(index, norm)| !listed[..*index].contains(norm))
        .map(|(_, &norm)| norm)
        .collect())
}

pub(super) fn recording(table: &Table<'_>, end: f64) -> Result<Recording> {
    let within = |time: &Value<'_>| {
        time.real(format_args!("times from 0 to T = {end}"), |time| {
            (0.0..=end * (1.0 + Recording::SAME_TIME)).contains(&time)
        })
    };
    let mut snapshots =
        table.read("snapshots", |times| times.each(|time| Ok(within(time)?.min(end))))?.unwrap_or_default();
    snapshots.sort_by(f64::total_cmp);
    snapshots.dedup();
    let points = |list: &Value<'_>| {
        if list.list().iter().all(Value::is_list) { list.each(point) } else { Ok(vec![point(list)?]) }
    };
    Ok(Recording {
        receivers: table.read("receivers", points)?.unwrap_or_default(),
        receiver_times: Vec::new(),
        snapshots,
        energy: table.read("energy", Value::boolean)?.unwrap_or(false),
    })
}

fn point(list: &Value<'_>) -> Result<Point> {
    match list.each(|coordinate| coordinate.real("finite", f64::is_finite))?[..] {
        [x, y] => Ok(Point::new(x, y, 0.0)),
        [x, y, z] => Ok(Point::new(x, y, z)),
        _ => Err(list.expected("a list of points, such as [[0.5, 0.5]]")),
    }
}

/// A study that refines must not pass with nothing checked.
pub(super) fn require_something_to_judge(study: &mut Study) -> Result<()> {
    let Some(line) = study.lines.refine else { return Ok(()) };
    if study.problem.solution().is_none() && study.reference.is_none() {
        let error = Error::new("[refine] needs errors, but there is nothing to measure them against").on_line(line);
        return Err(error.with_help("give `u`, or a finer run under [reference]"));
    }
    let judged = |cases: &[Case]| study.judged_norms(cases).next().is_some();
    let unjudged: Vec<String> =
        study.series().filter(|(_, cases)| !judged(cases)).map(|(label, _)| label.to_owned()).collect();
    let help = "Newmark has only energy_final, h1_final and l2_final; name one in [check] norms";
    if unjudged.len() == study.labels.len() {
        return Err(Error::new("none of the judged norms is defined for these cases").on_line(line).with_help(help));
    }
    study.warnings.extend(unjudged.iter().map(|label| format!("the series \"{label}\" is not judged. {help}")));
    Ok(())
}
