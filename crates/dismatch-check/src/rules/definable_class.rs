//! `definable-class`

use super::about::About;
pub(super) const ABOUT: About = About {
    summary: "An undefined class has a likely logical definition.",
    details: "\
Without a definition a reasoner cannot classify a class, nor see that it is a duplicate. A suggestion follows
the ontology's own definitions, or is put together from the class's label and axioms. The reasoner confirms every
suggestion, and the first ones of a report all together. `dismatch define` runs this rule; `check` does so only if it
is given a severity.

    'hand bone' EquivalentTo bone and 'part of' some hand
    'foot bone' SubClassOf bone

Suggested: `'foot bone' EquivalentTo bone and 'part of' some foot`.",
    advice: "Adopt the definition if everything that meets it belongs to the class, and the other way round.",
    find: None,
};
