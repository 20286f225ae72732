//! An instant schedule as a chart: a lane for each agent, and the load of each pool over time.

use std::collections::BTreeMap;
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, LETTER};
use super::gantt::{BAR, ROW, TINTS, USE_HEIGHT, draw_profile};
use super::markup::escape;
use crate::base::words::listed;
use crate::model::{Closure, Model, PoolId, Replayed, Run, Schedule, Time};

/// With more repetitions of a closure in the picture, they would only be a blur.
const MOST_SHADES: usize = 400;

pub(super) fn draw(canvas: &mut Canvas, model: &Model, best: &Replayed) {
    let mut lanes = BTreeMap::<_, Vec<Run>>::new();
    for run in best.schedule.runs(model) {
        lanes.entry((run.agent.is_none(), run.agent)).or_default().push(run);
    }
    canvas.axis("Goals");
    for ((_, agent), mut runs) in lanes {
        runs.sort_by_key(|run| run.start);
        // Goals that overlap get rows of their own.
        let (mut ends, mut rows) = (Vec::new(), Vec::new());
        for run in &runs {
            let row = ends.iter().position(|&end| end <= run.start).unwrap_or(ends.len());
            ends.resize(ends.len().max(row + 1), 0);
            ends[row] = run.end.max(run.start + 1);
            rows.push(row);
        }
        let (agent, height) = (agent.map(|agent| &model.agents[agent]), ROW * ends.len() as f64);
        let top = canvas.lane(agent.map_or("no agent", |agent| &agent.name), height);
        shade(canvas, model, agent.map_or(&[], |agent| &agent.closed), top, height);
        for (run, row) in runs.into_iter().zip(rows) {
            goal(canvas, model, &best.schedule, run, top + ROW * row as f64 + (ROW - BAR) / 2.0);
        }
    }
}

fn goal(canvas: &mut Canvas, model: &Model, schedule: &Schedule, run: Run, top: f64) {
    let mut tip = format!("{}: {}", run.goal.name, model.timing.window(run.start, run.end));
    tip.extend(run.mode.name.as_ref().map(|mode| format!(", in mode {mode}")));
    tip.extend(run.goal.deadline.map(|deadline| format!(", due by {}", model.timing.clock(deadline))));
    let units = schedule.unit_names(model, run.id);
    if !units.is_empty() {
        tip += &format!(", with {}", listed(units, "and"));
    }
    canvas.add(format_args!(r#"<g class="c{}">"#, run.id.index() % TINTS));
    let (left, right) = (canvas.x(run.start), canvas.x(run.end));
    if run.start == run.end {
        canvas.add(format_args!(
            r#"<path class="window" d="M{left:.1} {top}l5 8l-5 8l-5 -8z"><title>{}</title></path>"#,
            escape(&tip)
        ));
    }
    canvas.bar("window", (run.start, run.end - 1), top, BAR, &tip);
    if LETTER * run.goal.name.width() as f64 <= right - left {
        let (x, y, name) = (left.midpoint(right), top + 12.0, escape(&run.goal.name));
        canvas.add(format_args!(r#"<text class="inside" x="{x:.1}" y="{y}" text-anchor="middle">{name}</text>"#));
    }
    canvas.add(format_args!("</g>"));
}

pub(super) fn draw_load(canvas: &mut Canvas, model: &Model, best: &Replayed) {
    let Schedule::Instant(schedule) = &best.schedule else { return };
    let mut changes = BTreeMap::<PoolId, BTreeMap<Time, i64>>::new();
    for run in best.schedule.runs(model) {
        for (pool, count) in schedule.placements[run.id].uses() {
            *changes.entry(pool).or_default().entry(run.start).or_default() += count as i64;
            *changes.entry(pool).or_default().entry(run.end).or_default() -= count as i64;
        }
    }
    if !changes.is_empty() {
        canvas.axis("Pools");
    }
    for (id, changes) in changes {
        let (pool, peak) = (&model.pools[id], best.bill.units[id]);
        let top = canvas.lane(&format!("{peak} {}", pool.name), USE_HEIGHT);
        shade(canvas, model, &pool.closed, top, USE_HEIGHT);
        draw_profile(canvas, top, peak, changes, |load, start, end| {
            format!("{load} of {peak} {} in use, {}", pool.name, model.timing.window(start, end))
        });
    }
}

fn shade(canvas: &mut Canvas, model: &Model, closures: &[Closure], top: f64, height: f64) {
    for closure in closures {
        let every = closure.every.unwrap_or(Time::MAX);
        let first = if model.cycle.is_some() { closure.start.rem_euclid(every) - every } else { closure.start };
        let starts = (first..=canvas.last).step_by(every as usize);
        if starts.clone().nth(MOST_SHADES).is_none() {
            for start in starts {
                let last = start + closure.end - closure.start - 1;
                canvas.bar("holding", (start.max(0), last), top, height, "closed");
            }
        }
    }
}
