//! Reading files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::outcome::{Failure, Outcome};
pub(super) use crate::app::tables::reason;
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
