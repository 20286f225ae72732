//! What a resource costs, for each count of it.

use crate::model::Cost;

/// The units or agents of one resource, cheapest first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Offers(pub Vec<Offer>);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Offer {
    /// The position of the pool or agent in the model.
    pub source: usize,
    /// The number of its first unit within the pool, counted from 0.
    pub first: usize,
    pub count: usize,
    pub price: Cost,
}

impl Offers {
    pub fn most(&self) -> usize {
        self.0.iter().map(|offer| offer.count).sum()
    }

    /// How many cost nothing.
    pub fn free(&self) -> usize {
        self.0.iter().take_while(|offer| offer.price == 0).map(|offer| offer.count).sum()
    }

    /// The cost of the `count` cheapest.
    pub fn cost(&self, mut count: usize) -> Cost {
        let mut cost = 0;
        for offer in &self.0 {
            if count <= offer.count {
                return cost + offer.price * count as Cost;
            }
            cost += offer.price * offer.count as Cost;
            count -= offer.count;
        }
        cost
    }

    /// The offers that are left once the `count` cheapest are taken.
    pub fn beyond(&self, mut count: usize) -> impl Iterator<Item = Offer> {
        let left = self.0.iter().map(move |&offer| {
            let taken = count.min(offer.count);
            count -= taken;
            Offer { first: offer.first + taken, count: offer.count - taken, ..offer }
        });
        left.filter(|offer| offer.count > 0)
    }

    /// How many `budget` pays for.
    pub fn affordable(&self, mut budget: Cost) -> usize {
        let mut take = |offer: &Offer| {
            let count = budget.checked_div(offer.price).unwrap_or(Cost::MAX).min(offer.count as Cost);
            budget -= count * offer.price;
            count as usize
        };
        self.0.iter().map(&mut take).sum()
    }

    /// The offer that has the one at `rank` in order of price, and its place within that offer.
    pub fn locate(&self, mut rank: usize) -> (Offer, usize) {
        for &offer in &self.0 {
            if rank < offer.count {
                return (offer, rank);
            }
            rank -= offer.count;
        }
        unreachable!("no plan uses more than is on offer")
    }

    pub fn price(&self, rank: usize) -> Cost {
        self.locate(rank).0.price
    }
}
