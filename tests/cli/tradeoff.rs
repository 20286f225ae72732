//! `mrac tradeoff`.

use insta::assert_snapshot;
use serde_json::json;

use crate::harness::{FARM, Folder, PAPER, run};

const JOBS: &str = "timing instant in minutes;
pool core price 25 owned 4;
agent runner[4] price 40 serial;
goal test[4] needs 4 core hold 30min by 2h;
goal render by 2h mode local { needs 4 core hold 1h } mode rented { on nobody hold 30min price 90 };
";

#[test]
fn each_format_lists_the_front() {
    let runs = ["text", "json", "csv"].map(|format| run(&format!("tradeoff --format {format}"), JOBS).to_string());
    assert_snapshot!(runs.concat().replace('\r', ""));
    for format in ["svg", "html"] {
        run(&format!("tradeoff --format {format}"), JOBS).prints(0, "complete: 4 points").prints(0, ">130 by 2:00<");
    }
}

#[test]
fn a_stepwise_front_begins_at_the_optimum_and_keeps_the_budget() {
    let whole = run("tradeoff --format json", FARM).json();
    let points = whole["points"].as_array().unwrap();
    assert_eq!((&points[0]["cost"], &whole["complete"]), (&json!(200), &json!(true)));
    let within = run("tradeoff --format json", format!("budget {}; {FARM}", points[1]["cost"])).json();
    let costs = |points: &[serde_json::Value]| Vec::from_iter(points.iter().map(|point| point["cost"].clone()));
    assert_eq!(costs(within["points"].as_array().unwrap()), costs(&points[..2]));
}

#[test]
fn the_exit_status_says_what_was_found() {
    let impossible = run("tradeoff --format json", format!("budget 10; {JOBS}"));
    assert_eq!(
        impossible.exits(3).errors_have("E024").json(),
        json!({"format": 1, "complete": true, "time_unit": "minutes", "points": []})
    );
    run("tradeoff --effort 0", PAPER)
        .prints(4, "unknown: stopped with no schedule\nnote: the effort limit was reached\n");
    run("tradeoff", "pool p; agent a; goal g needs p every 3;").complains(1, "is periodic, so it has no finish");
    run("tradeoff", "").exits(0).output_has("complete: 1 point");
}

#[test]
fn a_limit_leaves_points_all_over_the_front() {
    let spec = "timing instant; pool core price 7; pool gb price 2;
        goal job[i in 0..40] needs 1 + i * 7 % 11 core, 1 + i * 5 % 17 gb hold 10 + i * 13 % 31 by 400;";
    let runs = ["1", "2"].map(|threads| run(&format!("tradeoff --format json --effort 100 --threads {threads}"), spec));
    assert_eq!(runs[0], runs[1]);
    let front = runs[0].json();
    let finishes: Vec<_> =
        front["points"].as_array().unwrap().iter().map(|point| point["finish"].as_u64().unwrap()).collect();
    assert_eq!((&front["complete"], finishes.last()), (&json!(false), Some(&40)));
    assert!(finishes[0] > 300 && finishes.windows(2).all(|pair| pair[0] - pair[1] < 70), "{finishes:?}");
}

#[test]
fn the_chart_in_the_readme_is_current() {
    let folder = Folder::new();
    folder.write("ci_farm.mra", include_str!("../../examples/ci_farm.mra"));
    folder.write("ci_farm.csv", include_str!("../../examples/ci_farm.csv"));
    for (command, file, chart) in [
        ("solve", "ci_farm.svg", include_str!("../../docs/ci_farm.svg")),
        ("tradeoff", "ci_farm_tradeoff.svg", include_str!("../../docs/ci_farm_tradeoff.svg")),
    ] {
        let drawn = folder.run(&format!("{command} ci_farm.mra --format svg")).output;
        assert!(drawn == chart, "in examples/, run `mrac {command} ci_farm.mra -o ../docs/{file}`");
    }
}
