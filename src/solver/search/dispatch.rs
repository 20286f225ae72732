//! Picks the search that suits a model.

use super::board::Board;
use super::encoded::CLAUSE_BUDGET;
use super::options::{Encoding, Request};
use super::{plain, stepwise};
use crate::model::{Model, Strategy};
use crate::solver::stepwise::encoding::Units;

/// The most work spent on an easier version of a uniform spec.
const SIDE_WORK: u64 = 20_000_000;

pub(super) fn search(model: &Model, request: Request, board: &Board) {
    if request.encoding == Some(Encoding::Units) {
        return plain::search(model, request, board, false);
    }
    if model.strategy == Strategy::Timed {
        return stepwise::search(model, request, board);
    }
    // Sound: a uniform strategy's run is a timed schedule too, so it costs at least the timed optimum.
    let relaxed = board.subordinate();
    let brief = Request { effort: SIDE_WORK.min(request.effort / 2), ..request };
    stepwise::search(model, brief, &relaxed);
    board.raise_bound(relaxed.bound());
    board.set_statistics(relaxed.statistics());
    relaxed.schedule().into_iter().for_each(|schedule| board.consider(model, schedule));
    if !board.is_settled(request.optimize) && Units::estimate(model) > CLAUSE_BUDGET {
        // A run that comes to rest early holds for far deadlines too. Its bound says nothing about them.
        let hurried = board.subordinate();
        plain::search(&with_near_deadlines(model), brief, &hurried, true);
        hurried.schedule().into_iter().for_each(|schedule| board.consider(model, schedule));
    }
    if !board.is_settled(request.optimize) {
        plain::search(model, request, board, false);
    }
}

/// Leaves time for the goals to be met one after another.
fn with_near_deadlines(model: &Model) -> Model {
    let near = model.goals.iter().map(|goal| goal.earliest).max().unwrap_or(0) + model.busy_steps();
    let mut model = model.clone();
    model.goals.iter_mut().for_each(|goal| goal.deadline = goal.deadline.min(near));
    model
}
