//! How much two named classes look like one: by names, text definitions and place in the hierarchy.

use dismatch_el::ClassId;
use dismatch_owl::NameKind;

use super::contrast::Words;
use super::distinctions::Alias;
use super::lexicon::{Kinship, NameWords, Word};
use super::{Notes, Score, Scorer};
use crate::told::each_class;

/// The shares of a score. They add up to 1.
const NAME_SHARE: f64 = 0.55;
const LABEL_SHARE: f64 = 0.12;
const TEXT_SHARE: f64 = 0.25;
const PLACE_SHARE: f64 = 0.08;
/// The agreement of text definitions where one is missing. Two people's words for one thing agree no better.
const UNKNOWN_TEXT: f64 = 0.45;
/// Text definitions that agree less than this are about different things.
const UNRELATED_TEXT: f64 = 0.07;
/// The least score of two classes with the very same text definition, which is often just a copy.
const SAME_TEXT: f64 = 0.58;
/// What is left of the agreement of two names for each word that only one has. A long name does not
/// make such a word matter less.
const LONE_WORD: f64 = 0.88;
/// What a match counts for on each side that is a synonym of this kind.
const RELATED_SYNONYM: f64 = 0.92;
const BROAD_OR_NARROW_SYNONYM: f64 = 0.75;
/// What a match counts for where the name is put together from the class's logical definition.
const IMPLIED_NAME: f64 = 0.98;
/// The position of that name among the class's own.
const IMPLIED: usize = usize::MAX;

/// The best match between a name of one class and a name of the other.
#[derive(Default)]
struct Match<'a> {
    value: f64,
    words: [&'a [Word]; 2],
    positions: [Option<usize>; 2],
}

