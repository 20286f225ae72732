//! The report for a program. Keys are only ever added.

use serde_json::{Map, Value, json};

use super::strategy::{Rule, rules};
use crate::model::stepwise::{Action, Model, Move, Unit};
use crate::model::{AgentId, Strategy};
use crate::solver::explain::{Conflict, Cutback, Effect, Repair, Subject};
use crate::solver::search::Solution;

pub(super) fn json(model: &Model, solution: &Solution) -> String {
    let (schedule, purchase) = solution.best.as_ref().map(|(schedule, purchase)| (schedule, purchase)).unzip();
    let mut document = Document::default();
    document.value("format", 1);
    document.value("status", solution.status.to_string());
    document.value("cost", solution.cost());
    document.value("lower_bound", solution.lower_bound());
    if let Some(cycle) = model.cycle {
        document.value("cycle", cycle);
    }
    let pools = model.pools.iter_enumerated().zip(model.pool_sizes()).map(|((index, pool), size)| {
        json!({"name": pool.name, "price": pool.price, "size": size, "used": purchase.map_or(0, |bought| bought.units[index])})
    });
    document.list("pools", pools);
    let agents = model.agents.iter_enumerated().map(|(index, agent)| {
        json!({"name": agent.name, "price": agent.price, "used": purchase.is_some_and(|bought| bought.agents[index])})
    });
    document.list("agents", agents);
    let placements = schedule.into_iter().flat_map(|schedule| &schedule.placements);
    let goals = model.goals.iter().zip(placements).map(|(goal, placement)| {
        let units: Vec<_> = placement.units.iter().map(|unit| unit.name(model)).collect();
        json!({"name": goal.name, "agent": model.agents[placement.agent].name,
               "start": placement.start, "end": placement.start + goal.hold, "units": units})
    });
    document.list("goals", goals);
    let actions = schedule.into_iter().flat_map(|schedule| &schedule.actions);
    document
        .list("actions", actions.map(|step| action(model, step, Map::from_iter([("step".into(), step.step.into())]))));
    if let Some(schedule) = schedule.filter(|_| model.strategy == Strategy::Uniform) {
        document.list("strategy", rules(model, schedule).iter().map(|found| rule(model, found)));
    }
    if let Some(conflict) = &solution.conflict {
        document.value("conflict", goal_names(model, conflict));
        document.value("conflict_minimal", conflict.minimal);
        document.list("repairs", conflict.repairs.iter().map(|&found| repair(model, found)));
    }
    if let Some(why) = &solution.why {
        document.list("why", why.cutbacks.iter().map(|found| cutback(model, found)));
        document.value("bare_cost", why.bare);
    }
    if !solution.notes.is_empty() {
        document.list("notes", solution.notes.iter().map(|note| json!(note)));
    }
    document.finish()
}

fn rule(model: &Model, rule: &Rule) -> Value {
    let holder = |(agent, units): &(AgentId, Vec<Unit>)| {
        (model.agents[*agent].name.clone(), units.iter().map(|unit| unit.name(model)).collect::<Value>())
    };
    let actions: Value = rule.actions.iter().map(|step| action(model, step, Map::new())).collect();
    json!({"time": rule.time, "state": rule.state.iter().map(holder).collect::<Map<_, _>>(), "actions": actions})
}

fn goal_names(model: &Model, conflict: &Conflict) -> Value {
    conflict.goals.iter().map(|&goal| &model.goals[goal].name[..]).collect()
}

fn repair(model: &Model, repair: Repair) -> Value {
    match repair {
        Repair::Size { pool, more } => {
            json!({"pool": model.pools[pool].name, "size": model.pools[pool].size.unwrap_or(0) + more})
        }
        Repair::Deadline { goal, later } => {
            json!({"goal": model.goals[goal].declared_name(), "by": model.goals[goal].deadline + later})
        }
    }
}

fn cutback(model: &Model, cutback: &Cutback) -> Value {
    let mut value = match &cutback.subject {
        Subject::Pool(pool) => json!({"pool": model.pools[*pool].name}),
        Subject::Agents(agents) => {
            json!({"agents": agents.iter().map(|&agent| &model.agents[agent].name[..]).collect::<Value>()})
        }
    };
    value["at_most"] = json!(cutback.used - 1);
    match &cutback.effect {
        Effect::Conflict(conflict) => {
            (value["conflict"], value["conflict_minimal"]) = (goal_names(model, conflict), json!(conflict.minimal))
        }
        Effect::Cost { best, bound } => (value["cost"], value["lower_bound"]) = (json!(best), json!(bound)),
    }
    value
}

/// `fields` with who does what.
fn action(model: &Model, action: &Action, mut fields: Map<String, Value>) -> Value {
    let (name, unit) = match action.kind {
        Move::Request(unit) => ("request", Some(unit)),
        Move::Release(unit) => ("release", Some(unit)),
        Move::ReleaseAll => ("release_all", None),
    };
    fields.insert("agent".into(), json!(model.agents[action.agent].name));
    fields.insert("action".into(), json!(name));
    fields.extend(unit.map(|unit| ("unit".into(), json!(unit.name(model)))));
    fields.into()
}

/// An object with one element of each list on a line, which reads and diffs well.
#[derive(Default)]
pub(super) struct Document(Vec<String>);

impl Document {
    pub fn value(&mut self, key: &str, value: impl Into<Value>) {
        self.0.push(format!("  \"{key}\": {}", value.into()));
    }

    pub fn list(&mut self, key: &str, elements: impl Iterator<Item = Value>) {
        let elements: Vec<_> = elements.map(|element| format!("\n    {element}")).collect();
        let end = if elements.is_empty() { "" } else { "\n  " };
        self.0.push(format!("  \"{key}\": [{}{end}]", elements.join(",")));
    }

    pub fn finish(self) -> String {
        format!("{{\n{}\n}}\n", self.0.join(",\n"))
    }
}
