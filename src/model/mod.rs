//! The checked problem, a schedule for it, and the replay that judges a schedule.

mod expectation;
mod ids;
mod problem;
mod schedule;
pub(crate) mod stepwise;

pub(crate) use expectation::{Claim, Comparison, Expectation};
pub(crate) use ids::{AgentId, GoalId, PoolId};
pub(crate) use problem::{Cost, Need, Strategy, Time};
pub(crate) use schedule::Bill;
