//! The constraints file, which a curator may be editing too, and how changes to files are noticed.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use dismatch_owl::{Error, ErrorKind, Names, Source};
use dismatch_report::one_line;

use crate::project::Project;
use crate::{output, paths};

/// When each of some files was last written, and its size.
#[derive(Default, PartialEq, Eq)]
pub(super) struct Stamps(Vec<(PathBuf, Option<(SystemTime, u64)>)>);

impl Stamps {
    pub(super) fn of(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let stamp =
            |path: &Path| std::fs::metadata(path).and_then(|found| Ok((found.modified()?, found.len()))).ok();
        Self(paths.into_iter().map(|path| (path.clone(), stamp(&path))).collect())
    }

    /// Makes them count as changed.
    pub(super) fn forget(&mut self) {
        self.0.iter_mut().for_each(|entry| entry.1 = None);
    }

    /// Whether they have changed since the last call.
    pub(super) fn renew(&mut self) -> bool {
        let now = Self::of(self.0.iter().map(|entry| entry.0.clone()));
        std::mem::replace(self, now) != *self
    }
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

/// `wording` becomes a comment beside it.
pub(super) fn add_constraint(project: &Project, statement: &str, wording: &str) -> Result<(), Error> {
    let lines = Names::of(project.session.ontology())
        .statements(&Source::from_bytes("the constraint", one_line(statement).into())?)?;
    let [line] = &lines[..] else {
        return Err(Error::new("the constraint", "this is no statement")
            .with_help("write, for example, A NotSubClassOf B"));
    };
    if project.options().constraints.iter().any(|known| known.text == line.text) {
        return Ok(());
    }
    let old = text_of(&project.constraints_path)?;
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

pub(super) fn remove_constraint(project: &Project, statement: &str) -> Result<(), Error> {
    let text = text_of(&project.constraints_path)?.unwrap_or_default();
    let is_it = |line: &&str| {
        line.trim_start()
            .strip_prefix(statement)
            .is_some_and(|rest| rest.trim().is_empty() || rest.trim_start().starts_with('#'))
    };
    output::write_text(
        Some(&project.constraints_path),
        &text.split_inclusive('\n').filter(|line| !is_it(line)).collect::<String>(),
    )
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
