//! Small pieces of English, and text made safe to show.

use std::borrow::Cow;
use std::fmt::Display;

/// "1 unit", "2 units".
pub(crate) fn plural(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// "a, b and c", with `last` for "and". A long list ends in a count.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>, last: &str) -> String {
    const SHOWN: usize = 8;
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    let end = match (items.next(), items.count()) {
        (None, _) => shown.pop().unwrap_or_default(),
        (Some(only), 0) => only.to_string(),
        (Some(_), others) => format!("{} more", others + 1),
    };
    if shown.is_empty() { end } else { format!("{} {last} {end}", shown.join(", ")) }
}

/// `text` in backticks, clipped.
pub(crate) fn quoted(text: impl Display) -> String {
    let text = text.to_string();
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// The candidate that `word` is most likely a slip for.
pub(crate) fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let allowed = (word.chars().count() / 3).clamp(usize::from(word.len() > 1), 3);
    let near = candidates.into_iter().filter(|candidate| candidate.len().abs_diff(word.len()) <= 4 * allowed);
    let scored = near.map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate));
    let (_, closest) = scored.filter(|&(distance, _)| distance <= allowed).min_by_key(|&(distance, _)| distance)?;
    Some(closest)
}

/// Whether a terminal would act on `character`, or reorder the text around it.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` on one line, with every control character spelt out.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_unprintable) {
        return text.into();
    }
    let spell = |character: char| match is_unprintable(character) {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.chars().map(spell).collect()
}
