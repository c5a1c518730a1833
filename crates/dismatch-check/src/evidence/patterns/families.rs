//! Undefined classes of one genus whose labels are all composed alike. Each is evidence for the others.

use std::collections::VecDeque;
use std::sync::OnceLock;

use dismatch_el::{ClassId, RoleId};
use rustc_hash::FxHashSet;

use super::composition::{Composer, Composition, FillerNaming, Source, is_made_of};
use crate::evidence::thresholds::{LEAST_FAMILY, UNANIMOUS_SHARE};
use crate::limits::MOST_BELOW_GENUS;

/// A composition, and the other classes with the same genus and property.
#[derive(Clone)]
pub(crate) struct Composed {
    pub(crate) composition: Composition,
    pub(crate) relatives: Vec<ClassId>,
}

struct Member {
    class: ClassId,
    role: RoleId,
    filler: ClassId,
}

/// The members for each genus, which are sought when they are first needed.
#[derive(Default)]
pub(crate) struct Families(OnceLock<Vec<OnceLock<Box<[Member]>>>>);

impl Families {
    /// The ways in which a class's label is composed.
    pub(crate) fn composed(&self, composer: Composer<'_, '_>, class: ClassId) -> Vec<Composed> {
        let mut compositions = composer.by_axioms(class);
        if compositions.is_empty() {
            compositions = self.by_relatives(composer, class);
        }
        let each = compositions.into_iter().map(|composition| {
            let members = self.members(composer, composition.genus).iter();
            let relatives = members.filter(|member| member.role == composition.role && member.class != class);
            Composed { composition, relatives: relatives.map(|member| member.class).collect() }
        });
        each.collect()
    }

    fn members(&self, composer: Composer<'_, '_>, genus: ClassId) -> &[Member] {
        let cells = self
            .0
            .get_or_init(|| composer.knowledge.ontology.concept_names().map(|_| OnceLock::new()).collect());
        cells[genus.index()].get_or_init(|| nearest_members(composer, genus))
    }

    /// The class has no axiom about the filler, so the family must agree on the property, and have a filler of its kind.
    fn by_relatives(&self, composer: Composer<'_, '_>, class: ClassId) -> Vec<Composition> {
        let knowledge = composer.knowledge;
        let label = composer.label(class);
        let named = composer.named(class);
        let mut found = Vec::new();
        let genera = named
            .iter()
            .filter(|&&(genus, places)| places.meets(label.head()) && knowledge.may_be_below(class, genus));
        for &(genus, own) in genera {
            let fillers =
                named.iter().filter(|&&(_, places)| !places.meets(own) && is_made_of(&label, own, places));
            for &(filler, _) in fillers {
                let members = self.members(composer, genus);
                let Some(role) = agreed_role(members) else { continue };
                let is_alike = |member: &Member| {
                    let mut kinds = knowledge
                        .parent_atoms(member.filler)
                        .filter_map(|atom| knowledge.terms.as_class(atom));
                    member.role == role && kinds.any(|kind| knowledge.is_below(filler, kind))
                };
                if members.iter().any(is_alike) {
                    found.push(Composition {
                        genus,
                        role,
                        filler,
                        source: Source::Family,
                        naming: FillerNaming::Whole,
                    });
                }
            }
        }
        found
    }
}

fn agreed_role(members: &[Member]) -> Option<RoleId> {
    let count = |role| members.iter().filter(|member| member.role == role).count();
    let least = LEAST_FAMILY.max((members.len() as f64 * UNANIMOUS_SHARE).ceil() as usize);
    members.iter().map(|member| member.role).find(|&role| count(role) >= least)
}

fn nearest_members(composer: Composer<'_, '_>, genus: ClassId) -> Box<[Member]> {
    let knowledge = composer.knowledge;
    let mut members = Vec::new();
    let mut seen = FxHashSet::from_iter([genus]);
    let mut open = VecDeque::from([genus]);
    while let Some(above) = open.pop_front() {
        for class in knowledge.children(above) {
            if seen.len() > MOST_BELOW_GENUS {
                return members.into();
            }
            if knowledge.ontology.is_requested(class) || !seen.insert(class) {
                continue;
            }
            open.push_back(class);
            if knowledge.is_undefined(class) && composer.label(class).naming(genus).is_some() {
                let own = composer.by_axioms(class).into_iter().filter(|one| one.genus == genus);
                members.extend(own.map(|Composition { role, filler, .. }| Member { class, role, filler }));
            }
        }
    }
    members.into()
}
