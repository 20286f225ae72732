//! The outcome of a search.

use std::fmt;

use crate::model::{Bill, Cost, Schedule};
use crate::solver::explain::reasons::{Conflict, Why};
use crate::solver::statistics::Statistics;

/// What a search established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There is a schedule, and it is proved cheapest.
    Optimal,
    /// There is a schedule, but a cheaper one may exist.
    Feasible,
    /// It is proved that no schedule exists.
    Infeasible,
    /// The search stopped with neither a schedule nor a proof that there is none.
    Unknown,
}

impl Status {
    pub(crate) fn is_proved(self) -> bool {
        matches!(self, Self::Optimal | Self::Infeasible)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["optimal", "feasible", "infeasible", "unknown"][*self as usize])
    }
}

/// The outcome of [`solve`](crate::solve).
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) status: Status,
    /// A schedule that has passed the replay, and what the replay found it to use.
    pub(crate) best: Option<(Schedule, Bill)>,
    pub(crate) lower_bound: Cost,
    /// Sentences for the user, such as why the search stopped short of a proof.
    pub(crate) notes: Vec<String>,
    pub(crate) statistics: Statistics,
    /// For an infeasible spec.
    pub(crate) conflict: Option<Conflict>,
    /// If it was asked for.
    pub(crate) why: Option<Why>,
}

impl Solution {
    pub(crate) fn new(status: Status, best: Option<(Schedule, Bill)>, lower_bound: Cost) -> Self {
        Self {
            status,
            best,
            lower_bound,
            notes: Vec::new(),
            statistics: Statistics::default(),
            conflict: None,
            why: None,
        }
    }

    /// What the search established.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The cost of the schedule, if there is one.
    pub fn cost(&self) -> Option<u64> {
        self.best.as_ref().map(|(_, purchase)| purchase.cost)
    }

    /// A cost that no schedule can beat. `None` for an infeasible spec.
    pub fn lower_bound(&self) -> Option<u64> {
        (self.status != Status::Infeasible).then_some(self.lower_bound)
    }
}
