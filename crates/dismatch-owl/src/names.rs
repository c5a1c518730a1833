//! Finds the entity that a user means by an IRI, a CURIE, a label or a short name.

use std::cell::OnceCell;

use dismatch_el::{ClassId, RoleId, Statement, TermId};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use crate::access::Access;
use crate::lists::unquoted;
use crate::read::manchester::expression::Place;
use crate::{
    Entity, EntityKind, Error, ErrorKind, Line, Name, NameKind, Ontology, Origin, Warning, vocabulary,
};

/// How many candidates an error lists.
pub(crate) const SUGGESTIONS: usize = 3;

/// Why a name was not resolved: a message, and what to do.
pub(crate) struct Unresolved {
    message: String,
    help: String,
    pub(crate) is_ambiguous: bool,
}

impl Unresolved {
    pub(crate) fn unused(value: &str) -> Self {
        let message = format!("no axiom mentions {value}");
        let help = "use one that an axiom does".to_owned();
        Self { message, help, is_ambiguous: false }
    }

    pub(crate) fn into_error(self, locate: impl FnOnce(String) -> Error) -> Error {
        locate(self.message).of_kind(ErrorKind::UnresolvedName).with_help(self.help)
    }
}

/// Positions in the table of concept names or of roles, by loosely spelt name.
type Index = FxHashMap<String, SmallVec<[u32; 1]>>;

/// Reads names, lists and statements against an ontology.
pub struct Names<'a> {
    pub(crate) ontology: Access<'a>,
    /// Whether an unknown name is taken as a new one.
    pub(crate) open: bool,
    pub(crate) warnings: Vec<Warning>,
    concepts: OnceCell<Index>,
    roles: OnceCell<Index>,
    /// Seeking the nearest names is slow, and of a table's many faults only the messages are shown.
    pub(crate) seeks_nearest: bool,
}

/// A name without regard to case, spacing, underscores, and how accents and apostrophes are written.
fn loose(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || c == '_').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").nfc().collect::<String>().to_lowercase().replace(['’', '‘'], "'")
}

/// A name in its loose form, and cut short, which bounds the cost of finding the nearest.
pub(crate) fn comparable_start(name: &str) -> String {
    const COMPARED: usize = 100;
    loose(name).chars().take(COMPARED).collect()
}

fn spellings(entity: &Entity) -> impl Iterator<Item = &str> {
    let names = entity.names.iter().filter(|name| matches!(name.kind, NameKind::Label | NameKind::Shorthand));
    names.map(|name| &*name.text).chain([entity.short_name()])
}

impl<'a> Names<'a> {
    /// Every name and data value must be one of the ontology's, which stays as it is.
    pub fn of(ontology: &'a Ontology) -> Self {
        Self::with(Access::Shared(ontology, ontology.terms.clone()))
    }

    /// Every name must be one of the ontology's. New expressions and data values are added to it.
    pub fn known(ontology: &'a mut Ontology) -> Self {
        Self::with(Access::Exclusive(ontology))
    }

    fn with(ontology: Access<'a>) -> Self {
        Self {
            ontology,
            open: false,
            warnings: Vec::new(),
            concepts: OnceCell::new(),
            roles: OnceCell::new(),
            seeks_nearest: true,
        }
    }

    /// A name that the ontology lacks is added to it.
    pub fn open(ontology: &'a mut Ontology) -> Self {
        Self { open: true, ..Self::known(ontology) }
    }

    /// Ends the reading, and returns what was odd in the files.
    pub fn finish(mut self) -> Vec<Warning> {
        if let Some(ontology) = self.ontology.exclusive() {
            ontology.terms.share();
        }
        self.warnings
    }

    /// The statement that two named classes are equivalent. `origin` is what stands for its file.
    pub fn equivalence(&mut self, origin: &str, a: &str, b: &str) -> Result<Line, Error> {
        let mut class = |name| {
            self.class_term(&unquoted(name))
                .map_err(|cause| cause.into_error(|message| Error::new(origin, message)))
        };
        let statement = Statement::equivalent(class(a)?, class(b)?);
        Ok(Line {
            statement,
            text: format!("{a} EquivalentTo {b}"),
            file: origin.to_owned(),
            number: 1,
            terms: None,
        })
    }

    /// The one class that has this name. `origin` is what stands for its file.
    #[doc(hidden)]
    pub fn class(&mut self, origin: &str, name: &str) -> Result<ClassId, Error> {
        let position = self.resolve(&unquoted(name), Place::Class);
        position.map(ClassId::new).map_err(|cause| cause.into_error(|message| Error::new(origin, message)))
    }

