//! What an `expect` says of the answer.

use std::fmt;

use super::objective::Objective;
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
    Value(Objective, Comparison, i64),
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
            Self::Value(objective, comparison, bound) => write!(out, "{} {comparison} {bound}", objective.keyword()),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["==", "<=", ">=", "<", ">"][*self as usize])
    }
}
