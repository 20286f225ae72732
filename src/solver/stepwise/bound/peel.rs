//! For one stretch of time, finds a set of items with more work than a purchase can do.

use super::load::{Load, Stretch};
use crate::model::Time;

/// The work that falls on a set of items, kept up to date as items leave it.
pub(super) struct Peeling<'a> {
    most: &'a [usize],
    shares: Vec<Share>,
    uses: Vec<Part>,
    /// For each item, its entries in `uses`.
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

impl<'a> Peeling<'a> {
    /// Begins with every item in the set.
    pub fn new(loads: &[Load], most: &'a [usize], stretch: Stretch) -> Self {
        let users = vec![Vec::new(); most.len()];
        let (shares, uses, spent) = (Vec::new(), Vec::new(), loads.len() as u64);
        let mut peeling = Self { most, shares, uses, users, length: stretch.length(), spent };
        for load in loads {
            let steps = load.uses.iter().filter(|used| used.leads).map(|used| used.count).sum();
            if load.overlap(steps as Time, stretch) == 0 {
                continue;
            }
            let mut staircase = vec![0; steps + 1];
            (1..=steps).for_each(|lead| staircase[lead] = staircase[lead - 1] + load.overlap(lead as Time, stretch));
            for used in &load.uses {
                used.items.iter().for_each(|&item| peeling.users[item].push(peeling.uses.len()));
                peeling.uses.push(Part { share: peeling.shares.len(), leads: used.leads, inside: used.count });
            }
            peeling.shares.push(Share { staircase, flat: load.overlap(0, stretch), steps });
            peeling.spent += 10 + steps as u64;
        }
        peeling
    }

    /// Drops the least busy item again and again, until the set is overloaded or empty.
    pub fn overloaded(&mut self, purchase: &[usize]) -> Option<Vec<usize>> {
        let mut set: Vec<_> = (0..purchase.len()).filter(|&item| !self.users[item].is_empty()).collect();
        let length = self.length;
        let supply = |item: usize| purchase[item] as i64 * length;
        let flat =
            self.uses.iter().filter(|part| !part.leads).map(|part| part.inside as i64 * self.shares[part.share].flat);
        let work: i64 = flat.chain(self.shares.iter().map(|share| share.staircase[share.steps])).sum();
        let mut excess = work - set.iter().map(|&item| supply(item)).sum::<i64>();
        loop {
            self.spent += set.iter().map(|&item| self.users[item].len() as u64).sum::<u64>();
            // Once overloaded, the set shrinks only while it stays so: a smaller set says more.
            let gains = set.iter().enumerate().map(|(place, &item)| (place, supply(item), self.relief(item)));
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

    /// The work that leaves the set with `item`.
    fn relief(&self, item: usize) -> i64 {
        let relief = |part: &Part| {
            let (share, leaving) = (&self.shares[part.share], part.inside.min(self.most[item]));
            match part.leads {
                true => share.staircase[share.steps] - share.staircase[share.steps - leaving],
                false => share.flat * leaving as i64,
            }
        };
        self.users[item].iter().map(|&part| relief(&self.uses[part])).sum()
    }

    fn remove(&mut self, item: usize) {
        for &part in &self.users[item] {
            let part = &mut self.uses[part];
            let leaving = part.inside.min(self.most[item]);
            part.inside -= leaving;
            if part.leads {
                self.shares[part.share].steps -= leaving;
            }
        }
    }
}
