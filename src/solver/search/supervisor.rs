//! Runs a search on a thread of its own, and answers from its state when time is up.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::dispatch::search;
use super::options::{SearchTerms, SolveOptions};
use super::solution::Solution;
use super::state::SearchState;
use crate::model::{Mode, Model, Schedule};
use crate::solver::explain::Question;
use crate::solver::status::Status;

const GLANCE: Duration = Duration::from_millis(10);
const REPORT: Duration = Duration::from_millis(100);

/// The limits of one call from a user, which all the searches that it takes share.
pub(crate) struct Supervisor<'a> {
    pub options: &'a SolveOptions,
    began: Instant,
    /// Whether a search has been stopped. What is left of the time is then set aside for its answer.
    is_over: Cell<bool>,
}

impl<'a> Supervisor<'a> {
    pub fn new(options: &'a SolveOptions) -> Self {
        Self { options, began: Instant::now(), is_over: Cell::new(false) }
    }

    /// What has ended the call early, if anything.
    pub fn interruption(&self) -> Option<&'static str> {
        self.interruption_in(Duration::ZERO)
    }

    /// What will have ended the call after `delay`, if anything.
    fn interruption_in(&self, delay: Duration) -> Option<&'static str> {
        let is_late =
            self.options.time_limit.is_some_and(|limit| self.is_over.get() || self.began.elapsed() + delay >= limit);
        let cancelled = self.options.cancel.as_ref().is_some_and(|cancel| cancel.is_cancelled());
        [(cancelled, "the search was interrupted"), (is_late, "the time limit was reached")]
            .into_iter()
            .find_map(|(so, why)| so.then_some(why))
    }

    /// Searches as the user asked, starting from `known` if that keeps the rules.
    pub fn solve(&self, model: &Arc<Model>, known: Option<Schedule>) -> Solution {
        self.run(model, self.options.terms(), known, true)
    }

    /// Searches on a question of its own, which is not reported as progress.
    pub(super) fn solve_aside(&self, model: Model, question: Question, effort: u64) -> Solution {
        let optimize = question == Question::Optimum;
        let terms = SearchTerms { optimize, effort, encoding: None, gap: 0.0, ..self.options.terms() };
        self.run(&Arc::new(model), terms, None, false)
    }

    /// The first schedule that the user's options lead to.
    pub(super) fn first_schedule(&self, model: &Model) -> Solution {
        self.run(&Arc::new(model.clone()), SearchTerms { optimize: false, ..self.options.terms() }, None, false)
    }

    fn run(&self, model: &Arc<Model>, terms: SearchTerms, known: Option<Schedule>, report: bool) -> Solution {
        let state = Arc::new(SearchState::new(model.clone()));
        known.into_iter().for_each(|schedule| state.consider(schedule));
        let SolveOptions { time_limit, cancel, progress, .. } = self.options;
        let mut interruption = None;
        if time_limit.is_none() && cancel.is_none() && progress.is_none() {
            search(terms, &state);
        } else {
            interruption = self.supervise(terms, &state, report);
        }
        let mut solution = state.solution();
        let is_short = solution.status == Status::Unknown || solution.status == Status::Feasible && terms.optimize;
        let exhausted = (solution.statistics.work >= terms.effort).then_some("the effort limit was reached");
        let close_enough = (terms.gap > 0.0 && state.is_within(terms.gap)).then_some("the gap limit was reached");
        solution.notes.splice(..0, interruption.or(exhausted).or(close_enough).filter(|_| is_short).map(String::from));
        solution
    }

    /// A search that is left behind ends by itself after its current round.
    fn supervise(&self, terms: SearchTerms, state: &Arc<SearchState>, report: bool) -> Option<&'static str> {
        let (running, finished) = channel::<()>();
        let its_state = state.clone();
        let spawned = std::thread::Builder::new().spawn(move || {
            search(terms, &its_state);
            drop(running);
        });
        let Ok(worker) = spawned else {
            return Some("the system has no thread to spare for the search");
        };
        let (mut reported, delivery) = (Instant::now(), delivery_time(&state.model));
        while finished.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
            // A large schedule takes a while to be named, replayed and written, and the limit covers that too.
            let reserve = state.value().map_or(Duration::ZERO, |_| delivery);
            if let Some(interruption) = self.interruption_in(reserve) {
                self.is_over.set(true);
                state.stop();
                return Some(interruption);
            }
            if let Some(callback) = self.options.progress.as_ref().filter(|_| report && reported.elapsed() >= REPORT) {
                reported = Instant::now();

                callback(state.progress(self.began.elapsed()));
            }
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        None
    }
}

/// Roughly how long it takes from the end of a search until its schedule is written.
fn delivery_time(model: &Model) -> Duration {
    const NANOSECONDS_PER_ENTRY: u64 = 2_000;
    // A stepwise schedule lists each unit of each goal, and an instant one each need.
    let entries = |mode: &Mode| if model.timing.is_instant() { 2 * mode.needs.len() as u64 } else { mode.units() };
    let total: u64 = model.goals.iter().map(|goal| 2 + goal.modes.first().map_or(0, entries)).sum();
    Duration::from_nanos(total.saturating_mul(NANOSECONDS_PER_ENTRY))
}
