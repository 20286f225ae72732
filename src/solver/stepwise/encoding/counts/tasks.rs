//! What every task has: a start, and a share of each stock that it may draw on.

use super::builder::{Builder, Share};
use crate::solver::ir::{AtMost, Literal, Start};
use crate::solver::stepwise::presolve::{Demand, Kind};

impl Builder<'_> {
    pub(super) fn windows(&mut self) {
        for (index, task) in self.problem.tasks.iter().enumerate() {
            let name = self.task_origin("window", index);
            let start = Start::new(&mut self.formula, name, task.earliest, task.latest);
            self.task_origin("after", index);
            for &earlier in &task.after {
                self.starts[earlier].precede(&mut self.formula, &start, self.problem.tasks[earlier].hold + 1, &[]);
            }
            self.starts.push(start);
        }
    }

    pub(super) fn shares<'a>(&mut self, task: usize, needs: impl IntoIterator<Item = &'a Demand>) -> Vec<Share> {
        let name = self.task_origin("needs", task);
        let mut shares = Vec::new();
        for need in needs {
            let mut terms = Vec::new();
            for &stock in need.stocks.iter() {
                let resource = &self.problem.resources[stock];
                let (pool, _) = self.source(resource, 0);
                let bought = &self.bought[stock];
                let most = if resource.kind == Kind::Unlimited { need.count } else { need.count.min(bought.len()) };
                let count = match need.stocks.len() {
                    1 => vec![Literal::TRUE; most],
                    _ => self.formula.number("share($,$)>=%", &[name, pool], 0..most),
                };
                for (&more, &bought) in count.iter().zip(bought) {
                    self.formula.clause([!more, bought]);
                }
                terms.push(count.clone());
                shares.push(Share { stock, count });
            }
            self.formula.at_least(&terms, need.count, Literal::FALSE);
            self.formula.cardinality(AtMost::new(terms, need.count));
        }
        shares
    }
}
