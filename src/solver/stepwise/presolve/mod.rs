//! From a timed model to a smaller problem with the same optimum, and from its plans back to
//! schedules.

mod classes;
mod clock;
mod parts;
mod plan;
mod problem;
mod reduce;
mod restore;

pub(crate) use parts::{Part, split};
pub(crate) use plan::{Change, Plan, Route, Visit};
pub(crate) use problem::{Demand, Item, Kind, Problem, Staff, Task};
pub(crate) use reduce::{Reduced, reduce};
