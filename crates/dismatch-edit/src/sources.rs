//! The ontology's files as they are before the edit: which may be changed, and what those of interest state.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use dismatch_check::Fix;
use dismatch_el::{Axiom, AxiomId, ClassId};
use dismatch_owl::{Ontology, Source, Syntax};
use rayon::prelude::*;

use crate::encoding::Encoded;
use crate::focus::Focus;
use crate::inventory::{self, Inventory, Record};
use crate::job::Request;
use crate::syntax::{self, dialect::Dialect, dialect::Unfit};
use crate::vocabulary::short_name;

/// A position among the ontology's files.
pub(crate) type FileId = usize;

/// What is needed to change a file.
pub(crate) struct Editable {
    pub(crate) bytes: Arc<Vec<u8>>,
    pub(crate) encoded: Encoded,
    pub(crate) text: String,
    pub(crate) dialect: &'static dyn Dialect,
}

pub(crate) struct File<'o> {
    pub(crate) name: &'o str,
    pub(crate) syntax: Option<Syntax>,
    /// Or else why it is left alone.
    pub(crate) editable: Result<Editable, Unfit>,
    pub(crate) inventory: Inventory,
    /// Its text, if it has no inventory.
    unread: Option<Source>,
}

impl File<'_> {
    /// Why it is left alone, as the reason for an objection.
    pub(crate) fn refusal(&self) -> Option<String> {
        self.editable.as_ref().err().map(|reason| format!("{} is not edited: {reason}", self.name))
    }

    /// Whether it has no inventory, and a word in it may be the id of this class.
    pub(crate) fn may_hide_use_of(&self, iri: &str) -> bool {
        let Some(source) = &self.unread else { return false };
        let name = short_name(iri);
        let is_inside_word = |c: char| c.is_alphanumeric() || c == '_';
        [name, &name.replacen('_', ":", 1)].iter().any(|id| {
            let text = source.text();
            text.match_indices(id).any(|(at, _)| {
                !text[..at].ends_with(is_inside_word) && !text[at + id.len()..].starts_with(is_inside_word)
            })
        })
    }
}

pub(crate) struct Sources<'o> {
    /// Only those that a fix may have to do with.
    pub(crate) files: BTreeMap<FileId, File<'o>>,
    pub(crate) focus: Focus,
}

/// The files that state an axiom.
pub(crate) fn files_of(ontology: &Ontology, axiom: AxiomId) -> BTreeSet<FileId> {
    ontology.spans(axiom).map(|span| span.start.file as FileId).collect()
}

/// The file in which a class is labelled, or else first mentioned.
pub(crate) fn home_of(ontology: &Ontology, class: ClassId) -> FileId {
    ontology.class(class).origin.map_or(0, |origin| origin.file as FileId)
}

/// What the fixes of a request are about.
#[derive(Default)]
struct Interest {
    files: BTreeSet<FileId>,
    /// The classes whose own statements matter.
    subjects: Vec<ClassId>,
    /// The classes that matter wherever they are named.
    everywhere: Vec<ClassId>,
}

impl Interest {
    fn add(&mut self, ontology: &Ontology, fix: &Fix) {
        match *fix {
            Fix::Remove(removal) => {
                self.files.extend(files_of(ontology, removal.axiom()));
                let subjects = match &ontology.axioms()[removal.axiom().index()] {
                    &Axiom::SubClass(sub, _) => vec![sub],
                    other => other.terms(),
                };
                self.subjects.extend(ontology.terms().classes_in(subjects));
            }
            Fix::Define(ref terms, ref definitions) => {
                for &(class, term) in definitions {
                    self.files.insert(home_of(ontology, class));
                    self.subjects.push(class);
                    self.subjects.extend(terms.classes_in([term]));
                }
            }
            Fix::Merge { survivor, loser } => self.everywhere.extend([survivor, loser]),
            Fix::Rename { class, .. } | Fix::Weaken { class, .. } => self.everywhere.push(class),
        }
    }
}

fn editable(
    request: &Request<'_>,
    file: FileId,
    bytes: Arc<Vec<u8>>,
    syntax: Syntax,
) -> Result<Editable, Unfit> {
    if !request.own.files[file] {
        return Err("it is an import from another project".into());
    }
    if let Some(source) = &request.ontology.files()[file].generated_from {
        return Err(format!("it is generated from {source}, so the next build would undo the edit"));
    }
    if !(request.is_writable)(&request.ontology.files()[file].name) {
        return Err("it is read-only".into());
    }
    let (encoded, text) = Encoded::read(&bytes)?;
    Ok(Editable { dialect: syntax::dialect(syntax)?, bytes, encoded, text })
}

impl<'o> Sources<'o> {
    pub(crate) fn read(request: &Request<'o>) -> Self {
        let ontology = request.ontology;
        let mut interest = Interest::default();
        request.jobs.iter().flat_map(|job| &job.fixes).for_each(|fix| interest.add(ontology, fix));
        interest.files.extend(interest.everywhere.iter().map(|&class| home_of(ontology, class)));
        let iri = |&class: &ClassId| &*ontology.class(class).iri;
        let focus = Focus::on(interest.subjects.iter().chain(&interest.everywhere).map(iri));
        let wide_focus = Focus::on(interest.everywhere.iter().map(iri));
        let read = |id: FileId| {
            let is_needed = interest.files.contains(&id);
            if !is_needed && interest.everywhere.is_empty() {
                return None;
            }
            let name = &*ontology.files()[id].name;
            let mut file = File {
                name,
                syntax: None,
                editable: Err("it is no file".into()),
                inventory: Inventory::default(),
                unread: None,
            };
            if ontology.is_table(id as u32) {
                file.editable = Err("it is a table".into());
                file.inventory = inventory::table::of_table(ontology, id as u32, &interest.everywhere);
                return Some((id, file));
            }
            let bytes = request.snapshot.bytes(Path::new(name));
            let source = bytes.as_ref().and_then(|bytes| Source::from_bytes(name, bytes.to_vec()).ok());
            let Some((bytes, source)) = bytes.zip(source) else { return Some((id, file)) };
            if !is_needed && !wide_focus.is_in(source.text()) {
                return None;
            }
            let syntax = source.syntax().ok()?;
            let (editable, inventory) =
                rayon::join(|| editable(request, id, bytes, syntax), || Inventory::of(&source, &focus));
            file.syntax = Some(syntax);
            match inventory {
                Ok(inventory) => {
                    file.inventory = inventory;
                    file.editable = editable;
                }
                Err(reason) => {
                    file.unread = Some(source);
                    file.editable = editable.and(Err(reason));
                }
            }
            Some((id, file))
        };
        let files = (0..ontology.files().len()).into_par_iter().filter_map(read).collect();
        Self { files, focus }
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = (FileId, &Record)> {
        self.files
            .iter()
            .flat_map(|(&id, file)| file.inventory.records.iter().map(move |record| (id, record)))
    }

    /// Why a file is left alone, if it is.
    pub(crate) fn refusal(&self, file: FileId) -> Option<String> {
        self.files
            .get(&file)
            .map_or_else(|| Some("a file with the axiom cannot be read again".into()), File::refusal)
    }
}
