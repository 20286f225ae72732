//! Shrinks a core, which is a set of assumptions that cannot all hold. It leaves out one after another, and keeps
//! those without which the rest are no longer refuted. This is deletion with clause-set refinement (Marques-Silva and
//! Lynce, 2011).

use super::sat::{Answer, Sat};
use crate::solver::ir::{Assignment, Literal};

/// Sound: an assumption is dropped only once the solver has refuted the rest, so what is left is always a core.
pub(crate) struct Core {
    /// The assumptions that could not be dropped.
    needed: Vec<Literal>,
    /// The assumptions that are still to be tried, from the last to the first.
    untried: Vec<Literal>,
}

impl Core {
    /// The solver must have refuted `assumptions`. The last of them is the first that it tries to drop.
    pub fn new(assumptions: Vec<Literal>) -> Self {
        Self { needed: Vec::new(), untried: assumptions }
    }

    pub fn assumptions(&self) -> Vec<Literal> {
        [&self.needed[..], &self.untried[..]].concat()
    }

    /// Whether another try might make it smaller.
    pub fn may_shrink(&self) -> bool {
        !self.untried.is_empty() && self.needed.len() + self.untried.len() > 1
    }

    /// Spends about `limit` work on dropping one assumption. If the others hold without it, this returns how.
    pub fn shrink_once(&mut self, sat: &mut Sat, limit: u64) -> Option<Assignment> {
        let left_out = self.untried.pop()?;
        match sat.solve(&self.assumptions(), limit) {
            Answer::Core(smaller) => {
                self.needed.retain(|assumption| smaller.contains(assumption));
                self.untried.retain(|assumption| smaller.contains(assumption));
                None
            }
            Answer::Satisfied(assignment) => {
                self.needed.push(left_out);
                Some(assignment)
            }
            Answer::OutOfWork => {
                self.needed.push(left_out);
                None
            }
        }
    }
}
