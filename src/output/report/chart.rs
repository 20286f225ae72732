//! The picture for any outcome.

use super::canvas::Canvas;
use super::reasons::conflict_summary;
use super::text::verdict;
use super::{gantt, jobs};
use crate::model::{Model, Schedule};
use crate::solver::search::Solution;

pub(super) fn svg(name: &str, model: &Model, solution: &Solution) -> String {
    let mut canvas = Canvas::new(model, solution.best.as_ref().map_or(0, |best| best.finish));
    let title = format!("{name}: {}", verdict(model, solution));
    canvas.line("heading", &title);
    let conflict = solution.conflict.iter().map(|conflict| conflict_summary(model, conflict));
    for note in conflict.chain(solution.notes.iter().cloned()) {
        canvas.line("faint", &note);
    }
    if let Some(best) = solution.best.as_ref().filter(|_| !model.goals.is_empty()) {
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
