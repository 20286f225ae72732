//! What an expression comes to.

use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Integer(i64),
    List { elements: Arc<[Value]>, depth: u16 },
}

impl Value {
    /// How deeply lists are nested in it.
    pub(super) fn depth(&self) -> u16 {
        match self {
            Self::Integer(_) => 0,
            Self::List { depth, .. } => *depth,
        }
    }

    /// The elements of a list, or else the value alone.
    pub(super) fn elements(&self) -> &[Self] {
        if let Self::List { elements, .. } = self { elements } else { std::slice::from_ref(self) }
    }

    pub(super) fn describe(&self) -> &'static str {
        ["an integer", "a list", "a list of lists"][usize::from(self.depth().min(2))]
    }

    /// Lists share their parts, so one written out in full may be astronomically long.
    fn write(&self, out: &mut fmt::Formatter, room: &mut usize) -> fmt::Result {
        *room = room.saturating_sub(1);
        let elements = match self {
            Self::Integer(value) => return write!(out, "{value}"),
            Self::List { elements, .. } => elements,
        };
        out.write_str("[")?;
        for (index, element) in elements.iter().enumerate() {
            out.write_str(if index > 0 { ", " } else { "" })?;
            if *room == 0 {
                return out.write_str("…]");
            }
            element.write(out, room)?;
        }
        out.write_str("]")
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(out, &mut 40)
    }
}
