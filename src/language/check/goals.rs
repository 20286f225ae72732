//! Goals, each once however often it repeats.

use super::clauses::Clauses;
use super::declarations::cycle_error;
use super::evaluate::Checker;
use super::periodic::Period;
use super::scope::Definition;
use super::sets::Member;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::graph::dependency_order;
use crate::base::index::{IdSet, KeyedVec, filled};
use crate::base::limits::QUANTITY;
use crate::base::span::Span;
use crate::base::words::quoted;
use crate::language::syntax::Token;
use crate::language::syntax::ast::{self, ClauseValue, Expression, ExpressionKind, Sort};
use crate::model::{AgentId, Goal, GoalId, Lag, Link, Mode, Model, Need, PoolId, Time};

impl Checker<'_> {
    /// Adds the goals to `model`, and returns the period of each.
    pub fn goals(&mut self, model: &mut Model) -> KeyedVec<GoalId, Period> {
        let everyone: IdSet<AgentId> = model.agents.keys().collect();
        model.goals.reserve(self.scope.of_sort(Sort::Goal).count());
        let mut periods = KeyedVec::new();
        let mut follows = KeyedVec::new();
        // For each pool, the last goal that needed it, and where.
        let mut needed = filled((usize::MAX, Span::default()), model.pools.len());
        for (index, definition) in self.scope.of_sort(Sort::Goal) {
            let mut clauses = self.clauses(definition);
            self.require_clauses(definition, &clauses);
            self.each_member(index, |checker, name| {
                let agents = checker
                    .set_clause(&mut clauses, Token::On, "`on` takes an agent")
                    .unwrap_or_else(|| everyone.clone());
                let after: Option<IdSet<GoalId>> =
                    checker.set_clause(&mut clauses, Token::After, "`after` takes a goal");
                let after = after.filter(|after| checker.spend(after.len(), definition.name.span).is_some());
                let needs = clauses.read(Token::Needs, |value| match value {
                    ClauseValue::Needs(needs) => checker.needs(needs, model, &mut needed),
                    _ => None,
                });
                let mut time = |keyword| checker.number(&mut clauses, keyword, 0..=QUANTITY);
                let (hold, earliest, deadline) = (time(Token::Hold), time(Token::From), time(Token::By));
                let period = checker.period(&mut clauses, deadline);
                let default_deadline: Time = if let Period::Every(period, _) = period { period - 1 } else { 0 };
                periods.push(period);
                follows.push(clauses.find(Token::After).map_or(definition.name.span, |clause| clause.span));
                let (needs, hold, span) = (needs.unwrap_or_default(), hold.unwrap_or(0), definition.name.span);
                let after = after.filter(|goals| !goals.is_empty());
                model.goals.push(Goal {
                    name,
                    modes: vec![Mode { name: None, agents: Some(agents), needs, hold, price: 0 }],
                    earliest: earliest.unwrap_or(0),
                    deadline: Some(deadline.unwrap_or(default_deadline)),
                    after: Vec::from_iter(after.map(|goals| Link { goals, lag: Lag::default(), span })),
                    span,
                });
            });
        }
        for cycle in dependency_order(model.goals.len(), |goal: GoalId| model.goals[goal].strictly_after()).cycles {
            let links: Vec<_> = cycle.iter().map(|&goal| (&model.goals[goal].name[..], follows[goal])).collect();
            self.diagnostics.push(cycle_error("would have to come after itself", "comes after", &links));
        }
        periods
    }

    fn set_clause<Id: Member>(&mut self, clauses: &mut Clauses, keyword: Token, wanted: &str) -> Option<IdSet<Id>> {
        clauses.read(keyword, |value| match value {
            ClauseValue::Set(set) => self.set(set, wanted),
            _ => None,
        })
    }

    fn require_clauses(&mut self, definition: &Definition, clauses: &Clauses) {
        let missing = |what: &str, label: &str| {
            let message = format!("goal {} has no {what}", quoted(&definition.name.text));
            Diagnostic::new(Code::MissingClause, message).label(definition.name.span, label)
        };
        let has_deadline = clauses.find(Token::By).or(clauses.find(Token::Every)).is_some();
        match (clauses.find(Token::Needs).is_some(), has_deadline) {
            (true, true) => {}
            (true, false) => self.diagnostics.push(missing("deadline", "add one, such as `by 10`")),
            (false, true) => self.diagnostics.push(missing("needs", "add them, such as `needs cpu`")),
            (false, false) => {
                self.diagnostics.push(missing("needs and no deadline", "add them, such as `needs cpu by 10`"))
            }
        }
    }

    fn needs(
        &mut self,
        needs: &[ast::Need],
        model: &Model,
        needed: &mut KeyedVec<PoolId, (usize, Span)>,
    ) -> Option<Vec<Need>> {
        let mut resolved = Vec::with_capacity(needs.len());
        for need in needs {
            let Some(found) = self.need(need) else { continue };
            let span = need.pools[0].span.to(need.pools[need.pools.len() - 1].span);
            self.spend(found.pools.len(), span)?;
            if let Some(&pool) = found.pools.iter().find(|&&pool| needed[pool].0 == model.goals.len()) {
                let message = format!("{} appears twice in one goal", quoted(&model.pools[pool].name));
                let diagnostic = Diagnostic::new(Code::RepeatedPool, message).label(span, "needed again here");
                let diagnostic = diagnostic.label(needed[pool].1, "first needed here");
                return self.fail(diagnostic.note("to take several units, write an amount: `needs 2 cpu`"));
            }
            found.pools.iter().for_each(|&pool| needed[pool] = (model.goals.len(), span));
            resolved.push(found);
        }
        (resolved.len() == needs.len()).then_some(resolved)
    }

    fn need(&mut self, need: &ast::Need) -> Option<Need> {
        if !need.any
            && let Some(slip) = self.misspelt_need(need)
        {
            return self.fail(slip);
        }
        let count = need.amount.as_ref().map_or(Some(1), |amount| self.bounded(amount, "an amount", 1..=QUANTITY));
        let pools = self.set(&need.pools, "`needs` takes a pool");
        Some(Need { count: count? as u64, pools: pools? })
    }

    fn misspelt_need(&self, need: &ast::Need) -> Option<Diagnostic> {
        let text = |span| self.source.at(span);
        let pool_of = |expression: &Expression| {
            self.declaration_of(expression).filter(|&found| self.scope.definitions[found].sort == Sort::Pool)
        };
        let last = &need.pools[0];
        if let (None, ExpressionKind::Chain(first, rest)) = (&need.amount, &last.kind) {
            let (operator, end) = rest.last()?;
            let (amount, pool) = match (operator, pool_of(first), pool_of(end)) {
                (Token::Star, None, Some(_)) => {
                    (first.span.to(rest.iter().nth_back(1).map_or(first.span, |link| link.1.span)), end)
                }
                (Token::Star, Some(_), None) if rest.len() == 1 => (end.span, &**first),
                _ => return None,
            };
            let fixed = format!("{} {}", text(amount), text(pool.span));
            let diagnostic = Diagnostic::new(Code::Amount, "an amount stands directly before its pool, as in `2 gpu`");
            return Some(diagnostic.label(last.span, "not a product").fix(
                format!("write {}", quoted(&fixed)),
                last.span,
                fixed,
            ));
        }
        let found = pool_of(last)?;
        if let Some(amount) = need.amount.as_ref().filter(|amount| pool_of(amount).is_some()) {
            let diagnostic =
                Diagnostic::new(Code::Punctuation, format!("missing `,` after {}", quoted(text(amount.span))));
            return Some(diagnostic.label(amount.span.after(), "expected `,`").fix(
                "add `,`",
                amount.span.after(),
                ",",
            ));
        }
        let kind = self.names_several(found, last).then(|| self.describe(found, last))?;
        let amount = need.amount.as_ref().map_or(String::new(), |amount| format!("{} ", text(amount.span)));
        let fixed = format!("any {amount}of {}", text(last.span));
        let whole = need.amount.as_deref().unwrap_or(last).span.to(last.span);
        let diagnostic = self.mismatch(last, &kind, "a plain need takes one pool");
        Some(diagnostic.fix(format!("to take from any member, write {}", quoted(&fixed)), whole, fixed))
    }
}
