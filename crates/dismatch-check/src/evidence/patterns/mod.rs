//! How an ontology defines its classes, and how its labels word those definitions. No pattern is built in.
//!
//! `'hand muscle' ≡ 'muscle organ' and 'part of' some hand` has the genus 'muscle organ' and the pattern
//! `'part of' some X`, with the filler hand. What is left of its label teaches three things:
//!
//! | left without | is | and goes with |
//! |---|---|---|
//! | the filler | a template, "X muscle" | genus and pattern |
//! | filler and genus | a link, here no words | the pattern |
//! | the genus | a modifier, "hand" | pattern and filler |
//!
//! Undefined classes teach too, where their labels are a [`composition`] of what their axioms say.

pub(crate) mod composition;
pub(crate) mod families;
pub(crate) mod habits;
pub(crate) mod mentions;
pub(crate) mod shape;
pub(crate) mod tally;
pub(crate) mod wording;

use std::sync::OnceLock;

use dismatch_el::{ClassId, RoleId, TermId, Terms};
use dismatch_owl::EntityKind;
use rustc_hash::FxHashMap;

use self::composition::{Composer, as_restriction};
use self::families::{Composed, Families};
use self::habits::Habits;
use self::mentions::Mentions;
use self::shape::{Fillers, Instance, Shape, ShapeId, outline};
use self::tally::Tally;
use self::wording::{Bag, Label, Places, Wording};
use super::lexicon::Lexicon;
use super::thresholds::WELL_WORDED;
use crate::knowledge::Knowledge;
use crate::knowledge::branches::Branches;
use crate::knowledge::told::each_class;
use crate::limits::{LARGEST_PATTERN, VARIABLES_TRIED};

/// A label's words with those of the fillers taken out, and whether there were two fillers.
pub(crate) type Phrase = (Bag, bool);

pub(crate) struct Patterns {
    shapes: Vec<Shape>,
    by_outline: FxHashMap<u64, ShapeId>,
    /// For each property that an axiom has with a named filler, the pattern that is just such a restriction.
    by_property: FxHashMap<RoleId, ShapeId>,
    families: Families,
    pub(crate) templates: Tally<Phrase, (Option<ClassId>, ShapeId)>,
    pub(crate) links: Tally<Phrase, ShapeId>,
    pub(crate) modifiers: Tally<Bag, (ShapeId, Fillers)>,
    pub(crate) modifier_fillers: Tally<Bag, ClassId>,
    pub(crate) mentions: Mentions,
    worded: f64,
    habits: OnceLock<Habits>,
    loose_mentions: OnceLock<Mentions>,
}

/// One way to see a definition as an instance.
struct Reading {
    genus: Option<ClassId>,
    atoms: Vec<TermId>,
    fillers: Fillers,
    outline: u64,
    /// The template and the link, if the label names the fillers.
    phrases: Option<[Bag; 2]>,
    modifier: Option<Bag>,
}

impl Patterns {
    pub(crate) fn new(knowledge: &Knowledge<'_>, lexicon: &Lexicon) -> Self {
        let mut defined = knowledge.defined_classes();
        defined.retain(|&class| !knowledge.ontology.is_requested(class));
        defined.sort_unstable_by_key(|&class| knowledge.rank(class));
        let definitions = |class| knowledge.told.definitions(class).iter().map(|definition| definition.0);
        let is_small = |&term: &TermId| is_within(knowledge.terms, term, &mut { LARGEST_PATTERN });
        let all: Vec<_> = defined
            .iter()
            .flat_map(|&class| definitions(class).filter(is_small).map(move |term| (class, term)))
            .collect();
        let mut uses = vec![0; knowledge.ontology.concept_names().len()];
        all.iter()
            .for_each(|&(_, term)| each_class(knowledge.terms, term, &mut |used| uses[used.index()] += 1));
        let read: Vec<_> = all
            .iter()
            .map(|&(class, term)| readings(knowledge, Label::new(lexicon, lexicon.label(class)), term, &uses))
            .collect();
        let worded =
            read.iter().filter(|readings| readings.iter().any(|reading| reading.phrases.is_some())).count();
        let mentions = Mentions::exact(knowledge, lexicon);
        let worded = worded as f64 / all.len().max(1) as f64;
        let mut patterns = Self {
            shapes: Vec::new(),
            by_outline: FxHashMap::default(),
            by_property: FxHashMap::default(),
            families: Families::default(),
            templates: Tally::default(),
            links: Tally::default(),
            modifiers: Tally::default(),
            modifier_fillers: Tally::default(),
            mentions,
            worded,
            habits: OnceLock::new(),
            loose_mentions: OnceLock::new(),
        };
        for ((class, _), readings) in all.into_iter().zip(read) {
            readings.into_iter().for_each(|reading| patterns.add(class, reading));
        }
        patterns.add_restrictions(knowledge);
        patterns.templates.rank();
        patterns.links.rank();
        patterns.modifiers.rank();
        patterns
    }

