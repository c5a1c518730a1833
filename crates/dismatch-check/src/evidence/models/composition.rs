//! The log-odds of a definition that a label is composed of, by weights that are set by hand.

use crate::evidence::clues::{Clue, Clues};
use crate::evidence::patterns::composition::{FillerNaming, Source};
use crate::evidence::patterns::families::Composed;

/// A whole name and an axiom of the class's own are enough for a suggestion. All else needs a family.
const WHOLE_NAME: f64 = 1.1;
const INFLECTED_NAME: f64 = 0.4;
const SHORTENED_NAME: f64 = -0.1;
const BY_ANCESTOR: f64 = -0.3;
const BY_FAMILY: f64 = -1.2;

// Each of these is multiplied by the logarithm of a count.

const PER_RELATIVE: f64 = 0.8;
const PER_PARENT_LEFT: f64 = -0.2;
const PER_RESTRICTION_LEFT: f64 = -0.8;
const PER_MOVED_CLASS: f64 = -0.4;
/// More relatives than this show no more.
const MOST_RELATIVES: usize = 12;

pub(crate) fn log_odds(Composed { composition, relatives }: &Composed, clues: &Clues) -> f64 {
    // Where other classes meet it too, the words that the label lacks were no mere abbreviation.
    if composition.naming == FillerNaming::Shortened && clues.has(Clue::Moved) {
        return f64::NEG_INFINITY;
    }
    let by_name = match composition.naming {
        FillerNaming::Whole => WHOLE_NAME,
        FillerNaming::Inflected => INFLECTED_NAME,
        FillerNaming::Shortened => SHORTENED_NAME,
    };
    let by_source = match composition.source {
        Source::OwnAxiom => 0.0,
        Source::Ancestor => BY_ANCESTOR,
        Source::Family => BY_FAMILY,
    };
    by_name
        + by_source
        + PER_RELATIVE * (relatives.len().min(MOST_RELATIVES) as f64).ln_1p()
        + PER_PARENT_LEFT * clues.get(Clue::ParentsLeft)
        + PER_RESTRICTION_LEFT * clues.get(Clue::RestrictionsLeft)
        + PER_MOVED_CLASS * clues.get(Clue::Moved)
}
