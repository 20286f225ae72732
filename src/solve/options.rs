//! What a caller may ask of the search.

/// How a spec is turned into clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Counts the units that each agent holds. Compact, and the default for timed specs.
    Counts,
    /// Names the holder of every unit at every time, as Timm and Botha do. Uniform strategies
    /// always use it.
    Units,
}

/// Options for [`solve`](crate::solve). The default searches until it has a proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// `None` picks the best one for the spec.
    pub encoding: Option<Encoding>,
    /// If false, any schedule that meets every goal will do.
    pub optimize: bool,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self { encoding: None, optimize: true }
    }
}
