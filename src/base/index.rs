//! Indices that know what they count, the collections that they key, and ranges of them.

use std::ops::{Deref, Range};
use std::sync::Arc;

/// A vector that only one type of index can index.
pub(crate) type KeyedVec<Key, Value> = typed_index_collections::TiVec<Key, Value>;

/// Declares a type of index. The limits on a spec keep every index within 32 bits.
macro_rules! typed_index {
    ($(#[$documentation:meta])* $name:ident) => {
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self(index as u32)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> Self {
                id.index()
            }
        }
    };
}
pub(crate) use typed_index;

/// `value` for each of `count` keys.
pub(crate) fn filled<Key, Value: Clone>(value: Value, count: usize) -> KeyedVec<Key, Value> {
    vec![value; count].into()
}

/// Indices in ascending order and without repeats. A clone shares its contents, because a family of
/// goals often names the same large set.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct IdSet<Id>(Arc<[Id]>);

impl<Id: Ord> IdSet<Id> {
    pub fn contains(&self, id: &Id) -> bool {
        self.0.binary_search(id).is_ok()
    }
}

impl<Id: Ord> FromIterator<Id> for IdSet<Id> {
    fn from_iter<Ids: IntoIterator<Item = Id>>(ids: Ids) -> Self {
        let mut ids = Vec::from_iter(ids);
        ids.sort_unstable();
        ids.dedup();
        Self(ids.into())
    }
}

impl<Id: Ord, const COUNT: usize> From<[Id; COUNT]> for IdSet<Id> {
    fn from(ids: [Id; COUNT]) -> Self {
        ids.into_iter().collect()
    }
}

impl<'a, Id> IntoIterator for &'a IdSet<Id> {
    type Item = &'a Id;
    type IntoIter = std::slice::Iter<'a, Id>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<Id> Deref for IdSet<Id> {
    type Target = [Id];

    fn deref(&self) -> &[Id] {
        &self.0
    }
}

/// Sorts `ranges`, and joins those that overlap or touch.
pub(crate) fn merge_ranges<Number: Copy + Ord>(ranges: &mut Vec<Range<Number>>) {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, range| {
        let joins = next.start <= range.end;
        if joins {
            range.end = range.end.max(next.end);
        }
        joins
    });
}
