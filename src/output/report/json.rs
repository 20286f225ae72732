//! The report for a program. Keys are only ever added.

use serde_json::{Map, Value, json};

use super::reasons::closed_at;
use super::strategy::{Rule, rules};
use crate::model::stepwise::{Action, Move, Unit};
use crate::model::{AgentId, Bill, Closure, Model, Run, Schedule, Strategy, TimeUnit, stepwise};
use crate::solver::explain::{Conflict, Cutback, Effect, Repair, Subject};
use crate::solver::search::Solution;

pub(super) fn json(model: &Model, solution: &Solution) -> String {
    let best = solution.best.as_ref();
    let purchase = best.map(|best| &best.bill);
    let mut document = Document::default();
    document.value("format", 1);
    document.value("status", solution.status.to_string());
    if model.timing.is_instant() {
        document.value("timing", "instant");
        document.value("time_unit", model.timing.unit().map(TimeUnit::name));
    }
    document.value("cost", solution.cost());
    document.value("lower_bound", solution.lower_bound());
    document.value("finish", solution.finish());
    if model.objectives.include_time() {
        document.value("finish_bound", solution.lower_bound().map(|_| solution.bound.finish));
    }
    if let Some(cycle) = model.cycle {
        document.value("cycle", cycle);
    }
    document.list("pools", pools(model, purchase));
    document.list("agents", agents(model, purchase));
    document.list(
        "goals",
        best.iter().flat_map(|best| best.schedule.runs(model).map(|run| goal(model, &best.schedule, run))),
    );
    if let (Some(Schedule::Stepwise(schedule)), Some(model)) = (best.map(|best| &best.schedule), model.stepwise()) {
        let numbered = |step: &Action| action(&model, step, Map::from_iter([("step".into(), step.step.into())]));
        document.list("actions", schedule.actions.iter().map(numbered));
        if model.strategy == Strategy::Uniform {
            document.list("strategy", rules(&model, schedule).iter().map(|found| rule(&model, found)));
        }
    } else {
        document.list("actions", std::iter::empty());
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

pub(super) fn pools(model: &Model, purchase: Option<&Bill>) -> impl Iterator<Item = Value> {
    model.pools.iter_enumerated().zip(model.pool_sizes()).map(move |((index, pool), size)| {
        let used = purchase.map_or(0, |bought| bought.units[index]);
        let mut value = json!({"name": pool.name, "price": pool.price, "size": size, "used": used});
        if pool.owned > 0 {
            value["owned"] = pool.owned.min(size).into();
        }
        value
    })
}

pub(super) fn agents(model: &Model, purchase: Option<&Bill>) -> impl Iterator<Item = Value> {
    model.agents.iter_enumerated().map(move |(index, agent)| {
        json!({"name": agent.name, "price": agent.price, "used": purchase.is_some_and(|bought| bought.agents[index])})
    })
}

fn goal(model: &Model, schedule: &Schedule, run: Run) -> Value {
    let mut value = json!({"name": run.goal.name});
    if let Some(mode) = &run.mode.name {
        value["mode"] = json!(mode);
    }
    value["agent"] = json!(run.agent.map(|agent| &model.agents[agent].name));
    (value["start"], value["end"]) = (run.start.into(), run.end.into());
    if let Schedule::Instant(schedule) = schedule {
        let uses = schedule.placements[run.id].uses();
        value["uses"] = uses.map(|(pool, count)| (model.pools[pool].name.clone(), count)).collect();
    }
    value["units"] = schedule.unit_names(model, run.id).into();
    value
}

fn rule(model: &stepwise::Model, rule: &Rule) -> Value {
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
            json!({"goal": model.goals[goal].declared_name(), "by": model.goals[goal].deadline.map(|deadline| deadline + later)})
        }
        Repair::Budget { amount } => json!({"budget": amount}),
        Repair::Closure(span) => {
            let (names, Closure { start, end, every, .. }) = closed_at(model, span);
            json!({"open": names, "start": start, "end": end, "every": every})
        }
        Repair::Lag { goal, link, lag } => {
            let after: Value =
                model.goals[goal].after[link].goals.iter().map(|&other| model.goals[other].declared_name()).collect();
            json!({"goal": model.goals[goal].declared_name(), "after": after, "least_lag": lag.least, "most_lag": lag.most})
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
        Effect::Score { best, bound } => {
            (value["cost"], value["lower_bound"]) = (json!(best.map(|best| best.cost)), json!(bound.cost));
            if model.objectives.include_time() {
                (value["finish"], value["finish_bound"]) = (json!(best.map(|best| best.finish)), json!(bound.finish));
            }
        }
    }
    value
}

/// `fields` with who does what.
fn action(model: &stepwise::Model, action: &Action, mut fields: Map<String, Value>) -> Value {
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
