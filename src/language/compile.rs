//! The front end in one call: from text to a checked spec.

use std::io;
use std::sync::Arc;

use crate::base::diagnostic::{Collector, Diagnostics};
use crate::base::source::Source;
use crate::base::span::Span;
use crate::language::check::{Checked, Value, check};
use crate::language::syntax::{Lexeme, parse};
use crate::language::tables::{File, Files, Origin, Table};
use crate::model::{Expectation, Model};

/// Options for [`compile`].
#[derive(Clone, Debug, Default)]
pub struct CompileOptions {
    defines: Vec<(String, String)>,
}

impl CompileOptions {
    /// Gives the constant `name` another value, as `-D NAME=VALUE` does: `"16"`, or `"[3, 2]"`. For a table, the value
    /// is a path.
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
    /// A spec that `compile` returns has only warnings. One that an editor works on may have errors too.
    pub(crate) diagnostics: Diagnostics,
}

impl Spec {
    /// What the checker found doubtful.
    pub fn warnings(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// Stands in for a spec that there was no time for.
    pub(crate) fn blank(name: &str) -> Self {
        Self {
            model: Arc::default(),
            expectations: Vec::new(),
            diagnostics: Diagnostics::new(&Source::new(name, ""), []),
        }
    }

    pub(crate) fn source(&self) -> &Source {
        &self.diagnostics.source
    }
}

/// Parses and checks a spec that has no tables.
///
/// # Errors
///
/// Every independent mistake in the spec, up to 50.
pub fn compile(source: &Source, options: &CompileOptions) -> Result<Spec, Diagnostics> {
    compile_with_tables(source, options, |_| Err(io::Error::other("only `compile_with_tables` is given files")))
}

/// Parses and checks a spec. `read` is given the path of each table as it is written, without a sheet, and returns
/// the bytes of that file. The path comes from the spec, so trust it no more than the spec.
///
/// ```
/// use mrac::{CompileOptions, SolveOptions, Source};
///
/// let text = r#"timing instant; table jobs = "jobs.csv"; pool core price 5;
///               goal job[j in jobs] needs j.cores core hold j.time by 10;"#;
/// let read = |_path: &str| Ok(b"Job,Cores,Time\nbuild,8,6\ntest,4,6\n".to_vec());
/// let spec = mrac::compile_with_tables(&Source::new("farm.mra", text), &CompileOptions::default(), read)?;
/// assert_eq!(mrac::solve(&spec, &SolveOptions::default()).cost(), Some(60));
/// # Ok::<(), mrac::Diagnostics>(())
/// ```
///
/// # Errors
///
/// Every independent mistake in the spec and its tables, up to 50.
pub fn compile_with_tables(
    source: &Source,
    options: &CompileOptions,
    read: impl FnMut(&str) -> io::Result<Vec<u8>>,
) -> Result<Spec, Diagnostics> {
    compile_from(source, options, &mut Supplied(read))
}

pub(crate) fn compile_from(
    source: &Source,
    options: &CompileOptions,
    files: &mut dyn Files,
) -> Result<Spec, Diagnostics> {
    let spec = analyze(source, options, files).spec;
    if spec.diagnostics.errors == 0 { Ok(spec) } else { Err(spec.diagnostics) }
}

/// Files from a function that the caller supplies.
pub(crate) struct Supplied<Read>(pub Read);

impl<Read: FnMut(&str) -> io::Result<Vec<u8>>> Files for Supplied<Read> {
    fn read(&mut self, path: &str, _: Origin) -> Result<File, String> {
        let bytes = self.0(path).map_err(|error| format!("cannot read `{path}`: {error}"))?;
        Ok(File { name: path.into(), bytes: bytes.into() })
    }
}

/// The value of an integer or a time such as `2h`, in the steps of the spec.
pub(crate) fn integer_in(source: &Source, text: &str) -> Option<i64> {
    super::check::integer_in(source, &parse(source, &mut Collector::default()), text)
}

/// All that the front end finds, errors or not.
pub(crate) struct Analyzed {
    /// It may have errors.
    pub spec: Spec,
    pub lexemes: Vec<Lexeme>,
    /// Constants and tables are known by the places of their declared names.
    pub constants: Vec<(Span, Value)>,
    pub tables: Vec<(Span, Arc<Table>)>,
}

pub(crate) fn analyze(source: &Source, options: &CompileOptions, files: &mut dyn Files) -> Analyzed {
    let mut diagnostics = Collector::default();
    let tree = parse(source, &mut diagnostics);
    let Checked { model, expectations, constants, tables } =
        check(source, &tree, &options.defines, files, &mut diagnostics);
    let spec = Spec { model: Arc::new(model), expectations, diagnostics: diagnostics.finish(source) };
    Analyzed { spec, lexemes: tree.lexemes, constants, tables }
}
