//! Lower bounds on a purchase, by energetic reasoning (Erschler and Lopez, 1990): counting the work that tasks must do.

mod energetic;
mod load;
mod overload;
mod sweep;

pub(crate) use energetic::EnergeticBound;
