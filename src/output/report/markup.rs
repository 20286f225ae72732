//! Text within HTML, SVG and XML.

use crate::base::words::printable;

/// Safe in content and in a quoted attribute. XML has no way to hold most control characters, so
/// they are spelt out.
pub(crate) fn escape(text: &str) -> String {
    if text.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic() && !b"&<>\"'".contains(&byte)) {
        return text.to_owned();
    }
    let replacements = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    replacements.into_iter().fold(printable(text).into_owned(), |text, (raw, entity)| text.replace(raw, entity))
}
