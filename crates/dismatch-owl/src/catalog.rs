//! XML catalogs, as Protégé and the Ontology Development Kit write them.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use quick_xml::events::Event;

use crate::files::normalised;
use crate::read::entities;
use crate::read::xml::Elements;
use crate::{Error, Files, Source};

#[derive(Clone)]
pub(crate) enum Target {
    File(PathBuf),
    Remote(String),
}

#[derive(Default)]
pub(crate) struct Catalog {
    read: Vec<PathBuf>,
    exact: Vec<(String, Target)>,
    /// `rewriteURI`: the start of an IRI, a folder, and the start of a path in it.
    rewrites: Vec<(String, PathBuf, String)>,
}

/// The path that a reference names, unless it is remote.
pub(crate) fn local_path(reference: &str) -> Option<PathBuf> {
    let path = match reference.split_once(':') {
        Some(("file", path)) => path.strip_prefix("//localhost").or(path.strip_prefix("//")).unwrap_or(path),
        Some((scheme, _)) if scheme.len() > 1 && !scheme.contains('/') => return None,
        _ => reference,
    };
    Some(percent_decode_str(path).decode_utf8_lossy().replace('\\', "/").into())
}

fn target(folder: &Path, reference: &str) -> Target {
    local_path(reference)
        .map_or_else(|| Target::Remote(reference.into()), |path| Target::File(normalised(&folder.join(path))))
}

impl Catalog {
    /// Earlier catalogs win over later ones.
    pub(crate) fn add(&mut self, files: &dyn Files, path: &Path) -> Result<(), Error> {
        if self.read.iter().any(|known| known == path) {
            return Ok(());
        }
        self.read.push(path.to_owned());
        let source = Source::open_in(files, path)?;
        let source = entities::expanded(&source)?;
        let mut elements = Elements::new(&source);
        let mut folders = vec![path.with_file_name("")];
        let mut next_catalogs = Vec::new();
        while let Some(event) = elements.next()? {
            let Event::Start(element) = event else {
                folders.truncate(elements.depth() + 1);
                continue;
            };
            let attribute = |name| elements.attribute(&element, name);
            let mut folder = folders.last().cloned().unwrap_or_default();
            folder.extend(attribute("xml:base")?.and_then(|base| local_path(&base)));
            match element.local_name().as_ref() {
                b"uri" => {
                    let entry = attribute("name")?.zip(attribute("uri")?);
                    self.exact.extend(entry.map(|(name, uri)| (name.into_owned(), target(&folder, &uri))));
                }
                b"rewriteURI" => {
                    let entry = attribute("uriStartString")?.zip(attribute("rewritePrefix")?);
                    self.rewrites
                        .extend(entry.map(|(start, prefix)| (start.into(), folder.clone(), prefix.into())));
                }
                b"nextCatalog" => {
                    next_catalogs.extend(attribute("catalog")?.map(|next| target(&folder, &next)))
                }
                _ => {}
            }
            folders.push(folder);
        }
        next_catalogs.iter().try_for_each(|next| match next {
            Target::File(path) if files.exists(path) => self.add(files, path),
            _ => Ok(()),
        })
    }

    pub(crate) fn resolve(&self, iri: &str) -> Option<Target> {
        let exact = self.exact.iter().filter(|(name, _)| name == iri).map(|(_, target)| target.clone());
        let rewrites = self.rewrites.iter().filter(|(start, ..)| iri.starts_with(start));
        let longest = rewrites.min_by_key(|(start, ..)| std::cmp::Reverse(start.len()));
        let rewritten = longest
            .map(|(start, folder, prefix)| target(folder, &format!("{prefix}{}", &iri[start.len()..])));
        exact.chain(rewritten).min_by_key(|target| matches!(target, Target::Remote(_)))
    }
}
