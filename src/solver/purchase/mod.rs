//! What to buy, apart from when it is used: the master problem of a logic-based Benders decomposition
//! (Hooker and Ottosson, 2003).

mod counts;
mod cut;
mod master;
mod offers;
mod pricing;

pub(crate) use counts::Purchase;
pub(crate) use cut::{AtLeast, Cut};
pub(crate) use master::{Master, Proposal};
pub(crate) use offers::{Offer, Offers};
pub(crate) use pricing::least_extra;
