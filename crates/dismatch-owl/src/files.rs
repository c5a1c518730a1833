//! Where files come from.

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::limits;

/// Where files come from.
pub trait Files: Sync {
    /// A file's bytes.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Whether there is such a file.
    fn exists(&self, path: &Path) -> bool;

    /// At least this many of a file's first bytes, if it has them.
    #[doc(hidden)]
    fn read_start(&self, path: &Path, _bytes: u64) -> io::Result<Vec<u8>> {
        self.read(path)
    }

    /// Ontology files that a walk through the folders on disk does not find.
    #[doc(hidden)]
    fn unlisted(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The files directly in a folder, sorted.
    #[doc(hidden)]
    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = std::fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
        let paths = entries.map(|entry| normalised(&folder.join(entry.file_name())));
        let mut paths: Vec<_> = paths.filter(|path| path.is_file()).collect();
        paths.sort();
        paths
    }
}

/// The file system, with `-` for standard input.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let too_large = || {
            let message = format!("it is larger than the limit of {} bytes", limits::FILE_SIZE);
            io::Error::new(io::ErrorKind::FileTooLarge, message)
        };
        let mut bytes = Vec::new();
        if path == Path::new("-") {
            io::stdin().take(limits::FILE_SIZE + 1).read_to_end(&mut bytes)?;
        } else {
            let file = std::fs::File::open(path)?;
            let size = Some(file.metadata()?.len())
                .filter(|&size| size <= limits::FILE_SIZE)
                .ok_or_else(too_large)?;
            bytes.reserve_exact(size as usize + 1);
            file.take(limits::FILE_SIZE + 1).read_to_end(&mut bytes)?;
        }
        if bytes.len() as u64 > limits::FILE_SIZE { Err(too_large()) } else { Ok(bytes) }
    }

    fn exists(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn read_start(&self, path: &Path, bytes: u64) -> io::Result<Vec<u8>> {
        let mut start = Vec::new();
        std::fs::File::open(path)?.take(bytes).read_to_end(&mut start).map(|_| start)
    }
}

/// A path from the folder of a file.
pub(crate) fn beside(file: &Path, path: impl AsRef<Path>) -> PathBuf {
    normalised(&file.with_file_name("").join(path))
}

pub(crate) fn absolute(path: &Path) -> PathBuf {
    normalised(&std::path::absolute(path).unwrap_or_default())
}

pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    one == other
        || one.file_name() == other.file_name()
            && one.canonicalize().is_ok_and(|real| other.canonicalize().is_ok_and(|other| real == other))
}

/// Removes `.` and `..` where that can be done without looking at the disk.
pub(crate) fn normalised(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() && !result.is_symlink() => _ = result.pop(),
            other => result.push(other),
        }
    }
    if result.as_os_str().is_empty() { path.to_owned() } else { result }
}
