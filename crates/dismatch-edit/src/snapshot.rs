//! The bytes of files as they were first read, so that an edit is made on just what was checked.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dismatch_owl::{Disk, Files};

/// Reads each file from disk once.
#[derive(Default)]
pub struct Snapshot(Mutex<BTreeMap<PathBuf, Arc<Vec<u8>>>>);

impl Snapshot {
    fn files(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Arc<Vec<u8>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The same, with other bytes for some files.
    #[must_use]
    pub fn with(&self, changed: impl IntoIterator<Item = (PathBuf, Arc<Vec<u8>>)>) -> Self {
        let mut files = self.files().clone();
        files.extend(changed);
        Self(Mutex::new(files))
    }

    pub(crate) fn bytes(&self, path: &Path) -> Option<Arc<Vec<u8>>> {
        self.files().get(path).cloned()
    }

    /// The first file that is no longer on disk as it was read.
    pub fn first_changed(&self) -> Option<PathBuf> {
        let files = self.files().clone();
        files
            .into_iter()
            .find(|(path, bytes)| !Disk.read(path).is_ok_and(|now| now == **bytes))
            .map(|entry| entry.0)
    }
}

impl Files for Snapshot {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if let Some(known) = self.bytes(path) {
            return Ok(known.to_vec());
        }
        let bytes = Disk.read(path)?;
        self.files().insert(path.to_owned(), Arc::new(bytes.clone()));
        Ok(bytes)
    }

    fn exists(&self, path: &Path) -> bool {
        self.files().contains_key(path) || Disk.exists(path)
    }

    fn read_start(&self, path: &Path, bytes: u64) -> io::Result<Vec<u8>> {
        Disk.read_start(path, bytes)
    }
}
