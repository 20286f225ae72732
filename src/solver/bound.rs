//! The two ends between which a search narrows down an optimum.

use std::ops::Add;

/// What is proved about the value of every schedule. A stronger claim compares as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Bound {
    AtLeast(u64),
    /// There is no schedule at all.
    Infeasible,
}

/// Which values are still of interest. A tighter ceiling compares as less.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ceiling {
    Below(u64),
    #[default]
    Unlimited,
}

impl Bound {
    /// The bound once it is proved that no value lies below `ceiling`.
    pub fn at(ceiling: Ceiling) -> Self {
        ceiling.value().map_or(Self::Infeasible, Self::AtLeast)
    }

    /// Whether it leaves no value below `ceiling`.
    pub fn reaches(self, ceiling: Ceiling) -> bool {
        self >= Self::at(ceiling)
    }

    pub fn value(self) -> Option<u64> {
        match self {
            Self::AtLeast(value) => Some(value),
            Self::Infeasible => None,
        }
    }
}

impl Default for Bound {
    fn default() -> Self {
        Self::AtLeast(0)
    }
}

/// The bound on two independent parts together.
impl Add for Bound {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::AtLeast(one), Self::AtLeast(other)) => Self::AtLeast(one + other),
            _ => Self::Infeasible,
        }
    }
}

impl Ceiling {
    /// The ceiling that asks for something better than `best`, if there is a best yet.
    pub fn to_beat(best: Option<u64>) -> Self {
        best.map_or(Self::Unlimited, Self::Below)
    }

    pub fn admits(self, value: u64) -> bool {
        Self::Below(value) < self
    }

    pub fn value(self) -> Option<u64> {
        match self {
            Self::Below(value) => Some(value),
            Self::Unlimited => None,
        }
    }
}
