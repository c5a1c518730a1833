//! The classes that a class's axioms place it under or within, and the other way round.

use dismatch_el::{ClassId, Term};

use super::Knowledge;

/// One step in the hierarchy, or along an existential such as `part_of some`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    /// To parents and wholes.
    Up,
    /// To children and parts.
    Down,
}

pub(crate) struct Neighbours([Vec<Vec<ClassId>>; 2]);

impl Neighbours {
    pub(crate) fn new(knowledge: &Knowledge<'_>) -> Self {
        let ontology = knowledge.ontology;
        let terms = knowledge.terms;
        let [mut up, mut down] = [(); 2].map(|()| vec![Vec::new(); ontology.concept_names().len()]);
        let named =
            |atom| terms.as_class(if let Term::Some(_, filler) = *terms.get(atom) { filler } else { atom });
        for class in ontology.classes().filter(|&class| knowledge.is_live(class)) {
            for above in knowledge.stated_above(class).filter_map(named) {
                if above != class && knowledge.is_live(above) && down[above.index()].last() != Some(&class) {
                    up[class.index()].push(above);
                    down[above.index()].push(class);
                }
            }
        }
        Self([up, down])
    }

    pub(crate) fn of(&self, class: ClassId, direction: Direction) -> &[ClassId] {
        &self.0[direction as usize][class.index()]
    }
}
