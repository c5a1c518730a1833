//! `spelled-out-class`

use dismatch_el::{Axiom, AxiomId, ClassId, RoleId, Term, TermId, Terms, with_stack};
use dismatch_owl::Style;
use dismatch_reasoner::{Exhausted, Trial};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::about::About;
use super::context::{RuleContext, cited};
use crate::finding::fix::Removal;
use crate::finding::rule::Rule;
use crate::finding::{Claim, DraftFinding};
use crate::knowledge::Knowledge;
use crate::knowledge::told::{Through, is_plain};
use crate::limits::CLASSES_PER_QUERY;

pub(super) const ABOUT: About = About {
    summary: "An expression inside an axiom is equivalent to a class that has a name.",
    details: "\
The axiom will not follow when that class's definition changes, and a search for the class's uses misses it.
An expression is left alone where the name would make a definition circular, and where the equivalence
rests on that very axiom. So is what a class says of itself, such as `paella SubClassOf made_with some rice`:
a name there would assert a parent that the reasoner finds anyway. A lone restriction counts only for a
class that is defined as one.

    'head injury' EquivalentTo injury and site some head
    'boxer' SubClassOf risks some (injury and site some head)",
    advice: "Put the name in place of the expression.",
    find: Some(find),
};

/// The fillers of the restrictions that an expression is, or has among its conjuncts.
fn fillers(terms: &Terms, expression: TermId) -> Vec<TermId> {
    match *terms.get(expression) {
        Term::Some(_, filler) => vec![filler],
        _ => terms.parts(expression).iter().flat_map(|&part| with_stack(|| fillers(terms, part))).collect(),
    }
}

/// The outermost expressions of an axiom that could give way to a name, with the class that it is about.
fn sides(knowledge: &Knowledge<'_>, axiom: &Axiom) -> (Option<ClassId>, Vec<TermId>) {
    let terms = knowledge.terms;
    let first_name = |members: &[TermId]| {
        members.iter().filter_map(|&term| terms.as_class(term)).min_by_key(|&class| knowledge.rank(class))
    };
    // What a class states of itself is a fact, and a name in its place would be an asserted, defined parent.
    let inner = |sides: &[TermId]| sides.iter().flat_map(|&side| fillers(terms, side)).collect();
    match axiom {
        &Axiom::SubClass(sub, sup) => (first_name(&[sub]).or(first_name(&[sup])), inner(&[sub, sup])),
        Axiom::Equivalent(members) => (first_name(members), inner(members)),
        Axiom::Disjoint(members) => (first_name(members), members.to_vec()),
        _ => (None, axiom.terms()),
    }
}

