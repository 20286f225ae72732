//! Picks the search that suits a model.

use super::encoded::CLAUSE_BUDGET;
use super::options::{Encoding, SearchTerms};
use super::state::SearchState;
use super::{plain, stepwise};
use crate::model::Strategy;
use crate::model::stepwise::Model;
use crate::solver::stepwise::encoding::Units;

/// The most work spent on an easier version of a uniform spec.
const SIDE_WORK: u64 = 20_000_000;

pub(super) fn search(model: &Model, terms: SearchTerms, state: &SearchState) {
    if terms.encoding == Some(Encoding::Units) {
        return plain::search(model, terms, state, false);
    }
    if model.strategy == Strategy::Timed {
        return stepwise::search(model, terms, state);
    }
    // Sound: a uniform strategy's run is a timed schedule too, so it costs at least the timed optimum.
    let relaxed = state.subordinate();
    let brief = SearchTerms { effort: SIDE_WORK.min(terms.effort / 2), ..terms };
    stepwise::search(model, brief, &relaxed);
    state.raise_bound(relaxed.bound());
    state.set_statistics(relaxed.statistics());
    relaxed.schedule().into_iter().for_each(|schedule| state.consider(model, schedule));
    if !state.is_settled(terms.optimize) && Units::estimate(model) > CLAUSE_BUDGET {
        // A run that comes to rest early holds for far deadlines too. Its bound says nothing about them.
        let hurried = state.subordinate();
        plain::search(&with_near_deadlines(model), brief, &hurried, true);
        hurried.schedule().into_iter().for_each(|schedule| state.consider(model, schedule));
    }
    if !state.is_settled(terms.optimize) {
        plain::search(model, terms, state, false);
    }
}

/// Leaves time for the goals to be met one after another.
fn with_near_deadlines(model: &Model) -> Model {
    let near = model.goals.iter().map(|goal| goal.earliest).max().unwrap_or(0) + model.busy_steps();
    let mut model = model.clone();
    model.goals.iter_mut().for_each(|goal| goal.deadline = goal.deadline.min(near));
    model
}
