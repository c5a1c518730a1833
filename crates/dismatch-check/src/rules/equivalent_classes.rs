//! `equivalent-classes`

use dismatch_el::{Axiom, ClassId};
use dismatch_reasoner::Exhausted;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::about::About;
use super::context::{RuleContext, cited};
use crate::finding::report::Evidence;
use crate::finding::rule::Rule;
use crate::finding::{Claim, DraftFinding};
use crate::limits::EXPLAINED_CLASSES;

pub(super) const ABOUT: About = About {
    summary: "It follows from the axioms that classes are equivalent, though no EquivalentClasses axiom says so.",
    details: "\
Data about one idea ends up split between two ids, or two ideas are merged by accident.
A whole group is one finding. The explanation covers its first 20 classes. Where one label disagrees with its
definition, a note names the likely slip and the definition that tells the classes apart.

    'small leaf' EquivalentTo leaf and 'has quality' some small
    'dwarf leaf' EquivalentTo leaf and 'has quality' some small",
    advice: "If they mean the same, merge them. If they do not, which is often the case, sharpen a definition until it says how they differ.",
    find: Some(find),
};

fn find(context: &RuleContext<'_>) -> Result<Vec<DraftFinding>, Exhausted> {
    let knowledge = &context.knowledge;
    let ontology = context.knowledge.ontology;
    let mut asserted = UnionFind::<usize>::new(ontology.concept_names().len());
    for axiom in ontology.axioms() {
        let Axiom::Equivalent(members) = axiom else { continue };
        let names: Vec<_> = members.iter().filter_map(|&member| knowledge.terms.as_class(member)).collect();
        names.windows(2).for_each(|pair| _ = asserted.union(pair[0].index(), pair[1].index()));
    }
    let mut grouped = vec![false; ontology.concept_names().len()];
    let mut groups = Vec::new();
    for class in ontology.classes() {
        if grouped[class.index()] || !knowledge.is_live(class) {
            continue;
        }
        let is_equivalent = |&other: &ClassId| knowledge.is_below(other, class);
        let has_equivalents = knowledge.ancestors(class).any(|other| is_equivalent(&other));
        let mut group = if has_equivalents { knowledge.all_ancestors(class) } else { Vec::new() };
        group.retain(|other| is_equivalent(other) && knowledge.is_live(*other));
        group.push(class);
        group.iter().for_each(|member| grouped[member.index()] = true);
        let is_allowed = |member: &ClassId| {
            *member == class
                || !context.options.report_asserted_equivalences
                    && asserted.equiv(member.index(), class.index())
        };
        if !group.iter().all(is_allowed) {
            group.sort_by_key(|&member| knowledge.rank(member));
            groups.push(group);
        }
    }
    groups.par_iter().map(|group| explained(context, group)).collect()
}

fn explained(context: &RuleContext<'_>, group: &[ClassId]) -> Result<DraftFinding, Exhausted> {
    let knowledge = &context.knowledge;
    let ontology = context.knowledge.ontology;
    let mut finding = context.finding(Rule::EquivalentClasses, group, "", Claim::Equivalent);
    if !context.own.has_any(group) {
        return Ok(finding);
    }
    knowledge.check_time()?;
    let members: Vec<_> = group.iter().take(EXPLAINED_CLASSES).map(|&class| ontology.term(class)).collect();
    let axioms = knowledge.reasoner.justify_equivalence(
        knowledge.terms,
        ontology.axioms(),
        &members,
        knowledge.budget,
    )?;
    finding.explanation = cited(axioms.unwrap_or_default());
    if group.len() > EXPLAINED_CLASSES {
        let text = format!("the explanation covers the first {EXPLAINED_CLASSES} classes");
        finding.reasons.push(Evidence { supports: true, text });
    }
    Ok(finding)
}
