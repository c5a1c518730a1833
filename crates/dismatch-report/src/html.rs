//! The review page: one file with its style, script and data inside.

use std::io::{self, Write};

use dismatch_check::Report;
use minijinja::{Environment, Value, context};

use crate::prose;

pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    // Inside a script element only `<` can end or derail the data, and JSON can spell it another way.
    let data = serde_json::to_string(report)?.replace('<', "\\u003c");
    let trusted = |text: &str| Value::from_safe_string(text.to_owned());
    let script = [
        include_str!("page/dom.js"),
        include_str!("page/decisions.js"),
        include_str!("page/finding.js"),
        include_str!("page/list.js"),
    ];
    let values = context! {
        title => report.ontology.files.first().cloned().unwrap_or_default(),
        summary => prose::summary_line(report),
        notes => prose::notes(report),
        style => trusted(include_str!("page/style.css")),
        script => trusted(&script.concat()),
        data => trusted(&data),
    };
    let page = Environment::new().render_named_str("page.html", include_str!("page/page.html"), values);
    writeln!(out, "{}", page.map_err(io::Error::other)?)
}
