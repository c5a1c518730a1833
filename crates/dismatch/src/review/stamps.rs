//! How changes to files are noticed.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// When a file was last written, and its size. A missing file has none.
fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let found = std::fs::metadata(path).ok()?;
    Some((found.modified().ok()?, found.len()))
}

pub(super) struct Stamps {
    files: Vec<(PathBuf, Option<(SystemTime, u64)>)>,
    is_known_to_differ: bool,
}

impl Stamps {
    pub(super) fn of<'p>(paths: impl IntoIterator<Item = &'p Path>) -> Self {
        let files = paths.into_iter().map(|path| (path.to_owned(), stamp(path))).collect();
        Self { files, is_known_to_differ: false }
    }

    /// An edit may keep a file's size and fall within one step of the clock.
    pub(super) fn mark_as_changed(&mut self) {
        self.is_known_to_differ = true;
    }

    /// Whether they have changed since the last call.
    pub(super) fn renew(&mut self) -> bool {
        let now = Self::of(self.files.iter().map(|file| file.0.as_path()));
        let has_changed = self.is_known_to_differ || now.files != self.files;
        *self = now;
        has_changed
    }
}
