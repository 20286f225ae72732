//! What a search has established so far. The search writes it and anyone may read it, so an answer
//! is at hand even while Glucose, which cannot be stopped safely, is in the middle of a call.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::solution::Solution;
use crate::model::Cost;
use crate::model::stepwise::{Model, Schedule, replay};
use crate::solver::bound::{Bound, Ceiling};
use crate::solver::statistics::{Stage, Statistics};
use crate::solver::status::Status;

#[derive(Clone)]
pub(super) struct Finding {
    pub cost: Cost,
    pub schedule: Arc<dyn Fn() -> Schedule + Send + Sync>,
}

#[derive(Default)]
pub(super) struct SearchState {
    facts: Mutex<Facts>,
    /// Shared with the states of searches that serve this one.
    stopped: Arc<AtomicBool>,
}

#[derive(Clone, Default)]
struct Facts {
    best: Option<Finding>,
    bound: Bound,
    /// Why there can be no proof.
    obstacle: Option<String>,
    statistics: Statistics,
}

impl Finding {
    pub fn new(schedule: Schedule, cost: Cost) -> Self {
        Self { cost, schedule: Arc::new(move || schedule.clone()) }
    }
}

impl SearchState {
    /// An empty state that stops when this one does.
    pub fn subordinate(&self) -> Self {
        Self { facts: Mutex::default(), stopped: self.stopped.clone() }
    }

    fn facts(&self) -> MutexGuard<'_, Facts> {
        self.facts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn offer(&self, finding: Finding) {
        let best = &mut self.facts().best;
        if best.as_ref().is_none_or(|best| finding.cost < best.cost) {
            *best = Some(finding);
        }
    }

    /// Offers a schedule from elsewhere, if it keeps the rules of `model`.
    pub fn consider(&self, model: &Model, schedule: Schedule) {
        if let Ok(purchase) = replay(model, &schedule) {
            self.offer(Finding::new(schedule, purchase.cost));
        }
    }

    pub fn raise_bound(&self, bound: Bound) {
        let mut facts = self.facts();
        facts.bound = facts.bound.max(bound);
    }

    pub fn set_obstacle(&self, obstacle: Option<String>) {
        self.facts().obstacle = obstacle;
    }

    pub fn set_statistics(&self, statistics: Statistics) {
        self.facts().statistics = statistics;
    }

    pub fn statistics(&self) -> Statistics {
        self.facts().statistics
    }

    pub fn schedule(&self) -> Option<Schedule> {
        let best = self.facts().best.clone();
        best.map(|best| (best.schedule)())
    }

    pub fn ceiling(&self) -> Ceiling {
        Ceiling::to_beat(self.cost())
    }

    pub fn cost(&self) -> Option<Cost> {
        self.facts().best.as_ref().map(|best| best.cost)
    }

    pub fn bound(&self) -> Bound {
        self.facts().bound
    }

    pub fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }

    /// Whether the search has nothing left to do.
    pub fn is_settled(&self, optimize: bool) -> bool {
        self.is_stopped() || self.bound().reaches(self.ceiling()) || !optimize && self.cost().is_some()
    }

    /// The answer as it stands, with its schedule replayed.
    pub fn solution(&self, model: &Model) -> Solution {
        let Facts { best, bound, obstacle, mut statistics } = self.facts().clone();
        let judge = |finding: Finding| {
            let schedule = (finding.schedule)();
            let purchase = replay(model, &schedule)
                .unwrap_or_else(|fault| panic!("the search made a wrong schedule: {}", fault.describe(model)));
            assert!(
                bound <= Bound::AtLeast(purchase.cost),
                "a schedule costs {}, below the bound of {bound:?}",
                purchase.cost
            );
            (schedule, purchase)
        };
        let best = statistics.time(Stage::Replay, || best.map(judge));
        let status = match &best {
            Some((_, purchase)) if Bound::AtLeast(purchase.cost) == bound => Status::Optimal,
            Some(_) => Status::Feasible,
            None if bound == Bound::Infeasible => Status::Infeasible,
            None => Status::Unknown,
        };
        let mut solution = Solution::new(status, best, bound.value().unwrap_or(0));
        solution.notes.extend(obstacle.filter(|_| !status.is_proved()));
        solution.statistics = statistics;
        solution
    }
}
