//! What makes one schedule better than another.

use super::quantities::{Cost, Time};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Objective {
    #[default]
    Cost,
    /// The finish, which is the latest end of a goal.
    Time,
}

/// What `minimize` says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Objectives {
    #[default]
    Cost,
    CostThenTime,
    TimeThenCost,
}

/// What a schedule achieves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Score {
    pub cost: Cost,
    pub finish: Time,
}

impl Objectives {
    /// A later one only settles ties in an earlier one.
    pub fn in_order(self) -> &'static [Objective] {
        match self {
            Self::Cost => &[Objective::Cost],
            Self::CostThenTime => &[Objective::Cost, Objective::Time],
            Self::TimeThenCost => &[Objective::Time, Objective::Cost],
        }
    }

    pub fn first(self) -> Objective {
        self.in_order()[0]
    }

    pub fn include_time(self) -> bool {
        self != Self::Cost
    }

    /// Whether `one` is strictly better than `other`.
    pub fn prefer(self, one: Score, other: Score) -> bool {
        let values = |score: Score| self.in_order().iter().map(move |&objective| score.value(objective));
        values(one).lt(values(other))
    }
}

impl Objective {
    /// The word for it in `minimize` and `expect`.
    pub fn keyword(self) -> &'static str {
        ["cost", "time"][self as usize]
    }

    /// The word for its value in a sentence.
    pub fn noun(self) -> &'static str {
        ["cost", "finish"][self as usize]
    }
}

impl Score {
    pub fn with(self, objective: Objective, value: u64) -> Self {
        match objective {
            Objective::Cost => Self { cost: value, ..self },
            Objective::Time => Self { finish: value as Time, ..self },
        }
    }

    pub fn value(self, objective: Objective) -> u64 {
        match objective {
            Objective::Cost => self.cost,
            Objective::Time => self.finish as u64,
        }
    }
}
