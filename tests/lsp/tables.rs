//! Documents that read a table.

use serde_json::json;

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
