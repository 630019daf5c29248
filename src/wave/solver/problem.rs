//! The problem u_tt + ν u_t − Δu = f on (0, T], before any mesh is chosen.

use crate::formula::{Coordinate, Formula};

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub source: Source,
    /// A formula without t.
    pub nu: Formula,
    /// The final time T.
    pub end: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// The solution u, from which the forcing and the initial and boundary values follow.
    Solution(Formula),
    /// The forcing and the initial values, with u = 0 on the boundary.
    Data { f: Formula, u0: Formula, z0: Formula },
}

impl Problem {
    pub(crate) fn solution(&self) -> Option<&Formula> {
        if let Source::Solution(u) = &self.source { Some(u) } else { None }
    }

    pub(crate) fn forcing(&self) -> Formula {
        let u = match &self.source {
            Source::Solution(u) => u,
            Source::Data { f, .. } => return f.clone(),
        };
        let rate = u.derivative(Coordinate::T);
        let in_time = rate.derivative(Coordinate::T).plus(&self.nu.times(&rate));
        let f = Coordinate::SPACE.into_iter().fold(in_time, |f, axis| f.minus(&u.derivative(axis).derivative(axis)));
        f.named("the derived f", u.line())
    }

    /// The formulas whose values at t = 0 are the initial displacement and velocity.
    pub(crate) fn initial_values(&self) -> [Formula; 2] {
        match &self.source {
            Source::Solution(u) => [u.clone(), u.derivative(Coordinate::T).named("u_t", u.line())],
            Source::Data { u0, z0, .. } => [u0.clone(), z0.clone()],
        }
    }

    /// The formulas as the user gave them.
    pub(crate) fn formulas(&self) -> Vec<&Formula> {
        match &self.source {
            Source::Solution(u) => vec![u, &self.nu],
            Source::Data { f, u0, z0 } => vec![f, u0, z0, &self.nu],
        }
    }
}
