//! The outcome of a search.

use crate::model::stepwise::Schedule;
use crate::model::{Bill, Cost};
use crate::solver::explain::{Conflict, Why};
use crate::solver::statistics::Statistics;
use crate::solver::status::Status;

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
