//! Runs the command in a scratch folder.

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub(crate) type Outcome = Result<(), Box<dyn std::error::Error>>;

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

pub(crate) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub(crate) struct Scratch(pub(crate) TempDir);

pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Scratch {
    pub(crate) fn with(files: &[(&str, &str)]) -> std::io::Result<Self> {
        let scratch = Self(tempfile::tempdir()?);
        files.iter().try_for_each(|(name, text)| scratch.write(name, text)).map(|()| scratch)
    }

    /// A copy of the files in one of the repository's folders, under the name `to`.
    pub(crate) fn copy(&self, folder: &str, to: &str) -> std::io::Result<()> {
        std::fs::read_dir(repository().join(folder))?.try_for_each(|entry| {
            let entry = entry?;
            self.write(
                &format!("{to}/{}", entry.file_name().display()),
                &std::fs::read_to_string(entry.path())?,
            )
        })
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> std::io::Result<()> {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.with_file_name(""))?;
        std::fs::write(path, text)
    }

    pub(crate) fn read(&self, name: &str) -> std::io::Result<String> {
        std::fs::read_to_string(self.0.path().join(name))
    }

    /// Runs a shell command line in which `dismatch` is the program under test.
    pub(crate) fn run(&self, line: &str) -> std::io::Result<Run> {
        let programs = Path::new(env!("CARGO_BIN_EXE_dismatch")).with_file_name("");
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap_or_default()));
        for role in ["AUTHOR", "COMMITTER"] {
            command
                .env(format!("GIT_{role}_NAME"), "test")
                .env(format!("GIT_{role}_EMAIL"), "test@example.org");
        }
        let output = command.output()?;
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Ok(Run { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) })
    }
}

impl Scratch {
    /// Runs a command line that must succeed.
    pub(crate) fn must(&self, line: &str) -> Result<Run, Box<dyn std::error::Error>> {
        let run = self.run(&format!("set -e; {line}"))?;
        if run.code == Some(0) {
            Ok(run)
        } else {
            Err(format!("{line}\n{}{}", run.stdout, run.stderr).into())
        }
    }
}

impl Run {
    /// A field of each finding of a JSON report.
    pub(crate) fn of_findings(&self, field: &str) -> Result<Vec<String>, String> {
        let report = self.json().map_err(|cause| format!("{cause}: {}", self.stderr))?;
        let findings = report["findings"].as_array().into_iter().flatten();
        Ok(findings.filter_map(|finding| finding[field].as_str()).map(String::from).collect())
    }

    pub(crate) fn json(&self) -> serde_json::Result<Value> {
        serde_json::from_str(&self.stdout)
    }
}
