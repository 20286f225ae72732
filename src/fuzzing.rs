//! One entry for each thing that we parse. Each panics if an invariant breaks. `scripts/fuzz` drives them.

use std::sync::LazyLock;

use crate::base::diagnostic::{Code, MessageFormat};
use crate::base::source::Source;
use crate::language::compile::{CompileOptions, Spec, compile};
use crate::language::format::format;
use crate::language::ide::Analysis;
use crate::model::Objective;
use crate::output::report::{Format, render};
use crate::solver::search::{Encoded, SolveOptions, Supervisor};

static PAPER: LazyLock<Spec> = LazyLock::new(|| compiled(include_str!("../examples/paper.mra")));

fn compiled(text: &str) -> Spec {
    compile(&Source::new("spec", text), &CompileOptions::default()).unwrap_or_else(|errors| panic!("{errors}"))
}

fn brief() -> SolveOptions {
    SolveOptions { effort: Some(1), threads: Some(1), ..SolveOptions::default() }
}

/// A spec, through the checker, the editor's questions, the formatter and a short search.
pub fn spec(bytes: &[u8]) {
    let source = Source::decode("spec", bytes);
    let analysis = Analysis::new(&source);
    let (spec, model) = (&analysis.spec, &analysis.spec.model);
    [MessageFormat::Human, MessageFormat::Json].into_iter().for_each(|form| drop(spec.warnings().render(form, false)));
    for lexeme in analysis.lexemes.iter().step_by(analysis.lexemes.len() / 8 + 1) {
        drop((
            analysis.completions(lexeme.span.end),
            analysis.hover(lexeme.span.start),
            analysis.rename(lexeme.span.start, "x"),
        ));
    }
    let Ok(formatted) = format(&source) else { return };
    assert_eq!(format(&Source::new("spec", &formatted)).ok().as_ref(), Some(&formatted), "formatting comes to rest");
    let units: u64 = model.goals.iter().flat_map(|goal| &goal.modes).map(|mode| mode.units().max(1)).sum();
    if spec.warnings().errors > 0 || model.pools.len() + model.agents.len() + units as usize > 200 {
        return;
    }
    assert_eq!(compiled(&formatted).model.to_string(), model.to_string(), "formatting keeps the model");
    let solution = Supervisor::new(&brief()).solve(model, None);
    let [json, system, ..] =
        [Format::Json, Format::Mra, Format::Text, Format::Html].map(|form| render(spec, &solution, form));
    compiled(&system);
    assert_eq!(crate::output::exchange::verify(model, &json).ok(), solution.cost(), "a result verifies");
}

/// A SATMAS problem.
pub fn import(bytes: &[u8]) {
    if let Ok(imported) = crate::output::exchange::import(Source::decode("problem", bytes).text())
        && let Err(errors) = compile(&Source::new("spec", &imported.spec), &CompileOptions::default())
    {
        assert!(errors.list.iter().all(|error| error.code == Code::Limit), "{errors}");
    }
}

/// A JSON result for the paper's example.
pub fn result(bytes: &[u8]) {
    let verified = crate::output::exchange::verify(&PAPER.model, Source::decode("result", bytes).text());
    assert!(verified.unwrap_or(7) >= 7, "nothing beats the optimum");
}

/// A snapshot of the paper's example.
pub fn snapshot(bytes: &[u8]) {
    let options = SolveOptions { effort: None, ..brief() };
    let judgement = crate::app::spec_test::judge(&PAPER, Some(&Source::decode("snapshot", bytes)), &options, false);
    assert!(judgement.diagnostics.iter().all(|error| error.code == Code::Snapshot), "the optimum stays what it is");
}

/// An external solver's output for a tiny spec.
pub fn external(bytes: &[u8]) {
    static TINY: LazyLock<Spec> =
        LazyLock::new(|| compiled("pool p, q price 2; agent a; goal g needs any of {p, q} by 3;"));
    let encoded = Encoded::new(&TINY.model, Objective::Cost, None).expect("it is tiny");
    let answer = crate::output::exchange::read_answer(
        &Supervisor::new(&brief()),
        &TINY.model,
        Objective::Cost,
        &encoded,
        Source::decode("output", bytes).text(),
        crate::output::exchange::Run::Finished,
    );
    if let Some(solution) = answer.ok().filter(|solution| solution.status.is_proved()) {
        assert_eq!(solution.cost(), Some(2), "no false claim gets through");
    }
}

#[cfg(test)]
#[test]
fn mutated_samples_break_no_invariant() {
    type Target = fn(&[u8]);
    let targets: [(Target, &str); 7] = [
        (spec, include_str!("../examples/build_farm.mra")),
        (spec, include_str!("../examples/build_pipeline.mra")),
        (spec, include_str!("../examples/wet_lab.mra")),
        (import, include_str!("../tests/fuzz/samples/problem.yml")),
        (result, include_str!("../tests/fixtures/format-1/paper.json")),
        (snapshot, include_str!("../examples/paper.mra.snap")),
        (external, include_str!("../tests/fuzz/samples/output.txt")),
    ];
    for seed in crate::testing::seeds(1000) {
        let (target, sample) = targets[seed as usize % targets.len()];
        let (mut rng, mut bytes) = (fastrand::Rng::with_seed(seed), sample.as_bytes().to_vec());
        for _ in 0..rng.usize(1..4) {
            let [from, to] = [(); 2].map(|()| rng.usize(..sample.len() - 20));
            let piece = bytes[from..from + rng.usize(..5)].to_vec();
            bytes.splice(to..to + rng.usize(..4), piece);
        }
        target(&bytes);
    }
}
