//! The paper's search: the Max-SAT pass on the whole `units` formula.

use super::encoded::{CLAUSE_BUDGET, Encoded, affordable_clauses};
use super::options::{Encoding, SearchTerms};
use super::state::{Finding, SearchState};
use crate::model::Cost;
use crate::model::stepwise::{Model, replay};
use crate::solver::bound::Bound;
use crate::solver::maxsat::{MaxSat, Step};
use crate::solver::statistics::{Stage, Statistics};
use crate::solver::stepwise::encoding::Units;

/// The work between two looks at the state.
const STEP_WORK: u64 = 500_000;

/// With `resting`, only among runs that come to rest.
pub(super) fn search(model: &Model, terms: SearchTerms, state: &SearchState, resting: bool) {
    let (before, mut own) = (state.statistics(), Statistics::default());
    // Building cannot be stopped half-way, so a formula that would use up the effort is not begun.
    let clauses = Units::estimate(model);
    if clauses <= CLAUSE_BUDGET && clauses > affordable_clauses(terms.effort.saturating_sub(before.work)) {
        own.work = terms.effort;
        return state.set_statistics(before + own);
    }
    let mut encoded = match own.time(Stage::Encoding, || Encoded::new(model, Some(Encoding::Units))) {
        Ok(encoded) => encoded,
        Err(obstacle) => return state.set_obstacle(Some(obstacle)),
    };
    if resting {
        encoded.come_to_rest();
    }
    let mut search = own.time(Stage::Encoding, || MaxSat::new(&encoded.formula));
    while !state.is_settled(terms.optimize) && before.work + own.work < terms.effort {
        search.set_ceiling(state.ceiling());
        let limit = STEP_WORK.min(terms.effort - before.work - own.work);
        if let Step::Found { assignment, cost } = own.time(Stage::Proof, || search.step(limit)) {
            let schedule = encoded.decode(model, &assignment);
            // The formula may pay for more than the schedule uses.
            let cost: Cost = replay(model, &schedule).map_or(cost, |purchase| purchase.cost);
            state.offer(Finding::new(schedule, cost));
        }
        state.raise_bound(search.lower_bound().min(Bound::at(state.ceiling())));
        (own.sat, own.work) = (search.sat().statistics(), search.sat().work());
        state.set_statistics(before + own);
    }
}
