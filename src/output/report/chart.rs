//! The picture for any outcome.

use super::canvas::Canvas;
use super::reasons::conflict_summary;
use super::text::verdict;
use super::{gantt, jobs};
use crate::model::{Goal, Model, Schedule};
use crate::solver::search::Solution;

/// With more bars than this, a chart would take longer to write than to solve, and no browser would show it.
const MOST_BARS: u64 = 100_000;

/// A sentence for the user, if the schedule cannot be drawn.
pub(super) fn too_large(model: &Model) -> Option<String> {
    let bars = |goal: &Goal| if model.timing.is_instant() { 1 } else { 1 + goal.modes[0].units() };
    let total: u64 = model.goals.iter().map(bars).sum();
    (total > MOST_BARS)
        .then(|| format!("the chart is left out: it would have {total} bars, and has room for {MOST_BARS}"))
}

pub(super) fn svg(name: &str, model: &Model, solution: &Solution) -> String {
    let mut canvas = Canvas::new(model, solution.best.as_ref().map_or(0, |best| best.finish));
    let title = format!("{name}: {}", verdict(model, solution));
    canvas.line("heading", &title);
    let conflict = solution.conflict.iter().map(|conflict| conflict_summary(model, conflict));
    for note in conflict.chain(solution.notes.iter().cloned()).chain(too_large(model)) {
        canvas.line("faint", &note);
    }
    if let Some(best) = solution.best.as_ref().filter(|_| !model.goals.is_empty() && too_large(model).is_none()) {
        match (&best.schedule, model.stepwise()) {
            (Schedule::Stepwise(schedule), Some(model)) => gantt::draw(&mut canvas, &model, schedule),
            _ => {
                jobs::draw(&mut canvas, model, best);
                jobs::draw_load(&mut canvas, model, best);
            }
        }
    }
    canvas.finish(&title)
}
