//! Checks each claim that a goal is met against what the agents really held.

use rustc_hash::FxHashMap;

use super::history::History;
use crate::base::index::KeyedVec;
use crate::model::stepwise::violation::{GoalFault, Violation};
use crate::model::stepwise::{Goal, Model, Placement, Unit};
use crate::model::{GoalId, Time};

pub(super) fn check(
    model: &Model,
    placements: &KeyedVec<GoalId, Placement>,
    history: &History,
) -> Result<(), Violation> {
    if placements.len() != model.goals.len() {
        return Err(Violation::PlacementCount { found: placements.len() });
    }
    let mut ends = KeyedVec::with_capacity(placements.len());
    for (goal, placement) in placements.iter_enumerated() {
        let end = check_goal(&model.goals[goal], placement, history);
        ends.push(end.map_err(|fault| Violation::Goal { goal, fault })?);
    }
    check_order(model, placements, &ends)?;
    check_serial(model, placements, &ends)
}

/// Returns the end of the goal's window.
fn check_goal(goal: &Goal, placement: &Placement, history: &History) -> Result<Time, GoalFault> {
    let Placement { agent, start, .. } = *placement;
    let end = start.saturating_add(goal.hold);
    if goal.agents.binary_search(&agent).is_err() {
        return Err(GoalFault::WrongAgent(agent));
    }
    if start < goal.earliest {
        return Err(GoalFault::Early { start });
    }
    if end > goal.deadline {
        return Err(GoalFault::Late { end });
    }
    check_amounts(goal, &placement.units)?;
    for &unit in &placement.units {
        if let Some(time) = history.first_gap(agent, unit, start, end) {
            return Err(GoalFault::NotHeld { agent, unit, time });
        }
    }
    Ok(end)
}

fn check_amounts(goal: &Goal, units: &[Unit]) -> Result<(), GoalFault> {
    let mut units = units.to_vec();
    units.sort_unstable();
    if let Some(pair) = units.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(GoalFault::RepeatedUnit(pair[0]));
    }
    let mut amounts = vec![0; goal.needs.len()];
    for of_pool in units.chunk_by(|a, b| a.pool == b.pool) {
        let unit = of_pool[0];
        let mut needs = goal.needs.iter();
        let need = needs.position(|need| need.pools.binary_search(&unit.pool).is_ok());
        amounts[need.ok_or(GoalFault::UnwantedUnit(unit))?] += of_pool.len() as u64;
    }
    for (need, found) in amounts.into_iter().enumerate() {
        if found != goal.needs[need].count {
            return Err(GoalFault::WrongAmount { need, found });
        }
    }
    Ok(())
}

fn check_order(
    model: &Model,
    placements: &KeyedVec<GoalId, Placement>,
    ends: &KeyedVec<GoalId, Time>,
) -> Result<(), Violation> {
    // A family of goals often follows one large shared set, which is then searched only once.
    let mut last_of_set = FxHashMap::default();
    for (goal, Goal { after, .. }) in model.goals.iter_enumerated() {
        if after.is_empty() {
            continue;
        }
        let last =
            last_of_set.entry(after.as_ptr()).or_insert_with(|| after.iter().copied().max_by_key(|&other| ends[other]));
        if let Some(other) = last.filter(|&other| ends[other] >= placements[goal].start) {
            let fault = GoalFault::NotAfter { other };
            return Err(Violation::Goal { goal, fault });
        }
    }
    Ok(())
}

fn check_serial(
    model: &Model,
    placements: &KeyedVec<GoalId, Placement>,
    ends: &KeyedVec<GoalId, Time>,
) -> Result<(), Violation> {
    let mut windows: Vec<_> = placements
        .iter_enumerated()
        .filter(|(_, placement)| model.agents[placement.agent].serial)
        .map(|(goal, placement)| (placement.agent, placement.start, goal))
        .collect();
    windows.sort_unstable();
    for pair in windows.windows(2) {
        let ((agent, _, other), (next_agent, start, goal)) = (pair[0], pair[1]);
        if agent == next_agent && ends[other] >= start {
            let fault = GoalFault::Overlaps { agent, other };
            return Err(Violation::Goal { goal, fault });
        }
    }
    Ok(())
}
