//! Pairs of one class from each ontology, with their features. The clearest pairs support their neighbours.

use std::hash::BuildHasher;

use dismatch_el::{ClassId, Term, TermId};
use dismatch_owl::NameKind;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::differences::Differences;
use super::languages::Translations;
use crate::evidence::feature::Feature;
use crate::evidence::features;
use crate::evidence::thresholds::{AGREED_NAMES, LEAST_OVERLAP_ACROSS, PER_STEP, REWORDED_NAMES};
use crate::finding::suggestion::Pair;
use crate::knowledge::neighbours::Direction;
use crate::limits::{MOST_LARGER, MOST_NEIGHBOURS, MOST_SHARING, MOST_STEPS_UP, NEAREST_ACROSS};
use crate::scope::sides::Sides;
use crate::search::pairs::candidates::lookalikes::{self, Endings};
use crate::search::pairs::candidates::nearest::{self, Closeness};
use crate::solve::context::SearchContext;

pub(crate) struct Match {
    /// The user's class first.
    pub(crate) pair: Pair,
    pub(crate) features: Vec<Feature>,
}

impl Match {
    /// Whether the names are known to mean the same, however they are spelt.
    fn is_reworded(&self) -> bool {
        self.features.iter().any(|feature| match feature {
            Feature::Reworded(rewording) => rewording.is_firm(),
            Feature::Lent(loan) => loan.tie.is_firm(),
            _ => false,
        })
    }

    /// How far the names agree. Between equal synonyms, the labels decide.
    fn by_names(&self) -> f64 {
        let mut by_names = if self.is_reworded() { REWORDED_NAMES } else { 0.0 };
        let mut by_labels = 0.0;
        for &feature in &self.features {
            match feature {
                Feature::NamesAgree { share, .. } => by_names = by_names.max(share),
                Feature::LabelsAgree(share) => by_labels = share,
                _ => {}
            }
        }
        0.9 * by_names + 0.1 * by_labels
    }
}

/// `other` is the position of the ontology to compare with. `listed` are pairs to include whatever they look like.
pub(crate) fn find(
    context: &SearchContext<'_>,
    sides: &Sides<'_>,
    other: usize,
    listed: &[Pair],
) -> Vec<Match> {
    let (mine, theirs) = sides.classes(other);
    let closeness =
        Closeness { most: NEAREST_ACROSS, least: LEAST_OVERLAP_ACROSS, loosest: NameKind::RelatedSynonym };
    let both = [&mine[..], &theirs].concat();
    let translations = Translations::new(context, sides, &both);
    let mut pairs = lookalikes::by_keys(context, &both, Endings::AlsoLatin);
    pairs.extend(translations.pairs());
    for (from, among) in [(&mine, &theirs), (&theirs, &mine)] {
        if from.len() <= among.len() * MOST_LARGER {
            pairs.extend(nearest::pairs(context, from, among, &closeness));
        }
    }
    pairs.extend(listed);
    let mut seen = FxHashSet::default();
    let mut observed = |pairs: Vec<Pair>| {
        let across = pairs
            .into_iter()
            .filter_map(|pair| sides.oriented(pair))
            .filter(|pair| sides.of(pair.1) == Some(other));
        let new: Vec<_> = across.filter(|&(a, b)| context.is_open(a, b) && seen.insert((a, b))).collect();
        let in_time = new.into_par_iter().filter(|_| context.knowledge.check_time().is_ok());
        let each = in_time.map(|pair| {
            let mut features = features::of_two_classes(&context.sources, pair.0, pair.1);
            translations.correct(context.knowledge.ontology, pair, &mut features);
            Match { pair, features }
        });
        each.collect::<Vec<_>>()
    };
    let mut matches = observed(pairs);
    let best = BestNames::among(&matches);
    let agreed = Agreed::among(context, &matches, &best);
    let defined_alike = agreed.defined_alike(&mine, &theirs);
    matches.extend(observed(defined_alike.iter().copied().collect()));
    let differences = Differences::new(&context.sources, agreed.pairs());
    matches.par_iter_mut().for_each(|found| {
        let gap = best.lead_over(found);
        let above =
            <[ClassId; 2]>::from(found.pair).map(|class| agreed.around(class, Direction::Up, MOST_STEPS_UP));
        found.features.retain(|feature| !matches!(feature, Feature::NeighboursMatch(..)));
        if found.is_reworded() {
            found.features.retain(|feature| !feature.is_about_differing_words());
        }
        found.features.extend([Agreed::above(&above), agreed.below(found.pair)].into_iter().flatten());
        found.features.extend(
            differences
                .observe(found.pair, above.map(|reached| reached.into_values().map(|near| near.class))),
        );
        if defined_alike.contains(&found.pair) {
            found.features.push(Feature::DefinitionsMatch);
        }
        if agreed.is_taken(found.pair) {
            found.features.push(Feature::Taken);
        }
        if gap > 0.0 {
            found.features.push(Feature::Outdone(gap));
        }
    });
    matches
}

/// For each class, the best agreement of its name with one from the other side.
struct BestNames(FxHashMap<ClassId, Agreement>);

#[derive(Clone, Copy, Default, PartialEq)]
struct Agreement {
    share: f64,
    /// How many classes reach it.
    partners: usize,
}

