//! The instances of patterns that could define a class. Its words and axioms give each variable its range.

use dismatch_el::ClassId;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::evidence::clues::{ClassToDefine, Clues, Observer, Parts};
use crate::evidence::lexicon::NameWords;
use crate::evidence::patterns::mentions::Mentions;
use crate::evidence::patterns::shape::{Fillers, Instance, ShapeId};
use crate::evidence::patterns::wording::{Label, Places, Wording};
use crate::evidence::patterns::{Patterns, classes_in, is_within};
use crate::evidence::sources::Sources;
use crate::limits::{
    LARGEST_PATTERN, MOST_FILLERS, MOST_LOOSE_FILLERS, MOST_OWN, MOST_WORDS, PATTERNS_TRIED, PROPERTY_WORDS,
};

pub(crate) fn subject<'a>(sources: &Sources<'a>, patterns: &Patterns, class: ClassId) -> ClassToDefine<'a> {
    let knowledge = &sources.knowledge;
    let lexicon = sources.lexicon;
    let (names, mut restrictions): (Vec<_>, Vec<_>) =
        knowledge.parent_atoms(class).partition(|&atom| knowledge.terms.as_class(atom).is_some());
    let mut parents = classes_in(knowledge, &names);
    parents.retain(|&parent| knowledge.is_live(parent) && !knowledge.is_below(parent, class));
    restrictions.retain(|&atom| is_within(knowledge.terms, atom, &mut { LARGEST_PATTERN }));
    if restrictions.len() > 1 {
        restrictions.sort_by_cached_key(|&atom| knowledge.ontology.functional(knowledge.terms, atom));
        restrictions.dedup();
    }
    let mut named = Vec::new();
    let mut in_synonyms = Vec::new();
    let mut in_text = Vec::new();
    let label = Label::new(lexicon, lexicon.label(class));
    patterns.mentions.in_label(&label, &mut |_, places| named.push(places));
    for name in lexicon.names(class).skip(1).filter(|name| name.is_exact()).take(MOST_OWN) {
        patterns.mentions.in_text(lexicon, name.words, &mut |named| in_synonyms.push(named));
        patterns.mentions.in_label(&Label::new(lexicon, name.words), &mut |named, places| {
            if places.count() * 2 >= name.words.len() {
                in_synonyms.push(named);
            }
        });
    }
    patterns.mentions.in_text(lexicon, lexicon.text_definition(class), &mut |named| in_text.push(named));
    let composed = patterns.composed(knowledge, lexicon, class);
    ClassToDefine { class, label, parents, restrictions, named, in_synonyms, in_text, composed }
}

type Shapes = SmallVec<[ShapeId; 4]>;

struct Gathering<'o, 'a> {
    observer: &'o Observer<'o, 'a>,
    /// The places of each genus in the label.
    genera: Vec<(Option<ClassId>, Places)>,
    wordings: FxHashMap<ClassId, Wording>,
    /// With the patterns that something points to.
    pairings: IndexMap<(Option<ClassId>, Fillers), Shapes, FxBuildHasher>,
    /// How many of the first ones come from words, which leave the pattern open.
    by_words: usize,
}

/// Whether an instance may leave words of the class's label unexplained.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leftovers {
    Refused,
    Allowed,
}

pub(super) fn find(
    observer: &Observer<'_, '_>,
    loose: Option<&Mentions>,
    leftovers: Leftovers,
) -> Vec<(Instance, Clues)> {
    let subject = observer.subject;
    let knowledge = &observer.sources.knowledge;
    let mut gathering = Gathering {
        observer,
        genera: Vec::new(),
        wordings: FxHashMap::default(),
        pairings: IndexMap::default(),
        by_words: 0,
    };
    let named = gathering.named(Some(&observer.patterns.mentions), MOST_FILLERS);
    let above = named.iter().copied().filter(|&class| knowledge.may_be_below(subject.class, class));
    let genera = subject
        .parents
        .iter()
        .copied()
        .take(MOST_OWN)
        .chain(above.filter(|class| !subject.parents.contains(class)));
    gathering.genera =
        genera.map(|genus| (Some(genus), subject.label.wording(genus, Places::default()).places)).collect();
    if observer.habits.uses_of_genus(None) > 0 {
        gathering.genera.push((None, Places::default()));
    }
    let loosely = gathering.named(loose, MOST_LOOSE_FILLERS);
    for &filler in named.iter().chain(&loosely) {
        gathering.by_label(Fillers(filler, None), leftovers);
    }
    for (&first, &second) in named.iter().flat_map(|first| named.iter().map(move |second| (first, second))) {
        let [one, other] = [first, second].map(|class| gathering.wordings[&class].places);
        if !one.meets(other) && one.first() < other.first() {
            gathering.by_label(Fillers(first, Some(second)), Leftovers::Refused);
        }
    }
    gathering.by_modifiers();
    gathering.by_text_and_synonyms(leftovers);
    gathering.by_words = gathering.pairings.len();
    gathering.by_axioms();
    for (instance, _) in &subject.composed {
        gathering.add(instance.genus, instance.fillers, [instance.shape]);
    }
    gathering.observed()
}

