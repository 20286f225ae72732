//! Picks the search that suits a model.

use super::board::Board;
use super::options::{Encoding, Request};
use super::{plain, timed};
use crate::model::{Model, Strategy};

/// The most work spent on the timed bound for a uniform spec.
const TIMED_BOUND_WORK: u64 = 20_000_000;

pub(super) fn search(model: &Model, request: Request, board: &Board) {
    if request.encoding == Some(Encoding::Units) {
        return plain::search(model, request, board);
    }
    if model.strategy == Strategy::Timed {
        return timed::search(model, request, board);
    }
    // Sound: a uniform strategy's run is a timed schedule too, so it costs at least the timed optimum.
    let relaxed = board.subordinate();
    timed::search(model, Request { effort: TIMED_BOUND_WORK.min(request.effort / 2), ..request }, &relaxed);
    board.raise_bound(relaxed.bound());
    board.set_statistics(relaxed.statistics());
    relaxed.schedule().into_iter().for_each(|schedule| board.consider(model, schedule));
    if !board.is_settled(request.optimize) {
        plain::search(model, request, board);
    }
}
