//! The names that are compared, as words.

use dismatch_el::ClassId;
use dismatch_words::Word;

use super::kinds::Entry;

pub(crate) type LentName<'w> = (Entry, &'w [Word]);

pub(crate) struct Names<'w> {
    /// How many vocabularies lend names, with all imports as one. Each may have an entry for the same thing.
    pub(crate) lenders: usize,
    pub(crate) labels: Vec<(ClassId, &'w [Word])>,
    /// The exact synonyms of those classes, and their further labels.
    pub(crate) synonyms: Vec<(ClassId, &'w [Word])>,
    /// The names of the entries of the vocabularies and imports. Those of one entry stand together.
    pub(crate) lent: Vec<LentName<'w>>,
    /// What the cross-references of those entries call them, as `ncithesaurus:Nasal_Cavity` does.
    pub(crate) lent_by_reference: Vec<LentName<'w>>,
}
