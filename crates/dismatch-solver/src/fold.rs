//! Puts a definition into normal form, in the ontology's own names.

use dismatch_el::{Term, TermId, with_stack};
use rustc_hash::FxHashMap;

use crate::space::{Interrupted, Space};

/// An equivalent term with no conjunct that another implies, in which unfolded names stand again.
pub(crate) fn fold(
    space: &mut Space<'_>,
    term: TermId,
    done: &mut FxHashMap<TermId, TermId>,
) -> Result<TermId, Interrupted> {
    if let Some(&known) = done.get(&term) {
        return Ok(known);
    }
    space.check_clock()?;
    let atoms = space.terms.atoms(term).collect();
    let mut atoms = without_implied(space, atoms);
    for name in space.unfolded.clone() {
        if !atoms.contains(&name)
            && space.is_ground(name)
            && space.background.entails(space.terms, term, name)
        {
            let with_name = without_implied(space, [&atoms[..], &[name]].concat());
            let names_it =
                with_name == [name] && atoms.iter().all(|&atom| space.terms.as_class(atom).is_none());
            if with_name.len() < atoms.len() || names_it {
                atoms = with_name;
            }
        }
    }
    for atom in &mut atoms {
        if let Term::Some(role, filler) = *space.terms.get(*atom) {
            let filler = with_stack(|| fold(space, filler, done))?;
            *atom = space.terms.some(role, filler);
        }
    }
    let folded = space.terms.and(atoms);
    done.insert(term, folded);
    Ok(folded)
}

/// A name is never dropped for an existential: curators want the genus even where a domain implies it.
fn without_implied(space: &mut Space<'_>, mut atoms: Vec<TermId>) -> Vec<TermId> {
    let mut position = 0;
    while let Some(&atom) = atoms.get(position) {
        let is_name = |term| space.terms.as_class(term).is_some();
        let implied = atoms.iter().any(|&other| {
            other != atom
                && (is_name(other) || !is_name(atom))
                && space.background.entails(space.terms, other, atom)
        });
        if implied {
            atoms.remove(position);
        } else {
            position += 1;
        }
    }
    atoms
}
