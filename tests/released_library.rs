//! A program that was written against the library of the first release. It must keep compiling and passing unchanged.

use std::sync::Arc;
use std::time::Duration;

use mrac::{
    Cancel, CompileOptions, Diagnostics, Encoding, Format, Progress, Solution, SolveOptions, Source, Spec, Status,
};

const SPEC: &str = "const due = 2; pool cpu price 10; agent ann, bob serial; goal job[2] needs cpu hold 1 by due;";

fn compile(text: &str, options: &CompileOptions) -> Result<Spec, Diagnostics> {
    mrac::compile(&Source::decode("farm.mra", text.as_bytes()), options)
}

#[test]
fn every_option_can_be_set_and_every_answer_read() {
    let spec = compile(SPEC, &CompileOptions::default().define("due", "9")).unwrap();
    assert!(spec.warnings().is_empty());
    for encoding in [None, Some(Encoding::Counts), Some(Encoding::Units)] {
        let mut options = SolveOptions::default();
        options.encoding = encoding;
        options.optimize = true;
        options.time_limit = Some(Duration::from_secs(600));
        options.effort = Some(100_000);
        options.threads = Some(2);
        options.cancel = Some(Cancel::default());
        options.progress = Some(Arc::new(|progress: Progress| {
            let Progress { elapsed, cost, lower_bound, .. } = progress;
            assert!(elapsed > Duration::ZERO && cost.is_none_or(|cost| cost >= lower_bound));
        }));
        let solution: Solution = mrac::solve(&spec, &options);
        assert_eq!((solution.status(), solution.cost(), solution.lower_bound()), (Status::Optimal, Some(10), Some(10)));
    }
}

#[test]
fn every_format_can_be_rendered() {
    let spec = mrac::compile(&Source::new("farm.mra", SPEC), &CompileOptions::default()).unwrap();
    let solution = mrac::solve(&spec, &SolveOptions::default());
    for (format, text) in [
        (Format::Text, "optimal: cost 20\n"),
        (Format::Json, "\"cost\": 20"),
        (Format::Csv, "status,cost,goal,agent,start,end,deadline,slack,units\r\n"),
        (Format::Svg, "<svg"),
        (Format::Html, "<html"),
        (Format::Mra, "pool cpu size 2 price 10;"),
    ] {
        assert!(mrac::render(&spec, &solution, format).contains(text), "{format:?}");
    }
}

#[test]
fn mistakes_and_impossible_specs_are_told_apart() {
    let errors: Box<dyn std::error::Error + Send + Sync> =
        compile("goal job needs cpu by 1;", &CompileOptions::default()).unwrap_err().into();
    assert!(errors.to_string().contains("error[E010]"));

    let spec = compile(SPEC, &CompileOptions::default().define("due", "1")).unwrap();
    assert!(spec.warnings().to_string().contains("warning[W001]"));
    let solution = mrac::solve(&spec, &SolveOptions::default());
    assert_eq!((solution.status(), solution.cost(), solution.lower_bound()), (Status::Infeasible, None, None));
    assert_eq!([Status::Feasible, Status::Unknown].map(|status| status.to_string()), ["feasible", "unknown"]);
}

#[test]
fn the_types_can_be_cloned_and_sent_to_other_threads() {
    fn shared<T: Clone + std::fmt::Debug + Send + Sync + 'static>(value: &T) -> T {
        let clone = value.clone();
        std::thread::spawn(move || clone).join().unwrap()
    }
    let source = shared(&Source::new("farm.mra", SPEC));
    let spec = shared(&mrac::compile(&source, &shared(&CompileOptions::default())).unwrap());
    assert_eq!(shared(&mrac::solve(&spec, &shared(&SolveOptions::default()))).cost(), Some(20));
    let cancel = Cancel::default();
    shared(&cancel).cancel();
    assert!(cancel.is_cancelled());
}
