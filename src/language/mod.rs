//! From the text of a spec to a checked model, and the tools that work on the text.

pub(crate) mod check;
pub(crate) mod compile;
pub(crate) mod format;
pub(crate) mod ide;
pub(crate) mod syntax;
pub(crate) mod tables;
