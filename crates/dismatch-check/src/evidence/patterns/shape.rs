//! A pattern: what a definition says beside its genus, with one or two of its classes as variables.

use std::hash::{BuildHasher, Hash};

use dismatch_el::{ClassId, Term, TermId, Terms, id_type, with_stack};
use rustc_hash::FxBuildHasher;

id_type! {
    pub(crate) ShapeId
}

/// What stands for a pattern's variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fillers(pub(crate) ClassId, pub(crate) Option<ClassId>);

impl Fillers {
    pub(crate) fn iter(self) -> impl Iterator<Item = ClassId> {
        std::iter::once(self.0).chain(self.1)
    }
}

/// A definition as a pattern makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Instance {
    pub(crate) genus: Option<ClassId>,
    pub(crate) shape: ShapeId,
    pub(crate) fillers: Fillers,
}

pub(crate) struct Shape {
    /// The atoms of the first definition that had it, and the classes in them that are its variables.
    pub(super) atoms: Vec<TermId>,
    pub(super) variables: Fillers,
    /// Each class that is defined so, with its instance, in the order of their IRIs.
    pub(crate) models: Vec<(ClassId, Instance)>,
    /// How many of those have a label that names the fillers.
    pub(crate) worded: usize,
}

impl Shape {
    pub(crate) fn is_binary(&self) -> bool {
        self.variables.1.is_some()
    }

    pub(crate) fn filled(&self, terms: &mut Terms, fillers: Fillers) -> TermId {
        let images: Vec<_> =
            self.variables.iter().zip(fillers.iter().map(|class| terms.class(class))).collect();
        let image = |class| images.iter().find(|image| image.0 == class).map(|image| image.1);
        let atoms: Vec<_> = self.atoms.iter().map(|&atom| replaced(terms, atom, &image)).collect();
        terms.and(atoms)
    }
}

/// Patterns are small trees, for which this is much quicker than `Terms::substitute`.
pub(crate) fn replaced(
    terms: &mut Terms,
    term: TermId,
    image: &impl Fn(ClassId) -> Option<TermId>,
) -> TermId {
    match terms.get(term).clone() {
        Term::Class(class) => image(class).unwrap_or(term),
        shape => with_stack(|| terms.rebuild(&shape, |terms, part| replaced(terms, part, image))),
    }
}

/// A hash whose sums are as unlike as its values.
pub(super) fn scattered(value: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value);
    let hash = (hash ^ hash >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// The same for all conjunctions that differ only in what stands for the variables.
pub(super) fn outline(terms: &Terms, atoms: &[TermId], variables: Fillers) -> u64 {
    let each = atoms.iter().map(|&atom| match *terms.get(atom) {
        Term::Class(class) => match variables.iter().position(|variable| variable == class) {
            Some(position) => scattered((1u8, position)),
            None => scattered((2u8, class)),
        },
        Term::Some(role, filler) => {
            scattered((3u8, role, with_stack(|| outline(terms, &[filler], variables))))
        }
        Term::And(ref parts) => outline(terms, parts, variables),
        _ => scattered((4u8, atom)),
    });
    each.fold(0, u64::wrapping_add)
}
