//! The life of a session, and input that breaks the protocol.

use serde_json::{Value, json};

use crate::client::{Client, URI};

#[test]
fn the_lifecycle_follows_the_specification() {
    let mut client = Client::start();
    assert_eq!(client.call("textDocument/hover", json!({}))["error"]["code"], -32002);
    assert_eq!(client.call("initialize", json!({"capabilities": {}}))["result"]["serverInfo"]["name"], "mrac");
    assert_eq!(client.call("initialize", json!({"capabilities": {}}))["error"]["code"], -32600);
    assert_eq!(client.call("textDocument/codeLens", json!({})).get("result"), Some(&Value::Null));
    assert_eq!(client.call("shutdown", json!({})).get("result"), Some(&Value::Null));
    assert_eq!(client.call("textDocument/codeLens", json!({}))["error"]["code"], -32600);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::open("").0.exit(), Some(1));
}

#[test]
fn nothing_malformed_ends_the_server() {
    let (mut client, _) = Client::open("pool p;");
    for (body, id, code) in [
        ("{not json", Value::Null, -32700),
        ("[1, \"a\"]", Value::Null, -32600),
        (r#"{"id": "x", "method": 7}"#, json!("x"), -32600),
        (r#"{"id": 99999999999, "method": "shutdown"}"#, json!(99_999_999_999_u64), -32600),
    ] {
        client.frame(body);
        assert_eq!(client.wait(|message| message["error"]["code"] == code)["id"], id);
    }
    client.write(b"\xff\xfe junk\r\n\r\nContent-Length: many\r\n\r\nContent-Length: 99999999999999\r\n\r\nContent-Length: 2\r\n\r\n{\"a\": 1}");
    client.notify("textDocument/didChange", json!({"textDocument": 3}));
    client.notify("$/whatever", json!(null));
    assert_eq!(client.call("mrac/whatever", json!({}))["error"]["code"], -32601);
    assert_eq!(client.call("textDocument/hover", json!({"position": "here"}))["error"]["code"], -32602);
    assert!(client.call("textDocument/hover", json!({"position": {"line": 0, "character": 5}}))["result"].is_object());
}

#[test]
fn closing_a_file_clears_its_diagnostics() {
    let (mut client, _) = Client::open("pool");
    assert_eq!(client.diagnostics().len(), 1);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!(client.wait(|message| message["params"]["uri"] == URI)["params"]["diagnostics"], json!([]));
}
