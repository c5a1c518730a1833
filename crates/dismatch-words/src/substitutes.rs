//! Words that an ontology's own synonyms use for each other, as "renal" for "kidney".

use rustc_hash::{FxHashMap, FxHashSet};

use crate::contrast::Contrasts;
use crate::similarity::Words;
use crate::vocabulary::{Stem, Vocabulary, Word};

/// How many concepts must show a substitution.
const LEAST_CONCEPTS: usize = 2;
/// One pair of labels that differ in the same way may be a duplicate. More pairs are a distinction, unless this
/// many times more concepts show the substitution.
const LEAST_LEAD: usize = 10;
/// A substitution is firm if one in this many labels with either word shows it. "T lymphocyte" for "T cell" does not
/// make every cell a lymphocyte.
const FIRM_SHARE: usize = 4;
/// A word this short is not used for a longer one that starts with it: NADP is not NADPH.
const CODE_LETTERS: usize = 5;

/// The only word of each name that the other lacks.
fn swapped(vocabulary: &Vocabulary, a: &[Word], b: &[Word]) -> Option<(Word, Word)> {
    let only = |own: &[Word], other: &[Word]| {
        let is_lone = |word: &&Word| other.iter().all(|&its| vocabulary.stem(its) != vocabulary.stem(**word));
        let mut lone = own.iter().filter(is_lone);
        lone.next().copied().filter(|_| lone.next().is_none())
    };
    Some((only(a, b).filter(|_| a.len() == b.len())?, only(b, a)?))
}

impl Vocabulary {
    /// Each concept is the number of its ontology, and its label followed by its synonyms.
    pub fn learn_substitutes<'w, Names: Iterator<Item = &'w [Word]>>(
        &mut self,
        concepts: impl Iterator<Item = (usize, Names)> + Clone,
    ) {
        let contrasts = Contrasts::new(self, &[]);
        let is_plain = |word| !self.is_marker(word) && !self.is_preposition(word);
        let extends = |short, long| {
            self.text(short).len() <= CODE_LETTERS && self.text(long).starts_with(self.text(short))
        };
        let mut counts = FxHashMap::<[Stem; 2], (usize, [Word; 2])>::default();
        let mut own = Vec::new();
        for (_, mut names) in concepts.clone() {
            let Some(label) = names.next() else { continue };
            own.clear();
            for (a, b) in names.filter_map(|name| swapped(self, label, name)) {
                let words = if self.stem(a) < self.stem(b) { [a, b] } else { [b, a] };
                let stems = words.map(|word| self.stem(word));
                let are_apart = contrasts.are_opposite(a, b) || extends(a, b) || extends(b, a);
                if is_plain(a) && is_plain(b) && !are_apart && !own.contains(&stems) {
                    own.push(stems);
                    counts.entry(stems).or_insert((0, words)).0 += 1;
                }
            }
        }
        counts.retain(|_, entry| entry.0 >= LEAST_CONCEPTS);
        let mut others = FxHashMap::<Stem, Vec<Stem>>::default();
        counts.keys().for_each(|&[a, b]| others.entry(a).or_default().push(b));
        let involved: FxHashSet<_> = counts.keys().flatten().collect();
        let labels = concepts.filter_map(|(ontology, mut names)| Some((ontology, names.next()?)));
        let labels =
            labels.filter(|(_, label)| label.iter().any(|&word| involved.contains(&self.stem(word))));
        let labels: FxHashSet<(_, Vec<_>)> = labels
            .map(|(ontology, label)| (ontology, label.iter().map(|&word| self.stem(word)).collect()))
            .collect();
        let mut changed = (0, Vec::new());
        let mut distinctions = FxHashMap::<_, usize>::default();
        for (ontology, label) in &labels {
            changed.0 = *ontology;
            for (at, &stem) in label.iter().enumerate() {
                for &other in others.get(&stem).into_iter().flatten() {
                    changed.1.clone_from(label);
                    changed.1[at] = other;
                    *distinctions.entry([stem, other]).or_default() += usize::from(labels.contains(&changed));
                }
            }
        }
        counts.retain(|stems, entry| {
            distinctions.get(stems).is_none_or(|&pairs| pairs < 2 || pairs * LEAST_LEAD <= entry.0)
        });
        let mut uses = FxHashMap::<Stem, usize>::default();
        labels.iter().flat_map(|(_, label)| label).for_each(|&stem| *uses.entry(stem).or_default() += 1);
        let is_firm = |stems: &[Stem; 2], count| {
            stems.iter().all(|stem| uses.get(stem).is_none_or(|&uses| uses <= count * FIRM_SHARE))
        };
        let firm =
            counts.iter().filter(|(stems, entry)| is_firm(stems, entry.0)).map(|entry| *entry.0).collect();
        let mut substitutes = FxHashMap::<Stem, Words>::default();
        for (stems, (_, words)) in counts {
            substitutes.entry(stems[0]).or_default().push(words[1]);
            substitutes.entry(stems[1]).or_default().push(words[0]);
        }
        self.set_substitutes(substitutes, firm);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn learns(concepts: &[&[&str]], a: &str, b: &str) -> bool {
        let mut vocabulary = Vocabulary::default();
        let mut read = |name: &&str| {
            let mut words = Vec::new();
            vocabulary.read_name(name, &mut words);
            words
        };
        let concepts: Vec<Vec<_>> =
            concepts.iter().map(|names| names.iter().map(&mut read).collect()).collect();
        let a = read(&a)[0];
        let b = read(&b)[0];
        vocabulary.learn_substitutes(concepts.iter().map(|names| (0, names.iter().map(Vec::as_slice))));
        vocabulary.are_substitutes(a, b) && vocabulary.are_substitutes(b, a)
    }

    #[test]
    fn a_substitution_needs_two_concepts_and_few_labels_that_differ_by_it() {
        let (cyst, vein): (&[&str], &[&str]) =
            (&["renal cyst", "cyst of kidney"], &["kidney vein", "renal vein"]);
        assert!(learns(&[cyst, vein], "renal", "kidney"));
        assert!(!learns(&[cyst], "renal", "kidney"));
        let stones: [&[&str]; 4] = [cyst, vein, &["renal stone"], &["kidney stone"]];
        assert!(learns(&stones, "renal", "kidney"));
        assert!(!learns(
            &[&stones[..], &[&["renal pelvis"], &["kidney pelvis"]]].concat(),
            "renal",
            "kidney"
        ));
        assert!(!learns(&[&["left eye", "right eye"], &["left ear", "right ear"]], "left", "right"));
    }
}
