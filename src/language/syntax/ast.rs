//! The tree. Every node knows its place in the text.

use compact_str::CompactString;
use unicode_normalization::UnicodeNormalization;

use super::token::{Lexeme, Token};
use crate::base::limits;
use crate::base::span::Span;
use crate::model::Comparison;

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub items: Vec<Item>,
    /// Every token and comment, as written.
    pub lexemes: Vec<Lexeme>,
    /// Part of the text was not read, so a name may be declared where we did not look.
    pub incomplete: bool,
}

#[derive(Debug)]
pub(crate) struct Item {
    pub span: Span,
    pub kind: ItemKind,
}

#[derive(Debug)]
pub(crate) enum ItemKind {
    Constant {
        name: Name,
        value: Box<Expression>,
    },
    Declaration {
        sort: Sort,
        names: Vec<Declarator>,
        clauses: Vec<Clause>,
    },
    Strategy(Name),
    Expect {
        subject: Name,
        bound: Option<(Comparison, Box<Expression>)>,
    },
    /// It did not parse, but it seems to declare these names.
    Broken {
        names: Vec<Name>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Pool,
    Agent,
    Goal,
    Constant,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// In Unicode's normal form C.
    pub text: CompactString,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Declarator {
    pub name: Name,
    pub indices: Vec<Index>,
}

#[derive(Debug)]
pub(crate) enum Index {
    Count(Expression),
    Variable(Name, Box<Range>),
}

#[derive(Debug)]
pub(crate) struct Range {
    pub first: Expression,
    pub last: Expression,
    pub inclusive: bool,
}

#[derive(Debug)]
pub(crate) struct Clause {
    pub keyword: Token,
    pub span: Span,
    pub value: ClauseValue,
}

#[derive(Debug)]
pub(crate) enum ClauseValue {
    Flag,
    Number(Expression),
    Set(Vec<Expression>),
    Needs(Vec<Need>),
}

#[derive(Debug)]
pub(crate) struct Need {
    pub any: bool,
    pub amount: Option<Box<Expression>>,
    pub pools: Vec<Expression>,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub span: Span,
    pub kind: ExpressionKind,
    depth: u16,
}

#[derive(Debug)]
pub(crate) enum ExpressionKind {
    /// `None` if it does not fit in 64 bits.
    Integer(Option<i64>),
    Variable(CompactString),
    Group(Box<Expression>),
    Negation(Box<Expression>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expression>, Vec<(Token, Expression)>),
    List(Vec<Expression>),
    Call(Box<Name>, Vec<Expression>),
    Indexed(Box<Expression>, Vec<Subscript>),
}

#[derive(Debug)]
pub(crate) enum Subscript {
    One(Expression),
    Slice(Box<Range>),
}

#[derive(Debug)]
pub(crate) struct TooDeep(pub Span);

/// The value of the digits in `text`.
pub(super) fn integer(text: &str) -> Option<i64> {
    let mut digits = text.chars().filter_map(|character| character.to_digit(10));
    digits.try_fold(0i64, |value, digit| value.checked_mul(10)?.checked_add(digit.into()))
}

/// `list` without spare room, which in a large spec adds up to a third of the tree.
pub(super) fn tight<T>(mut list: Vec<T>) -> Vec<T> {
    // Shrinking in place would keep the allocator's block.
    let mut exact = Vec::with_capacity(list.len());
    exact.append(&mut list);
    exact
}

impl Sort {
    pub fn declared_by(keyword: Token) -> Option<Self> {
        [Self::Pool, Self::Agent, Self::Goal, Self::Constant].into_iter().find(|sort| sort.keyword() == keyword)
    }

    pub fn keyword(self) -> Token {
        [Token::Pool, Token::Agent, Token::Goal, Token::Const][self as usize]
    }

    pub fn noun(self) -> &'static str {
        ["pool", "agent", "goal", "constant"][self as usize]
    }

    pub fn with_article(self) -> &'static str {
        ["a pool", "an agent", "a goal", "a constant"][self as usize]
    }
}

impl Name {
    pub fn new(text: &str, span: Span) -> Self {
        let text = &text[span.range()];
        Self { text: if text.is_ascii() { text.into() } else { text.nfc().collect() }, span }
    }
}

impl Index {
    pub fn variable(&self) -> Option<&Name> {
        match self {
            Self::Count(_) => None,
            Self::Variable(name, _) => Some(name),
        }
    }

    pub fn expressions(&self) -> Vec<&Expression> {
        match self {
            Self::Count(count) => vec![count],
            Self::Variable(_, range) => vec![&range.first, &range.last],
        }
    }
}

impl Clause {
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let (plain, needs): (&[Expression], &[Need]) = match &self.value {
            ClauseValue::Flag => (&[], &[]),
            ClauseValue::Number(number) => (std::slice::from_ref(number), &[]),
            ClauseValue::Set(set) => (set, &[]),
            ClauseValue::Needs(needs) => (&[], needs),
        };
        plain.iter().chain(needs.iter().flat_map(|need| need.amount.as_deref().into_iter().chain(&need.pools)))
    }
}

impl Expression {
    pub(super) fn new(start: usize, end: usize, kind: ExpressionKind) -> Result<Self, TooDeep> {
        let span = Span::new(start, end);
        let mut depth = 0;
        kind.each_child(&mut |child| depth = depth.max(child.depth + 1));
        if depth > limits::DEPTH { Err(TooDeep(span)) } else { Ok(Self { span, kind, depth }) }
    }

    pub(super) fn variable(name: Name) -> Self {
        Self { span: name.span, kind: ExpressionKind::Variable(name.text), depth: 0 }
    }

    /// The name and the subscripts, if this has the form `name` or `name[…]`.
    pub fn as_reference(&self) -> Option<(&str, &[Subscript])> {
        match &self.kind {
            ExpressionKind::Variable(name) => Some((name, &[])),
            ExpressionKind::Indexed(base, subscripts) => match &base.kind {
                ExpressionKind::Variable(name) => Some((name, subscripts)),
                _ => None,
            },
            _ => None,
        }
    }

    /// Visits every name that is used, but not those of functions.
    pub fn each_variable<'a>(&'a self, visit: &mut impl FnMut(&'a str, Span)) {
        match &self.kind {
            ExpressionKind::Variable(name) => visit(name, self.span),
            kind => kind.each_child(&mut |child| child.each_variable(visit)),
        }
    }
}

impl ExpressionKind {
    fn each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expression)) {
        match self {
            Self::Integer(_) | Self::Variable(_) => {}
            Self::Group(inner) | Self::Negation(inner) => visit(inner),
            Self::Chain(first, rest) => [&**first].into_iter().chain(rest.iter().map(|link| &link.1)).for_each(visit),
            Self::List(elements) | Self::Call(_, elements) => elements.iter().for_each(visit),
            Self::Indexed(base, subscripts) => {
                visit(base);
                for subscript in subscripts {
                    match subscript {
                        Subscript::One(index) => visit(index),
                        Subscript::Slice(range) => [&range.first, &range.last].into_iter().for_each(&mut *visit),
                    }
                }
            }
        }
    }
}
