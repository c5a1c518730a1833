//! What some fixes are to change, over IRIs: in which files, and what the axioms are afterwards.

use std::collections::{BTreeMap, BTreeSet};

use dismatch_check::{Fix, Removal};
use dismatch_el::{AxiomId, ClassId, TermId};
use dismatch_owl::Ontology;
use rustc_hash::FxHashSet;

use crate::draft::Fate;
use crate::expression::{Changes, Expression, Fact, Kind};
use crate::merge::Merge;

pub(crate) struct Intent<'o> {
    ontology: &'o Ontology,
    pub(crate) fates: BTreeMap<AxiomId, (Fact, Fate)>,
    pub(crate) definitions: Vec<(ClassId, Expression)>,
    /// Each with its loser.
    pub(crate) merges: Vec<(ClassId, Merge<'o>)>,
}

impl<'o> Intent<'o> {
    pub(crate) fn empty(ontology: &'o Ontology) -> Self {
        Self { ontology, fates: BTreeMap::new(), definitions: Vec::new(), merges: Vec::new() }
    }

    pub(crate) fn new<'f>(
        ontology: &'o Ontology,
        fixes: impl IntoIterator<Item = &'f Fix>,
    ) -> Result<Self, String> {
        let mut intent = Self::empty(ontology);
        fixes.into_iter().try_for_each(|fix| intent.add(fix)).map(|()| intent)
    }

    /// Fails if the fix does not go with the earlier ones.
    pub(crate) fn add(&mut self, fix: &Fix) -> Result<(), String> {
        match fix {
            &Fix::Remove(removal) => self.remove(removal),
            Fix::Define(terms, definitions) => {
                for &(class, term) in definitions {
                    let expression = Expression::of(self.ontology, terms, term);
                    match self.definitions.iter().find(|known| known.0 == class) {
                        Some(known) if known.1 != expression => {
                            return Err("another fix defines the same class".into());
                        }
                        Some(_) => {}
                        None => self.definitions.push((class, expression)),
                    }
                }
            }
            &Fix::Merge { survivor, loser, has_spare_definition } => {
                self.merge(survivor, loser, has_spare_definition)?
            }
        }
        Ok(())
    }

    fn remove(&mut self, removal: Removal) {
        let (ontology, axiom) = (self.ontology, removal.axiom());
        let expression = |term: TermId| Expression::of(ontology, ontology.terms(), term);
        let new =
            || (Fact::of(ontology, &ontology.axioms()[axiom.index()]), Fate::Changed(Changes::default()));
        match (removal, &mut self.fates.entry(axiom).or_insert_with(new).1) {
            (Removal::Axiom(_), fate) => *fate = Fate::Removed,
            (Removal::Repeat(..), fate) => *fate = Fate::StatedOnce,
            (Removal::Conjunct { conjunction, part, .. }, Fate::Changed(changes)) => {
                changes.conjuncts.push((expression(conjunction), expression(part)))
            }
            (Removal::Expression { expression: long, name, .. }, Fate::Changed(changes)) => {
                changes.names.push((expression(long), expression(ontology.term(name))))
            }
            _ => {}
        }
    }

    fn merge(&mut self, survivor: ClassId, loser: ClassId, has_spare_definition: bool) -> Result<(), String> {
        let [kept, lost] = [survivor, loser].map(|class| self.ontology.class(class));
        for (_, earlier) in &self.merges {
            if (earlier.loser, earlier.survivor) == (&lost.iri, &kept.iri) {
                return Ok(());
            }
            if [&*lost.iri, &kept.iri].contains(&earlier.loser) || earlier.survivor == &*lost.iri {
                return Err("another fix merges one of the classes; check again afterwards".into());
            }
        }
        let has_text = kept.text_definition.is_some()
            || self.merges.iter().any(|(class, merge)| {
                merge.survivor == &*kept.iri && self.ontology.class(*class).text_definition.is_some()
            });
        self.merges.push((
            loser,
            Merge { loser: &lost.iri, survivor: &kept.iri, moves_text: !has_text, has_spare_definition },
        ));
        Ok(())
    }

    /// The files that state an axiom, by their positions.
    pub(crate) fn files_of(&self, axiom: AxiomId) -> BTreeSet<usize> {
        self.ontology.spans(axiom).map(|span| span.start.file as usize).collect()
    }

    /// The file in which a class is labelled, or else first mentioned.
    pub(crate) fn home_of(&self, class: ClassId) -> usize {
        self.ontology.class(class).origin.map_or(0, |origin| origin.file as usize)
    }

    /// The files with an axiom that mentions a class, and its home.
    pub(crate) fn files_with(&self, class: ClassId) -> BTreeSet<usize> {
        let terms = self.ontology.terms();
        let mut has_class = vec![false; terms.ids().len()];
        for term in terms.ids() {
            has_class[term.index()] = terms.as_class(term) == Some(class)
                || terms.parts(term).iter().any(|part| has_class[part.index()]);
        }
        let axioms = self
            .ontology
            .axioms()
            .iter()
            .enumerate()
            .filter(|(_, axiom)| axiom.terms().iter().any(|term| has_class[term.index()]));
        axioms.flat_map(|(at, _)| self.files_of(AxiomId::new(at))).chain([self.home_of(class)]).collect()
    }

    pub(crate) fn survivor_of<'i>(&'i self, iri: &'i str) -> &'i str {
        self.merges.iter().find(|merge| merge.1.loser == iri).map_or(iri, |merge| merge.1.survivor)
    }

    /// The axioms that there must be afterwards, and those that there may be too.
    pub(crate) fn expected(&self) -> [FxHashSet<Fact>; 2] {
        let name = |class| Expression::Name(self.ontology.class(class).iri.to_string());
        let old = self.ontology.axioms().iter().enumerate().filter_map(|(at, axiom)| {
            match self.fates.get(&AxiomId::new(at)) {
                Some((_, Fate::Removed)) => None,
                Some((fact, Fate::Changed(changes))) => Some(fact.map(|side| changes.applied(side))),
                _ => Some(Fact::of(self.ontology, axiom)),
            }
        });
        let new = self
            .definitions
            .iter()
            .map(|(class, expression)| Fact::new(Kind::Equivalent, vec![name(*class), expression.clone()]));
        let renamed = |side: &Expression| {
            side.rewritten(&|part| part.name().map(|iri| Expression::Name(self.survivor_of(iri).into())))
        };
        let mut sets: [FxHashSet<_>; 2] = Default::default();
        for fact in old.chain(new) {
            let is_spare = |(_, merge): &(ClassId, Merge<'_>)| {
                merge.has_spare_definition
                    && fact.kind == Kind::Equivalent
                    && fact.sides.iter().any(|side| side.name() == Some(merge.loser))
            };
            let (is_optional, fact) = (
                self.merges.iter().any(is_spare),
                if self.merges.is_empty() { fact } else { fact.map(renamed) },
            );
            sets[usize::from(is_optional || fact.is_trivial())].insert(fact);
        }
        sets
    }
}
