//! Errors against a finer run. The runs advance in step with it, so that no history is stored.

use rayon::prelude::*;

use super::run::Run;
use super::truth::Recorded;
use super::{Outcome, Posed, Recording, Stepping};
use crate::error::Result;
use crate::wave::linalg::Matrix;
use crate::wave::time::Slab;

/// The outcomes of the cases, and last that of the reference. All must share one mesh.
pub(crate) fn solve_against(
    (reference, stepping): (&Posed<'_>, &Stepping),
    cases: &[(&Posed<'_>, &Stepping)],
    recording: &Recording,
    progress: &dyn Fn(f64),
) -> Result<Vec<Outcome>> {
    let mut leader = Run::new(reference, stepping, recording)?;
    let follower = |&(posed, stepping)| {
        Ok(Follower { run: Run::new(posed, stepping, recording)?, slab: None, velocities: Vec::new() })
    };
    let mut followers: Vec<Follower<'_>> = cases.iter().map(follower).collect::<Result<_>>()?;
    while let Some(slab) = leader.advance()? {
        leader.observe(&slab, None)?;
        let results: Vec<Result<()>> =
            followers.par_iter_mut().map(|follower| follower.catch_up(reference, &slab)).collect();
        results.into_iter().collect::<Result<()>>()?;
        progress(slab.step.length / reference.problem.end);
    }
    followers.into_iter().map(|follower| follower.run).chain([leader]).map(Run::outcome).collect()
}

struct Follower<'a> {
    run: Run<'a>,
    /// A slab that the reference has not yet passed, and the reference's u̇ at those of its nodes that it has.
    slab: Option<Slab>,
    velocities: Vec<f64>,
}

impl Follower<'_> {
    /// Measures every slab that ends within `ahead`, the reference's latest slab.
    fn catch_up(&mut self, reference: &Posed<'_>, ahead: &Slab) -> Result<()> {
        let size = reference.space.pattern().size;
        let last = (ahead.step.end >= reference.problem.end).then(|| ahead.state_at(1.0));
        while let Some(slab) = self.slab.take().map_or_else(|| self.run.advance(), |slab| Ok(Some(slab)))? {
            let times = slab.step.times();
            let reached = times[self.velocities.len() / size..].iter().take_while(|&&time| time <= ahead.step.end);
            let fractions: Vec<f64> = reached.map(|&time| ahead.fraction(time)).collect();
            self.velocities.extend(ahead.velocity_at(&fractions).as_slice());
            if slab.step.end > ahead.step.end {
                self.slab = Some(slab);
                break;
            }
            let recorded = Recorded {
                space: reference.space,
                measured_space: self.run.posed.space,
                initial: &reference.initial,
                last: last.as_ref(),
                velocities: Matrix::from_vec(size, times.len(), std::mem::take(&mut self.velocities)),
            };
            self.run.observe(&slab, Some(&recorded))?;
        }
        Ok(())
    }
}
