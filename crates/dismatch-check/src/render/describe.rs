//! Turns ids and terms into the report's plain data.

use dismatch_el::{AxiomId, ClassId, Term, TermId, Terms};
use dismatch_owl::{Entity, Generated, Ontology, Origin, Reading, Style};
use dismatch_words::comparable;

use crate::finding::BY_CARDINALITY;
use crate::finding::report::{
    Axiom, Conjunct, Definition, GeneratedFile, Location, Named, OntologySummary, Solution, SourceRange,
};
use crate::finding::suggestion::Suggestion;
use crate::limits::{LISTED_EFFECTS, LISTED_EFFECTS_ACROSS, NAMED_CLASSES, TREE_DEPTH};

impl OntologySummary {
    /// The figures of an ontology.
    pub fn of(ontology: &Ontology) -> Self {
        Self {
            iri: ontology.iri().map(String::from),
            title: ontology.title().map(String::from),
            files: ontology.files().iter().map(|file| file.name.clone()).collect(),
            against: ontology.other_files().map(|file| file.name.clone()).collect(),
            classes: ontology.classes().count(),
            axioms: ontology.axioms().len(),
            ignored_axioms: ontology.ignored().clone(),
            missing_imports: ontology.missing_imports().to_vec(),
            generated: ontology.generated_files().iter().map(generated_file).collect(),
        }
    }
}

fn generated_file(Generated { file, reading }: &Generated) -> GeneratedFile {
    let (tables, problem) = match reading {
        Reading::Tables(tables) => (tables.clone(), None),
        Reading::FallenBack { cause, .. } => (Vec::new(), Some(cause.clone())),
    };
    GeneratedFile { file: file.clone(), tables, problem }
}

pub(crate) fn named(ontology: &Ontology, class: ClassId) -> Named {
    name_of(ontology, ontology.class(class))
}

pub(super) fn name_of(ontology: &Ontology, entity: &Entity) -> Named {
    let curie = ontology.split_iri(&entity.iri).map(|(prefix, _, local)| format!("{prefix}:{local}"));
    Named { iri: entity.iri.to_string(), label: entity.label().to_owned(), curie }
}

/// A class's label as it stands in a sentence.
pub(crate) fn quoted(ontology: &Ontology, class: ClassId) -> String {
    format!("'{}'", ontology.class(class).label())
}

/// A CURIE, or else the end of the IRI if that is a number.
fn short_id(name: &Named) -> Option<String> {
    let end =
        name.iri.rsplit_once(['#', '/']).map(|(_, end)| end).filter(|end| end.contains(char::is_numeric));
    name.curie.clone().or_else(|| end.map(String::from))
}

/// A class's label with its id, for where several classes may share the label.
pub fn label_and_id(ontology: &Ontology, class: ClassId) -> String {
    let name = named(ontology, class);
    format!("'{}' ({})", name.label, short_id(&name).as_ref().unwrap_or(&name.iri))
}

pub(crate) fn listed(ontology: &Ontology, classes: &[ClassId]) -> String {
    entities(ontology, classes.iter().map(|&class| ontology.class(class)))
}

/// `'a', 'b' and 'c'`, or the first few and how many more. Those with one label get their ids too.
pub(super) fn entities<'a>(ontology: &Ontology, all: impl ExactSizeIterator<Item = &'a Entity>) -> String {
    let more = all.len().saturating_sub(NAMED_CLASSES);
    let shown: Vec<_> = all.take(NAMED_CLASSES).map(|entity| name_of(ontology, entity)).collect();
    let each = shown.iter().map(|name| {
        let mut namesakes = shown
            .iter()
            .filter(|other| other.iri != name.iri && comparable(&other.label) == comparable(&name.label));
        match (namesakes.clone().next(), short_id(name)) {
            (None, _) => format!("'{}'", name.label),
            (_, Some(id)) if namesakes.all(|other| short_id(other).as_ref() != Some(&id)) => {
                format!("'{}' ({id})", name.label)
            }
            _ => format!("'{}' <{}>", name.label, name.iri),
        }
    });
    let mut parts: Vec<_> = each.chain((more > 0).then(|| format!("{more} more"))).collect();
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) }
}

