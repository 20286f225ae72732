//! A stepwise schedule as a Gantt chart, with a lane for each unit and each agent.

use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, LETTER, MARGIN};
use super::markup::escape;
use crate::model::stepwise::{Holding, Model, Schedule, holdings};
use crate::model::{Bill, GoalId, Time};

pub(super) const ROW: f64 = 22.0;
pub(super) const BAR: f64 = 16.0;
/// An agent's rows have a strip for deadlines below the bars.
const STRIP: f64 = 7.0;
pub(super) const USE_HEIGHT: f64 = 44.0;
pub(super) const TINTS: usize = 7;
const HATCH: &str = r#"<pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path class="hatch" d="M2 0v5"/></pattern>"#;

pub(super) fn draw(canvas: &mut Canvas, model: &Model, schedule: &Schedule) {
    key(canvas);
    let holdings = holdings(model, schedule);
    let mut chart = Chart { canvas, model, schedule };
    let (mut by_unit, mut by_agent) = (BTreeMap::<_, Lane>::new(), BTreeMap::<_, Lane>::new());
    for &holding in &holdings {
        by_unit.entry(holding.unit).or_default().holdings.push(holding);
        by_agent.entry(holding.agent).or_default().holdings.push(holding);
    }
    let mut goals: Vec<_> = model.goals.keys().collect();
    goals.sort_by_key(|&goal| schedule.placements[goal].start);
    for goal in goals {
        let placement = &schedule.placements[goal];
        placement.units.iter().for_each(|&unit| by_unit.entry(unit).or_default().goals.push(goal));
        by_agent.entry(placement.agent).or_default().goals.push(goal);
    }
    chart.canvas.axis("Units");
    by_unit.into_iter().for_each(|(unit, lane)| chart.lane(&unit.name(model), lane, false));
    chart.canvas.axis("Agents");
    by_agent.into_iter().for_each(|(agent, lane)| chart.lane(&model.agents[agent].name, lane, true));
}

