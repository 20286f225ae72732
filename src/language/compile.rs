//! The front end in one call: from text to a checked spec.

use std::sync::Arc;

use crate::base::diagnostic::{Collector, Diagnostics};
use crate::base::source::Source;
use crate::base::span::Span;
use crate::language::check::{Checked, Value, check};
use crate::language::syntax::{Lexeme, parse};
use crate::model::{Expectation, Model};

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

    /// Stands in for a spec that there was no time for.
    pub(crate) fn blank(name: &str) -> Self {
        Self { model: Arc::default(), expectations: Vec::new(), warnings: Diagnostics::new(&Source::new(name, ""), []) }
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
    let (spec, ..) = analyze(source, options);
    if spec.warnings.errors == 0 { Ok(spec) } else { Err(spec.warnings) }
}

/// The value of an integer or a time such as `2h`, in the steps of the spec.
pub(crate) fn integer_in(source: &Source, text: &str) -> Option<i64> {
    super::check::integer_in(source, &parse(source, &mut Collector::default()), text)
}

/// A spec whose `warnings` may include errors, the tokens, and each constant by the name in its declaration.
pub(crate) fn analyze(source: &Source, options: &CompileOptions) -> (Spec, Vec<Lexeme>, Vec<(Span, Value)>) {
    let mut diagnostics = Collector::default();
    let tree = parse(source, &mut diagnostics);
    let Checked { model, expectations, constants } = check(source, &tree, &options.defines, &mut diagnostics);
    (Spec { model: Arc::new(model), expectations, warnings: diagnostics.finish(source) }, tree.lexemes, constants)
}
