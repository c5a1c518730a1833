//! Runs git in one repository.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::paths::resolved;

/// What git sets for a hook. It would make any folder that git is started in the top of that one repository.
const LOCATING_VARIABLES: [&str; 6] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_PREFIX"];

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Repository {
    /// With links resolved.
    pub(super) top: PathBuf,
    /// Whether only the environment says where the repository is.
    is_from_environment: bool,
}

impl Repository {
    pub(super) fn around(folder: &Path) -> io::Result<Self> {
        let find = |is_from_environment| {
            let start = Self { top: folder.to_owned(), is_from_environment };
            Ok(Self { top: resolved(start.line(&["rev-parse", "--show-toplevel"])?.as_ref()), ..start })
        };
        find(false).or_else(|_: io::Error| find(true))
    }

    pub(super) fn run(&self, arguments: &[&str]) -> io::Result<Vec<u8>> {
        let mut command = Command::new("git");
        command.arg("-C").arg(&self.top).arg("--literal-pathspecs").args(arguments).stdin(Stdio::null());
        // Neither the index nor the network is to be touched.
        command.env("GIT_OPTIONAL_LOCKS", "0").env("GIT_LFS_SKIP_SMUDGE", "1");
        if !self.is_from_environment {
            LOCATING_VARIABLES.iter().for_each(|name| _ = command.env_remove(name));
        }
        let output = command.output()?;
        if output.status.success() {
            Ok(output.stdout)
        } else {
            Err(io::Error::other(String::from_utf8_lossy(&output.stderr).trim()))
        }
    }

    pub(super) fn line(&self, arguments: &[&str]) -> io::Result<String> {
        Ok(String::from_utf8_lossy(&self.run(arguments)?).trim_end_matches(['\n', '\r']).to_owned())
    }

    /// The output of a command with `-z`.
    pub(super) fn fields(&self, arguments: &[&str]) -> io::Result<Vec<String>> {
        Ok(String::from_utf8_lossy(&self.run(arguments)?).split_terminator('\0').map(String::from).collect())
    }

    pub(super) fn superproject(&self) -> Option<Self> {
        let top = self
            .line(&["rev-parse", "--show-superproject-working-tree"])
            .ok()
            .filter(|top| !top.is_empty())?;
        Self::around(top.as_ref()).ok()
    }
}
