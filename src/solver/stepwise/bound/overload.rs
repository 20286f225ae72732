//! For one stretch of time, finds a set of resources with more work than a purchase can do.

use super::load::{Load, Stretch};
use crate::model::Time;
use crate::solver::purchase::Purchase;

/// The work that falls on a set of resources, kept up to date as resources leave it.
pub(super) struct OverloadFinder<'a> {
    most: &'a Purchase,
    shares: Vec<Share>,
    uses: Vec<Part>,
    /// For each resource, its entries in `uses`.
    users: Vec<Vec<usize>>,
    length: Time,
    pub spent: u64,
}

/// One task's work within the stretch.
struct Share {
    /// The work of so many units with leads.
    staircase: Vec<i64>,
    /// The work of a unit without a lead.
    flat: i64,
    /// How many units with leads must come from the set.
    steps: usize,
}

struct Part {
    share: usize,
    leads: bool,
    /// How many must come from the set.
    inside: usize,
}

impl<'a> OverloadFinder<'a> {
    /// Begins with every resource in the set.
    pub fn new(loads: &[Load], most: &'a Purchase, stretch: Stretch) -> Self {
        let users = vec![Vec::new(); most.len()];
        let (shares, uses, spent) = (Vec::new(), Vec::new(), loads.len() as u64);
        let mut finder = Self { most, shares, uses, users, length: stretch.length(), spent };
        for load in loads {
            let steps = load.uses.iter().filter(|used| used.leads).map(|used| used.count).sum();
            if load.overlap(steps as Time, stretch) == 0 {
                continue;
            }
            let mut staircase = vec![0; steps + 1];
            (1..=steps).for_each(|lead| staircase[lead] = staircase[lead - 1] + load.overlap(lead as Time, stretch));
            for used in &load.uses {
                used.resources.iter().for_each(|&resource| finder.users[resource].push(finder.uses.len()));
                finder.uses.push(Part { share: finder.shares.len(), leads: used.leads, inside: used.count });
            }
            finder.shares.push(Share { staircase, flat: load.overlap(0, stretch), steps });
            finder.spent += 10 + steps as u64;
        }
        finder
    }

    /// Drops the least busy resource again and again, until the set is overloaded or empty.
    pub fn overloaded(&mut self, purchase: &Purchase) -> Option<Vec<usize>> {
        let mut set: Vec<_> = (0..purchase.len()).filter(|&resource| !self.users[resource].is_empty()).collect();
        let length = self.length;
        let supply = |resource: usize| purchase[resource] as i64 * length;
        let flat =
            self.uses.iter().filter(|part| !part.leads).map(|part| part.inside as i64 * self.shares[part.share].flat);
        let work: i64 = flat.chain(self.shares.iter().map(|share| share.staircase[share.steps])).sum();
        let mut excess = work - set.iter().map(|&resource| supply(resource)).sum::<i64>();
        loop {
            self.spent += set.iter().map(|&resource| self.users[resource].len() as u64).sum::<u64>();
            // Once overloaded, the set shrinks only while it stays so: a smaller set says more.
            let gains =
                set.iter().enumerate().map(|(place, &resource)| (place, supply(resource), self.relief(resource)));
            let next = match excess > 0 {
                true => {
                    gains.filter(|(_, supply, relief)| excess + supply - relief > 0).max_by_key(|gain| gain.1 - gain.2)
                }
                false => gains.filter(|gain| gain.1 > 0).min_by(|first, second| {
                    (i128::from(first.2) * i128::from(second.1)).cmp(&(i128::from(second.2) * i128::from(first.1)))
                }),
            };
            let Some((place, supply, relief)) = next else {
                return (excess > 0).then_some(set);
            };
            excess += supply - relief;
            self.remove(set.remove(place));
        }
    }

    /// The work that leaves the set with `resource`.
    fn relief(&self, resource: usize) -> i64 {
        let relief = |part: &Part| {
            let (share, leaving) = (&self.shares[part.share], part.inside.min(self.most[resource]));
            match part.leads {
                true => share.staircase[share.steps] - share.staircase[share.steps - leaving],
                false => share.flat * leaving as i64,
            }
        };
        self.users[resource].iter().map(|&part| relief(&self.uses[part])).sum()
    }

    fn remove(&mut self, resource: usize) {
        for &part in &self.users[resource] {
            let part = &mut self.uses[part];
            let leaving = part.inside.min(self.most[resource]);
            part.inside -= leaving;
            if part.leads {
                self.shares[part.share].steps -= leaving;
            }
        }
    }
}
