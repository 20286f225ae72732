//! How much of each pool a schedule uses over time.

use std::ops::Range;

use crate::base::index::{KeyedVec, filled};
use crate::model::stepwise::holdings;
use crate::model::{Model, PoolId, Replayed, Schedule, Time};

/// With more units in use, a pool is shown as an amount, and not unit by unit.
const MOST_STEPWISE_UNITS: u64 = 16;
const MOST_INSTANT_UNITS: u64 = 8;
/// A pool of which one job takes more is an amount too, like cores or memory.
const MOST_UNITS_OF_A_JOB: u64 = 2;

#[derive(Clone, Default)]
pub(super) struct Usage {
    /// They are in order of time. Where nothing is in use there is none.
    pub stretches: Vec<Stretch>,
    pub peak: u64,
    /// Whether its units are few enough to be told apart.
    pub is_small: bool,
}

/// The steps `start..end`, in which the load stays the same.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub start: Time,
    pub end: Time,
    pub load: u64,
}

pub(super) type Usages = KeyedVec<PoolId, Usage>;

pub(super) fn usages(model: &Model, best: &Replayed) -> Usages {
    let mut changes: KeyedVec<PoolId, Vec<(Time, i64)>> = filled(Vec::new(), model.pools.len());
    let mut usages: Usages = filled(Usage::default(), model.pools.len());
    for (usage, &used) in usages.iter_mut().zip(&best.bill.units) {
        usage.is_small = used <= if model.timing.is_instant() { MOST_INSTANT_UNITS } else { MOST_STEPWISE_UNITS };
    }
    match &best.schedule {
        Schedule::Instant(schedule) => {
            for run in best.schedule.runs(model) {
                for (pool, count) in schedule.placements[run.id].uses() {
                    changes[pool].extend([(run.start, count as i64), (run.end, -(count as i64))]);
                    usages[pool].is_small &= count <= MOST_UNITS_OF_A_JOB;
                }
            }
        }
        Schedule::Stepwise(schedule) => {
            for holding in holdings(&model.stepwise().unwrap_or_default(), schedule) {
                changes[holding.unit.pool].extend([(holding.first, 1), (holding.last + 1, -1)]);
            }
        }
    }
    for (usage, mut changes) in usages.iter_mut().zip(changes) {
        changes.sort_unstable();
        let mut load = 0;
        for pair in changes.windows(2) {
            let [(start, change), (end, _)] = [pair[0], pair[1]];
            load += change;
            if start < end && load > 0 {
                usage.add(Stretch { start, end, load: load as u64 });
            }
        }
    }
    usages
}

/// The steps over which use is averaged: one cycle, or from the first start to the finish.
pub(super) fn busy_period(model: &Model, best: &Replayed) -> Range<Time> {
    let first = best.schedule.runs(model).map(|run| run.start).min().filter(|_| model.timing.is_instant());
    model.cycle.map_or(first.unwrap_or(0)..best.finish + model.timing.handover(), |cycle| 0..cycle)
}

impl Usage {
    fn add(&mut self, stretch: Stretch) {
        self.peak = self.peak.max(stretch.load);
        match self.stretches.last_mut() {
            Some(last) if last.end == stretch.start && last.load == stretch.load => last.end = stretch.end,
            _ => self.stretches.push(stretch),
        }
    }

    pub fn peaks(&self) -> impl Iterator<Item = &Stretch> {
        self.stretches.iter().filter(|stretch| stretch.load == self.peak)
    }

    pub fn load_at(&self, time: Time) -> u64 {
        let next = self.stretches.get(self.stretches.partition_point(|stretch| stretch.end <= time));
        next.filter(|stretch| stretch.start <= time).map_or(0, |stretch| stretch.load)
    }

    /// The mean load over `period`, in hundredths of the peak.
    pub fn percent(&self, period: &Range<Time>) -> f64 {
        let energy =
            |stretch: &Stretch| (stretch.end.min(period.end) - stretch.start).max(0) as f64 * stretch.load as f64;
        100.0 * self.stretches.iter().map(energy).sum::<f64>()
            / (self.peak.max(1) as f64 * (period.end - period.start).max(1) as f64)
    }
}
