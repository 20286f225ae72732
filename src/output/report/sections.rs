//! The tables that the reports for people are made of.

use super::reasons;
use super::strategy::rules;
use crate::base::index::{KeyedVec, filled};
use crate::base::words::{listed, plural};
use crate::model::stepwise::{Action, Model, Pool, Schedule, Unit};
use crate::model::{AgentId, Bill, Strategy, Time};
use crate::solver::search::Solution;

type Rows = Vec<Vec<String>>;

pub(super) struct Section {
    pub title: String,
    /// `<` or `>` for each column.
    pub alignment: &'static str,
    pub has_header: bool,
    pub rows: Rows,
}

impl Section {
    fn new(title: &str, alignment: &'static str, rows: Rows) -> Self {
        Self { title: title.into(), alignment, has_header: false, rows }
    }
}

/// What to buy and why, or what stands in the way.
pub(super) fn summary(model: &Model, solution: &Solution) -> Vec<Section> {
    let mut sections = Vec::new();
    if let Some(conflict) = &solution.conflict {
        let lines = [reasons::conflict_summary(model, conflict)]
            .into_iter()
            .chain(reasons::minimality(conflict).map(String::from));
        sections.push(Section::new("Conflict", "<", lines.map(|line| vec![line]).collect()));
        let repairs = conflict.repairs.iter().map(|&repair| vec![reasons::repair(model, repair)]);
        sections.push(Section::new("Repairs, each enough on its own", "<", repairs.collect()));
    }
    if let Some((_, purchase)) = &solution.best {
        sections.push(Section::new("Buy", "><<><>", bill(model, purchase)));
        sections.push(Section::new("Left unused", "<<", unused(model, purchase)));
        if let Some(why) = &solution.why {
            let cutbacks = why.cutbacks.iter().map(|cutback| reasons::cutback(model, cutback, purchase.cost).to_vec());
            sections.push(Section::new("With one fewer", "<<", cutbacks.collect()));
            sections.push(Section::new(
                "Saving",
                "<",
                why.bare.iter().map(|&bare| vec![reasons::saving(bare, purchase.cost)]).collect(),
            ));
        }
    }
    sections.retain(|section| !section.rows.is_empty());
    sections
}

/// Who does what when.
pub(super) fn details(model: &Model, solution: &Solution) -> Vec<Section> {
    let Some((schedule, _)) = solution.best.as_ref().filter(|_| !model.goals.is_empty()) else { return Vec::new() };
    let cycle = model.cycle.map(|cycle| format!(" (one cycle of {}, repeated for ever)", plural(cycle, "step")));
    let mut sections = vec![
        Section {
            has_header: true,
            ..Section::new(&format!("Goals{}", cycle.unwrap_or_default()), "<<<>><", goals(model, schedule))
        },
        Section::new("Actions by step (+ request, - release, [goal] is met)", "<<", actions(model, schedule)),
    ];
    if model.strategy == Strategy::Uniform {
        sections.push(Section::new("Strategy (agents not named idle)", "<<", strategy(model, schedule)));
    }
    sections
}

fn bill(model: &Model, purchase: &Bill) -> Rows {
    let mut rows = Vec::new();
    let mut row = |count: u64, name: String, price: u64| {
        rows.push(vec![
            count.to_string(),
            name,
            "at".into(),
            price.to_string(),
            "=".into(),
            (count * price).to_string(),
        ]);
    };
    for (pool, &count) in model.pools.iter().zip(&purchase.units).filter(|(_, count)| **count > 0) {
        row(count, pool.name.clone(), pool.price);
    }
    for (agent, _) in model.agents.iter().zip(&purchase.agents).filter(|(agent, used)| **used && agent.price > 0) {
        row(1, format!("agent {}", agent.name), agent.price);
    }
    let free = model.agents.iter().zip(&purchase.agents).filter(|(agent, used)| **used && agent.price == 0).count();
    if free > 0 {
        row(free as u64, if free == 1 { "free agent" } else { "free agents" }.into(), 0);
    }
    rows
}

fn unused(model: &Model, purchase: &Bill) -> Rows {
    let spare = |(pool, &used): (&Pool, &u64)| match pool.size {
        Some(size) => (size > used).then(|| format!("{} of {size} {}", size - used, pool.name)),
        None => (used == 0).then(|| pool.name.clone()),
    };
    let pools: Vec<_> = model.pools.iter().zip(&purchase.units).filter_map(spare).collect();
    let idle = model.agents.iter().zip(&purchase.agents).filter(|(_, used)| !**used).map(|(agent, _)| &agent.name);
    let idle: Vec<_> = idle.map(String::as_str).collect();
    // A spec may offer thousands of agents, only so that there are enough.
    let agents = if idle.len() > 100 { listed(idle, "and") } else { idle.join(", ") };
    let rows = [("units", pools.join(", ")), ("agents", agents)].into_iter().filter(|row| !row.1.is_empty());
    rows.map(|(title, names)| vec![title.to_owned(), names]).collect()
}

fn goals(model: &Model, schedule: &Schedule) -> Rows {
    let mut rows = vec![["goal", "agent", "window", "deadline", "slack", "units"].map(String::from).to_vec()];
    for (goal, placement) in model.goals.iter().zip(&schedule.placements) {
        let end = placement.start + goal.hold;
        let units: Vec<_> = placement.units.iter().map(|unit| unit.name(model)).collect();
        rows.push(vec![
            goal.name.clone(),
            model.agents[placement.agent].name.clone(),
            format!("{}..={end}", placement.start),
            goal.deadline.to_string(),
            (goal.deadline - end).to_string(),
            units.join(", "),
        ]);
    }
    rows
}

fn actions(model: &Model, schedule: &Schedule) -> Rows {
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

fn strategy(model: &Model, schedule: &Schedule) -> Rows {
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
