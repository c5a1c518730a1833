//! Errors, warnings and progress, all on standard error, and the room that the terminal has.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::time::Duration;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use dismatch_owl::Error;
use dismatch_report::{Screen, one_line};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Warnings beyond this many are only counted.
const SHOWN_WARNINGS: usize = 10;
/// For the next command to run, and the prompt after it.
const RESERVED_LINES: usize = 4;
/// A terminal that is smaller than this, or does not tell its size, counts as this large.
const LEAST_LINES: usize = 24;
const LEAST_COLUMNS: usize = 60;
const USUAL_COLUMNS: usize = 80;

/// The room for a report, if a person is reading standard output. Some CI services have a terminal, and nobody at it.
pub(crate) fn screen() -> Option<Screen> {
    let is_ci = std::env::var_os("CI").is_some_and(|value| !value.is_empty() && value != "false");
    if is_ci || !std::io::stdout().is_terminal() {
        return None;
    }
    let (columns, lines) = match terminal_size::terminal_size() {
        Some((width, height)) => (usize::from(width.0), usize::from(height.0)),
        None => (USUAL_COLUMNS, LEAST_LINES),
    };
    Some(Screen { lines: lines.max(LEAST_LINES) - RESERVED_LINES, columns: columns.max(LEAST_COLUMNS) })
}

/// If standard error is closed, there is nobody to tell.
pub(crate) fn say(text: impl Display) {
    _ = writeln!(anstream::stderr(), "{text}");
}

pub(crate) fn error(error: &Error) {
    let title = one_line(&format!("{}: {}", error.place(), error.message()));
    let mut group = Group::with_title(Level::ERROR.primary_title(title));
    if let Some((line, text, offset)) = error.excerpt() {
        let width = text[offset..].chars().next().map_or(0, char::len_utf8);
        group = group.element(
            Snippet::source(text)
                .line_start(line as usize)
                .annotation(AnnotationKind::Primary.span(offset..offset + width)),
        );
    }
    let help = error.help().map(|help| help.split('\n').map(one_line).collect::<Vec<_>>().join("\n"));
    say(Renderer::styled().render(&[group.elements(help.map(|help| Level::HELP.message(help)))]));
}

pub(crate) fn warn(warnings: &[impl Display]) {
    let hidden = warnings.len().saturating_sub(SHOWN_WARNINGS);
    let texts = warnings
        .iter()
        .take(SHOWN_WARNINGS)
        .map(ToString::to_string)
        .chain((hidden > 0).then(|| format!("and {hidden} more")));
    texts.for_each(|text| {
        say(Renderer::styled().render(&[Group::with_title(Level::WARNING.primary_title(one_line(&text)))]))
    });
}

/// A spinner that shows only on a terminal, and is wiped when it is dropped.
pub(crate) fn spinner(message: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let spinner = ProgressBar::new_spinner()
        .with_style(style)
        .with_message(message)
        .with_finish(ProgressFinish::AndClear);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(120));
    }
    spinner
}