impl BestNames {
    fn among(matches: &[Match]) -> Self {
        let mut by_class = FxHashMap::<_, Agreement>::default();
        for found in matches {
            let share = found.by_names();
            for class in [found.pair.0, found.pair.1] {
                let best = by_class.entry(class).or_default();
                if share > best.share {
                    *best = Agreement { share, partners: 1 };
                } else if share == best.share {
                    best.partners += 1;
                }
            }
        }
        Self(by_class)
    }

    fn of(&self, (mine, theirs): Pair) -> [Agreement; 2] {
        [mine, theirs].map(|class| self.0.get(&class).copied().unwrap_or_default())
    }

    /// The square root lets a small lead count: a rival with the very same name is decisive.
    fn lead_over(&self, found: &Match) -> f64 {
        let gaps = self.of(found.pair).map(|best| (best.share - found.by_names()).max(0.0).sqrt());
        (gaps[0] + gaps[1]) / 2.0
    }
}

/// The pairs whose names leave no doubt. They support the pairs around them.
struct Agreed<'c, 'a> {
    context: &'c SearchContext<'a>,
    /// The user's class for each of the others'.
    partners: FxHashMap<ClassId, ClassId>,
    /// The user's classes among those.
    taken: FxHashSet<ClassId>,
}

/// A class near another, and its distance less one.
struct Near {
    class: ClassId,
    steps: usize,
}

/// By the user's class where one is agreed.
type Around = FxHashMap<ClassId, Near>;

impl<'c, 'a> Agreed<'c, 'a> {
    fn among(context: &'c SearchContext<'a>, matches: &[Match], best: &BestNames) -> Self {
        let is_agreed = |found: &&Match| {
            let share = found.by_names();
            share >= AGREED_NAMES
                && best.of(found.pair) == [Agreement { share, partners: 1 }; 2]
                && !found.features.iter().any(|feature| matches!(feature, Feature::NamesContrast(_)))
        };
        let partners: FxHashMap<_, _> =
            matches.iter().filter(is_agreed).map(|found| (found.pair.1, found.pair.0)).collect();
        Self { context, taken: partners.values().copied().collect(), partners }
    }

    /// Whether one of the two is agreed to be a third class.
    fn is_taken(&self, (mine, theirs): Pair) -> bool {
        self.partners.get(&theirs).map_or(self.taken.contains(&mine), |&partner| partner != mine)
    }

    fn pairs(&self) -> impl Iterator<Item = Pair> {
        self.partners.iter().map(|(&theirs, &mine)| (mine, theirs))
    }

    fn as_mine(&self, class: ClassId) -> ClassId {
        self.partners.get(&class).copied().unwrap_or(class)
    }

    /// The classes within some steps.
    fn around(&self, class: ClassId, direction: Direction, steps: usize) -> Around {
        let mut reached = Around::default();
        let mut level = vec![class];
        for step in 0..steps {
            let lists = level.iter().map(|&class| self.context.sources.neighbours.of(class, direction));
            let next = lists.filter(|list| list.len() <= MOST_NEIGHBOURS).flatten().copied();
            level = next
                .filter(|&class| {
                    reached.entry(self.as_mine(class)).or_insert(Near { class, steps: step }).steps == step
                })
                .collect();
            level.sort_unstable();
            level.dedup();
        }
        reached
    }

    /// By the nearest agreed pair above both.
    fn above([mine, theirs]: &[Around; 2]) -> Option<Feature> {
        let steps =
            mine.iter().filter_map(|(class, near)| Some(near.steps + theirs.get(class)?.steps)).min()?;
        Some(Feature::NeighboursMatch(Direction::Up, PER_STEP.powi(steps as i32)))
    }

    fn below(&self, (a, b): Pair) -> Option<Feature> {
        let [mine, theirs] = [a, b].map(|class| self.around(class, Direction::Down, 1));
        let common = mine.keys().filter(|class| theirs.contains_key(class)).count();
        (common > 0).then(|| {
            Feature::NeighboursMatch(
                Direction::Down,
                (2.0 * common as f64 / (mine.len() + theirs.len()) as f64).sqrt(),
            )
        })
    }

    /// A hash of a term, with agreed classes and like-named properties as one.
    fn shape(&self, term: TermId) -> u64 {
        let ontology = self.context.knowledge.ontology;
        let terms = self.context.knowledge.terms;
        let mut parts: Vec<_> = terms.parts(term).iter().map(|&part| self.shape(part)).collect();
        parts.sort_unstable();
        match *terms.get(term) {
            Term::Class(class) => FxBuildHasher.hash_one((0, self.as_mine(class))),
            // Its words would lack the "has" and "of" that tell a property from its inverse.
            Term::Some(role, _) => FxBuildHasher.hash_one((1, letters(ontology.role(role).label()), parts)),
            Term::And(_) => FxBuildHasher.hash_one((2, parts)),
            _ => FxBuildHasher.hash_one((3, term)),
        }
    }

    fn defined_alike(&self, mine: &[ClassId], theirs: &[ClassId]) -> FxHashSet<Pair> {
        let shape = |class| Some(self.shape(self.context.knowledge.told.definition(class)?));
        let mut by_shape = FxHashMap::<_, Vec<_>>::default();
        theirs
            .iter()
            .filter_map(|&class| Some((shape(class)?, class)))
            .for_each(|(shape, class)| by_shape.entry(shape).or_default().push(class));
        let alike = |class| by_shape.get(&shape(class)?).filter(|others| others.len() <= MOST_SHARING);
        mine.iter()
            .flat_map(|&class| alike(class).into_iter().flatten().map(move |&other| (class, other)))
            .collect()
    }
}

fn letters(label: &str) -> String {
    label.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
