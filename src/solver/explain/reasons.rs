//! Explanations of a solution, as data.

use crate::model::{AgentId, Cost, GoalId, PoolId, Time};

/// Goals that cannot all be met.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conflict {
    pub goals: Vec<GoalId>,
    /// Whether it is proved that they can, once any one is dropped.
    pub minimal: bool,
    /// The pools whose sizes they run into, and the agents that they have to share.
    pub pools: Vec<PoolId>,
    pub agents: Vec<AgentId>,
    /// Each makes the whole spec feasible on its own, and no smaller change of its kind does.
    pub repairs: Vec<Repair>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Repair {
    Size {
        pool: PoolId,
        more: u64,
    },
    /// For a periodic goal, this is the first occurrence, and all of them move.
    Deadline {
        goal: GoalId,
        later: Time,
    },
}

/// Why a schedule costs what it does.
#[derive(Clone, Debug)]
pub(crate) struct Why {
    pub cutbacks: Vec<Cutback>,
    /// The cost of the first schedule found, which `--no-optimize` prints.
    pub bare: Option<Cost>,
}

/// What happens with one fewer than `used`.
#[derive(Clone, Debug)]
pub(crate) struct Cutback {
    pub subject: Subject,
    pub used: u64,
    pub effect: Effect,
}

#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Pool(PoolId),
    /// Agents that no goal tells apart.
    Agents(Vec<AgentId>),
}

#[derive(Clone, Debug)]
pub(crate) enum Effect {
    Conflict(Conflict),
    /// The best cost found, if any, and a cost that cannot be beaten.
    Cost {
        best: Option<Cost>,
        bound: Cost,
    },
}
