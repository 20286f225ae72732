//! Glucose behind the IR's literals, with every call on a budget of work.

use std::ops::AddAssign;

use rustsat::encodings::card::{BoundUpper, BoundUpperIncremental, Totalizer};
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};
use rustsat::solvers::{GetInternalStats, Solve, SolveIncremental, SolverResult};
use rustsat::types::{Lit, TernaryVal, Var};
use rustsat_glucose::Limit;
// The `simp` solver answers wrongly for assumed variables that were not frozen.
use rustsat_glucose::core::Glucose;

use crate::solver::ir::{Assignment, Formula, Literal, Sink, write_clauses};

/// Glucose fails only when it cannot allocate, which aborts a Rust program too.
const MEMORY: &str = "Glucose has the memory it needs";
/// The work charged for a call, however short.
const CALL_WORK: u64 = 50;

pub(crate) enum Answer {
    Satisfied(Assignment),
    /// These assumptions cannot all hold. None at all if the clauses alone conflict.
    Core(Vec<Literal>),
    OutOfWork,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SatStatistics {
    pub variables: u64,
    pub clauses: u64,
    pub calls: u64,
    pub conflicts: u64,
}

impl AddAssign for SatStatistics {
    fn add_assign(&mut self, other: Self) {
        self.variables += other.variables;
        self.clauses += other.clauses;
        self.calls += other.calls;
        self.conflicts += other.conflicts;
    }
}

pub(crate) struct Sat {
    solver: Glucose,
    /// The variables whose values an answer reports: the first formula's.
    reported: usize,
    variables: usize,
    clauses: u64,
    calls: u64,
    buffer: Vec<Lit>,
}

impl Sat {
    /// A solver that holds the hard constraints of `formula`.
    pub fn new(formula: &Formula) -> Self {
        let mut sat = Self {
            solver: Glucose::default(),
            reported: formula.variables(),
            variables: formula.variables(),
            clauses: 0,
            calls: 0,
            buffer: Vec::new(),
        };
        // Reading the value of a variable that is in no clause is not bounds-checked.
        sat.solver.reserve(Var::new(sat.variables as u32 - 1)).expect(MEMORY);
        sat.clause(&[Literal::TRUE]);
        write_clauses(formula, &mut sat);
        sat
    }

    /// Searches until about `limit` more work is done. Glucose looks at its budget only when it
    /// restarts, so it overshoots, but by the same amount in every run.
    pub fn solve(&mut self, assumptions: &[Literal], limit: u64) -> Answer {
        self.calls += 1;
        self.solver.set_limit(Limit::Propagations(limit.clamp(1, 1 << 60) as i64));
        let assumptions: Vec<_> = assumptions.iter().copied().map(outward).collect();
        match self.solver.solve_assumps(&assumptions).expect(MEMORY) {
            SolverResult::Sat => {
                // `lit_val` ignores a literal's sign, so ask for variables.
                let value = |variable| self.solver.var_val(Var::new(variable as u32));
                let holds = |variable| matches!(value(variable), Ok(TernaryVal::True));
                Answer::Satisfied(Assignment((0..self.reported).map(holds).collect()))
            }
            SolverResult::Unsat => {
                let negated = self.solver.core().expect("an unsatisfiable call has a core");
                Answer::Core(negated.into_iter().map(|literal| !inward(literal)).collect())
            }
            SolverResult::Interrupted => Answer::OutOfWork,
        }
    }

    /// The work that it has done, in propagations. Adding a clause takes about as long as one.
    pub fn work(&self) -> u64 {
        self.solver.propagations() as u64 + self.calls * CALL_WORK + self.clauses
    }

    pub fn statistics(&self) -> SatStatistics {
        SatStatistics {
            variables: self.variables as u64,
            clauses: self.clauses,
            calls: self.calls,
            conflicts: self.solver.conflicts() as u64,
        }
    }

    /// A literal that holds only if at most `bound` of the totalizer's inputs do. `None` if it
    /// has no more inputs than that.
    pub(super) fn at_most(&mut self, totalizer: &mut Totalizer, bound: usize) -> Option<Literal> {
        let mut variables = BasicVarManager::from_next_free(Var::new(self.variables as u32));
        let mut clauses = Cnf::new();
        totalizer.encode_ub_change(bound..=bound, &mut clauses, &mut variables).expect(MEMORY);
        self.variables = variables.n_used() as usize;
        self.clauses += clauses.len() as u64;
        self.solver.add_cnf(clauses).expect(MEMORY);
        let enforced = totalizer.enforce_ub(bound).expect("the bound was just encoded");
        enforced.first().copied().map(inward)
    }
}

impl Sink for Sat {
    fn fresh(&mut self) -> Literal {
        self.variables += 1;
        Literal::positive(self.variables - 1)
    }

    fn clause(&mut self, literals: &[Literal]) {
        self.clauses += 1;
        self.buffer.clear();
        self.buffer.extend(literals.iter().copied().map(outward));
        self.solver.add_clause_ref(&self.buffer[..]).expect(MEMORY);
    }
}

pub(super) fn outward(literal: Literal) -> Lit {
    Lit::new(literal.variable() as u32, literal.is_negative())
}

fn inward(literal: Lit) -> Literal {
    Literal::positive(literal.vidx()).negated_if(literal.is_neg())
}
