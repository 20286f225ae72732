//! The model in which some goals must stay where an earlier result had them.

use crate::base::index::{IdSet, KeyedVec, filled};
use crate::model::{AgentId, Earlier, EarlierRun, GoalId, Model, Schedule};

pub(super) struct Pinned {
    pub model: Model,
    /// The earlier result, with the positions that its modes have in `model`.
    pub earlier: Earlier,
    pub modes: KeptModes,
}

/// For each pinned goal, the position in the spec of the one mode that is left to it.
pub(super) struct KeptModes {
    positions: KeyedVec<GoalId, Option<usize>>,
}

impl Pinned {
    /// Each goal that is not free must still fit its earlier place.
    pub fn new(model: &Model, earlier: &Earlier, is_free: &KeyedVec<GoalId, bool>) -> Self {
        let stand_ins = stand_ins(model);
        let mut pinned = Self {
            model: model.clone(),
            earlier: earlier.clone(),
            modes: KeptModes { positions: filled(None, model.goals.len()) },
        };
        if model.timing.is_uniform() {
            pinned.model.least_horizon = model.least_horizon.max(model.last_deadline());
        }
        for (id, goal) in pinned.model.goals.iter_mut_enumerated().filter(|&(id, _)| !is_free[id]) {
            let Some(EarlierRun { placement: Some(placement), .. }) = &mut pinned.earlier.runs[id] else { continue };
            let mut mode = goal.modes.swap_remove(placement.mode);
            if let Some(agent) = placement.agent {
                mode.agents = Some(stand_ins[agent].clone());
            }
            let end = placement.start + mode.hold;
            (goal.earliest, goal.deadline) =
                (placement.start, Some(goal.deadline.map_or(end, |deadline| deadline.min(end))));
            goal.modes = vec![mode];
            pinned.modes.positions[id] = Some(std::mem::take(&mut placement.mode));
        }
        pinned
    }
}

/// For each agent, those that may take its pinned goals. The instant search is much faster if it can count like
/// agents, and they get their goals back afterwards.
fn stand_ins(model: &Model) -> KeyedVec<AgentId, IdSet<AgentId>> {
    let mut stand_ins: KeyedVec<AgentId, _> = model.agents.keys().map(|agent| IdSet::from([agent])).collect();
    if model.timing.is_instant() {
        for class in model.agent_classes().into_iter().map(IdSet::from_iter) {
            for &agent in class.iter() {
                stand_ins[agent] = class.clone();
            }
        }
    }
    stand_ins
}

impl KeptModes {
    /// A schedule of the pinned model as one of the spec.
    pub fn restore(&self, mut schedule: Schedule) -> Schedule {
        if let Schedule::Instant(schedule) = &mut schedule {
            for (placement, kept) in schedule.placements.iter_mut().zip(&self.positions) {
                placement.mode = kept.unwrap_or(placement.mode);
            }
        }
        schedule
    }
}
