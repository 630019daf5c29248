//! Errors against a finer run. The runs advance in step with it, so that no history is stored.

use rayon::prelude::*;

use super::run::Run;
use super::truth::{Comparison, Recorded};
use super::{Outcome, Posed, Recording, Stepping};
use crate::error::Result;
use crate::timing::Phase;
use crate::wave::linalg::Matrix;
use crate::wave::time::Slab;

/// The outcomes of the cases, and last that of the reference.
pub(crate) fn solve_against<'a>(
    (reference, stepping): (&'a Posed<'a>, &Stepping),
    cases: &[(&'a Posed<'a>, &Stepping)],
    recording: &Recording,
    progress: &dyn Fn(f64),
) -> Result<Vec<Outcome>> {
    let mut leader = Run::new(reference, stepping, recording)?;
    let follower = |&(posed, stepping): &(&'a Posed<'a>, &Stepping)| {
        let comparison = Phase::Norms.time(|| Comparison::new(reference, posed.space))?;
        Ok(Follower { run: Run::new(posed, stepping, recording)?, comparison, slab: None, velocities: Vec::new() })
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
    comparison: Comparison<'a>,
    /// A slab that the reference has not yet passed, and the reference's u̇ at those of its nodes that it has.
    slab: Option<Slab>,
    velocities: Vec<f64>,
}

impl Follower<'_> {
    /// Measures every slab that ends within `ahead`, the reference's latest slab.
    fn catch_up(&mut self, reference: &Posed<'_>, ahead: &Slab) -> Result<()> {
        let size = reference.space.pattern().size;
        let last = (ahead.step.end >= reference.problem.end).then(|| ahead.state_at(1.0));
        while let Some(slab) = self.next_slab()? {
            let times = slab.step.times();
            let reached = times[self.velocities.len() / size..].iter().take_while(|&&time| time <= ahead.step.end);
            let fractions: Vec<f64> = reached.map(|&time| ahead.fraction(time)).collect();
            self.velocities.extend(ahead.velocity_at(&fractions).as_slice());
            if slab.step.end > ahead.step.end {
                self.slab = Some(slab);
                break;
            }
            let recorded = Recorded {
                comparison: &self.comparison,
                initial: &reference.initial,
                last: last.as_ref(),
                velocities: Matrix::from_vec(size, times.len(), std::mem::take(&mut self.velocities)),
            };
            self.run.observe(&slab, Some(&recorded))?;
        }
        Ok(())
    }

    fn next_slab(&mut self) -> Result<Option<Slab>> {
        if self.slab.is_some() { Ok(self.slab.take()) } else { self.run.advance() }
    }
}
