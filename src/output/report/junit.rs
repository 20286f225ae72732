//! Test results as JUnit XML.
//!
//! A template writes it, with the same escaping as the other markup. The crate `quick-junit` would do too, but it
//! brings 13 more crates and 17 CPU-seconds to a release build, which is 5% of the whole.

use std::time::Duration;

use askama::Template;

pub(crate) struct Case<'a> {
    pub name: &'a str,
    pub time: Duration,
    pub failure: Option<CaseFailure<'a>>,
}

pub(crate) struct CaseFailure<'a> {
    pub kind: &'static str,
    /// One line that sums the text up.
    pub summary: &'a str,
    pub text: String,
}

#[derive(Template)]
#[template(path = "junit.xml", config = "src/output/report/templates/askama.toml")]
struct Suite<'a> {
    cases: &'a [Case<'a>],
    failures: usize,
    time: Duration,
}

pub(crate) fn junit(cases: &[Case]) -> String {
    let failures = cases.iter().filter(|case| case.failure.is_some()).count();
    let time = cases.iter().map(|case| case.time).sum();
    format!("{}\n", Suite { cases, failures, time })
}

fn seconds(time: &Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}
