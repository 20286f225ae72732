//! An earlier result, matched by name to a spec that may have changed since. Nothing in it is trusted.

use super::ids::{AgentId, GoalId, PoolId};
use super::instant::Placement;
use super::objective::Score;
use super::problem::Model;
use super::quantities::Time;
use super::schedule::{Replayed, Run, Schedule};
use crate::base::index::KeyedVec;

#[derive(Clone, Debug, Default)]
pub(crate) struct Earlier {
    /// The whole schedule, if it names today's goals. It may break today's rules.
    pub schedule: Option<Schedule>,
    /// `None` for a goal that is new.
    pub runs: KeyedVec<GoalId, Option<EarlierRun>>,
    /// How many units of each pool were used, and which agents.
    pub units: KeyedVec<PoolId, u64>,
    pub agents: KeyedVec<AgentId, bool>,
    pub score: Score,
    /// The goals that the spec no longer has.
    pub removed_goals: Vec<String>,
    /// The pools and agents that the spec no longer has, with how many of each were used.
    pub removed_resources: Vec<(String, u64)>,
}

/// How one goal was met.
#[derive(Clone, Debug)]
pub(crate) struct EarlierRun {
    pub start: Time,
    pub end: Time,
    pub mode: Option<String>,
    pub agent: Option<String>,
    /// `None` if the spec no longer has its mode, its agent or one of its pools.
    pub placement: Option<Placement>,
}

impl Earlier {
    /// A schedule of `model` itself.
    pub fn of(model: &Model, replayed: &Replayed) -> Self {
        let earlier_run = |run: Run| EarlierRun {
            start: run.start,
            end: run.end,
            mode: run.mode.name.clone(),
            agent: run.agent.map(|agent| model.agents[agent].name.clone()),
            placement: Some(replayed.schedule.placement(run.id)),
        };
        Self {
            schedule: Some(replayed.schedule.clone()),
            runs: replayed.schedule.runs(model).map(earlier_run).map(Some).collect(),
            units: replayed.bill.units.clone(),
            agents: replayed.bill.agents.clone(),
            score: replayed.score(),
            ..Self::default()
        }
    }

    /// The runs of `schedule` that start at another time, in another mode or on another agent than before.
    pub fn moved<'a>(&'a self, model: &'a Model, schedule: &'a Schedule) -> impl Iterator<Item = Run<'a>> {
        schedule.runs(model).filter(|run| {
            let agent = run.agent.map(|agent| &model.agents[agent].name);
            let is_same =
                |old: &EarlierRun| old.start == run.start && old.mode == run.mode.name && old.agent.as_ref() == agent;
            self.runs[run.id].as_ref().is_some_and(|old| !is_same(old))
        })
    }
}
