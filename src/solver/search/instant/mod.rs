//! The search for `timing instant`: presolve, a first plan, bounds, and then a portfolio.

mod portfolio;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::plain;
use crate::model::{Model, Objective, Schedule};
use crate::solver::bound::{Bound, Ceiling};
use crate::solver::instant::eager::Eager;
use crate::solver::instant::presolve::reduce;
use crate::solver::instant::worker::{Best, Knowledge};
use crate::solver::search::options::SearchTerms;
use crate::solver::search::state::{Finding, SearchState};
use crate::solver::search::{Encoded, Encoding, NO_UNITS_ENCODING};
use crate::solver::statistics::Stage;
pub(super) use portfolio::Portfolio;

pub(super) fn minimize(model: &Model, objective: Objective, terms: SearchTerms, state: &SearchState) {
    let mut before = state.statistics();
    if terms.encoding == Some(Encoding::Units) {
        return state.set_obstacle(Some(NO_UNITS_ENCODING.into()));
    }
    let Some(reduced) = before.time(Stage::Presolve, || reduce(model, objective)) else {
        return state.raise_bound(Bound::Infeasible);
    };
    if terms.encoding == Some(Encoding::Counts) {
        return plain::search(Eager::estimate(&reduced.problem), objective, terms, state, || {
            Encoded::instant(model, reduced)
        });
    }
    // The portfolio counts time in the problem's own steps.
    let scale = if objective == Objective::Time { reduced.time_scale as u64 } else { 1 };
    // A schedule from elsewhere may end between two of those. The same one on their grid is then below this ceiling.
    let ceiling = Ceiling::to_beat(state.ceiling().value().map(|value| value.div_ceil(scale)));
    let start = state.schedule().and_then(|schedule| reduced.plan(&schedule));
    let reduced = Arc::new(reduced);
    let mut portfolio = Portfolio::new(&reduced, ceiling, start, terms);
    loop {
        let Knowledge { best, bound, .. } = &portfolio.known;
        if let Some(Best { plan, score, .. }) = best.clone() {
            let (finish, reduced) = (Some(score.finish * reduced.time_scale), reduced.clone());
            state.offer(Finding {
                cost: score.cost,
                finish,
                schedule: Arc::new(move || Schedule::Instant(reduced.restore(&plan))),
            });
        }
        let bound = bound.value().map_or(Bound::Infeasible, |bound| Bound::AtLeast(bound * scale));
        state.raise_bound(bound);
        let statistics = before + portfolio.statistics();
        state.set_statistics(statistics);
        if state.is_settled(terms.optimize) || statistics.work >= terms.effort {
            return;
        }
        if portfolio.is_stuck() {
            return state.set_obstacle(Some("there can be no proof: the search has used up its memory budget".into()));
        }
        portfolio.round(terms.effort - statistics.work);
    }
}