    fn add(
        &mut self,
        class: ClassId,
        Reading { genus, atoms, fillers, outline, phrases, modifier }: Reading,
    ) {
        let shape = *self.by_outline.entry(outline).or_insert_with(|| {
            self.shapes.push(Shape { atoms, variables: fillers, models: Vec::new(), worded: 0 });
            ShapeId::new(self.shapes.len() - 1)
        });
        self.shapes[shape.index()].models.push((class, Instance { genus, shape, fillers }));
        if let Some([template, link]) = phrases {
            self.shapes[shape.index()].worded += 1;
            self.templates.add((template, fillers.1.is_some()), (genus, shape));
            self.links.add((link, fillers.1.is_some()), shape);
        }
        if let Some(modifier) = modifier {
            self.modifiers.add(modifier, (shape, fillers));
            self.modifier_fillers.add(modifier, fillers.0);
        }
    }

    fn add_restrictions(&mut self, knowledge: &Knowledge<'_>) {
        let mut examples = vec![None; knowledge.ontology.roles().len()];
        for atom in knowledge.ontology.classes().flat_map(|class| knowledge.stated_above(class)) {
            if let Some((role, filler)) = as_restriction(knowledge, atom) {
                examples[role.index()].get_or_insert((role, atom, Fillers(filler, None)));
            }
        }
        let mut examples = Vec::from_iter(examples.into_iter().flatten());
        examples.sort_by_key(|&(role, ..)| &knowledge.ontology.role(role).iri);
        for (role, atom, variables) in examples {
            let shape = self.shape_of(knowledge.terms, &[atom], variables).unwrap_or_else(|| {
                self.shapes.push(Shape { atoms: vec![atom], variables, models: Vec::new(), worded: 0 });
                ShapeId::new(self.shapes.len() - 1)
            });
            self.by_property.insert(role, shape);
        }
    }

    /// The instances that a class's label is composed of.
    pub(crate) fn composed(
        &self,
        knowledge: &Knowledge<'_>,
        lexicon: &Lexicon,
        class: ClassId,
    ) -> Vec<(Instance, Composed)> {
        let composer = Composer { knowledge, lexicon, mentions: &self.mentions };
        let each = self.families.composed(composer, class).into_iter().filter_map(|composed| {
            let composition = composed.composition;
            let shape = *self.by_property.get(&composition.role)?;
            Some((
                Instance {
                    genus: Some(composition.genus),
                    shape,
                    fillers: Fillers(composition.filler, None),
                },
                composed,
            ))
        });
        each.collect()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    pub(crate) fn shape(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.index()]
    }

    pub(crate) fn models(&self) -> impl Iterator<Item = (ClassId, Instance)> {
        self.shapes.iter().flat_map(|shape| shape.models.iter().copied())
    }

    /// The known pattern that these atoms follow with these classes as its variables.
    pub(crate) fn shape_of(&self, terms: &Terms, atoms: &[TermId], fillers: Fillers) -> Option<ShapeId> {
        self.by_outline.get(&outline(terms, atoms, fillers)).copied()
    }

    /// The share of definitions whose label names a filler.
    pub(crate) fn worded(&self) -> f64 {
        self.worded
    }

    /// How usual it is that a label names this pattern's fillers.
    pub(crate) fn wordiness(&self, id: ShapeId) -> f64 {
        let shape = self.shape(id);
        (shape.worded as f64 + 2.0 * self.worded) / (shape.models.len() + 2) as f64
    }

