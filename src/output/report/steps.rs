//! The tables that only a stepwise schedule has: each agent's actions, and a uniform strategy.

use super::sections::Rows;
use super::strategy::rules;
use crate::base::index::{KeyedVec, filled};
use crate::model::stepwise::{Action, Model, Schedule, Unit};
use crate::model::{AgentId, Time};

pub(super) fn actions(model: &Model, schedule: &Schedule) -> Rows {
    let mut events: KeyedVec<AgentId, Vec<(Time, String)>> = filled(Vec::new(), model.agents.len());
    // A goal that is met at a time comes before the action in the step from that time.
    for (goal, placement) in model.goals.iter().zip(&schedule.placements) {
        let until = if goal.hold > 0 { format!("..={}", placement.start + goal.hold) } else { String::new() };
        events[placement.agent].push((placement.start, format!("{until} [{}]", goal.name)));
    }
    for action in &schedule.actions {
        events[action.agent].push((action.step, format!(" {}", action.kind.brief(model))));
    }
    let busy = model.agents.iter().zip(events).filter(|(_, events)| !events.is_empty());
    let row = busy.map(|(agent, mut events)| {
        events.sort_by_key(|event| event.0);
        let events: Vec<_> = events.iter().map(|(time, event)| format!("{time}{event}")).collect();
        vec![agent.name.clone(), events.join(", ")]
    });
    row.collect()
}

pub(super) fn strategy(model: &Model, schedule: &Schedule) -> Rows {
    let holder = |(agent, units): &(AgentId, Vec<Unit>)| {
        let units: Vec<_> = units.iter().map(|unit| unit.name(model)).collect();
        format!("{} holds {}", model.agents[*agent].name, units.join(" and "))
    };
    let action = |action: &Action| format!("{} {}", model.agents[action.agent].name, action.kind.brief(model));
    let joined =
        |parts: Vec<String>, otherwise: &str| if parts.is_empty() { otherwise.into() } else { parts.join(", ") };
    let rows = rules(model, schedule).into_iter().flat_map(|rule| {
        [
            vec!["when".into(), joined(rule.state.iter().map(holder).collect(), "all is free")],
            vec!["  do".into(), joined(rule.actions.iter().map(action).collect(), "nothing")],
        ]
    });
    rows.collect()
}
