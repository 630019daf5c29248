//! The choice of a scheme in time, and its slabs.

use super::Posed;
use crate::error::{Error, Result};
use crate::wave::time::{Coupled, Damping, Iterative, Modal, Newmark, Partition, Slabs, Split, march};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scheme {
    #[default]
    Dg,
    Newmark,
    Modal,
}

/// How DG solves a slab. Both ways give the same solution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum SlabSolve {
    /// Directly if D is a multiple of M, and otherwise as the preconditioner of an iteration.
    #[default]
    Split,
    Coupled,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stepping {
    pub scheme: Scheme,
    pub solve: SlabSolve,
    pub slabs: Partition,
}

impl Stepping {
    pub(crate) fn dg(slabs: Partition) -> Self {
        Self { scheme: Scheme::Dg, solve: SlabSolve::Split, slabs }
    }

    pub(super) fn march<'a>(&self, posed: &'a Posed<'a>) -> Result<Slabs<'a>> {
        let (system, initial, steps) = (posed.system(), posed.initial.clone(), self.slabs.clone().into_steps());
        Ok(match (self.scheme, self.solve, system.damping) {
            (Scheme::Dg, SlabSolve::Split, Damping::Proportional(nu)) => march(Split::new(system, nu), initial, steps),
            (Scheme::Dg, SlabSolve::Split, Damping::General(matrix)) => {
                march(Iterative::new(system, matrix), initial, steps)
            }
            (Scheme::Dg, SlabSolve::Coupled, _) => march(Coupled::new(system), initial, steps),
            (Scheme::Newmark, ..) => march(Newmark::new(system), initial, steps),
            (Scheme::Modal, _, Damping::Proportional(nu)) => {
                let modal = Modal::new(system, nu)?;
                let steps = modal.steps(&self.slabs)?;
                march(modal, initial, steps)
            }
            (Scheme::Modal, _, Damping::General(_)) => return Err(Error::new("the modal scheme needs D = νM")),
        })
    }
}
