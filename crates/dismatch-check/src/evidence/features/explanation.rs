//! How well an expression explains a class: by the words of its names, and by its own axioms.

use dismatch_el::{ClassId, Term, TermId, Terms};
use dismatch_words::Word;

use crate::evidence::feature::{Feature, Support};
use crate::evidence::lexicon::NameWords;
use crate::evidence::sources::Sources;
use crate::evidence::thresholds::{IN_SYNONYM, INDIRECT};
use crate::knowledge::Knowledge;
use crate::knowledge::told::each_class;

/// Room for so many is made at once.
const USUAL_WORDS: usize = 64;

/// A variable beside the expression that would define it.
struct Definition<'d, 'a> {
    sources: &'d Sources<'a>,
    terms: &'d Terms,
    variable: ClassId,
    atoms: &'d [TermId],
    /// The words of the expression's labels.
    labels: Vec<Word>,
    /// Those of its classes' other names.
    synonyms: Vec<Word>,
}

pub(super) fn observe(
    sources: &Sources<'_>,
    terms: &Terms,
    variable: ClassId,
    atoms: &[TermId],
) -> Vec<Feature> {
    let definition = Definition::new(sources, terms, variable, atoms);
    let mut features = definition.merits();
    features.extend(definition.telling_word());
    features.extend(definition.substituted());
    features.extend(definition.narrower_genus());
    features
}

/// The same without what speaks against the expression.
pub(super) fn at_best(
    sources: &Sources<'_>,
    terms: &Terms,
    variable: ClassId,
    atoms: &[TermId],
) -> Vec<Feature> {
    Definition::new(sources, terms, variable, atoms).merits()
}

/// How far the variable's axioms, names or text bear out each conjunct.
pub(crate) fn conjuncts(
    sources: &Sources<'_>,
    terms: &Terms,
    variable: ClassId,
    atoms: &[TermId],
) -> Vec<Feature> {
    let lexicon = sources.lexicon;
    let mut own = Vec::with_capacity(USUAL_WORDS);
    lexicon.names(variable).for_each(|name| own.extend_from_slice(name.words));
    let coverage = sources.coverage_by([(&own, 1.0), (lexicon.text_definition(variable), INDIRECT)]);
    let by_words = |atom: TermId| {
        let mut sum = 0.0;
        let mut count = 0.0;
        each_class(terms, atom, &mut |class| {
            let counts = !is_named_after(sources, class, variable);
            let names = lexicon.names(class).filter(|name| counts && name.is_exact());
            sum += names.map(|name| coverage(name.words)).fold(0.0, f64::max);
            count += 1.0;
        });
        Support::Words(if count > 0.0 { sum / count } else { 0.0 })
    };
    let each = atoms.iter().map(|&atom| {
        let is_entailed = is_plainly_below(&sources.knowledge, terms, variable, atom);
        let support = if is_entailed { Support::Entailed } else { by_words(atom) };
        Feature::Conjunct { variable, atom, is_genus: terms.as_class(atom).is_some(), support }
    });
    each.collect()
}

impl<'d, 'a> Definition<'d, 'a> {
    fn new(sources: &'d Sources<'a>, terms: &'d Terms, variable: ClassId, atoms: &'d [TermId]) -> Self {
        let lexicon = sources.lexicon;
        let [mut labels, mut synonyms] = [USUAL_WORDS; 2].map(Vec::with_capacity);
        let mut todo = atoms.to_vec();
        while let Some(term) = todo.pop() {
            todo.extend(terms.parts(term));
            match *terms.get(term) {
                Term::Some(role, _) => labels.extend(lexicon.role_label(role)),
                Term::Class(class) if atoms.contains(&term) || !is_named_after(sources, class, variable) => {
                    labels.extend(lexicon.label(class));
                    lexicon.names(class).skip(1).for_each(|name| synonyms.extend_from_slice(name.words));
                }
                _ => {}
            }
        }
        Self { sources, terms, variable, atoms, labels, synonyms }
    }

    fn merits(&self) -> Vec<Feature> {
        let Self { sources, terms, variable, atoms, .. } = *self;
        let mut features = Vec::with_capacity(8);
        features.push(self.name_covered());
        features.extend(conjuncts(sources, terms, variable, atoms));
        features.extend(self.parents_restated());
        let count = sources.knowledge.descendants(variable);
        if count > 0 {
            features.push(Feature::Subclasses { variable, count });
        }
        features
    }

    fn is_entailed(&self, atom: TermId) -> bool {
        is_plainly_below(&self.sources.knowledge, self.terms, self.variable, atom)
    }

    fn lacks(&self, word: Word) -> bool {
        self.sources.coverage(&[word], &[(&self.labels, 1.0), (&self.synonyms, 1.0)]) == 0.0
    }

    fn name_covered(&self) -> Feature {
        let coverage = self.sources.coverage_by([(&self.labels, 1.0), (&self.synonyms, IN_SYNONYM)]);
        let covered =
            |name: NameWords<'_>| coverage(name.words) * if name.is_exact() { 1.0 } else { INDIRECT };
        let share = self.sources.lexicon.names(self.variable).map(covered).fold(0.0, f64::max);
        Feature::NameCovered { variable: self.variable, share }
    }

    fn parents_restated(&self) -> Option<Feature> {
        let knowledge = &self.sources.knowledge;
        let variable = self.variable;
        let is_restated = |&parent: &TermId| plainly_imply(knowledge, self.terms, self.atoms, parent, 2);
        let parents = knowledge.parent_atoms(variable).count();
        let restated = knowledge.parent_atoms(variable).filter(is_restated).count();
        (parents > 0).then_some(Feature::ParentsRestated { variable, restated, parents })
    }

