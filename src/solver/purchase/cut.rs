//! A fact about every purchase that has a plan.

use super::counts::Purchase;
use crate::base::index::IdSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// A purchase has at least `least` of these resources in all.
    Total { resources: IdSet<usize>, least: usize },
    /// One of these holds.
    Either(Vec<AtLeast>),
}

/// A purchase has `count` or more of `resource`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct AtLeast {
    pub resource: usize,
    pub count: usize,
}

impl Cut {
    pub fn admits(&self, purchase: &Purchase) -> bool {
        match self {
            Self::Total { resources, least } => {
                resources.iter().map(|&resource| purchase[resource]).sum::<usize>() >= *least
            }
            Self::Either(choices) => choices.iter().any(|choice| purchase[choice.resource] >= choice.count),
        }
    }
}
