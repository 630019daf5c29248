//! The driver: slabs stream past the norms and the recorder.

use std::time::Instant;

use super::norms::ErrorIntegrator;
use super::recorder::Recorder;
use super::round_off::RoundOff;
use super::truth::Truth;
use super::{Outcome, Posed, Recording, Scheme, Stepping};
use crate::error::Result;
use crate::timing::Phase;
use crate::wave::time::{Slab, Slabs};

/// Solves a problem, and measures the errors if its solution is known. `progress` hears of every slab's share of T.
pub(crate) fn solve(
    posed: &Posed<'_>,
    stepping: &Stepping,
    recording: &Recording,
    progress: &dyn Fn(f64),
) -> Result<Outcome> {
    Run::new(posed, stepping, recording)?.complete(progress)
}

/// One discretisation on its way through time.
pub(super) struct Run<'a> {
    pub posed: &'a Posed<'a>,
    pub slabs: Slabs<'a>,
    norms: ErrorIntegrator<'a>,
    recorder: Recorder<'a>,
    round_off: RoundOff,
    seconds: f64,
    warning: Option<&'static str>,
}

impl<'a> Run<'a> {
    pub(super) fn new(posed: &'a Posed<'a>, stepping: &Stepping, recording: &'a Recording) -> Result<Self> {
        let (recorder, start) = (Recorder::new(posed.space, recording, stepping)?, Instant::now());
        let slabs = stepping.march(posed)?;
        // Newmark has values at the slab ends only, so it has no norm over time.
        let norms = ErrorIntegrator::new(posed, stepping.scheme != Scheme::Newmark);
        Ok(Self {
            posed,
            slabs,
            norms,
            recorder,
            round_off: RoundOff::default(),
            seconds: start.elapsed().as_secs_f64(),
            warning: None,
        })
    }

    pub(super) fn complete(mut self, progress: &dyn Fn(f64)) -> Result<Outcome> {
        let truth = self.posed.problem.solution().map(|_| self.posed as &dyn Truth);
        while let Some(slab) = self.advance()? {
            self.observe(&slab, truth)?;
            progress(slab.step.length / self.posed.problem.end);
        }
        self.outcome()
    }

    pub(super) fn advance(&mut self) -> Result<Option<Slab>> {
        let start = Instant::now();
        let slab = self.slabs.next().transpose();
        self.seconds += start.elapsed().as_secs_f64();
        slab
    }

    pub(super) fn observe(&mut self, slab: &Slab, truth: Option<&dyn Truth>) -> Result<()> {
        Phase::Norms.time(|| {
            self.recorder.add(slab);
            self.round_off.add(slab);
            self.warning = slab.warning;
            truth.map_or(Ok(()), |truth| self.norms.add(slab, truth))
        })
    }

    pub(super) fn outcome(self) -> Result<Outcome> {
        let round_off = self.round_off.floors(self.posed)?;
        let warnings = self.warning.into_iter().map(String::from).collect();
        Ok(Outcome { errors: self.norms.errors, round_off, seconds: self.seconds, warnings, ..self.recorder.outcome })
    }
}
