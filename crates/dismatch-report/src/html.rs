//! The review page: one file with its style and script inside, and with its data unless it is live.

use std::io::{self, Write};

use dismatch_check::Report;
use minijinja::{Environment, Value, context};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::json;

use crate::prose;

macro_rules! modules {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("page/", $name)))),*]
    };
}

/// Each file's name and source. `types.js` is not among them, as only the type checker reads it.
const MODULES: &[(&str, &str)] = &modules![
    "answers.js",
    "api.js",
    "apply.js",
    "ask.js",
    "bar.js",
    "card.js",
    "choices.js",
    "compare.js",
    "constraints.js",
    "deciding.js",
    "definition.js",
    "dom.js",
    "downloads.js",
    "edit.js",
    "events.js",
    "fields.js",
    "findings.js",
    "footer.js",
    "group.js",
    "header.js",
    "hierarchy.js",
    "keys.js",
    "list.js",
    "live.js",
    "lookup.js",
    "main.js",
    "narrow.js",
    "note.js",
    "outbox.js",
    "outlook.js",
    "parts.js",
    "place.js",
    "renaming.js",
    "reviews.js",
    "rows.js",
    "store.js",
    "stored.js",
    "suggestions.js",
    "text.js",
    "trouble.js",
    "uses.js",
    "view.js",
    "wishes.js",
    "working.js",
];
const UNSAFE_IN_ADDRESS: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'<').add(b'?');

/// All that the page shows of a report.
#[doc(hidden)]
pub fn page_data(report: &Report) -> serde_json::Value {
    let extras = report
        .findings
        .iter()
        .map(|finding| json!({ "topic": finding.topic, "shared_names": finding.shared_names }));
    json!({
        "report": report,
        "extras": Vec::from_iter(extras),
        "noted": report.noted,
        "profiles": report.profiles,
        "summary": prose::summary_line(report),
        "notes": prose::notes(report),
    })
}

/// Puts each module at a `data:` address, so that the page is one file and needs no bundler.
fn import_map() -> String {
    let imports = MODULES.iter().map(|(name, source)| {
        // No path can be relative to such an address.
        let source = source.replace(" from \"./", " from \"page/");
        let address =
            format!("data:text/javascript;charset=utf-8,{}", utf8_percent_encode(&source, UNSAFE_IN_ADDRESS));
        (format!("page/{name}"), address.into())
    });
    json!({ "imports": serde_json::Map::from_iter(imports) }).to_string()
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
        import_map => trusted(&import_map()),
        data => trusted(&data),
    };
    Environment::new()
        .render_named_str("page.html", include_str!("page/page.html"), values)
        .map_err(io::Error::other)
}
