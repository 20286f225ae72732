//! Diagnostics and their quick fixes, in the protocol's terms.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    Location, NumberOrString, PublishDiagnosticsParams, TextEdit, WorkspaceEdit,
};

use super::document::Document;
use crate::app::spec_test::failed_expectations;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::span::Span;
use crate::base::words::printable;
use crate::output::report::conflict_diagnostic;

impl Document {
    pub fn diagnostics(&self) -> PublishDiagnosticsParams {
        let spec = &self.analysis().spec;
        let mut all: Vec<_> = spec.warnings().list.iter().map(|diagnostic| self.convert(diagnostic)).collect();
        if let Some(solution) = &self.solution {
            all.extend(failed_expectations(spec, solution).iter().map(|diagnostic| self.convert(diagnostic)));
            if let Some(conflict) = &solution.conflict {
                // An editor underlines only a diagnostic's first place, and each goal should be.
                let diagnostic = conflict_diagnostic(&spec.model, conflict);
                let is_goal = |span: Span| conflict.goals.iter().any(|&goal| spec.model.goals[goal].span == span);
                for place in (0..diagnostic.labels.len()).filter(|&place| is_goal(diagnostic.labels[place].0)) {
                    let mut moved = diagnostic.clone();
                    moved.labels.swap(0, place);
                    all.push(self.convert(&moved));
                }
            }
        }
        PublishDiagnosticsParams::new(self.uri.clone(), all, Some(self.version))
    }

    fn convert(&self, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
        let related = diagnostic.labels.iter().skip(1).map(|(span, label)| DiagnosticRelatedInformation {
            location: Location::new(self.uri.clone(), self.positions().range(*span)),
            message: printable(label).into(),
        });
        let label = diagnostic.labels.first().map(|label| printable(&label.1).into_owned());
        let lines = [printable(&diagnostic.message).into_owned()].into_iter().chain(label).chain(diagnostic.remarks());
        lsp_types::Diagnostic {
            range: self.positions().range(diagnostic.span().unwrap_or_default()),
            severity: Some(if diagnostic.code.is_error() {
                DiagnosticSeverity::ERROR
            } else {
                DiagnosticSeverity::WARNING
            }),
            code: Some(NumberOrString::String(diagnostic.code.to_string())),
            source: Some("mrac".into()),
            message: lines.collect::<Vec<_>>().join("\n"),
            related_information: Some(related.collect()),
            tags: (diagnostic.code == Code::Unused).then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..lsp_types::Diagnostic::default()
        }
    }

    /// For the diagnostics on the lines asked about.
    pub fn quick_fixes(&self, request: CodeActionParams) -> Vec<CodeAction> {
        let is_wanted =
            request.context.only.is_none_or(|kinds| kinds.iter().any(|kind| matches!(kind.as_str(), "" | "quickfix")));
        let action = |diagnostic: &Diagnostic| {
            let (fix, converted) = (diagnostic.fix.as_ref()?, self.convert(diagnostic));
            let is_near = converted.range.start.line <= request.range.end.line
                && request.range.start.line <= converted.range.end.line;
            (is_wanted && is_near).then(|| CodeAction {
                title: printable(&fix.message).into(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![converted]),
                edit: Some(self.edit(fix.edits.iter().cloned())),
                is_preferred: Some(true),
                ..CodeAction::default()
            })
        };
        self.analysis().spec.warnings().list.iter().filter_map(action).collect()
    }

    pub fn edit(&self, edits: impl Iterator<Item = (Span, String)>) -> WorkspaceEdit {
        let edits = edits.map(|(span, text)| TextEdit::new(self.positions().range(span), text));
        WorkspaceEdit::new([(self.uri.clone(), edits.collect())].into())
    }
}
