//! The ways to meet a goal. Each clause of a mode replaces the goal's own.

use super::clauses::Clauses;
use super::evaluate::Checker;
use super::family::bind;
use super::needs::Needed;
use super::scope::Definition;
use crate::base::index::IdSet;
use crate::base::limits::{QUANTITY, TOTAL_PRICE};
use crate::language::syntax::Token;
use crate::language::syntax::ast::{ClauseValue, Declarator, Index, NOBODY, Name};
use crate::model::{AgentId, Cost, Mode, Model};

/// The steps of expansion that a mode counts for, which keeps their memory within that of the goals.
const MODE_STEPS: usize = 6;

pub(super) struct ModeDeclaration<'a> {
    pub name: &'a Name,
    indices: &'a [Index],
    pub clauses: Clauses<'a>,
}

/// What the checks of all goals share.
pub(super) struct Defaults {
    /// The agents of a goal without `on`.
    pub agents: Option<IdSet<AgentId>>,
    pub needed: Needed,
}

impl<'a> Checker<'a> {
    pub fn mode_declarations(&mut self, definition: &Definition<'a>) -> Vec<ModeDeclaration<'a>> {
        let mut declared = Vec::new();
        for mode in definition.clauses.iter().filter_map(|clause| clause.mode()) {
            let Declarator { name, indices } = &mode.declarator;
            if declared.is_empty() {
                self.require_instant("a mode", name.span);
            }
            declared.push(ModeDeclaration {
                name,
                indices,
                clauses: self.clauses_of(Token::Mode, name, &mode.clauses),
            });
        }
        declared
    }

    /// The modes of the member whose index variables are bound.
    pub fn modes(
        &mut self,
        clauses: &mut Clauses,
        declared: &mut [ModeDeclaration<'a>],
        model: &Model,
        defaults: &mut Defaults,
    ) -> Vec<Mode> {
        let blank = Mode { agents: defaults.agents.clone(), ..Mode::default() };
        let own = self.mode(clauses, blank, model, &mut defaults.needed);
        if declared.is_empty() || !self.is_instant() {
            return vec![own];
        }
        let (mut modes, outer) = (Vec::new(), self.locals.len());
        for ModeDeclaration { name, indices, clauses } in declared {
            let family = self.family(name, indices).unwrap_or_default();
            for member in 0..family.count {
                if self.spend(MODE_STEPS + own.needs.len(), name.span).is_none() {
                    return modes;
                }
                let name = Some(bind(&mut self.locals, name, indices, family.indices(member)));
                modes.push(self.mode(clauses, Mode { name, ..own.clone() }, model, &mut defaults.needed));
                self.locals.truncate(outer);
            }
        }
        modes
    }

    /// `mode`, with whatever `clauses` say in its place.
    fn mode(&mut self, clauses: &mut Clauses, mut mode: Mode, model: &Model, needed: &mut Needed) -> Mode {
        let nobody = clauses.find(Token::On).and_then(|clause| clause.on_nobody());
        let nobody = nobody.filter(|_| self.scope.lacks(NOBODY) && self.local(NOBODY).is_none());
        let agents = clauses.read(Token::On, |value| match (nobody, value) {
            (Some(span), _) => self.require_instant("`on nobody`", span).map(|()| None),
            (None, ClauseValue::Set(set)) => self.set(set, "`on` takes an agent").map(Some),
            _ => None,
        });
        let needs = clauses.read(Token::Needs, |value| match value {
            ClauseValue::Needs(needs) => self.needs(needs, model, needed),
            _ => None,
        });
        mode.agents = agents.unwrap_or(mode.agents);
        mode.needs = needs.unwrap_or(mode.needs);
        mode.hold = self.number(clauses, Token::Hold, 0..=QUANTITY).unwrap_or(mode.hold);
        mode.price =
            self.number(clauses, Token::Price, 0..=TOTAL_PRICE as i64).map_or(mode.price, |price| price as Cost);
        mode
    }
}
