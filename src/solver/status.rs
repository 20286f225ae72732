//! The verdict of a search.

use std::fmt;

/// What a search established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There is a schedule, and it is proved cheapest.
    Optimal,
    /// There is a schedule, but a cheaper one may exist.
    Feasible,
    /// It is proved that no schedule exists.
    Infeasible,
    /// The search stopped with neither a schedule nor a proof that there is none.
    Unknown,
}

impl Status {
    pub(crate) fn is_proved(self) -> bool {
        matches!(self, Self::Optimal | Self::Infeasible)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["optimal", "feasible", "infeasible", "unknown"][*self as usize])
    }
}
