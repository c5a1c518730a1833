//! The constraints file, which a curator may be editing too.

use std::path::Path;
use std::sync::Mutex;

use dismatch_owl::{Error, ErrorKind, Line, Names, Source};
use dismatch_report::one_line;
use serde_json::{Value, json};

use super::locked;
use crate::project::Project;
use crate::{output, paths};

/// Held from reading the file to replacing it, so that no change is lost to another.
static EDITING: Mutex<()> = Mutex::new(());

/// Each constraint's text, and the same with labels in place of IRIs.
pub(super) fn worded(project: &Project, lines: &[Line]) -> Value {
    let ontology = project.ontology();
    let label = |iri: &str| {
        let role = || ontology.role_with_iri(iri).map(|role| ontology.role(role));
        let entity = ontology.class_with_iri(iri).map(|class| ontology.class(class)).or_else(role)?;
        Some(format!("'{}'", entity.label()))
    };
    let each = lines.iter().map(|line| {
        let pieces =
            line.text.split(['<', '>']).map(|piece| label(piece).unwrap_or_else(|| piece.to_owned()));
        json!({ "text": line.text, "wording": pieces.collect::<String>() })
    });
    each.collect()
}

/// The text as it is on disk now, with its own line ends.
fn text_of(path: &Path) -> Result<Option<String>, Error> {
    match std::fs::read_to_string(path) {
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some).map_err(|cause| {
            Error::new(path.display().to_string(), format!("cannot edit it: {cause}")).of_kind(ErrorKind::Io)
        }),
    }
}

fn line_end(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}

/// Whether a line of the file is this statement, with or without a comment.
fn states(line: &str, statement: &str) -> bool {
    let rest = line.trim_start_matches('\u{feff}').trim_start().strip_prefix(statement);
    rest.is_some_and(|rest| rest.trim().is_empty() || rest.trim_start().starts_with('#'))
}

/// The names are indexed on a thread of their own, because reasoning may be keeping all of the common pool busy.
fn parsed(project: &Project, statement: &str) -> Result<Vec<Line>, Error> {
    let source = Source::from_bytes("the constraint", one_line(statement).into())?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    let pool = pool.map_err(|cause| Error::new("review", cause.to_string()))?;
    pool.install(|| Names::of(project.ontology()).statements(&source))
}

/// `wording` becomes a comment beside it.
pub(super) fn add(project: &Project, statement: &str, wording: &str) -> Result<(), Error> {
    let [line] = &parsed(project, statement)?[..] else {
        return Err(Error::new("the constraint", "this is no statement")
            .with_help("write, for example, A NotSubClassOf B"));
    };
    let _turn = locked(&EDITING);
    let old = text_of(&project.constraints_path)?;
    if old.iter().flat_map(|text| text.lines()).any(|known| states(known, &line.text)) {
        return Ok(());
    }
    let mut text = old.clone().unwrap_or_else(|| "# dismatch constraints, version 1\n".into());
    let end = line_end(&text);
    let comment = if wording.is_empty() { String::new() } else { format!("  # {}", one_line(wording)) };
    text += &format!(
        "{}{}{comment}{end}",
        if text.is_empty() || text.ends_with('\n') { "" } else { end },
        line.text
    );
    output::write_text(Some(&project.constraints_path), &text)?;
    if old.is_none() { name_in_configuration(project) } else { Ok(()) }
}

pub(super) fn remove(project: &Project, statement: &str) -> Result<(), Error> {
    let _turn = locked(&EDITING);
    let text = text_of(&project.constraints_path)?.unwrap_or_default();
    let rest: String = text.split_inclusive('\n').filter(|line| !states(line, statement)).collect();
    if rest == text {
        let name = project.constraints_path.display().to_string();
        return Err(Error::new(name, "no line of the file is just this constraint")
            .with_help("edit the file yourself"));
    }
    output::write_text(Some(&project.constraints_path), &rest)
}

/// A check reads a constraints file only if it is told to.
fn name_in_configuration(project: &Project) -> Result<(), Error> {
    let Some(path) = project.extras.path.as_ref().filter(|_| !project.has_named_constraints) else {
        return Ok(());
    };
    let text = text_of(path)?.unwrap_or_default();
    let name = toml::Value::from(paths::relative(&project.constraints_path, &path.with_file_name("")));
    let line = format!("constraints = {name}");
    let body = text.trim_start_matches('\u{feff}');
    let end = line_end(&text);
    // Before any table, where it is a key of the whole file.
    let top = body.split("\n[").next().unwrap_or_default();
    let commented_out = format!("\n# {line}");
    let new = if top.contains(&commented_out) {
        body.replacen(&commented_out, &format!("\n{line}"), 1)
    } else {
        format!("{line}{end}{body}")
    };
    output::write_text(Some(path), &format!("{}{new}", &text[..text.len() - body.len()]))
}
