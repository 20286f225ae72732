//! What an explanation needs of the search.

use crate::model::{Model, Score};
use crate::solver::status::Status;

pub(crate) trait Oracle {
    /// Searches `model` for about `effort` work.
    fn ask(&self, model: Model, question: Question, effort: u64) -> Reply;
    /// Whether the user's time is up, or the user has cancelled.
    fn is_interrupted(&self) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Is there a schedule?
    Feasibility,
    /// What does the best one achieve?
    Optimum,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reply {
    pub status: Status,
    pub best: Option<Score>,
    pub bound: Score,
    /// The work that the search took.
    pub work: u64,
}
