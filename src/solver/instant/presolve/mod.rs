//! From a model to a problem of counted resources, and from its plans back to schedules.

mod calendar;
mod compact;
mod dominance;
mod guide;
mod parts;
mod plan;
mod problem;
mod profile;
mod reduce;
mod restore;
mod windows;

pub(crate) use calendar::{Calendar, NEVER};
pub(crate) use guide::Guide;
pub(crate) use parts::{Part, join, split};
pub(crate) use plan::{Plan, Slot};
pub(crate) use problem::{
    Demand, Load, Mode, Precedence, Problem, Resource, Take, Takes, Task, TaskId, Window, Windows,
};
pub(crate) use profile::Profile;
pub(crate) use reduce::{Reduced, Source, reduce};
