//! A weighted formula, and the calls that build one.

use std::ops::Range;

use super::literal::{Assignment, Literal};
use crate::base::span::Span;

/// A name from the spec, for use in the names of variables.
pub(crate) type Symbol = usize;

#[derive(Debug)]
pub(crate) struct Formula {
    pub(super) symbols: Vec<String>,
    pub(super) names: Vec<Name>,
    pub(super) groups: Vec<Group>,
    /// The literals of all clauses, end to end.
    pub(super) literals: Vec<Literal>,
    pub(super) constraints: Vec<Constraint>,
}

/// Spelt out only for a listing: each `$` stands for the next value's symbol, each `%` for the
/// value itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name {
    pub template: &'static str,
    pub values: [u32; 4],
}

/// The origin of the constraints from `first` up to the next group's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub rule: &'static str,
    pub span: Span,
    pub first: usize,
}

#[derive(Debug)]
pub(super) enum Constraint {
    Clause(Range<u32>),
    AtMost(Box<AtMost>),
    Soft(Box<SoftClause>),
}

/// A clause that costs `weight` to break.
#[derive(Clone, Debug)]
pub(crate) struct SoftClause {
    pub literals: Vec<Literal>,
    pub weight: u64,
}

impl SoftClause {
    /// What it costs under `assignment`.
    pub fn cost(&self, assignment: &Assignment) -> u64 {
        if self.literals.iter().any(|&literal| assignment.holds(literal)) { 0 } else { self.weight }
    }
}

/// A cardinality constraint: the sum of `terms` is at most `base` plus the number `extra`.
///
/// Numbers are unary: the literal at index `i` says "more than `i`". A term counts as much as its
/// last true literal says. In `extra`, each literal must imply the one before.
#[derive(Debug)]
pub(crate) struct AtMost {
    pub terms: Vec<Vec<Literal>>,
    pub base: usize,
    pub extra: Vec<Literal>,
    /// Lifts the constraint when true.
    pub unless: Literal,
}

impl AtMost {
    pub fn new(terms: Vec<Vec<Literal>>, base: usize) -> Self {
        Self { terms, base, extra: Vec::new(), unless: Literal::FALSE }
    }

    /// The sum of `terms` is at least `least`, or `None` if it cannot reach that.
    pub fn at_least(terms: &[impl AsRef<[Literal]>], least: usize) -> Option<Self> {
        let shortfall = |term: &[Literal]| term.iter().rev().map(|&more| !more).collect::<Vec<_>>();
        let terms: Vec<_> = terms.iter().map(|term| shortfall(term.as_ref())).collect();
        let spare = terms.iter().map(Vec::len).sum::<usize>().checked_sub(least)?;
        Some(Self::new(terms, spare))
    }
}

impl Formula {
    pub fn new(symbols: Vec<String>) -> Self {
        Self {
            symbols,
            names: vec![Name { template: "true", values: [0; 4] }],
            groups: Vec::new(),
            literals: Vec::new(),
            constraints: Vec::new(),
        }
    }

    /// How many variables there are, the constant included.
    pub fn variables(&self) -> usize {
        self.names.len()
    }

    pub fn variable(&mut self, template: &'static str, values: &[usize]) -> Literal {
        let values = std::array::from_fn(|index| values.get(index).map_or(0, |&value| value as u32));
        self.names.push(Name { template, values });
        Literal::positive(self.names.len() - 1)
    }

    /// The digits "more than `i`" of a unary number, for each `i` in `range`. The last value in
    /// a digit's name is the number reached.
    pub fn number(&mut self, template: &'static str, values: &[usize], range: Range<usize>) -> Vec<Literal> {
        let mut named = [0; 4];
        named[..values.len()].copy_from_slice(values);
        let mut digits = Vec::with_capacity(range.len());
        for below in range {
            named[values.len()] = below + 1;
            let digit = self.variable(template, &named);
            if let Some(&previous) = digits.last() {
                self.clause([!digit, previous]);
            }
            digits.push(digit);
        }
        digits
    }

    /// Says where the constraints that follow come from.
    pub fn origin(&mut self, rule: &'static str, span: Span) {
        let first = self.constraints.len();
        self.groups.pop_if(|group| group.first == first);
        self.groups.push(Group { rule, span, first });
    }

    /// Adds a clause, less its constants.
    pub fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let start = self.literals.len();
        for literal in literals {
            match literal {
                Literal::TRUE => return self.literals.truncate(start),
                Literal::FALSE => {}
                _ => self.literals.push(literal),
            }
        }
        self.constraints.push(Constraint::Clause(start as u32..self.literals.len() as u32));
    }

    /// Adds a cardinality constraint, less its constants.
    pub fn cardinality(&mut self, mut constraint: AtMost) {
        let mut certain = 0;
        for term in &mut constraint.terms {
            let known = term.iter().rposition(|&more| more == Literal::TRUE).map_or(0, |last| last + 1);
            term.drain(..known);
            term.retain(|&more| more != Literal::FALSE);
            certain += known;
        }
        constraint.terms.retain(|term| !term.is_empty());
        let owed = certain.saturating_sub(constraint.base);
        if owed > 0 {
            let enough = constraint.extra.get(owed - 1).copied();
            self.clause([constraint.unless, enough.unwrap_or(Literal::FALSE)]);
            constraint.extra.drain(..owed.min(constraint.extra.len()));
        }
        constraint.base = constraint.base.saturating_sub(certain);
        if constraint.terms.iter().map(Vec::len).sum::<usize>() > constraint.base {
            self.constraints.push(Constraint::AtMost(Box::new(constraint)));
        }
    }

    pub fn at_most_one(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let terms = literals.into_iter().map(|literal| vec![literal]).collect();
        self.cardinality(AtMost::new(terms, 1));
    }

    /// The sum of the unary numbers `terms` is at least `least`, unless `unless` is true.
    pub fn at_least(&mut self, terms: &[impl AsRef<[Literal]>], least: usize, unless: Literal) {
        if least == 1 {
            let any = terms.iter().filter_map(|term| term.as_ref().first().copied());
            return self.clause(any.chain([unless]));
        }
        match AtMost::at_least(terms, least) {
            Some(constraint) => self.cardinality(AtMost { unless, ..constraint }),
            None => self.clause([unless]),
        }
    }

    /// Adds a clause that costs `weight` to break.
    pub fn soft(&mut self, literals: Vec<Literal>, weight: u64) {
        if weight > 0 {
            self.constraints.push(Constraint::Soft(Box::new(SoftClause { literals, weight })));
        }
    }

    pub fn soft_clauses(&self) -> impl Iterator<Item = &SoftClause> {
        self.constraints.iter().filter_map(|constraint| match constraint {
            Constraint::Soft(soft) => Some(&**soft),
            _ => None,
        })
    }

    pub(super) fn clause_at(&self, range: &Range<u32>) -> &[Literal] {
        &self.literals[range.start as usize..range.end as usize]
    }
}
