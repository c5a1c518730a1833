//! What speaks for and against an instance of a pattern as the definition of a class.

use dismatch_el::{ClassId, Term, TermId, Terms};
use dismatch_reasoner::{Exhausted, Trial};
use dismatch_words::Word;
use rustc_hash::FxHashSet;
use strum::{EnumCount, VariantArray};

use super::lexicon::NameWords;
use super::models::linear::Input;
use super::patterns::Patterns;
use super::patterns::families::Composed;
use super::patterns::habits::{Habits, Kinds};
use super::patterns::shape::Instance;
use super::patterns::tally::Share;
use super::patterns::wording::{Label, Places, Wording};
use super::sources::Sources;
use super::thresholds::LEAST_WITH_FIXED_PART;
use crate::knowledge::branches::Branches;
use crate::limits::{MOST_CHILDREN, MOST_OWN, MOST_WORDS};

/// Each is a number, mostly from 0 to 1. `models/fitted/definitions.rs` has their weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, VariantArray)]
pub(crate) enum Clue {
    // The label follows those of defined classes: how reliably, and of how many
    Template,
    TemplateCases,
    OtherTemplate,
    Link,
    LinkCases,
    Modifier,
    ModifierCases,
    ModifierFiller,

    // The label's words
    Explained,
    Covered,
    Leftovers,
    TellingLeftover,
    FillerWorded,
    FillerWhole,
    FillerLacks,
    FillerByLabel,
    FillerTelling,
    FillerInsideName,
    GenusWorded,
    GenusWhole,
    GenusUnworded,
    GenusInsideFiller,
    Overlap,

    // Synonyms and the text definition
    FillerInSynonym,
    SynonymExplained,
    TextExplained,
    FillerInText,
    GenusInText,
    PropertyInText,

    // The curators' habits
    UsualForGenus,
    UsualForFiller,
    UsualForBoth,
    UnusualBranches,
    GenusUses,
    UsesTogether,
    FillerUses,
    GenusAsserted,
    NoGenus,

    // The class's own axioms
    Entailed,
    Asserted,
    AssertedUnworded,
    FillerAbove,
    Unworded,

    // What the reasoner says of the definition
    ParentsImplied,
    SomeParentImplied,
    ParentsLeft,
    RestrictionsLeft,
    ChildrenAgree,
    Moved,
}

impl Input for Clue {
    fn index(self) -> usize {
        self as usize
    }
}

#[derive(Clone)]
pub(crate) struct Clues([f32; Clue::COUNT]);

impl Clues {
    pub(crate) fn values(&self) -> impl Iterator<Item = (Clue, f64)> {
        Clue::VARIANTS.iter().copied().zip(self.0.iter().copied().map(f64::from))
    }

    pub(crate) fn get(&self, clue: Clue) -> f64 {
        self.0[clue as usize].into()
    }

    pub(crate) fn set(&mut self, clue: Clue, value: f64) {
        self.0[clue as usize] = value as f32;
    }

    pub(crate) fn has(&self, clue: Clue) -> bool {
        self.get(clue) > 0.0
    }

    fn mark(&mut self, clue: Clue, holds: bool) {
        self.set(clue, f64::from(u8::from(holds)));
    }

    /// Sets the logarithm of a count.
    pub(crate) fn count(&mut self, clue: Clue, count: impl Into<f64>) {
        self.set(clue, count.into().ln_1p());
    }

    /// Whether the label, a synonym or the text says no more than the definition does.
    pub(crate) fn is_accounted_for(&self) -> bool {
        [Clue::Explained, Clue::SynonymExplained, Clue::TextExplained].iter().any(|&clue| self.has(clue))
    }

    /// Whether the label names the genus and the filler, and then narrows them by a further word.
    pub(crate) fn is_narrower(&self) -> bool {
        self.has(Clue::FillerWhole) && self.has(Clue::GenusWhole) && self.has(Clue::Leftovers)
    }

    /// How many asserted superclasses the definition does not imply.
    pub(crate) fn superclasses_left(&self) -> usize {
        self.counted(Clue::ParentsLeft) + self.counted(Clue::RestrictionsLeft)
    }

    pub(crate) fn counted(&self, clue: Clue) -> usize {
        self.get(clue).exp_m1().round() as usize
    }
}

