//! A fact about every purchase that has a plan.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// At least `least` of these items in all.
    Total { items: Vec<usize>, least: usize },
    /// For one of these pairs, at least that many of that item.
    Either(Vec<(usize, usize)>),
}

impl Cut {
    pub fn admits(&self, purchase: &[usize]) -> bool {
        match self {
            Self::Total { items, least } => items.iter().map(|&item| purchase[item]).sum::<usize>() >= *least,
            Self::Either(choices) => choices.iter().any(|&(item, least)| purchase[item] >= least),
        }
    }
}
