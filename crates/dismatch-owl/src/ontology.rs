//! The loaded ontology.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use dismatch_el::{Axiom, AxiomId, ClassId, RoleId, TermId, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cells::{Cells, Column};
use crate::generated::Generated;
use crate::notes::Wanted;
use crate::thesaurus::Thesaurus;
use crate::{AnnotationUse, Warning, numbers, vocabulary};

/// Where something is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    /// A position in [`Ontology::files`].
    pub file: u32,
    /// The line, from 1.
    pub line: u32,
}

/// One statement of an axiom.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: Origin,
    pub last_line: u32,
    /// Each as "property: value".
    pub annotations: Box<[Box<str>]>,
    /// Whether what is written says more than the axiom, by a cardinality.
    pub is_weakened: bool,
    /// In a table, the columns that it comes from.
    pub columns: Box<[Column]>,
}

/// A class's value of an identifier property.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Identifier {
    pub class: ClassId,
    /// A position in [`Ontology::identifier_properties`].
    pub property: usize,
    pub value: Box<str>,
    pub origin: Origin,
}

/// What a class is said to be exactly the same as, by `skos:exactMatch` or a cross-reference that is marked so.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Mapping {
    pub class: ClassId,
    /// An IRI or an id, as it is written.
    pub value: Box<str>,
    pub origin: Origin,
}

/// A file that was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceFile {
    /// Its path, as given or as reached from a given one.
    pub name: String,
    /// Whether it was reached through an import only.
    pub imported: bool,
    /// The IRI of its ontology.
    pub iri: Option<String>,
    /// What a build makes it from, in words.
    #[doc(hidden)]
    pub generated_from: Option<String>,
}

/// What an [`Entity`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntityKind {
    /// A named class.
    Class,
    /// A named individual, standing for the class of just itself.
    Individual,
    /// A datatype.
    Datatype,
    /// A data value. Its `iri` is the literal in functional syntax.
    Literal,
    /// An object property.
    ObjectProperty,
    /// A data property.
    DataProperty,
    /// A class that a table names, and that only a missing import can have.
    #[doc(hidden)]
    StandIn,
}

/// How closely a [`Name`] fits its entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum NameKind {
    /// `rdfs:label` or `skos:prefLabel`.
    Label,
    /// An exact synonym.
    ExactSynonym,
    /// A related synonym, or one whose scope is not given.
    RelatedSynonym,
    /// A synonym that is said to mean more or less than the entity.
    BroadOrNarrowSynonym,
    /// The short id of an OBO relation, such as `part_of`.
    Shorthand,
}

/// A label or synonym.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Name {
    /// The text.
    pub text: Box<str>,
    /// The language tag, in lower case.
    pub language: Option<Box<str>>,
    /// How closely it fits.
    pub kind: NameKind,
    /// The short name of its synonym type, such as `abbreviation`.
    pub synonym_type: Option<Box<str>>,
    /// Where it is given.
    pub origin: Origin,
}

impl Name {
    pub(crate) fn new(text: Box<str>, language: Option<Box<str>>, kind: NameKind, origin: Origin) -> Self {
        Self { text, language, kind, synonym_type: None, origin }
    }

    /// The language without its region. Untagged text counts as English, as it is in OBO files.
    pub fn primary_language(&self) -> &str {
        self.language.as_deref().and_then(|tag| tag.split('-').next()).unwrap_or("en")
    }
}

/// A class, individual, data value or property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entity {
    /// The IRI.
    pub iri: Box<str>,
    /// What it is.
    pub kind: EntityKind,
    /// Labels first, English ones before others.
    pub names: Vec<Name>,
    /// The definition in words.
    pub text_definition: Option<Box<str>>,
    /// What it is said to correspond to elsewhere, sorted.
    pub cross_references: Vec<Box<str>>,
    /// Whether it is deprecated or obsolete.
    pub deprecated: bool,
    /// Whether an equivalence axiom about it was left out for being outside EL.
    pub defined_beyond_el: bool,
    /// Its label, or else its declaration or first mention.
    pub origin: Option<Origin>,
}

