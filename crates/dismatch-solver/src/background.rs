//! How an ontology takes part in a problem.

use dismatch_el::{ClassId, RoleId, Statement, TermId, Terms};

use crate::Solution;

/// Symbols that a solution may use though the problem does not mention them.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    /// Concept names.
    pub classes: Vec<ClassId>,
    /// Roles.
    pub roles: Vec<RoleId>,
    /// Whether some symbols stand in for others that behave the same.
    pub has_stand_ins: bool,
}

/// The solver's questions to an ontology. The defaults describe the empty ontology.
pub trait Background {
    /// Whether `sub ⊑ sup` holds now. Neither term contains a variable.
    fn entails(&mut self, terms: &Terms, sub: TermId, sup: TermId) -> bool {
        terms.is_subsumed(sub, sup)
    }

    /// The most specific terms `D` with `term ⊑ ∃role.D`.
    fn successors(&mut self, terms: &mut Terms, term: TermId, role: RoleId) -> Vec<TermId> {
        let fillers = terms.atoms(term).filter_map(|atom| match *terms.get(atom) {
            dismatch_el::Term::Some(other, filler) if other == role => Some(filler),
            _ => None,
        });
        fillers.collect()
    }

    /// Whether `sub ⊑ sup` holds for roles.
    fn is_subrole(&self, sub: RoleId, sup: RoleId) -> bool {
        sub == sup
    }

    /// A term equivalent to the name. Following definitions must never lead in a circle.
    fn definition(&self, _class: ClassId) -> Option<TermId> {
        None
    }

    /// The terms that axioms put directly above the name, its definition aside.
    fn parents(&self, _class: ClassId) -> &[TermId] {
        &[]
    }

    /// Whether the name's definition or parents lead to a variable.
    fn depends_on_variable(&self, _class: ClassId) -> bool {
        false
    }

    /// Whether the name may stand at the top of a definition. A data value may not.
    fn is_class(&self, _class: ClassId) -> bool {
        true
    }

    /// Enough symbols to tell a definition from `ground` wherever that can be done.
    fn signature(&mut self, _terms: &Terms, _ground: TermId) -> Signature {
        Signature::default()
    }

    /// Whether definitions and parents are all that the ontology says, and have no cycle.
    /// Only then is a problem ever called unsolvable.
    fn is_acyclic_terminology(&self) -> bool {
        true
    }

    /// Whether some name that is no variable depends on one, so that a definition could refer to itself.
    #[doc(hidden)]
    fn admits_circular_definitions(&self) -> bool {
        false
    }

    /// Whether such a name is to stand in a definition as it is, even if that makes the definition circular.
    #[doc(hidden)]
    fn keeps_dependent_names(&self) -> bool {
        false
    }

    /// The last word on a solution: whether the statements hold once its definitions are adopted.
    fn confirm(&mut self, _terms: &mut Terms, _statements: &[&Statement], _solution: &Solution) -> bool {
        true
    }

    /// Whether some question went unanswered for lack of time or memory.
    fn gave_up(&self) -> bool {
        false
    }
}

/// The paper's setting: terms on their own.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoOntology;

impl Background for NoOntology {}
