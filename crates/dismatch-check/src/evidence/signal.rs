//! The features of two classes as numbers from 0 to 1, which is what weights are fitted to.

use dismatch_words::Contrast;
use strum::VariantArray;

use super::feature::Feature;
use super::models::linear::Input;
use super::rewordings::kinds::{Loan, Rewording, Tie};
use crate::knowledge::neighbours::Direction;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub(crate) enum Signal {
    Names,
    SameName,
    Labels,
    InContext,
    Texts,
    SameText,
    Reworded,
    Lent,
    LentPart,
    LentLoosely,
    SeparateEntries,
    Reference,
    SharedParent,
    Above,
    Below,
    Definitions,
    TextsDiffer,
    OtherReferences,
    Opposites,
    NamesContrast,
    TextsContrast,
    Convention,
    SpeltOut,
    LooselyAlike,
    Templated,
    Related,
    OneBelowOther,
    OnlySubclass,
    AddsWords,
    Outdone,
    Taken,
    LoneWordsAlike,
    LoneWordsAbove,
    DifferAsAgreed,
}

impl Input for Signal {
    fn index(self) -> usize {
        self as usize
    }
}

/// What a feature adds to each signal.
pub(crate) fn signals(feature: Feature) -> impl Iterator<Item = (Signal, f64)> {
    let one = |signal, value| [Some((signal, value)), None];
    let found = match feature {
        Feature::NamesAgree { share, .. } => {
            [Some((Signal::Names, share)), Some((Signal::SameName, share.powi(8)))]
        }
        Feature::LabelsAgree(share) => one(Signal::Labels, share),
        Feature::LabelsAgreeInContext { gain, .. } => one(Signal::InContext, gain),
        Feature::TextsAgree(1.0) => [Some((Signal::Texts, 1.0)), Some((Signal::SameText, 1.0))],
        Feature::TextsAgree(share) => {
            [Some((Signal::Texts, share)), Some((Signal::TextsDiffer, (1.0 - share).powi(4)))]
        }
        // Initials agree by chance too often to say anything by themselves.
        Feature::Reworded(Rewording::Acronym(_)) => [None; 2],
        Feature::Reworded(_) => one(Signal::Reworded, 1.0),
        Feature::Lent(Loan { tie: Tie::Label | Tie::Mapping, .. }) => one(Signal::Lent, 1.0),
        Feature::Lent(Loan { tie: Tie::Part, .. }) => one(Signal::LentPart, 1.0),
        Feature::Lent(_) => one(Signal::LentLoosely, 1.0),
        Feature::SeparateEntries(_) => one(Signal::SeparateEntries, 1.0),
        Feature::SharedReference(..) => one(Signal::Reference, 1.0),
        Feature::OtherReferences => one(Signal::OtherReferences, 1.0),
        Feature::SharedParent => one(Signal::SharedParent, 1.0),
        Feature::NeighboursMatch(Direction::Up, share) => one(Signal::Above, share),
        Feature::NeighboursMatch(Direction::Down, share) => one(Signal::Below, share),
        Feature::DefinitionsMatch => one(Signal::Definitions, 1.0),
        Feature::NamesContrast(Contrast::Between(..)) | Feature::OtherTags => one(Signal::Opposites, 1.0),
        Feature::NamesContrast(_) => one(Signal::NamesContrast, 1.0),
        Feature::TextsContrast(_) => one(Signal::TextsContrast, 1.0),
        Feature::Convention(_) => one(Signal::Convention, 1.0),
        Feature::SpeltOut(_) | Feature::Copied(_) => one(Signal::SpeltOut, 1.0),
        Feature::LooselyAlike(..) => one(Signal::LooselyAlike, 1.0),
        Feature::Templated => one(Signal::Templated, 1.0),
        Feature::Related => one(Signal::Related, 1.0),
        Feature::OneBelowOther { .. } => one(Signal::OneBelowOther, 1.0),
        Feature::OnlySubclassOf(_) => one(Signal::OnlySubclass, 1.0),
        Feature::AddsWords => one(Signal::AddsWords, 1.0),
        Feature::LoneWordsAlike(share) => one(Signal::LoneWordsAlike, share),
        Feature::Taken => one(Signal::Taken, 1.0),
        Feature::LoneWordsAbove(share) => one(Signal::LoneWordsAbove, share),
        Feature::DifferAsAgreed(..) => one(Signal::DifferAsAgreed, 1.0),
        Feature::Outdone(gap) => one(Signal::Outdone, gap),
        _ => [None; 2],
    };
    found.into_iter().flatten()
}