/// The class to define.
pub(crate) struct ClassToDefine<'a> {
    pub(crate) class: ClassId,
    pub(crate) label: Label<'a>,
    /// In the order of their IRIs.
    pub(crate) parents: Vec<ClassId>,
    pub(crate) restrictions: Vec<TermId>,
    /// The places of the classes that the label names word for word.
    pub(crate) named: Vec<Places>,
    pub(crate) in_synonyms: Vec<ClassId>,
    pub(crate) in_text: Vec<ClassId>,
    pub(crate) composed: Vec<(Instance, Composed)>,
}

impl ClassToDefine<'_> {
    pub(crate) fn composition(&self, instance: Instance) -> Option<&Composed> {
        self.composed.iter().find(|(own, _)| *own == instance).map(|(_, composed)| composed)
    }
}

/// A genus and fillers, and where the subject's label has them.
pub(crate) struct Parts<'k> {
    pub(crate) genus: Wording,
    /// With two fillers, the places of both and the rest of the worse worded.
    pub(crate) filler: Wording,
    /// The places of the genus if no filler takes any.
    pub(crate) genus_alone: Places,
    pub(crate) kinds: [&'k Kinds; 2],
}

pub(crate) struct Observer<'o, 'a> {
    pub(crate) sources: &'o Sources<'a>,
    pub(crate) patterns: &'o Patterns,
    pub(crate) habits: &'o Habits,
    pub(crate) branches: &'o Branches,
    pub(crate) subject: &'o ClassToDefine<'a>,
}

impl Observer<'_, '_> {
    /// The clues that need no reasoner.
    pub(crate) fn without_reasoner(&self, instance: Instance, parts: &Parts<'_>) -> Clues {
        let mut clues = Clues([0.0; Clue::COUNT]);
        self.precedents(instance, parts, &mut clues);
        self.words(instance, parts, &mut clues);
        self.usage(instance, parts, &mut clues);
        clues
    }

    fn precedents(&self, Instance { genus, shape, fillers }: Instance, parts: &Parts<'_>, clues: &mut Clues) {
        let patterns = self.patterns;
        let label = self.subject.label;
        let taken = parts.filler.places;
        let mut template = Share::default();
        let modifier = label.rest(parts.genus_alone);
        if !taken.is_empty() {
            let phrase = |taken| (label.rest(taken), fillers.1.is_some());
            template = patterns.templates.share(phrase(taken), (genus, shape));
            clues.set(Clue::Template, template.cautious());
            clues.count(Clue::TemplateCases, template.count);
            let link = patterns.links.share(phrase(taken.with(parts.genus.places)), shape);
            clues.set(Clue::Link, link.cautious());
            let has_words = taken.with(parts.genus.places) != label.all();
            clues.count(Clue::LinkCases, if has_words { link.count } else { 0 });
        }
        if !parts.genus_alone.is_empty() {
            let share = patterns.modifiers.share(modifier, (shape, fillers));
            clues.set(Clue::Modifier, share.cautious());
            clues.count(Clue::ModifierCases, share.count);
            clues.set(Clue::ModifierFiller, patterns.modifier_fillers.share(modifier, fillers.0).cautious());
        }
        clues.set(
            Clue::OtherTemplate,
            Share { count: template.total - template.count, ..template }.cautious(),
        );
    }

