//! Stages, streams, flags and exit codes.

use insta::assert_snapshot;

use crate::harness::{FARM, Folder, PAPER, Run, run, solve};

const TINY: &str =
    "const n = 1 + 2 * 1; # three\npool cpu size 2 price 5;\nagent ann;\ngoal job needs cpu hold 1 by n;\n";

#[test]
fn each_stage() {
    assert_snapshot!("tokens", run("emit tokens", TINY));
    assert_snapshot!("ast", run("emit ast", FARM));
    assert_snapshot!("model", run("emit model", FARM));
    assert_snapshot!("ir_counts", run("emit ir", TINY));
    assert_snapshot!("ir_units", run("emit ir --encoding units", "pool p price 2; agent a; goal g needs p by 1;"));
    assert_snapshot!("json", run("solve --format json", PAPER));
}

#[test]
fn a_file_alone_is_solved() {
    let expected = run("solve", PAPER);
    assert_eq!(run("", PAPER), expected);
    assert_eq!(run("--format text", PAPER), expected);
    assert_eq!(Folder::new().feed("-", PAPER), expected);
}

#[test]
fn exit_codes() {
    run("solve", "").exits(0).output_has("optimal: cost 0");
    run("solve", "pool;").complains(1, "spec.mra:1:5");
    Folder::new().run("missing.mra").complains(1, "cannot read `missing.mra`: no such file");
    Folder::new().run("solve .").complains(1, "it is a folder");
    run("solve --frobnicate", PAPER).complains(2, "--frobnicate");
    run("chekc", PAPER).complains(2, "'check'");
    run("solve -D night", FARM).complains(2, "night=16");
    run("solve", "pool p size 1; agent a, b serial; goal g[2] needs p by 1;").exits(3).output_has("infeasible");
}

#[test]
fn no_optimize_gives_some_schedule() {
    let result = solve("--no-optimize", PAPER);
    assert!(result["cost"].as_u64().unwrap() >= 7 && result["lower_bound"].as_u64().unwrap() <= 7);
    assert_eq!(result["goals"].as_array().unwrap().len(), 4);
}

#[test]
fn output_goes_to_a_file() {
    let folder = Folder::with_spec(PAPER);
    assert_eq!(folder.run("spec.mra -o out.txt").output, "");
    assert_eq!(folder.read("out.txt"), folder.run("spec.mra").output);
    folder.run("spec.mra -o nowhere/out.txt").complains(1, "cannot write `nowhere/out.txt`");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::with_spec("pool p; agent a serial; goal g[20_000] needs p by 9;");
    let mut child = folder.command("emit model spec.mra").spawn().unwrap();
    drop(child.stdout.take());
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, &run.errors[..]), (0, ""));
}

#[test]
fn color_only_when_asked_for() {
    let folder = Folder::with_spec(PAPER);
    let has_color = |variables: &[&str]| {
        let output = folder.command("spec.mra").envs(variables.iter().map(|name| (name, "1"))).output().unwrap();
        output.stdout.contains(&0x1b)
    };
    assert!(!has_color(&[]) && has_color(&["CLICOLOR_FORCE"]) && !has_color(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_large_report_fits_in_100_columns() {
    let spec = "pool instrument[3] price 1; agent technician[40] serial;
        goal calibration[i in 0..40, j in 0..8] on technician[i] needs instrument[j % 3] from 12 * j + 4 by 12 * j + 4;";
    let report = run("solve", spec);
    assert_eq!(report.prints(0, "optimal").output.lines().find(|line| line.chars().count() > 100), None);
}

#[test]
fn check_takes_files_and_folders() {
    let folder = Folder::new();
    folder.write("good/paper.mra", PAPER);
    folder.write("good/notes.txt", "not a spec");
    folder.write("bad/one.mra", "pool");
    folder.write("idle.mra", "pool p;");
    folder.write("empty/notes.txt", "");
    folder.run("check good idle.mra").complains(0, "W002");
    folder.run("check good idle.mra --deny-warnings").complains(1, "1 warning denied");
    folder.run("check").complains(1, "bad/one.mra:1:5").complains(1, "1 of 3 specs failed");
    folder.run("check empty").complains(1, "found no `.mra` file in `empty`");
}