/// The file and line of an origin, or else the start of the first file.
pub fn location(ontology: &Ontology, origin: Option<Origin>) -> Location {
    let origin = origin.unwrap_or(Origin { file: 0, line: 1 });
    let file = ontology.files().get(origin.file as usize).map(|file| file.name.clone());
    Location { file: file.unwrap_or_default(), line: origin.line, row: ontology.row_at(origin) }
}

pub(crate) fn axiom(ontology: &Ontology, id: AxiomId) -> Axiom {
    let remark =
        if ontology.spans(id).next().is_some_and(|span| span.is_weakened) { BY_CARDINALITY } else { "" };
    let text = ontology.axiom_text(&ontology.axioms()[id.index()]) + remark;
    let ranges = ontology
        .spans(id)
        .map(|span| SourceRange { start: location(ontology, Some(span.start)), last_line: span.last_line });
    let mut ranges: Vec<_> = ranges.collect();
    ranges.dedup();
    if matches!(&ranges[..], [only] if only.start.line == only.last_line) {
        ranges.clear();
    }
    Axiom { text, location: location(ontology, Some(ontology.origin(id))), ranges }
}

pub(crate) fn conjuncts(ontology: &Ontology, terms: &Terms, term: TermId) -> Vec<Conjunct> {
    conjuncts_to_depth(ontology, terms, term, TREE_DEPTH)
}

fn conjuncts_to_depth(ontology: &Ontology, terms: &Terms, term: TermId, depth: usize) -> Vec<Conjunct> {
    let each = ontology.conjuncts(terms, term).into_iter().map(|atom| {
        let [manchester, expression] =
            [Style::Labels, Style::Iris].map(|style| ontology.manchester(terms, atom, style));
        let (property, filler) = match *terms.get(atom) {
            Term::Some(role, filler) if depth > 0 => (
                Some(ontology.role(role).label().to_owned()),
                conjuncts_to_depth(ontology, terms, filler, depth - 1),
            ),
            _ => (None, Vec::new()),
        };
        Conjunct { manchester, expression, property, filler }
    });
    each.collect()
}

pub(crate) fn solution(
    ontology: &Ontology,
    terms: &Terms,
    Suggestion { definitions, effects }: &Suggestion,
) -> Solution {
    let definitions = definitions.iter().map(|&(variable, term)| Definition {
        variable: named(ontology, variable),
        manchester: ontology.manchester(terms, term, Style::Labels),
        axiom: format!(
            "EquivalentClasses(<{}> {})",
            ontology.class(variable).iri,
            ontology.functional(terms, term)
        ),
        conjuncts: conjuncts(ontology, terms, term),
    });
    let most = if ontology.has_others() { LISTED_EFFECTS_ACROSS } else { LISTED_EFFECTS };
    let first = |pairs: &[(ClassId, ClassId)]| {
        let mut pairs = pairs.to_vec();
        let iris = |&(a, b): &(ClassId, ClassId)| (&ontology.class(a).iri, &ontology.class(b).iri);
        if pairs.len() > most {
            pairs.select_nth_unstable_by_key(most, iris);
            pairs.truncate(most);
        }
        pairs.sort_by_key(iris);
        pairs.into_iter().map(|(a, b)| [named(ontology, a), named(ontology, b)]).collect()
    };
    Solution {
        definitions: definitions.collect(),
        new_subsumption_count: effects.subsumptions.len(),
        new_subsumptions: first(&effects.subsumptions),
        new_equivalence_count: effects.equivalences.len(),
        new_equivalences: first(&effects.equivalences),
        redundant_axioms: effects
            .superseded
            .iter()
            .take(LISTED_EFFECTS)
            .map(|&id| axiom(ontology, id))
            .collect(),
    }
}
