//! The bounds with their trail, and the clauses with their watches. This is all that uses `aries-solver`.

use std::sync::Once;

use aries_solver::backtrack::{Backtrack, DecLvl};
use aries_solver::core::state::{Cause, Domains, DomainsSnapshot, Explanation};
use aries_solver::core::{Lit as AriesLit, SignedVar};
use aries_solver::reasoners::ReasonerId;
use aries_solver::reasoners::sat::SatSolver;
use aries_solver::reasoners::sat::clauses::DEFAULT_LOCKED_LBD_LEVEL;

use super::literal::{Lit, Var};

/// Why a bound changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Decision,
    Clause(u32),
    Edge(u32),
    /// Literals that the store has recorded.
    Recorded(u32),
}

/// The upper bound of `var` fell to `new`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub var: Var,
    pub new: i64,
    pub reason: Reason,
}

pub(super) struct Kernel {
    domains: Domains,
    clauses: SatSolver,
    explanation: Explanation,
}

impl Kernel {
    pub fn new() -> Self {
        // Left unset, this would be read from the environment, and the answer would depend on it.
        static PINNED: Once = Once::new();
        PINNED.call_once(|| DEFAULT_LOCKED_LBD_LEVEL.set(4));
        Self { domains: Domains::new(), clauses: SatSolver::new(ReasonerId::Sat), explanation: Explanation::new() }
    }

    /// Both of its bounds are events on the trail.
    pub fn new_var(&mut self, least: i64, most: i64) -> Var {
        Var(SignedVar::plus(self.domains.new_var(least, most)).to_u32())
    }

    pub fn most(&self, var: Var) -> i64 {
        self.domains.ub(SignedVar::from_raw(var.0))
    }

    /// `lit` must be neither true nor false.
    pub fn set(&mut self, lit: Lit, reason: Reason) {
        let cause = match reason {
            Reason::Decision => Cause::Decision,
            Reason::Clause(clause) => ReasonerId::Sat.cause(clause),
            Reason::Edge(edge) => ReasonerId::Diff.cause(edge),
            Reason::Recorded(record) => ReasonerId::Cp.cause(record),
        };
        let changed = self.domains.set(outward(lit), cause);
        debug_assert!(matches!(changed, Ok(true)));
    }

    /// How many events are on the trail.
    pub fn events(&self) -> usize {
        self.domains.num_events() as usize
    }

    pub fn event(&self, position: usize) -> Event {
        let event = self.domains.get_event(position.into());
        let reason = event.cause.as_external_inference().map_or(Reason::Decision, |cause| match cause.writer {
            ReasonerId::Sat => Reason::Clause(cause.payload),
            ReasonerId::Diff => Reason::Edge(cause.payload),
            ReasonerId::Cp | ReasonerId::Tautologies => Reason::Recorded(cause.payload),
        });
        Event { var: Var(event.affected_bound.to_u32()), new: event.new_upper_bound, reason }
    }

    /// The position of the event that made `lit` true, which must not have been so from the start.
    pub fn cause(&self, lit: Lit) -> usize {
        self.domains.implying_event(outward(lit)).map_or(0, usize::from)
    }

    pub fn level_of(&self, position: usize) -> usize {
        self.domains.trail().decision_level(position.into()).into()
    }

    pub fn open_level(&mut self) {
        self.domains.save_state();
        self.clauses.save_state();
    }

    pub fn backtrack(&mut self, level: usize) {
        self.domains.restore(DecLvl::from(level));
        self.clauses.restore(DecLvl::from(level));
    }

    /// `lits` must not be empty.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.clauses.add_clause(&lits.iter().copied().map(outward).collect::<Vec<_>>());
    }

    /// All but the first of `lits` are false.
    pub fn learn(&mut self, lits: &[Lit]) {
        self.clauses.add_learnt_clause(&lits.iter().copied().map(outward).collect::<Vec<_>>());
        self.clauses.clauses.decay_activities();
    }

    /// Unit propagation. If a clause is false, its negated literals go to `conflict`.
    pub fn propagate(&mut self, conflict: &mut Vec<Lit>) -> Result<(), Conflict> {
        self.clauses.propagate(&mut self.domains).map_err(|explanation| {
            conflict.clear();
            conflict.extend(explanation.literals().iter().copied().map(inward));
            Conflict
        })
    }

    /// Adds the literals for which `clause` made `lit` true.
    pub fn explain(&mut self, clause: u32, lit: Lit, reasons: &mut Vec<Lit>) {
        self.explanation.clear();
        self.clauses.explain(outward(lit), clause, &DomainsSnapshot::current(&self.domains), &mut self.explanation);
        reasons.extend(self.explanation.literals().iter().copied().map(inward));
    }
}

/// The bounds admit no solution. The store has the literals that cannot all hold.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Conflict;

fn outward(lit: Lit) -> AriesLit {
    AriesLit::new(SignedVar::from_raw(lit.var.0), lit.most)
}

fn inward(lit: AriesLit) -> Lit {
    Var(lit.svar().to_u32()).at_most(lit.ub_value())
}
