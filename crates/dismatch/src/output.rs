//! Where results go. A file is replaced by a rename, so it is always the old one or the new one, whole.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use dismatch_owl::{Error, ErrorKind};
use dismatch_report::Format;
use tempfile::NamedTempFile;

const BUFFER: usize = 1 << 16;

pub(crate) struct Destination {
    /// Standard output if there is none.
    pub(crate) path: Option<PathBuf>,
    pub(crate) format: Format,
}

impl Destination {
    pub(crate) const TERMINAL: Self = Self { path: None, format: Format::Text };

    pub(crate) fn new(
        path: Option<PathBuf>,
        format: Option<Format>,
        fits: fn(Format) -> bool,
    ) -> Result<Self, Error> {
        let path = path.filter(|path| path != Path::new("-"));
        let name = path.as_ref().map(|path| path.display().to_string()).unwrap_or_default();
        let by_name = Format::of_file(&name)
            .map(|found| if found == Format::Tsv && !fits(found) { Format::Closure } else { found });
        match format.or(by_name).unwrap_or(Format::Text) {
            format if fits(format) => Ok(Self { path, format }),
            _ => Err(Error::new(name, "this command cannot write the format that the extension asks for")
                .with_help("pass --format")),
        }
    }

    pub(crate) fn has_colour(&self) -> bool {
        self.path.is_none() && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
    }
}

/// Refuses to write over an input, or twice to one file.
pub(crate) fn check_distinct<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    inputs: impl IntoIterator<Item = PathBuf>,
) -> Result<(), Error> {
    let identity =
        |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_default();
    let mut taken: Vec<_> = inputs.into_iter().map(|path| identity(&path)).collect();
    for output in outputs.into_iter().filter(|path| !is_special(path)) {
        if taken.contains(&identity(output)) {
            let message = "this run reads or writes the file already, so it will not be written over";
            return Err(Error::new(output.display().to_string(), message).with_help("choose another name"));
        }
        taken.push(identity(output));
    }
    Ok(())
}

/// A device or a pipe, which a rename would replace.
fn is_special(path: &Path) -> bool {
    path.starts_with("/dev") && !path.starts_with("/dev/shm")
        || fs::metadata(path).is_ok_and(|found| !found.is_file())
}

/// Output that is written in full, and not yet in its place.
#[must_use]
pub(crate) struct Staged(Option<(NamedTempFile, PathBuf)>);

fn cannot_write(path: Option<&Path>, cause: io::Error) -> Error {
    let name = path.map_or_else(|| "standard output".to_owned(), |path| path.display().to_string());
    Error::new(name, format!("cannot write: {cause}")).of_kind(ErrorKind::Io).caused_by(cause)
}

/// Writes to a file beside `path`, or to standard output. A reader that has gone away is no error.
pub(crate) fn stage(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Staged, Error> {
    let write_to = |sink: &mut dyn Write| {
        let mut buffered = BufWriter::with_capacity(BUFFER, sink);
        write(&mut buffered).and_then(|()| buffered.flush())
    };
    let staged = match path {
        None => write_to(&mut io::stdout().lock()).map(|()| None),
        Some(path) if is_special(path) => fs::File::options()
            .append(true)
            .open(path)
            .and_then(|mut file| write_to(&mut file))
            .map(|()| None),
        Some(path) => {
            let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            temporary_for(&target).and_then(|mut file| {
                write_to(file.as_file_mut())?;
                file.as_file().sync_all().map(|()| Some((file, target)))
            })
        }
    };
    match staged {
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(Staged(None)),
        other => other.map(Staged).map_err(|cause| cannot_write(path, cause)),
    }
}

/// An empty file in the target's folder, with the permissions that the target has or would get.
fn temporary_for(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let file =
        tempfile::Builder::new().prefix(".dismatch-").make_in(folder, |path| fs::File::create_new(path))?;
    if let Ok(existing) = fs::metadata(target) {
        // A report may well be another user's. Where the owner matters, `Staged::keeps_owner` is asked.
        _ = owner::copy(&existing, file.as_file());
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(file)
}

#[cfg(unix)]
mod owner {
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::{fs, io};

    pub(super) fn copy(from: &fs::Metadata, to: &fs::File) -> io::Result<()> {
        fchown(to, Some(from.uid()), Some(from.gid()))
    }

    pub(super) fn is_same(one: &fs::Metadata, other: &fs::Metadata) -> bool {
        one.uid() == other.uid() && one.gid() == other.gid()
    }
}

/// Elsewhere a new file takes its access rights from its folder.
#[cfg(not(unix))]
mod owner {
    use std::{fs, io};

    pub(super) fn copy(_: &fs::Metadata, _: &fs::File) -> io::Result<()> {
        Ok(())
    }

    pub(super) fn is_same(_: &fs::Metadata, _: &fs::Metadata) -> bool {
        true
    }
}

/// Whether the file's mode lets anyone write to it, and lets us. The superuser is held to the former.
pub(crate) fn is_writable(path: &Path) -> bool {
    let is_protected = fs::metadata(path).is_ok_and(|found| found.permissions().readonly());
    !is_protected && fs::File::options().append(true).open(path).is_ok()
}

impl Staged {
    /// Whether the new file has the owner and the group of the one that it is to replace.
    pub(crate) fn keeps_owner(&self) -> bool {
        let Some((file, target)) = &self.0 else { return true };
        match (file.as_file().metadata(), fs::metadata(target)) {
            (Ok(new), Ok(old)) => owner::is_same(&new, &old),
            _ => true,
        }
    }

    pub(crate) fn commit(self) -> Result<(), Error> {
        self.0.map_or(Ok(()), |(file, target)| {
            file.persist(&target).map(drop).map_err(|cause| cannot_write(Some(&target), cause.error))
        })
    }
}

pub(crate) fn write_text(path: Option<&Path>, text: &str) -> Result<(), Error> {
    stage(path, |out| out.write_all(text.as_bytes()))?.commit()
}
