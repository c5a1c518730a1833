//! When "unsolvable" may be said, and why it is then true.
//!
//! A solution gives each variable a satisfiable definition in plain EL, over names that are no variables and
//! not deprecated. With these definitions in place of the variables' own axioms, the goal and those axioms hold.
//! The argument needs a goal in plain EL and a background that is an acyclic terminology. Take any solution.
//!
//! 1. **Subsumption is structural.** Read a primitive name `A ⊑ P` as `A ≡ A′ ⊓ P`. Then `C ⊑ D` holds exactly if
//!    each top-level atom of the unfolded `D` is matched by one of the unfolded `C` (section 2). `A′` only ever
//!    comes with `A`, so `A` can stand for it. `Space::split` is one step of this test.
//! 2. **A dissubsumption has a witness among the choices of the reduction.** If `C ⋢ X` for a ground `C`, some
//!    top-level atom of `X` is not above `C`. Either it is `∃r.Z`, or there is a topmost such primitive name, whose
//!    parents are all above `C` or depend on a variable. `Background::signature` lists those names. Of
//!    unmentioned names with the same parents, or unmentioned roles, one can replace the others: that keeps every
//!    subsumption of the goal, and the ground side of a dissubsumption has none of them. Dissubsumptions with
//!    variables on both sides, and witnesses past the limit on helpers, are dropped, which loses no solution.
//! 3. **The truth is a model.** Let each claim `C ⊑ D` or `C ⋢ D` of an engine be true exactly if it holds in the
//!    solution. By 1 and 2, that meets every clause and rule but those against cycles.
//! 4. **It is acyclic if the solution is.** Where `X` is below an atom that leads to `Y`, either that is an
//!    existential and `Y` has less role depth than `X`, or it is a name that the definition of `X` leads to, and
//!    `Y` has no more depth and comes earlier in the solution.
//! 5. **A circular solution** needs a name that depends on a variable. Where there is one, nothing is required
//!    of cycles. Step 1 still holds, once a variable that is among its own conjuncts is read as primitive. Its
//!    undefined part may then be the witness of step 2, and one new constant stands for all such parts.
//!
//! So if an engine finds no assignment, there is no solution.

use dismatch_el::{Statement, Term};

use crate::engine::Search;
use crate::goal::GoalId;
use crate::reduction::{Undecidable, reduce};
use crate::space::{Interrupted, Space};

/// Whether the argument applies.
pub(crate) fn is_possible(space: &Space<'_>, statements: &[&Statement]) -> bool {
    let is_plain = |term| match *space.terms.get(term) {
        Term::Class(class) => space.background.is_class(class),
        Term::Top | Term::Some(..) | Term::And(_) => true,
        Term::Bottom | Term::HasSelf(_) | Term::Or(_) | Term::Not(_) => false,
    };
    space.background.is_acyclic_terminology()
        && space
            .terms
            .subterms(statements.iter().flat_map(|statement| statement.terms()))
            .into_iter()
            .all(is_plain)
}

/// Whether a new engine finds no assignment for what every solution of the goal must meet.
pub(crate) fn refute(
    space: &mut Space<'_>,
    goal: GoalId,
    engine: &mut dyn Search,
) -> Result<bool, Interrupted> {
    if space.background.admits_circular_definitions() {
        space.allow_cycles();
    }
    let relaxed = reduce(space, goal, Undecidable::Drop)?.goal;
    Ok(engine.find(space, &[relaxed])?.is_none())
}
