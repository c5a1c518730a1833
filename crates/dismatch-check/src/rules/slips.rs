//! Of two equivalent classes, the one whose definition disagrees with its label. It was mostly copied from the other.

use std::cmp::Reverse;

use dismatch_el::{Axiom, AxiomId, ClassId, TermId, Terms};
use dismatch_owl::Style;
use dismatch_reasoner::{Exhausted, Reasoner};
use dismatch_words::{Contrast, Word, leftovers};

use crate::evidence::patterns::classes_in;
use crate::evidence::patterns::shape::{Fillers, replaced};
use crate::evidence::patterns::wording::Label;
use crate::evidence::thresholds::{LEAST_FAMILY, UNANIMOUS_SHARE};
use crate::finding::report::Evidence;
use crate::finding::{Claim, DraftFinding};
use crate::limits::NAMED_CLASSES;
use crate::solve::context::SearchContext;

struct Slip {
    class: ClassId,
    /// The class whose label does fit.
    other: ClassId,
    axiom: AxiomId,
    fault: Fault,
    better: Option<TermId>,
}

enum Fault {
    /// The definition has this class, which only the other's label names.
    WrongClass(ClassId),
    /// So many classes with labels like its own follow another pattern.
    WrongPattern(u32),
}

struct Comparing<'c, 'a> {
    context: &'c SearchContext<'a>,
    terms: Terms,
}

/// Adds to each finding about a few equivalent classes which is the likely slip, and what would tell it apart.
pub(crate) fn explain(context: &SearchContext<'_>, findings: &mut [DraftFinding]) -> Result<(), Exhausted> {
    let mut comparing = Comparing { context, terms: context.knowledge.terms.clone() };
    let mut slips = Vec::new();
    for (position, finding) in findings.iter().enumerate() {
        if matches!(finding.claim, Claim::Equivalent) && finding.classes.len() <= NAMED_CLASSES {
            slips.extend(comparing.slips_among(&finding.classes)?.into_iter().map(|slip| (position, slip)));
        }
    }
    let are_apart = comparing.verified(&Vec::from_iter(slips.iter().map(|(_, slip)| slip)))?;
    for ((position, slip), is_apart) in slips.iter().zip(are_apart) {
        let texts = [Some(comparing.fault_text(slip)), comparing.remedy_text(slip).filter(|_| is_apart)];
        findings[*position]
            .reasons
            .extend(texts.into_iter().flatten().map(|text| Evidence { supports: true, text }));
    }
    Ok(())
}

