//! Files as they were at a commit, read without touching the work tree.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use dismatch_owl::{Disk, Error, Files};

use crate::paths::resolved;

pub(crate) struct Commit {
    top: PathBuf,
    id: String,
}

fn git<S: AsRef<OsStr>>(folder: &Path, arguments: impl IntoIterator<Item = S>) -> io::Result<Vec<u8>> {
    let output = Command::new("git").arg("-C").arg(folder).args(arguments).stdin(Stdio::null()).output()?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(io::Error::other(String::from_utf8_lossy(&output.stderr).trim()))
    }
}

impl Commit {
    /// A commit of the repository that holds `file`.
    pub(crate) fn find(reference: &str, file: &Path) -> Result<Self, Error> {
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).trim_end_matches(['\n', '\r']).to_owned();
        let top = git(&resolved(file).with_file_name(""), ["rev-parse", "--show-toplevel"]).map(text);
        let top = top.map_err(|cause| {
            Error::new("--since", format!("cannot find the git repository of {}: {cause}", file.display()))
        })?;
        let id = git(
            Path::new(&top),
            ["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{reference}^{{commit}}")],
        );
        let id = id.map(text).map_err(|_| {
            Error::new("--since", format!("`{reference}` is not a commit in {top}"))
                .with_help("in a shallow clone, fetch it first")
        })?;
        Ok(Self { top: resolved(Path::new(&top)), id })
    }

    fn relative(&self, path: &Path) -> Option<String> {
        Some(resolved(path).strip_prefix(&self.top).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
    }

    /// Whether the commit has the file.
    pub(crate) fn has(&self, path: &Path) -> bool {
        self.relative(path)
            .is_some_and(|path| git(&self.top, ["cat-file", "-e", &format!("{}:{path}", self.id)]).is_ok())
    }
}

/// An import that the commit lacks, such as a downloaded mirror, is read from the disk.
impl Files for Commit {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.relative(path).filter(|_| self.has(path)) {
            Some(path) => git(&self.top, ["cat-file", "blob", &format!("{}:{path}", self.id)]),
            None => Disk.read(path),
        }
    }

    fn exists(&self, path: &Path) -> bool {
        Disk.exists(path) || self.has(path)
    }
}
