//! The clauses of one declaration: which are allowed, and their numbers.

use std::ops::RangeInclusive;

use super::evaluate::Checker;
use super::scope::Definition;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::span::Span;
use crate::base::words::{listed, quoted};
use crate::language::syntax::Token;
use crate::language::syntax::ast::{Clause, ClauseValue, Expression, ExpressionKind, Sort};

/// The clauses that count. One that fails for a member is not tried for the next.
pub(super) struct Clauses<'a>(Vec<(&'a Clause, bool)>);

impl<'a> Clauses<'a> {
    pub fn find(&self, keyword: Token) -> Option<&'a Clause> {
        self.0.iter().map(|entry| entry.0).find(|clause| clause.keyword == keyword)
    }

    /// `None` if the clause is absent or has failed.
    pub fn read<T>(&mut self, keyword: Token, read: impl FnOnce(&'a ClauseValue) -> Option<T>) -> Option<T> {
        let (clause, sound) = self.0.iter_mut().find(|entry| entry.0.keyword == keyword && entry.1)?;
        let value = read(&clause.value);
        *sound = value.is_some();
        value
    }
}

impl<'a> Checker<'a> {
    pub fn clauses(&mut self, definition: &Definition<'a>) -> Clauses<'a> {
        let allowed = definition.sort.keyword().clauses();
        let mut clauses = Clauses(Vec::with_capacity(allowed.len()));
        self.spend(definition.clauses.len(), definition.name.span);
        for clause in definition.clauses.iter().take(100) {
            let keyword = clause.keyword;
            if !allowed.contains(&keyword) {
                let message = format!("{} has no clause `{keyword}`", definition.sort.with_article());
                let label = format!("expected {}", listed(allowed.iter().map(quoted), "or"));
                let mut diagnostic = Diagnostic::new(Code::MisplacedClause, message).label(clause.span, label);
                if (definition.sort, keyword) == (Sort::Agent, Token::Size) {
                    diagnostic = diagnostic.note(format!("`agent {}[3];` declares three agents", definition.name.text));
                }
                self.diagnostics.push(diagnostic);
            } else if let Some(first) = clauses.find(keyword) {
                self.diagnostics.push(self.repeated(keyword, first.span, clause.span));
            } else {
                clauses.0.push((clause, true));
            }
        }
        clauses
    }

    pub fn repeated(&self, keyword: Token, first: Span, again: Span) -> Diagnostic {
        let diagnostic = Diagnostic::new(Code::RepeatedClause, format!("`{keyword}` is given twice"))
            .label(again, "given again here")
            .label(first, "first given here");
        let before = self.source.text()[..again.start as usize].trim_end_matches(' ');
        let removed = Span::new(before.len(), again.end as usize);
        match keyword {
            _ if self.source.at(first) == self.source.at(again) => diagnostic.fix("remove the second", removed, ""),
            Token::Needs | Token::After => diagnostic.note("list them in one clause, with commas"),
            _ => diagnostic,
        }
    }

    pub fn number(&mut self, clauses: &mut Clauses, keyword: Token, allowed: RangeInclusive<i64>) -> Option<i64> {
        clauses.read(keyword, |value| match value {
            ClauseValue::Number(number) => self.bounded(number, subject(keyword), allowed),
            _ => None,
        })
    }

    /// The value of `expression`, which is `subject` and must be within `allowed`.
    pub fn bounded(&mut self, expression: &Expression, subject: &str, allowed: RangeInclusive<i64>) -> Option<i64> {
        let value = match expression.kind {
            ExpressionKind::Integer(Some(value)) => self.spend(1, expression.span).and(Some(value))?,
            _ => self.integer(expression, &[subject, " must be an integer"].concat())?,
        };
        let (code, rule) = match *allowed.start() {
            _ if allowed.contains(&value) => return Some(value),
            _ if value > *allowed.end() => (Code::Limit, format!("may be at most {}", allowed.end())),
            0 => (Code::Range, "cannot be negative".to_owned()),
            least => (Code::Range, format!("must be {least} or more")),
        };
        self.fail(Diagnostic::new(code, format!("{subject} {rule}")).label(expression.span, format!("this is {value}")))
    }
}

fn subject(keyword: Token) -> &'static str {
    match keyword {
        Token::Size => "a size",
        Token::Price => "a price",
        Token::Hold => "the time to hold",
        Token::From => "an earliest start",
        Token::By => "a deadline",
        _ => "a period",
    }
}
