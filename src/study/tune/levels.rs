//! The values of a new level, continued from those that `[refine]` lists.

use crate::error::{Error, Result};
use crate::rates::Remedy;
use crate::study::file::Value;
use crate::study::{Case, Plan, Role, mesh_ratio};

/// A new level divides the step by this. A smaller ratio costs less, but its rate has more noise.
const RATIO: f64 = 2.0;
/// Levels that are closer than this have no room for another between them.
const CLOSEST: f64 = 1.3;

pub(super) struct NewLevel {
    /// Its place in the lists.
    pub place: usize,
    /// One for each list.
    pub values: Vec<Value>,
}

/// As in "mesh = squares:16, dt = 1/32".
pub(super) fn describe(case: &Case) -> String {
    refined(case).map(|value| format!("{} = {}", value.key(), value.written())).collect::<Vec<_>>().join(", ")
}

fn refined(case: &Case) -> impl Iterator<Item = &Value> {
    case.parameters().filter(|(role, _)| *role == Role::Refined).map(|(_, value)| value)
}

/// The level that `remedy` asks for, among the `cases` of one series.
pub(super) fn new_level(plan: &Plan, cases: &[Case], remedy: Remedy) -> Result<NewLevel> {
    let ladder = Ladder::new(plan, cases)?;
    let (coarsest, finest) = (ladder.order[0], ladder.order[cases.len() - 1]);
    let stride = ladder.stride(&cases[finest])?;
    let (from, distance) = match remedy {
        Remedy::Coarser => (coarsest, -stride),
        Remedy::After(level) => {
            let next = ladder.order.iter().skip_while(|&&known| known != level).nth(1);
            let gap = next.map_or(0.0, |&next| ladder.resolutions[next] - ladder.resolutions[level]);
            if gap < if ladder.is_degree { 2.0 } else { libm::log(CLOSEST) } {
                return Err(Error::new("there is no room for a level between the usable ones"));
            }
            (level, if ladder.is_degree { (gap / 2.0).floor() } else { gap / 2.0 })
        }
        _ => (finest, stride),
    };
    let values: Vec<Value> =
        refined(&cases[from]).map(|value| ladder.moved(value, from, distance)).collect::<Result<_>>()?;
    let is_known = |case: &Case| refined(case).zip(&values).all(|(old, new)| old.to_toml() == new.to_toml());
    if cases.iter().any(is_known) {
        return Err(Error::new("the lists under [refine] cannot go on in that direction"));
    }
    let goes_after = (distance > 0.0) == (coarsest <= finest);
    Ok(NewLevel { place: from + usize::from(goes_after), values })
}

/// The levels of one series by their resolution: a degree, or −ln of a step size.
struct Ladder<'a> {
    plan: &'a Plan,
    cases: &'a [Case],
    is_degree: bool,
    resolutions: Vec<f64>,
    /// The levels from coarse to fine.
    order: Vec<usize>,
}

impl<'a> Ladder<'a> {
    fn new(plan: &'a Plan, cases: &'a [Case]) -> Result<Self> {
        let is_degree = plan.outline.refined.as_ref().is_some_and(|refined| refined.variable.is_degree());
        let mut ladder = Self { plan, cases, is_degree, resolutions: Vec::new(), order: (0..cases.len()).collect() };
        ladder.resolutions = cases.iter().map(|case| ladder.resolution(case)).collect::<Result<_>>()?;
        ladder.order.sort_by(|&a, &b| ladder.resolutions[a].total_cmp(&ladder.resolutions[b]));
        Ok(ladder)
    }

    fn resolution(&self, case: &Case) -> Result<f64> {
        let x = self.plan.x(case)?.unwrap_or(f64::NAN);
        Ok(if self.is_degree { x } else { -libm::log(x) })
    }

    /// The distance in resolution to a new level at either end.
    fn stride(&self, finest: &Case) -> Result<f64> {
        let mesh = finest.mesh()?.filter(|_| finest.is_refined("mesh"));
        Ok(if self.is_degree { 1.0 } else { libm::log(mesh.map_or(RATIO, |named| mesh_ratio(named.mesh.dimension()))) })
    }