impl Gathering<'_, '_> {
    fn wording(&mut self, Fillers(first, second): Fillers) -> Wording {
        let label = self.observer.subject.label;
        let one = *self.wordings.entry(first).or_insert_with(|| label.wording(first, Places::default()));
        let Some(other) = second.map(|second| label.wording(second, one.places)) else { return one };
        Wording { places: one.places.with(other.places), ..if one.share < other.share { one } else { other } }
    }

    /// The classes that the label names best, and that were not met before.
    fn named(&mut self, mentions: Option<&Mentions>, most: usize) -> Vec<ClassId> {
        let subject = self.observer.subject;
        let knowledge = &self.observer.sources.knowledge;
        let mut found = Vec::new();
        mentions
            .into_iter()
            .for_each(|mentions| mentions.in_label(&subject.label, &mut |class, _| found.push(class)));
        found
            .retain(|class| !self.wordings.contains_key(class) && !knowledge.is_below(*class, subject.class));
        found.sort_unstable_by_key(|&class| knowledge.rank(class));
        found.dedup();
        let mut gains = Vec::new();
        for class in found {
            let wording = self.wording(Fillers(class, None));
            // What a genus has explained needs no filler.
            let beside = self.genera.iter().map(|genus| genus.1).filter(|places| !places.is_empty());
            let gain = |places| wording.share * subject.label.weight(wording.places.without(places));
            let rest = |places: Places| {
                subject.label.weight(subject.label.all().without(places.with(wording.places)))
            };
            let fit = beside
                .map(|places| gain(places) - rest(places))
                .reduce(f64::max)
                .unwrap_or(gain(Places::default()));
            if !wording.places.is_empty() {
                gains.push((fit, class));
            }
        }
        gains.sort_by(|a, b| b.0.total_cmp(&a.0));
        gains.into_iter().take(most).map(|entry| entry.1).collect()
    }

    fn add(&mut self, genus: Option<ClassId>, fillers: Fillers, shapes: impl IntoIterator<Item = ShapeId>) {
        let knowledge = &self.observer.sources.knowledge;
        let class = self.observer.subject.class;
        let is_usable = |filler| {
            knowledge.is_live(filler) && !knowledge.are_equivalent(filler, class) && Some(filler) != genus
        };
        if fillers.iter().all(is_usable) && genus.is_none_or(|genus| knowledge.may_be_below(class, genus)) {
            self.pairings.entry((genus, fillers)).or_default().extend(shapes);
        }
    }

    fn genus_wording(&self, genus: Option<ClassId>, taken: Places) -> Wording {
        genus.map_or_else(Wording::default, |genus| self.observer.subject.label.wording(genus, taken))
    }

    fn by_label(&mut self, fillers: Fillers, leftovers: Leftovers) {
        let patterns = self.observer.patterns;
        let label = self.observer.subject.label;
        let taken = self.wording(fillers).places;
        let phrase = |taken| (label.rest(taken), fillers.1.is_some());
        for (genus, shape) in
            patterns.templates.commonest(phrase(taken), 2 * PATTERNS_TRIED).filter(|_| !taken.is_empty())
        {
            self.add(genus, fillers, [shape]);
        }
        for at in 0..self.genera.len() {
            let (genus, alone) = self.genera[at];
            let both =
                taken.with(if alone.meets(taken) { self.genus_wording(genus, taken).places } else { alone });
            let shapes: Shapes = patterns
                .links
                .commonest(phrase(both), PATTERNS_TRIED)
                .filter(|_| !taken.is_empty())
                .collect();
            if !shapes.is_empty()
                || leftovers == Leftovers::Allowed
                || fillers.1.is_none() && label.leftovers(both).next().is_none()
            {
                self.add(genus, fillers, shapes);
            }
        }
    }

