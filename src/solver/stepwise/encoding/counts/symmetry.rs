//! Orders tasks and agents that could trade places.
//!
//! The two rules hold together: first sort the tasks, then rename the agents, which moves no start.

use rustc_hash::FxHashMap;

use super::builder::{Builder, Duty};
use crate::solver::ir::Literal;
use crate::solver::stepwise::presolve::Task;

impl Builder<'_> {
    /// Of two tasks that differ only in their windows, the one whose window opens and closes no
    /// later starts no later. Sound: if it starts later, each start fits the other's window, and
    /// the two can swap. An agent that a task has to itself is paid for either way.
    pub(super) fn order_like_tasks(&mut self) {
        let tasks = &self.problem.tasks;
        let followers = self.problem.followers();
        let mut order: Vec<_> = (0..tasks.len()).collect();
        order.sort_by_key(|&task| (tasks[task].earliest, tasks[task].latest));
        let mut last = FxHashMap::default();
        for index in order {
            let task = &tasks[index];
            // A new field must either join the likeness or be shown not to matter, so none is left to a `..`.
            let Task { needs, hold, after, latest, staff: _, earliest: _, goal: _ } = task;
            let mut needs: Vec<_> = needs.iter().collect();
            needs.sort();
            let likeness = (needs, hold, task.agent_classes(), after, &followers[index]);
            if let Some(before) = last.insert(likeness, index)
                && tasks[before].latest <= *latest
            {
                self.task_origin("like tasks in order", index);
                self.starts[before].precede(&mut self.formula, &self.starts[index], 0, &[]);
            }
        }
    }

    /// A member of an agent class takes a task only if the member before has taken an earlier one in the
    /// list. Sound: rename the members that work by their first task; the cheapest come first.
    /// `before` and `member` hold the same tasks, but that `member` lacks the first.
    pub(super) fn order_members(&mut self, name: usize, before: &[Duty], member: &[Duty]) {
        let mut begun = Literal::FALSE;
        for (count, (earlier, later)) in before.iter().zip(member).enumerate() {
            let by_now = self.formula.variable("may_begin($,%)", &[name, count + 1]);
            self.formula.clause([!by_now, begun, earlier.literal]);
            self.formula.clause([!later.literal, by_now]);
            begun = by_now;
        }
    }
}
