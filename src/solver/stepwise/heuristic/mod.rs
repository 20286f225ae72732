//! Finds good plans fast, and proves nothing.
//!
//! A list scheduler gives the first plan at any size. Local search then repairs it under ever
//! cheaper purchases.

mod bundle;
mod descent;
mod layout;
mod list;
mod local_search;
mod scan;
mod spot;
mod table;
mod target;

pub(crate) use descent::Descent;
pub(crate) use target::Knowledge;
