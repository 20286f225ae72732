//! Reads what other programs, or earlier runs, have written. None of it is trusted.

mod external;
mod names;
mod result;
mod satmas;
mod snapshot;

pub(crate) use external::{Run, read_answer};
pub(crate) use result::verify;
pub(crate) use satmas::import;
pub(crate) use snapshot::{NamedBill, Snapshot, Unreadable};
