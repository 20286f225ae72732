//! The ways in which a schedule can break the rules.

use super::problem::Model;
use super::schedule::Unit;
use crate::model::{AgentId, GoalId, Time};

/// A broken rule. Goals, agents and needs are indices into the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violation {
    /// An agent took an action that was not open to it.
    Action { step: Time, agent: AgentId, fault: ActionFault },
    /// A goal is not met in the way that the schedule claims.
    Goal { goal: GoalId, fault: GoalFault },
    /// The schedule does not place each goal exactly once.
    PlacementCount { found: usize },
    /// A unit is not free when the cycle ends.
    HeldAtCycleEnd { agent: AgentId, unit: Unit },
    /// The same state got different actions at two steps.
    NotUniform { first: Time, second: Time },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ActionFault {
    NoSuchAgent,
    OutOfTime,
    SecondAction,
    NoSuchUnit(Unit),
    Taken { unit: Unit, holder: AgentId },
    NotHeld(Unit),
    HoldsNothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GoalFault {
    WrongAgent(AgentId),
    Early { start: Time },
    Late { end: Time },
    RepeatedUnit(Unit),
    UnwantedUnit(Unit),
    WrongAmount { need: usize, found: u64 },
    NotHeld { agent: AgentId, unit: Unit, time: Time },
    NotAfter { other: GoalId },
    Overlaps { agent: AgentId, other: GoalId },
}

impl Violation {
    /// A sentence in the names of the model that was replayed.
    pub fn describe(&self, model: &Model) -> String {
        match *self {
            Self::Action { step, agent, fault } => {
                let agent = agent_label(model, agent);
                format!("in step {step}, {agent} {}", fault.describe(model))
            }
            Self::Goal { goal, fault } => {
                format!("goal `{}` {}", model.goals[goal].name, fault.describe(model, goal))
            }
            Self::PlacementCount { found } => {
                format!("the number of goals is {found} in the schedule, but {} in the spec", model.goals.len())
            }
            Self::HeldAtCycleEnd { agent, unit } => format!(
                "{} still holds {} when the cycle ends at time {}",
                agent_label(model, agent),
                unit_label(model, unit),
                model.horizon()
            ),
            Self::NotUniform { first, second } => format!(
                "the strategy is not uniform: steps {first} and {second} take different actions in the same state"
            ),
        }
    }
}

impl ActionFault {
    fn describe(self, model: &Model) -> String {
        let name = |unit| unit_label(model, unit);
        match self {
            Self::NoSuchAgent => "acts, but is not in the spec".into(),
            Self::OutOfTime => format!("acts, but steps run from 0 to {}", model.horizon()),
            Self::SecondAction => "takes more than one action".into(),
            Self::NoSuchUnit(unit) => format!("requests {}, which is not on offer", name(unit)),
            Self::Taken { unit, holder } => {
                format!("requests {}, which {} holds", name(unit), agent_label(model, holder))
            }
            Self::NotHeld(unit) => format!("releases {}, which it does not hold", name(unit)),
            Self::HoldsNothing => "releases all, but holds nothing".into(),
        }
    }
}

impl GoalFault {
    fn describe(self, model: &Model, goal: GoalId) -> String {
        let goal = &model.goals[goal];
        let name = |unit| unit_label(model, unit);
        match self {
            Self::WrongAgent(agent) => format!("is not open to {}", agent_label(model, agent)),
            Self::Early { start } => {
                format!("starts at {start}, but may not start before {}", goal.earliest)
            }
            Self::Late { end } => format!("ends at {end}, after its deadline of {}", goal.deadline),
            Self::RepeatedUnit(unit) => format!("lists {} twice", name(unit)),
            Self::UnwantedUnit(unit) => format!("lists {}, which it does not need", name(unit)),
            Self::WrongAmount { need, found } => {
                let need = &goal.needs[need];
                let pools = need.pools.iter().map(|&pool| format!("`{}`", model.pools[pool].name));
                let pools = pools.collect::<Vec<_>>().join(" or ");
                format!("needs {} of {pools}, but has {found}", need.count)
            }
            Self::NotHeld { agent, unit, time } => {
                format!("needs {} to hold {} at time {time}, and it does not", agent_label(model, agent), name(unit))
            }
            Self::NotAfter { other } => {
                format!("must start after `{}` ends", model.goals[other].name)
            }
            Self::Overlaps { agent, other } => {
                format!("overlaps `{}`, but {} is serial", model.goals[other].name, agent_label(model, agent))
            }
        }
    }
}

fn agent_label(model: &Model, agent: AgentId) -> String {
    match model.agents.get(agent) {
        Some(agent) => format!("`{}`", agent.name),
        None => "an unknown agent".into(),
    }
}

fn unit_label(model: &Model, unit: Unit) -> String {
    if unit.pool.index() < model.pools.len() {
        format!("`{}`", unit.name(model))
    } else {
        "a unit of an unknown pool".into()
    }
}
