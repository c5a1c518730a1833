//! Merging one class into another, as OBO ontologies do it.
//!
//! The loser stays, deprecated and `replaced_by` the survivor, with "obsolete" before its label. That label becomes an
//! exact synonym of the survivor. Its axioms, synonyms and cross-references move over, and every use is rewired.

use dismatch_el::ClassId;
use rustc_hash::FxHashSet;

use crate::draft::{Draft, Target};
use crate::expression::{Expression, Fact, Kind};
use crate::outline::{ItemId, Node, Span, Statement};
use crate::splice::{Splice, removals};
use crate::syntax::dialect::{
    Addition, DEFINITION, Dialect, EXACT_SYNONYM, Entity, LABEL, Page, REPLACED_BY, Unfit,
};

const OBSOLETE: &str = "obsolete ";
/// The ends of the IRIs of the annotation properties that move.
const MOVING: [&str; 9] = [
    "Synonym",
    "#hasDbXref",
    "#hasAlternativeId",
    "#altLabel",
    "#hiddenLabel",
    "#exactMatch",
    "#closeMatch",
    "/IAO_0000118",
    "#relatedMatch",
];

pub(crate) struct Merge<'m> {
    pub(crate) loser: &'m str,
    pub(crate) survivor: &'m str,
    /// Whether the survivor lacks a text definition.
    pub(crate) moves_text: bool,
    /// Whether the loser's logical definition follows from the survivor's.
    pub(crate) has_spare_definition: bool,
}

