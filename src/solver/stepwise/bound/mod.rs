//! Lower bounds on a purchase, from counting the work that tasks must do.

mod load;
mod peel;
mod sweep;
mod work;

pub(crate) use work::Work;
