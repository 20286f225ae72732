//! Makes names for a spec that we write.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::token::{Token, lex_without_context};
use crate::base::limits;

pub(crate) fn is_name(text: &str) -> bool {
    matches!(lex_without_context(text)[..], [only] if only.token == Token::Name && only.span.range().len() == text.len())
}

/// The names given out so far.
#[derive(Default)]
pub(crate) struct Identifiers(FxHashSet<String>);

impl Identifiers {
    /// A name that is valid, new, and as like `wish` as can be: `job[1,2]` becomes `job_1_2`.
    pub fn claim(&mut self, wish: &str) -> String {
        let mut stem: String = wish.nfc().collect();
        if !is_name(&stem) {
            let mend = |letter: char| if is_name(&format!("_{letter}")) { letter } else { '_' };
            stem = stem.trim_end_matches(']').chars().map(mend).collect();
        }
        if !is_name(&stem) {
            stem = if is_name(&format!("{stem}_")) { stem + "_" } else { format!("_{stem}") };
        }
        stem.truncate(stem.floor_char_boundary(limits::NAME_BYTES - 24));
        let mut name = stem.clone();
        // Counting on from the number of names keeps many clashes from taking quadratic time.
        for number in self.0.len().. {
            if self.0.insert(name.clone()) {
                break;
            }
            name = format!("{stem}_{number}");
        }
        name
    }
}