/// Each merge comes with its loser, and with whether this is the file in which that is to be deprecated.
pub(crate) fn edit(draft: &mut Draft<'_>, mut merges: Vec<(ClassId, &Merge<'_>, bool)>) -> Result<(), Unfit> {
    // All that is added to one class in a step must be added at once, so a survivor takes one loser in each round.
    while !merges.is_empty() {
        let mut survivors = FxHashSet::default();
        let round: Vec<_> = merges.extract_if(.., |(_, merge, _)| survivors.insert(merge.survivor)).collect();
        let mut stated = Vec::<(ClassId, &Merge<'_>, bool)>::new();
        draft.step(|dialect, page, _| {
            let has_statements =
                |merge: &Merge<'_>| merge.of_loser(page).any(|statement| statement.kind != Kind::Declaration);
            stated.extend(round.iter().filter(|(_, merge, is_home)| *is_home || has_statements(merge)));
            round.iter().flat_map(|(_, merge, _)| merge.rewire(dialect, page)).collect()
        })?;
        let classes: Vec<_> = stated.iter().flat_map(|(_, merge, _)| [merge.survivor, merge.loser]).collect();
        let properties =
            [EXACT_SYNONYM, REPLACED_BY].into_iter().filter(|_| stated.iter().any(|merge| merge.2));
        let entities = classes
            .iter()
            .map(|&iri| (Entity::Class, iri))
            .chain(properties.map(|iri| (Entity::AnnotationProperty, iri)));
        draft.declare(entities.collect(), &classes)?;
        draft.step(|dialect, page, collect| {
            stated.iter().for_each(|&(loser, merge, is_home)| {
                collect(Target::Loser(loser), merge.add(dialect, page, is_home))
            });
            Vec::new()
        })?;
        draft.step(|_, page, _| {
            removals(page.text, &page.outline, round.iter().flat_map(|(_, merge, _)| merge.gone(page)))
        })?;
    }
    Ok(())
}

impl Merge<'_> {
    fn of_loser<'p>(&self, page: &'p Page<'_>) -> impl Iterator<Item = &'p Statement> {
        page.outline.statements.iter().filter(|statement| {
            statement.subject() == Some(self.loser)
                && !matches!(statement.kind, Kind::Domain(_) | Kind::Range(_))
        })
    }

    fn moves(&self, statement: &Statement) -> bool {
        match &statement.kind {
            Kind::Declaration => false,
            Kind::Note(property) => {
                MOVING.iter().any(|end| property.ends_with(end)) || self.moves_text && property == DEFINITION
            }
            _ => true,
        }
    }

    /// What the loser's statement would say of the survivor.
    fn as_moved(&self, statement: &Statement) -> Fact {
        statement.fact().map(|side| {
            side.rewritten(&|part| {
                (part.name() == Some(self.loser)).then(|| Expression::Name(self.survivor.into()))
            })
        })
    }

    /// Every name of the loser but those that only tell whose statement it is.
    fn rewire(&self, dialect: &dyn Dialect, page: &Page<'_>) -> Vec<Splice> {
        let stays = |statement: &&Statement| {
            !(statement.is_reification && self.moves(statement) && !self.as_moved(statement).is_trivial())
        };
        let subjects: Vec<_> =
            self.of_loser(page).filter(stays).map(|statement| &statement.sides[0].span).collect();
        let is_use = |span: &&Span| !subjects.iter().any(|subject| subject.contains(&span.start));
        let uses = page.outline.names.get(self.loser).into_iter().flatten().filter(is_use);
        uses.flat_map(|span| dialect.rename(page, span.clone(), self.survivor)).collect()
    }

    fn add(&self, dialect: &dyn Dialect, page: &Page<'_>, is_home: bool) -> Result<Vec<Splice>, Unfit> {
        let own: Vec<_> = page
            .outline
            .statements
            .iter()
            .filter(|statement| statement.subject() == Some(self.survivor) && !statement.is_reification)
            .collect();
        let is_label =
            |statement: &Statement| matches!(&statement.kind, Kind::Note(property) if property == LABEL);
        let is_synonym = |statement: &Statement| matches!(&statement.kind, Kind::Note(property) if property.ends_with("Synonym"));
        let says = |statement: &Statement| (self.as_moved(statement), dialect.wording(page.text, statement));
        let is_logical =
            |statement: &Statement| !matches!(statement.kind, Kind::Note(_)) && is_known(&statement.sides);
        let is_repeat = |statement: &Statement| {
            own.iter().any(|other| match is_logical(statement) {
                true => self.as_moved(statement) == other.fact(),
                // A synonym that is the survivor's label says nothing any more.
                false => {
                    says(statement) == says(other)
                        || is_label(other) && is_synonym(statement) && says(statement).1 == says(other).1
                }
            })
        };
        let is_definition = |statement: &Statement| {
            statement.kind == Kind::Equivalent
                && statement.sides.iter().any(|side| side.meaning.name().is_none())
        };
        let is_full = !dialect.has_room_for_two_definitions() && own.iter().any(|other| is_definition(other));
        let (mut additions, mut splices) = (Vec::new(), Vec::new());
        for statement in
            self.of_loser(page).filter(|statement| !statement.is_reification && self.moves(statement))
        {
            // A blank node with a name is shared with the annotations of its statement.
            let is_needless = is_repeat(statement)
                && !statement.is_annotated
                && !statement.sides.iter().any(|side| side.is_shared);
            match is_full && is_definition(statement) {
                true if !self.has_spare_definition && !is_repeat(statement) => {
                    return Err(
                        "the two have different logical definitions, and a stanza holds only one".into()
                    );
                }
                false if !is_needless && !self.as_moved(statement).is_trivial() => {
                    additions.push(Addition::Moved(statement))
                }
                _ => {}
            }
        }
        for label in self.of_loser(page).filter(|statement| is_label(statement)) {
            let (text, is_exact) = (dialect.wording(page.text, label), |other: &Statement| {
                other.kind == Kind::Note(EXACT_SYNONYM.into())
            });
            let names = own
                .iter()
                .copied()
                .filter(|other| is_label(other))
                .chain(own.iter().copied().chain(self.of_loser(page)).filter(|other| is_exact(other)));
            let is_new = !label.is_reification
                && names.into_iter().all(|other| dialect.wording(page.text, other) != text);
            additions.extend(is_new.then_some(Addition::Synonym(label)));
            splices.extend(
                label.literal.iter().map(|literal| Splice::insert(literal.content.start, OBSOLETE.into())),
            );
        }
        if !additions.is_empty() {
            splices.extend(dialect.add(page, self.survivor, &additions)?);
        }
        if is_home {
            splices.extend(dialect.add(
                page,
                self.loser,
                &[Addition::Deprecation, Addition::ReplacedBy(self.survivor)],
            )?);
        }
        Ok(splices)
    }

    /// What has moved, and what the rewiring has made trivial or a repeat.
    fn gone(&self, page: &Page<'_>) -> Vec<ItemId> {
        let (mut gone, mut seen) = (
            self.of_loser(page).filter(|statement| self.moves(statement)).collect::<Vec<_>>(),
            FxHashSet::default(),
        );
        let mentions = |statement: &&Statement| {
            statement.sides.iter().any(|side| side.meaning.any(&|part| part.name() == Some(self.survivor)))
        };
        let mut touched: Vec<_> = page
            .outline
            .statements
            .iter()
            .filter(|statement| matches!(statement.kind, Kind::SubClass | Kind::Equivalent | Kind::Disjoint))
            .filter(mentions)
            .collect();
        touched.retain(|statement| is_known(&statement.sides) && statement.subject() != Some(self.loser));
        touched.sort_by_key(|statement| !statement.is_annotated);
        for statement in touched {
            // Two classes may each say that they are disjoint with the other.
            let is_first = statement.is_reification || seen.insert((statement.fact(), statement.subject()));
            let is_plain = !statement.is_annotated && statement.items.len() == 1;
            gone.extend((statement.fact().is_trivial() || !is_first && is_plain).then_some(statement));
        }
        let needed: FxHashSet<_> = page
            .outline
            .statements
            .iter()
            .filter(|statement| statement.subject() == Some(self.survivor) && !statement.fact().is_trivial())
            .flat_map(|statement| statement.items.iter().skip(1))
            .collect();
        gone.into_iter()
            .flat_map(|statement| &statement.items)
            .filter(|item| !needed.contains(item))
            .copied()
            .collect()
    }
}

/// Whether the scanner has understood all of it.
fn is_known(sides: &[Node]) -> bool {
    !sides.iter().any(|side| side.meaning.any(&|part| *part == Expression::UNKNOWN))
}
