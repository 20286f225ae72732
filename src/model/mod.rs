//! The checked problem, a schedule for it, and the replay that judges a schedule.

mod expectation;
mod ids;
mod listing;
mod problem;
mod replay;
mod schedule;
mod violation;

pub(crate) use expectation::{Claim, Comparison, Expectation};
pub(crate) use ids::{AgentId, GoalId, PoolId};
pub(crate) use problem::{Agent, Cost, Goal, Model, Need, Pool, Strategy, Time};
pub(crate) use replay::{holdings, replay};
pub(crate) use schedule::{Action, Bill, Holding, Move, Placement, Schedule, Unit};
pub(crate) use violation::{GoalFault, Violation};
