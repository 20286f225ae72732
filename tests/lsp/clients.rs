//! Each client gets the answer in a way that it has declared.

use serde_json::{Value, json};

use crate::client::{Client, URI};
use crate::range;

const SPEC: &str = "timing instant in minutes;\npool core price 5;\ngoal build mode fast { needs 4 core hold 90 };\n";

/// What Helix 25.07 declares, of all that bears on the answer.
fn helix(effort: u64) -> Value {
    json!({
        "initializationOptions": {"effort": effort},
        "capabilities": {
            "workspace": {"configuration": true, "inlayHint": {"refreshSupport": false}},
            "textDocument": {"publishDiagnostics": {"versionSupport": true}, "inlayHint": {"dynamicRegistration": false}},
        },
    })
}

fn hints(client: &mut Client) -> Vec<Value> {
    let all = json!({"start": {"line": 0, "character": 0}, "end": {"line": 9, "character": 0}});
    let reply = client.call("textDocument/inlayHint", json!({"range": all}));
    reply["result"].as_array().unwrap().iter().map(|hint| hint["label"].clone()).collect()
}

#[test]
fn helix_gets_hints_at_its_first_asking_and_the_verdict_as_a_diagnostic() {
    let (mut client, _) = Client::initialized(helix(2000), SPEC);
    assert_eq!(hints(&mut client), ["buy 4", "fast, 0:00..1:30"]);
    assert_eq!(client.diagnostics(), []);
    let verdict = json!(client.diagnostics());
    assert_eq!([&verdict[0]["message"], &verdict[0]["severity"]], [&json!("optimal: cost 20, finish 1:30"), &json!(3)]);
    assert_eq!(client.backlog, [Value::Null; 0], "it is not asked to refresh");

    client.change(json!([{"range": range(0, 0, 0), "text": "?"}]));
    assert_eq!(hints(&mut client), [""; 0], "nothing waits for a solve that will not come");
}

#[test]
fn a_request_that_waits_ends_with_an_edit_or_a_cancellation() {
    let (mut client, _) = Client::initialized(helix(1 << 40), crate::solving::HARD);
    for id in ["first", "second"] {
        let parameters = json!({"textDocument": {"uri": URI}, "range": range(0, 0, 9)});
        client.frame(
            &json!({"jsonrpc": "2.0", "id": id, "method": "textDocument/inlayHint", "params": parameters}).to_string(),
        );
    }
    client.notify("$/cancelRequest", json!({"id": "second"}));
    assert_eq!(client.wait(|message| message["id"] == "second")["error"]["code"], -32800);
    assert!(client.backlog.iter().all(|message| message["id"] != "first"));
    client.change(json!([{"text": SPEC}]));
    assert!(client.wait(|message| message["id"] == "first")["result"].is_array());
}

#[test]
fn a_client_with_lenses_gets_the_verdict_only_there() {
    let capabilities = json!({"textDocument": {"publishDiagnostics": {}, "codeLens": {}}});
    let spec = "minimize time; pool p price 3; agent a; goal g needs p by 9;";
    let (mut client, _) = Client::initialized(json!({"capabilities": capabilities}), spec);
    assert_eq!(
        client.call("textDocument/codeLens", json!({}))["result"][0]["command"]["title"],
        "optimal: cost 3, finish 1"
    );
    assert_eq!([client.diagnostics(), client.diagnostics()], [[], []]);
}
