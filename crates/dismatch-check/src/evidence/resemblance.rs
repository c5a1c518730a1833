//! How much a requested term resembles a class, as numbers that `fit/fit_lookup.py` fits weights to.
//!
//! A request has little but a name, and that is another person's wording. So its words are sought more loosely than
//! those of two classes are, and in all that is said about the class.

use dismatch_el::ClassId;
use dismatch_owl::NameKind;
use dismatch_words::{Contrast, NearWords, Word, letter_agreement};
use smallvec::SmallVec;
use strum::{EnumCount, VariantArray};

use super::feature::Feature;
use super::models::linear::Input;
use super::patterns::wording::Label;
use super::rewordings::kinds::{Loan, Rewording};
use super::sources::Sources;

/// Each is a number, mostly from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, VariantArray)]
pub(crate) enum Resemblance {
    // The words that the request shares with the class's label, and with the likest of all its names
    Label,
    AnyName,
    /// A high power of the last, which only names that are nearly the same keep.
    CloseName,
    /// The same for the likest class that is asserted to be below it.
    Subclass,

    // The share of the request's words that is found
    InNames,
    InText,
    InContext,
    AllInContext,
    /// The most of one exact name that the request has.
    NameInRequest,
    WholeNameInRequest,
    SameHead,
    /// How alike the words are spelt that only one of the two has.
    LoneLetters,
    /// The class's name has a number or a code that the request lacks.
    SurplusMarker,

    // As for two classes
    NamesAgree,
    SameWords,
    Reworded,
    Initials,
    Lent,
    LentLoosely,
    SeparateEntries,
    Opposites,
    NamesContrast,
    Convention,
    TextsAgree,
    TextsDiffer,
    SharedParent,
    AboveRequest,
    Related,

    // The logarithms of counts
    Descendants,
    /// How many words the request has.
    Words,
    /// How many the class's label has, and how many of those the request lacks.
    LabelWords,
    SurplusWords,
}

impl Input for Resemblance {
    fn index(self) -> usize {
        self as usize
    }
}

/// What a word must count for in the place of another to be found at all.
const FOUND: f64 = 0.6;
const CLOSE_POWER: i32 = 6;

pub(crate) struct Resemblances([f64; Resemblance::COUNT]);

impl Resemblances {
    pub(crate) fn values(&self) -> impl Iterator<Item = (Resemblance, f64)> {
        Resemblance::VARIANTS.iter().copied().zip(self.0)
    }

    pub(crate) fn get(&self, input: Resemblance) -> f64 {
        self.0[input.index()]
    }

    pub(crate) fn raise(&mut self, input: Resemblance, value: impl Into<f64>) {
        self.0[input.index()] = self.get(input).max(value.into());
    }

    fn add_feature(&mut self, feature: Feature) {
        match feature {
            Feature::NamesAgree { share, .. } => {
                self.raise(Resemblance::NamesAgree, share);
                self.raise(Resemblance::SameWords, share.powi(2 * CLOSE_POWER));
            }
            Feature::Reworded(Rewording::Acronym(_)) => self.raise(Resemblance::Initials, true),
            Feature::Reworded(_) => self.raise(Resemblance::Reworded, true),
            Feature::Lent(Loan { tie, .. }) if tie.is_firm() => self.raise(Resemblance::Lent, true),
            Feature::Lent(_) => self.raise(Resemblance::LentLoosely, true),
            Feature::SeparateEntries(_) => self.raise(Resemblance::SeparateEntries, true),
            Feature::NamesContrast(Contrast::Between(..) | Contrast::Order) | Feature::OtherTags => {
                self.raise(Resemblance::Opposites, true)
            }
            Feature::NamesContrast(_) => self.raise(Resemblance::NamesContrast, true),
            Feature::Convention(_) => self.raise(Resemblance::Convention, true),
            Feature::TextsAgree(share) => {
                self.raise(Resemblance::TextsAgree, share * share);
                self.raise(Resemblance::TextsDiffer, (1.0 - share).powi(4));
            }
            Feature::SharedParent => self.raise(Resemblance::SharedParent, true),
            Feature::OneBelowOther { .. } => self.raise(Resemblance::AboveRequest, true),
            Feature::Related => self.raise(Resemblance::Related, true),
            _ => {}
        }
    }
}

/// One name of a request.
pub(crate) struct Wanted<'w, 'a> {
    sources: &'w Sources<'a>,
    near: &'w NearWords,
    name: &'w [Word],
    /// Without its prepositions.
    pub(crate) words: SmallVec<[Word; 8]>,
}

/// What each wanted word, and each of some others, counts for on the other side.
struct Alignment {
    wanted: SmallVec<[f64; 8]>,
    other: SmallVec<[(Word, f64); 8]>,
}

impl<'w, 'a> Wanted<'w, 'a> {
    pub(crate) fn new(sources: &'w Sources<'a>, near: &'w NearWords, name: &'w [Word]) -> Self {
        let words = name.iter().copied().filter(|&word| !sources.vocabulary.is_preposition(word)).collect();
        Self { sources, near, name, words }
    }

