//! What a file's path and header say of its part in a project.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use dismatch_owl::{Disk, Header, declared_edit_file};

/// Folders and words in file names that mark what is not the ontology itself.
const ASIDE: [&str; 24] = [
    "example",
    "test",
    "testing",
    "fixture",
    "sample",
    "demo",
    "tutorial",
    "old",
    "archive",
    "archived",
    "backup",
    "deprecated",
    "obsolete",
    "legacy",
    "tmp",
    "temp",
    "import",
    "mirror",
    "external",
    "vendor",
    "subset",
    "template",
    "mapping",
    "alignment",
];
/// Those that mark a copy of it.
const COPIES: [&str; 12] = [
    "merged",
    "inferred",
    "reasoned",
    "release",
    "version",
    "doc",
    "documentation",
    "dist",
    "build",
    "public",
    "site",
    "out",
];
/// How the names of the files that curators edit end.
const EDITED: [&str; 4] = ["edit", "dev", "editors", "source"];
/// As in `20240131`.
const DIGITS_OF_A_DATE: usize = 8;
/// Of one ontology's syntaxes, the first of these is taken. The last ones cannot hold every axiom.
const SYNTAXES: [&str; 9] = ["ofn", "omn", "ttl", "owl", "rdf", "owx", "nt", "jsonld", "obo"];

/// How far a file is from being the ontology, by its path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// The ODK's YAML names it.
    Declared,
    Edited,
    Plain,
    Copy,
    Aside,
}

pub(super) struct File {
    pub(super) path: PathBuf,
    pub(super) header: Header,
    pub(super) standing: Standing,
    /// Whether it lies where projects keep what they edit: below `src`, or beside a catalog.
    is_among_sources: bool,
    /// In lower case, without extensions.
    stem: String,
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(['-', '_', '.', ' ']).filter(|word| !word.is_empty())
}

/// As in `v2`, `1.0.3` or `2024-01-31`.
fn is_version(word: &str) -> bool {
    word.trim_start_matches('v').parse::<u64>().is_ok()
}

/// In lower case, without extensions.
fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.trim_end_matches(".gz");
    name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned()
}

fn without_versions(stem: &str) -> Vec<&str> {
    words(stem).filter(|word| !is_version(word)).collect()
}

/// One plain number may be a part of the name, as in `covid-19`. It is a version only beside the same name with
/// another number or none.
fn is_versioned(own: &str, all: &[PathBuf]) -> bool {
    match words(own).filter(|word| is_version(word)).collect::<Vec<_>>()[..] {
        [] => false,
        [only] if !only.starts_with('v') && only.len() < DIGITS_OF_A_DATE => all
            .iter()
            .map(|path| stem(path))
            .any(|other| other != own && without_versions(&other) == without_versions(own)),
        _ => true,
    }
}

impl File {
    /// `all` are the ontology files of the folder.
    pub(super) fn new(path: &Path, folder: &Path, all: &[PathBuf]) -> Self {
        let parent = path.with_file_name("");
        let folders = parent.strip_prefix(folder).unwrap_or(&parent).to_string_lossy().to_lowercase();
        let folder_words = || folders.split(['/', '\\']).flat_map(words);
        let stem = stem(path);
        let has =
            |list: &[&str], word: &str| list.contains(&word) || list.contains(&word.trim_end_matches('s'));
        let is_marked = |list: &[&str]| folder_words().chain(words(&stem)).any(|word| has(list, word));
        let is_edited = words(&stem).skip(1).last().is_some_and(|word| EDITED.contains(&word));
        let standing = if folder_words().any(|word| has(&ASIDE, word)) {
            Standing::Aside
        } else if is_edited
            && declared_edit_file(&parent).is_some_and(|declared| declared.file_name() == path.file_name())
        {
            Standing::Declared
        } else if is_marked(&ASIDE) {
            Standing::Aside
        } else if is_marked(&COPIES) || folder_words().any(is_version) || is_versioned(&stem, all) {
            Standing::Copy
        } else if is_edited {
            Standing::Edited
        } else {
            Standing::Plain
        };
        let is_among_sources =
            folder_words().any(|word| word == "src") || parent.join("catalog-v001.xml").is_file();
        Self { header: Header::of(&Disk, path), standing, is_among_sources, stem, path: path.to_owned() }
    }

    pub(super) fn is_edited(&self) -> bool {
        self.standing <= Standing::Edited
    }

    /// Whether its name, or the end of its IRI, is that of the repository.
    pub(super) fn is_named_after(&self, repository: &str) -> bool {
        let iri = self.header.identities.first().map(|iri| stem(Path::new(iri.trim_end_matches(['/', '#']))));
        [Some(&self.stem), iri.as_ref()].into_iter().flatten().any(|name| {
            words(name).next().is_some_and(|id| words(repository).any(|word| word == id))
                || words(name).collect::<String>() == words(repository).collect::<String>()
        })
    }

    pub(super) fn shares_first_word(&self, other: &Self) -> bool {
        words(&self.stem).next() == words(&other.stem).next()
    }

    /// Whether two files are one ontology: in two syntaxes, versions or variants such as `ID-base` and `ID-full`.
    pub(super) fn is_variant_of(&self, other: &Self) -> bool {
        let own = without_versions(&self.stem);
        let others = without_versions(&other.stem);
        let has_same_iri = self.header.identities.first().is_some_and(|iri| other.header.fit(iri).is_some());
        has_same_iri || !others.is_empty() && own.starts_with(&others)
    }

    /// Among the variants of an ontology, the least is best.
    pub(super) fn rank(&self) -> impl Ord {
        let text = self.path.to_string_lossy().to_lowercase();
        let numbers =
            text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<u64>().ok());
        let extension = text.trim_end_matches(".gz").rsplit('.').next().unwrap_or_default();
        let syntax = SYNTAXES.iter().position(|known| *known == extension).unwrap_or(SYNTAXES.len());
        (
            without_versions(&self.stem).len(),
            Reverse(numbers.collect::<Vec<_>>()),
            !self.is_among_sources,
            self.path.components().count(),
            syntax,
            self.path.clone(),
        )
    }

    /// The start that its IRI shares with those of the modules beside it.
    pub(super) fn family(&self) -> Option<(&Path, &str)> {
        let (start, _) = self.header.identities.first()?.trim_end_matches(['/', '#']).rsplit_once('/')?;
        self.path.parent().zip(Some(start).filter(|start| !start.ends_with("/obo")))
    }
}
