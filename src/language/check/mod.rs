//! From a tree to a model: names, types, constants, families and lints.
//!
//! Checking goes on after an error. Whatever failed is `None` from then on, and raises no second error.

mod clauses;
mod declarations;
mod defines;
mod evaluate;
mod family;
mod goals;
mod links;
mod lints;
mod modes;
mod needs;
mod periodic;
mod scope;
mod sets;
mod statements;
mod timing;
mod unmeetable;
mod value;

use crate::base::diagnostic::Collector;
use crate::base::source::Source;
use crate::base::span::Span;
use crate::language::syntax::ast::Tree;
use crate::model::{Expectation, Model};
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
    checker.read_timing(tree);
    let overrides = checker.defines(defines);
    checker.constants_and_shapes(overrides);
    let mut model = Model {
        pools: checker.pools(),
        agents: checker.agents(),
        timing: checker.timing.unwrap_or_default(),
        ..Model::default()
    };
    let periods = checker.goals(&mut model);
    checker.repeat_goals(&mut model, &periods);
    checker.limit_total_price(&model);
    let objectives = checker.objectives(tree, &model);
    (model.objectives, model.budget) = (objectives.unwrap_or_default(), checker.budget(tree));
    let expectations = checker.expectations(tree, objectives);
    let constants = checker.into_constants();
    if !diagnostics.has_errors() {
        lints::lint(source, tree, &scope, &model, diagnostics);
    }
    Checked { model, expectations, constants }
}

/// The value of an integer or a time such as `2h`, in the steps of the spec that `tree` holds.
pub(crate) fn integer_in(source: &Source, tree: &Tree, text: &str) -> Option<i64> {
    let mut ignored = Collector::default();
    let scope = Scope::new(tree, &mut ignored);
    let mut checker = Checker::new(source, &scope, &mut ignored);
    checker.read_timing(tree);
    if let Ok(Value::Integer(value)) = defines::literal(text, checker.timing) { Some(value) } else { None }
}
