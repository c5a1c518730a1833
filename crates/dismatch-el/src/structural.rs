//! Subsumption, normal form and substitution for terms on their own, with no ontology.

use rustc_hash::FxHashMap;

use crate::{ClassId, Term, TermId, Terms};

/// Runs one level of a recursion whose depth the input decides, growing the stack when it runs low.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 128 << 10;
    const GROWTH: usize = 4 << 20;
    stacker::maybe_grow(RED_ZONE, GROWTH, level)
}

type Answers = FxHashMap<(TermId, TermId), bool>;

impl Terms {
    /// Whether `sub ⊑ sup` in every interpretation (the paper's first lemma). Exact for plain EL.
    pub fn is_subsumed(&self, sub: TermId, sup: TermId) -> bool {
        self.is_subsumed_given(sub, sup, &mut Answers::default())
    }

    fn is_subsumed_given(&self, sub: TermId, sup: TermId, known: &mut Answers) -> bool {
        self.atoms(sup).all(|wanted| {
            self.atoms(sub).any(|given| match (self.get(given), self.get(wanted)) {
                _ if given == wanted => true,
                (&Term::Some(r, c), &Term::Some(s, d)) if r == s => {
                    known.get(&(c, d)).copied().unwrap_or_else(|| {
                        let answer = with_stack(|| self.is_subsumed_given(c, d, known));
                        known.insert((c, d), answer);
                        answer
                    })
                }
                _ => false,
            })
        })
    }

    /// The reduced form. Two plain EL terms are equivalent exactly when their reduced forms are equal.
    pub fn reduced(&mut self, term: TermId) -> TermId {
        self.rewrite(term, &mut |terms, term| {
            let implied =
                |atom| terms.atoms(term).any(|other| other != atom && terms.is_subsumed(other, atom));
            let kept: Vec<_> = terms.atoms(term).filter(|&atom| !implied(atom)).collect();
            terms.and(kept)
        })
    }

    /// Replaces each concept name for which `image` has a term.
    pub fn substitute(&mut self, term: TermId, image: impl Fn(ClassId) -> Option<TermId>) -> TermId {
        self.rewrite(term, &mut |terms, term| terms.as_class(term).and_then(&image).unwrap_or(term))
    }

    /// Rewrites a term from the inside out: `step` sees each subterm once, with its parts already rewritten.
    pub fn rewrite(&mut self, term: TermId, step: &mut dyn FnMut(&mut Self, TermId) -> TermId) -> TermId {
        let mut inside_out = self.subterms([term]);
        inside_out.sort_unstable();
        let mut done = FxHashMap::default();
        for old in inside_out {
            let shape = self.get(old).clone();
            let rebuilt = self.rebuild(&shape, |_, part| done[&part]);
            done.insert(old, step(self, rebuilt));
        }
        done[&term]
    }

    /// The id in this store of a term of another, whose names and roles mean the same.
    #[doc(hidden)]
    pub fn copy(&mut self, source: &Self, term: TermId) -> TermId {
        let mut inside_out = source.subterms([term]);
        inside_out.sort_unstable();
        let mut copies = FxHashMap::default();
        for old in inside_out {
            let copy = self.rebuild(source.get(old), |_, part| copies[&part]);
            copies.insert(old, copy);
        }
        copies[&term]
    }

    /// How many names it takes to write a term out. Sharing can make this exponential in the store's size.
    pub fn written_size(&self, term: TermId) -> usize {
        let mut inside_out = self.subterms([term]);
        inside_out.sort_unstable();
        let mut sizes = FxHashMap::<TermId, usize>::default();
        for id in inside_out {
            let own = usize::from(!matches!(self.get(id), Term::And(_) | Term::Or(_)));
            sizes.insert(id, self.parts(id).iter().fold(own, |sum, part| sum.saturating_add(sizes[part])));
        }
        sizes[&term]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::RoleId;

    #[test]
    fn reduction_drops_implied_atoms_at_every_depth() {
        let mut terms = Terms::new();
        let r = RoleId::new(0);
        let [a, b] = [0, 1].map(|index| terms.class(ClassId::new(index)));
        let both = terms.and([a, b]);
        let narrow = terms.some(r, both);
        let broad = terms.some(r, a);
        let wordy = terms.and([narrow, broad]);
        let nested = terms.some(r, wordy);
        assert_eq!(terms.reduced(nested), terms.some(r, narrow));
    }

    #[test]
    fn deep_and_doubling_terms_need_neither_stack_nor_time() {
        let mut terms = Terms::new();
        let [a, b] = [0, 1].map(|index| terms.class(ClassId::new(index)));
        let mut narrow = terms.and([a, b]);
        let mut broad = a;
        for _ in 0..20_000 {
            for term in [&mut narrow, &mut broad] {
                let halves = [0, 1].map(|role| terms.some(RoleId::new(role), *term));
                *term = terms.and(halves);
            }
        }
        assert!(terms.is_subsumed(narrow, broad));
        assert_eq!(terms.written_size(narrow), usize::MAX);
    }
}
