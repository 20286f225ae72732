//! Test results as JUnit XML.

use std::time::Duration;

use super::markup::escape;

pub(crate) struct Case<'a> {
    pub name: &'a str,
    pub time: Duration,
    /// The kind of failure, a line that sums it up, and the whole text.
    pub failure: Option<(&'static str, &'a str, &'a str)>,
}

pub(crate) fn junit(cases: &[Case]) -> String {
    let failures = cases.iter().filter(|case| case.failure.is_some()).count();
    let time = cases.iter().map(|case| case.time).sum::<Duration>().as_secs_f64();
    let totals = format!(r#"name="mrac" tests="{}" failures="{failures}" errors="0" time="{time:.3}""#, cases.len());
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals} skipped=\"0\">\n"
    );
    for case in cases {
        let (name, time) = (escape(case.name), case.time.as_secs_f64());
        xml += &format!(r#"    <testcase classname="mrac" name="{name}" file="{name}" time="{time:.3}""#);
        xml += &case.failure.map_or("/>\n".into(), |(kind, summary, text)| {
            let lines: Vec<_> = text.trim_end().lines().map(escape).collect();
            format!(
                ">\n      <failure type=\"{kind}\" message=\"{}\">{}</failure>\n    </testcase>\n",
                escape(summary),
                lines.join("\n")
            )
        });
    }
    xml + "  </testsuite>\n</testsuites>\n"
}
