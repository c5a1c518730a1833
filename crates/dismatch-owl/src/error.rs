//! Errors and warnings that name file, place and cause.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// Bad input.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

// The source is only ever read.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

/// What went wrong, for a program to act on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// A file is not in a syntax that can be read, or breaks the rules of its syntax.
    Syntax,
    /// A file ends too early.
    Truncated,
    /// A file is larger or more deeply nested than a limit or the memory allows.
    Limit,
    /// No file was found for an import.
    MissingImport,
    /// A name means no entity, or several.
    UnresolvedName,
    /// Anything else, such as options that do not go together.
    #[default]
    Other,
}

#[derive(Clone, Debug, Default)]
struct Details {
    kind: ErrorKind,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
    file: String,
    line: Option<u32>,
    excerpt: Option<(String, usize)>,
    column: Option<u32>,
    message: String,
    help: Option<String>,
}

impl Error {
    /// An error about a whole file.
    pub fn new(file: impl Into<String>, message: impl Into<String>) -> Self {
        Self(Box::new(Details { file: file.into(), message: message.into(), ..Details::default() }))
    }

    pub(crate) fn syntax(file: &str, message: impl Into<String>) -> Self {
        Self::new(file, message).of_kind(ErrorKind::Syntax)
    }

    /// An error at a byte offset of a file's text.
    pub fn at(file: &str, text: &str, offset: usize, message: impl Into<String>) -> Self {
        /// Characters shown on each side of the place.
        const REACH: usize = 80;
        let offset = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let before = &text[text[..offset].rfind('\n').map_or(0, |at| at + 1)..offset];
        let shown = &before[before.char_indices().rev().nth(REACH).map_or(0, |(at, _)| at)..];
        let after: String = text[offset..].chars().take_while(|&c| c != '\n').take(REACH).collect();
        let line = memchr::memchr_iter(b'\n', &text.as_bytes()[..offset]).count() + 1;
        let mut error = Self::new(file, message).of_kind(ErrorKind::Syntax).on_line(line as u32);
        error.0.column = Some(before.chars().count() as u32 + 1);
        error.0.excerpt = Some((format!("{shown}{after}"), shown.len()));
        error
    }

    /// Sets the line.
    #[must_use]
    pub fn on_line(mut self, line: u32) -> Self {
        self.0.line = Some(line);
        self
    }

    /// Sets the kind.
    #[doc(hidden)]
    #[must_use]
    pub fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Keeps the error that led to this one.
    #[doc(hidden)]
    #[must_use]
    pub fn caused_by(mut self, source: impl std::error::Error + Send + Sync + 'static) -> Self {
        self.0.source = Some(Arc::new(source));
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Says what to do about it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// `file:line:column`, as far as they are known.
    pub fn place(&self) -> String {
        let numbers = [self.0.line, self.0.column].into_iter().flatten();
        numbers.fold(self.0.file.clone(), |place, number| format!("{place}:{number}"))
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The line's number, its text around the place, and the place's byte offset in that text.
    pub fn excerpt(&self) -> Option<(u32, &str, usize)> {
        self.0.line.zip(self.0.excerpt.as_ref()).map(|(line, (text, offset))| (line, text.as_str(), *offset))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.place(), self.0.message)?;
        self.help().map_or(Ok(()), |help| write!(out, " ({help})"))
    }
}

/// Something odd in the input that did not stop it from being read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(String);

impl Warning {
    pub(crate) fn new(file: &str, line: u32, message: impl fmt::Display) -> Self {
        Self(format!("{file}:{line}: {message}"))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}
