//! The solver's parts for `timing instant`.

pub(crate) mod presolve;
