//! Judges a schedule by the rules of the language. It shares no logic with the encodings, and
//! trusts nothing in the schedule. Its work grows with actions and goals, never with the horizon.

mod goals;
mod history;
#[cfg(test)]
mod tests;

use super::problem::Model;
use super::schedule::{Holding, Schedule};
use super::violation::Violation;
use crate::model::Bill;
use history::History;

/// What `schedule` buys, or the first rule that it breaks: actions in order of step, then goals.
pub(crate) fn replay(model: &Model, schedule: &Schedule) -> Result<Bill, Violation> {
    let history = History::run(model, &schedule.actions)?;
    goals::check(model, &schedule.placements, &history)?;
    Ok(history.bill(model))
}

/// Who holds what when in `schedule`, which has passed the replay.
pub(crate) fn holdings(model: &Model, schedule: &Schedule) -> Vec<Holding> {
    History::run(model, &schedule.actions).map_or(Vec::new(), |history| history.holdings(model.horizon()))
}
