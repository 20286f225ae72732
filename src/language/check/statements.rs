//! `strategy` and `expect`.

use super::evaluate::Checker;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{closest, listed, quoted};
use crate::language::syntax::Token;
use crate::language::syntax::ast::{Item, ItemKind, Name, Tree};
use crate::model::{Claim, Expectation, Objective, Strategy};

impl Checker<'_> {
    pub fn strategy(&mut self, tree: &Tree) -> Strategy {
        let (mut strategy, mut first) = (Strategy::Timed, None);
        for item in &tree.items {
            let ItemKind::Strategy(name) = &item.kind else { continue };
            if let Some(first) = first {
                self.diagnostics.push(self.repeated(Token::Strategy, first, item.span));
            }
            first = first.or(Some(item.span));
            match &name.text[..] {
                "timed" => {}
                "uniform" => strategy = Strategy::Uniform,
                _ => self.diagnostics.push(unknown_word(name, &["timed", "uniform"])),
            }
        }
        strategy
    }

    pub fn expectations(&mut self, tree: &Tree) -> Vec<Expectation> {
        let expectation = |item: &Item| {
            let ItemKind::Expect { subject, bound } = &item.kind else { return None };
            let malformed = |message: &str| {
                Diagnostic::new(Code::Syntax, message).label(subject.span, "as in `expect cost <= 10;`")
            };
            let claim = match (&subject.text[..], bound) {
                ("feasible", None) => Claim::Feasible,
                ("infeasible", None) => Claim::Infeasible,
                ("cost", Some((comparison, value))) => {
                    Claim::Value(Objective::Cost, *comparison, self.integer(value, "a cost is an integer")?)
                }
                ("cost", None) => return self.fail(malformed("expected `==`, `<=`, `>=`, `<` or `>` after `cost`")),
                ("feasible" | "infeasible", _) => return self.fail(malformed("only `cost` can be compared")),
                _ => return self.fail(unknown_word(subject, &["feasible", "infeasible", "cost"])),
            };
            Some(Expectation { claim, span: item.span })
        };
        tree.items.iter().filter_map(expectation).collect()
    }
}

fn unknown_word(name: &Name, words: &[&str]) -> Diagnostic {
    let message = format!("expected {}, found {}", listed(words.iter().map(quoted), "or"), quoted(&name.text));
    let diagnostic = Diagnostic::new(Code::Keyword, message).label(name.span, "not expected here");
    match closest(&name.text, words.iter().copied()) {
        Some(meant) => diagnostic.fix(format!("write `{meant}`"), name.span, meant),
        None => diagnostic,
    }
}
