//! Products c·Π aᵢ^pᵢ of nodes, and sums of them, in which `tidy.rs` collects like terms.

use super::graph::Id;

/// Numbers that differ by this part, a few roundings, are taken to be equal.
const ROUNDING: f64 = 2e-15;
const LARGEST_DENOMINATOR: u32 = 1000;

#[derive(Clone, Debug)]
pub(super) struct Monomial {
    pub coefficient: f64,
    /// Bases in increasing order, each with an exponent that is not 0.
    pub factors: Vec<(Id, f64)>,
}

/// Terms with distinct factors, and none that is 0.
pub(super) type Sum = Vec<Monomial>;

impl Monomial {
    pub(super) fn number(coefficient: f64) -> Self {
        Self { coefficient, factors: Vec::new() }
    }

    pub(super) fn power(base: Id, exponent: f64) -> Self {
        Self { coefficient: 1.0, factors: vec![(base, exponent)] }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut factors = self.factors.clone();
        for &(base, exponent) in &other.factors {
            match factors.binary_search_by_key(&base, |factor| factor.0) {
                Ok(known) => factors[known].1 = rounded(cancelled(factors[known].1, exponent)),
                Err(place) => factors.insert(place, (base, exponent)),
            }
        }
        factors.retain(|&(_, exponent)| exponent != 0.0);
        Self { coefficient: self.coefficient * other.coefficient, factors }
    }

    pub(super) fn over(&self, other: &Self) -> Self {
        Self { coefficient: self.coefficient / other.coefficient, ..self.times(&other.raised(-1.0)) }
    }

    pub(super) fn raised(&self, exponent: f64) -> Self {
        let factors = self.factors.iter().map(|&(base, own)| (base, rounded(own * exponent)));
        let factors = factors.filter(|&(_, exponent)| exponent != 0.0).collect();
        Self { coefficient: libm::pow(self.coefficient, exponent), factors }
    }

    /// The coefficient as a numerator and a denominator, which is 1 if a short decimal will do.
    pub(super) fn fraction(&self) -> (f64, f64) {
        let value = self.coefficient;
        if short_decimal(value).is_none() && value.abs() < 1e6 {
            for denominator in (3..=LARGEST_DENOMINATOR).map(f64::from) {
                let numerator = (value * denominator).round();
                if are_equal(numerator, value * denominator) {
                    return (numerator, denominator);
                }
            }
        }
        (rounded(value), 1.0)
    }

    fn exponent_of(&self, base: Id) -> f64 {
        self.factors.iter().find(|factor| factor.0 == base).map_or(0.0, |factor| factor.1)
    }
}

/// Adds a term, joining it to a like one.
pub(super) fn add_to(sum: &mut Sum, term: Monomial) {
    match sum.iter_mut().find(|known| known.factors == term.factors) {
        Some(like) => like.coefficient = cancelled(like.coefficient, term.coefficient),
        None => sum.push(term),
    }
    sum.retain(|term| term.coefficient != 0.0);
}

/// What all of at least one term have in common.
pub(super) fn common_factor(sum: &[Monomial]) -> Monomial {
    let size = sum[0].coefficient.abs();
    let is_shared = size.is_normal() && sum.iter().all(|term| are_equal(term.coefficient.abs(), size));
    let sign = if sum.iter().all(|term| term.coefficient < 0.0) { -1.0 } else { 1.0 };
    let mut factors = Vec::new();
    for &(base, first) in &sum[0].factors {
        // The exponent nearest to 0 leaves no term with a pole that it did not have.
        let least = sum.iter().map(|term| term.exponent_of(base) * first.signum()).fold(f64::INFINITY, f64::min);
        if least > 0.0 {
            factors.push((base, least * first.signum()));
        }
    }
    Monomial { coefficient: if is_shared { sign * size } else { sign }, factors }
}

fn are_equal(a: f64, b: f64) -> bool {
    a.is_finite() && (a - b).abs() <= ROUNDING * a.abs()
}

/// a + b, or 0 if only rounding is left of it.
fn cancelled(a: f64, b: f64) -> f64 {
    if are_equal(a, -b) { 0.0 } else { a + b }
}

/// The decimal of at most ten digits from which only rounding has moved a number, as in 0.8 − 1.
fn short_decimal(value: f64) -> Option<f64> {
    format!("{value:.9e}").parse().ok().filter(|&decimal| are_equal(decimal, value))
}

fn rounded(value: f64) -> f64 {
    if value.fract() == 0.0 { value } else { short_decimal(value).unwrap_or(value) }
}
