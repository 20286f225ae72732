//! One test: a spec, or a snapshot that has lost its spec.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::app::cli::arguments::TestArguments;
use crate::app::cli::files;
use crate::app::cli::outcome::{Failure, Outcome};
use crate::app::spec_test::{Grade, judge};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::Source;
use crate::base::words::quoted;
use crate::language::compile::compile;

const SUFFIX: &str = ".snap";

pub(super) struct Finished {
    pub name: String,
    pub grade: Grade,
    pub diagnostics: Diagnostics,
    pub time: Duration,
}

/// The specs under `paths`, and the snapshots there whose spec is gone, in order.
pub(super) fn find(paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    // A snapshot that is named stands for its spec, since a hook passes on whatever has changed.
    let named: Vec<_> = paths
        .iter()
        .map(|path| if is_snapshot(path) && !is_orphan(path) { path.with_extension("") } else { path.clone() })
        .collect();
    let orphans: Vec<_> = files::find(&named, ".mra.snap")?.into_iter().filter(|path| is_orphan(path)).collect();
    let specs = if orphans.is_empty() { files::find_specs(&named)? } else { files::find(&named, ".mra")? };
    let mut cases = [specs, orphans].concat();
    cases.sort();
    cases.dedup();
    Ok(cases)
}

fn is_snapshot(path: &Path) -> bool {
    path.to_string_lossy().ends_with(".mra.snap")
}

fn is_orphan(path: &Path) -> bool {
    is_snapshot(path) && path.exists() && !path.with_extension("").exists()
}

pub(super) fn run(path: &Path, arguments: &TestArguments, threads: usize) -> Finished {
    let (began, name) = (Instant::now(), path.to_string_lossy().into_owned());
    let failed = |diagnostic| (Grade::Failed, Diagnostics::new(&Source::new(&name, ""), [diagnostic]));
    let (grade, diagnostics) = if is_orphan(path) {
        let message = format!("the snapshot {} has no spec", quoted(&name));
        failed(Diagnostic::new(Code::Snapshot, message).note("delete it, or move it to where its spec has gone"))
    } else {
        test(path, arguments, threads, began)
            .unwrap_or_else(|failure| failed(Diagnostic::new(Code::Snapshot, failure.message())))
    };
    Finished { name, grade, diagnostics, time: began.elapsed() }
}

fn test(path: &Path, arguments: &TestArguments, threads: usize, began: Instant) -> Outcome<(Grade, Diagnostics)> {
    let spec = match compile(&files::read(path)?, &arguments.compiling.options()) {
        Ok(spec) if spec.warnings().is_empty() || !arguments.compiling.deny_warnings => spec,
        Ok(spec) => return Ok((Grade::Failed, spec.warnings().clone())),
        Err(errors) => return Ok((Grade::Failed, errors)),
    };
    if files::is_standard_stream(path) && arguments.update {
        return Err(Failure::Error("standard input has no place for a snapshot".into()));
    }
    let mut snapshot = path.as_os_str().to_owned();
    snapshot.push(SUFFIX);
    let snapshot = Path::new(&snapshot);
    let stored = snapshot.exists().then(|| files::read(snapshot)).transpose()?;
    let mut options = arguments.searching.options(&spec, began)?;
    options.threads = Some(threads);
    let judgement = judge(&spec, stored.as_ref(), &options, arguments.update);
    if let Some(text) = judgement.replacement {
        let keeps_returns = stored.is_some_and(|stored| stored.text().contains("\r\n"));
        files::write(snapshot, if keeps_returns { text.replace('\n', "\r\n") } else { text }.as_bytes())?;
    }
    Ok((judgement.grade, Diagnostics::new(spec.source(), judgement.diagnostics)))
}
