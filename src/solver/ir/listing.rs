//! A formula as text for people.

use super::formula::{AtMost, Constraint, Formula};
use super::literal::Literal;
use crate::base::source::{LineColumn, Source};

impl Formula {
    /// Every constraint, under the rule and the place in `source` that it came from.
    pub fn listing(&self, source: &Source) -> String {
        let mut text = format!("; {} variables, {} constraints\n", self.variables() - 1, self.constraints.len());
        let mut groups = self.groups.iter().peekable();
        for (index, constraint) in self.constraints.iter().enumerate() {
            if let Some(group) = groups.next_if(|group| group.first == index) {
                let LineColumn { line, column } = source.line_column(group.span.start);
                text += &format!("\n; {} (line {line}, column {column})\n", group.rule);
            }
            text += &match constraint {
                Constraint::Clause(range) => self.spell_clause(self.clause_at(range)),
                Constraint::AtMost(constraint) => self.spell_at_most(constraint),
                Constraint::Soft(soft) => format!("soft {}: {}", soft.weight, self.spell_clause(&soft.literals)),
            };
            text.push('\n');
        }
        text
    }

    pub(super) fn spell(&self, literal: Literal) -> String {
        let name = self.names[literal.variable()];
        let mut values = name.values.into_iter();
        let mut text = String::from(if literal.is_negative() { "!" } else { "" });
        for character in name.template.chars() {
            match character {
                '$' => text += &self.symbols[values.next().unwrap_or(0) as usize],
                '%' => text += &values.next().unwrap_or(0).to_string(),
                _ => text.push(character),
            }
        }
        text
    }

    fn spell_clause(&self, literals: &[Literal]) -> String {
        if literals.is_empty() {
            return "false".to_owned();
        }
        self.spell_all(literals, " | ")
    }

    fn spell_at_most(&self, constraint: &AtMost) -> String {
        let terms = self.spell_all(&constraint.terms.concat(), " + ");
        let mut text = format!("{terms} <= {}", constraint.base);
        if !constraint.extra.is_empty() {
            text += &format!(" + {}", self.spell_all(&constraint.extra, " + "));
        }
        if constraint.unless != Literal::FALSE {
            text += &format!(" unless {}", self.spell(constraint.unless));
        }
        text
    }

    fn spell_all(&self, literals: &[Literal], separator: &str) -> String {
        let names: Vec<_> = literals.iter().map(|&literal| self.spell(literal)).collect();
        names.join(separator)
    }
}
