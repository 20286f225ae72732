//! What every other part uses: source text, spans, diagnostics, limits and small tools.

pub(crate) mod classes;
pub(crate) mod color;
pub(crate) mod diagnostic;
pub(crate) mod graph;
pub(crate) mod index;
pub(crate) mod limits;
pub(crate) mod parallel;
pub(crate) mod source;
pub(crate) mod span;
pub(crate) mod words;