    /// A number or a word with an opposite that only one of the name and the expression has.
    fn telling_word(&self) -> Option<Feature> {
        let Self { sources, variable, .. } = *self;
        let vocabulary = sources.vocabulary;
        let contrasts = &sources.contrasts;
        let label = sources.lexicon.label(variable).iter().copied();
        let unexplained: Vec<_> =
            label.filter(|&word| contrasts.is_telling(word) && self.lacks(word)).collect();
        if let Some(contrast) = contrasts.opposites(&unexplained, &self.labels) {
            return Some(Feature::Opposed { variable, contrast });
        }
        let is_own = |word: Word| sources.stems_of_class(variable).any(|stem| stem == vocabulary.stem(word));
        // "negatively regulates" says more than a "regulation" does.
        let narrowing = |&atom: &TermId| {
            let Term::Some(role, _) = *self.terms.get(atom) else { return None };
            let words = sources.lexicon.role_label(role);
            words.iter().find(|&&word| is_own(word) && !vocabulary.is_preposition(word))?;
            words
                .iter()
                .copied()
                .find(|&word| contrasts.is_telling(word) && !is_own(word) && !self.is_entailed(atom))
        };
        let word = unexplained.first().copied().or_else(|| self.atoms.iter().find_map(narrowing))?;
        Some(Feature::Unexplained { variable, word })
    }

    /// A word of the variable's label that the expression lacks, and a word of a filler that nothing about
    /// the variable has: "tip of wire" is not the tip of a rod.
    fn substituted(&self) -> Option<Feature> {
        let Self { sources, terms, variable, .. } = *self;
        let lexicon = sources.lexicon;
        // The first such word of the label, if each exact name has one.
        let in_every_name = |class, is_missing: &dyn Fn(Word) -> bool| {
            let first = |name: NameWords<'_>| {
                name.words
                    .iter()
                    .copied()
                    .find(|&word| !sources.vocabulary.is_preposition(word) && is_missing(word))
            };
            lexicon
                .names(class)
                .filter(NameWords::is_exact)
                .map(first)
                .collect::<Option<Vec<_>>>()?
                .first()
                .copied()
        };
        let own = in_every_name(variable, &|word| self.lacks(word))?;
        let mut known = sources.context_words(variable);
        known.extend(
            lexicon.names(variable).flat_map(|name| name.words).chain(lexicon.text_definition(variable)),
        );
        let mut fillers = Vec::new();
        for &atom in
            self.atoms.iter().filter(|&&atom| terms.as_class(atom).is_none() && !self.is_entailed(atom))
        {
            each_class(terms, atom, &mut |class| fillers.push(class));
        }
        fillers.sort_by_key(|&class| sources.knowledge.rank(class));
        let is_unknown = |word| sources.coverage(&[word], &[(&known, 1.0)]) == 0.0;
        let other = fillers.into_iter().find_map(|class| in_every_name(class, &is_unknown))?;
        Some(Feature::Substituted { variable, own, other })
    }

    fn narrower_genus(&self) -> Option<Feature> {
        let knowledge = &self.sources.knowledge;
        let variable = self.variable;
        let is_narrower = |&genus: &ClassId| {
            (knowledge.is_below(genus, variable) || is_named_after(self.sources, genus, variable))
                && !knowledge.is_below(variable, genus)
        };
        let narrower = self.atoms.iter().filter_map(|&atom| self.terms.as_class(atom)).filter(is_narrower);
        narrower
            .min_by_key(|&genus| knowledge.rank(genus))
            .map(|genus| Feature::NarrowerGenus { variable, genus })
    }
}

/// Whether a class's label holds the whole of the variable's: "cranial nerve" does not explain "nerve".
fn is_named_after(sources: &Sources<'_>, class: ClassId, variable: ClassId) -> bool {
    let [long, short] = [class, variable].map(|class| sources.lexicon.label(class));
    short.len() < long.len() && sources.leftovers(short, long).0.is_empty()
}

fn is_plainly_below(knowledge: &Knowledge<'_>, terms: &Terms, class: ClassId, atom: TermId) -> bool {
    knowledge.reasoner.is_below(knowledge.ontology.term(class), atom)
        || terms.as_class(atom).is_none()
            && plainly_imply(knowledge, terms, &knowledge.parent_atoms(class).collect::<Vec<_>>(), atom, 0)
}

/// Subsumption as far as the finished classification shows it, unfolding names this many times.
/// It is far cheaper than a query, and only weighs evidence.
fn plainly_imply(
    knowledge: &Knowledge<'_>,
    terms: &Terms,
    atoms: &[TermId],
    wanted: TermId,
    unfoldings: usize,
) -> bool {
    let reasoner = knowledge.reasoner;
    let implies = |&atom: &TermId| match (terms.get(atom), terms.get(wanted)) {
        (&Term::Some(r, given), &Term::Some(s, filler)) if reasoner.is_subrole(r, s) => {
            let given: Vec<_> = terms.atoms(given).collect();
            terms.atoms(filler).all(|part| plainly_imply(knowledge, terms, &given, part, 0))
        }
        _ => atom == wanted || reasoner.is_below(atom, wanted),
    };
    let definition = || {
        terms.as_class(wanted).and_then(|class| knowledge.told.unfolding(class)).filter(|_| unfoldings > 0)
    };
    atoms.iter().any(implies)
        || definition().is_some_and(|term| {
            terms.atoms(term).all(|part| plainly_imply(knowledge, terms, atoms, part, unfoldings - 1))
        })
}