    pub(crate) fn class_term(&mut self, name: &str) -> Result<TermId, Unresolved> {
        let iri = self.as_iri(name);
        if name == "⊤" || self.ontology.is_thing(iri.as_deref().unwrap_or(name)) {
            return Ok(TermId::TOP);
        }
        match (name, iri.as_deref()) {
            (_, Some(vocabulary::NOTHING)) => Ok(TermId::BOTTOM),
            (_, Some(iri)) if vocabulary::is_datatype(iri) => {
                self.ontology.value(iri, EntityKind::Datatype).ok_or_else(|| Unresolved::unused(name))
            }
            ("Thing", _) => Ok(TermId::TOP),
            ("Nothing", _) if self.find(name, Place::Class).is_err() => Ok(TermId::BOTTOM),
            _ => self.resolve(name, Place::Class).map(|index| self.ontology.term(ClassId::new(index))),
        }
    }

    pub(crate) fn role(&mut self, name: &str) -> Result<RoleId, Unresolved> {
        self.resolve(name, Place::Property).map(RoleId::new)
    }

    /// A position in the table that `place` refers to.
    pub(crate) fn resolve(&mut self, name: &str, place: Place) -> Result<usize, Unresolved> {
        let found = self.find(name, place);
        let declared = if found == Err(false) && self.open { self.declare(name, place) } else { None };
        declared.map_or(found, Ok).map_err(|is_ambiguous| self.unresolved(name, place, is_ambiguous))
    }

    fn declare(&mut self, name: &str, place: Place) -> Option<usize> {
        let iri = self.as_iri(name).unwrap_or_else(|| vocabulary::minted_iri(name.trim_start_matches(':')));
        let ontology = self.ontology.exclusive()?;
        let (position, index) = match place {
            Place::Property => (ontology.intern_role(&iri, None).index(), self.roles.get_mut()),
            Place::Class => {
                (ontology.intern_concept(&iri, EntityKind::Class, None).index(), self.concepts.get_mut())
            }
            Place::Individual => {
                (ontology.intern_concept(&iri, EntityKind::Individual, None).index(), self.concepts.get_mut())
            }
        };
        if let Some(index) = index {
            index.entry(loose(vocabulary::short_name(&iri))).or_default().push(position as u32);
        }
        // The IRI has a space as `%20`, which nobody wants to read.
        if name.contains(' ') {
            let table = if place == Place::Property { &mut ontology.roles } else { &mut ontology.classes };
            table[position].names.push(Name::new(
                name.into(),
                None,
                NameKind::Label,
                Origin { file: 0, line: 1 },
            ));
        }
        Some(position)
    }

    /// Gives a class its first name, unless that means another class already.
    pub(crate) fn name_unless_taken(&mut self, class: ClassId, name: Name) {
        if self.find(&name.text, Place::Class) != Err(false) {
            return;
        }
        if let (Some(ontology), Some(index)) = (self.ontology.exclusive(), self.concepts.get_mut()) {
            index.entry(loose(&name.text)).or_default().push(class.index() as u32);
            ontology.classes[class.index()].names.push(name);
        }
    }

    /// Must follow any change to the ontology that was not made through `declare`.
    pub(crate) fn forget_index(&mut self) {
        (self.concepts, self.roles) = Default::default();
    }

    fn table(&self, place: Place) -> &[Entity] {
        if place == Place::Property { &self.ontology.roles } else { &self.ontology.classes }
    }

    fn fits(entity: &Entity, place: Place) -> bool {
        match place {
            Place::Class => entity.kind == EntityKind::Class,
            Place::Individual => entity.kind == EntityKind::Individual,
            Place::Property => true,
        }
    }

