//! What a class's words suggest at a glance. Most classes have no definition of any pattern, and this tells quickly.

use dismatch_el::ClassId;
use dismatch_words::Word;
use smallvec::SmallVec;

use crate::evidence::lexicon::NameWords;
use crate::evidence::models::definition::WORDLESS;
use crate::evidence::patterns::Patterns;
use crate::evidence::patterns::shape::{Fillers, ShapeId};
use crate::evidence::patterns::wording::{Label, Places};
use crate::evidence::sources::Sources;
use crate::limits::{MOST_OWN, MOST_WORDS, PATTERNS_TRIED, PROPERTY_WORDS};

/// A genus and a filler, with the pattern if the words tell it.
pub(crate) type Hint = ((Option<ClassId>, ClassId), Option<ShapeId>);

pub(crate) struct WordScreen<'g, 'a> {
    pub(crate) sources: &'g Sources<'a>,
    pub(crate) patterns: &'g Patterns,
}

type Genera = SmallVec<[(ClassId, Places); MOST_OWN]>;

impl<'a> WordScreen<'_, 'a> {
    /// By the label and the text.
    pub(crate) fn hints(&self, class: ClassId) -> Vec<Hint> {
        let mut found = Vec::new();
        self.at_name(class, self.sources.lexicon.label(class), &mut found);
        self.at_text(class, &mut found);
        found
    }

    /// Whether anything could show that some instance says all that the class means.
    pub(crate) fn is_promising(&self, class: ClassId) -> bool {
        let Sources { knowledge, lexicon, .. } = self.sources;
        let mut found = Vec::new();
        let is_wordless = |(atom, filler)| {
            let shape = self.patterns.shape_of(knowledge.terms, &[atom], Fillers(filler, None));
            shape.map_or(self.patterns.worded(), |shape| self.patterns.wordiness(shape)) < WORDLESS
        };
        let first_filler = |atom| {
            Some((atom, *knowledge.terms.classes_in(knowledge.terms.parts(atom).iter().copied()).first()?))
        };
        self.at_text(class, &mut found);
        let mut names = lexicon.names(class).filter(NameWords::is_exact).take(MOST_OWN);
        names.any(|name| {
            self.at_name(class, name.words, &mut found);
            !found.is_empty()
        }) || knowledge.parent_atoms(class).filter_map(first_filler).any(is_wordless)
            || self.has_two_fillers(class)
            || !self.patterns.composed(knowledge, lexicon, class).is_empty()
    }

    fn has_two_fillers(&self, class: ClassId) -> bool {
        let label = Label::new(self.sources.lexicon, self.sources.lexicon.label(class));
        let mut named = Vec::new();
        self.patterns.mentions.in_label(&label, &mut |_, places| named.push(places));
        named.dedup();
        let genera = self.genera(class, &label);
        let mut both = named.iter().flat_map(|&one| {
            named
                .iter()
                .filter(move |&&other| one < other && !one.meets(other))
                .map(move |&other| one.with(other))
        });
        both.any(|taken| {
            self.patterns.templates.total((label.rest(taken), true)) > 0
                || genera.iter().any(|genus| {
                    !genus.1.meets(taken)
                        && self.patterns.links.total((label.rest(taken.with(genus.1)), true)) > 0
                })
        })
    }

    /// The parents that a label names.
    fn genera(&self, class: ClassId, label: &Label<'_>) -> Genera {
        let knowledge = &self.sources.knowledge;
        let parents = knowledge.parent_atoms(class).filter_map(|atom| knowledge.terms.as_class(atom));
        parents
            .map(|parent| (parent, label.wording(parent, Places::default()).places))
            .filter(|genus| !genus.1.is_empty())
            .collect()
    }

    fn at_name(&self, class: ClassId, words: &'a [Word], found: &mut Vec<Hint>) {
        let knowledge = &self.sources.knowledge;
        let patterns = self.patterns;
        let label = Label::new(self.sources.lexicon, words);
        let genera = self.genera(class, &label);
        let mut with_filler = |filler, places: Places| {
            if filler == class {
                return;
            }
            let templates = patterns.templates.commonest((label.rest(places), false), 2 * PATTERNS_TRIED);
            let templates =
                templates.filter(|template| template.0.is_none_or(|genus| knowledge.is_below(class, genus)));
            found.extend(templates.map(|(genus, shape)| ((genus, filler), Some(shape))));
            for &(genus, own) in
                genera.iter().filter(|genus| genus.0 != filler && !genus.1.without(places).is_empty())
            {
                let parts = (Some(genus), filler);
                let taken = own.with(places);
                match label.leftovers(taken).next() {
                    None => found.push((parts, None)),
                    Some(_) => found.extend(
                        patterns
                            .links
                            .commonest((label.rest(taken), false), 1)
                            .map(|shape| (parts, Some(shape))),
                    ),
                }
            }
        };
        patterns.mentions.in_label(&label, &mut with_filler);
        let filler_of = |atom| knowledge.terms.as_class(*knowledge.terms.parts(atom).first()?);
        for filler in knowledge.parent_atoms(class).filter_map(filler_of) {
            let places = label.wording(filler, Places::default()).places;
            if !places.is_empty() {
                with_filler(filler, places);
            }
        }
        for &(genus, places) in &genera {
            let modifiers = patterns.modifiers.commonest(label.rest(places), PATTERNS_TRIED);
            found.extend(modifiers.map(|(shape, fillers)| ((Some(genus), fillers.0), Some(shape))));
        }
    }

    fn at_text(&self, class: ClassId, found: &mut Vec<Hint>) {
        let words = self.sources.lexicon.text_definition(class);
        if words.is_empty() || words.len() > MOST_WORDS {
            return;
        }
        let text = Label::new(self.sources.lexicon, words);
        for (genus, own) in self.genera(class, &text) {
            self.patterns.mentions.in_label(&text, &mut |filler, places| {
                let is_all = !places.meets(own) && text.leftovers(own.with(places)).count() <= PROPERTY_WORDS;
                if is_all {
                    found.push(((Some(genus), filler), None));
                }
            });
        }
    }
}
