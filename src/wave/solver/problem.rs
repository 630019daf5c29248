//! The problem ρ u_tt + ν u_t − ∇·(μ∇u) = f on (0, T], before any mesh is chosen.

use std::sync::Arc;

use super::Boundary;
use crate::error::Result;
use crate::formula::{Coordinate, Formula};
use crate::mesh::Mesh;
use crate::wave::vem::{Forms, Medium, Space, Stabilisation};

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub source: Source,
    /// A formula without t.
    pub nu: Formula,
    pub medium: Medium,
    pub boundary: Boundary,
    /// The final time T.
    pub end: f64,
    /// A term, and the share ε by which the data that are derived from u overstate it.
    pub slip: Option<(Term, f64)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// The solution u, from which the forcing and the initial and boundary data follow.
    Solution(Formula),
    /// The forcing and the initial values. All boundary data are 0.
    Data { f: Formula, u0: Formula, z0: Formula },
}

/// A summand of the equation, or of the condition on absorbing sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    /// ρ u_tt.
    Inertia,
    /// ν u_t.
    Damping,
    /// −∇·(μ∇u).
    Stiffness,
    /// √(ρμ) u_t.
    Absorbing,
}

impl Term {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Inertia => "inertia",
            Self::Damping => "damping",
            Self::Stiffness => "stiffness",
            Self::Absorbing => "absorbing",
        }
    }
}

impl Problem {
    /// The problem with ρ = μ = 1 and Dirichlet sides.
    pub(crate) fn new(source: Source, nu: Formula, end: f64) -> Self {
        Self { source, nu, medium: Medium::default(), boundary: Boundary::default(), end, slip: None }
    }

    /// The space of degree k whose matrices have this problem's medium and sides.
    pub(crate) fn space(&self, mesh: Arc<Mesh>, k: usize, stabilisation: Stabilisation) -> Result<Space> {
        let forms = Forms { medium: self.medium.clone(), stabilisation, open_sides: self.boundary.open_sides(&mesh)? };
        Space::new(mesh, k, forms)
    }

    pub(crate) fn solution(&self) -> Option<&Formula> {
        if let Source::Solution(u) = &self.source { Some(u) } else { None }
    }

    /// The number by which D is a multiple of M, if it is one.
    pub(crate) fn damping_ratio(&self) -> Option<f64> {
        match (self.nu.constant()?, &self.boundary.absorbing) {
            (_, Some(_)) => None,
            (0.0, None) => Some(0.0),
            (nu, None) => Some(nu / self.medium.rho.constant()?),
        }
    }

    /// ρ, ν and μ, which weigh the terms of the norms.
    pub(super) fn weights(&self) -> [&Formula; 3] {
        [&self.medium.rho, &self.nu, &self.medium.mu]
    }

    /// The terms that this problem has.
    pub(crate) fn terms(&self) -> Vec<Term> {
        let mut terms = vec![Term::Inertia];
        if self.nu.constant() != Some(0.0) {
            terms.push(Term::Damping);
        }
        terms.push(Term::Stiffness);
        if self.boundary.absorbing.is_some() {
            terms.push(Term::Absorbing);
        }
        terms
    }

    /// The same problem with ε times a term of u added to the data, as if the solver's coefficient were off by that much.
    pub(crate) fn with_slip(self, term: Term, epsilon: f64) -> Self {
        Self { slip: Some((term, epsilon)), ..self }
    }

    fn slipped(&self, term: Term, value: Formula) -> Formula {
        match self.slip {
            Some((slipped, epsilon)) if slipped == term => Formula::number(1.0 + epsilon).times(&value),
            _ => value,
        }
    }

    pub(crate) fn forcing(&self) -> Formula {
        let u = match &self.source {
            Source::Solution(u) => u,
            Source::Data { f, .. } => return f.clone(),
        };
        let u_t = u.derivative(Coordinate::T);
        let inertia = self.slipped(Term::Inertia, self.medium.rho.times(&u_t.derivative(Coordinate::T)));
        let mut f = inertia.plus(&self.slipped(Term::Damping, self.nu.times(&u_t)));
        for (axis, flux) in Coordinate::SPACE.into_iter().zip(self.flux(u)) {
            f = f.minus(&self.slipped(Term::Stiffness, flux.derivative(axis)));
        }
        f.named("the derived f", u.line())
    }

    /// μ∇u.
    pub(super) fn flux(&self, u: &Formula) -> [Formula; 3] {
        Coordinate::SPACE.map(|axis| self.medium.mu.times(&u.derivative(axis)).named("the flux of u", u.line()))
    }

    /// μ∇u and u_t, which give g on the open sides. `None` if g = 0.
    pub(super) fn boundary_data(&self) -> Option<[Formula; 4]> {
        let u = self.solution()?;
        let [x, y, z] = self.flux(u);
        Some([x, y, z, self.slipped(Term::Absorbing, u.derivative(Coordinate::T)).named("u_t", u.line())])
    }

    /// The formulas whose values at t = 0 are the initial displacement and velocity.
    pub(crate) fn initial_values(&self) -> [Formula; 2] {
        match &self.source {
            Source::Solution(u) => [u.clone(), u.derivative(Coordinate::T).named("u_t", u.line())],
            Source::Data { u0, z0, .. } => [u0.clone(), z0.clone()],
        }
    }

    /// A text that two problems share only if they are the same.
    pub(crate) fn fingerprint(&self) -> String {
        let formulas: Vec<String> = self.formulas().into_iter().map(Formula::fingerprint).collect();
        format!("{:?}", (formulas, &self.boundary, self.end))
    }

    /// The formulas as the user gave them.
    pub(crate) fn formulas(&self) -> Vec<&Formula> {
        let mut formulas = match &self.source {
            Source::Solution(u) => vec![u],
            Source::Data { f, u0, z0 } => vec![f, u0, z0],
        };
        formulas.extend(self.weights());
        formulas
    }
}
