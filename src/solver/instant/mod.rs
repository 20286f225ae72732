//! The solver's parts for `timing instant`.

pub(crate) mod eager;
pub(crate) mod engine;
pub(crate) mod presolve;
