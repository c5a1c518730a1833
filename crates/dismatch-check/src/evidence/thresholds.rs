//! The thresholds by which features are observed and candidates are chosen. What weighs features is in `models/`.

use dismatch_words::Credits;

// What words count for

pub(super) const CREDITS: Credits = Credits {
    inflection: 0.9,
    stem: 0.6,
    substitute: 0.85,
    start: 0.75,
    lone_word: 0.88,
    reordered_name: 0.93,
    reworded_text: 0.95,
};
/// What a match counts for on each side that is a synonym of this kind.
pub(super) const RELATED_SYNONYM: f64 = 0.92;
pub(super) const BROAD_OR_NARROW_SYNONYM: f64 = 0.75;
pub(super) const ABBREVIATION: f64 = 0.7;
/// A synonym of one word with at most this many letters is an abbreviation.
pub(super) const ABBREVIATION_LETTERS: usize = 5;
/// A synonym that more classes have than this is a category, and names none of them.
pub(super) const MOST_BEARERS: usize = 2;
/// A text definition with fewer words is too short to tell that two classes are one.
pub(crate) const LEAST_TEXT_WORDS: usize = 5;
/// Words in brackets are semantic tags in a file where this share of the labels ends in some.
pub(super) const TAGGED_SHARE: f64 = 0.9;
/// Synonyms have scopes if one in this many is exact.
pub(super) const SCOPED_SHARE: usize = 10;
/// What a match counts for where the name is put together from the class's logical definition.
pub(super) const IMPLIED_NAME: f64 = 0.98;
/// What a word counts for if it is found only in a text definition or a loose synonym.
pub(super) const INDIRECT: f64 = 0.75;
/// The same in a synonym of a class of the expression.
pub(super) const IN_SYNONYM: f64 = 0.9;
/// The same in the text of the class with the shorter label.
pub(super) const IN_OTHER_TEXT: f64 = 0.7;
/// How much of a missing word's weight its context can supply.
pub(super) const FROM_CONTEXT: f64 = 0.75;
/// A difference that this many pairs of labels show is a convention.
pub(super) const CONVENTION_PAIRS: usize = 8;
/// Texts that agree this far follow one pattern.
pub(crate) const ONE_PATTERN: f64 = 0.5;

// Patterns

/// A label with less of a class's name than this does not name it at all.
pub(super) const LEAST_WORDED: f64 = 0.34;
/// With this much of its name in the label, a class of a definition is a variable of its pattern.
pub(super) const WELL_WORDED: f64 = 0.5;
/// How many cases the habit for a wider kind of class counts as.
pub(super) const WIDER_CASES: f64 = 2.0;
/// So many classes that are built alike are a family.
pub(crate) const LEAST_FAMILY: usize = 3;
/// Classes that are built alike agree if this share of them does.
pub(crate) const UNANIMOUS_SHARE: f64 = 0.9;
/// A part without a variable belongs to a pattern, and not just to its examples, once this many definitions have it.
pub(super) const LEAST_WITH_FIXED_PART: usize = 3;

// Two classes

/// A quick estimate need not know how much less than this two classes' names agree.
pub(super) const UNLIKE_NAMES: f64 = 0.6;
/// Two classes are agreed, and support their neighbours, if their names agree this far and no others' do better.
pub(crate) const AGREED_NAMES: f64 = 0.8;
/// Names that mean the same in other words count as agreeing this far.
pub(crate) const REWORDED_NAMES: f64 = 0.9;
/// What an agreed pair counts for with each further step that it is away.
pub(crate) const PER_STEP: f64 = 0.75;

// Choosing candidates

/// No guess below this is solved, even when the user asks for the best few whatever their score.
pub(crate) const LEAST_ESTIMATE: f64 = 0.3;
/// Names that have less than this share of their words in common are not compared.
pub(crate) const LEAST_OVERLAP_WITHIN: f64 = 0.5;
pub(crate) const LEAST_OVERLAP_ACROSS: f64 = 0.3;
/// For a variable on each side, one of the two must be explained this well by the other side's conjuncts.
pub(crate) const LEAST_LEAD: f64 = 0.5;
/// In a shortlist, an asserted parent weighs as much as a rare word.
pub(crate) const PARENT_WEIGHT: f64 = 5.0;
/// What a shared word's weight counts for in a shortlist.
pub(crate) const SHARED_IN_SHORTLIST: f64 = 200.0;
/// The same among the partners of a class that depends on the user's variables.
pub(crate) const SHARED_AMONG_PARTNERS: f64 = 300.0;
/// What the weight of a word that is not shared counts for in both.
pub(crate) const NOT_SHARED: f64 = -100.0;

// Requested terms

/// A class has most words of a term if it has this share of their weight.
pub(crate) const MOSTLY_FOUND: f64 = 0.75;

// Other rules

/// Classes or properties with one label or identifier. Those that share a synonym score no higher.
pub(crate) const SHARED_LABEL: f64 = 0.9;
/// Classes that share only synonyms are a warning from this score on. It is a score of a fitted model, so compare
/// the findings on real ontologies after a new fit.
pub(crate) const LEAST_BY_SYNONYMS: f64 = 0.48;
/// So many groups of namesakes between disjoint classes show that an ontology repeats its labels on purpose.
pub(crate) const REPEATED_ON_PURPOSE: usize = 5;
/// Classes whose definitions differ only in an obsolete class and its replacement.
pub(crate) const SAME_BY_REPLACEMENT: f64 = 0.9;
/// Properties that share a synonym.
pub(crate) const SHARED_SYNONYM: f64 = 0.6;
/// A class that is unsatisfiable because another one is.
pub(crate) const INHERITED: f64 = 0.5;