    pub(crate) fn loose_mentions(&self, knowledge: &Knowledge<'_>, lexicon: &Lexicon) -> &Mentions {
        // Building them runs other jobs of the thread pool, which must not find the cell locked.
        self.loose_mentions.get().unwrap_or_else(|| {
            let built = Mentions::loose(knowledge, lexicon);
            self.loose_mentions.get_or_init(|| built)
        })
    }

    pub(crate) fn habits(&self, knowledge: &Knowledge<'_>, branches: &Branches) -> &Habits {
        self.habits.get_or_init(|| Habits::new(knowledge, branches, &self.shapes))
    }
}

/// Whether a term is written with no more than so many parts.
pub(crate) fn is_within(terms: &Terms, term: TermId, left: &mut usize) -> bool {
    left.checked_sub(1).inspect(|&less| *left = less).is_some()
        && terms.parts(term).iter().all(|&part| is_within(terms, part, left))
}

/// The named classes in some terms, each once and in the order of their IRIs.
pub(crate) fn classes_in(knowledge: &Knowledge<'_>, atoms: &[TermId]) -> Vec<ClassId> {
    let mut classes = Vec::new();
    atoms.iter().for_each(|&atom| each_class(knowledge.terms, atom, &mut |class| classes.push(class)));
    classes.retain(|&class| knowledge.ontology.class(class).kind == EntityKind::Class);
    classes.sort_unstable_by_key(|&class| knowledge.rank(class));
    classes.dedup();
    classes
}

/// The variables are the classes that the label names, or else the one that the fewest definitions use.
fn readings(knowledge: &Knowledge<'_>, label: Label<'_>, definition: TermId, uses: &[u32]) -> Vec<Reading> {
    let terms = knowledge.terms;
    let nothing = Places::default();
    let gain = |wording: &Wording| (wording.share * label.weight(wording.places)).to_bits();
    let names: Vec<_> = terms.atoms(definition).filter(|&atom| terms.as_class(atom).is_some()).collect();
    let genus = match classes_in(knowledge, &names)[..] {
        [only] => Some(only),
        ref several => several.iter().copied().max_by_key(|&class| gain(&label.wording(class, nothing))),
    };
    let atoms: Vec<_> =
        terms.atoms(definition).filter(|&atom| genus.is_none() || terms.as_class(atom) != genus).collect();
    let classes = classes_in(knowledge, &atoms);
    let mut worded: Vec<_> = classes.iter().map(|&class| (class, label.wording(class, nothing))).collect();
    worded.retain(|entry| entry.1.share >= WELL_WORDED);
    worded.sort_by_key(|entry| std::cmp::Reverse(gain(&entry.1)));
    worded.truncate(VARIABLES_TRIED);
    let mut choices: Vec<_> =
        worded.iter().map(|&(class, wording)| (Fillers(class, None), Some(wording.places))).collect();
    for (at, &(first, one)) in worded.iter().enumerate().filter(|entry| entry.1.1.is_whole()) {
        for &(second, _) in &worded[at + 1..] {
            let other = label.wording(second, one.places);
            let [a, b] =
                if one.places.first() < other.places.first() { [first, second] } else { [second, first] };
            if other.is_whole() {
                choices.push((Fillers(a, Some(b)), Some(one.places.with(other.places))));
            }
        }
    }
    let rarest = classes.iter().copied().min_by_key(|class| uses[class.index()]);
    choices.extend(rarest.filter(|_| worded.is_empty()).map(|class| (Fillers(class, None), None)));
    let genus_places = |taken| genus.map_or(nothing, |genus| label.wording(genus, taken).places);
    let mut modifier =
        Some(genus_places(nothing)).filter(|&places| !places.is_empty() && places != label.all());
    let each = choices.into_iter().map(|(fillers, places)| Reading {
        genus,
        atoms: atoms.clone(),
        fillers,
        outline: outline(terms, &atoms, fillers),
        phrases: places.map(|places| [label.rest(places), label.rest(places.with(genus_places(places)))]),
        modifier: modifier.take().map(|places| label.rest(places)),
    });
    each.collect()
}
