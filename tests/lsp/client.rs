//! An editor's end of a session. Every reply is read into the protocol's own types.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use gen_lsp_types::Request;
use gen_lsp_types::{Diagnostic, InitializeResult, Position, PublishDiagnosticsParams};
use serde_json::{Value, json};

pub const URI: &str = "file:///spec.mra";
/// Only so that a server that hangs fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    inbox: Receiver<Value>,
    /// What has arrived and has not been asked for.
    pub backlog: Vec<Value>,
    /// The document that is open.
    pub uri: String,
    id: i32,
    version: i32,
}

impl Client {
    pub fn start() -> Self {
        Self::with_flags(&[])
    }

    pub fn with_flags(flags: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mrac"));
        let mut server = command.arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, inbox)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 && output.read_line(&mut header).unwrap() > 0 {
                let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
                output.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        Self { server, inbox, backlog: Vec::new(), uri: URI.into(), id: 0, version: 0 }
    }

    pub fn initialized(parameters: Value, text: &str) -> (Self, InitializeResult) {
        Self::initialized_at(URI, parameters, text)
    }

    pub fn initialized_at(uri: &str, parameters: Value, text: &str) -> (Self, InitializeResult) {
        let mut client = Self::start();
        client.uri = uri.into();
        let result = serde_json::from_value(client.call("initialize", parameters)["result"].take()).unwrap();
        client.notify("initialized", json!({}));
        client.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "mra", "version": 0, "text": text}}),
        );
        (client, result)
    }

    /// A session with `text` open, and the position of the `|` in it.
    pub fn open(text: &str) -> (Self, Value) {
        let before = text.split('|').next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = Position::new(before.matches('\n').count() as u32, column as u32);
        let capabilities = json!({"workspace": {"inlayHint": {"refreshSupport": true}},
            "textDocument": {"codeAction": {"codeActionLiteralSupport": {}}, "rename": {"prepareSupport": true},
            "hover": {"contentFormat": ["markdown"]}, "documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
        (
            Self::initialized(json!({"capabilities": capabilities}), &text.replace('|', "")).0,
            json!({"position": position}),
        )
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn frame(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.frame(&json!({"jsonrpc": "2.0", "method": method, "params": parameters}).to_string());
    }

    pub fn change(&mut self, changes: Value) {
        self.version += 1;
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": changes}),
        );
    }

    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(place) = self.backlog.iter().position(&is_wanted) {
                return self.backlog.remove(place);
            }
            self.backlog.push(self.inbox.recv_timeout(PATIENCE).unwrap());
        }
    }

    /// The whole response.
    pub fn call(&mut self, method: &str, mut parameters: Value) -> Value {
        self.id += 1;
        let id = self.id;
        parameters["textDocument"] = json!({"uri": self.uri});
        self.frame(&json!({"jsonrpc": "2.0", "id": id, "method": method, "params": parameters}).to_string());
        self.wait(|message| message["id"] == id)
    }

    pub fn ask<R: Request>(&mut self, parameters: Value) -> R::Result {
        let response = self.call(R::METHOD.as_str(), parameters);
        serde_json::from_value(response.get("result").unwrap_or_else(|| panic!("{response}")).clone()).unwrap()
    }

    /// The next diagnostics for the current text.
    pub fn diagnostics(&mut self) -> Vec<Diagnostic> {
        let version = self.version;
        let published = self.wait(|message| message["params"]["version"] == version)["params"].take();
        serde_json::from_value::<PublishDiagnosticsParams>(published).unwrap().diagnostics
    }

    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.ended()
    }

    pub fn ended(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
