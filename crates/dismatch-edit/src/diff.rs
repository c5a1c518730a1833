//! An edited file, and its change as a patch.

use std::fmt::Write as _;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use similar::{Algorithm, DiffTag, capture_diff_slices, group_diff_ops};

/// How many unchanged lines stand around a change.
const CONTEXT: usize = 3;

/// A file with its new bytes.
pub struct Edited {
    /// As the ontology names it.
    pub path: PathBuf,
    /// The whole file.
    pub bytes: Arc<Vec<u8>>,
    pub(crate) old_bytes: Arc<Vec<u8>>,
}

/// A path as git writes it in a patch, after the letter of its side.
fn quoted(side: char, path: &str) -> String {
    if !path.contains(|c: char| c.is_ascii_control() || c == '"' || c == '\\') {
        return format!("{side}/{path}");
    }
    let mut quoted = format!("\"{side}/");
    for character in path.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            control if control.is_ascii_control() => _ = write!(quoted, "\\{:03o}", u32::from(control)),
            other => quoted.push(other),
        }
    }
    quoted + "\""
}

fn hunk_range(lines: Range<usize>) -> String {
    format!("{},{}", lines.start + usize::from(!lines.is_empty()), lines.len())
}

fn lines_of(bytes: &[u8]) -> Vec<&[u8]> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', bytes).map(|at| at + 1).chain([bytes.len()]);
    ends.map(|end| &bytes[std::mem::replace(&mut start, end)..end]).filter(|line| !line.is_empty()).collect()
}

fn write_lines(patch: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for line in lines {
        patch.push(sign);
        patch.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            patch.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}

impl Edited {
    /// The edit that takes this one back.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self { path: self.path.clone(), bytes: self.old_bytes.clone(), old_bytes: self.bytes.clone() }
    }

    /// Whether the file on disk is the one that this edit starts from.
    pub fn fits_the_disk(&self) -> bool {
        std::fs::read(&self.path).is_ok_and(|now| now == *self.old_bytes)
    }

    /// The edit as a patch for the file at `path`. Its lines are in the file's own encoding, so that it applies.
    pub fn diff(&self, path: &str) -> Vec<u8> {
        let old_path = quoted('a', path);
        let new_path = quoted('b', path);
        // With git's own header a path counts from the top of the repository, wherever the patch is applied.
        let end = if path.contains(' ') { "\t" } else { "" };
        let mut patch =
            format!("diff --git {old_path} {new_path}\n--- {old_path}{end}\n+++ {new_path}{end}\n")
                .into_bytes();
        let old = lines_of(&self.old_bytes);
        let new = lines_of(&self.bytes);
        for hunk in group_diff_ops(capture_diff_slices(Algorithm::Myers, &old, &new), CONTEXT) {
            let Some((first, last)) = hunk.first().zip(hunk.last()) else { continue };
            let old_range = hunk_range(first.old_range().start..last.old_range().end);
            let new_range = hunk_range(first.new_range().start..last.new_range().end);
            patch.extend_from_slice(format!("@@ -{old_range} +{new_range} @@\n").as_bytes());
            for (tag, old_lines, new_lines) in hunk.iter().map(|change| change.as_tag_tuple()) {
                if tag == DiffTag::Equal {
                    write_lines(&mut patch, b' ', &old[old_lines]);
                } else {
                    write_lines(&mut patch, b'-', &old[old_lines]);
                    write_lines(&mut patch, b'+', &new[new_lines]);
                }
            }
        }
        patch
    }
}
