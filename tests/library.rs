//! Snapshots a spec from Rust. `docs/ci.md` shows this test.

use mrac::{CompileOptions, Format, SolveOptions, Source, Status};

#[test]
fn the_farm_costs_what_it_did() {
    let source = Source::new("build_farm.mra", include_str!("../examples/build_farm.mra"));
    let spec = mrac::compile(&source, &CompileOptions::default().define("night", "16")).unwrap();
    let solution = mrac::solve(&spec, &SolveOptions::default());
    assert_eq!(solution.status(), Status::Optimal);
    // The verdict alone, because another release may find another cheapest schedule.
    let report = mrac::render(&spec, &solution, Format::Text);
    insta::assert_snapshot!(report.lines().next().unwrap(), @"optimal: cost 360");
}
