//! The game of Timm and Botha, in which an agent takes one unit a step.

mod conversion;
mod problem;
mod replay;
mod schedule;
mod violation;

pub(crate) use problem::{Agent, Goal, Model, Pool};
pub(crate) use replay::{holdings, replay};
pub(crate) use schedule::{Action, Holding, Move, Placement, Schedule, Unit};
pub(crate) use violation::Violation;
