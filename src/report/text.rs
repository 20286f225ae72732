//! The report for a person.

use anstyle::{AnsiColor, Style};

use super::table::table;
use crate::model::{Model, Move, Pool, Purchase, Schedule, Time};
use crate::solve::{Solution, Status};
use crate::words::{listed, plural};

pub(super) fn text(model: &Model, solution: &Solution, color: bool) -> String {
    let paint = |style: Style, text: &str| if color { format!("{style}{text}{style:#}") } else { text.to_owned() };
    let tint = match solution.status {
        Status::Optimal => AnsiColor::Green,
        Status::Infeasible => AnsiColor::Red,
        Status::Feasible | Status::Unknown => AnsiColor::Yellow,
    };
    let mut text = paint(tint.on_default().bold(), &verdict(solution)) + "\n";
    solution.notes.iter().for_each(|note| text += &format!("note: {note}\n"));
    let mut section = |title: &str, body: String| {
        if !body.is_empty() {
            text += &format!("\n{}\n{body}", paint(Style::new().bold(), title));
        }
    };
    if let Some((schedule, purchase)) = &solution.best {
        section("Buy", bill(model, purchase));
        section("Left unused", unused(model, purchase));
        let cycle = model.cycle.map(|cycle| format!(" (one cycle of {}, repeated for ever)", plural(cycle, "step")));
        section(&format!("Goals{}", cycle.unwrap_or_default()), goals(model, schedule));
        section("Actions by step (+ request, - release, [goal] is met)", actions(model, schedule));
    }
    text
}

pub(crate) fn verdict(solution: &Solution) -> String {
    let bound = solution.lower_bound;
    let detail = match (solution.status, solution.cost()) {
        (Status::Optimal, Some(cost)) => format!("cost {cost}"),
        (_, Some(cost)) => format!("cost {cost}, lower bound {bound}, gap {}", gap(cost, bound)),
        (Status::Infeasible, None) => "no schedule meets every goal".to_owned(),
        (_, None) => format!("stopped with no schedule, lower bound {bound}"),
    };
    format!("{}: {detail}", solution.status)
}

/// How much of `cost` a cheaper schedule might save, rounded up so that only a proof shows zero.
pub(crate) fn gap(cost: u64, bound: u64) -> String {
    format!("{:.1}%", (1000.0 * cost.saturating_sub(bound) as f64 / cost.max(1) as f64).ceil() / 10.0)
}

fn bill(model: &Model, purchase: &Purchase) -> String {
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
    table("><<><>", &rows)
}

fn unused(model: &Model, purchase: &Purchase) -> String {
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
    table("<<", &rows.map(|(title, names)| vec![title.to_owned(), names]).collect::<Vec<_>>())
}

fn goals(model: &Model, schedule: &Schedule) -> String {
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
    if model.goals.is_empty() { String::new() } else { table("<<<>><", &rows) }
}

fn actions(model: &Model, schedule: &Schedule) -> String {
    let mut events: Vec<Vec<(Time, String)>> = vec![Vec::new(); model.agents.len()];
    // A goal that is met at a time comes before the action in the step from that time.
    for (goal, placement) in model.goals.iter().zip(&schedule.placements) {
        let until = if goal.hold > 0 { format!("..={}", placement.start + goal.hold) } else { String::new() };
        events[placement.agent].push((placement.start, format!("{until} [{}]", goal.name)));
    }
    for action in &schedule.actions {
        events[action.agent].push((action.step, format!(" {}", brief(model, action.kind))));
    }
    let busy = model.agents.iter().zip(events).filter(|(_, events)| !events.is_empty());
    let row = busy.map(|(agent, mut events)| {
        events.sort_by_key(|event| event.0);
        let events: Vec<_> = events.iter().map(|(time, event)| format!("{time}{event}")).collect();
        vec![agent.name.clone(), events.join(", ")]
    });
    table("<<", &row.collect::<Vec<_>>())
}

pub(crate) fn brief(model: &Model, kind: Move) -> String {
    match kind {
        Move::Request(unit) => format!("+{}", unit.name(model)),
        Move::Release(unit) => format!("-{}", unit.name(model)),
        Move::ReleaseAll => "-all".to_owned(),
    }
}
