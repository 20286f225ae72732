//! Runs `expect`.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::language::compile::Spec;
use crate::model::{Claim, Comparison};
use crate::solver::search::Solution;

/// Those that `solution` proves wrong. One that it leaves open is not among them.
pub(crate) fn failed_expectations(spec: &Spec, solution: &Solution) -> Vec<Diagnostic> {
    let found = match (solution.cost(), solution.lower_bound()) {
        (_, None) => "the spec is infeasible".to_owned(),
        (Some(cost), Some(bound)) if cost == bound => format!("the optimum is {cost}"),
        (Some(cost), Some(bound)) => format!("the optimum is from {bound} to {cost}"),
        (None, Some(bound)) => format!("no schedule costs less than {bound}"),
    };
    let failed = spec.expectations.iter().filter(|expectation| is_refuted(expectation.claim, solution));
    let diagnostics = failed.map(|expectation| {
        Diagnostic::new(Code::Expectation, format!("expected `{}`, but {found}", expectation.claim))
            .label(expectation.span, "this does not hold")
    });
    diagnostics.collect()
}

fn is_refuted(claim: Claim, solution: &Solution) -> bool {
    let Some(least) = solution.lower_bound().map(i128::from) else {
        return claim != Claim::Infeasible;
    };
    let most = solution.cost().map_or(i128::MAX, i128::from);
    match claim {
        Claim::Feasible => false,
        Claim::Infeasible => solution.cost().is_some(),
        Claim::Cost(comparison, bound) => {
            let bound = i128::from(bound);
            match comparison {
                Comparison::Equal => bound < least || most < bound,
                Comparison::AtMost => least > bound,
                Comparison::Less => least >= bound,
                Comparison::AtLeast => most < bound,
                Comparison::Greater => most <= bound,
            }
        }
    }
}
