//! The members that a declaration stands for. One without indices is a family of one.

use std::fmt::Write;
use std::ops::Range;

use super::evaluate::Checker;
use super::scope::Definition;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::span::Span;
use crate::language::syntax::ast::Index;

#[derive(Clone, Debug, Default)]
pub(super) struct Family {
    /// Where its members begin among the model's pools, agents or goals.
    pub first: usize,
    pub count: usize,
    pub dimensions: usize,
    /// The indices of each member, end to end. Members ascend.
    indices: Vec<i64>,
}

impl Family {
    pub fn indices(&self, member: usize) -> &[i64] {
        &self.indices[member * self.dimensions..][..self.dimensions]
    }

    /// Of `members`, which agree in the indices before `dimension`, those with that index in `first..=last`.
    pub fn narrow(&self, members: Range<usize>, dimension: usize, (first, last): (i64, i64)) -> Range<usize> {
        let boundary = |is_before: &dyn Fn(i64) -> bool| {
            let (mut low, mut high) = (members.start, members.end);
            while low < high {
                let middle = low.midpoint(high);
                if is_before(self.indices(middle)[dimension]) { low = middle + 1 } else { high = middle }
            }
            low
        };
        boundary(&|index| index < first)..boundary(&|index| index <= last)
    }
}

/// `job[1,2]`.
pub(super) fn member_name(family: &str, indices: &[i64]) -> String {
    let mut name = family.to_owned();
    for (dimension, index) in indices.iter().enumerate() {
        _ = write!(name, "{}{index}", if dimension == 0 { '[' } else { ',' });
    }
    if !indices.is_empty() {
        name.push(']');
    }
    name
}

impl<'a> Checker<'a> {
    pub fn family(&mut self, definition: &'a Definition) -> Option<Family> {
        if definition.indices.len() > limits::DIMENSIONS {
            let message = format!("a family has at most {} indices", limits::DIMENSIONS);
            return self.fail(Diagnostic::new(Code::Limit, message).label(definition.name.span, "this one has more"));
        }
        let mut family = Family { dimensions: definition.indices.len(), ..Family::default() };
        let listed = self.list_members(definition, &mut Vec::new(), &mut family);
        self.locals.clear();
        listed?;
        self.declared += family.count;
        Some(family)
    }

    /// A range may depend on the variables before it, so each is evaluated anew.
    fn list_members(&mut self, definition: &'a Definition, prefix: &mut Vec<i64>, family: &mut Family) -> Option<()> {
        let Some(index) = definition.indices.get(prefix.len()) else {
            family.count += 1;
            family.indices.extend_from_slice(prefix);
            return self.make_room(family.count, definition.name.span);
        };
        let range = match index {
            Index::Variable(_, range) => self.range(range)?,
            Index::Count(count) => {
                let count = self.bounded(count, "the size of a family", 0..=i64::MAX)?;
                (count > 0).then(|| (0, count - 1))
            }
        };
        let Some((first, last)) = range else { return Some(()) };
        for value in first..=last {
            prefix.push(value);
            self.locals.extend(index.variable().map(|name| (&name.text[..], value)));
            self.list_members(definition, prefix, family)?;
            self.locals.pop_if(|_| index.variable().is_some());
            prefix.pop();
        }
        Some(())
    }

    /// Fails if `count` more declarations are too many.
    pub fn make_room(&mut self, count: usize, span: Span) -> Option<()> {
        if self.declared > limits::DECLARATIONS {
            return None;
        }
        if self.declared + count > limits::DECLARATIONS {
            self.declared += count;
            self.locals.clear();
            let message = format!("the spec has more than {} pools, agents and goals", limits::DECLARATIONS);
            let note = "each member of a family counts, and each occurrence of a periodic goal";
            return self
                .fail(Diagnostic::new(Code::Limit, message).label(span, "the limit is reached here").note(note));
        }
        Some(())
    }

    /// Calls `make` for each member of `definition`, with its name, while its index variables are bound.
    pub fn each_member(&mut self, definition: usize, mut make: impl FnMut(&mut Self, String)) {
        let Definition { name, indices, .. } = self.scope.definitions[definition];
        for member in 0..self.families[definition].as_ref().map_or(0, |family| family.count) {
            let values = self.families[definition].as_ref().map_or(&[][..], |family| family.indices(member));
            let bound =
                indices.iter().zip(values).filter_map(|(index, &value)| Some((&index.variable()?.text[..], value)));
            self.locals.extend(bound);
            let name = member_name(&name.text[..name.text.floor_char_boundary(limits::NAME_BYTES)], values);
            make(self, name);
            self.locals.clear();
        }
    }
}
