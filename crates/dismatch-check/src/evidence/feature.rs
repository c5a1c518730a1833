//! The named pieces of evidence. `features/` observes them, `models/` weighs them and `reasons.rs` words them.

use dismatch_el::{ClassId, TermId};
use dismatch_words::{Contrast, Word};

use super::rewordings::kinds::{Entry, Loan, Rewording};
use crate::knowledge::neighbours::Direction;

/// Which of a class's names matched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Naming {
    ShortName,
    /// A position among its labels and synonyms.
    Written(usize),
    /// The name that its logical definition spells out.
    Implied,
}

#[derive(Clone, Copy)]
pub(crate) enum Feature {
    // Two classes
    NamesAgree {
        names: [(ClassId, Naming); 2],
        share: f64,
    },
    LabelsAgree(f64),
    /// One label only adds words, which the other class's text and parents supply.
    LabelsAgreeInContext {
        share: f64,
        /// What that adds to the labels' own agreement.
        gain: f64,
    },
    TextsAgree(f64),
    /// Their labels or texts show that the names mean the same.
    Reworded(Rewording),
    /// A vocabulary or an import does.
    Lent(Loan),
    /// A vocabulary has each under an entry of its own.
    SeparateEntries([Entry; 2]),
    /// Their labels end in different semantic tags.
    OtherTags,
    /// Their definitions are the same but for this obsolete class, or another that is replaced too.
    Replaced(ClassId),
    /// One of them, and the position of a cross-reference that no third class has.
    SharedReference(ClassId, usize),
    /// Both refer to one source, and to different entries of it.
    OtherReferences,
    SharedParent,
    /// They share none, but one of the asserted superclasses of one is above the other too.
    NearbyParent,
    /// How far their parents and wholes, or their children and parts, are the same or agreed to be.
    NeighboursMatch(Direction, f64),
    /// Their definitions are the same, given the agreed pairs and the properties' names.
    DefinitionsMatch,
    /// By this much, the name of one agrees better with that of a third class.
    Outdone(f64),
    /// One of them is agreed to be a third class.
    Taken,
    /// How far the words that only one label has are spelt like those that only the other has.
    LoneWordsAlike(f64),
    /// The share of those words that are in the labels above the other class.
    LoneWordsAbove(f64),
    /// Their labels differ in the same words as those of this agreed pair.
    DifferAsAgreed(ClassId, ClassId),
    NamesContrast(Contrast),
    TextsContrast(Contrast),
    /// This many pairs of labels differ in the same way.
    Convention(usize),
    /// Only one label has this word, and the definitions bear that out.
    SpeltOut(Word),
    /// Only one label has this word, and one text stands for both.
    Copied(Word),
    /// The names agree through two words that only some synonyms use for each other.
    LooselyAlike(Word, Word),
    /// The labels differ, and so do text definitions that follow one pattern.
    Templated,
    Related,
    OneBelowOther {
        sub: ClassId,
        sup: ClassId,
    },
    /// The wider of those two, if all that is below it is the other or below that.
    OnlySubclassOf(ClassId),
    /// The label of the narrower one is that of the wider one with more words.
    AddsWords,
    /// Between the labels of a pair whose variables lie inside its definitions.
    PairContrast(Contrast),

    // A variable and an expression
    NameCovered {
        variable: ClassId,
        share: f64,
    },
    Conjunct {
        variable: ClassId,
        atom: TermId,
        is_genus: bool,
        support: Support,
    },
    ParentsRestated {
        variable: ClassId,
        restated: usize,
        parents: usize,
    },
    Subclasses {
        variable: ClassId,
        count: usize,
    },
    Opposed {
        variable: ClassId,
        contrast: Contrast,
    },
    /// A telling word that only one of the name and the expression has.
    Unexplained {
        variable: ClassId,
        word: Word,
    },
    Substituted {
        variable: ClassId,
        own: Word,
        other: Word,
    },
    NarrowerGenus {
        variable: ClassId,
        genus: ClassId,
    },

    // A whole suggestion
    /// No other class could stand for the expression where it is written.
    OnlyFit,
    /// How many other classes would move below those concerned.
    Moved(usize),
    /// Beside the pair, a class would become equivalent to one that it is below.
    Collapses {
        sub: ClassId,
        sup: ClassId,
    },
    Unguarded,
    /// A constraint asks for the pair.
    Asked,
    /// The pair follows from others that were chosen.
    Follows,
}

impl Feature {
    /// Whether it says that two names mean the same in other words.
    pub(crate) fn is_rewording(&self) -> bool {
        matches!(self, Self::Reworded(_) | Self::Lent(_))
    }

    /// Whether it counts against two classes because of a word that only one label has.
    pub(crate) fn is_about_differing_words(&self) -> bool {
        matches!(
            self,
            Self::NamesContrast(_) | Self::Convention(_) | Self::SpeltOut(_) | Self::LooselyAlike(..)
        )
    }

    /// Whether it comes from comparing the names or texts of two classes.
    pub(crate) fn is_about_words(&self) -> bool {
        matches!(
            self,
            Self::NamesAgree { .. }
                | Self::LabelsAgree(_)
                | Self::LabelsAgreeInContext { .. }
                | Self::TextsAgree(_)
                | Self::NamesContrast(_)
                | Self::TextsContrast(_)
                | Self::Convention(_)
                | Self::SpeltOut(_)
                | Self::Copied(_)
                | Self::LooselyAlike(..)
                | Self::Templated
                | Self::Reworded(_)
        )
    }
}

/// What bears a conjunct out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Support {
    Entailed,
    /// The share of its words that the variable's names and text have.
    Words(f64),
}

/// The features of one variable's definition.
pub(crate) enum Reading {
    AsName(Vec<Feature>),
    AsExpression(Vec<Feature>),
}

/// The features of a pair that is not itself defined.
pub(crate) struct OfPair {
    pub(crate) likeness: Vec<Feature>,
    /// What counts where the two do not look alike.
    pub(crate) distinction: Option<Feature>,
}

/// All that is observed of a suggestion.
pub(crate) struct Features {
    pub(crate) definitions: Vec<Reading>,
    pub(crate) pair: Option<OfPair>,
    pub(crate) overall: Vec<Feature>,
}