    fn words(&self, Instance { genus, shape, fillers }: Instance, parts: &Parts<'_>, clues: &mut Clues) {
        let ClassToDefine { label, named, in_synonyms, in_text, .. } = self.subject;
        let filler = parts.filler;
        let taken = filler.places.with(parts.genus.places);
        let is_telling = |word| self.sources.contrasts.is_telling(word);
        // One case can be chance: whatever a label has beside its genus is then taken for the filler's name.
        let has_precedent =
            clues.has(Clue::Template) || clues.has(Clue::Link) || clues.get(Clue::ModifierFiller) > 0.5;
        let leftovers = || label.leftovers(taken).filter(|_| !has_precedent);
        // A label that is one filler's name says nothing more. Two names can be all there is: "fracture of femur".
        let is_phrase = filler.places != label.all() || fillers.1.is_some() && clues.has(Clue::Template);
        let is_explained =
            is_phrase && (has_precedent || !filler.places.is_empty() && leftovers().next().is_none());
        let wordiness = self.patterns.wordiness(shape);
        clues.mark(Clue::Explained, is_explained);
        clues.set(
            Clue::Covered,
            if has_precedent { 1.0 } else { label.weight(taken) / label.weight(label.all()).max(1.0) },
        );
        clues.set(Clue::Leftovers, wordiness * (leftovers().count() as f64).ln_1p());
        clues.set(Clue::TellingLeftover, if leftovers().any(is_telling) { wordiness } else { 0.0 });
        clues.set(
            Clue::Unworded,
            if filler.places.is_empty() && !clues.has(Clue::ModifierFiller) { wordiness } else { 0.0 },
        );
        clues.set(Clue::FillerWorded, filler.share);
        clues.mark(Clue::FillerWhole, filler.is_whole());
        clues.mark(Clue::FillerLacks, filler.lacks.is_some() && !clues.has(Clue::ModifierFiller));
        clues.set(Clue::GenusWorded, parts.genus.share);
        clues.mark(Clue::GenusWhole, parts.genus.is_whole());
        clues.mark(
            Clue::GenusUnworded,
            parts.genus.places.is_empty() && !clues.has(Clue::Template) && !filler.places.is_empty(),
        );
        clues.mark(Clue::Overlap, parts.genus_alone.meets(filler.places));
        let head = Places::range(label.words.len().saturating_sub(1), label.words.len());
        let is_around = |other: &Places| {
            *other != filler.places && filler.places.without(*other).is_empty() && !other.meets(head)
        };
        clues.mark(Clue::FillerInsideName, !filler.places.is_empty() && named.iter().any(is_around));
        clues.mark(Clue::FillerByLabel, filler.is_whole() && filler.is_by_label);
        clues.mark(Clue::FillerTelling, filler.lacks.is_some_and(is_telling));
        clues.mark(Clue::GenusInsideFiller, !parts.genus_alone.is_empty() && parts.genus.places.is_empty());
        clues.mark(Clue::FillerInSynonym, in_synonyms.contains(&fillers.0));
        clues.mark(Clue::FillerInText, in_text.contains(&fillers.0));
        clues.mark(Clue::GenusInText, genus.is_some_and(|genus| in_text.contains(&genus)));
    }

    fn usage(&self, Instance { genus, shape, fillers }: Instance, parts: &Parts<'_>, clues: &mut Clues) {
        let habits = self.habits;
        let chances = habits.chances(genus, parts.kinds, shape);
        for (clue, chance) in
            [Clue::UsualForGenus, Clue::UsualForFiller, Clue::UsualForBoth].into_iter().zip(chances)
        {
            clues.set(clue, chance.max(1e-3).ln());
        }
        clues.mark(
            Clue::UnusualBranches,
            !habits.has_precedent(self.branches, Instance { genus, shape, fillers }),
        );
        clues.count(Clue::GenusUses, habits.uses_of_genus(genus).min(20));
        clues.count(Clue::UsesTogether, habits.uses_together(genus, shape).min(50));
        clues.count(Clue::FillerUses, habits.uses_of_filler(fillers.0, shape).min(20));
        // A term that is only asked for can assert its genus by nothing but its label.
        let is_implied = self.sources.knowledge.ontology.is_requested(self.subject.class)
            && (clues.has(Clue::Template)
                || parts.genus.is_whole() && parts.genus.places.meets(self.subject.label.head()));
        clues.mark(
            Clue::GenusAsserted,
            genus.is_some_and(|genus| is_implied || self.subject.parents.contains(&genus)),
        );
        clues.mark(Clue::NoGenus, genus.is_none());
    }

