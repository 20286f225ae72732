//! Documents that read a table.

use serde_json::{Value, json};

use crate::client::Client;

const SPEC: &str = "timing instant in minutes;
table jobs = \"my jobs.csv\";
pool core price 5;
goal job[j in jobs] needs j.cores core hold j.duration by 2h;
";

#[test]
fn a_table_that_changes_on_disk_is_read_again() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("my jobs.csv");
    let uri = format!("file://{}/spec.mra", folder.path().display());
    let (mut client, _) = Client::initialized_at(&uri, json!({"capabilities": {}}), SPEC);
    let mut first_message = || client.diagnostics().first().map(|found| format!("{:?}", found.message));
    assert!(first_message().unwrap().contains("cannot read"));

    std::fs::write(&table, "Job,Cores,Duration\nbuild,many,30\n").unwrap();
    while !first_message().unwrap().contains("`many` is not a number or a time, in row 2") {}

    std::fs::write(&table, "Job,Cores,Duration\nbuild,4,30\n").unwrap();
    while first_message().is_some() {}
}

/// The reply to a request at the `|` in `rest`, which follows a spec with two tables.
fn ask(method: &str, rest: &str, mut parameters: Value) -> Value {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("my jobs.csv"),
        "Job,Cores,Duration,Due (h)\nbuild,4,30 min,\nunit tests,2,1:30,3\n",
    )
    .unwrap();
    std::fs::write(folder.path().join("hosts.csv"), "Host,Size\nsmall,2\n").unwrap();
    let text =
        format!("{SPEC}table hosts = \"hosts.csv\"; agent host[n in 0..2, h in hosts];\n{}", rest.replace('|', ""));
    let document = json!({"hover": {"contentFormat": ["plaintext"]}, "documentSymbol": {"hierarchicalDocumentSymbolSupport": true}});
    let uri = format!("file://{}/spec.mra", folder.path().display());
    let (mut client, _) = Client::initialized_at(&uri, json!({"capabilities": {"textDocument": document}}), &text);
    parameters["position"] = json!({"line": 5, "character": rest.find('|').unwrap()});
    let reply = client.call(&format!("textDocument/{method}"), parameters);
    let result = reply.get("result").unwrap_or_else(|| panic!("{reply}")).to_string();
    serde_json::from_str(&result.replace(&format!("{}/", folder.path().display()), "")).unwrap()
}

fn labels(list: &Value, key: &str) -> String {
    list.as_array().unwrap().iter().map(|entry| entry[key].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn completion_offers_columns_rows_and_tables() {
    let functions = "len min max sum round ceil floor";
    for (text, offered) in [
        ("goal g[j in jobs] hold j.|", "job cores duration due_h"),
        ("goal g[j in jobs] hold j.du| by 5;", "job cores duration due_h"),
        ("goal g mode m[h in hosts] { hold h.| };", "host size"),
        ("goal g[j in jobs] hold hosts[j.job].|", "host size"),
        ("const all = sum(hosts.|", "host size"),
        ("goal g after job[\"u|\"];", "\"build\" \"unit tests\""),
        ("goal g after job[[\"build\", \"|\"]];", "\"build\" \"unit tests\""),
        ("goal g on host[1, |", &format!("jobs hosts {functions} \"small\"")),
        ("goal g[j in |", &format!("j jobs hosts {functions}")),
        ("goal g[j in jobs] needs |", "core any j"),
        ("goal g[j in jobs] needs j.cores |", "core"),
        ("table |", ""),
    ] {
        assert_eq!(labels(&ask("completion", text, json!({})), "label"), offered, "{text}");
    }
    let typed = json!({"context": {"triggerKind": 2, "triggerCharacter": "."}});
    assert_eq!(ask("completion", "goal g[i in 0..|", typed), json!([]));
}

#[test]
fn hover_shows_cells_and_clock_times() {
    for (text, shown) in [
        (
            "goal g[j in jobs] hold j.dur|ation;",
            "// column C (`Duration`) of my jobs.csv\nbuild: 30 min\nunit tests: 1:30",
        ),
        ("const c = jobs[\"Build\"].due|_h;", "// column D (`Due (h)`) of my jobs.csv\nbuild: (blank)"),
        ("goal g hold 1 after job[\"unit| tests\"];", "// row 3 of my jobs.csv\ncores: 2\nduration: 1:30\ndue_h: 3"),
        ("const ni|ght = 1d + 8:30;", "const night = 1950 // 1d 8:30"),
        ("const night = 9|0min;", "90 minutes, or 1:30 on the clock"),
    ] {
        assert_eq!(ask("hover", text, json!({}))["contents"]["value"], shown, "{text}");
    }
}

#[test]
fn a_definition_may_lie_in_the_table() {
    for (text, line, character) in [
        ("goal g hold 1 after job[\"unit| tests\"];", 2, 0),
        ("goal g[j in jobs] hold j.co|res;", 0, 4),
        ("const c = jobs[\"build\"].dura|tion;", 1, 8),
    ] {
        let place = ask("definition", text, json!({}));
        assert_eq!(place["uri"], "file://my%20jobs.csv", "{text}");
        assert_eq!(place["range"]["start"], json!({"line": line, "character": character}), "{text}");
    }
}

#[test]
fn tables_and_modes_are_outlined_and_a_table_is_renamed() {
    let outline = ask("documentSymbol", "goal g| mode fast { hold 1 } mode slow[2] { hold 2 };", json!({}));
    assert_eq!(
        [labels(&outline, "name"), labels(&outline[5]["children"], "name")],
        ["jobs core job hosts host g", "fast slow"]
    );
    let edit = ask("rename", "const c = len(jo|bs) + jobs[\"build\"].cores;", json!({"newName": "work"}));
    assert_eq!(labels(&edit["changes"]["file://spec.mra"], "newText"), "work work work work");
}
