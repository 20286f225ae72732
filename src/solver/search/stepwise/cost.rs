//! The cheapest stepwise schedule, under either strategy.

use super::timed;
use crate::model::{Model, Objective, Strategy, stepwise};
use crate::solver::search::encoded::{CLAUSE_BUDGET, Encoded};
use crate::solver::search::options::{Encoding, SearchTerms};
use crate::solver::search::plain;
use crate::solver::search::state::SearchState;
use crate::solver::stepwise::encoding::Units;

/// The most work spent on an easier version of a uniform spec.
const SIDE_WORK: u64 = 20_000_000;

/// The budget is the state's to keep, as a ceiling on the cost.
pub(in crate::solver::search) fn minimize_cost(model: &Model, terms: SearchTerms, state: &SearchState) {
    let Some(narrowed) = model.stepwise() else { unreachable!("only a stepwise model comes here") };
    if terms.encoding == Some(Encoding::Units) {
        return whole_formula(&narrowed, terms, state, Runs::All);
    }
    if narrowed.strategy == Strategy::Timed {
        return timed::search(&narrowed, terms, state);
    }
    // Sound: a uniform strategy's run is a timed schedule too, so it costs at least the timed optimum.
    let (relaxed, before) = (state.subordinate(state.model.clone()), state.statistics());
    let brief = SearchTerms { effort: SIDE_WORK.min(terms.effort.saturating_sub(before.work) / 2), gap: 0.0, ..terms };
    timed::search(&narrowed, brief, &relaxed);
    state.raise_bound(relaxed.bound());
    state.set_statistics(before + relaxed.statistics());
    if let Some(schedule) = relaxed.schedule() {
        state.consider(schedule);
    }
    if !state.is_settled(terms) && Units::estimate(&narrowed) > CLAUSE_BUDGET {
        // A run that comes to rest early holds for far deadlines too. Its bound says nothing about them.
        let near = narrowed.goals.iter().map(|goal| goal.earliest).max().unwrap_or(0) + narrowed.busy_steps();
        let soon = Model { least_horizon: 0, ..model.finishing_by(near) };
        let narrowed = soon.stepwise().unwrap_or_default();
        let hurried = state.subordinate(soon.into());
        whole_formula(&narrowed, brief, &hurried, Runs::ComingToRest);
        if let Some(schedule) = hurried.schedule() {
            state.consider(schedule);
        }
    }
    if !state.is_settled(terms) {
        whole_formula(&narrowed, terms, state, Runs::All);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Runs {
    All,
    /// Only those that end in a state in which everyone idles.
    ComingToRest,
}

fn whole_formula(model: &stepwise::Model, terms: SearchTerms, state: &SearchState, runs: Runs) {
    plain::search(Units::estimate(model), Objective::Cost, terms, state, || {
        let mut encoded = Encoded::stepwise(model.clone(), Some(Encoding::Units))?;
        if runs == Runs::ComingToRest {
            encoded.come_to_rest();
        }
        Ok(encoded)
    });
}
