//! The driver: from a model to a solution.

mod encoded;
mod options;
mod solution;
#[cfg(test)]
mod tests;

pub use options::{Encoding, SolveOptions};
pub use solution::{Solution, Status};

use crate::compile::Spec;
use crate::ir::Formula;
use crate::maxsat::{MaxSat, Step};
use crate::model::{Model, replay};
use encoded::Encoded;

/// Finds the cheapest schedule for `spec`, or proves that there is none.
pub fn solve(spec: &Spec, options: &SolveOptions) -> Solution {
    solve_model(&spec.model, options)
}

pub(crate) fn formula(model: &Model, encoding: Option<Encoding>) -> Result<Formula, String> {
    Ok(Encoded::new(model, encoding)?.formula)
}

fn solve_model(model: &Model, options: &SolveOptions) -> Solution {
    let mut solution = Solution { status: Status::Unknown, best: None, lower_bound: 0, notes: Vec::new() };
    let encoded = match Encoded::new(model, options.encoding) {
        Ok(encoded) => encoded,
        Err(note) => {
            solution.notes.push(note);
            return solution;
        }
    };
    let mut search = MaxSat::new(&encoded.formula);
    while options.optimize || solution.best.is_none() {
        match search.step(u64::MAX) {
            Step::Found { assignment, .. } => {
                let schedule = encoded.decode(model, &assignment);
                let purchase = replay(model, &schedule).expect("a decoded schedule keeps the rules");
                search.set_ceiling(purchase.cost);
                if solution.cost().is_none_or(|best| purchase.cost < best) {
                    solution.best = Some((schedule, purchase));
                }
            }
            Step::Exhausted => break,
            Step::Paused => {}
        }
    }
    solution.lower_bound = search.lower_bound();
    solution.status = match solution.cost() {
        None => Status::Infeasible,
        Some(cost) if cost == solution.lower_bound => Status::Optimal,
        Some(_) => Status::Feasible,
    };
    solution
}