    /// The IRI that a name spells out or abbreviates.
    pub(crate) fn as_iri(&self, name: &str) -> Option<String> {
        if let Some(iri) = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return Some(vocabulary::mended_iri(iri));
        }
        let (prefix, local) = name.split_once(':').filter(|_| !name.contains(char::is_whitespace))?;
        let declared =
            self.ontology.prefixes.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()));
        match declared.chain(vocabulary::STANDARD_PREFIXES).find(|&(name, _)| name == prefix) {
            _ if local.starts_with("//") || prefix == "urn" => Some(vocabulary::mended_iri(name)),
            Some((_, namespace)) => Some([namespace, local].concat()),
            None => None,
        }
    }

    fn with_iri(&self, iri: &str, place: Place) -> Option<usize> {
        match place {
            Place::Property => self.ontology.role_ids.get(iri).map(|role| role.index()),
            _ => self
                .ontology
                .class_ids
                .get(iri)?
                .iter()
                .map(|id| id.index())
                .find(|&at| Self::fits(&self.table(place)[at], place)),
        }
    }

    /// The entities that a name may mean: exact spellings before loose ones, live entities before deprecated.
    fn candidates(&self, name: &str, place: Place) -> Vec<usize> {
        let iris = [self.as_iri(name), Some(name.to_owned()), Some(vocabulary::minted_iri(name))];
        if let Some(found) = iris.iter().flatten().find_map(|iri| self.with_iri(iri, place)) {
            return vec![found];
        }
        let table = self.table(place);
        let index = (if place == Place::Property { &self.roles } else { &self.concepts }).get_or_init(|| {
            let keys: Vec<_> = table
                .par_iter()
                .map(|entity| SmallVec::<[_; 2]>::from_iter(spellings(entity).map(loose)))
                .collect();
            let mut index = Index::default();
            index.reserve(keys.iter().map(SmallVec::len).sum());
            for (position, keys) in (0..).zip(keys) {
                keys.into_iter().for_each(|key| index.entry(key).or_default().push(position));
            }
            index
        });
        // An OBO id `GO:1` ends its IRI as `GO_1`.
        let forms = [name.to_owned(), name.trim_start_matches(':').replacen(':', "_", 1)];
        let found = forms.iter().filter_map(|form| index.get(&loose(form))).flatten().map(|&at| at as usize);
        let is_exact =
            |at: usize| spellings(&table[at]).any(|spelling| forms.iter().any(|form| form == spelling));
        let mut found: Vec<_> =
            found.filter(|&at| Self::fits(&table[at], place) && (!self.open || is_exact(at))).collect();
        found.sort_unstable();
        found.dedup();
        let rank = |at: usize| (!is_exact(at), table[at].deprecated);
        let best = found.iter().map(|&at| rank(at)).min();
        found.retain(|&at| Some(rank(at)) == best);
        found
    }

    /// The one entity that a name means, or else whether it means several.
    pub(crate) fn find(&self, name: &str, place: Place) -> Result<usize, bool> {
        match self.candidates(name, place)[..] {
            [only] => Ok(only),
            [] => Err(false),
            _ => Err(true),
        }
    }

    pub(crate) fn unresolved(&self, name: &str, place: Place, is_ambiguous: bool) -> Unresolved {
        let what = match place {
            Place::Class => "class",
            Place::Property => "property",
            Place::Individual => "individual",
        };
        let listed = |found: Vec<usize>| {
            let entities = found.into_iter().map(|at| &self.table(place)[at]);
            entities
                .map(|entity| format!("'{}' <{}>", entity.label(), entity.iri))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let (message, help) = if is_ambiguous {
            (
                format!("the {what} name `{name}` is ambiguous"),
                format!("use the IRI of one of {}", listed(self.candidates(name, place))),
            )
        } else {
            let nearest = if self.seeks_nearest { self.nearest(name, place) } else { Vec::new() };
            let help = if nearest.is_empty() {
                "name it by IRI, CURIE, label or short name".into()
            } else {
                format!("the nearest are {}", listed(nearest))
            };
            (format!("unknown {what} `{name}`"), help)
        };
        Unresolved { message, help, is_ambiguous }
    }

    fn nearest(&self, name: &str, place: Place) -> Vec<usize> {
        let is_iri = name.contains("://");
        let wanted = if is_iri { vocabulary::short_name(name.trim_end_matches('>')) } else { name };
        let wanted = comparable_start(&wanted.replace(':', "_"));
        let fitting = self.table(place).iter().enumerate().filter(|&(at, entity)| {
            Self::fits(entity, place) && (place == Place::Property || !self.ontology.requested.contains(&at))
        });
        let distance =
            |entity| spellings(entity).map(|spelling| strsim::levenshtein(&wanted, &loose(spelling))).min();
        let mut ranked: Vec<_> = fitting.map(|(at, entity)| (distance(entity), &entity.iri, at)).collect();
        ranked.sort_unstable();
        ranked.into_iter().take(SUGGESTIONS).map(|entry| entry.2).collect()
    }
}
