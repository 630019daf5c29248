//! The slabs that cut (0, T], each with its length and degree.

use std::collections::HashMap;

use crate::wave::legendre::{LineRule, gauss};

pub(crate) const MOST_SLABS: usize = 10_000_000;

/// One slab, before it is solved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    pub start: f64,
    pub end: f64,
    /// end − start, and the same to the last bit for slabs that differ only by rounding.
    pub length: f64,
    pub degree: usize,
    /// How many later slabs have the same length and degree.
    pub recurrences: usize,
}

impl Step {
    /// With r + 3 points, quadrature changes the errors by about 1e-9 of their value.
    pub(crate) fn rule(&self) -> &'static LineRule {
        gauss(self.degree + 3)
    }

    /// The times of the rule's nodes.
    pub(crate) fn times(&self) -> Vec<f64> {
        self.rule().nodes.iter().map(|s| self.start + s * self.length).collect()
    }

    pub(super) fn kind(&self) -> (u64, usize) {
        (self.length.to_bits(), self.degree)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Partition {
    spacing: Spacing,
    /// One for all slabs, or one for each.
    degrees: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
enum Spacing {
    /// The ends T (n/N)^grading.
    Graded {
        end: f64,
        count: usize,
        grading: f64,
    },
    Listed {
        ends: Vec<f64>,
        lengths: Vec<f64>,
    },
}

impl Partition {
    pub(crate) fn graded(end: f64, count: usize, grading: f64, degrees: Vec<usize>) -> Self {
        Self { spacing: Spacing::Graded { end, count, grading }, degrees }
    }

    pub(crate) fn uniform(end: f64, count: usize, degree: usize) -> Self {
        Self::graded(end, count, 1.0, vec![degree])
    }

    /// `ends` increase from 0.
    pub(crate) fn listed(ends: Vec<f64>, degrees: Vec<usize>) -> Self {
        let mut lengths: Vec<f64> = ends.windows(2).map(|pair| pair[1] - pair[0]).collect();
        // Lengths that differ only by the rounding of their ends become one, and so share a factorisation.
        let mut by_length: Vec<usize> = (0..lengths.len()).collect();
        by_length.sort_by(|&a, &b| lengths[a].total_cmp(&lengths[b]));
        let (rounding, mut shared) = (4.0 * f64::EPSILON * ends[lengths.len()], 0.0);
        for slab in by_length {
            if lengths[slab] - shared > rounding.min(1e-9 * shared) {
                shared = lengths[slab];
            }
            lengths[slab] = shared;
        }
        Self { spacing: Spacing::Listed { ends, lengths }, degrees }
    }

    /// The fewest equal slabs that are no longer than `dt`, up to rounding.
    pub(crate) fn count_for(end: f64, dt: f64) -> f64 {
        (end / dt * (1.0 - 1e-12)).ceil().max(1.0)
    }

    pub(crate) fn count(&self) -> usize {
        match &self.spacing {
            Spacing::Graded { count, .. } => *count,
            Spacing::Listed { lengths, .. } => lengths.len(),
        }
    }

    pub(crate) fn grading(&self) -> f64 {
        if let Spacing::Graded { grading, .. } = self.spacing { grading } else { 1.0 }
    }

    /// The time tₙ. Each is computed afresh, since a running sum would drift.
    pub(crate) fn time(&self, n: usize) -> f64 {
        match self.spacing {
            Spacing::Graded { end, count, .. } if n == count => end,
            Spacing::Graded { end, count, grading: 1.0 } => end * n as f64 / count as f64,
            Spacing::Graded { end, count, grading } => end * libm::pow(n as f64 / count as f64, grading),
            Spacing::Listed { ref ends, .. } => ends[n],
        }
    }

    fn length(&self, n: usize) -> f64 {
        match self.spacing {
            Spacing::Graded { end, count, grading: 1.0 } => end / count as f64,
            Spacing::Graded { .. } => self.time(n + 1) - self.time(n),
            Spacing::Listed { ref lengths, .. } => lengths[n],
        }
    }

    pub(crate) fn longest(&self) -> f64 {
        match &self.spacing {
            Spacing::Graded { count, .. } => self.length(0).max(self.length(count - 1)),
            Spacing::Listed { lengths, .. } => lengths.iter().copied().fold(0.0, f64::max),
        }
    }

    /// The lowest and the highest degree.
    pub(crate) fn degree_range(&self) -> (usize, usize) {
        self.degrees.iter().fold((usize::MAX, 0), |(low, high), &degree| (low.min(degree), high.max(degree)))
    }

    /// Whether all slabs are alike, so that one factorisation serves.
    pub(crate) fn is_uniform(&self) -> bool {
        matches!(self.spacing, Spacing::Graded { grading: 1.0, .. }) && self.degrees.len() == 1
    }

    /// Whether a factorisation may have to be kept while another is in use.
    pub(crate) fn may_alternate(&self) -> bool {
        matches!(self.spacing, Spacing::Listed { .. }) || self.degrees.len() > 1
    }

    /// The same slabs, each with `extra` more degrees.
    pub(crate) fn raised(&self, extra: usize) -> Self {
        Self { spacing: self.spacing.clone(), degrees: self.degrees.iter().map(|degree| degree + extra).collect() }
    }

    /// `factor` times as many slabs, spaced in the same way.
    pub(crate) fn subdivided(&self, factor: usize) -> Self {
        let copies = if self.degrees.len() == 1 { 1 } else { factor };
        let degrees = self.degrees.iter().flat_map(|&degree| std::iter::repeat_n(degree, copies)).collect();
        match &self.spacing {
            Spacing::Graded { end, count, grading } => Self::graded(*end, count * factor, *grading, degrees),
            Spacing::Listed { ends, lengths } => {
                let cuts = |n: usize| (0..factor).map(move |part| ends[n] + lengths[n] * part as f64 / factor as f64);
                Self::listed((0..lengths.len()).flat_map(cuts).chain(ends.last().copied()).collect(), degrees)
            }
        }
    }

    pub(crate) fn into_steps(self) -> impl Iterator<Item = Step> {
        let mut to_come = HashMap::new();
        if self.may_alternate() {
            for n in 0..self.count() {
                *to_come.entry(self.step(n).kind()).or_default() += 1;
            }
        } else if self.is_uniform() {
            to_come.insert(self.step(0).kind(), self.count());
        }
        (0..self.count()).map(move |n| {
            let mut step = self.step(n);
            if let Some(count) = to_come.get_mut(&step.kind()) {
                *count -= 1;
                step.recurrences = *count;
            }
            step
        })
    }

    /// Slab n, taken alone.
    fn step(&self, n: usize) -> Step {
        let degree = self.degrees[n % self.degrees.len()];
        Step { start: self.time(n), end: self.time(n + 1), length: self.length(n), degree, recurrences: 0 }
    }
}
