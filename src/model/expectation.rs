//! What an `expect` says of the answer.

use std::fmt;

use crate::base::span::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expectation {
    pub claim: Claim,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    Feasible,
    Infeasible,
    Cost(Comparison, i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    AtMost,
    AtLeast,
    Less,
    Greater,
}

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Feasible => write!(out, "feasible"),
            Self::Infeasible => write!(out, "infeasible"),
            Self::Cost(comparison, bound) => {
                write!(out, "cost {} {bound}", ["==", "<=", ">=", "<", ">"][comparison as usize])
            }
        }
    }
}
