//! The paper's search: the Max-SAT pass on the whole `units` formula.

use super::board::{Board, Finding};
use super::encoded::{CLAUSE_BUDGET, Encoded, affordable_clauses};
use super::options::{Encoding, Request};
use crate::model::{Cost, Model, replay};
use crate::solver::maxsat::{MaxSat, Step};
use crate::solver::statistics::{Stage, Statistics};
use crate::solver::stepwise::encoding::Units;

/// The work between two looks at the board.
const STEP_WORK: u64 = 500_000;

/// With `resting`, only among runs that come to rest.
pub(super) fn search(model: &Model, request: Request, board: &Board, resting: bool) {
    let (before, mut own) = (board.statistics(), Statistics::default());
    // Building cannot be stopped half-way, so a formula that would use up the effort is not begun.
    let clauses = Units::estimate(model);
    if clauses <= CLAUSE_BUDGET && clauses > affordable_clauses(request.effort.saturating_sub(before.work)) {
        own.work = request.effort;
        return board.set_statistics(before + own);
    }
    let mut encoded = match own.time(Stage::Encoding, || Encoded::new(model, Some(Encoding::Units))) {
        Ok(encoded) => encoded,
        Err(obstacle) => return board.set_obstacle(Some(obstacle)),
    };
    if resting {
        encoded.come_to_rest();
    }
    let mut search = own.time(Stage::Encoding, || MaxSat::new(&encoded.formula));
    while !board.is_settled(request.optimize) && before.work + own.work < request.effort {
        search.set_ceiling(board.cost());
        let limit = STEP_WORK.min(request.effort - before.work - own.work);
        if let Step::Found { assignment, cost } = own.time(Stage::Proof, || search.step(limit)) {
            let schedule = encoded.decode(model, &assignment);
            // The formula may pay for more than the schedule uses.
            let cost: Cost = replay(model, &schedule).map_or(cost, |purchase| purchase.cost);
            board.offer(Finding::new(schedule, cost));
        }
        board.raise_bound(search.lower_bound().min(board.cost()));
        (own.sat, own.work) = (search.sat().statistics(), search.sat().work());
        board.set_statistics(before + own);
    }
}
