//! Between `file:` addresses and paths.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ENCODED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

/// `None` for a document that is not a file of this machine.
pub(super) fn to_path(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.0.strip_prefix("file://").map(|rest| rest.strip_prefix("localhost").unwrap_or(rest));
    let rest = rest.or(uri.0.strip_prefix("file:")).filter(|rest| rest.starts_with('/'))?;
    let path = percent_decode_str(rest).decode_utf8().ok()?;
    // On Windows the drive follows a slash that is not part of the path.
    Some(PathBuf::from(if cfg!(windows) { &path[1..] } else { &path[..] }))
}

pub(super) fn from_path(path: &Path) -> Uri {
    let text = path.to_string_lossy();
    let text = if cfg!(windows) { format!("/{}", text.replace('\\', "/")) } else { text.into_owned() };
    Uri(format!("file://{}", utf8_percent_encode(&text, ENCODED)))
}
