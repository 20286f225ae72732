//! Places in a spec's text.

use std::collections::BTreeMap;
use std::ops::Range;

/// A range of bytes in the decoded text of a spec.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The limit on the size of a source keeps every offset within 32 bits.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The span from the start of this one to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// What lies between this and `next`.
    pub fn until(self, next: Self) -> Self {
        Self { start: self.end, end: next.start }
    }

    /// The empty span at the start.
    pub fn before(self) -> Self {
        Self { start: self.start, end: self.start }
    }

    /// The empty span at the end.
    pub fn after(self) -> Self {
        Self { start: self.end, end: self.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Members by the place of their declaration, in order. Those of a family share one.
pub(crate) fn by_span<T>(members: impl Iterator<Item = (Span, T)>) -> impl Iterator<Item = (Span, Vec<T>)> {
    let mut groups = BTreeMap::<_, Vec<T>>::new();
    for (span, member) in members {
        groups.entry(span).or_default().push(member);
    }
    groups.into_iter()
}