impl Entity {
    pub(crate) fn new(iri: &str, kind: EntityKind, origin: Option<Origin>) -> Self {
        let names = Vec::new();
        let text_definition = None;
        Self {
            iri: iri.into(),
            kind,
            names,
            text_definition,
            cross_references: Vec::new(),
            deprecated: false,
            defined_beyond_el: false,
            origin,
        }
    }

    /// The preferred label, or else the name that ends the IRI.
    pub fn label(&self) -> &str {
        match self.names.first() {
            Some(name) if name.kind == NameKind::Label => &name.text,
            _ => self.short_name(),
        }
    }

    /// The name that ends the IRI.
    pub fn short_name(&self) -> &str {
        vocabulary::short_name(&self.iri)
    }
}

/// One or more files with their imports, as OWL 2 EL.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    pub(crate) terms: Terms,
    pub(crate) axioms: Vec<Axiom>,
    /// Where each axiom is first stated.
    pub(crate) spans: Vec<Span>,
    /// Where some are stated again.
    pub(crate) further_spans: FxHashMap<AxiomId, Vec<Span>>,
    pub(crate) classes: Vec<Entity>,
    pub(crate) class_terms: Vec<TermId>,
    pub(crate) roles: Vec<Entity>,
    /// For each IRI, the classes, individuals and data values that have it.
    pub(crate) class_ids: FxHashMap<Box<str>, smallvec::SmallVec<[ClassId; 1]>>,
    pub(crate) role_ids: FxHashMap<Box<str>, RoleId>,
    pub(crate) files: Vec<SourceFile>,
    pub(crate) iri: Option<String>,
    pub(crate) title: Option<String>,
    pub(crate) prefixes: Vec<(String, String)>,
    pub(crate) ignored: BTreeMap<String, usize>,
    pub(crate) missing_imports: Vec<String>,
    pub(crate) import_help: Option<String>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) thing_alias: Option<String>,
    pub(crate) identifier_properties: Vec<String>,
    pub(crate) identifiers: Vec<Identifier>,
    pub(crate) mappings: Vec<Mapping>,
    /// The IRIs that each obsolete class is replaced by.
    pub(crate) replacements: FxHashMap<ClassId, Vec<String>>,
    /// The IRI of a class, and of one in a restriction on it that is outside EL.
    pub(crate) fillers_beyond_el: FxHashMap<Box<str>, FxHashSet<Box<str>>>,
    pub(crate) thesaurus: Arc<Thesaurus>,
    /// The annotation properties that were read.
    pub(crate) wanted: Wanted,
    /// The members of each axiom that makes properties equivalent.
    pub(crate) equivalent_roles: Vec<Vec<RoleId>>,
    /// For each file, the first ontology of [`LoadOptions::against`](crate::LoadOptions) that it is a part of.
    pub(crate) other_of_file: Vec<Option<usize>>,
    /// The same for each class.
    pub(crate) other_of_class: FxHashMap<ClassId, usize>,
    /// By the positions of the files that are tables.
    pub(crate) tables: FxHashMap<u32, Cells>,
    pub(crate) generated: Vec<Generated>,
    /// The classes that stand for terms which somebody asks for. No file has them.
    pub(crate) requested: std::ops::Range<usize>,
    pub(crate) consulted: Vec<std::path::PathBuf>,
}

/// What a concept name is found by. Two ways to write one number are one data value.
fn key_of(iri: &str, kind: EntityKind) -> Cow<'_, str> {
    match kind {
        EntityKind::Literal => numbers::value_of(iri).map_or(Cow::Borrowed(iri), Cow::Owned),
        _ => Cow::Borrowed(iri),
    }
}

impl Ontology {
    /// The terms of all axioms. A clone is cheap, and can grow.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The logical axioms, each once.
    pub fn axioms(&self) -> &[Axiom] {
        &self.axioms
    }

