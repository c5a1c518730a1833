//! Labels that are made of the names of an ancestor and of a filler, as "nectary epidermis" is for an epidermis that is
//! part of a nectary. They suggest a definition where the ontology has none to copy.

use std::cmp::Reverse;

use dismatch_el::{ClassId, RoleId, Term, TermId};
use dismatch_words::Kinship;

use super::mentions::Mentions;
use super::wording::{Label, Places};
use crate::evidence::lexicon::Lexicon;
use crate::knowledge::Knowledge;

/// Stands for the definition `genus and role some filler`.
#[derive(Clone, Copy)]
pub(crate) struct Composition {
    pub(crate) genus: ClassId,
    pub(crate) role: RoleId,
    pub(crate) filler: ClassId,
    pub(crate) source: Source,
    pub(crate) naming: FillerNaming,
}

/// What says that the class is so related to the filler, from the firmest to the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Source {
    OwnAxiom,
    Ancestor,
    /// No axiom does, but the classes with labels like this one all have such an axiom.
    Family,
}

/// How much of the filler's name the label has, from the most to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FillerNaming {
    Whole,
    /// All its words, and some in another form, as "cytosolic" for "cytosol".
    Inflected,
    /// Its main word but not all others, as "prophase" for "mitotic prophase".
    Shortened,
}

/// The property and the named filler of a restriction.
pub(super) fn as_restriction(knowledge: &Knowledge<'_>, atom: TermId) -> Option<(RoleId, ClassId)> {
    let Term::Some(role, filler) = *knowledge.terms.get(atom) else { return None };
    knowledge.terms.as_class(filler).filter(|&filler| knowledge.is_live(filler)).map(|filler| (role, filler))
}

#[derive(Clone, Copy)]
pub(crate) struct Composer<'c, 'a> {
    pub(crate) knowledge: &'c Knowledge<'a>,
    pub(crate) lexicon: &'c Lexicon,
    pub(crate) mentions: &'c Mentions,
}

impl<'c> Composer<'c, '_> {
    pub(super) fn label(&self, class: ClassId) -> Label<'c> {
        Label::new(self.lexicon, self.lexicon.label(class))
    }

    /// The classes that the label names word for word, and where.
    pub(super) fn named(&self, class: ClassId) -> Vec<(ClassId, Places)> {
        let mut named = Vec::new();
        self.mentions.in_label(&self.label(class), &mut |other, places| named.push((other, places)));
        named.retain(|&(other, _)| !self.knowledge.is_below(other, class));
        named.sort_unstable_by_key(|&(other, places)| (self.knowledge.rank(other), places));
        named
    }

    /// Those that the axioms of the class or of its ancestors bear out. Only the best worded are kept.
    pub(super) fn by_axioms(&self, class: ClassId) -> Vec<Composition> {
        let knowledge = self.knowledge;
        let mut genera = self.named(class);
        genera.retain(|&(genus, _)| knowledge.is_below(class, genus));
        if genera.is_empty() {
            return Vec::new();
        }
        let label = self.label(class);
        let own = knowledge.parent_atoms(class).map(|atom| (class, atom));
        let inherited = knowledge
            .ancestors(class)
            .flat_map(|above| knowledge.stated_above(above).map(move |atom| (above, atom)));
        let mut found = Vec::new();
        for (holder, atom) in own.chain(inherited) {
            let Some((role, filler)) = as_restriction(knowledge, atom) else { continue };
            // What holds of the whole genus tells the class from none of the others.
            let mut open = genera
                .iter()
                .filter(|&&(genus, _)| genus != filler && !knowledge.is_below(genus, holder))
                .peekable();
            if open.peek().is_none() || knowledge.is_below(filler, class) {
                continue;
            }
            let Some((places, naming)) = self.filler_naming(&label, filler) else { continue };
            let fitting = open.filter(|&&(_, own)| is_made_of(&label, own, places));
            let best = fitting
                .min_by_key(|&&(_, own)| (own.count() - own.without(places).count(), Reverse(own.count())));
            let source = if holder == class { Source::OwnAxiom } else { Source::Ancestor };
            if let Some(&(genus, _)) =
                best.filter(|_| source == Source::OwnAxiom || naming != FillerNaming::Shortened)
            {
                found.push(Composition { genus, role, filler, source, naming });
            }
        }
        let best = found.iter().map(|one| (one.naming, one.source)).min();
        found.retain(|one| Some((one.naming, one.source)) == best);
        found.sort_by_key(|one| {
            (knowledge.rank(one.filler), &knowledge.ontology.role(one.role).iri, knowledge.rank(one.genus))
        });
        found.dedup_by_key(|one| (one.filler, one.role));
        found
    }

    /// A label without the filler's main word is about something else: "valve formation" is about the valve, and not
    /// about the "valve development" that it is a part of.
    fn filler_naming(&self, label: &Label<'_>, filler: ClassId) -> Option<(Places, FillerNaming)> {
        let wording = label.wording(filler, Places::default());
        if wording.places.is_empty() {
            return None;
        }
        let name = self.label(filler);
        // A synonym such as "pathway" for "pathway or network" is only a piece of the label.
        let is_piece = wording.places.count() < name.words.len()
            && label.at(wording.places).all(|word| name.words.contains(&word));
        if wording.lacks.is_none() && !is_piece {
            return Some((
                wording.places,
                if wording.is_whole() { FillerNaming::Whole } else { FillerNaming::Inflected },
            ));
        }
        let head = name.at(name.head()).next()?;
        let has_head =
            label.at(wording.places).any(|word| self.lexicon.vocabulary.kinship(word, head) >= Kinship::Stem);
        if has_head && (wording.is_by_label || is_piece) {
            Some((wording.places, FillerNaming::Shortened))
        } else {
            None
        }
    }
}

/// Whether the genus and the filler leave no word of the label over, and each has one of its own.
pub(super) fn is_made_of(label: &Label<'_>, genus: Places, filler: Places) -> bool {
    label.leftovers(genus.with(filler)).next().is_none()
        && label.leftovers(genus).next().is_some()
        && label.leftovers(filler).next().is_some()
}
