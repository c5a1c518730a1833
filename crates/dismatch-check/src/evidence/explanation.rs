//! How well an expression explains a class: by the words of its names, and by its own axioms.

use dismatch_el::{ClassId, Term, TermId, Terms};
use dismatch_owl::Style;

use super::contrast::Contrast;
use super::lexicon::{Kinship, NameWords, Word};
use super::{CONTRASTED, Notes, Score, Scorer};
use crate::describe;
use crate::told::each_class;

/// The shares of a score. They add up to 1.
const NAME_SHARE: f64 = 0.35;
const SUPPORT_SHARE: f64 = 0.5;
const PARENTS_SHARE: f64 = 0.15;
/// The genus's share in how well the conjuncts are borne out.
const GENUS_SHARE: f64 = 0.4;
/// Below this support, a suggestion loses more the more subclasses would inherit it: at most the cost
/// each time their number doubles. The cost is higher with a variable on each side, where any two
/// definitions unify.
const WELL_SUPPORTED: f64 = 0.8;
const SUBCLASS_COST: [f64; 2] = [0.03, 0.2];
/// What is left of a score if the name and the expression each have a word in place of the other's.
const SUBSTITUTED: f64 = 0.88;
/// What a word counts for if it is found only in a text definition, a loose synonym or a similar word.
const INDIRECT: f64 = 0.75;

