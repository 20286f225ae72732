//! Limits, threads, interruption, and specs at the ends of the scale.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use mrac::{Cancel, CompileOptions, SolveOptions, Source, Status};

use crate::harness::{Folder, PAPER, Run, run, solve};

/// Tight enough that no proof comes within minutes.
pub const HARD: &str = "
    pool t[i in 0..9] price i + 1;
    agent a[70];
    goal g[i in 0..70] on a[i] needs t[i % 3], t[3 + i * i % 7 % 3], t[6 + i * i * i % 11 % 3] hold 1 by 30 + i * 37 % 60;
";

#[test]
fn effort_gives_the_same_bytes_for_any_number_of_threads() {
    let [one, two, many] = [1, 2, 7].map(|threads| run(&format!("solve --effort 150 --threads {threads}"), HARD));
    one.says(0, "feasible: cost").says(0, "note: the effort limit was reached");
    assert_eq!(one, two);
    assert_eq!(one, many);
}

#[test]
fn a_time_limit_gives_the_best_so_far() {
    let result = solve("--time-limit 1.5s", HARD);
    assert_eq!((&result["status"], &result["notes"][0]), (&"feasible".into(), &"the time limit was reached".into()));
    assert!(result["lower_bound"].as_u64().unwrap() < result["cost"].as_u64().unwrap());
    run("solve --effort 0 --encoding units", PAPER).says(4, "unknown: stopped with no schedule");
    for wrong in ["0", "soon", "1e99", "nan"] {
        run(&format!("solve --time-limit {wrong}"), PAPER).says(2, "write a time above zero");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_prints_the_best_so_far() {
    let folder = Folder::with_spec(HARD);
    let child = folder.command("spec.mra").spawn().unwrap();
    // The search is well under way once it has used a few ticks of processor time.
    let ticks = || {
        let status = std::fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
        status.split(' ').nth(13).unwrap().parse::<u64>().unwrap()
    };
    while ticks() < 20 {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    Run::from(child.wait_with_output().unwrap()).says(0, "gap").says(0, "note: the search was interrupted");
}

#[test]
fn the_library_reports_progress_and_can_be_cancelled() {
    let spec = mrac::compile(&Source::new("hard.mra", HARD), &CompileOptions::default()).unwrap();
    let (cancel, reported) = (Cancel::default(), Arc::new(AtomicU64::new(0)));
    let mut options = SolveOptions::default();
    options.cancel = Some(cancel.clone());
    let seen = reported.clone();
    options.progress = Some(Arc::new(move |progress| {
        if let Some(cost) = progress.cost {
            seen.store(cost, Ordering::Relaxed);
            cancel.cancel();
        }
    }));
    let solution = mrac::solve(&spec, &options);
    assert_eq!(solution.status(), Status::Feasible);
    assert!(solution.cost().unwrap() <= reported.load(Ordering::Relaxed));
}

#[test]
fn statistics_go_to_standard_error() {
    let result = run("solve --stats", PAPER);
    assert_eq!(result.output, run("solve", PAPER).output);
    for word in ["encoding", "variables", "clauses", "solver calls"] {
        assert!(result.errors.contains(word), "{result}");
    }
}

#[test]
fn a_spec_too_large_to_prove_says_so() {
    let spec = HARD.replace("70", "3000").replace("30 + i * 37 % 60", "100 + i * 37 % 500");
    run("solve --effort 300", &spec).says(0, "feasible: cost").says(0, "the memory budget of 1.5 GB");
    run("solve", "pool p; agent a; goal g needs 1_000_000_000 p by 1_000_000_000;").says(4, "room for 3000000");
    run("solve --encoding units", &spec).says(4, "the memory budget of 1.5 GB");
}

#[test]
fn far_deadlines_long_holds_and_large_pools_are_ordinary() {
    for (spec, cost) in [
        ("pool p price 1; agent a[3] serial; goal g[3] needs p hold 2 by 1_000_000;", 1),
        ("pool p price 1; agent a[9] price 1 serial; goal g[30] needs p hold 3600 by 86400;", 4),
        ("pool p size 1_000_000 price 1; agent a; goal g needs 3 p by 9;", 3),
        ("pool p size 1_000_000 price 1; agent a; goal g needs 50_000 p by 1_000_000;", 50_000),
        ("pool p price 1; agent a[2] serial; goal g[4] needs p hold 200_000_000 by 500_000_000;", 2),
        (
            "pool p[31] price 1; pool q[29] price 1; agent a; goal g[i in 0..30_000] needs p[i % 31], q[i % 29] by 400;",
            60,
        ),
        ("strategy uniform; pool p price 1; agent a; goal g needs 2 p by 1_000_000;", 2),
        ("pool p price 1; agent a[4] price 1; goal g[2000] needs p hold 1 by 3;", 2),
        ("pool p price 1; agent a; goal g[i in 0..20_000] needs p by 1_000_000 after g[max(i - 1, 0)..i];", 1),
    ] {
        run("solve", spec).says(0, &format!("optimal: cost {cost}\n"));
    }
}
