//! The loop: the life of the session, the open documents, and when to publish and to solve.

use super::client::Client;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, PublishDiagnosticsParams,
    TextDocumentIdentifier, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::document::Document;
use super::event::Event;
use super::features::{Reply, handler, parse};
use super::transport::{send, send_raw};
use crate::app::tables::Disk;
use crate::base::source::Source;

const PUBLISH: &str = "textDocument/publishDiagnostics";

/// Looking works with every client, and for tables outside the workspace, which clients do not watch.
const LOOK_INTERVAL: Duration = Duration::from_millis(500);

/// A request waits for a solve no longer than this, which is half of Helix's patience.
const LONGEST_HOLD: Duration = Duration::from_secs(10);

/// A request that waits for the solve of the text with this number.
struct Held {
    request: Request,
    number: u64,
    until: Instant,
}

pub(super) struct Server {
    /// `None` until it has been initialized.
    client: Option<Client>,
    is_shut_down: bool,
    documents: Vec<Document>,
    /// Numbers texts and our own requests.
    counter: u64,
    events: Sender<Event>,
    /// When to look for tables that have changed on disk.
    next_look: Instant,
    held: Vec<Held>,
}

impl Server {
    pub fn new(events: Sender<Event>) -> Self {
        Self {
            client: None,
            is_shut_down: false,
            documents: Vec::new(),
            counter: 0,
            events,
            next_look: Instant::now(),
            held: Vec::new(),
        }
    }

    pub fn run(mut self, inbox: &Receiver<Event>) -> bool {
        loop {
            // Messages that are waiting come first, so that a burst of edits is checked once.
            let event = inbox.try_recv().or_else(|_| {
                _ = guarded(|| self.catch_up());
                let has_tables = self.documents.iter().any(|document| document.tables().is_some());
                let due = self
                    .documents
                    .iter()
                    .filter_map(|document| document.due)
                    .chain(has_tables.then_some(self.next_look))
                    .chain(self.held.iter().map(|held| held.until))
                    .min();
                inbox.recv_timeout(due.map_or(Duration::MAX, |due| due.saturating_duration_since(Instant::now())))
            });
            match event {
                Ok(Event::Closed) => return self.is_shut_down,
                Ok(Event::Message(Message::Notification(notice))) if notice.method == "exit" => {
                    return self.is_shut_down;
                }
                Ok(Event::Message(Message::Notification(notice))) => {
                    if let Err((_, reason)) = guarded(|| self.notice(notice)).flatten() {
                        send(Notification::new("window/logMessage".into(), json!({"type": 1, "message": reason})));
                    }
                }
                Ok(Event::Message(Message::Request(request))) => match guarded(|| self.awaited_by(&request)) {
                    Ok(Some(number)) => self.held.push(Held { request, number, until: Instant::now() + LONGEST_HOLD }),
                    _ => self.respond(request),
                },
                Ok(Event::Malformed(refusal)) => send_raw(&refusal),
                Ok(Event::Solved { number, solution, result }) => {
                    if let Some(document) = self.documents.iter_mut().find(|document| document.number == number) {
                        (document.solution, document.is_published) = (Some(*solution), false);
                        document.last_result = result.or(document.last_result.take());
                        self.refresh();
                    }
                }
                Ok(Event::Message(Message::Response(response))) => {
                    // The only answer that matters is a list with our section of the settings.
                    self.configure(json!(response).pointer("/result/0/effort"));
                }
                Err(_) => {}
            }
        }
    }

    fn respond(&mut self, Request { id, method, params }: Request) {
        send(match guarded(|| self.answer(&method, params)).flatten() {
            Ok(result) => Response::new_ok(id, result),
            Err((code, reason)) => Response::new_err(id, code as i32, reason),
        });
    }

    /// The number of the text for whose solve `request` should wait, if it should.
    fn awaited_by(&self, request: &Request) -> Option<u64> {
        let client = self.client.as_ref().filter(|client| client.held_requests.contains(&&request.method[..]))?;
        let uri = request.params.pointer("/textDocument/uri")?.as_str()?;
        let document = self.documents.iter().find(|document| document.uri.0 == uri)?;
        document.awaits_solution(client.effort).then_some(document.number)
    }

    /// Answers each held request whose text has been solved or replaced, or whose time is up.
    fn release(&mut self) {
        for held in std::mem::take(&mut self.held) {
            if self.awaited_by(&held.request) == Some(held.number) && Instant::now() < held.until {
                self.held.push(held);
            } else {
                self.respond(held.request);
            }
        }
    }

    fn catch_up(&mut self) {
        if self.next_look <= Instant::now() {
            self.next_look = Instant::now() + LOOK_INTERVAL;
            self.reopen(|document| document.tables().is_some_and(Disk::has_changed));
        }
        self.release();
        let Some(client) = &self.client else { return };
        for document in &mut self.documents {
            if !std::mem::replace(&mut document.is_published, true) {
                send(Notification::new(PUBLISH.into(), document.diagnostics(client)));
            }
            if document.due.take_if(|due| *due <= Instant::now()).is_some() {
                document.solve(client.effort, &self.events);
            }
        }
    }

