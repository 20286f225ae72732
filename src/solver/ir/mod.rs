//! The clause IR: named variables, and constraints that know where they came from.

mod budget;
mod clauses;
mod dimacs;
mod formula;
mod listing;
mod literal;
mod start;

pub(crate) use clauses::{Sink, write_clauses};
pub(crate) use dimacs::Dialect;
pub(crate) use formula::{AtMost, Formula, SoftClause, Symbol};
pub(crate) use literal::{Assignment, Literal};
pub(crate) use start::Start;
