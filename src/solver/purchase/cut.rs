//! A fact about every purchase that has a plan.

use super::counts::Purchase;
use crate::base::index::IdSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// At least `least` of these resources in all.
    Total { resources: IdSet<usize>, least: usize },
    /// For one of these pairs, at least that many of that resource.
    Either(Vec<(usize, usize)>),
}

impl Cut {
    pub fn admits(&self, purchase: &Purchase) -> bool {
        match self {
            Self::Total { resources, least } => {
                resources.iter().map(|&resource| purchase[resource]).sum::<usize>() >= *least
            }
            Self::Either(choices) => choices.iter().any(|&(resource, least)| purchase[resource] >= least),
        }
    }
}