    /// Has the client ask for hints and lenses again.
    fn refresh(&mut self) {
        for method in self.client.as_ref().map(|client| client.refreshes.clone()).unwrap_or_default() {
            self.request(method, Value::Null);
        }
    }

    fn request(&mut self, method: &str, parameters: Value) {
        self.counter += 1;
        send(Request::new(self.counter.to_string().into(), method.into(), parameters));
    }

    /// Solves every open file again if `effort` is a new one.
    fn configure(&mut self, effort: Option<&Value>) {
        let (Some(client), Some(effort)) = (&mut self.client, effort.and_then(Value::as_u64)) else { return };
        if std::mem::replace(&mut client.effort, effort) != effort {
            self.reopen(|_| true);
        }
    }

    /// Checks and solves the documents that are `stale` again.
    fn reopen(&mut self, stale: impl Fn(&Document) -> bool) {
        let stale = self.documents.iter().filter(|document| stale(document));
        let texts: Vec<_> = stale
            .map(|document| (document.uri.clone(), document.version, document.positions().source.clone()))
            .collect();
        for (uri, version, source) in texts {
            self.open(uri, version, source);
        }
    }

    fn answer(&mut self, method: &str, parameters: Value) -> Reply {
        let client = match (&self.client, method) {
            _ if self.is_shut_down => return Err((ErrorCode::InvalidRequest, "the server has been shut down".into())),
            (None, "initialize") => {
                let capabilities = self.client.insert(Client::new(&parameters)).capabilities();
                return Ok(
                    json!({"capabilities": capabilities, "serverInfo": {"name": "mrac", "version": env!("CARGO_PKG_VERSION")}}),
                );
            }
            (None, _) => return Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".into())),
            (Some(_), "initialize") => {
                return Err((ErrorCode::InvalidRequest, "the server is initialized already".into()));
            }
            (Some(_), "shutdown") => {
                (self.is_shut_down, self.documents) = (true, Vec::new());
                return Ok(Value::Null);
            }
            (Some(client), _) => client,
        };
        let handler =
            handler(method).ok_or_else(|| (ErrorCode::MethodNotFound, format!("there is no method `{method}`")))?;
        let TextDocumentIdentifier { uri } = parse(parameters.get("textDocument").cloned().unwrap_or_default())?;
        let document = self.documents.iter().find(|document| document.uri == uri);
        document.map_or(Ok(Value::Null), |document| handler(document, client, parameters))
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> Result<(), (ErrorCode, String)> {
        match &method[..] {
            _ if self.client.is_none() || self.is_shut_down => {}
            "textDocument/didOpen" => {
                let DidOpenTextDocumentParams { text_document: opened } = parse(params)?;
                let source = Source::new(&opened.uri.0, &opened.text);
                self.open(opened.uri, opened.version, source);
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document: changed, content_changes } = parse(params)?;
                let uri = changed.text_document_identifier.uri;
                if let Some(document) = self.documents.iter().find(|document| document.uri == uri) {
                    self.open(uri, changed.version, document.edited(content_changes));
                }
            }
            "textDocument/didClose" => {
                let DidCloseTextDocumentParams { text_document: closed } = parse(params)?;
                self.documents.retain(|document| document.uri != closed.uri);
                send(Notification::new(PUBLISH.into(), PublishDiagnosticsParams::new(closed.uri, None, Vec::new())));
            }
            "$/cancelRequest" => {
                for held in self.held.extract_if(.., |held| json!(held.request.id) == params["id"]) {
                    send(Response::new_err(held.request.id, ErrorCode::RequestCanceled as i32, "cancelled".into()));
                }
            }
            "workspace/didChangeConfiguration" => {
                let effort = params.pointer("/settings/mrac/effort").or(params.pointer("/settings/effort"));
                if effort.is_none() && self.client.as_ref().is_some_and(|client| client.answers_configuration) {
                    self.request("workspace/configuration", json!({"items": [{"section": "mrac"}]}));
                }
                self.configure(effort);
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes the place of the file's last text, which cancels its solve.
    fn open(&mut self, uri: Uri, version: i32, source: Source) {
        let replaced = self.documents.extract_if(.., |document| document.uri == uri).next();
        if replaced.as_ref().is_some_and(|document| document.solution.is_some()) {
            self.refresh();
        }
        self.counter += 1;
        let columns = self.client.as_ref().map(|client| client.columns).unwrap_or_default();
        let mut document = Document::new(uri, version, self.counter, source, columns);
        document.last_result = replaced.and_then(|replaced| replaced.last_result.clone());
        self.documents.push(document);
    }
}

/// Turns a panic into an error, so that one bug does not end the session.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, (ErrorCode, String)> {
    let bug = |_| (ErrorCode::InternalError, "mrac has a bug; its standard error has the details".into());
    catch_unwind(AssertUnwindSafe(work)).map_err(bug)
}

#[cfg(test)]
#[test]
fn a_panic_becomes_an_internal_error() {
    assert!(matches!(guarded::<()>(|| panic!("a bug")), Err((ErrorCode::InternalError, _))));
}
