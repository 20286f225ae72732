//! Puts one purchase to the SAT solver: it gives a plan, or a cut that rules the purchase out.

use crate::solver::ir::Literal;
use crate::solver::maxsat::{Answer, Sat};
use crate::solver::purchase::Cut;
use crate::solver::stepwise::encoding::{Counts, Symbols};
use crate::solver::stepwise::presolve::{Plan, Problem};

/// The least work that an attempt to leave an item out of a cut gets.
const SHRINK_WORK: u64 = 2_000;

pub(super) struct Trials {
    counts: Counts,
    pub sat: Sat,
    /// The estimate that the memory budget was charged with.
    pub clauses: f64,
    current: Option<Trial>,
}

struct Trial {
    purchase: Vec<usize>,
    /// Items held to the purchase: those known to matter, and those not yet looked at.
    needed: Vec<usize>,
    open: Vec<usize>,
    /// Whether the items together are known to allow no plan.
    refuted: bool,
    spent: u64,
}

pub(super) enum Verdict {
    /// Its purchase may be another one.
    Plan(Plan),
    Cut(Cut),
    Paused,
}

impl Trials {
    /// For purchases from `least` to `most`. Its cuts hold for those alone.
    pub fn new(symbols: Symbols, problem: &Problem, least: &[usize], most: &[usize], clauses: f64) -> Self {
        let (counts, formula) = Counts::lower(symbols, Vec::new(), problem, least, most);
        Self { counts, sat: Sat::new(&formula), clauses, current: None }
    }

    /// Works on `purchase` for about `limit`, going on from the last call if that was for the same one.
    pub fn run(&mut self, problem: &Problem, purchase: &[usize], limit: u64) -> Verdict {
        let within = |&item: &usize| !self.counts.more_than(item, purchase[item]);
        let mut trial = self.current.take().filter(|trial| trial.purchase == purchase).unwrap_or_else(|| {
            let mut open: Vec<_> = (0..purchase.len()).filter(|item| within(item) != Literal::TRUE).collect();
            // The cheapest are left out first, so that the cut costs more to keep.
            open.sort_by_key(|&item| std::cmp::Reverse(problem.items[item].price(purchase[item])));
            Trial { purchase: purchase.to_vec(), needed: Vec::new(), open, refuted: false, spent: 0 }
        });
        let end = self.sat.work() + limit;
        let mut verdict = Verdict::Paused;
        while self.sat.work() < end && matches!(verdict, Verdict::Paused) {
            if trial.refuted && (trial.open.is_empty() || trial.open.len() + trial.needed.len() == 1) {
                let items = trial.needed.iter().chain(&trial.open);
                return Verdict::Cut(Cut::Either(items.map(|&item| (item, purchase[item] + 1)).collect()));
            }
            let left_out = trial.open.pop_if(|_| trial.refuted);
            let assumptions: Vec<_> = trial.needed.iter().chain(&trial.open).map(within).collect();
            let began = self.sat.work();
            let allowed = if trial.refuted { SHRINK_WORK + trial.spent / 4 } else { end - began };
            match self.sat.solve(&assumptions, allowed) {
                Answer::Core(core) => {
                    trial.open.retain(|item| core.contains(&within(item)));
                    trial.needed.retain(|item| core.contains(&within(item)));
                    trial.refuted = true;
                }
                Answer::Satisfied(assignment) => {
                    trial.needed.extend(left_out);
                    verdict = Verdict::Plan(self.counts.decode(problem, &assignment));
                }
                Answer::OutOfWork => trial.needed.extend(left_out),
            }
            if left_out.is_none() {
                trial.spent += self.sat.work() - began;
            }
        }
        self.current = Some(trial);
        verdict
    }
}
