//! A search, followed by the explanation of its answer.

use super::options::SolveOptions;
use super::solution::Solution;
use super::supervisor::Supervisor;
use crate::language::compile::Spec;
use crate::model::stepwise::Model;
use crate::solver::explain::{self, Oracle, Question, Reply, Why};
use crate::solver::status::Status;

/// Finds the best schedule for `spec`, or proves that there is none and finds goals that conflict.
pub fn solve(spec: &Spec, options: &SolveOptions) -> Solution {
    let supervisor = Supervisor::new(options);
    supervisor.with_conflict(&spec.model, supervisor.solve(&spec.model, None))
}

impl Supervisor<'_> {
    /// Adds the conflict and its repairs, if `solution` is infeasible.
    pub fn with_conflict(&self, model: &Model, mut solution: Solution) -> Solution {
        if solution.status == Status::Infeasible {
            solution.conflict = Some(explain::conflict(self, model, solution.statistics.work));
        }
        solution
    }

    /// `None` if the solution has no schedule.
    pub fn why(&self, model: &Model, solution: &Solution) -> Option<Why> {
        let (_, bill) = solution.best.as_ref()?;
        let bare = self.first_schedule(model).cost();
        Some(Why { bare, cutbacks: explain::cutbacks(self, model, bill, solution.reply()) })
    }
}

impl Oracle for Supervisor<'_> {
    fn ask(&self, model: Model, question: Question, effort: u64) -> Reply {
        self.solve_aside(model, question, effort).reply()
    }

    fn is_interrupted(&self) -> bool {
        self.interruption().is_some()
    }
}

impl Solution {
    fn reply(&self) -> Reply {
        Reply { status: self.status, cost: self.cost(), lower_bound: self.lower_bound, work: self.statistics.work }
    }
}
