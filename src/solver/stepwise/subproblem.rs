//! Puts one purchase to the SAT solver: it gives a plan, or a cut that rules the purchase out.

use crate::solver::ir::Literal;
use crate::solver::maxsat::{Answer, Sat};
use crate::solver::purchase::{Cut, Purchase};
use crate::solver::stepwise::encoding::{Counts, Symbols};
use crate::solver::stepwise::presolve::{Plan, Problem};

/// The least work that an attempt to leave a resource out of a cut gets.
const SHRINK_WORK: u64 = 2_000;

pub(super) struct Subproblem {
    counts: Counts,
    pub sat: Sat,
    /// The estimate that the memory budget was charged with.
    pub clauses: f64,
    current: Option<Attempt>,
}

struct Attempt {
    purchase: Purchase,
    /// Resources held to the purchase: those known to matter, and those not yet looked at.
    needed: Vec<usize>,
    open: Vec<usize>,
    /// Whether the resources together are known to allow no plan.
    refuted: bool,
    spent: u64,
}

pub(super) enum Verdict {
    /// Its purchase may be another one.
    Plan(Plan),
    Cut(Cut),
    Paused,
}

impl Subproblem {
    /// For purchases from `least` to `most`. Its cuts hold for those alone.
    pub fn new(symbols: Symbols, problem: &Problem, least: &Purchase, most: &Purchase, clauses: f64) -> Self {
        let (counts, formula) = Counts::lower(symbols, Vec::new(), problem, least, most);
        Self { counts, sat: Sat::new(&formula), clauses, current: None }
    }

    /// Works on `purchase` for about `limit`, going on from the last call if that was for the same one.
    pub fn run(&mut self, problem: &Problem, purchase: &Purchase, limit: u64) -> Verdict {
        let within = |&resource: &usize| !self.counts.more_than(resource, purchase[resource]);
        let mut attempt = self.current.take().filter(|attempt| attempt.purchase == *purchase).unwrap_or_else(|| {
            let mut open: Vec<_> = (0..purchase.len()).filter(|resource| within(resource) != Literal::TRUE).collect();
            // The cheapest are left out first, so that the cut costs more to keep.
            open.sort_by_key(|&resource| {
                std::cmp::Reverse(problem.resources[resource].offers.price(purchase[resource]))
            });
            Attempt { purchase: purchase.clone(), needed: Vec::new(), open, refuted: false, spent: 0 }
        });
        let end = self.sat.work() + limit;
        let mut verdict = Verdict::Paused;
        while self.sat.work() < end && matches!(verdict, Verdict::Paused) {
            if attempt.refuted && (attempt.open.is_empty() || attempt.open.len() + attempt.needed.len() == 1) {
                let resources = attempt.needed.iter().chain(&attempt.open);
                return Verdict::Cut(Cut::Either(
                    resources.map(|&resource| (resource, purchase[resource] + 1)).collect(),
                ));
            }
            let left_out = attempt.open.pop_if(|_| attempt.refuted);
            let assumptions: Vec<_> = attempt.needed.iter().chain(&attempt.open).map(within).collect();
            let began = self.sat.work();
            let allowed = if attempt.refuted { SHRINK_WORK + attempt.spent / 4 } else { end - began };
            match self.sat.solve(&assumptions, allowed) {
                Answer::Core(core) => {
                    attempt.open.retain(|resource| core.contains(&within(resource)));
                    attempt.needed.retain(|resource| core.contains(&within(resource)));
                    attempt.refuted = true;
                }
                Answer::Satisfied(assignment) => {
                    attempt.needed.extend(left_out);
                    verdict = Verdict::Plan(self.counts.decode(problem, &assignment));
                }
                Answer::OutOfWork => attempt.needed.extend(left_out),
            }
            if left_out.is_none() {
                attempt.spent += self.sat.work() - began;
            }
        }
        self.current = Some(attempt);
        verdict
    }
}
