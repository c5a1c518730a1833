//! What a careful curator would do about a finding.

pub(crate) mod survivor;

use dismatch_el::{ClassId, TermId, Terms};
use dismatch_owl::{Ontology, Style};

use self::survivor::Choosing;
use crate::finding::entry::SynonymScope;
use crate::finding::fix::{Fix, Remedy, Removal};
use crate::finding::report::Finding;
use crate::finding::rule::Rule;
use crate::knowledge::ClassSet;
use crate::render::describe::{label_and_id, quoted};

/// Fixes that belong together, such as those for one finding.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Repair {
    pub fixes: Vec<Fix>,
    /// What they do, as an instruction.
    pub instruction: String,
}

/// What is the user's own, and so may be edited or deprecated.
#[doc(hidden)]
pub struct Ownership {
    /// For each of the ontology's files.
    pub files: Vec<bool>,
    pub(crate) classes: ClassSet,
}

impl Ownership {
    /// Whether a class is another project's, by its IRI or by the file that describes it.
    pub fn is_foreign(&self, ontology: &Ontology, class: ClassId) -> bool {
        let origin = ontology.class(class).origin;
        !self.classes.has(class) || origin.is_some_and(|origin| !self.files[origin.file as usize])
    }
}

/// What the curator has chosen.
#[doc(hidden)]
#[derive(Clone, Copy, Default)]
pub struct Wishes<'a> {
    /// A position among the finding's suggestions.
    pub suggestion: usize,
    /// The classes that survive any merge.
    pub kept: &'a [ClassId],
    /// The classes of the finding that are not merged.
    pub apart: &'a [ClassId],
}

impl Repair {
    pub fn merge(ontology: &Ontology, losers: &[ClassId], survivor: ClassId) -> Self {
        let names: Vec<_> = losers.iter().map(|&loser| label_and_id(ontology, loser)).collect();
        Self {
            fixes: losers.iter().map(|&loser| Fix::Merge { survivor, loser }).collect(),
            instruction: format!("merge {} into {}", names.join(" and "), label_and_id(ontology, survivor)),
        }
    }

    pub fn rename(ontology: &Ontology, class: ClassId, label: &str) -> Self {
        Self {
            fixes: vec![Fix::Rename { class, label: label.into() }],
            instruction: format!("rename {} to '{label}'", label_and_id(ontology, class)),
        }
    }

    pub fn weaken(ontology: &Ontology, class: ClassId, synonym: &str, scope: SynonymScope) -> Self {
        let name = label_and_id(ontology, class);
        Self {
            fixes: vec![Fix::Weaken { class, synonym: synonym.into(), scope }],
            instruction: format!("make \"{synonym}\" a {} synonym of {name}", scope.name()),
        }
    }

    fn define(ontology: &Ontology, terms: &Terms, definitions: &[(ClassId, TermId)]) -> Self {
        let steps = definitions.iter().map(|&(class, term)| {
            format!(
                "define {} as {}",
                quoted(ontology, class),
                ontology.manchester(terms, term, Style::Labels)
            )
        });
        Self {
            fixes: vec![Fix::Define(terms.clone(), definitions.to_vec())],
            instruction: steps.collect::<Vec<_>>().join("; "),
        }
    }

    /// Both repairs, to be made together or not at all.
    pub fn followed_by(mut self, next: Self) -> Self {
        self.fixes.extend(next.fixes);
        self.instruction = format!("{}; {}", self.instruction, next.instruction);
        self
    }
}

impl Finding {
    /// Why the fix needs a curator's say, unless it only tidies up.
    #[doc(hidden)]
    pub fn caution(&self, ontology: &Ontology) -> Option<&'static str> {
        match (self.remedy.removal, self.rule) {
            (Some(removal), _) => {
                removal.loses_provenance(ontology).then_some("would lose the axiom's annotations")
            }
            (_, Rule::DefinableClass) => Some("would add a definition"),
            (_, Rule::UnifiableClasses | Rule::DuplicateName | Rule::EquivalentClasses) => {
                Some("would merge classes")
            }
            _ => None,
        }
    }
}

fn merge(choosing: &Choosing<'_>, classes: &[ClassId], wishes: Wishes<'_>) -> Result<Repair, String> {
    let classes: Vec<_> = classes.iter().copied().filter(|class| !wishes.apart.contains(class)).collect();
    if classes.len() < 2 || wishes.kept.iter().any(|class| wishes.apart.contains(class)) {
        return Err("The classes that are set apart leave no merge to make. Decide it again.".into());
    }
    let (survivor, reason) = choosing.survivor(&classes, wishes.kept)?;
    let losers: Vec<_> = classes.iter().copied().filter(|&class| class != survivor).collect();
    let Repair { fixes, instruction } = Repair::merge(choosing.knowledge.ontology, &losers, survivor);
    Ok(Repair { fixes, instruction: format!("{instruction}, {reason}") })
}

/// The error is a sentence that says what a curator has to do.
pub(crate) fn repair(
    choosing: &Choosing<'_>,
    finding: &Finding,
    wishes: Wishes<'_>,
) -> Result<Repair, String> {
    let ontology = choosing.knowledge.ontology;
    let Remedy { removal, classes, suggestions } = &finding.remedy;
    if let Some(removal) = *removal {
        return Ok(Repair { fixes: vec![Fix::Remove(removal)], instruction: instruction(ontology, removal) });
    }
    let chosen = suggestions
        .as_ref()
        .and_then(|all| Some((&all.terms, &all.ranked.get(wishes.suggestion)?.definitions)));
    // Where a class of the pair is itself what would be defined, the two are simply one.
    let defines_others =
        |definitions: &[(ClassId, TermId)]| definitions.iter().any(|one| !classes.contains(&one.0));
    match (finding.rule, chosen) {
        (Rule::DefinableClass, Some((terms, definitions))) => {
            Ok(Repair::define(ontology, terms, definitions))
        }
        // The definitions alone would leave two equivalent classes, which is an error.
        (Rule::UnifiableClasses, Some((terms, definitions))) if defines_others(definitions) => {
            Ok(Repair::define(ontology, terms, definitions).followed_by(merge(choosing, classes, wishes)?))
        }
        (Rule::UnifiableClasses | Rule::DuplicateName | Rule::EquivalentClasses, _) if classes.len() > 1 => {
            merge(choosing, classes, wishes)
        }
        _ => Err(finding.advice.to_string()),
    }
}

fn instruction(ontology: &Ontology, removal: Removal) -> String {
    let axiom = ontology.axiom_text(&ontology.axioms()[removal.axiom().index()]);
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
