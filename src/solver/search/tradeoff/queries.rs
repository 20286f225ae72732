//! Which question about the front to ask next.

use std::collections::BTreeSet;

use super::front::{EVER, Front};
use crate::model::{Cost, Time};

/// An opening that is wider than one in so many parts of the front is also tried in its middle.
const PARTS: Time = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Query {
    /// The least cost of finishing by this time.
    Cheapest { by: Time },
    /// The earliest finish at no more than this cost, or at any within the spec's budget.
    Fastest { budget: Option<Cost> },
}

/// The query that closes the cheapest opening. Asked in this order, each takes one proof, and none is wasted.
pub(super) fn next_in_order(front: &Front, asked: &BTreeSet<Query>) -> Option<Query> {
    front.openings().map(|opening| Query::Cheapest { by: opening.by }).find(|query| !asked.contains(query))
}

/// The two ends of the front first, and then the deadline that is farthest from all that have been asked.
pub(super) fn next_spread(front: &Front, asked: &BTreeSet<Query>) -> Option<Query> {
    let (Some(slowest), Some(fastest)) = (front.points.first(), front.points.last()) else {
        return next_in_order(front, asked);
    };
    let mut deadlines = Vec::new();
    for opening in front.openings() {
        let end = match opening.next {
            Some(_) if opening.by == EVER => Query::Cheapest { by: EVER },
            Some(next) => {
                let is_wide = opening.by - next.finish > ((slowest.finish - fastest.finish) / PARTS).max(4);
                deadlines.extend(is_wide.then(|| next.finish.midpoint(opening.by)));
                deadlines.push(opening.by);
                continue;
            }
            None => Query::Fastest { budget: None },
        };
        if !asked.contains(&end) {
            return Some(end);
        }
    }
    let distance = |&by: &Time| {
        let query = Query::Cheapest { by };
        let neighbours = asked.range(..query).next_back().into_iter().chain(asked.range(query..).next());
        let times = neighbours.filter_map(|query| if let Query::Cheapest { by } = query { Some(*by) } else { None });
        times.chain([slowest.finish, fastest.finish]).map(|time| time.abs_diff(by)).min()
    };
    deadlines.retain(|&by| !asked.contains(&Query::Cheapest { by }));
    deadlines.into_iter().max_by_key(distance).map(|by| Query::Cheapest { by })
}