    fn by_text_and_synonyms(&mut self, leftovers: Leftovers) {
        let Observer { sources, subject, .. } = self.observer;
        let synonyms =
            sources.lexicon.names(subject.class).skip(1).filter(NameWords::is_exact).take(MOST_OWN);
        let text =
            Some(sources.lexicon.text_definition(subject.class)).filter(|text| text.len() <= MOST_WORDS);
        let wordings: Vec<_> = synonyms
            .map(|name| (name.words, 0))
            .chain(text.map(|text| (text, PROPERTY_WORDS)))
            .map(|(words, most)| (Label::new(sources.lexicon, words), most))
            .collect();
        let fillers: IndexSet<_, FxBuildHasher> =
            subject.in_text.iter().take(MOST_OWN).chain(&subject.in_synonyms).collect();
        for &filler in fillers.into_iter().take(2 * MOST_OWN) {
            let naming: Vec<_> = wordings
                .iter()
                .filter_map(|&(label, most)| Some((label, most, label.naming(filler)?)))
                .collect();
            for at in 0..self.genera.len() {
                let genus = self.genera[at].0;
                let is_explained = |&(label, most, taken): &(Label<'_>, usize, Places)| {
                    label.beside(genus, taken).count() <= most
                };
                if leftovers == Leftovers::Allowed || naming.iter().any(is_explained) {
                    self.add(genus, Fillers(filler, None), []);
                }
            }
        }
    }

    fn by_modifiers(&mut self) {
        let patterns = self.observer.patterns;
        let label = self.observer.subject.label;
        for (genus, places) in self.genera.clone().into_iter().filter(|genus| !genus.1.is_empty()) {
            for (shape, fillers) in patterns.modifiers.commonest(label.rest(places), PATTERNS_TRIED) {
                self.add(genus, fillers, [shape]);
            }
        }
    }

    /// Matches the patterns against one, two or all of the class's restrictions, and against its other parents.
    fn by_axioms(&mut self) {
        let Observer { sources, patterns, subject, .. } = self.observer;
        let knowledge = &sources.knowledge;
        let parents = subject.parents.iter().take(MOST_OWN).map(|&parent| knowledge.ontology.term(parent));
        let own: Vec<_> = subject.restrictions.iter().copied().take(MOST_OWN).chain(parents).collect();
        let twos = own
            .iter()
            .enumerate()
            .flat_map(|(at, &one)| own[..at].iter().map(move |&other| vec![one, other]));
        let all = Some(subject.restrictions.clone()).filter(|all| (3..=MOST_OWN).contains(&all.len()));
        for atoms in own.iter().map(|&one| vec![one]).chain(twos).chain(all) {
            for fillers in classes_in(knowledge, &atoms).into_iter().map(|class| Fillers(class, None)) {
                let Some(shape) = patterns.shape_of(knowledge.terms, &atoms, fillers) else { continue };
                let is_apart = |genus: &Option<ClassId>| {
                    genus.is_none_or(|genus| !atoms.contains(&knowledge.ontology.term(genus)))
                };
                for genus in self.genera.iter().map(|genus| genus.0).filter(is_apart).collect::<Vec<_>>() {
                    self.add(genus, fillers, [shape]);
                }
            }
        }
    }

    fn observed(mut self) -> Vec<(Instance, Clues)> {
        let observer = self.observer;
        let knowledge = &self.observer.sources.knowledge;
        let habits = observer.habits;
        let mut found = Vec::new();
        let mut of_genus = FxHashMap::default();
        let mut of_filler = FxHashMap::default();
        for (at, ((genus, fillers), mut shapes)) in std::mem::take(&mut self.pairings).into_iter().enumerate()
        {
            let (genus_kinds, alone) = &*of_genus.entry(genus).or_insert_with(|| {
                (habits.kinds_of_genus(knowledge, genus), self.genus_wording(genus, Places::default()))
            });
            let kinds = [
                genus_kinds,
                of_filler.entry(fillers.0).or_insert_with(|| habits.kinds_of_filler(knowledge, fillers.0)),
            ];
            let filler = self.wording(fillers);
            let beside = if alone.places.meets(filler.places) {
                self.genus_wording(genus, filler.places)
            } else {
                *alone
            };
            let parts = Parts { genus: beside, filler, genus_alone: alone.places, kinds };
            let fits = |&shape: &ShapeId| observer.patterns.shape(shape).is_binary() == fillers.1.is_some();
            shapes.extend(
                habits.usual(genus, kinds, if at < self.by_words { PATTERNS_TRIED } else { 0 }).filter(fits),
            );
            shapes.sort_unstable();
            shapes.dedup();
            let instances = shapes.into_iter().map(|shape| Instance { genus, shape, fillers });
            found.extend(instances.map(|instance| (instance, observer.without_reasoner(instance, &parts))));
        }
        found
    }
}
