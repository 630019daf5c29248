//! Records receivers, snapshots and the energy as the slabs go by.

use super::{Outcome, Scheme, Snapshot, Stepping};
use crate::error::{Error, Result};
use crate::mesh::Point;
use crate::wave::time::{Slab, State, Step};
use crate::wave::vem::{PointValue, Space};

/// DG has values within its slabs. With no more than this many, a plot of their ends alone would cut off the peaks.
const FEW_SLABS: usize = 50;

/// What to record besides the errors. Times are increasing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Recording {
    pub receivers: Vec<Point>,
    /// Times at which the receivers are read besides the slab ends.
    pub receiver_times: Vec<f64>,
    pub snapshots: Vec<f64>,
    pub energy: bool,
}

impl Recording {
    /// Times closer than this share of themselves are the same time.
    pub(crate) const SAME_TIME: f64 = 1e-12;
}

pub(super) struct Recorder<'a> {
    space: &'a Space,
    receivers: Vec<PointValue>,
    /// The receivers are read this many times in each slab.
    parts: usize,
    /// The times that are still to come.
    receiver_times: &'a [f64],
    snapshots: &'a [f64],
    energy: bool,
    pub outcome: Outcome,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(space: &'a Space, recording: &'a Recording, stepping: &Stepping) -> Result<Self> {
        let outside = |point: &Point| Error::new(format!("the receiver {:?} lies outside the mesh", point.as_slice()));
        let locate = |point| space.point_value(point).ok_or_else(|| outside(point));
        let receivers: Vec<PointValue> = recording.receivers.iter().map(locate).collect::<Result<_>>()?;
        let histories = vec![Vec::new(); receivers.len()];
        let is_coarse = stepping.scheme == Scheme::Dg && stepping.slabs.count() <= FEW_SLABS && !receivers.is_empty();
        Ok(Self {
            space,
            receivers,
            parts: if is_coarse { 4 } else { 1 },
            receiver_times: &recording.receiver_times,
            snapshots: &recording.snapshots,
            energy: recording.energy,
            outcome: Outcome { dofs: space.pattern().free, receivers: histories, ..Outcome::default() },
        })
    }

    pub(super) fn add(&mut self, slab: &Slab) {
        let Step { start, end, .. } = slab.step;
        if start == 0.0 {
            self.read_receivers(0.0, &slab.before);
            self.read_energy(0.0, &slab.before);
        }
        for time in self.readings_within(&slab.step) {
            self.read_receivers(time, &slab.state_at(slab.fraction(time)));
        }
        if self.energy || !self.receivers.is_empty() {
            let after = slab.state_at(1.0);
            self.read_receivers(end, &after);
            self.read_energy(end, &after);
        }
        for &time in take_until(&mut self.snapshots, end) {
            let state = if time == 0.0 { &slab.before } else { &slab.state_at(slab.fraction(time)) };
            self.outcome.snapshots.push(Snapshot {
                time,
                displacement: self.space.vertex_values(&state.displacement),
                velocity: self.space.vertex_values(&state.velocity),
                cell_means: self.space.cell_means(&state.displacement),
            });
        }
    }

    /// The times strictly inside a slab at which the receivers are read.
    fn readings_within(&mut self, step: &Step) -> Vec<f64> {
        let parts = self.parts as f64;
        let mut times: Vec<f64> = (1..self.parts).map(|part| step.start + step.length * part as f64 / parts).collect();
        times.extend(take_until(&mut self.receiver_times, step.end));
        times.retain(|&time| is_after(time, step.start) && is_after(step.end, time));
        times.sort_by(f64::total_cmp);
        times.dedup_by(|later, earlier| !is_after(*later, *earlier));
        times
    }

    fn read_receivers(&mut self, time: f64, state: &State) {
        for (receiver, history) in self.receivers.iter().zip(&mut self.outcome.receivers) {
            history.push((time, receiver.of(&state.displacement)));
        }
    }

    fn read_energy(&mut self, time: f64, state: &State) {
        if self.energy {
            let kinetic = self.space.mass.squared_norm(&state.velocity);
            self.outcome.energy.push((time, (kinetic + self.space.stiffness.squared_norm(&state.displacement)) / 2.0));
        }
    }
}

/// Whether `time` is later than `other` by more than rounding.
fn is_after(time: f64, other: f64) -> bool {
    time > other * (1.0 + Recording::SAME_TIME)
}

/// Takes the times up to `limit` off the front of a list.
fn take_until<'a>(times: &mut &'a [f64], limit: f64) -> &'a [f64] {
    let taken;
    (taken, *times) = times.split_at(times.partition_point(|&time| !is_after(time, limit)));
    taken
}