impl Scorer<'_> {
    /// `variables` is how many are defined together.
    pub(super) fn explanation(
        &self,
        terms: &Terms,
        variable: ClassId,
        atoms: &[TermId],
        variables: usize,
        notes: Notes,
    ) -> Score {
        let (lexicon, mut score) = (&self.lexicon, Score::new(notes));
        let name = || describe::quoted(self.knowledge.ontology, variable);
        let (labels, synonyms) = self.words_of(terms, variable, atoms);
        let covered = |words: &[Word]| self.coverage(words, &[(&labels, 1.0), (&synonyms, 0.9)]);
        let by_name = lexicon
            .names(variable)
            .map(|name| covered(name.words) * if name.is_exact() { 1.0 } else { INDIRECT })
            .fold(0.0, f64::max);
        score.note(by_name >= 0.5, || {
            format!("the suggestion has {:.0}% of the words in the name of {}", 100.0 * by_name, name())
        });

        let support = self.support_noted(terms, variable, atoms, &mut score);
        let parents: Vec<_> = self.knowledge.told.parent_atoms(variable).collect();
        let implied = parents.iter().filter(|&&parent| self.plainly_imply(terms, atoms, parent, 2)).count();
        if !parents.is_empty() {
            score.note(2 * implied >= parents.len(), || {
                format!("it restates the asserted superclasses of {}: {implied} of {}", name(), parents.len())
            });
        }
        let agreement = if parents.is_empty() { 0.5 } else { implied as f64 / parents.len() as f64 };
        score.value = NAME_SHARE * by_name + SUPPORT_SHARE * support + PARENTS_SHARE * agreement;

        let subclasses = self.knowledge.descendants(variable);
        if support < WELL_SUPPORTED && subclasses > 0 {
            let cost = SUBCLASS_COST[usize::from(variables > 1)]
                * (1.0 + subclasses as f64).log2()
                * (1.0 - support / WELL_SUPPORTED);
            score.weaken((1.0 - cost).max(0.0), || {
                format!("the classes below {}, {subclasses} in all, would have to meet it too", name())
            });
        }

        let label = lexicon.label(variable);
        let is_unexplained = |&word: &Word| {
            self.is_telling(word) && self.coverage(&[word], &[(&labels, 1.0), (&synonyms, 1.0)]) == 0.0
        };
        let is_own = |word: &Word| self.stems_of_class(variable).any(|stem| stem == lexicon.stem(*word));
        // "negatively regulates" says more than a "regulation" does.
        let narrowing = atoms.iter().find_map(|&atom| {
            let Term::Some(role, _) = *terms.get(atom) else { return None };
            let words = Some(lexicon.role_label(role))
                .filter(|words| words.iter().any(|word| is_own(word) && !lexicon.is_preposition(*word)))?;
            words.iter().copied().find(|word| {
                self.is_telling(*word) && !is_own(word) && !self.is_plainly_below(terms, variable, atom)
            })
        });
        let contrast =
            self.opposites(&label.iter().copied().filter(is_unexplained).collect::<Vec<_>>(), &labels);
        if let Some(contrast) = contrast {
            score.contrast(CONTRASTED, || {
                format!("{} and the suggestion differ in {}", name(), self.describe(&contrast))
            });
        } else if let Some(word) = label.iter().copied().find(is_unexplained).or(narrowing) {
            score.is_doubtful = true;
            score.weaken(CONTRASTED.sqrt(), || {
                format!(
                    "{} and the suggestion differ in {}",
                    name(),
                    self.describe(&Contrast::OneSided(word))
                )
            });
        }
        if let Some((own, other)) = self.substitution(terms, variable, atoms, &[labels, synonyms].concat()) {
            score.is_doubtful = true;
            score.weaken(SUBSTITUTED, || {
                format!(
                    "{} says \"{}\" where the suggestion says \"{}\"",
                    name(),
                    lexicon.text(own),
                    lexicon.text(other)
                )
            });
        }
        let narrower = atoms.iter().filter_map(|&atom| terms.as_class(atom)).filter(|&genus| {
            self.knowledge.is_below(genus, variable) || self.is_named_after(genus, variable)
        });
        if let Some(genus) = narrower
            .filter(|&genus| !self.knowledge.is_below(variable, genus))
            .min_by_key(|&genus| self.knowledge.rank(genus))
        {
            score.contrast(CONTRASTED, || {
                format!(
                    "{} is a kind of {}, and not the other way round",
                    describe::quoted(self.knowledge.ontology, genus),
                    name()
                )
            });
        }
        score
    }

    /// A word of the variable's label that the expression lacks, and a word of a filler that nothing about
    /// the variable has: "tip of wire" is not the tip of a rod.
    fn substitution(
        &self,
        terms: &Terms,
        variable: ClassId,
        atoms: &[TermId],
        expression: &[Word],
    ) -> Option<(Word, Word)> {
        let lexicon = &self.lexicon;
        let lacking = |words: &[Word], source: &[Word]| {
            words.iter().copied().find(|&word| {
                !lexicon.is_preposition(word) && self.coverage(&[word], &[(source, 1.0)]) == 0.0
            })
        };
        let exact_names = |class| lexicon.names(class).filter(NameWords::is_exact);
        let own =
            exact_names(variable).map(|name| lacking(name.words, expression)).collect::<Option<Vec<_>>>()?;
        let known: Vec<_> = lexicon
            .names(variable)
            .flat_map(|name| name.words)
            .chain(lexicon.text_definition(variable))
            .copied()
            .collect();
        let known = [known, self.context_words(variable)].concat();
        let mut fillers = Vec::new();
        for &atom in atoms
            .iter()
            .filter(|&&atom| terms.as_class(atom).is_none() && !self.is_plainly_below(terms, variable, atom))
        {
            each_class(terms, atom, &mut |class| fillers.push(class));
        }
        fillers.sort_by_key(|&class| self.knowledge.rank(class));
        let foreign = fillers.into_iter().find_map(|class| {
            exact_names(class).map(|name| lacking(name.words, &known)).collect::<Option<Vec<_>>>()
        });
        own.first().copied().zip(foreign?.first().copied())
    }

    /// How far the variable's axioms, names or text bear out the conjuncts.
    pub(crate) fn support(&self, terms: &Terms, variable: ClassId, atoms: &[TermId], notes: Notes) -> f64 {
        self.support_noted(terms, variable, atoms, &mut Score::new(notes))
    }

    fn support_noted(&self, terms: &Terms, variable: ClassId, atoms: &[TermId], score: &mut Score) -> f64 {
        let (ontology, lexicon) = (self.knowledge.ontology, &self.lexicon);
        let own: Vec<_> = lexicon.names(variable).flat_map(|name| name.words).copied().collect();
        let sources = [(&own[..], 1.0), (lexicon.text_definition(variable), INDIRECT)];
        let (mut genus, mut differentiae) = (Vec::new(), Vec::new());
        let ordered =
            if score.notes == Notes::Kept { self.in_written_order(terms, atoms) } else { atoms.to_vec() };
        for atom in ordered {
            let is_entailed = self.is_plainly_below(terms, variable, atom);
            let (mut sum, mut count) = (0.0, 0.0);
            each_class(terms, atom, &mut |class| {
                let names = lexicon
                    .names(class)
                    .filter(|name| name.is_exact() && !is_entailed && !self.is_named_after(class, variable));
                (sum, count) = (
                    sum + names.map(|name| self.coverage(name.words, &sources)).fold(0.0, f64::max),
                    count + 1.0,
                );
            });
            let by_words = if count > 0.0 { sum / count } else { 0.0 };
            score.note(is_entailed || by_words >= 0.5, || {
                let (name, part) =
                    (describe::quoted(ontology, variable), ontology.manchester(terms, atom, Style::Labels));
                match is_entailed {
                    true => format!("{name} is already below {part}"),
                    false if by_words >= 0.5 => format!("the names or text of {name} mention {part}"),
                    false => format!("little about {name} points to {part}"),
                }
            });
            let part = if terms.as_class(atom).is_some() { &mut genus } else { &mut differentiae };
            part.push(if is_entailed { 1.0 } else { 0.9 * by_words });
        }
        // One conjunct that nothing bears out is not made up for by many that go without saying.
        let weigh = |values: &[f64]| {
            (values.iter().sum::<f64>() / values.len() as f64 + values.iter().copied().fold(1.0, f64::min))
                / 2.0
        };
        match (&genus[..], &differentiae[..]) {
            ([], []) => 0.0,
            ([], only) | (only, []) => weigh(only),
            _ => GENUS_SHARE * weigh(&genus) + (1.0 - GENUS_SHARE) * weigh(&differentiae),
        }
    }

    fn in_written_order(&self, terms: &Terms, atoms: &[TermId]) -> Vec<TermId> {
        let mut atoms = atoms.to_vec();
        atoms.sort_by_cached_key(|&atom| {
            (terms.as_class(atom).is_none(), self.knowledge.ontology.manchester(terms, atom, Style::Labels))
        });
        atoms
    }

    /// The words of an expression's labels, and those of its classes' other names.
    fn words_of(&self, terms: &Terms, variable: ClassId, atoms: &[TermId]) -> (Vec<Word>, Vec<Word>) {
        let (mut labels, mut synonyms) = (Vec::new(), Vec::new());
        let mut todo = atoms.to_vec();
        while let Some(term) = todo.pop() {
            todo.extend(terms.parts(term));
            match *terms.get(term) {
                Term::Some(role, _) => labels.extend(self.lexicon.role_label(role)),
                Term::Class(class) if atoms.contains(&term) || !self.is_named_after(class, variable) => {
                    labels.extend(self.lexicon.label(class));
                    synonyms.extend(self.lexicon.names(class).skip(1).flat_map(|name| name.words));
                }
                _ => {}
            }
        }
        (labels, synonyms)
    }

    /// Whether a class's label holds the whole of the variable's: "cranial nerve" does not explain "nerve".
    fn is_named_after(&self, class: ClassId, variable: ClassId) -> bool {
        self.leftovers(self.lexicon.label(variable), self.lexicon.label(class)).0.is_empty()
            && self.lexicon.label(variable).len() < self.lexicon.label(class).len()
    }

    /// The weighted share of `words` that some source has. Each source comes with what it counts for.
    pub(super) fn coverage(&self, words: &[Word], sources: &[(&[Word], f64)]) -> f64 {
        let (mut found, mut total) = (0.0, 0.0);
        for &word in words.iter().filter(|&&word| !self.lexicon.is_preposition(word)) {
            let credit = |&(source, worth): &(&[Word], f64)| match source
                .iter()
                .map(|&other| self.lexicon.kinship(word, other))
                .max()
            {
                Some(Kinship::Same | Kinship::Stem) => worth,
                Some(Kinship::Start) => worth * INDIRECT,
                _ => 0.0,
            };
            found += self.lexicon.weight(word) * sources.iter().map(credit).fold(0.0, f64::max);
            total += self.lexicon.weight(word);
        }
        if total > 0.0 { found / total } else { 0.0 }
    }

    fn is_plainly_below(&self, terms: &Terms, class: ClassId, atom: TermId) -> bool {
        self.knowledge.reasoner.is_below(self.knowledge.ontology.term(class), atom)
            || terms.as_class(atom).is_none()
                && self.plainly_imply(
                    terms,
                    &self.knowledge.told.parent_atoms(class).collect::<Vec<_>>(),
                    atom,
                    0,
                )
    }

    /// Subsumption as far as the finished classification shows it, unfolding names this many times.
    /// It is far cheaper than a query, and only weighs evidence.
    fn plainly_imply(&self, terms: &Terms, atoms: &[TermId], wanted: TermId, unfoldings: usize) -> bool {
        let reasoner = &self.knowledge.reasoner;
        let implies = |&atom: &TermId| match (terms.get(atom), terms.get(wanted)) {
            (&Term::Some(r, given), &Term::Some(s, filler)) if reasoner.is_subrole(r, s) => {
                let given: Vec<_> = terms.atoms(given).collect();
                terms.atoms(filler).all(|part| self.plainly_imply(terms, &given, part, 0))
            }
            _ => atom == wanted || reasoner.is_below(atom, wanted),
        };
        let definition = || {
            terms
                .as_class(wanted)
                .and_then(|class| self.knowledge.told.unfolding(class))
                .filter(|_| unfoldings > 0)
        };
        atoms.iter().any(implies)
            || definition().is_some_and(|term| {
                terms.atoms(term).all(|part| self.plainly_imply(terms, atoms, part, unfoldings - 1))
            })
    }
}
