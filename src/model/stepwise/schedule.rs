//! Who does what when.

use super::problem::Model;
use crate::base::index::KeyedVec;
use crate::model::{AgentId, GoalId, PoolId, Time};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Schedule {
    /// There is one for each goal of the model.
    pub placements: KeyedVec<GoalId, Placement>,
    /// They are ordered by step, and then by agent. Idling is not listed.
    pub actions: Vec<Action>,
}

/// How one goal is met. Its window is `start..=start + hold`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Placement {
    pub agent: AgentId,
    pub start: Time,
    pub units: Vec<Unit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Unit {
    pub pool: PoolId,
    /// Units are counted from 0, so users see 0 as `pool#1`.
    pub index: u64,
}

impl Unit {
    /// The name that users see.
    pub fn name(self, model: &Model) -> String {
        let number = self.index.saturating_add(1);
        format!("{}#{number}", model.pools[self.pool].name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Action {
    pub step: Time,
    pub agent: AgentId,
    pub kind: Move,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Move {
    Request(Unit),
    Release(Unit),
    ReleaseAll,
}

impl Move {
    /// The move as the text report and snapshots write it.
    pub fn brief(self, model: &Model) -> String {
        match self {
            Self::Request(unit) => format!("+{}", unit.name(model)),
            Self::Release(unit) => format!("-{}", unit.name(model)),
            Self::ReleaseAll => "-all".to_owned(),
        }
    }
}

/// An agent holds a unit at every time in `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Holding {
    pub unit: Unit,
    pub first: Time,
    pub last: Time,
    pub agent: AgentId,
}
