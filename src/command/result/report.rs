//! From the norms of each unknown's error to a measurement, with what the file itself does to them.

use super::Exact;
use super::fields::Computed;
use crate::error::{Error, Result};
use crate::mesh::{Point, Rounding, coordinates};
use crate::results::Measurement;

/// The round-off of a solver that works in double precision, over the size of its solution.
pub(super) const SOLVER_ROUND_OFF: f64 = 1e-12;
/// Noise adds to an error in quadrature, so it bends a rate only where the error is within this factor of its bound.
const NOISE_MARGIN: f64 = 2.0;
/// Errors that hide in fewer digits may be those of a wrong solver, so they never count as round-off.
const FEWEST_DIGITS: usize = 6;
/// The file's digits get a note once the error is within this factor of their noise.
const NEAR_NOISE: f64 = 10.0;

/// What was measured of a solution.
#[derive(Default)]
pub(super) struct Solution {
    pub norms: Vec<Norm>,
    pub notes: Vec<String>,
    pub gaps: Vec<Gap>,
}

pub(super) struct Norm {
    pub unknown: String,
    pub name: &'static str,
    pub error: f64,
    pub round_off: f64,
    /// The highest rate in h that the file can show, and why.
    pub limit: Option<(f64, String)>,
}

/// A norm that the result cannot give, or with no name, any norm of the unknown.
pub(super) struct Gap {
    pub unknown: String,
    pub name: Option<&'static str>,
    pub cause: String,
}

/// The size of an exact solution, which scales the noise in a computed one.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub value: f64,
    pub slope: f64,
}

impl Solution {
    /// Notes the unknowns that were not `found`, each with the cause that `lacks` gives.
    pub fn lacking(exact: Exact, found: &[Computed], lacks: impl Fn(&super::Unknown) -> String) -> Self {
        let missing = exact.unknowns.iter().filter(|unknown| found.iter().all(|one| one.name != unknown.name));
        let gaps = missing.map(|unknown| Gap { unknown: unknown.name.clone(), name: None, cause: lacks(unknown) });
        Self { gaps: gaps.collect(), ..Self::default() }
    }

    /// How far round-off and the file's digits may move the error at a point.
    /// They get a note if the root mean square of the error is near that.
    pub fn noise(&mut self, computed: &Computed, points: &[Point], size: Size, mean_error: f64) -> f64 {
        let solver_noise = SOLVER_ROUND_OFF * size.value;
        let coordinates = coordinates(points);
        let fields = computed
            .components
            .iter()
            .map(|one| (format!("values of `{}`", one.field.name), &one.field.values, 1.0, true));
        // A point that has moved by δ has the value of u from a place δ away.
        let sources = fields.chain([("coordinates".to_owned(), &coordinates, size.slope, false)]);
        let mut file_noise: f64 = 0.0;
        for (what, numbers, gain, are_values) in sources {
            let certain = Rounding::of(numbers);
            // Short coordinates are those of a grid, but short values may well be rounded.
            let possible = if are_values { Rounding::possible_in(numbers) } else { None };
            let Some(Rounding { digits, error }) = certain.or(possible) else { continue };
            if certain.is_some() && digits >= FEWEST_DIGITS {
                file_noise = file_noise.hypot(gain * error);
            }
            if gain * error > solver_noise && solver_noise < mean_error && mean_error < NEAR_NOISE * gain * error {
                self.note_digits(&what, digits);
            }
        }
        NOISE_MARGIN * file_noise + solver_noise
    }

    fn note_digits(&mut self, what: &str, digits: usize) {
        let precision =
            if digits == 7 { "single precision, or 7 digits".to_owned() } else { format!("{digits} digits") };
        let note = format!(
            "The result's {what} have only {precision}, so small errors show the file's precision and not the solver's. \
             Write them as Float64, or with 17 digits."
        );
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

pub(super) fn measurement(solution: &Solution, exact: Exact, judged: &[&str]) -> Result<Measurement> {
    // One unknown's norms go by either name, so that a study need not change when a second is added.
    let full_name = |unknown: &str, norm: &str| {
        let long = format!("{unknown}_{norm}");
        if exact.unknowns.len() > 1 || judged.contains(&long.as_str()) { long } else { norm.to_owned() }
    };
    let mut measurement = Measurement::default();
    measurement.notes.clone_from(&solution.notes);
    for Norm { unknown, name, error, round_off, limit } in &solution.norms {
        let name = full_name(unknown, name);
        measurement = measurement.with_error(&name, *error, *round_off);
        if let Some((rate, reason)) = limit {
            measurement.limit_rate(&name, *rate, reason);
        }
    }
    let Some(missing) = judged.iter().find(|norm| measurement.error(norm).is_none()) else { return Ok(measurement) };
    let explains = |gap: &&Gap| match gap.name {
        Some(name) => full_name(&gap.unknown, name) == *missing,
        None => missing.starts_with(&format!("{}_", gap.unknown)),
    };
    let cause = solution.gaps.iter().find(explains).map(|gap| format!(": {}", gap.cause)).unwrap_or_default();
    let given = measurement.norms().collect::<Vec<_>>().join(", ");
    Err(Error::new(format!("the result gives no norm `{missing}`{cause}")).with_help(format!("It gives {given}.")))
}

/// The greater of two numbers, or NaN if either is.
pub(super) fn max_or_nan(a: f64, b: f64) -> f64 {
    if b > a || b.is_nan() { b } else { a }
}
