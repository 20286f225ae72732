//! The answer to each request about a document.

use lsp_server::ErrorCode;
use lsp_types::{
    CompletionItemKind, InlayHintParams, Location, Position, ReferenceParams, RenameParams, SymbolKind,
    TextDocumentPositionParams, TextEdit,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::document::Document;
use super::tokens;
use crate::base::span::Span;
use crate::base::words::printable;
use crate::language::format::format;
use crate::language::ide::{Offer, OfferKind, Symbol, hints};
use crate::output::report::verdict;

pub(super) type Reply = Result<Value, (ErrorCode, String)>;
pub(super) type Handler = fn(&Document, &Client, Value) -> Reply;

/// What the client said of itself.
#[derive(Default)]
pub(super) struct Client {
    pub utf8: bool,
    markdown: bool,
    nests_symbols: bool,
    /// The requests that make it ask for hints and lenses again.
    pub refreshes: Vec<&'static str>,
    pub effort: u64,
    /// A command of the client's that the lens runs.
    lens_command: String,
}

const DEFAULT_EFFORT: u64 = 2_000;

impl Client {
    pub fn new(parameters: &Value) -> Self {
        let at = |path: &str| parameters.pointer(path).unwrap_or(&Value::Null);
        let lists = |path: &str, wanted: &str| at(path).as_array().is_some_and(|list| list.contains(&wanted.into()));
        let refreshes = [("inlayHint", "workspace/inlayHint/refresh"), ("codeLens", "workspace/codeLens/refresh")];
        let refreshes = refreshes
            .into_iter()
            .filter(|(name, _)| at(&format!("/capabilities/workspace/{name}/refreshSupport")) == true);
        Self {
            utf8: lists("/capabilities/general/positionEncodings", "utf-8"),
            markdown: lists("/capabilities/textDocument/hover/contentFormat", "markdown"),
            nests_symbols: at("/capabilities/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            refreshes: refreshes.map(|refresh| refresh.1).collect(),
            effort: at("/initializationOptions/effort").as_u64().unwrap_or(DEFAULT_EFFORT),
            lens_command: at("/initializationOptions/lensCommand").as_str().unwrap_or_default().into(),
        }
    }

    pub fn capabilities(&self) -> Value {
        json!({
            "positionEncoding": if self.utf8 { "utf-8" } else { "utf-16" },
            "textDocumentSync": {"openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL},
            "completionProvider": {},
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": {"prepareProvider": true},
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": true,
            "inlayHintProvider": true,
            "codeLensProvider": {},
            "semanticTokensProvider": {"legend": {"tokenTypes": tokens::TYPES, "tokenModifiers": tokens::MODIFIERS}, "full": true},
        })
    }
}

pub(super) fn handler(method: &str) -> Option<Handler> {
    Some(match method.strip_prefix("textDocument/")? {
        "completion" => completion,
        "hover" => hover,
        "definition" => definition,
        "references" => references,
        "prepareRename" => prepare_rename,
        "rename" => rename,
        "documentSymbol" => outline,
        "formatting" => formatting,
        "inlayHint" => inlay_hints,
        "codeLens" => code_lens,
        "codeAction" => |document, _, parameters| Ok(json!(document.quick_fixes(parse(parameters)?))),
        "semanticTokens/full" => |document, _, _| Ok(json!(document.semantic_tokens())),
        _ => return None,
    })
}

pub(super) fn parse<T: DeserializeOwned>(parameters: Value) -> Result<T, (ErrorCode, String)> {
    serde_json::from_value(parameters).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

impl Document {
    fn cursor(&self, parameters: Value) -> Result<u32, (ErrorCode, String)> {
        parse(parameters).map(|place: TextDocumentPositionParams| self.positions().offset(place.position))
    }

    fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.positions().range(span))
    }
}

fn completion(document: &Document, _: &Client, parameters: Value) -> Reply {
    let sorts = [
        CompletionItemKind::STRUCT,
        CompletionItemKind::CLASS,
        CompletionItemKind::EVENT,
        CompletionItemKind::CONSTANT,
    ];
    let item = |Offer { label, detail, kind }| {
        let kind = match kind {
            OfferKind::Keyword => CompletionItemKind::KEYWORD,
            OfferKind::Function => CompletionItemKind::FUNCTION,
            OfferKind::Symbol(sort) => sort.map_or(CompletionItemKind::VARIABLE, |sort| sorts[sort as usize]),
        };
        json!({"label": label, "detail": detail, "kind": kind})
    };
    Ok(document.analysis().completions(document.cursor(parameters)?).into_iter().map(item).collect())
}

fn hover(document: &Document, client: &Client, parameters: Value) -> Reply {
    let Some(hover) = document.analysis().hover(document.cursor(parameters)?) else { return Ok(Value::Null) };
    let mut code = hover.code.join("\n");
    let mut text = hover.text.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n");
    if client.markdown {
        code = if code.is_empty() { code } else { format!("```mra\n{code}\n```") };
        // A comment is text, and must not become a link, an image or HTML.
        text = text
            .chars()
            .flat_map(|letter| r"\`*_[]<>&#~|".contains(letter).then_some('\\').into_iter().chain([letter]))
            .collect();
    }
    let contents = json!({"kind": if client.markdown { "markdown" } else { "plaintext" }, "value": format!("{code}\n\n{text}").trim()});
    Ok(json!({"contents": contents, "range": document.positions().range(hover.span)}))
}

fn definition(document: &Document, _: &Client, parameters: Value) -> Reply {
    let index = &document.analysis().index;
    Ok(json!(
        index
            .symbol_at(document.cursor(parameters)?)
            .map(|(_, symbol)| document.location(index.symbols[symbol].name.span))
    ))
}

fn references(document: &Document, _: &Client, parameters: Value) -> Reply {
    let (request, index): (ReferenceParams, _) = (parse(parameters)?, &document.analysis().index);
    let Some((_, symbol)) = index.symbol_at(document.positions().offset(request.text_document_position.position))
    else {
        return Ok(Value::Null);
    };
    let wanted = index
        .uses(symbol)
        .filter(|&span| request.context.include_declaration || span != index.symbols[symbol].name.span);
    Ok(wanted.map(|span| json!(document.location(span))).collect())
}

fn prepare_rename(document: &Document, _: &Client, parameters: Value) -> Reply {
    Ok(json!(
        document
            .analysis()
            .index
            .symbol_at(document.cursor(parameters)?)
            .map(|(span, _)| document.positions().range(span))
    ))
}

fn rename(document: &Document, _: &Client, parameters: Value) -> Reply {
    let RenameParams { text_document_position: place, new_name, .. } = parse(parameters)?;
    let spans = document.analysis().rename(document.positions().offset(place.position), &new_name);
    let spans = spans.map_err(|reason| (ErrorCode::RequestFailed, reason))?;
    Ok(json!(document.edit(spans.into_iter().map(|span| (span, new_name.clone())))))
}

fn outline(document: &Document, client: &Client, _: Value) -> Reply {
    let entry = |symbol: &Symbol| {
        let kind =
            [SymbolKind::STRUCT, SymbolKind::CLASS, SymbolKind::EVENT, SymbolKind::CONSTANT][symbol.sort? as usize];
        let (name, [whole, own]) =
            (&symbol.name.text[..], [symbol.item, symbol.name.span].map(|span| document.location(span)));
        Some(match client.nests_symbols {
            true => {
                json!({"name": name, "kind": kind, "detail": symbol.describe(), "range": whole.range, "selectionRange": own.range})
            }
            false => json!({"name": name, "kind": kind, "location": whole}),
        })
    };
    Ok(document.analysis().index.symbols.iter().filter_map(entry).collect())
}

/// Replaces only what lies between the first and the last change, so that the cursor mostly stays put.
fn formatting(document: &Document, _: &Client, _: Value) -> Reply {
    let positions = document.positions();
    let Ok(new) = format(positions.source) else { return Ok(Value::Null) };
    let old = positions.source.text();
    let lines = |text| str::split_inclusive(text, '\n');
    let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let head: usize = lines(old).zip(lines(&new)).map_while(same).sum();
    let tail: usize = lines(&old[head..]).rev().zip(lines(&new[head..]).rev()).map_while(same).sum();
    let edit = TextEdit::new(positions.range(Span::new(head, old.len() - tail)), new[head..new.len() - tail].into());
    Ok(json!(Vec::from_iter((old != new).then_some(edit))))
}

fn inlay_hints(document: &Document, _: &Client, parameters: Value) -> Reply {
    let (request, analysis): (InlayHintParams, _) = (parse(parameters)?, document.analysis());
    let Some(best) = document.solution.as_ref().and_then(|solution| solution.best.as_ref()) else {
        return Ok(json!([]));
    };
    let visible = document.positions().span(request.range);
    let hints =
        hints(&analysis.spec.model, best).into_iter().map(|(name, label)| (analysis.index.declarator_end(name), label));
    let hint = |(offset, label)| json!({"position": document.positions().position(offset), "label": label, "paddingLeft": true});
    Ok(hints.filter(|hint| (visible.start..=visible.end).contains(&hint.0)).map(hint).collect())
}

fn code_lens(document: &Document, client: &Client, _: Value) -> Reply {
    let lens = |solution| {
        let command = json!({"title": verdict(&document.analysis().spec.model, solution), "command": client.lens_command, "arguments": [document.uri]});
        json!({"range": {"start": Position::default(), "end": Position::default()}, "command": command})
    };
    Ok(document.solution.iter().map(lens).collect())
}
