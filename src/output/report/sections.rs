//! The tables that the reports for people are made of.

use super::reasons;
use super::steps::{actions, strategy};
use super::system::touched;
use crate::base::words::listed;
use crate::model::{Bill, Model, Pool, Replayed, Schedule, Strategy};
use crate::solver::search::Solution;

pub(super) type Rows = Vec<Vec<String>>;

pub(super) struct Section {
    pub title: String,
    /// `<` or `>` for each column.
    pub alignment: String,
    pub has_header: bool,
    pub rows: Rows,
}

impl Section {
    fn new(title: &str, alignment: &str, rows: Rows) -> Self {
        Self { title: title.into(), alignment: alignment.into(), has_header: false, rows }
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
    if let Some(best) = &solution.best {
        let purchase = &best.bill;
        sections.push(Section::new("Buy", "><<><>", bill(model, best)));
        sections.push(Section::new("Left unused", "<<", unused(model, &touched(best))));
        if let Some(why) = &solution.why {
            let cutbacks = why.cutbacks.iter().map(|cutback| reasons::cutback(model, cutback, best.score()).to_vec());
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
    let Some(best) = solution.best.as_ref().filter(|_| !model.goals.is_empty()) else { return Vec::new() };
    let cycle = model.cycle.map(|cycle| format!(" (one cycle of {}, repeated for ever)", model.timing.duration(cycle)));
    let mut sections = vec![goals(&format!("Goals{}", cycle.unwrap_or_default()), model, &best.schedule)];
    if let (Schedule::Stepwise(schedule), Some(model)) = (&best.schedule, model.stepwise()) {
        let title = "Actions by step (+ request, - release, [goal] is met)";
        sections.push(Section::new(title, "<<", actions(&model, schedule)));
        if model.strategy == Strategy::Uniform {
            sections.push(Section::new("Strategy (agents not named idle)", "<<", strategy(&model, schedule)));
        }
    }
    sections
}

fn bill(model: &Model, best: &Replayed) -> Rows {
    let mut rows = Vec::new();
    let mut row = |count: u64, name: String, price: u64| {
        let total = (count * price).to_string();
        rows.push(vec![count.to_string(), name, "at".into(), price.to_string(), "=".into(), total]);
    };
    for (pool, &used) in model.pools.iter().zip(&best.bill.units) {
        if used > pool.owned {
            row(used - pool.owned, pool.name.clone(), pool.price);
        }
        if used.min(pool.owned) > 0 {
            row(used.min(pool.owned), format!("{} (owned)", pool.name), 0);
        }
    }
    let hired = || model.agents.iter().zip(&best.bill.agents).filter(|(_, used)| **used).map(|(agent, _)| agent);
    for agent in hired().filter(|agent| agent.price > 0) {
        row(1, format!("agent {}", agent.name), agent.price);
    }
    let free = hired().filter(|agent| agent.price == 0).count();
    if free > 0 {
        row(free as u64, if free == 1 { "free agent" } else { "free agents" }.into(), 0);
    }
    for run in best.schedule.runs(model).filter(|run| run.mode.price > 0) {
        let mode = run.mode.name.as_ref().map_or(String::new(), |name| format!(" in mode {name}"));
        row(1, format!("goal {}{mode}", run.goal.name), run.mode.price);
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

fn goals(title: &str, model: &Model, schedule: &Schedule) -> Section {
    let header = ["goal", "mode", "agent", "window", "deadline", "slack", "units"];
    let mut rows = vec![header.map(String::from).to_vec()];
    let timing = model.timing;
    for run in schedule.runs(model) {
        rows.push(vec![
            run.goal.name.clone(),
            run.mode.name.clone().unwrap_or_default(),
            run.agent.map_or(String::new(), |agent| model.agents[agent].name.clone()),
            timing.window(run.start, run.end),
            run.goal.deadline.map_or(String::new(), |deadline| timing.clock(deadline)),
            run.goal.deadline.map_or(String::new(), |deadline| timing.clock(deadline - run.end)),
            schedule.unit_names(model, run.id).join(", "),
        ]);
    }
    // A column with nothing under its heading is left out.
    let mut alignment = String::from("<<<<>><");
    for column in (0..header.len()).rev() {
        if rows[1..].iter().all(|row| row[column].is_empty()) {
            alignment.remove(column);
            rows.iter_mut().for_each(|row| drop(row.remove(column)));
        }
    }
    Section { has_header: true, ..Section::new(title, &alignment, rows) }
}
