//! The members that a declaration stands for. One without indices is a family of one.

use std::fmt::Write;
use std::ops::Range;

use super::evaluate::Checker;
use super::scope::Definition;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::span::Span;
use crate::language::syntax::ast::{Index, Name};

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
    pub fn family(&mut self, name: &Name, indices: &'a [Index]) -> Option<Family> {
        if indices.len() > limits::DIMENSIONS {
            let message = format!("a family has at most {} indices", limits::DIMENSIONS);
            return self.fail(Diagnostic::new(Code::Limit, message).label(name.span, "this one has more"));
        }
        let mut family = Family { dimensions: indices.len(), ..Family::default() };
        let outer = self.locals.len();
        let listed = self.list_members(name, indices, &mut Vec::new(), &mut family);
        self.locals.truncate(outer);
        listed?;
        Some(family)
    }

    /// A range may depend on the variables before it, so each is evaluated anew.
    fn list_members(
        &mut self,
        name: &Name,
        indices: &'a [Index],
        prefix: &mut Vec<i64>,
        family: &mut Family,
    ) -> Option<()> {
        let Some(index) = indices.get(prefix.len()) else {
            family.count += 1;
            family.indices.extend_from_slice(prefix);
            return self.make_room(family.count, name.span);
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
            self.list_members(name, indices, prefix, family)?;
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
            let name = bind(&mut self.locals, name, indices, values);
            make(self, name);
            self.locals.clear();
        }
    }
}

/// Adds the index variables of the member at `values` to `locals`, and returns its name.
pub(super) fn bind<'a>(locals: &mut Vec<(&'a str, i64)>, name: &Name, indices: &'a [Index], values: &[i64]) -> String {
    locals.extend(indices.iter().zip(values).filter_map(|(index, &value)| Some((&index.variable()?.text[..], value))));
    member_name(&name.text[..name.text.floor_char_boundary(limits::NAME_BYTES)], values)
}
