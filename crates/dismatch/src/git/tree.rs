//! The files of one commit, with links and submodules followed as they were then.

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

use dismatch_owl::{Disk, Files};

use super::repository::Repository;

/// More links than this in one path are a loop.
const MOST_LINKS: usize = 40;
const LFS_POINTER: &[u8] = b"version https://git-lfs.";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    File,
    Link,
    Submodule,
}

pub(super) struct Tree {
    pub(super) repository: Repository,
    pub(super) commit: String,
    /// Each path with its object's id.
    entries: BTreeMap<PathBuf, (Mode, String)>,
}

/// Where a path led at the commit.
pub(super) enum Place {
    File(Blob),
    /// An absolute path that the commit has nothing at.
    Absent(PathBuf),
}

pub(super) struct Blob {
    repository: Repository,
    path: String,
    id: String,
}

impl Tree {
    pub(super) fn of(repository: Repository, commit: String) -> io::Result<Self> {
        let listed = repository.fields(&["ls-tree", "-r", "-z", "--full-tree", &commit])?;
        let entries = listed.iter().filter_map(|entry| {
            let (about, path) = entry.split_once('\t')?;
            let mode = match about.split(' ').next()? {
                "120000" => Mode::Link,
                "160000" => Mode::Submodule,
                _ => Mode::File,
            };
            Some((path.into(), (mode, about.rsplit(' ').next()?.to_owned())))
        });
        Ok(Self { entries: entries.collect(), repository, commit })
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.entries.keys()
    }

    /// `path` is from the top of the repository. It is an error if that leads into a submodule whose commit
    /// is not at hand.
    pub(super) fn locate(&self, path: &Path) -> io::Result<Place> {
        self.follow(path, MOST_LINKS)
    }

    fn follow(&self, path: &Path, links: usize) -> io::Result<Place> {
        let top = &self.repository.top;
        let mut walked = PathBuf::new();
        let mut rest = path.components();
        while let Some(component) = rest.next() {
            match component {
                Component::CurDir => {}
                Component::Normal(name) => walked.push(name),
                Component::ParentDir if walked.pop() => {}
                _ => return Ok(Place::Absent(top.join(component).join(rest))),
            }
            let Some((mode, id)) = self.entries.get(&walked) else { continue };
            return match mode {
                Mode::File => {
                    let path = walked.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
                    Ok(Place::File(Blob { repository: self.repository.clone(), path, id: id.clone() }))
                }
                Mode::Link => {
                    let links =
                        links.checked_sub(1).ok_or_else(|| io::Error::other("its links form a loop"))?;
                    let target = walked.with_file_name(self.repository.line(&["cat-file", "blob", id])?);
                    self.follow(&target.strip_prefix(top).unwrap_or(&target).join(rest), links)
                }
                Mode::Submodule => self.submodule(&walked, id)?.follow(rest.as_path(), links),
            };
        }
        Ok(Place::Absent(top.join(walked)))
    }

    fn submodule(&self, path: &Path, commit: &str) -> io::Result<Self> {
        let folder = self.repository.top.join(path);
        let repository = Repository::around(&folder).ok().filter(|found| found.top == folder);
        let tree = repository.and_then(|repository| Self::of(repository, commit.to_owned()).ok());
        tree.ok_or_else(|| {
            io::Error::other(format!("the submodule {} lacks the commit {commit}; fetch it", path.display()))
        })
    }
}

impl Blob {
    /// The bytes that a checkout would give.
    pub(super) fn read(&self) -> io::Result<Vec<u8>> {
        let Self { repository, path, id } = self;
        let filtered = repository.run(&["cat-file", "--filters", &format!("--path={path}"), id]);
        let unfetched = match filtered {
            Ok(bytes) if !bytes.starts_with(LFS_POINTER) => return Ok(bytes),
            Ok(_) => io::Error::other("Git LFS has not fetched that version"),
            Err(cause) => cause,
        };
        if repository.line(&["hash-object", "--", path]).is_ok_and(|today| today == *id) {
            return Disk.read(&repository.top.join(path));
        }
        self.lfs_object(&repository.run(&["cat-file", "blob", id])?).ok_or(unfetched)
    }

    /// What a pointer stands for, if Git LFS has it here.
    fn lfs_object(&self, pointer: &[u8]) -> Option<Vec<u8>> {
        let text = str::from_utf8(pointer.strip_prefix(LFS_POINTER)?).ok()?;
        let id = text.lines().find_map(|line| line.strip_prefix("oid sha256:"))?;
        (id.len() == 64 && id.bytes().all(|byte| byte.is_ascii_hexdigit())).then_some(())?;
        let store = self.repository.top.join(self.repository.line(&["rev-parse", "--git-common-dir"]).ok()?);
        Disk.read(&store.join("lfs/objects").join(&id[..2]).join(&id[2..4]).join(id)).ok()
    }
}