fn find(context: &RuleContext<'_>) -> Result<Vec<DraftFinding>, Exhausted> {
    let knowledge = &context.knowledge;
    let Knowledge { ontology, terms, .. } = *knowledge;
    let names = names(knowledge)?;
    if names.is_empty() {
        return Ok(Vec::new());
    }
    let each = ontology.axioms().par_iter().enumerate().map(|(at, axiom)| {
        let id = AxiomId::new(at);
        let (subject, mut todo) = sides(knowledge, axiom);
        let mut findings = Vec::new();
        if subject.is_some_and(|class| knowledge.is_unsatisfiable(class) || ontology.class(class).deprecated)
            || ontology.spans(id).any(|span| span.is_weakened)
        {
            return Ok(findings);
        }
        let mut seen = FxHashSet::default();
        while let Some(expression) = todo.pop() {
            let mut found = None;
            for &name in names.get(&expression).into_iter().flatten() {
                found = found.map_or_else(
                    || finding(context, id, subject, expression, name),
                    |found| Ok(Some(found)),
                )?;
            }
            // What is inside goes with it.
            if found.is_none() {
                todo.extend(fillers(terms, expression).into_iter().filter(|&filler| seen.insert(filler)));
            }
            findings.extend(found);
        }
        findings.sort_by(|a: &DraftFinding, b| a.identity.id.cmp(&b.identity.id));
        findings.dedup_by(|a, b| a.identity.id == b.identity.id);
        Ok(findings)
    });
    Ok(each.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

/// For each expression that is equivalent to named classes, those.
fn names(knowledge: &Knowledge<'_>) -> Result<FxHashMap<TermId, Vec<ClassId>>, Exhausted> {
    let terms = knowledge.terms;
    let mut expressions =
        terms.subterms(knowledge.ontology.axioms().iter().flat_map(|axiom| sides(knowledge, axiom).1));
    let defining = defining_roles(knowledge);
    let is_subrole = |sub, sup| knowledge.reasoner.is_subrole(sub, sup);
    expressions.retain(|&term| match *terms.get(term) {
        Term::Some(role, _) => {
            defining.iter().any(|&other| is_subrole(role, other) || is_subrole(other, role))
                && is_plain(terms, term)
        }
        Term::And(_) => is_plain(terms, term),
        _ => false,
    });
    let batches = expressions.par_chunks(CLASSES_PER_QUERY).map(|expressions| {
        knowledge.check_time()?;
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let each = expressions.iter().map(|&term| Ok((term, equivalents(knowledge, &mut query, term)?)));
        each.collect::<Result<Vec<_>, _>>()
    });
    Ok(batches
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .flatten()
        .filter(|entry| !entry.1.is_empty())
        .collect())
}

/// The properties of the definitions that are one restriction and no more. Any other restriction is equivalent to a
/// class only by its property's domain, and is the usual way to say what it says.
fn defining_roles(knowledge: &Knowledge<'_>) -> Vec<RoleId> {
    let definitions = knowledge.ontology.classes().flat_map(|class| knowledge.told.definitions(class));
    let mut roles: Vec<_> =
        definitions.filter_map(|definition| role_of(knowledge.terms, definition.0)).collect();
    roles.sort_unstable();
    roles.dedup();
    roles
}

fn role_of(terms: &Terms, term: TermId) -> Option<RoleId> {
    if let Term::Some(role, _) = *terms.get(term) { Some(role) } else { None }
}

fn equivalents(
    knowledge: &Knowledge<'_>,
    query: &mut Trial<'_>,
    term: TermId,
) -> Result<Vec<ClassId>, Exhausted> {
    let is_restriction = |term| role_of(knowledge.terms, term).is_some();
    let is_alike = |&class: &ClassId| {
        !is_restriction(term) || knowledge.told.definitions(class).iter().any(|one| is_restriction(one.0))
    };
    let mut found = Vec::new();
    for class in query
        .names_above(knowledge.terms, term)?
        .into_iter()
        .filter(|&class| knowledge.is_live(class))
        .filter(is_alike)
    {
        if query.entails(knowledge.terms, knowledge.ontology.term(class), term)? {
            found.push(class);
        }
    }
    found.sort_by_key(|&class| {
        (knowledge.told.definitions(class).iter().all(|one| one.0 != term), knowledge.rank(class))
    });
    Ok(found)
}

fn finding(
    context: &RuleContext<'_>,
    axiom: AxiomId,
    subject: Option<ClassId>,
    expression: TermId,
    name: ClassId,
) -> Result<Option<DraftFinding>, Exhausted> {
    let knowledge = &context.knowledge;
    let Knowledge { ontology, terms, .. } = *knowledge;
    let written = &ontology.axioms()[axiom.index()];
    let named = ontology.term(name);
    let is_circular = || {
        let reached = knowledge.told.reachable([name], Through::Definitions);
        let is_definition = matches!(written, Axiom::Equivalent(_));
        is_definition
            && written
                .terms()
                .into_iter()
                .filter_map(|term| terms.as_class(term))
                .any(|class| reached.contains(&class))
    };
    // An expression with the name in it says something about the class, and the class's own axioms are its definition.
    if subject.is_some_and(|class| knowledge.are_equivalent(class, name))
        || terms.classes_in([expression]).contains(&name)
        || is_circular()
    {
        return Ok(None);
    }
    let goals = [(expression, named), (named, expression)];
    let reasons = knowledge.reasoner.justify_all(
        terms,
        ontology.axioms(),
        &goals,
        &|id| id == axiom,
        knowledge.budget,
    )?;
    let Some(reasons) = reasons else { return Ok(None) };
    let subject = subject.filter(|&class| knowledge.is_live(class));
    let detail =
        format!("{} in {}", ontology.functional(terms, expression), ontology.axiom_in(written, Style::Iris));
    let mut classes: Vec<_> = subject.into_iter().chain([name]).collect();
    classes.sort_by_key(|&class| knowledge.rank(class));
    let finding = context.finding(
        Rule::SpelledOutClass,
        &classes,
        &detail,
        Claim::Redundant(Removal::Expression { axiom, expression, name }),
    );
    let is_in_given_file =
        !ontology.files()[ontology.origin(axiom).file as usize].imported || context.options.include_imported;
    Ok(Some(DraftFinding {
        classes: subject.into_iter().chain([name]).collect(),
        is_own: subject.map_or(is_in_given_file, |class| context.own.has(class)),
        explanation: cited(reasons),
        ..finding
    }))
}
