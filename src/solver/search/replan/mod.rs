//! The search from an earlier result. It repairs that schedule by fix-and-optimise (Helber and Sahling, 2010): most
//! goals are pinned to where they were, and ever more are set free until the rest fit.
//!
//! A pinned model has fewer schedules than the spec, so only its schedules are used, and never its bounds.

mod agents;
mod disturbance;
mod pinning;
#[cfg(test)]
mod tests;

use super::dispatch;
use super::options::SearchTerms;
use super::state::SearchState;
use crate::base::index::KeyedVec;
use crate::model::{Earlier, GoalId, Model, Replayed, replay};
pub(super) use agents::with_earlier_agents;
use disturbance::free_sets;
use pinning::Pinned;

/// The work that one pinned model may take: a little for any spec, and more for each goal.
const BASE_WORK: u64 = 100_000;
const WORK_PER_GOAL: u64 = 1_000;

/// The state has the earlier result.
pub(super) fn search(terms: SearchTerms, state: &SearchState) {
    let Some(earlier) = &state.earlier else { return dispatch::search(terms, state) };
    if let Some(schedule) = &earlier.schedule {
        state.consider(schedule.clone());
    }
    let free_sets = free_sets(&state.model, earlier);
    if state.value().is_none() {
        repair(earlier, &free_sets, terms, state);
    }
    dispatch::search(terms, state);
    move_back(earlier, &free_sets, terms, state);
}

/// Finds a first schedule, with as few goals set free as it can.
fn repair(earlier: &Earlier, free_sets: &[KeyedVec<GoalId, bool>], terms: SearchTerms, state: &SearchState) {
    let model = &*state.model;
    for is_free in free_sets {
        // Most of the effort is kept for the search of the spec itself.
        let found = attempt(model, earlier, is_free, SearchTerms { effort: terms.effort / 4, ..terms }, state);
        let Some(found) = found else { continue };
        // The instant search improves on any schedule that it is given. The stepwise one only takes its cost.
        let is_enough = model.timing.is_instant() || !model.objectives.prefer(earlier.score, found.score());
        state.offer(found.into());
        if is_enough {
            return;
        }
    }
}

/// Looks for a schedule that is as good as the best, and moves fewer goals.
fn move_back(earlier: &Earlier, free_sets: &[KeyedVec<GoalId, bool>], terms: SearchTerms, state: &SearchState) {
    let model = &*state.model;
    let Some(best) = state.schedule().filter(|_| !state.is_stopped()).and_then(|best| replay(model, best).ok()) else {
        return;
    };
    let mut as_good = model.clone();
    for &objective in model.objectives.in_order() {
        as_good = as_good.matching(objective, best.score());
    }
    let count_moved = |replayed| earlier.moved(model, &with_earlier_agents(model, earlier, replayed).schedule).count();
    let moved = count_moved(best);
    for is_free in free_sets.iter().filter(|_| moved > 0) {
        if let Some(found) = attempt(&as_good, earlier, is_free, SearchTerms { optimize: false, ..terms }, state) {
            if count_moved(found.clone()) < moved {
                state.replace(found);
            }
            return;
        }
    }
}

/// A schedule of `model` in which only goals that are free have moved, if a short search finds one.
fn attempt(
    model: &Model,
    earlier: &Earlier,
    is_free: &KeyedVec<GoalId, bool>,
    terms: SearchTerms,
    state: &SearchState,
) -> Option<Replayed> {
    let before = state.statistics();
    let effort = terms.effort.saturating_sub(before.work).min(BASE_WORK + WORK_PER_GOAL * model.goals.len() as u64);
    if effort == 0 || state.is_stopped() {
        return None;
    }
    let Pinned { model: pinned, earlier: guide, modes } = Pinned::new(model, earlier, is_free);
    let aside = state.aside(pinned, guide);
    dispatch::search(SearchTerms { effort, is_limited: true, gap: 0.0, ..terms }, &aside);
    state.set_statistics(before + aside.statistics());
    replay(model, modes.restore(aside.schedule()?)).ok()
}
