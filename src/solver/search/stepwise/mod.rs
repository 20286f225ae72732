//! The search for a timed spec: presolve, then a contest on each independent part, in turns.

mod contest;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::board::{Board, Finding};
use super::encoded::{CLAUSE_BUDGET, too_large};
use super::options::Request;
use crate::model::{Cost, Goal, Model};
use crate::solver::statistics::{Stage, Statistics};
use crate::solver::stepwise::encoding::Symbols;
use crate::solver::stepwise::presolve::{Plan, Reduced, reduce, split};
use contest::{Contest, Terms};

/// Where no proof can come and no limit is set, the heuristics stop once they have gone without progress
/// for this much work, and for as long as they had worked before.
const PATIENCE: u64 = 40_000_000;
/// Each unit of each goal takes about 500 bytes on its way into a report.
const MOST_UNITS: u64 = 3_000_000;

pub(super) fn search(model: &Model, request: Request, board: &Board) {
    let mut times = Statistics::default();
    let Some(reduced) = times.time(Stage::Presolve, || reduce(model)) else {
        return board.raise_bound(Cost::MAX);
    };
    let units: u64 = model.goals.iter().map(Goal::units).sum();
    if units > MOST_UNITS {
        let obstacle = format!("the goals need {units} units together, and a schedule has room for {MOST_UNITS}");
        return board.set_obstacle(Some(obstacle));
    }
    let mut contests = Vec::new();
    for part in times.time(Stage::Presolve, || split(&reduced.problem)) {
        if board.is_stopped() {
            return;
        }
        contests.push(Contest::new(part));
    }
    let (reduced, before) = (Arc::new(reduced), board.statistics());
    let mut progressed = (Cost::MAX, 0);
    loop {
        let total = |value: fn(&Contest) -> u64| contests.iter().map(value).fold(0, u64::saturating_add);
        let (cost, bound, mut spent) =
            (total(Contest::cost), total(|contest| contest.bound), total(|contest| contest.spent));
        if cost < progressed.0 {
            progressed = (cost, spent);
            board.offer(finding(&reduced, &contests, cost));
        }
        board.raise_bound(bound);
        times.work = spent;
        board.set_statistics(contests.iter().map(Contest::statistics).fold(before + times, |sum, more| sum + more));
        let mut room = CLAUSE_BUDGET - contests.iter().map(Contest::clauses).sum::<f64>();
        let is_open =
            |contest: &Contest| contest.bound < contest.cost() && (request.optimize || contest.best.is_none());
        let excess = |contest: &Contest| contest.wanted().filter(|&clauses| clauses > CLAUSE_BUDGET);
        let largest = contests.iter().filter(|contest| is_open(contest)).filter_map(excess).reduce(f64::max);
        board.set_obstacle(largest.map(|clauses| format!("there can be no proof: {}", too_large(clauses))));
        let is_blocked = contests.iter().all(|contest| !is_open(contest) || excess(contest).is_some());
        let has_stalled = is_blocked && !request.is_limited && spent - progressed.1 > PATIENCE.max(progressed.1);
        if board.is_settled(request.optimize) || spent >= request.effort || has_stalled {
            return;
        }
        let known = board.cost();
        for contest in contests.iter_mut().filter(|contest| is_open(contest)) {
            if board.is_stopped() || spent >= request.effort {
                break;
            }
            // Sound: to beat a known schedule, a part has at most what the others' bounds leave.
            let ceiling = if known < cost { known - (bound - contest.bound) } else { Cost::MAX };
            let Request { optimize, threads, effort, .. } = request;
            let (held, began) = (contest.clauses(), contest.spent);
            contest.round(Symbols { model }, Terms { ceiling, optimize, threads, limit: effort - spent, room });
            room -= contest.clauses() - held;
            spent += contest.spent - began;
        }
    }
}

/// Naming the units waits until someone wants the schedule.
fn finding(reduced: &Arc<Reduced>, contests: &[Contest], cost: Cost) -> Finding {
    let plans = contests.iter().filter_map(|contest| Some((contest.part.clone(), contest.best.as_ref()?.plan.clone())));
    let (reduced, plans) = (reduced.clone(), plans.collect::<Vec<_>>());
    let whole = move || Plan { routes: plans.iter().flat_map(|(part, plan)| part.embed(plan)).collect() };
    Finding { cost, schedule: Arc::new(move || reduced.restore(&whole())) }
}
