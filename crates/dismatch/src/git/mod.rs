//! Files as they were at a commit, read without touching the work tree.

mod repository;
mod tree;

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use dismatch_owl::{Disk, Error, Files, is_ontology_file};

use self::repository::Repository;
use self::tree::{Place, Tree};
use crate::paths::resolved;

pub(crate) struct Commit {
    tree: Tree,
    /// The files that git does not track, and that were therefore read as they are today.
    taken_from_disk: Mutex<BTreeSet<PathBuf>>,
}

impl Commit {
    /// A commit of the repository that holds `file`. For a file in a submodule, that is the one we are in.
    pub(crate) fn find(reference: &str, file: &Path) -> Result<Self, Error> {
        let error = |message| Error::new("--since", message);
        let folder = resolved(&Path::new(".").join(file).with_file_name(""));
        let own =
            Repository::around(&folder).or_else(|_| Repository::around(&resolved(file).with_file_name("")));
        let own = own.map_err(|cause| {
            error(format!("cannot find the git repository of {}: {cause}", file.display()))
        })?;
        let here = Repository::around(Path::new(".")).ok();
        let outer = std::iter::successors(Some(own.clone()), Repository::superproject)
            .find(|one| Some(one) == here.as_ref());
        let repository = outer.unwrap_or(own);
        let unknown = |_| {
            error(format!("`{reference}` is not a commit in {}", repository.top.display()))
                .with_help("in a shallow clone, fetch it first")
        };
        let id = repository.line(&[
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            &format!("{reference}^{{commit}}"),
        ]);
        let tree = Tree::of(repository.clone(), id.map_err(unknown)?).map_err(unknown)?;
        Ok(Self { tree, taken_from_disk: Mutex::default() })
    }

    /// A path from the top. Only the links that lead into the repository are followed as they are today.
    fn inside(&self, path: &Path) -> Option<PathBuf> {
        let top = &self.tree.repository.top;
        let path = std::path::absolute(path).ok()?;
        let mut starts: Vec<_> = path.ancestors().collect();
        starts.reverse();
        starts.into_iter().find_map(|start| {
            Some(resolved(start).strip_prefix(top).ok()?.join(path.strip_prefix(start).ok()?))
        })
    }

    fn locate(&self, path: &Path) -> io::Result<Place> {
        let Some(inside) = self.inside(path) else { return Ok(Place::Absent(path.to_owned())) };
        match self.tree.locate(&inside)? {
            // A link that git does not track, or that left the repository, may lead back into it.
            Place::Absent(left) => match resolved(&left).strip_prefix(&self.tree.repository.top) {
                Ok(target) if !self.is_tracked(&left) => self.tree.locate(target),
                _ => Ok(Place::Absent(left)),
            },
            file => Ok(file),
        }
    }

    /// Whether the file is in the repository today, or in one of its submodules.
    fn is_tracked(&self, path: &Path) -> bool {
        let folder = path.with_file_name("");
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let within = resolved(&folder)
            .starts_with(&self.tree.repository.top)
            .then(|| Repository::around(&folder).ok())
            .flatten();
        let is_ours = |found: &Repository| *found == self.tree.repository || found.superproject().is_some();
        within.filter(is_ours).is_some_and(|found| {
            let path = resolved(&folder).join(&*name);
            found.run(&["ls-files", "--error-unmatch", "--", &path.to_string_lossy()]).is_ok()
        })
    }

    /// Where today's file was at the commit: in the same place, or where it has been moved from.
    pub(crate) fn earlier_path(&self, path: &Path) -> Option<PathBuf> {
        if !matches!(self.locate(path), Ok(Place::Absent(_))) {
            return Some(path.to_owned());
        }
        let Tree { repository, commit, .. } = &self.tree;
        let today = resolved(path).strip_prefix(&repository.top).ok()?.to_owned();
        let changes = |kind| {
            repository
                .fields(&["diff-index", "-z", "-M", "--name-status", kind, commit, "--"])
                .unwrap_or_default()
        };
        let renamed = changes("--diff-filter=R");
        let by_git = renamed
            .chunks_exact(3)
            .find(|change| Path::new(&change[2]) == today)
            .map(|change| change[1].clone());
        // Git does not see a move before `git add`, nor a change of syntax.
        let by_name = || {
            let deleted: Vec<_> = changes("--diff-filter=D").into_iter().skip(1).step_by(2).collect();
            [Path::file_name, Path::file_stem, Path::extension].into_iter().find_map(|part| {
                let mut alike = deleted.iter().filter(|old| part(Path::new(old)) == part(&today));
                alike.next().filter(|_| alike.next().is_none()).cloned()
            })
        };
        let same_file = matches!(self.tree.locate(&today), Ok(Place::File(_))).then(|| today.clone());
        Some(repository.top.join(same_file.or_else(|| by_git.or_else(by_name).map(PathBuf::from))?))
    }

    pub(crate) fn taken_from_disk(self) -> BTreeSet<PathBuf> {
        self.taken_from_disk.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A file that git does not track, such as a downloaded mirror, is no part of a change, and is read from the disk.
impl Files for Commit {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.locate(path)? {
            Place::File(blob) => blob.read(),
            Place::Absent(place) if self.is_tracked(&place) => Err(io::ErrorKind::NotFound.into()),
            Place::Absent(place) => {
                self.taken_from_disk.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
                Disk.read(&place)
            }
        }
    }

    fn unlisted(&self) -> Vec<PathBuf> {
        let paths = self
            .tree
            .paths()
            .filter(|path| is_ontology_file(path))
            .map(|path| self.tree.repository.top.join(path));
        paths.filter(|path| !path.exists()).collect()
    }

    /// A table that is new since the commit is a part of the change, even before `git add`.
    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let Some(inside) = self.inside(&resolved(&Path::new(".").join(folder))) else {
            return Disk.list(folder);
        };
        let paths = self.tree.paths().filter(|path| path.parent() == Some(&inside));
        paths.filter_map(|path| Some(folder.join(path.file_name()?))).collect()
    }

    /// What cannot be known is taken to exist, so that reading it says why.
    fn exists(&self, path: &Path) -> bool {
        !matches!(self.locate(path), Ok(Place::Absent(place)) if !Disk.exists(&place) || self.is_tracked(&place))
    }
}
