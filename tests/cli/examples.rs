//! The files in `examples/`.

use crate::harness::{FARM, PAPER, examples, run, solve};

const UNASSIGNED: &str = include_str!("../../examples/paper_unassigned.mra");

#[test]
fn each_solves_without_a_warning() {
    for (name, spec) in examples() {
        assert!(spec.contains("\nexpect "), "{name}");
        insta::assert_snapshot!(name, run("solve --deny-warnings", spec).prints(0, "optimal"));
    }
}

#[test]
fn the_papers_optima_in_both_encodings() {
    for flags in ["--encoding counts", "--encoding units"] {
        assert_eq!(solve(flags, PAPER)["cost"], 7);
        assert_eq!(solve(flags, UNASSIGNED)["cost"], 26);
    }
    assert_eq!(solve("", format!("strategy uniform; {UNASSIGNED}"))["cost"], 26);
}

/// The costs in the paper's Table 4 are 1 + 2 + … + the largest demand.
#[test]
fn with_time_enough_the_largest_demand_sets_the_cost() {
    for (largest, cost) in [(2, 3), (3, 6), (5, 15), (4, 10)] {
        let spec = format!(
            "pool r[i in 1..=8] size 1 price i; agent a[3];
             goal g[i in 0..3] on a[i] needs any max(1, {largest} - i) of r by 25;"
        );
        assert_eq!(solve("", spec)["cost"], cost);
    }
}

#[test]
fn the_comments_are_true() {
    assert_eq!(solve("", FARM)["cost"], 200);
    assert_eq!(solve("-D night=16", FARM)["cost"], 360);
    assert_eq!(solve("-D closing=11", include_str!("../../examples/philosophers.mra"))["status"], "infeasible");
    let timed = include_str!("../../examples/uniform.mra").replace("strategy uniform;", "");
    assert_eq!(solve("", timed)["cost"], 5);
}
