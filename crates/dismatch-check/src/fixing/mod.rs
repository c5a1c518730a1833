//! What a careful curator would do about a finding.

use std::cmp::Reverse;

use dismatch_el::ClassId;
use dismatch_owl::Style;

use crate::finding::fix::{Fix, Remedy, Removal};
use crate::finding::report::Finding;
use crate::finding::rule::Rule;
use crate::knowledge::{ClassSet, Knowledge};
use crate::render::describe::{named, quoted};

/// The fixes for one finding.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Repair {
    pub fixes: Vec<Fix>,
    /// What they do, as an instruction.
    pub instruction: String,
    /// Why they need a curator's say, unless they only tidy up.
    pub caution: Option<&'static str>,
}

/// What is the user's own, and so may be edited or deprecated.
#[doc(hidden)]
pub struct Ownership {
    /// For each of the ontology's files.
    pub files: Vec<bool>,
    pub(crate) classes: ClassSet,
}

/// What the curator has chosen.
#[doc(hidden)]
#[derive(Clone, Copy, Default)]
pub struct Wishes<'a> {
    /// A position among the finding's suggestions.
    pub suggestion: usize,
    /// The classes that survive any merge.
    pub kept: &'a [ClassId],
}

pub(crate) fn repair(
    knowledge: &Knowledge<'_>,
    own: &Ownership,
    finding: &Finding,
    wishes: Wishes<'_>,
) -> Option<Repair> {
    let (ontology, Remedy { removal, classes, suggestions }) = (knowledge.ontology, &finding.remedy);
    if let Some(removal) = *removal {
        let caution = removal.loses_provenance(ontology).then_some("would lose the axiom's annotations");
        return Some(Repair {
            fixes: vec![Fix::Remove(removal)],
            instruction: instruction(knowledge, removal),
            caution,
        });
    }
    let chosen = suggestions
        .as_ref()
        .and_then(|all| Some((&all.terms, &all.ranked.get(wishes.suggestion)?.definitions)));
    // Where a class of the pair is itself what would be defined, the two are simply one.
    let defines_others = chosen.is_some_and(|(_, definitions)| {
        definitions.iter().any(|definition| !classes.contains(&definition.0))
    });
    let (defines, merges) = match finding.rule {
        Rule::DefinableClass => (true, false),
        Rule::UnifiableClasses if defines_others => {
            (true, classes.iter().any(|class| wishes.kept.contains(class)))
        }
        Rule::UnifiableClasses | Rule::DuplicateName | Rule::EquivalentClasses => (false, true),
        _ => return None,
    };
    let (mut fixes, mut steps) = (Vec::new(), Vec::new());
    if let Some((terms, definitions)) = chosen.filter(|_| defines) {
        fixes.push(Fix::Define(terms.clone(), definitions.clone()));
        let each = definitions.iter().map(|&(class, term)| {
            format!(
                "define {} as {}",
                quoted(ontology, class),
                ontology.manchester(terms, term, Style::Labels)
            )
        });
        steps.extend(each);
    }
    if merges {
        let (survivor, reason) = survivor(knowledge, own, classes, wishes.kept)?;
        let name = |class| {
            format!(
                "{} ({})",
                quoted(ontology, class),
                named(ontology, class).curie.unwrap_or_else(|| ontology.class(class).iri.to_string())
            )
        };
        let losers = classes.iter().copied().filter(|&class| class != survivor);
        steps.push(format!(
            "merge {} into {}, {reason}",
            losers.clone().map(name).collect::<Vec<_>>().join(" and "),
            name(survivor)
        ));
        fixes.extend(losers.map(|loser| Fix::Merge {
            survivor,
            loser,
            has_spare_definition: defines || is_spare(knowledge, survivor, loser),
        }));
    }
    let caution = Some(if merges { "would merge classes" } else { "would add a definition" });
    (!fixes.is_empty()).then(|| Repair { fixes, instruction: steps.join("; "), caution })
}

fn instruction(knowledge: &Knowledge<'_>, removal: Removal) -> String {
    let (ontology, axiom) = (
        knowledge.ontology,
        knowledge.ontology.axiom_text(&knowledge.ontology.axioms()[removal.axiom().index()]),
    );
    let text = |term| ontology.manchester(ontology.terms(), term, Style::Labels);
    match removal {
        Removal::Axiom(_) => format!("remove {axiom}"),
        Removal::Repeat(..) => format!("remove the repeat of {axiom}"),
        Removal::Conjunct { part, .. } => format!("remove {} from {axiom}", text(part)),
        Removal::Expression { expression, name, .. } => {
            format!("put {} in place of {} in {axiom}", quoted(ontology, name), text(expression))
        }
    }
}

/// With the reason, as a clause.
fn survivor(
    knowledge: &Knowledge<'_>,
    own: &Ownership,
    classes: &[ClassId],
    kept: &[ClassId],
) -> Option<(ClassId, String)> {
    let is_foreign = |class| {
        !own.classes.has(class)
            || knowledge.ontology.class(class).origin.is_some_and(|origin| !own.files[origin.file as usize])
    };
    let mut ranked = classes.to_vec();
    ranked.sort_by_key(|&class| {
        (Reverse((kept.contains(&class), is_foreign(class), knowledge.uses(class))), knowledge.rank(class))
    });
    let &[first, second, ..] = &ranked[..] else { return None };
    let reason = match [first, second].map(|class| knowledge.uses(class)) {
        _ if kept.contains(&first) => "which was chosen to stay".into(),
        _ if is_foreign(first) && !is_foreign(second) => "which is another project's".into(),
        [most, next] if most > next => format!("which is used more ({most} against {next})"),
        _ => "which is used as often and has the earlier id".into(),
    };
    Some((first, reason))
}

/// Whether each definition of the loser is equivalent to the survivor without the help of any of them.
fn is_spare(knowledge: &Knowledge<'_>, survivor: ClassId, loser: ClassId) -> bool {
    let (definitions, kept) = (knowledge.told.definitions(loser), knowledge.ontology.term(survivor));
    let left_out = |id| definitions.iter().any(|definition| definition.1 == id);
    let mut goals = definitions.iter().flat_map(|&(term, _)| [(term, kept), (kept, term)]);
    goals.all(|goal| {
        knowledge
            .reasoner
            .follows_without(knowledge.terms, goal, &left_out, knowledge.budget)
            .unwrap_or(false)
    })
}
