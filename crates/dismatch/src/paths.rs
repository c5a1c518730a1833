//! Paths as files and reports name them.

use std::path::{Path, PathBuf};

use dismatch_owl::repository_top;

/// The path with links resolved, as far as it still exists.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    match (path.canonicalize(), path.parent().zip(path.file_name())) {
        (Ok(found), _) => found,
        (_, Some((folder, name))) => {
            resolved(if folder.as_os_str().is_empty() { Path::new(".") } else { folder }).join(name)
        }
        _ => path.to_owned(),
    }
}

/// A path from a folder, with `/` between its parts.
pub(crate) fn relative(path: &Path, folder: &Path) -> String {
    let path = resolved(&Path::new(".").join(path));
    let found = pathdiff::diff_paths(&path, resolved(&Path::new(".").join(folder)));
    found.unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// A file's path from the top of the repository that we are in, or else of its own.
pub(crate) fn in_repository(path: &Path) -> Option<String> {
    let file = path.canonicalize().ok()?;
    let mut tops = [Path::new("."), file.parent()?]
        .into_iter()
        .filter_map(|folder| repository_top(folder)?.canonicalize().ok());
    tops.find(|top| file.starts_with(top)).map(|top| relative(&file, &top))
}