    /// Where an axiom is first written.
    pub fn origin(&self, axiom: AxiomId) -> Origin {
        self.spans[axiom.index()].start
    }

    /// Every place where an axiom is stated.
    #[doc(hidden)]
    pub fn spans(&self, axiom: AxiomId) -> impl Iterator<Item = &Span> {
        let further = self.further_spans.get(&axiom).into_iter().flatten();
        std::iter::once(&self.spans[axiom.index()]).chain(further)
    }

    /// The named classes, without owl:Thing and owl:Nothing.
    pub fn classes(&self) -> impl Iterator<Item = ClassId> + '_ {
        self.concept_names().filter(|&id| self.class(id).kind == EntityKind::Class)
    }

    /// The named classes, individuals and data values.
    pub fn concept_names(&self) -> impl ExactSizeIterator<Item = ClassId> + use<> {
        (0..self.classes.len()).map(ClassId::new)
    }

    /// The object and data properties.
    pub fn roles(&self) -> impl ExactSizeIterator<Item = RoleId> + use<> {
        (0..self.roles.len()).map(RoleId::new)
    }

    /// What is known of a concept name.
    pub fn class(&self, id: ClassId) -> &Entity {
        &self.classes[id.index()]
    }

    /// What is known of a property.
    pub fn role(&self, id: RoleId) -> &Entity {
        &self.roles[id.index()]
    }

    /// A concept name as a term.
    pub fn term(&self, id: ClassId) -> TermId {
        self.class_terms[id.index()]
    }

    /// The class with exactly this IRI.
    pub fn class_with_iri(&self, iri: &str) -> Option<ClassId> {
        self.concept_with_iri(iri, EntityKind::Class)
    }

    /// The files that were read: first the given ones, then imports.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The IRI of the first file's ontology.
    pub fn iri(&self) -> Option<&str> {
        self.iri.as_deref()
    }

    /// The first file's `dc:title`.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// How many axioms were left out or only partly used, by kind.
    pub fn ignored(&self) -> &BTreeMap<String, usize> {
        &self.ignored
    }

    /// The imports that could not be found, where that was allowed.
    pub fn missing_imports(&self) -> &[String] {
        &self.missing_imports
    }

    /// How to get the missing imports.
    #[doc(hidden)]
    pub fn import_help(&self) -> Option<&str> {
        self.import_help.as_deref()
    }

    /// The properties whose values name one class each.
    #[doc(hidden)]
    pub fn identifier_properties(&self) -> &[String] {
        &self.identifier_properties
    }

    /// Their values.
    #[doc(hidden)]
    pub fn identifiers(&self) -> &[Identifier] {
        &self.identifiers
    }

    /// The exact mappings that are not among the identifiers.
    #[doc(hidden)]
    pub fn mappings(&self) -> &[Mapping] {
        &self.mappings
    }

    /// The class that an obsolete one is replaced by, if there is just one and the ontology has it.
    #[doc(hidden)]
    pub fn replacement(&self, class: ClassId) -> Option<ClassId> {
        let (first, others) = self.replacements.get(&class)?.split_first()?;
        self.class_with_iri(first).filter(|_| others.iter().all(|other| other == first))
    }

    /// Whether an axiom that was left out for being outside EL has `filler` in a restriction on `class`.
    #[doc(hidden)]
    pub fn has_filler_beyond_el(&self, class: ClassId, filler: ClassId) -> bool {
        let fillers = self.fillers_beyond_el.get(&self.class(class).iri);
        fillers.is_some_and(|fillers| fillers.contains(&self.class(filler).iri))
    }

    /// The classes of [`LoadOptions::vocabularies`](crate::LoadOptions), with their names and cross-references.
    #[doc(hidden)]
    pub fn vocabulary_entries(&self) -> &[Entity] {
        &self.thesaurus.entries
    }

    /// How many vocabularies those come from.
    #[doc(hidden)]
    pub fn vocabulary_count(&self) -> usize {
        self.thesaurus.vocabularies
    }

    /// What an annotation property is for: by its IRI, the options, or a property above it.
    #[doc(hidden)]
    pub fn annotation_use(&self, property: &str) -> Option<AnnotationUse> {
        self.wanted.kind(property)?.annotation_use()
    }

    /// The object or data property with exactly this IRI.
    #[doc(hidden)]
    pub fn role_with_iri(&self, iri: &str) -> Option<RoleId> {
        self.role_ids.get(iri).copied()
    }

    /// The groups of properties that are asserted to be equivalent.
    #[doc(hidden)]
    pub fn equivalent_roles(&self) -> &[Vec<RoleId>] {
        &self.equivalent_roles
    }

    /// Whether other ontologies were loaded to compare with.
    #[doc(hidden)]
    pub fn has_others(&self) -> bool {
        self.other_files().next().is_some()
    }

    /// Their files.
    #[doc(hidden)]
    pub fn other_files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter().zip(&self.other_of_file).filter_map(|(file, other)| other.map(|_| file))
    }

    /// The position of the first of those that has this class.
    #[doc(hidden)]
    pub fn other_with(&self, class: ClassId) -> Option<usize> {
        self.other_of_class.get(&class).copied()
    }

    /// Whether a class only stands for a term that somebody asks for.
    #[doc(hidden)]
    pub fn is_requested(&self, class: ClassId) -> bool {
        self.requested.contains(&class.index())
    }

    /// What was odd in the files.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// An IRI as prefix, namespace and local part, by the OBO convention or a declared prefix.
    pub fn split_iri<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str, &'a str)> {
        let obo_id = iri.strip_prefix(vocabulary::OBO).filter(|id| !id.contains(['/', '#']));
        if let Some((prefix, local)) = obo_id.and_then(|id| id.rsplit_once('_')) {
            return Some((prefix, &iri[..iri.len() - local.len()], local));
        }
        let declared = self.prefixes.iter().filter(|(prefix, _)| !prefix.is_empty());
        let fitting = declared.filter_map(|(prefix, namespace)| {
            let local = iri
                .strip_prefix(namespace.as_str())
                .filter(|local| !local.is_empty() && !local.contains(['/', '#']))?;
            Some((prefix.as_str(), namespace.as_str(), local))
        });
        fitting.min_by_key(|&(prefix, _, local)| (local.len(), prefix))
    }

    /// The class, individual or data value with exactly this IRI.
    #[doc(hidden)]
    pub fn concept_with_iri(&self, iri: &str, kind: EntityKind) -> Option<ClassId> {
        self.class_ids.get(&*key_of(iri, kind))?.iter().copied().find(|&id| self.class(id).kind == kind)
    }

    pub(crate) fn intern_concept(&mut self, iri: &str, kind: EntityKind, origin: Option<Origin>) -> ClassId {
        self.concept_with_iri(iri, kind).unwrap_or_else(|| {
            let id = ClassId::new(self.classes.len());
            self.classes.push(Entity::new(iri, kind, origin));
            self.class_terms.push(self.terms.class(id));
            self.class_ids.entry(key_of(iri, kind).into()).or_default().push(id);
            id
        })
    }

    pub(crate) fn intern_role(&mut self, iri: &str, origin: Option<Origin>) -> RoleId {
        self.role_ids.get(iri).copied().unwrap_or_else(|| {
            let id = RoleId::new(self.roles.len());
            self.roles.push(Entity::new(iri, EntityKind::ObjectProperty, origin));
            self.role_ids.insert(iri.into(), id);
            // A reasoner sizes its role tables by the terms.
            self.terms.some(id, TermId::TOP);
            id
        })
    }

    pub(crate) fn is_thing(&self, iri: &str) -> bool {
        let is_alias = |alias: &str| {
            let alias = alias.trim_matches(['<', '>']);
            iri == alias || vocabulary::short_name(iri) == alias || iri == vocabulary::minted_iri(alias)
        };
        iri == vocabulary::THING || self.thing_alias.as_deref().is_some_and(is_alias)
    }
}
