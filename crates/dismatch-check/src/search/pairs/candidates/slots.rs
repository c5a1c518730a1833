//! Definitions that are the same but for one place.
//!
//! A definition with a hole in it is hashed, so that definitions which agree around the hole meet in one
//! group. Words and asserted parents then choose within the group.

use dismatch_el::{ClassId, Term, TermId, Terms};

use crate::knowledge::Knowledge;
use crate::solve::variables::Variables;
use dismatch_words::summand;

/// What is around a whole definition.
const NOTHING_AROUND: u64 = 0;

/// One conjunction inside a definition.
pub(super) struct Site {
    pub(super) class: ClassId,
    /// The hash of the definition around the conjunction.
    pub(super) around: u64,
    pub(super) atoms: Vec<TermId>,
}

impl Site {
    pub(super) fn is_nested(&self) -> bool {
        self.around != NOTHING_AROUND
    }
}

/// A variable that is a conjunct of a site.
#[derive(Clone, Copy)]
pub(super) struct Slot<'s> {
    pub(super) site: &'s Site,
    pub(super) variable: ClassId,
    pub(super) atom: TermId,
}

impl Slot<'_> {
    pub(super) fn company(&self) -> impl Iterator<Item = TermId> {
        self.site.atoms.iter().copied().filter(|&other| other != self.atom)
    }
}

/// The hash of a place with these conjuncts beside it, in any order.
pub(super) fn place(around: u64, beside: impl Iterator<Item = TermId>) -> u64 {
    beside.fold(summand((around, 1)), |sum, atom| sum.wrapping_add(summand(atom)))
}

pub(super) fn sites(knowledge: &Knowledge<'_>) -> Vec<Site> {
    let mut classes = knowledge.defined_classes();
    classes.sort_by_key(|&class| knowledge.rank(class));
    let mut sites = Vec::new();
    for class in classes {
        for &(definition, _) in knowledge.told.definitions(class) {
            add_sites(knowledge.terms, class, NOTHING_AROUND, definition, &mut sites);
        }
    }
    sites
}

fn add_sites(terms: &Terms, class: ClassId, around: u64, conjunction: TermId, sites: &mut Vec<Site>) {
    for atom in terms.atoms(conjunction) {
        if let Term::Some(role, filler) = *terms.get(atom) {
            let outside = place(around, terms.atoms(conjunction).filter(|&other| other != atom));
            add_sites(terms, class, summand((outside, role, 1)), filler, sites);
        }
    }
    sites.push(Site { class, around, atoms: terms.atoms(conjunction).collect() });
}

pub(super) fn slots<'s>(variables: &Variables<'_>, sites: &'s [Site]) -> Vec<Slot<'s>> {
    let each = sites.iter().flat_map(|site| {
        site.atoms
            .iter()
            .filter_map(move |&atom| Some(Slot { site, variable: variables.named_by(atom)?, atom }))
    });
    each.collect()
}
