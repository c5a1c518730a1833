//! The one place where bytes become text: unpacking, encodings and line ends.

use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Disk, Error, ErrorKind, Files, Warning, limits};

/// A file's text, with `\n` line ends.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) warning: Option<Warning>,
}

impl Source {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::open_in(&Disk, path)
    }

    pub(crate) fn open_in(files: &dyn Files, path: &Path) -> Result<Self, Error> {
        let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
        let bytes = files.read(path).map_err(|cause| unreadable(&name, cause))?;
        Self::from_bytes(name, bytes)
    }

    /// Decodes bytes, which may be gzipped. `name` is what messages call the file.
    pub fn from_bytes(name: impl Into<String>, mut bytes: Vec<u8>) -> Result<Self, Error> {
        let name = name.into();
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = unpack(&name, &bytes)?;
        }
        if bytes.starts_with(b"PK\x03\x04") {
            let help = "unpack it, or save the sheet as CSV or tab-separated text";
            return Err(Error::syntax(&name, "this is a zip archive or a workbook, not text").with_help(help));
        }
        let (mut text, warning) = decode(&name, bytes);
        if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
            let line = memchr::memchr_iter(b'\n', &text.as_bytes()[..offset]).count() + 1;
            return Err(Error::syntax(&name, "this is binary data, not text").on_line(line as u32));
        }
        if memchr::memchr(b'\r', text.as_bytes()).is_some() {
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        if text.starts_with("version https://git-lfs.") {
            let help = "run `git lfs pull`; in CI, check out with LFS turned on";
            return Err(
                Error::syntax(&name, "this is a Git LFS pointer, not the file itself").with_help(help)
            );
        }
        Ok(Self { name, text, warning })
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// An error at a byte offset of the text.
    pub fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::at(&self.name, &self.text, offset, message)
    }

    pub(crate) fn truncated(&self, inside: &str) -> Error {
        self.error(self.text.trim_end().len(), format!("the file ends inside {inside}; it may be truncated"))
            .of_kind(ErrorKind::Truncated)
            .with_help("close what is open, or fetch the file again")
    }

    pub(crate) fn too_deep(&self, offset: usize) -> Error {
        self.error(offset, format!("nesting is deeper than the limit of {} levels", limits::NESTING))
            .of_kind(ErrorKind::Limit)
    }

    /// Each line with its number and byte offset.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (u32, usize, &str)> {
        self.lines_in(0..self.text.len())
    }

    /// The same for a part that begins where a line does.
    pub(crate) fn lines_in(&self, part: Range<usize>) -> impl Iterator<Item = (u32, usize, &str)> {
        let bytes = self.text.as_bytes();
        let Range { start, end } = part;
        let ends = memchr::memchr_iter(b'\n', &bytes[start..end]).map(move |at| start + at).chain([end]);
        (LineCounter::default().line(bytes, start)..).zip(ends).scan(start, |start, (number, end)| {
            let begin = std::mem::replace(start, end + 1);
            Some((number, begin, &self.text[begin..end]))
        })
    }
}

/// Turns byte offsets into line numbers, quickly as long as they keep rising.
#[derive(Default)]
pub(crate) struct LineCounter {
    offset: usize,
    newlines: usize,
}

impl LineCounter {
    pub(crate) fn line(&mut self, text: &[u8], offset: usize) -> u32 {
        let offset = offset.min(text.len());
        if offset < self.offset {
            *self = Self::default();
        }
        self.newlines += memchr::memchr_iter(b'\n', &text[self.offset..offset]).count();
        self.offset = offset;
        self.newlines as u32 + 1
    }
}

fn unreadable(name: &str, cause: io::Error) -> Error {
    let error = match cause.kind() {
        io::ErrorKind::NotFound => Error::new(name, "there is no such file")
            .with_help("check the spelling and the working directory"),
        _ => Error::new(name, format!("cannot read the file: {cause}")),
    };
    let is_limit = matches!(cause.kind(), io::ErrorKind::FileTooLarge | io::ErrorKind::OutOfMemory);
    error.of_kind(if is_limit { ErrorKind::Limit } else { ErrorKind::Io }).caused_by(cause)
}

fn unpack(name: &str, packed: &[u8]) -> Result<Vec<u8>, Error> {
    let limit =
        (packed.len() as u64 * limits::UNPACKING_RATIO).clamp(limits::SMALL_SIZE as u64, limits::FILE_SIZE);
    // The last bytes give the size, unless the data is damaged, huge or in several parts.
    let mut bytes = Vec::new();
    let stated = packed.last_chunk().map_or(0, |size| u32::from_le_bytes(*size));
    _ = bytes.try_reserve_exact(u64::from(stated).min(limit) as usize);
    match flate2::read::MultiGzDecoder::new(packed).take(limit + 1).read_to_end(&mut bytes) {
        Ok(size) if size as u64 > limit => {
            Err(Error::new(name, format!("the file unpacks to more than the limit of {limit} bytes"))
                .of_kind(ErrorKind::Limit)
                .with_help("if it really is an ontology, unpack it first"))
        }
        Ok(_) => Ok(bytes),
        Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
            Err(Error::new(name, format!("the memory ran out after unpacking {} bytes", bytes.len()))
                .of_kind(ErrorKind::Limit)
                .with_help("give the process more memory")
                .caused_by(cause))
        }
        Err(cause) => Err(Error::new(name, format!("the gzip data is truncated or damaged: {cause}"))
            .of_kind(ErrorKind::Truncated)
            .with_help("fetch the file again")
            .caused_by(cause)),
    }
}

fn decode(name: &str, mut bytes: Vec<u8>) -> (String, Option<Warning>) {
    let marked = match (Encoding::for_bom(&bytes), &bytes[..]) {
        (Some((encoding, mark)), _) => Some((encoding, mark)),
        (None, [1..=255, 0, _, 0, ..]) => Some((UTF_16LE, 0)),
        (None, [0, 1..=255, 0, _, ..]) => Some((UTF_16BE, 0)),
        _ => None,
    };
    match marked {
        Some((encoding, mark)) if encoding == UTF_8 => drop(bytes.drain(..mark)),
        Some((encoding, mark)) => {
            return (encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned(), None);
        }
        None => {}
    }
    let (first_bad, bytes) = match String::from_utf8(bytes) {
        Ok(text) => return (text, None),
        Err(error) => (error.utf8_error().valid_up_to(), error.into_bytes()),
    };
    if let Some(encoding) = declared_encoding(&bytes).filter(|&encoding| encoding.output_encoding() != UTF_8)
    {
        return (encoding.decode_without_bom_handling(&bytes).0.into_owned(), None);
    }
    // Old ontologies mix encodings, so whatever is valid UTF-8 stays so.
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    let line = LineCounter::default().line(&bytes, first_bad);
    (text, Some(Warning::new(name, line, "this is not UTF-8 and was read as Windows-1252")))
}

/// The encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    Encoding::for_label(rest.split(|&byte| byte == b'"' || byte == b'\'').nth(1)?)
}
