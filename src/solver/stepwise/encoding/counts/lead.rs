//! When a unit is requested, counted back from the start of its task.

use crate::model::Time;
use crate::solver::ir::Literal;

/// How many steps before the start one unit is requested: 0 if it is not taken at all.
#[derive(Clone)]
pub(super) struct Lead {
    pub stock: usize,
    pub least: usize,
    /// The unary number `lead - least`.
    pub more: Vec<Literal>,
}

impl Lead {
    pub fn reaches(&self, steps: usize) -> Literal {
        match steps.checked_sub(self.least + 1) {
            None => Literal::TRUE,
            Some(index) => self.more.get(index).copied().unwrap_or(Literal::FALSE),
        }
    }

    /// The leads that need a clause each, with the literal that says it is that long or longer.
    pub fn lengths(&self) -> impl Iterator<Item = (Time, Literal)> {
        (self.least.max(1)..=self.least + self.more.len()).map(|steps| (steps as Time, self.reaches(steps)))
    }

    pub fn is_taken(&self) -> Literal {
        self.reaches(1)
    }
}
