//! What an editor asks about a spec, in terms of spans. It works from tokens, so a half-typed file
//! is served as well as a finished one.

mod cells;
mod completion;
mod hints;
mod hover;
mod index;
mod rename;

pub(crate) use completion::{Offer, OfferKind};
pub(crate) use hints::hints;
pub(crate) use index::{Role, Symbol};

use crate::base::source::Source;
use crate::base::span::Span;
use crate::language::check::Value;
use crate::language::compile::{Analyzed, CompileOptions, Spec, analyze};
use crate::language::syntax::Lexeme;
use crate::language::tables::{Files, Table};
use index::Index;
use std::sync::Arc;

pub(crate) struct Analysis {
    /// It may have errors, and then its model has gaps.
    pub spec: Spec,
    pub lexemes: Vec<Lexeme>,
    pub index: Index,
    constants: Vec<(Span, Value)>,
    tables: Vec<(Span, Arc<Table>)>,
}

impl Analysis {
    pub fn new(source: &Source, files: &mut dyn Files) -> Self {
        let Analyzed { spec, lexemes, constants, tables } = analyze(source, &CompileOptions::default(), files);
        Self { index: Index::new(source, &lexemes), spec, lexemes, constants, tables }
    }

    pub fn source(&self) -> &Source {
        self.spec.source()
    }
}
