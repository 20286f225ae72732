//! How many of each resource are bought.

use std::ops::{Deref, DerefMut};

/// A count for each resource of a problem, in its order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Purchase(Vec<usize>);

impl Purchase {
    /// None of each of so many resources.
    pub fn nothing(resources: usize) -> Self {
        Self(vec![0; resources])
    }
}

impl FromIterator<usize> for Purchase {
    fn from_iter<Counts: IntoIterator<Item = usize>>(counts: Counts) -> Self {
        Self(counts.into_iter().collect())
    }
}

impl<'a> IntoIterator for &'a Purchase {
    type Item = &'a usize;
    type IntoIter = std::slice::Iter<'a, usize>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl Deref for Purchase {
    type Target = [usize];

    fn deref(&self) -> &[usize] {
        &self.0
    }
}

impl DerefMut for Purchase {
    fn deref_mut(&mut self) -> &mut [usize] {
        &mut self.0
    }
}
