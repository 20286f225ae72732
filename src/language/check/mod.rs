//! From a tree to a model: names, types, constants, families and lints.
//!
//! Checking goes on after an error. Whatever failed is `None` from then on, and raises no second error.

mod clauses;
mod declarations;
mod defines;
mod evaluate;
mod family;
mod goals;
mod lints;
mod periodic;
mod scope;
mod sets;
mod statements;
mod unmeetable;
mod value;

use crate::base::diagnostic::Collector;
use crate::base::source::Source;
use crate::base::span::Span;
use crate::language::syntax::ast::Tree;
use crate::model::{Expectation, Model, Timing};
use evaluate::Checker;
use scope::Scope;
pub(crate) use value::Value;

/// After an error the model has gaps, and is fit only for describing to the user.
pub(crate) struct Checked {
    pub model: Model,
    pub expectations: Vec<Expectation>,
    /// Each by the name in its declaration.
    pub constants: Vec<(Span, Value)>,
}

/// `defines` replace the values of constants, each as a name and the text of an expression.
pub(crate) fn check(
    source: &Source,
    tree: &Tree,
    defines: &[(String, String)],
    diagnostics: &mut Collector,
) -> Checked {
    let scope = Scope::new(tree, diagnostics);
    let mut checker = Checker::new(source, &scope, diagnostics);
    let overrides = checker.defines(defines);
    checker.constants_and_shapes(overrides);
    let mut model = Model { pools: checker.pools(), agents: checker.agents(), ..Model::default() };
    let periods = checker.goals(&mut model);
    checker.repeat_goals(&mut model, &periods);
    checker.limit_total_price(&model);
    model.timing = Timing::Stepwise(checker.strategy(tree));
    let expectations = checker.expectations(tree);
    let constants = checker.into_constants();
    if !diagnostics.has_errors() {
        lints::lint(source, tree, &scope, &model, diagnostics);
    }
    Checked { model, expectations, constants }
}