    /// Adds how the subject's axioms and text bear out the instance's pattern, filled in.
    pub(crate) fn by_axioms(
        &self,
        query: &mut Trial<'_>,
        terms: &Terms,
        (instance, filled): (Instance, TermId),
        clues: &mut Clues,
    ) -> Result<(), Exhausted> {
        let knowledge = &self.sources.knowledge;
        let subject = self.subject;
        let is_asserted = |atom: &TermId| {
            subject.restrictions.contains(atom)
                || terms.as_class(*atom).is_some_and(|class| subject.parents.contains(&class))
        };
        let asserted = terms.atoms(filled).filter(is_asserted).count();
        let atoms = terms.atoms(filled).count();
        let is_entailed =
            asserted == atoms || query.entails(terms, knowledge.ontology.term(subject.class), filled)?;
        clues.mark(Clue::Entailed, is_entailed);
        clues.mark(Clue::Asserted, asserted == atoms);
        clues.set(
            Clue::AssertedUnworded,
            clues.get(Clue::Asserted) * (1.0 - self.patterns.wordiness(instance.shape)),
        );
        clues.mark(Clue::FillerAbove, asserted == 0 && knowledge.is_below(subject.class, instance.fillers.0));
        let lexicon = self.sources.lexicon;
        let vocabulary = self.sources.vocabulary;
        let property =
            |atom| if let Term::Some(role, _) = *terms.get(atom) { lexicon.role_label(role) } else { &[] };
        let has =
            |words: &[Word], word| words.iter().any(|&other| vocabulary.stem(other) == vocabulary.stem(word));
        let text = lexicon.text_definition(subject.class);
        let is_in_text = |name: &[Word]| {
            !name.is_empty()
                && Label::new(lexicon, name).leftovers(Places::default()).all(|word| has(text, word))
        };
        clues.mark(Clue::PropertyInText, terms.atoms(filled).map(property).any(is_in_text));
        let is_explained = |words| {
            let label = Label::new(lexicon, words);
            let beside = label.naming(instance.fillers.0).map(|taken| label.beside(instance.genus, taken));
            beside.is_some_and(|mut rest| {
                rest.all(|word| terms.atoms(filled).any(|atom| has(property(atom), word)))
            })
        };
        clues.mark(
            Clue::TextExplained,
            text.len() <= MOST_WORDS && clues.has(Clue::FillerInText) && is_explained(text),
        );
        let mut synonyms = lexicon.names(subject.class).skip(1).filter(NameWords::is_exact).take(MOST_OWN);
        clues.mark(
            Clue::SynonymExplained,
            clues.has(Clue::FillerInSynonym) && synonyms.any(|name| is_explained(name.words)),
        );
        Ok(())
    }

    /// Whether the instance has a part that only a few examples speak for, and nothing about the subject does.
    pub(crate) fn has_borrowed_part(
        &self,
        query: &mut Trial<'_>,
        terms: &Terms,
        (instance, filled): (Instance, TermId),
        clues: &Clues,
    ) -> Result<bool, Exhausted> {
        let models = &self.patterns.shape(instance.shape).models;
        let mut fillers = FxHashSet::default();
        let mut examples = models.iter().filter(|model| fillers.insert(model.1.fillers));
        if examples.nth(LEAST_WITH_FIXED_PART - 1).is_some() || clues.counted(Clue::TemplateCases) > 1 {
            return Ok(false);
        }
        let subject = self.sources.knowledge.ontology.term(self.subject.class);
        for atom in terms.atoms(filled) {
            let classes = terms.classes_in([atom]);
            let is_fixed = instance.fillers.iter().all(|filler| !classes.contains(&filler));
            let is_named = || classes.iter().all(|&class| self.subject.label.naming(class).is_some());
            if is_fixed && !is_named() && !query.entails(terms, subject, atom)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds how the definition fits the subject's asserted superclasses and subclasses.
    pub(crate) fn by_place(
        &self,
        query: &mut Trial<'_>,
        terms: &Terms,
        (instance, definition): (Instance, TermId),
        clues: &mut Clues,
    ) -> Result<(), Exhausted> {
        let knowledge = &self.sources.knowledge;
        let subject = self.subject;
        let genus = instance.genus.map_or(TermId::TOP, |genus| knowledge.ontology.term(genus));
        let parents = subject.parents.iter().map(|&parent| knowledge.ontology.term(parent));
        let mut implied = 0u32;
        let mut left = [0u32; 2];
        for above in parents.chain(subject.restrictions.iter().copied()) {
            if terms.atoms(definition).any(|atom| atom == above) || query.entails(terms, genus, above)? {
                continue;
            }
            if query.entails(terms, definition, above)? {
                implied += 1
            } else {
                left[usize::from(terms.as_class(above).is_none())] += 1
            }
        }
        clues.set(Clue::ParentsImplied, f64::from(implied) / f64::from((implied + left[0] + left[1]).max(1)));
        clues.mark(Clue::SomeParentImplied, implied > 0);
        clues.count(Clue::ParentsLeft, left[0]);
        clues.count(Clue::RestrictionsLeft, left[1]);
        let children = knowledge.children(subject.class);
        let mut agreeing = 0;
        for &child in children.iter().take(MOST_CHILDREN).filter(|_| !clues.has(Clue::Entailed)) {
            agreeing += usize::from(query.entails(terms, knowledge.ontology.term(child), definition)?);
        }
        clues.set(Clue::ChildrenAgree, agreeing as f64 / children.len().clamp(1, MOST_CHILDREN) as f64);
        Ok(())
    }
}
