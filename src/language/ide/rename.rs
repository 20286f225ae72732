//! Renaming that cannot change what a spec means.

use super::Analysis;
use super::index::Role;
use crate::base::span::Span;
use crate::base::words::quoted;
use crate::language::syntax::ast::{NOBODY, Name};
use crate::language::syntax::is_name;

impl Analysis {
    /// The places to write `new` in, or why not.
    pub fn rename(&self, offset: u32, new: &str) -> Result<Vec<Span>, String> {
        let (_, renamed) = self.index.symbol_at(offset).ok_or("there is no declared name here")?;
        if !is_name(new) {
            return Err(format!("{} is not a valid name", quoted(new)));
        }
        let (symbols, normal) = (&self.index.symbols, Name::new(new, Span::new(0, new.len())).text);
        if normal == NOBODY
            && self.index.names.iter().any(|name| name.role == Role::Word && self.source().at(name.span) == NOBODY)
        {
            return Err("`on nobody` would then mean this, and no longer no agent".into());
        }
        let own = &symbols[renamed];
        // Index variables of different items never meet.
        let mut others = symbols.iter().filter(|other| other.name.span != own.name.span && other.name.text == normal);
        match others.find(|other| other.sort.is_some() || own.sort.is_some() || other.item == own.item) {
            Some(other) => Err(format!("the {} {} already has that name", other.describe(), quoted(new))),
            None => Ok(self.index.uses(renamed).collect()),
        }
    }
}