    fn aligned(&self, words: &[Word]) -> Alignment {
        let mut alignment =
            Alignment { wanted: smallvec::smallvec![0.0; self.words.len()], other: SmallVec::new() };
        for &other in words.iter().filter(|&&word| !self.sources.vocabulary.is_preposition(word)) {
            let mut best = 0.0f64;
            for (found, &word) in alignment.wanted.iter_mut().zip(&self.words) {
                let credit = self.near.credit(word, other);
                *found = found.max(credit);
                best = best.max(credit);
            }
            alignment.other.push((other, best));
        }
        alignment
    }

    /// A rare word counts for much more than a common one.
    fn share(&self, credits: impl Iterator<Item = (Word, f64)>) -> f64 {
        let mut found = 0.0;
        let mut total = 0.0;
        for (word, credit) in credits {
            let weight = self.sources.vocabulary.weight(word).powi(2);
            found += credit * weight;
            total += weight;
        }
        if total > 0.0 { found / total } else { 0.0 }
    }

    fn own_share(&self, credits: &[f64]) -> f64 {
        self.share(self.words.iter().copied().zip(credits.iter().copied()))
    }

    fn observe(&self, class: ClassId, found: &mut Resemblances) {
        let lexicon = self.sources.lexicon;
        let mut in_names = self.aligned(&[]).wanted;
        let mut likest = None;
        for name in lexicon.names(class) {
            let alignment = self.aligned(name.words);
            let of_name = self.share(alignment.other.iter().copied());
            let overlap = (self.own_share(&alignment.wanted) * of_name).sqrt();
            if name.kind == NameKind::Label {
                found.raise(Resemblance::Label, overlap);
            }
            if name.is_exact() {
                found.raise(Resemblance::NameInRequest, of_name);
                found.raise(Resemblance::WholeNameInRequest, of_name.powi(2 * CLOSE_POWER));
                found.raise(Resemblance::SameHead, self.head_credit(name.words));
            }
            raise_each(&mut in_names, &alignment.wanted);
            if likest.as_ref().is_none_or(|&(best, _)| overlap > best) {
                likest = Some((overlap, alignment));
            }
        }
        if let Some((overlap, alignment)) =
            likest.filter(|likest| likest.0 >= found.get(Resemblance::AnyName))
        {
            found.raise(Resemblance::AnyName, overlap);
            found.raise(Resemblance::CloseName, overlap.powi(CLOSE_POWER));
            self.observe_differences(&alignment, found);
        }
        let in_text = self.aligned(lexicon.text_definition(class)).wanted;
        let mut in_context = self.aligned(&self.sources.context_words(class)).wanted;
        raise_each(&mut in_context, &in_text);
        raise_each(&mut in_context, &in_names);
        let label = self.aligned(lexicon.label(class)).other;
        found.raise(Resemblance::LabelWords, (label.len() as f64).ln_1p());
        found.raise(
            Resemblance::SurplusWords,
            label.iter().map(|&(_, credit)| 1.0 - credit).sum::<f64>().ln_1p(),
        );
        found.raise(Resemblance::InNames, self.own_share(&in_names));
        found.raise(Resemblance::InText, self.own_share(&in_text));
        found.raise(Resemblance::InContext, self.own_share(&in_context));
        found.raise(
            Resemblance::AllInContext,
            !in_context.is_empty() && in_context.iter().all(|&credit| credit >= FOUND),
        );
    }

    fn head_credit(&self, name: &[Word]) -> f64 {
        let [own, other] = [self.name, name].map(|words| {
            let label = Label::new(self.sources.lexicon, words);
            label.at(label.head()).next()
        });
        own.zip(other).map_or(0.0, |(own, other)| self.near.credit(own, other))
    }

    /// These replace what a less alike name of the request gave.
    fn observe_differences(&self, alignment: &Alignment, found: &mut Resemblances) {
        let vocabulary = self.sources.vocabulary;
        let own = self.words.iter().zip(&alignment.wanted);
        let missing: Vec<_> = own.filter(|&(_, &credit)| credit < FOUND).map(|(&word, _)| word).collect();
        let surplus: Vec<_> =
            alignment.other.iter().filter(|&&(_, credit)| credit < FOUND).map(|&(word, _)| word).collect();
        for (input, value) in [
            (Resemblance::LoneLetters, letter_agreement(vocabulary, &missing, &surplus)),
            (Resemblance::SurplusMarker, surplus.iter().any(|&word| vocabulary.is_marker(word)).into()),
            (Resemblance::Words, (self.words.len() as f64).ln_1p()),
        ] {
            found.0[input.index()] = value;
        }
    }
}

fn raise_each(credits: &mut [f64], others: &[f64]) {
    for (credit, &other) in credits.iter_mut().zip(others) {
        *credit = credit.max(other);
    }
}

/// `features` are those of the request and the class as two classes.
pub(crate) fn observe(
    sources: &Sources<'_>,
    names: &[Wanted<'_, '_>],
    class: ClassId,
    features: &[Feature],
) -> Resemblances {
    let mut found = Resemblances([0.0; Resemblance::COUNT]);
    for name in names {
        name.observe(class, &mut found);
    }
    for &feature in features {
        found.add_feature(feature);
    }
    found.raise(Resemblance::Descendants, (sources.knowledge.descendants(class) as f64).ln_1p());
    found
}
