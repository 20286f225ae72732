//! Explanations of a solution, as data. Goals, pools and agents are indices into the model.

use crate::model::{Cost, Time};

/// Goals that cannot all be met.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conflict {
    pub goals: Vec<usize>,
    /// Whether it is proved that they can, once any one is dropped.
    pub minimal: bool,
    /// The pools whose sizes they run into, and the agents that they have to share.
    pub pools: Vec<usize>,
    pub agents: Vec<usize>,
    /// Each makes the whole spec feasible on its own, and no smaller change of its kind does.
    pub repairs: Vec<Repair>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Repair {
    Size {
        pool: usize,
        more: u64,
    },
    /// For a periodic goal, this is the first occurrence, and all of them move.
    Deadline {
        goal: usize,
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
    Pool(usize),
    /// Agents that no goal tells apart.
    Agents(Vec<usize>),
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
