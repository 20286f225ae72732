//! A snapshot outlives changes that mean nothing.

use fastrand::Rng;

use super::{Grade, judge};
use crate::base::source::Source;
use crate::language::compile::{CompileOptions, compile};
use crate::solver::search::SolveOptions;
use crate::testing::{Shape, medium_model, random_model, seeds};

#[test]
fn shuffling_declarations_never_fails_a_snapshot() {
    for seed in seeds(200) {
        let model = if seed % 4 == 0 {
            medium_model(seed)
        } else {
            random_model(seed, Shape { uniform: seed % 4 == 1, periodic: false })
        };
        let run = |text: &str, stored: Option<&Source>| {
            let spec = compile(&Source::new("spec.mra", text), &CompileOptions::default()).unwrap();
            judge(&spec, stored, &SolveOptions::default(), super::Snapshots::Update)
        };
        let text = model.to_string();
        let stored = Source::new("spec.mra.snap", &run(&text, None).replacement.unwrap());
        let mut lines: Vec<_> = text.lines().collect();
        Rng::with_seed(seed).shuffle(&mut lines);
        assert_eq!(run(&lines.join(" // moved\n"), Some(&stored)).grade, Grade::Passed, "seed {seed}\n{text}");
    }
}