    /// The value that one list has at this `distance` in resolution from the level `from`.
    fn moved(&self, value: &Value, from: usize, distance: f64) -> Result<Value> {
        let (name, case) = (value.key(), &self.cases[from]);
        let (first, last) = (self.order[0], self.order[self.order.len() - 1]);
        let span = self.resolutions[last] - self.resolutions[first];
        if name == "mesh" {
            let size = |level: usize| Ok(self.cases[level].mesh()?.map_or(1.0, |named| named.mesh.h()));
            let ratio: Result<f64> = size(first).and_then(|coarse| Ok(coarse / size(last)?));
            let power = if span > 0.0 { libm::log(ratio?) / span } else { 1.0 };
            return scaled_mesh(case, libm::exp(power * distance));
        }
        let number = |level: usize| {
            let cause = format!("`{name}` is not a list of numbers, so it cannot be continued");
            self.cases[level].number(name).map_err(|_| Error::new(cause))
        };
        let (own, coarse, fine) = (number(from)?, number(first)?, number(last)?);
        let is_whole =
            name != "dt" && (0..self.cases.len()).all(|level| number(level).is_ok_and(|one| one.fract() == 0.0));
        let is_degree = self.is_degree || matches!(name, "k" | "r");
        let continued = match (is_degree && is_whole, span > 0.0) {
            (true, true) => own + (fine - coarse) / span * distance,
            (true, false) => own + distance.signum(),
            (false, true) => own * libm::pow(fine / coarse, distance / span),
            (false, false) => own * libm::exp(if is_whole { distance } else { -distance }),
        };
        let mut best = if is_whole { continued.round() } else { continued };
        if !self.is_degree && refined(case).count() == 1 {
            best = self.nearest(name, from, distance, best, is_whole);
        }
        if !best.is_finite() || (best <= 0.0 && own > 0.0) {
            return Err(Error::new(format!("`{name}` cannot go on in that direction")));
        }
        Ok(written_like(value, best))
    }

    /// A list may count cells, points or refinements. Of the values that continue each kind, this is the one whose
    /// step size comes nearest to the aim.
    fn nearest(&self, name: &str, from: usize, distance: f64, guess: f64, is_whole: bool) -> f64 {
        let (case, aim) = (&self.cases[from], self.resolutions[from] + distance);
        let (own, ratio) = (case.number(name).unwrap_or(f64::NAN), libm::exp(distance));
        let mut candidates = vec![own * ratio, own / ratio, guess, own * ratio * ratio];
        if is_whole {
            candidates.extend([(own - 1.0) * ratio + 1.0, (own + 1.0) * ratio - 1.0, own + 1.0, own - 1.0]);
            candidates = candidates.into_iter().map(f64::round).collect();
        }
        let miss = |candidate: f64| match self.resolution(&case.with(name, candidate)) {
            Ok(resolution) if resolution.is_finite() && candidate != own => (resolution - aim).abs(),
            _ => f64::INFINITY,
        };
        // Among those that are as good to rounding, the first wins.
        candidates
            .into_iter()
            .reduce(|best, next| if miss(next) < miss(best) - 1e-9 { next } else { best })
            .unwrap_or(guess)
    }
}

fn scaled_mesh(case: &Case, factor: f64) -> Result<Value> {
    match case.mesh_source()?.and_then(|(_, source)| source.scaled(factor)) {
        Some((name, _)) => Ok(Value::of_text("mesh", &name)),
        None => Err(Error::new("no further mesh can be made: list more mesh files, or use a generator")),
    }
}

/// A number as a person would continue the list: "1/32" after "1/16", and no more digits than are needed.
fn written_like(old: &Value, number: f64) -> Value {
    let rounded: f64 = format!("{number:.5e}").parse().unwrap_or(number);
    let inverse = (1.0 / number).round();
    let is_fraction = inverse > 1.0 && (inverse * number - 1.0).abs() < 1e-9;
    if number.fract() == 0.0 {
        Value::of_number(old.key(), number)
    } else if is_fraction && (old.text().is_ok() || (rounded / number - 1.0).abs() > 1e-9) {
        Value::of_text(old.key(), &format!("1/{inverse}"))
    } else {
        Value::of_number(old.key(), rounded)
    }
}

/// The reference's values, one stride finer in whatever `level` refines.
pub(super) fn finer_reference(reference: &Case, level: &Case) -> Vec<Value> {
    let refines_time = level.is_refined("dt") || level.is_refined("steps");
    let finer = |value: &Value| match value.key() {
        "mesh" if level.is_refined("mesh") => scaled_mesh(reference, RATIO).ok(),
        "dt" if refines_time => Some(written_like(value, reference.number("dt").ok()? / RATIO)),
        "steps" if refines_time => Some(written_like(value, reference.number("steps").ok()? * RATIO)),
        name @ ("k" | "r") if level.is_refined(name) => Some(written_like(value, reference.number(name).ok()? + 1.0)),
        _ => None,
    };
    reference.parameters().filter_map(|(_, value)| finer(value)).collect()
}
