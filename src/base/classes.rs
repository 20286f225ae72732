//! Sorts things into classes: by a key, or by the sets that they are members of.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::index::{IdSet, filled};

/// The items with equal keys, in order of the first of each.
pub(crate) fn grouped<Item, Key: Hash + Eq>(
    items: impl IntoIterator<Item = Item>,
    key: impl Fn(&Item) -> Key,
) -> Vec<Vec<Item>> {
    let mut places = FxHashMap::default();
    let mut groups: Vec<Vec<Item>> = Vec::new();
    for item in items {
        let place = *places.entry(key(&item)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(item);
    }
    groups
}

/// The distinct sets of pools or of agents that goals name.
#[derive(Default)]
pub(crate) struct Sets<Id> {
    /// A large set that many goals share is known by its address, and so is read only once.
    by_address: FxHashMap<*const Id, usize>,
    by_content: FxHashMap<IdSet<Id>, usize>,
    sets: Vec<NamedSet<Id>>,
}

struct NamedSet<Id> {
    members: IdSet<Id>,
    /// The total amount that goals want from it.
    wanted: usize,
}

/// Members that are in exactly the same sets, so that no goal tells them apart.
pub(crate) struct Class<Id> {
    pub members: Vec<Id>,
    /// The total amount that goals want from those sets.
    pub wanted: usize,
}

pub(crate) struct Partition<Id> {
    /// The classes are in order of their first members.
    pub classes: Vec<Class<Id>>,
    /// For each set, the positions of the classes that make it up.
    pub classes_of_set: Vec<Vec<usize>>,
}

impl<Id: Copy + Eq + Hash + From<usize>> Sets<Id>
where
    usize: From<Id>,
{
    /// Records that a goal wants `amount` from `set`, and returns the number of the set. The set must outlive this.
    pub fn add(&mut self, set: &IdSet<Id>, amount: usize) -> usize {
        let number = *self.by_address.entry(set.as_ptr()).or_insert_with(|| {
            *self.by_content.entry(set.clone()).or_insert_with(|| {
                self.sets.push(NamedSet { members: set.clone(), wanted: 0 });
                self.sets.len() - 1
            })
        });
        self.sets[number].wanted += amount;
        number
    }

    /// Splits the members `0..count` into classes. `traits` is given a member and the amount that is wanted from its
    /// sets. It returns whatever else tells members apart, or `None` to leave the member out.
    pub fn partition<Traits: Hash + Eq>(
        &self,
        count: usize,
        traits: impl Fn(Id, usize) -> Option<Traits>,
    ) -> Partition<Id> {
        let mut memberships = filled::<Id, _>(Vec::new(), count);
        for (number, set) in self.sets.iter().enumerate() {
            for &member in set.members.iter() {
                memberships[member].push(number);
            }
        }
        let mut positions = FxHashMap::default();
        let mut classes = Vec::new();
        let mut classes_of_set = vec![Vec::new(); self.sets.len()];
        for (member, sets) in memberships.iter_enumerated() {
            let wanted = sets.iter().map(|&set| self.sets[set].wanted).sum();
            let Some(traits) = traits(member, wanted) else { continue };
            let class = *positions.entry((sets, traits)).or_insert(classes.len());
            if class == classes.len() {
                classes.push(Class { members: Vec::new(), wanted });
                for &set in sets {
                    classes_of_set[set].push(class);
                }
            }
            classes[class].members.push(member);
        }
        Partition { classes, classes_of_set }
    }
}
