//! Shrinks an infeasible model to goals that conflict.

use super::inquiry::{Inquiry, restricted};
use super::obstacles::find_obstacles;
use super::oracle::Oracle;
use super::reasons::Conflict;
use super::repairs::repairs;
use crate::model::Model;

/// Explains an infeasible model. `proof` is the work that it took to prove it so.
pub(crate) fn conflict(oracle: &dyn Oracle, model: &Model, proof: u64) -> Conflict {
    let mut conflict = shrink(&mut Inquiry::new(oracle, proof), model);
    let mut inquiry = Inquiry::new(oracle, proof);
    find_obstacles(&mut inquiry, model, &mut conflict);
    conflict.repairs = repairs(&mut inquiry, model, &conflict);
    conflict
}

/// Tries to drop runs of goals, ever shorter. Goals are dropped only on a proof, so what is left
/// always conflicts. One pass over single goals makes it minimal, since fewer goals are never harder.
pub(super) fn shrink(inquiry: &mut Inquiry, model: &Model) -> Conflict {
    let mut goals: Vec<_> = model.goals.keys().collect();
    // Goals that are near in time tend to be needed together.
    goals.sort_by_key(|&goal| model.goals[goal].deadline);
    let (mut length, mut minimal) = (goals.len(), true);
    while length > 1 {
        length = length.min(goals.len()).div_ceil(2);
        let mut end = goals.len();
        while end > 0 && goals.len() > 1 && !inquiry.is_over() {
            let run = end.saturating_sub(length)..end;
            let mut rest = [&goals[..run.start], &goals[run.end..]].concat();
            rest.sort_unstable();
            end = run.start;
            match inquiry.is_feasible(|| restricted(model, &rest)) {
                Some(false) => drop(goals.drain(run)),
                Some(true) => {}
                None => minimal &= length > 1,
            }
        }
        minimal &= end == 0 || length > 1;
    }
    goals.sort_unstable();
    Conflict { minimal: minimal || goals.len() == 1, goals, ..Conflict::default() }
}
