//! From a timed model to a smaller problem with the same optimum, and from its plans back to
//! schedules.

mod compression;
mod parts;
mod plan;
mod problem;
mod reduce;
mod restore;

pub(crate) use parts::{Part, split};
pub(crate) use plan::{Change, Plan, Route, Visit};
pub(crate) use problem::{Demand, Kind, Problem, ResourceClass, Staff, Task};
pub(crate) use reduce::{Reduced, reduce};
