//! Where the time of a search went. Nothing is decided by it.

use std::ops::Add;
use std::time::{Duration, Instant};

use crate::solver::maxsat::SatStatistics;

#[derive(Clone, Copy)]
pub(crate) enum Stage {
    Presolve,
    Bounds,
    Heuristics,
    Purchase,
    Encoding,
    Proof,
    Replay,
}

const STAGES: [&str; 7] = ["presolve", "work bounds", "heuristics", "choice of purchase", "encoding", "SAT", "replay"];

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Statistics {
    times: [Duration; STAGES.len()],
    pub sat: SatStatistics,
    pub work: u64,
}

impl Statistics {
    pub(crate) fn time<T>(&mut self, stage: Stage, action: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let result = action();
        self.times[stage as usize] += began.elapsed();
        result
    }

    /// Stages on different threads overlap.
    pub fn times(&self) -> impl Iterator<Item = (&'static str, Duration)> {
        STAGES.into_iter().zip(self.times)
    }
}

impl Add for Statistics {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        for (time, more) in self.times.iter_mut().zip(other.times) {
            *time += more;
        }
        self.sat += other.sat;
        self.work += other.work;
        self
    }
}
