//! Good plans quickly, with no proof.

mod blocks;
mod descent;
mod fit;
mod scheduler;

pub(crate) use descent::Descent;
