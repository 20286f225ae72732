//! Explains a solution by solving changed models: which goals conflict, what would mend that, and
//! why nothing less will do.

mod conflict;
mod inquiry;
pub(crate) mod reasons;
mod repairs;
#[cfg(test)]
mod tests;
mod why;

pub(crate) use why::why;

use crate::language::compile::Spec;
use crate::model::Model;
use crate::solver::search::{Solution, SolveOptions, Status, Supervisor};
use inquiry::Inquiry;

/// Finds the cheapest schedule for `spec`, or proves that there is none and finds goals that conflict.
pub fn solve(spec: &Spec, options: &SolveOptions) -> Solution {
    let supervisor = Supervisor::new(options);
    with_conflict(&supervisor, &spec.model, supervisor.solve(&spec.model, None))
}

/// Adds the conflict and its repairs, if `solution` is infeasible.
pub(crate) fn with_conflict(supervisor: &Supervisor, model: &Model, mut solution: Solution) -> Solution {
    if solution.status == Status::Infeasible {
        let proof = solution.statistics.work;
        let mut conflict = conflict::shrink(&mut Inquiry::new(supervisor, proof), model);
        let mut inquiry = Inquiry::new(supervisor, proof);
        conflict::find_obstacles(&mut inquiry, model, &mut conflict);
        conflict.repairs = repairs::repairs(&mut inquiry, model, &conflict);
        solution.conflict = Some(conflict);
    }
    solution
}
