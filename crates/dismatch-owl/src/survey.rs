//! Finds the ontology files of a repository, and what each of them is, without loading them.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::document::{Base, Node, Op};
use crate::files::normalised;
use crate::notes::{Extent, Wanted};
use crate::{Files, Source, read};

const EXTENSIONS: [&str; 13] =
    ["owl", "obo", "ofn", "omn", "owx", "ttl", "rdf", "nt", "n3", "rdfs", "krss", "json", "jsonld"];
/// Folders that tools fill.
const GENERATED: [&str; 5] = ["node_modules", "target", "venv", "site-packages", "__pycache__"];
/// A walk looks at no more files and folders than this.
const MOST_ENTRIES: usize = 200_000;
/// Nearly every file says which ontology it is within this many bytes.
const START: u64 = 64 << 10;
/// Otherwise this many are read.
const LONG_START: u64 = 8 << 20;

/// Whether a file is named as an ontology, gzipped or not.
pub fn is_ontology_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz")
        .rsplit_once('.')
        .is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
}

/// The files so named in a folder and down to this depth below it, sorted.
pub fn ontology_files(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let is_own = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !name.starts_with('.') && !GENERATED.contains(&&*name)
    };
    let walk = walkdir::WalkDir::new(Path::new(".").join(folder))
        .max_depth(depth.saturating_add(1))
        .sort_by_file_name();
    let entries = walk.into_iter().filter_entry(is_own).take(MOST_ENTRIES).flatten();
    entries
        .filter(|entry| is_ontology_file(entry.path()) && entry.path().is_file())
        .map(|entry| normalised(entry.path()))
        .collect()
}

/// The top of the git repository that a folder is in, as a path that starts as the folder's does.
pub fn repository_top(folder: &Path) -> Option<PathBuf> {
    let real = Path::new(".").join(folder).canonicalize().ok()?;
    let levels = real.ancestors().position(|above| above.join(".git").exists())?;
    Some(normalised(&(0..levels).fold(Path::new(".").join(folder), |path, _| path.join(".."))))
}

/// What the start of a file says of it.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// The ontology's IRI, then its version IRI.
    pub identities: Vec<String>,
    /// The IRIs that it imports.
    pub imports: Vec<String>,
    /// Whether it declares a class or says something of one, or is too long to tell.
    pub has_classes: bool,
    /// The IRIs of the classes that it has axioms about.
    pub classes: Vec<String>,
    /// Why it cannot be read.
    pub flaw: Option<String>,
}

impl Header {
    /// Reads just enough to know the file's IRIs.
    pub(crate) fn identifying(files: &dyn Files, path: &Path) -> Self {
        let (header, is_whole) = Self::from_start(files, path, START);
        if is_whole || !header.identities.is_empty() { header } else { Self::of(files, path) }
    }

    /// Reads all of a file, unless it is large.
    pub fn of(files: &dyn Files, path: &Path) -> Self {
        Self::from_start(files, path, LONG_START).0
    }

    fn from_start(files: &dyn Files, path: &Path, limit: u64) -> (Self, bool) {
        let flawed = |flaw: &dyn ToString| (Self { flaw: Some(flaw.to_string()), ..Self::default() }, true);
        let mut bytes = match files.read_start(path, limit) {
            Ok(bytes) => bytes,
            Err(cause) => return flawed(&cause),
        };
        if bytes.starts_with(&[0x1f, 0x8b]) {
            let packed = std::mem::take(&mut bytes);
            // The data may break off, and what came before is enough.
            _ = flate2::read::MultiGzDecoder::new(&packed[..]).take(limit).read_to_end(&mut bytes);
        }
        let is_whole = (bytes.len() as u64) < limit;
        bytes.truncate(limit as usize);
        let source = match Source::from_bytes("", bytes) {
            Ok(source) => source,
            Err(cause) => return flawed(&cause.message()),
        };
        let (document, result) =
            read::as_far_as_possible(&source, Wanted::new(Extent::Logic), Base::default());
        let about_classes = || {
            document.axioms.iter().filter_map(|stated| match &stated.axiom {
                Node::Op(Op::SubClassOf | Op::EquivalentClasses, sides) => sides.first(),
                _ => None,
            })
        };
        let subjects =
            about_classes().filter_map(|side| if let Node::Iri(iri) = *side { Some(iri) } else { None });
        let classes =
            subjects.collect::<BTreeSet<_>>().into_iter().map(|iri| document.text(iri).to_owned()).collect();
        let has_classes = document.declarations.iter().any(|entry| entry.0 == Op::Class)
            || about_classes().next().is_some()
            || !is_whole && !document.identities.is_empty();
        let flaw = result.err().filter(|_| is_whole).map(|cause| cause.message().to_owned());
        let identities = document.identities.into_iter().filter(|iri| iri != Base::FIRST).collect();
        (
            Self {
                identities,
                imports: document.imports.into_iter().map(|import| import.0).collect(),
                has_classes,
                classes,
                flaw,
            },
            is_whole,
        )
    }

    /// How well the file meets an import, best at 0: by its own IRI, or by one that differs only as IRIs of
    /// one ontology often do.
    pub fn fit(&self, import: &str) -> Option<u8> {
        fn loose(iri: &str) -> &str {
            let iri = iri.split_once("://").map_or(iri, |(_, rest)| rest).trim_end_matches(['/', '#']);
            iri.rsplit_once('.')
                .filter(|(_, extension)| EXTENSIONS.contains(extension))
                .map_or(iri, |(stem, _)| stem)
        }
        self.identities
            .iter()
            .filter(|own| loose(own) == loose(import))
            .map(|own| u8::from(own != import))
            .min()
    }
}
