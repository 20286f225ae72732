//! Reading, finding and writing files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::outcome::{Failure, Outcome};
use super::terminal;
use crate::base::limits;
use crate::base::source::Source;

/// Results are larger than their specs. UTF-16 takes two bytes for each byte of ASCII.
const LARGEST_FILE: usize = 8 * limits::SOURCE_BYTES;

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The decoded text of a file, or of standard input for `-`.
pub(super) fn read(path: &Path) -> Outcome<Source> {
    read_bytes(path).map(|(name, bytes)| Source::decode(&name, &bytes))
}

/// The name for messages, and the contents.
pub(super) fn read_bytes(path: &Path) -> Outcome<(String, Vec<u8>)> {
    let name = if is_standard_stream(path) { "<stdin>".into() } else { path.to_string_lossy() };
    let mut bytes = Vec::new();
    let mut fill = |reader: &mut dyn Read| reader.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes);
    let read = match path {
        _ if is_standard_stream(path) => fill(&mut io::stdin()),
        _ if path.is_dir() => Err(io::Error::other("it is a folder, not a file")),
        _ => File::open(path).and_then(|mut file| fill(&mut file)),
    };
    let reason = match read {
        Ok(length) if length <= LARGEST_FILE => return Ok((name.into_owned(), bytes)),
        Ok(_) => format!("it is larger than {} MiB", LARGEST_FILE >> 20),
        Err(error) => reason(&error),
    };
    Err(Failure::Error(format!("cannot read `{name}`: {reason}")))
}

pub(super) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

/// The files among `paths`, and those under its folders whose names end in `suffix` and that git
/// would not ignore. No paths means the current folder.
pub(super) fn find(paths: &[PathBuf], suffix: &str) -> Outcome<Vec<PathBuf>> {
    let here = [PathBuf::from(".")];
    let mut found = Vec::new();
    for root in if paths.is_empty() { &here } else { paths } {
        if !root.is_dir() {
            found.push(root.clone());
            continue;
        }
        for entry in ignore::WalkBuilder::new(root).require_git(false).sort_by_file_path(Path::cmp).build() {
            let entry =
                entry.map_err(|error| Failure::Error(format!("cannot search `{}`: {error}", root.display())))?;
            if entry.file_name().to_string_lossy().ends_with(suffix) && !entry.path().is_dir() {
                found.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
            }
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    found.retain(|path| seen.insert(std::path::absolute(path).unwrap_or_else(|_| path.clone())));
    Ok(found)
}

/// As `find`, for specs. Finding none is a failure, since a check of nothing would always pass.
pub(super) fn find_specs(paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let specs = find(paths, ".mra")?;
    let places = crate::base::words::listed(paths.iter().map(|path| format!("`{}`", path.display())), "or");
    let places = if paths.is_empty() { "this folder" } else { &places };
    if specs.is_empty() { Err(Failure::Error(format!("found no `.mra` file in {places}"))) } else { Ok(specs) }
}

/// The result must not take the place of its own input.
pub(super) fn refuse_overwriting(input: &Path, output: Option<&Path>) -> Outcome<()> {
    let resolve = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    match output.and_then(resolve).is_some_and(|output| Some(output) == resolve(input)) {
        true => Err(Failure::Usage(format!("`-o` would overwrite the input `{}`", input.display()))),
        false => Ok(()),
    }
}

/// Writes to `path`, or to standard output if there is none or it is `-`.
pub(super) fn deliver(path: Option<&Path>, bytes: impl AsRef<[u8]>) -> Outcome<()> {
    match path.filter(|path| !is_standard_stream(path)) {
        Some(path) => write(path, bytes.as_ref()),
        None => terminal::print(bytes),
    }
}

/// Replaces the file in one step, so that a failure leaves the old one whole.
pub(super) fn write(path: &Path, bytes: &[u8]) -> Outcome<()> {
    replace(path, bytes)
        .map_err(|error| Failure::Error(format!("cannot write `{}`: {}", path.display(), reason(&error))))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, and has no contents to lose.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    // Renaming asks only the folder's leave.
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    // A symbolic link stays one.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any new file, so that it gets the usual permissions.
    let mut draft = tempfile::Builder::new().prefix(".mrac").make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}
