//! What the solver's tests share: short ways to a space, a problem and its errors.

use std::sync::Arc;

use crate::formula::{Condition, Scope};
use crate::mesh::{Mesh, generate};
pub(crate) use crate::testing::{Random, formula, seeded};
use crate::wave::solver::{Boundary, Outcome, Posed, Problem, Recording, Selector, Sides, Source, Stepping, solve};
use crate::wave::vem::{Forms, Medium, Space, Stabilisation};

pub(crate) const PAPER_U: &str = "sin(t^2) * sin(pi*x) * sin(pi*y)";

/// The space for ρ = μ = 1 and Dirichlet sides.
pub(crate) fn space(generator: &str, k: usize) -> Space {
    space_on(generate(generator), k)
}

pub(crate) fn space_on(mesh: Mesh, k: usize) -> Space {
    Space::new(Arc::new(mesh), k, Forms::default()).unwrap()
}

pub(crate) fn problem(u: &str, nu: &str, end: f64) -> Problem {
    Problem::new(Source::Solution(formula(u)), formula(nu), end)
}

pub(crate) fn outcome(problem: &Problem, space: &Space, stepping: &Stepping) -> Outcome {
    solve(&Posed::new(problem, space).unwrap(), stepping, &Recording::default(), &|_| ()).unwrap()
}

impl Problem {
    pub(crate) fn in_medium(mut self, rho: &str, mu: &str) -> Self {
        self.medium = Medium { rho: formula(rho).named("rho", None), mu: formula(mu).named("mu", None) };
        self
    }

    /// An empty condition stands for no such side.
    pub(crate) fn with_sides(mut self, neumann: &str, absorbing: &str) -> Self {
        let sides = |text: &str| {
            let condition = Condition::parse_in(text, &Scope::default()).unwrap();
            Sides { selectors: vec![Selector::Condition(condition)], line: None }
        };
        let [neumann, absorbing] = [neumann, absorbing].map(|text| (!text.is_empty()).then(|| sides(text)));
        self.boundary = Boundary { neumann, absorbing };
        self
    }

    pub(crate) fn on(&self, generator: &str, k: usize) -> Space {
        self.space(Arc::new(generate(generator)), k, Stabilisation::default()).unwrap()
    }
}
