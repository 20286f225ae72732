//! Explanations of a solution, as data.

use crate::base::span::Span;
use crate::model::{AgentId, Cost, GoalId, Lag, PoolId, Score, Time};

/// Goals that cannot all be met.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conflict {
    pub goals: Vec<GoalId>,
    /// Whether it is proved that they can, once any one is dropped.
    pub minimal: bool,
    /// Whether it is minimal only while the spec keeps the units and the time that come with a goal. A uniform
    /// strategy can use those as a clock.
    pub needs_clock: bool,
    /// The pools whose sizes they run into, and the agents that they have to share.
    pub pools: Vec<PoolId>,
    pub agents: Vec<AgentId>,
    /// Whether they could be met but for the budget.
    pub budget: bool,
    /// The closures and the lags that they run into, by their places in the spec.
    pub closures: Vec<Span>,
    pub lags: Vec<Span>,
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
    Budget {
        amount: Cost,
    },
    /// Dropping the closure that is written at this place, from everything that it closes.
    Closure(Span),
    /// A wider lag for the link at this position among the goal's, in each of its occurrences.
    Lag {
        goal: GoalId,
        link: usize,
        lag: Lag,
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
    /// The best that was found, if anything, and what cannot be beaten.
    Score {
        best: Option<Score>,
        bound: Score,
    },
}