impl<'a> Comparing<'_, 'a> {
    fn label(&self, class: ClassId) -> Label<'a> {
        Label::new(self.context.sources.lexicon, self.context.sources.lexicon.label(class))
    }

    /// Where each of two labels disagrees with its definition, nothing tells which is the slip.
    fn slips_among(&mut self, classes: &[ClassId]) -> Result<Vec<Slip>, Exhausted> {
        let mut slips = Vec::new();
        for &class in classes {
            for &other in classes.iter().filter(|&&other| other != class) {
                if let Some(slip) = self.slip(class, other)?
                    && self.slip(other, class)?.is_none()
                {
                    slips.push(slip);
                    break;
                }
            }
        }
        Ok(slips)
    }

    fn slip(&mut self, class: ClassId, other: ClassId) -> Result<Option<Slip>, Exhausted> {
        let knowledge = &self.context.knowledge;
        let &[(definition, axiom)] = knowledge.told.definitions(class) else { return Ok(None) };
        let is_its_own = matches!(&knowledge.ontology.axioms()[axiom.index()], Axiom::Equivalent(members)
            if members.len() == 2 && members.contains(&knowledge.ontology.term(class)));
        let (lone, _) =
            leftovers(self.context.sources.vocabulary, self.label(class).words, self.label(other).words);
        if !is_its_own || lone.is_empty() {
            return Ok(None);
        }
        let found = match self.wrong_class(class, other, definition, &lone) {
            Some(found) => Some(found),
            None => self.wrong_pattern(class, other, definition)?,
        };
        Ok(found.map(|(fault, better)| Slip { class, other, axiom, fault, better }))
    }

    /// The label's `lone` words must name another class or be an opposite. Else they may be a synonym.
    fn wrong_class(
        &mut self,
        class: ClassId,
        other: ClassId,
        definition: TermId,
        lone: &[Word],
    ) -> Option<(Fault, Option<TermId>)> {
        let SearchContext { knowledge, sources, branches, .. } = self.context;
        let label = self.label(class);
        let used = classes_in(knowledge, &[definition]);
        let is_only_others =
            |&used: &ClassId| self.label(other).naming(used).is_some() && label.naming(used).is_none();
        let wrong = used.iter().copied().find(is_only_others)?;
        let mut named = Vec::new();
        self.context.patterns().mentions.in_label(&label, &mut |meant, places| {
            let has_lone_words = lone.iter().all(|&word| {
                sources.vocabulary.is_preposition(word) || label.at(places).any(|own| own == word)
            });
            if has_lone_words
                && !used.contains(&meant)
                && !knowledge.is_below(meant, class)
                && !branches.are_unrelated(meant, wrong)
            {
                let common =
                    knowledge.ancestors(meant).filter(|&above| knowledge.is_below(wrong, above)).count();
                named.push((
                    Reverse(common),
                    places.count().abs_diff(self.label(wrong).words.len()),
                    knowledge.rank(meant),
                    meant,
                ));
            }
        });
        let meant = named.into_iter().min().map(|(.., meant)| knowledge.ontology.term(meant));
        let better = meant
            .map(|meant| replaced(&mut self.terms, definition, &|used| (used == wrong).then_some(meant)));
        let is_opposite = matches!(
            sources.contrasts.opposites(label.words, self.label(other).words),
            Some(Contrast::Between(..))
        );
        if better.is_some() || is_opposite { Some((Fault::WrongClass(wrong), better)) } else { None }
    }

    /// Both labels name one filler, and the other's is worded as usual for this definition.
    fn wrong_pattern(
        &mut self,
        class: ClassId,
        other: ClassId,
        definition: TermId,
    ) -> Result<Option<(Fault, Option<TermId>)>, Exhausted> {
        let knowledge = &self.context.knowledge;
        let mut query = knowledge.reasoner.query(knowledge.budget);
        for filler in classes_in(knowledge, &[definition]) {
            let (Some((better, cases)), Some((others, _))) =
                (self.usual(class, filler), self.usual(other, filler))
            else {
                continue;
            };
            let mut is_as_written = |term| -> Result<bool, Exhausted> {
                Ok(query.entails(&self.terms, term, definition)?
                    && query.entails(&self.terms, definition, term)?)
            };
            if is_as_written(others)? && !is_as_written(better)? {
                return Ok(Some((Fault::WrongPattern(cases), Some(better))));
            }
        }
        Ok(None)
    }

    /// The definition that nearly all classes with labels like this one have, and how many do.
    fn usual(&mut self, class: ClassId, filler: ClassId) -> Option<(TermId, u32)> {
        let patterns = self.context.patterns();
        let label = self.label(class);
        let phrase = (label.rest(label.naming(filler)?), false);
        let (genus, shape) = patterns.templates.commonest(phrase, 1).next()?;
        // The slip is among those that were counted.
        let share = patterns.templates.share(phrase, (genus, shape));
        if (share.count as usize) < LEAST_FAMILY
            || f64::from(share.count + 1) < UNANIMOUS_SHARE * f64::from(share.total)
        {
            return None;
        }
        let filled = patterns.shape(shape).filled(&mut self.terms, Fillers(filler, None));
        let genus = genus.map(|genus| self.context.knowledge.ontology.term(genus));
        Some((self.terms.and(genus.into_iter().chain([filled])), share.count))
    }

    /// For each slip, whether the two classes differ once all better definitions have taken the place of the old ones.
    /// A reasoner cannot take an axiom back, so the ontology is classified once more.
    fn verified(&self, slips: &[&Slip]) -> Result<Vec<bool>, Exhausted> {
        let knowledge = &self.context.knowledge;
        let ontology = knowledge.ontology;
        if slips.iter().all(|slip| slip.better.is_none()) {
            return Ok(vec![false; slips.len()]);
        }
        let mut axioms = ontology.axioms().to_vec();
        for slip in slips {
            if let Some(better) = slip.better {
                axioms[slip.axiom.index()] = Axiom::Equivalent([ontology.term(slip.class), better].into());
            }
        }
        let reasoner = Reasoner::new(&self.terms, &axioms, knowledge.budget)?;
        let mut is_sound = knowledge
            .live_classes()
            .into_iter()
            .all(|class| !reasoner.is_below(ontology.term(class), TermId::BOTTOM));
        let mut query = reasoner.query(knowledge.budget);
        for statement in self.context.holding() {
            let mut failure = Ok(());
            is_sound &= statement.holds(&mut |sub, sup| {
                query
                    .entails(&self.terms, sub, sup)
                    .inspect_err(|&cause| failure = Err(cause))
                    .unwrap_or(false)
            });
            failure?;
        }
        let is_apart = |slip: &&Slip| {
            let term = ontology.term(slip.class);
            let is_equivalent = |above| {
                above != term && self.terms.as_class(above).is_some() && reasoner.is_below(above, term)
            };
            is_sound && !reasoner.subsumers(term).any(is_equivalent)
        };
        Ok(slips.iter().map(is_apart).collect())
    }

    fn quoted(&self, class: ClassId) -> String {
        format!("'{}'", self.context.knowledge.ontology.class(class).label())
    }

    fn fault_text(&self, slip: &Slip) -> String {
        let cause = match slip.fault {
            Fault::WrongClass(used) => format!(
                "it has {}, which only the label {} names",
                self.quoted(used),
                self.quoted(slip.other)
            ),
            Fault::WrongPattern(count) => {
                format!("{count} classes with labels like this one are defined in another way")
            }
        };
        format!("the definition of {} is the likely slip: {cause}", self.quoted(slip.class))
    }

    fn remedy_text(&self, slip: &Slip) -> Option<String> {
        let better = self.context.knowledge.ontology.manchester(&self.terms, slip.better?, Style::Labels);
        Some(format!("this definition in its place tells them apart: {} ≡ {better}", self.quoted(slip.class)))
    }
}
