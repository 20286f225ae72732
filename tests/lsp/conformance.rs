//! What real clients send, and what each has declared that it can take.

use serde_json::{Value, json};

use crate::client::{Client, URI};
use crate::range;

const SPEC: &str = "/// 1. www.a.b ![x](y)\npool cpu, spare; agent a;\ngoal g needs cpu by 3;";

fn at(line: u32, character: u32) -> Value {
    json!({"position": {"line": line, "character": character}})
}

#[test]
fn a_uri_is_any_text() {
    let (mut client, _) = Client::open("");
    let uri = "file:///a b/[é].mra";
    client.notify(
        "textDocument/didOpen",
        json!({"textDocument": {"uri": uri, "languageId": "mra", "version": 7, "text": "pool"}}),
    );
    assert_eq!(client.wait(|message| message["params"]["uri"] == uri)["params"]["diagnostics"][0]["code"], "E001");
}

#[test]
fn a_client_that_declares_nothing_gets_only_the_first_version_of_the_protocol() {
    let (mut client, offered) = Client::initialized(json!({"capabilities": {}}), SPEC);
    let offered = json!(offered.capabilities);
    assert_eq!([&offered["renameProvider"], &offered["codeActionProvider"]], [true, false]);
    let unused = client.diagnostics().remove(0);
    assert_eq!((unused.tags, unused.related_information), (None, None));
    let actions =
        client.call("textDocument/codeAction", json!({"range": unused.range, "context": {"diagnostics": []}}));
    assert_eq!(actions["result"], json!([]));
    for (method, parameters) in [("completion", at(2, 13)), ("documentSymbol", json!({}))] {
        let items = client.call(&format!("textDocument/{method}"), parameters)["result"].take();
        assert!(
            items[0].is_object() && items.as_array().unwrap().iter().all(|item| item["kind"].as_u64().unwrap() <= 18)
        );
    }
    let contents = json!([{"language": "mra", "value": "pool cpu"}, r"1\. www\.a\.b \!\[x\]\(y\)"]);
    assert_eq!(client.call("textDocument/hover", at(1, 6))["result"]["contents"], contents);
}

#[test]
fn declared_sets_and_preferences_are_kept_to() {
    let document = json!({
        "completion": {"completionItemKind": {"valueSet": [22]}},
        "hover": {"contentFormat": ["plaintext", "markdown"]},
        "publishDiagnostics": {"tagSupport": {"valueSet": [1]}},
    });
    let (mut client, _) = Client::initialized(json!({"capabilities": {"textDocument": document}}), SPEC);
    assert_eq!(json!(client.diagnostics()[0].tags), json!([1]));
    let items = client.call("textDocument/completion", at(2, 13))["result"].take();
    assert_eq!((&items[0]["kind"], items[2].get("kind")), (&json!(22), None));
    assert_eq!(client.call("textDocument/hover", at(1, 6))["result"]["contents"]["kind"], "plaintext");
}

#[test]
fn a_lone_surrogate_takes_one_column() {
    let (mut client, _) = Client::open("");
    let change = json!({"textDocument": {"uri": URI, "version": 0}, "contentChanges": [{"text": "/*LONE\\😀*/ pool"}]});
    let message = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": change});
    client.frame(&message.to_string().replace("LONE", r"\ud83d"));
    client.change(json!([]));
    assert_eq!(client.diagnostics()[0].range, range(0, 13, 13));
    // An edit that takes half of the pair leaves the other half.
    client.change(json!([{"range": range(0, 5, 6), "text": ""}]));
    assert_eq!(client.diagnostics()[0].range, range(0, 12, 12));
}

#[test]
fn a_new_effort_is_taken_up_whether_it_is_pushed_or_pulled() {
    for settings in [json!({"mrac": {"effort": 50}}), Value::Null] {
        let parameters =
            json!({"capabilities": {"workspace": {"configuration": true}}, "initializationOptions": {"effort": 0}});
        let (mut client, _) =
            Client::initialized(parameters, "pool p; agent a; goal g needs p by 1; expect infeasible;");
        client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        if settings.is_null() {
            let id = client.wait(|message| message["method"] == "workspace/configuration")["id"].take();
            client.frame(&json!({"jsonrpc": "2.0", "id": id, "result": [{"effort": 50}]}).to_string());
        }
        let failed = client.wait(|message| message["params"]["diagnostics"][0].is_object());
        assert_eq!(failed["params"]["diagnostics"][0]["code"], "E025");
    }
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_clients_process() {
    let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
    let mut client = Client::with_flags(&[&format!("--clientProcessId={}", editor.id())]);
    assert!(client.call("initialize", json!({"capabilities": {}}))["result"].is_object());
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.ended(), Some(1));
}
