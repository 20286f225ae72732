//! Finds the pools or agents that no goal tells apart.

use crate::base::index::{IdSet, filled};
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The distinct sets that goals name, each with the total amount that they want from it.
#[derive(Default)]
pub(crate) struct Sets<Id> {
    /// A large set that many goals share is read only once.
    by_address: FxHashMap<*const Id, usize>,
    by_content: FxHashMap<IdSet<Id>, usize>,
    sets: Vec<(IdSet<Id>, usize)>,
}

/// Members that are in exactly the same sets.
pub(crate) struct Class<Id> {
    pub members: Vec<Id>,
    /// The total amount wanted from those sets.
    pub wanted: usize,
}

impl<Id: Copy + Eq + Hash + From<usize>> Sets<Id>
where
    usize: From<Id>,
{
    /// Returns the number of `set`, which must outlive this.
    pub fn add(&mut self, set: &IdSet<Id>, amount: usize) -> usize {
        let number = *self.by_address.entry(set.as_ptr()).or_insert_with(|| {
            *self.by_content.entry(set.clone()).or_insert_with(|| {
                self.sets.push((set.clone(), 0));
                self.sets.len() - 1
            })
        });
        self.sets[number].1 += amount;
        number
    }

    /// Splits `0..count` into classes, and gives for each set the classes that make it up.
    /// `sort` may tell a member's class further apart, given the amount wanted, or drop it.
    pub fn classes(&self, count: usize, sort: impl Fn(Id, usize) -> Option<bool>) -> (Vec<Class<Id>>, Vec<Vec<usize>>) {
        let mut signatures = filled::<Id, _>(Vec::new(), count);
        for (number, (set, _)) in self.sets.iter().enumerate() {
            set.iter().for_each(|&member| signatures[member].push(number));
        }
        let mut numbers = FxHashMap::default();
        let mut classes = Vec::new();
        let mut parts = vec![Vec::new(); self.sets.len()];
        for (member, signature) in signatures.iter_enumerated() {
            let wanted = signature.iter().map(|&set| self.sets[set].1).sum();
            let Some(sort) = sort(member, wanted).filter(|_| wanted > 0) else {
                continue;
            };
            let class = *numbers.entry((signature, sort)).or_insert_with(|| {
                signature.iter().for_each(|&set| parts[set].push(classes.len()));
                classes.push(Class { members: Vec::new(), wanted });
                classes.len() - 1
            });
            classes[class].members.push(member);
        }
        (classes, parts)
    }
}
