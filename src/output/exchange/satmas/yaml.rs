//! A YAML document as a tree that knows its lines.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use yaml_rust2::parser::{Event, Parser};

use crate::base::words::quoted;
use crate::output::exchange::remark::Remark;

/// No SATMAS problem is nested nearly so deeply.
const DEEPEST: usize = 20;

/// An alias shares its anchor's contents, so it cannot be used to fill the memory.
#[derive(Clone)]
pub(super) struct Node {
    pub line: usize,
    kind: Rc<Kind>,
}

enum Kind {
    Text(String),
    List(Vec<Node>),
    Map(FxHashMap<String, Node>),
}

/// A list or a map that has begun, and has not ended yet.
struct OpenCollection {
    line: usize,
    anchor: usize,
    children: Vec<Node>,
}

pub(super) fn parse(text: &str) -> Result<Node, Remark> {
    let mut parser = Parser::new_from_str(text);
    let mut anchors = FxHashMap::<usize, Node>::default();
    let mut open: Vec<OpenCollection> = Vec::new();
    loop {
        let next = parser.next_token();
        let (event, mark) =
            next.map_err(|error| Remark::new(error.marker().line(), format!("this is not YAML: {}", error.info())))?;
        let (line, anchor, kind) = match event {
            Event::StreamEnd => return Err(Remark::new(1, "the file is empty")),
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(OpenCollection { line: mark.line(), anchor, children: Vec::new() });
                if open.len() > DEEPEST {
                    return Err(Remark::new(mark.line(), "this is nested too deeply"));
                }
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(OpenCollection { line, anchor, children }) = open.pop() else { continue };
                (line, anchor, Rc::new(if event == Event::SequenceEnd { Kind::List(children) } else { map(children)? }))
            }
            Event::Scalar(text, _, anchor, _) => (mark.line(), anchor, Rc::new(Kind::Text(text))),
            Event::Alias(anchor) => match anchors.get(&anchor) {
                Some(node) => (mark.line(), 0, node.kind.clone()),
                None => return Err(Remark::new(mark.line(), "this alias refers to itself")),
            },
            _ => continue,
        };
        let node = Node { line, kind };
        anchors.extend((anchor > 0).then(|| (anchor, node.clone())));
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None => return Ok(node),
        }
    }
}

fn map(children: Vec<Node>) -> Result<Kind, Remark> {
    let mut entries = FxHashMap::default();
    for pair in children.chunks_exact(2) {
        let key = pair[0].name("a key")?;
        // A value that is left out has no line of its own.
        if entries.insert(key.to_owned(), Node { line: pair[0].line, ..pair[1].clone() }).is_some() {
            return Err(Remark::new(pair[0].line, format!("{} is given twice", quoted(key))));
        }
    }
    Ok(Kind::Map(entries))
}

impl Node {
    pub fn is_map(&self) -> bool {
        matches!(*self.kind, Kind::Map(_))
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        if let Kind::Map(entries) = &*self.kind { entries.get(key) } else { None }
    }

    pub fn require(&self, key: &str, owner: &str) -> Result<&Self, Remark> {
        self.get(key).ok_or_else(|| Remark::new(self.line, format!("{owner} has no {}", quoted(key))))
    }

    pub fn name(&self, subject: &str) -> Result<&str, Remark> {
        match &*self.kind {
            Kind::Text(text) if !text.trim().is_empty() => Ok(text.trim()),
            _ => Err(Remark::new(self.line, format!("{subject} must be a name"))),
        }
    }

    pub fn number(&self, subject: &str, most: i64) -> Result<i64, Remark> {
        let number =
            self.name(subject).ok().and_then(|text| text.parse().ok()).filter(|number| (0..=most).contains(number));
        number.ok_or_else(|| Remark::new(self.line, format!("{subject} must be a whole number from 0 to {most}")))
    }

    pub fn list(&self, subject: &str) -> Result<&[Self], Remark> {
        match &*self.kind {
            Kind::List(elements) => Ok(elements),
            Kind::Text(text) if matches!(&text[..], "" | "~" | "null") => Ok(&[]),
            _ => Err(Remark::new(self.line, format!("{subject} must be a list"))),
        }
    }
}
