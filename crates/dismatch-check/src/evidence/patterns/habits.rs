//! Which patterns the curators use for which kinds of genus and filler.

use dismatch_el::ClassId;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::shape::{Instance, Shape, ShapeId};
use super::tally::{Share, Tally};
use crate::evidence::thresholds::WIDER_CASES;
use crate::knowledge::Knowledge;
use crate::knowledge::branches::Branches;
use crate::limits::KINDS_PER_CLASS;

/// Classes above one, of which each has fewer definitions below it than the one before.
pub(crate) type Kinds = SmallVec<[ClassId; KINDS_PER_CLASS]>;

#[derive(Default)]
pub(crate) struct Habits {
    all: Tally<(), ShapeId>,
    by_genus: Tally<Option<ClassId>, ShapeId>,
    by_kind_of_genus: Tally<ClassId, ShapeId>,
    by_kind_of_filler: Tally<ClassId, ShapeId>,
    by_genus_and_kind: Tally<(Option<ClassId>, ClassId), ShapeId>,
    by_filler: Tally<ClassId, ShapeId>,
    /// The top-level branches of genus and filler that a pattern has joined.
    joined: FxHashSet<(ClassId, ClassId, ShapeId)>,
}

impl Habits {
    pub(crate) fn new(knowledge: &Knowledge<'_>, branches: &Branches, shapes: &[Shape]) -> Self {
        let mut habits = Self::default();
        let kinds = |class| knowledge.ancestors(class).chain([class]);
        for &(_, Instance { genus, shape, fillers }) in shapes.iter().flat_map(|shape| &shape.models) {
            habits.joined.extend(joins(branches, Instance { genus, shape, fillers }));
            habits.all.add((), shape);
            habits.by_genus.add(genus, shape);
            habits.by_filler.add(fillers.0, shape);
            genus.into_iter().flat_map(kinds).for_each(|kind| habits.by_kind_of_genus.add(kind, shape));
            for kind in kinds(fillers.0) {
                habits.by_kind_of_filler.add(kind, shape);
                habits.by_genus_and_kind.add((genus, kind), shape);
            }
        }
        habits.all.rank();
        habits.by_genus.rank();
        habits.by_kind_of_genus.rank();
        habits.by_kind_of_filler.rank();
        habits
    }

    fn kinds(knowledge: &Knowledge<'_>, class: ClassId, tally: &Tally<ClassId, ShapeId>) -> Kinds {
        let sized = knowledge
            .ancestors(class)
            .chain([class])
            .map(|kind| (tally.total(kind), knowledge.rank(kind), kind));
        let mut sized: SmallVec<[_; 32]> = sized.filter(|entry| entry.0 > 0).collect();
        sized.sort_unstable();
        sized.dedup_by_key(|entry| entry.0);
        sized.iter().take(KINDS_PER_CLASS).rev().map(|entry| entry.2).collect()
    }

    pub(crate) fn kinds_of_genus(&self, knowledge: &Knowledge<'_>, genus: Option<ClassId>) -> Kinds {
        genus.map_or_else(Kinds::new, |genus| Self::kinds(knowledge, genus, &self.by_kind_of_genus))
    }

    pub(crate) fn kinds_of_filler(&self, knowledge: &Knowledge<'_>, filler: ClassId) -> Kinds {
        Self::kinds(knowledge, filler, &self.by_kind_of_filler)
    }

    /// Whether the pattern has been used with a genus and a filler from the same branches, as far as they are in any.
    pub(crate) fn has_precedent(&self, branches: &Branches, instance: Instance) -> bool {
        let mut joins = joins(branches, instance).peekable();
        joins.peek().is_none() || joins.any(|join| self.joined.contains(&join))
    }

    pub(crate) fn uses_of_genus(&self, genus: Option<ClassId>) -> u32 {
        self.by_genus.total(genus)
    }

    pub(crate) fn uses_together(&self, genus: Option<ClassId>, shape: ShapeId) -> u32 {
        self.by_genus.count(genus, shape)
    }

    pub(crate) fn uses_of_filler(&self, filler: ClassId, shape: ShapeId) -> u32 {
        self.by_filler.count(filler, shape)
    }

    /// The commonest patterns with this genus, and with the nearest kinds of both classes.
    pub(crate) fn usual(
        &self,
        genus: Option<ClassId>,
        kinds: [&Kinds; 2],
        most: usize,
    ) -> impl Iterator<Item = ShapeId> {
        let nearest = kinds.into_iter().zip([&self.by_kind_of_genus, &self.by_kind_of_filler]);
        let nearest = nearest.flat_map(move |(kinds, tally)| {
            kinds.iter().rev().take(2).flat_map(move |&kind| tally.commonest(kind, most))
        });
        self.by_genus.commonest(genus, most).chain(nearest)
    }

    /// The chance of a pattern given the genus, given the filler, and given both.
    pub(crate) fn chances(&self, genus: Option<ClassId>, kinds: [&Kinds; 2], shape: ShapeId) -> [f64; 3] {
        // A narrower kind has fewer cases, so the estimate of the wider one counts as some more.
        let refined = |wider: f64, share: Share| {
            (f64::from(share.count) + WIDER_CASES * wider) / (f64::from(share.total) + WIDER_CASES)
        };
        let overall = self.all.share((), shape).cautious();
        let by_genus = kinds[0].iter().map(|&kind| self.by_kind_of_genus.share(kind, shape));
        let by_genus = by_genus.chain([self.by_genus.share(genus, shape)]).fold(overall, refined);
        let by_filler =
            kinds[1].iter().map(|&kind| self.by_kind_of_filler.share(kind, shape)).fold(overall, refined);
        let by_both = kinds[1].iter().map(|&kind| self.by_genus_and_kind.share((genus, kind), shape));
        [by_genus, by_filler, by_both.fold((by_genus * by_filler).sqrt(), refined)]
    }
}

fn joins(
    branches: &Branches,
    Instance { genus, shape, fillers }: Instance,
) -> impl Iterator<Item = (ClassId, ClassId, ShapeId)> {
    let of_genus = genus.into_iter().flat_map(|genus| branches.of(genus));
    of_genus.flat_map(move |&first| branches.of(fillers.0).iter().map(move |&second| (first, second, shape)))
}
