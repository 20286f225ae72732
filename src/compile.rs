//! The front end in one call: from text to a checked spec.

use std::sync::Arc;

use crate::check::check;
use crate::diagnostic::{Collector, Diagnostics};
use crate::model::{Expectation, Model};
use crate::source::Source;
use crate::syntax::parse;

/// Options for [`compile`].
#[derive(Clone, Debug, Default)]
pub struct CompileOptions {
    defines: Vec<(String, String)>,
}

impl CompileOptions {
    /// Gives the constant `name` another value, as `-D NAME=VALUE` does: `"16"`, or `"[3, 2]"`.
    #[must_use]
    pub fn define(mut self, name: &str, value: &str) -> Self {
        self.defines.push((name.to_owned(), value.to_owned()));
        self
    }
}

/// A spec that is free of errors.
#[derive(Clone, Debug)]
pub struct Spec {
    pub(crate) model: Arc<Model>,
    pub(crate) expectations: Vec<Expectation>,
    warnings: Diagnostics,
}

impl Spec {
    /// What the checker found doubtful.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    pub(crate) fn source(&self) -> &Source {
        &self.warnings.source
    }
}

/// Parses and checks a spec.
///
/// # Errors
///
/// Every independent mistake in the spec, up to 50.
pub fn compile(source: &Source, options: &CompileOptions) -> Result<Spec, Diagnostics> {
    let mut diagnostics = Collector::default();
    let tree = parse(source, &mut diagnostics);
    let checked = check(source, &tree, &options.defines, &mut diagnostics);
    let diagnostics = diagnostics.finish(source);
    match diagnostics.errors {
        0 => Ok(Spec { model: Arc::new(checked.model), expectations: checked.expectations, warnings: diagnostics }),
        _ => Err(diagnostics),
    }
}
