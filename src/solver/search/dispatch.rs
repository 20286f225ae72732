//! Takes the objectives in turn, and picks the search that suits the model for each.

use super::options::SearchTerms;
use super::state::SearchState;
use super::{instant, stepwise};
use crate::model::{Model, Objective};

pub(super) fn search(terms: SearchTerms, state: &SearchState) {
    let objectives = state.model.objectives.in_order();
    minimize(&state.model, objectives[0], terms, state);
    let [first, second] = *objectives else { return };
    // The second objective only settles ties, so it waits until the first is proved, or close enough.
    if terms.optimize
        && state.is_within(terms.gap)
        && let Some(score) = state.turn_to(second)
        && !state.is_settled(terms)
    {
        minimize(&state.model.matching(first, score), second, terms, state);
    }
}

fn minimize(model: &Model, objective: Objective, terms: SearchTerms, state: &SearchState) {
    match objective {
        _ if model.timing.is_instant() => instant::minimize(model, objective, terms, state),
        Objective::Cost => stepwise::minimize_cost(model, terms, state),
        Objective::Time => stepwise::minimize_time(model, terms, state),
    }
}
