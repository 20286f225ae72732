//! What to buy, apart from when it is used: the master problem of a logic-based Benders decomposition
//! (Hooker and Ottosson, 2003).

mod cut;
mod master;

pub(crate) use cut::Cut;
pub(crate) use master::{Master, Proposal};
