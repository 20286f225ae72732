//! In no step is more of a resource in use than is bought.

use super::builder::{Amounts, Builder, Turn, Usage};
use crate::model::Time;
use crate::solver::ir::{AtMost, Literal};
use crate::solver::stepwise::presolve::Problem;

/// Whether "this before that" describes a resource with `most` on offer better than counting by
/// step. It does for a few long tasks, where one decision stands for many steps.
pub(super) fn takes_turns(problem: &Problem, users: &[usize], most: usize) -> bool {
    let tasks = || users.iter().map(|&task| &problem.tasks[task]);
    let busy_steps: Time = tasks().map(|task| task.hold + 2).sum();
    most == 1 && tasks().all(|task| task.agent_classes().is_empty()) && 2 * busy_steps >= users.len().pow(2) as Time
}

impl Builder<'_> {
    pub(super) fn blank_usage(&self, resource: usize) -> Usage {
        if takes_turns(self.problem, &self.users[resource], self.bought[resource].len()) {
            Usage::InTurns(Vec::new())
        } else {
            Usage::ByStep { tied: Vec::new(), windows: Vec::new() }
        }
    }

    pub(super) fn capacities(&mut self) {
        for (resource, usage) in std::mem::take(&mut self.usage).into_iter().enumerate() {
            let (_, span) = self.source(&self.problem.resources[resource], 0);
            match usage {
                Usage::ByStep { tied, windows } => {
                    self.formula.origin("capacity", span);
                    self.limit(resource, tied);
                    self.formula.origin("capacity within windows", span);
                    self.limit(resource, windows);
                }
                Usage::InTurns(users) => {
                    self.formula.origin("taking turns", span);
                    self.take_turns(&users);
                }
            }
        }
    }

    fn limit(&mut self, resource: usize, mut amounts: Amounts) {
        let bought = &self.bought[resource];
        let base = bought.partition_point(|&more| more == Literal::TRUE);
        amounts.sort_by_key(|amount| amount.step);
        for step in amounts.chunk_by_mut(|first, second| first.step == second.step) {
            let terms = step.iter_mut().map(|amount| std::mem::take(&mut amount.count)).collect();
            self.formula.cardinality(AtMost { extra: bought[base..].to_vec(), ..AtMost::new(terms, base) });
        }
    }

    fn take_turns(&mut self, users: &[Turn]) {
        let tasks = &self.problem.tasks;
        for (index, one) in users.iter().enumerate() {
            for other in &users[..index] {
                let names = [one.task, other.task].map(|task| self.symbols.goal(tasks[task].goal));
                let before = self.formula.variable("before($,$)", &names);
                for (first, second, otherwise) in [(one, other, !before), (other, one, before)] {
                    for (steps, long) in second.lead.lengths() {
                        let distance = tasks[first.task].hold + 1 + steps;
                        let excuses = [otherwise, !first.lead.is_taken(), !long];
                        self.starts[first.task].precede(
                            &mut self.formula,
                            &self.starts[second.task],
                            distance,
                            &excuses,
                        );
                    }
                }
            }
        }
    }
}