fn key(canvas: &mut Canvas) {
    let (top, mut x) = (canvas.top + 3.0, MARGIN);
    canvas.add(format_args!("{HATCH}"));
    for (class, meaning) in
        [("gathering", "gathering"), ("holding", "holding"), ("window c0", "a goal's window"), ("", "its deadline")]
    {
        match class {
            "" => canvas.add(format_args!(
                r#"<path class="slack c0" d="M{x} {0}h18"/>{1}"#,
                top + 6.0,
                marker(x + 18.0, top + 6.0)
            )),
            _ => canvas.add(format_args!(r#"<rect class="{class}" x="{x}" y="{top}" width="20" height="12"/>"#)),
        }
        canvas.add(format_args!(r#"<text class="faint" x="{}" y="{}">{meaning}</text>"#, x + 26.0, top + 10.0));
        x += 46.0 + (LETTER * meaning.len() as f64).round();
    }
    canvas.top += 20.0;
}

/// Points up at the end of the deadline's cell.
fn marker(x: f64, middle: f64) -> String {
    format!(r#"<path class="deadline" d="M{x:.1} {}l4 7h-8z"/>"#, middle - 3.5)
}

#[derive(Default)]
struct Lane {
    holdings: Vec<Holding>,
    /// In order of start.
    goals: Vec<GoalId>,
}

struct Chart<'a> {
    canvas: &'a mut Canvas,
    model: &'a Model,
    schedule: &'a Schedule,
}

impl Chart<'_> {
    fn window(&self, goal: GoalId) -> (Time, Time) {
        let start = self.schedule.placements[goal].start;
        (start, start + self.model.goals[goal].hold)
    }

    fn lane(&mut self, label: &str, lane: Lane, is_agent: bool) {
        // Windows that overlap get rows of their own.
        let (mut ends, mut rows) = (Vec::new(), Vec::new());
        for (start, end) in lane.goals.iter().map(|&goal| self.window(goal)) {
            let row = ends.iter().position(|&other| other < start).unwrap_or(ends.len());
            ends.resize(ends.len().max(row + 1), end);
            ends[row] = end;
            rows.push(row);
        }
        let pitch = if is_agent { ROW + STRIP } else { ROW };
        let height = pitch * ends.len().max(1) as f64;
        let top = self.canvas.lane(label, height) + (ROW - BAR) / 2.0;
        self.possession(&lane, top, height - (pitch - BAR));
        for (&goal, &row) in lane.goals.iter().zip(&rows) {
            self.goal(goal, top + pitch * row as f64);
        }
        for (&goal, row) in lane.goals.iter().zip(rows).filter(|_| is_agent) {
            self.deadline(goal, top + pitch * row as f64);
        }
    }

    /// Gathering runs from a request to the next window. What is held at other times is only kept.
    fn possession(&mut self, lane: &Lane, top: f64, height: f64) {
        let (mut gathering, mut held) = (Vec::new(), Vec::new());
        for holding in &lane.holdings {
            let next = lane.goals.get(lane.goals.partition_point(|&goal| self.window(goal).0 < holding.first));
            let start =
                next.map(|&goal| self.window(goal).0).filter(|&start| start <= holding.last).unwrap_or(holding.first);
            gathering.push((holding.first - 1, start - 1, holding.agent));
            held.push((start, holding.last, holding.agent));
        }
        for (class, mut stretches) in [("holding", held), ("gathering", gathering)] {
            stretches.sort_unstable();
            stretches.dedup_by(|next, stretch| {
                let joins = next.0 <= stretch.1 + 1 && next.2 == stretch.2;
                stretch.1 = if joins { stretch.1.max(next.1) } else { stretch.1 };
                joins
            });
            for (first, last, agent) in stretches {
                let tip = format!("{} is {class}, {first}..={last}", self.model.agents[agent].name);
                self.canvas.bar(class, (first, last), top, height, &tip);
            }
        }
    }

    fn goal(&mut self, index: GoalId, top: f64) {
        let (goal, placement, (start, end)) =
            (&self.model.goals[index], &self.schedule.placements[index], self.window(index));
        let units: Vec<_> = placement.units.iter().take(12).map(|unit| unit.name(self.model)).collect();
        let more = if placement.units.len() > units.len() { ", …" } else { "" };
        let agent = &self.model.agents[placement.agent].name;
        let tip = format!(
            "{}: {start}..={end}, due by {}, on {agent} with {}{more}",
            goal.name,
            goal.deadline,
            units.join(", ")
        );
        self.canvas.add(format_args!(r#"<g class="c{}">"#, index.index() % TINTS));
        self.canvas.bar("window", (start, end), top, BAR, &tip);
        let (left, right) = (self.canvas.x(start), self.canvas.x(end + 1));
        if LETTER * goal.name.width() as f64 <= right - left {
            let (x, y) = (left.midpoint(right), top + 12.0);
            self.canvas.add(format_args!(
                r#"<text class="inside" x="{x:.1}" y="{y}" text-anchor="middle">{}</text>"#,
                escape(&goal.name)
            ));
        }
        self.canvas.add(format_args!("</g>"));
    }

    fn deadline(&mut self, index: GoalId, top: f64) {
        let goal = &self.model.goals[index];
        let (from, until, y) =
            (self.canvas.x(self.window(index).1 + 1), self.canvas.x(goal.deadline + 1), top + BAR + 4.5);
        let flag = if goal.deadline <= self.canvas.last { marker(until, y) } else { String::new() };
        let (tint, tip) = (index.index() % TINTS, escape(&format!("{} is due by {}", goal.name, goal.deadline)));
        self.canvas.add(format_args!(
            r#"<g class="c{tint}"><title>{tip}</title><path class="slack" d="M{from:.1} {y}H{until:.1}"/>{flag}</g>"#
        ));
    }
}

pub(super) fn draw_use(canvas: &mut Canvas, model: &Model, schedule: &Schedule, purchase: &Bill) {
    canvas.axis("Pools");
    for holdings in holdings(model, schedule).chunk_by(|one, other| one.unit.pool == other.unit.pool) {
        let (name, bought) = (&model.pools[holdings[0].unit.pool].name, purchase.units[holdings[0].unit.pool]);
        let top = canvas.lane(&format!("{bought} {name}"), USE_HEIGHT);
        let mut changes = BTreeMap::new();
        for (time, change) in holdings.iter().flat_map(|holding| [(holding.first, 1), (holding.last + 1, -1)]) {
            *changes.entry(time).or_insert(0_i64) += change;
        }
        draw_profile(canvas, top, bought, changes, |held, first, end| {
            format!("{held} of {bought} {name} held, {first}..={}", end - 1)
        });
    }
}

/// Fills the lane at `top` with a bar for each stretch of even load. `changes` has the rise in load at each time,
/// and `tip` describes a load that lasts over `start..end`.
pub(super) fn draw_profile(
    canvas: &mut Canvas,
    top: f64,
    peak: u64,
    mut changes: BTreeMap<Time, i64>,
    tip: impl Fn(i64, Time, Time) -> String,
) {
    changes.retain(|_, change| *change != 0);
    let mut load = 0;
    for ((&start, change), &end) in changes.iter().zip(changes.keys().skip(1)) {
        load += change;
        if load > 0 {
            let height = (USE_HEIGHT - 6.0) * load as f64 / peak as f64;
            canvas.bar("use", (start, end - 1), top + USE_HEIGHT - height, height, &tip(load, start, end));
        }
    }
}
