//! The review page: one file with its style and script inside, and with its data unless it is live.

use std::io::{self, Write};

use dismatch_check::Report;
use minijinja::{Environment, Value, context};
use serde_json::json;

use crate::prose;

const SCRIPTS: [&str; 8] = [
    include_str!("page/dom.js"),
    include_str!("page/stored.js"),
    include_str!("page/live.js"),
    include_str!("page/compare.js"),
    include_str!("page/hierarchy.js"),
    include_str!("page/refine.js"),
    include_str!("page/finding.js"),
    include_str!("page/list.js"),
];

/// All that the page shows of a report.
#[doc(hidden)]
pub fn page_data(report: &Report) -> serde_json::Value {
    let topics: Vec<_> = report.findings.iter().map(|finding| &finding.topic).collect();
    json!({
        "report": report,
        "topics": topics,
        "profiles": report.profiles,
        "summary": prose::summary_line(report),
        "notes": prose::notes(report),
    })
}

/// The page that gets its data from `dismatch review`.
#[doc(hidden)]
pub fn live_page() -> io::Result<String> {
    page(None)
}

pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    writeln!(out, "{}", page(Some(report))?)
}

fn page(report: Option<&Report>) -> io::Result<String> {
    // Inside a script element only `<` can end or derail the data, and JSON can spell it another way.
    let data = serde_json::to_string(&report.map(page_data))?.replace('<', "\\u003c");
    let trusted = |text: &str| Value::from_safe_string(text.to_owned());
    let values = context! {
        is_live => report.is_none(),
        style => trusted(include_str!("page/style.css")),
        script => trusted(&SCRIPTS.concat()),
        data => trusted(&data),
    };
    Environment::new()
        .render_named_str("page.html", include_str!("page/page.html"), values)
        .map_err(io::Error::other)
}