impl Scorer<'_> {
    /// The name that a logical definition spells out: its fillers' labels, then its genus's. Empty if one of
    /// them has no words.
    pub(crate) fn implied_name(&self, class: ClassId) -> Vec<Word> {
        let (knowledge, mut parts) = (self.knowledge, Vec::new());
        for atom in knowledge.told.definition(class).into_iter().flat_map(|term| knowledge.terms.atoms(term))
        {
            each_class(knowledge.terms, atom, &mut |used| {
                parts.push((knowledge.terms.as_class(atom).is_some(), knowledge.rank(used), used))
            });
        }
        parts.sort_unstable();
        let labels = parts.iter().map(|part| self.lexicon.label(part.2));
        if parts.len() < 2 || labels.clone().any(<[Word]>::is_empty) {
            Vec::new()
        } else {
            labels.flatten().copied().collect()
        }
    }

    pub(super) fn likeness(&self, a: ClassId, b: ClassId, notes: Notes) -> Score {
        let (knowledge, lexicon, mut score) = (self.knowledge, &self.lexicon, Score::new(notes));
        let (a, b) = knowledge.ordered(a, b);
        let implied = [a, b].map(|class| self.implied_name(class));
        let best = self.best_match([a, b], &implied);
        let labels = [a, b].map(|class| lexicon.label(class));
        let by_label = self.similarity(labels[0], labels[1]);
        // A label with nothing of the other in it is a mere code, and the definition stands in for it.
        let is_by_definition = by_label == 0.0 && best.positions.contains(&Some(IMPLIED));
        let by_label = if is_by_definition { best.value } else { by_label };
        let by_text = self.text_agreement(a, b);
        let by_name = best.value.max(self.in_context(a, b, by_label));
        let shares_parent =
            self.stated_above(a).any(|parent| self.stated_above(b).any(|other| other == parent));
        let text_worth = by_text.map_or(UNKNOWN_TEXT, |agreement| {
            if agreement < UNRELATED_TEXT { -UNKNOWN_TEXT } else { agreement.max(UNKNOWN_TEXT) }
        });
        let by_place = if shares_parent { 1.0 } else { 0.4 };
        score.value = NAME_SHARE * by_name.powi(2)
            + LABEL_SHARE * by_label
            + TEXT_SHARE * text_worth
            + PLACE_SHARE * by_place;
        if by_text.is_some_and(|agreement| agreement > 0.99) {
            score.value = score.value.max(SAME_TEXT + (1.0 - SAME_TEXT) * by_name.powi(2));
        }

        score.note(best.value >= 0.6, || {
            let [first, second] = [(a, best.positions[0]), (b, best.positions[1])]
                .map(|(class, position)| self.name_text(class, position));
            format!("{first} and {second} agree to {:.0}%", 100.0 * best.value)
        });
        if let Some(agreement) = by_text {
            score.note(agreement >= 0.5, || {
                format!("their text definitions agree to {:.0}%", 100.0 * agreement)
            });
        }
        if shares_parent {
            score.note(true, || "they have an asserted superclass in common".into());
        }
        let (left, right) = self.leftovers(labels[0], labels[1]);
        let alias = match best.words[0] == labels[1] || best.words[1] == labels[0] {
            true if best.value > RELATED_SYNONYM => Alias::Exact,
            // An inexact synonym is often just the label with a word less or more.
            true if !left.is_empty() && !right.is_empty() => Alias::Related,
            _ => Alias::None,
        };
        if !is_by_definition {
            self.weigh_wording([a, b], best.words, alias, &mut score);
        }
        self.weigh_relations([a, b], &mut score);
        score
    }

    fn name_text(&self, class: ClassId, position: Option<usize>) -> String {
        let entity = self.knowledge.ontology.class(class);
        match position.map(|position| entity.names.get(position)) {
            Some(Some(name)) if *name.text == *entity.label() => format!("the label \"{}\"", name.text),
            Some(Some(name)) => format!("the synonym \"{}\" of '{}'", name.text, entity.label()),
            Some(None) => format!("the words in the definition of '{}'", entity.label()),
            None => format!("the name \"{}\"", entity.label()),
        }
    }

    fn best_match<'s>(&'s self, classes: [ClassId; 2], implied: &'s [Vec<Word>; 2]) -> Match<'s> {
        let names = |side: usize| {
            let written = self.lexicon.names(classes[side]).map(|name| match name.kind {
                NameKind::Label | NameKind::ExactSynonym => (1.0, name),
                NameKind::RelatedSynonym => (RELATED_SYNONYM, name),
                _ => (BROAD_OR_NARROW_SYNONYM, name),
            });
            // Two definitions with the same words differ in their logic, which is no sign of sameness.
            let implied = Some(&implied[side][..]).filter(|_| implied[1 - side].is_empty());
            written.chain(implied.map(|words| {
                (IMPLIED_NAME, NameWords { words, kind: NameKind::RelatedSynonym, position: Some(IMPLIED) })
            }))
        };
        let mut best = Match::default();
        for (first_worth, first) in names(0) {
            for (second_worth, second) in names(1) {
                let is_abbreviation = |name: &NameWords<'_>| {
                    name.position > Some(0)
                        && matches!(name.words, [only] if self.lexicon.text(*only).len() <= 5 || self.lexicon.is_marker(*only))
                };
                let worth = first_worth
                    * second_worth
                    * if is_abbreviation(&first) || is_abbreviation(&second) { 0.7 } else { 1.0 };
                let value =
                    if worth > best.value { worth * self.similarity(first.words, second.words) } else { 0.0 };
                if value > best.value {
                    best = Match {
                        value,
                        words: [first.words, second.words],
                        positions: [first.position, second.position],
                    };
                }
            }
        }
        best
    }

    /// The weighted share of words that two names have in common, less a little for another order.
    fn similarity(&self, a: &[Word], b: &[Word]) -> f64 {
        let lexicon = &self.lexicon;
        let mut unmatched = Words::from_slice(b);
        let (mut shared, mut total, mut lone) = (0.0, 0.0, 0.0);
        for &word in a {
            let closest = unmatched
                .iter()
                .enumerate()
                .map(|(at, &other)| (lexicon.kinship(word, other), std::cmp::Reverse(at)))
                .max();
            let credit = match closest {
                Some((Kinship::Same, _)) => 1.0,
                Some((Kinship::Stem | Kinship::Start, at))
                    if self.is_latin_inflection(word, unmatched[at.0]) =>
                {
                    0.9
                }
                Some((Kinship::Stem, _)) => 0.6,
                _ => 0.0,
            };
            let partner = closest.filter(|_| credit > 0.0).map_or(word, |(_, at)| unmatched.remove(at.0));
            let weight = (lexicon.weight(word) + lexicon.weight(partner)) / 2.0;
            (shared, total, lone) =
                (shared + credit * weight, total + weight, lone + (1.0 - credit) * weight.min(1.0));
        }
        total += unmatched.iter().map(|&word| lexicon.weight(word)).sum::<f64>();
        lone += unmatched.iter().map(|&word| lexicon.weight(word).min(1.0)).sum::<f64>();
        match if total > 0.0 { shared / total * LONE_WORD.powf(lone) } else { 0.0 } {
            value if value > 0.999 && a != b => 0.93,
            _ if a.len() != b.len()
                && !a.is_empty()
                && a.len().abs_diff(b.len()) == 1
                && lexicon.fused(a) == lexicon.fused(b) =>
            {
                1.0
            }
            value => value,
        }
    }

    /// Where one label only adds words, how alike the labels are once the other class's text and parents
    /// may supply them: "cardia of stomach", and a "cardia" that is part of the stomach.
    fn in_context(&self, a: ClassId, b: ClassId, by_label: f64) -> f64 {
        let (knowledge, lexicon) = (self.knowledge, &self.lexicon);
        let (extra, short) = match self.leftovers(lexicon.label(a), lexicon.label(b)) {
            (left, right) if left.is_empty() => (right, a),
            (left, right) if right.is_empty() => (left, b),
            _ => return 0.0,
        };
        let is_repeat = |word: &Word| lexicon.label(short).contains(word);
        if knowledge.is_below(a, b)
            || knowledge.is_below(b, a)
            || extra.iter().any(is_repeat)
            || lexicon.label(short).is_empty()
        {
            return 0.0;
        }
        // A new last word makes another kind of thing, unless it only names the parent.
        let head = |class| {
            lexicon.label(class).split(|&word| lexicon.is_preposition(word)).next().and_then(<[Word]>::last)
        };
        let supplied = if head(a) == head(b) {
            self.coverage(&extra, &[(&self.context_words(short), 1.0), (lexicon.text_definition(short), 0.7)])
        } else {
            let parents =
                knowledge.told.parent_atoms(short).filter_map(|atom| knowledge.terms.as_class(atom));
            self.coverage(&extra, &[(&parents.filter_map(head).copied().collect::<Vec<_>>(), 1.0)])
        };
        by_label + (1.0 - by_label) * 0.75 * supplied
    }

    pub(super) fn text_agreement(&self, a: ClassId, b: ClassId) -> Option<f64> {
        /// Shorter texts are placeholders such as "TBD".
        const LEAST_WORDS: usize = 3;
        let [first, second] = [a, b].map(|class| self.lexicon.text_definition(class));
        if first.len().min(second.len()) < LEAST_WORDS {
            return None;
        }
        let weight = |words: &[Word]| words.iter().map(|&word| self.lexicon.weight(word)).sum::<f64>();
        let (left, right) = self.leftovers(first, second);
        let agreement = 1.0 - (weight(&left) + weight(&right)) / (weight(first) + weight(second));
        // Definitions are written from templates, so a few words of difference say much.
        let agreement = agreement * if left.is_empty() && right.is_empty() { 1.0 } else { LONE_WORD };
        Some(if first == second { 1.0 } else { agreement.min(0.95) })
    }
}
