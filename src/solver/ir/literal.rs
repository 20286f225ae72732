//! Literals, and truth values for them.

use std::ops::Not;

/// A variable or its negation. Variable 0 is always true, which gives the two constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(u32);

impl Literal {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn positive(variable: usize) -> Self {
        Self(variable as u32 * 2)
    }

    pub fn variable(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_negative(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// A truth value for each variable, by its number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Assignment(pub Vec<bool>);

impl Assignment {
    pub fn holds(&self, literal: Literal) -> bool {
        self.0[literal.variable()] != literal.is_negative()
    }

    pub fn count(&self, literals: impl IntoIterator<Item = Literal>) -> usize {
        literals.into_iter().filter(|&literal| self.holds(literal)).count()
    }
}
