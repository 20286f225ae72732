//! What is known of the Pareto front of cost and finish: schedules above it, and proofs below it.

use std::collections::BTreeMap;

use crate::model::{Replayed, Score, Time};
use crate::solver::bound::{Bound, Ceiling};
use crate::solver::status::Status;

/// As a deadline, it rules out no schedule.
pub(super) const EVER: Time = Time::MAX;

#[derive(Debug)]
pub(crate) struct Front {
    /// The cheapest comes first, so each finishes sooner than the one before.
    pub points: Vec<Replayed>,
    /// For some times, a bound on the cost of finishing by then. A later time has a weaker one.
    floors: BTreeMap<Time, Bound>,
    /// Sentences for the user, on why it is not complete.
    pub notes: Vec<String>,
}

/// Where a point may be missing: it would finish by `by`, and cost less than the `next` point.
#[derive(Clone, Copy)]
pub(super) struct Opening<'a> {
    pub by: Time,
    pub next: Option<&'a Replayed>,
}

impl Default for Front {
    fn default() -> Self {
        Self { points: Vec::new(), floors: BTreeMap::from([(-1, Bound::Infeasible)]), notes: Vec::new() }
    }
}

impl Front {
    /// Sound: a schedule that finishes by `by` also finishes by any later time, so the bounds of those hold for it.
    pub(super) fn least_cost(&self, by: Time) -> Bound {
        self.floors.range(by..).next().map_or(Bound::default(), |(_, &bound)| bound)
    }

    /// Takes over a proof about all schedules that finish by `by`.
    pub(super) fn raise_floor(&mut self, by: Time, bound: Bound) {
        if bound > self.least_cost(by) {
            self.floors.retain(|&time, floor| time > by || *floor > bound);
            self.floors.insert(by, bound);
        }
    }

    /// Adds `found` unless a point is as good in both respects, and drops the points that it beats.
    pub(super) fn offer(&mut self, found: Replayed) {
        let covers = |one: &Replayed, other: &Replayed| one.bill.cost <= other.bill.cost && one.finish <= other.finish;
        if !self.points.iter().any(|point| covers(point, &found)) {
            self.points.retain(|point| !covers(&found, point));
            self.points.insert(self.points.partition_point(|point| point.bill.cost < found.bill.cost), found);
        }
    }

    /// The cheapest point that finishes by `by`.
    pub(super) fn cheapest(&self, by: Time) -> Option<&Replayed> {
        self.points.get(self.points.partition_point(|point| point.finish > by))
    }

    /// The fastest point that finishes after `by`.
    pub(super) fn nearest_miss(&self, by: Time) -> Option<&Replayed> {
        self.points[..self.points.partition_point(|point| point.finish > by)].last()
    }

    /// The openings that are left, with the cheapest first.
    /// Sound: a schedule that no point covers is faster than all points that cost no more than it,
    /// and so lies in the opening after the last of them.
    pub(super) fn openings(&self) -> impl Iterator<Item = Opening<'_>> {
        let deadlines = [EVER].into_iter().chain(self.points.iter().map(|point| point.finish - 1));
        let openings = deadlines.enumerate().map(|(index, by)| Opening { by, next: self.points.get(index) });
        openings.filter(|opening| {
            !self.least_cost(opening.by).reaches(Ceiling::to_beat(opening.next.map(|next| next.bill.cost)))
        })
    }

    /// Whether it is proved that no point is missing. All its points are then optimal.
    pub fn is_complete(&self) -> bool {
        self.openings().next().is_none()
    }

    /// `Optimal` if it is proved that no schedule is better in one respect and as good in the other.
    pub fn status_of(&self, point: &Replayed) -> Status {
        let Score { cost, finish } = point.score();
        let is_proved =
            self.least_cost(finish) >= Bound::AtLeast(cost) && self.least_cost(finish - 1) > Bound::AtLeast(cost);
        if is_proved { Status::Optimal } else { Status::Feasible }
    }

    /// A cost that no schedule beats which finishes as early as `point`.
    pub fn lower_bound(&self, point: &Replayed) -> u64 {
        let bound = self.least_cost(point.finish).value().filter(|&bound| bound <= point.bill.cost);
        bound.expect("no schedule costs less than a bound")
    }

    pub fn count_proved(&self) -> usize {
        self.points.iter().filter(|point| self.status_of(point) == Status::Optimal).count()
    }

    pub fn status(&self) -> Status {
        match (self.points.is_empty(), self.is_complete()) {
            (false, true) => Status::Optimal,
            (false, false) => Status::Feasible,
            (true, true) => Status::Infeasible,
            (true, false) => Status::Unknown,
        }
    }
}
