//! `unifiable-classes`

use super::about::About;
pub(super) const ABOUT: About = About {
    summary: "Two classes that are not yet equivalent become so if undefined classes get the suggested definitions.",
    details: "\
One idea was probably modelled twice, and no reasoner can see it while a definition is missing. Every
suggestion is confirmed by the reasoner. Whether it is what the authors meant is for a curator to say, and
the score ranks how likely that is. Other pairs with the same cause are listed with the suggestion.

    A EquivalentTo Patient and finding some 'head injury'
    B EquivalentTo Patient and finding some (injury and site some head)

Suggested: `'head injury' EquivalentTo injury and site some head`.",
    advice: "If the suggestion says what was meant, adopt it and merge the two classes. If they are meant to differ, sharpen a definition or a name until it shows how.",
    find: None,
};
