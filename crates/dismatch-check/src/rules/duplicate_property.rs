//! `duplicate-property`

use std::collections::BTreeMap;

use dismatch_el::{Axiom, AxiomId, RoleId};
use dismatch_owl::EntityKind;
use dismatch_reasoner::Exhausted;
use dismatch_words::comparable;
use petgraph::algo::{astar, kosaraju_scc};
use petgraph::graphmap::DiGraphMap;
use petgraph::unionfind::UnionFind;

use super::about::About;
use super::context::{RuleContext, cited};
use crate::evidence::namesakes::{EntityName, namesakes};
use crate::evidence::thresholds::{SHARED_LABEL, SHARED_SYNONYM};
use crate::finding::id::FindingId;
use crate::finding::rule::Rule;
use crate::finding::{Cited, Claim, DraftFinding};
use crate::limits::EXPLAINED_CLASSES;

pub(super) const ABOUT: About = About {
    summary: "Properties have one name, or it follows that they are equivalent though no axiom says so.",
    details: "\
Classes that are defined with one of them never meet those that are defined with the other, so a duplicate
property hides duplicate classes from every reasoner. Names are compared as for `duplicate-name`.

    EX:r1 label \"housed in\"
    EX:r2 label \"housed_in\"",
    advice: "Use one of the properties throughout. If they differ, rename one or remove a SubPropertyOf axiom.",
    find: Some(find),
};

fn find(context: &RuleContext<'_>) -> Result<Vec<DraftFinding>, Exhausted> {
    let ontology = context.knowledge.ontology;
    let mut asserted = UnionFind::<usize>::new(ontology.roles().len());
    for pair in ontology.equivalent_roles().iter().flat_map(|group| group.windows(2)) {
        asserted.union(pair[0].index(), pair[1].index());
    }
    let mut findings = BTreeMap::new();
    for mut finding in equivalent(context).into_iter().chain(like_named(context)) {
        let Claim::OneProperty(roles, _) = &finding.claim else { continue };
        if roles.iter().any(|role| !asserted.equiv(role.index(), roles[0].index())) {
            let owned = || roles.iter().filter(|role| context.own_roles[role.index()]);
            finding.is_own = owned().next().is_some();
            finding.place = owned().filter_map(|&role| ontology.role(role).origin).max();
            findings.entry(roles.clone()).or_insert(finding);
        }
    }
    Ok(findings.into_values().collect())
}

fn finding(context: &RuleContext<'_>, mut roles: Vec<RoleId>, name: Option<&str>) -> DraftFinding {
    let ontology = context.knowledge.ontology;
    roles.sort_by_key(|&role| &ontology.role(role).iri);
    let entities = || roles.iter().map(|&role| ontology.role(role));
    let claim = Claim::OneProperty(roles.clone(), name.map(String::from));
    let mut finding = context.finding(Rule::DuplicateProperty, &[], "", claim);
    finding.identity.id = FindingId::new(Rule::DuplicateProperty, "", entities().map(|entity| &*entity.iri));
    finding.identity.classes = entities().map(|entity| entity.iri.to_string()).collect();
    finding.identity.cause.extend(name.map(comparable));
    finding
}

fn like_named(context: &RuleContext<'_>) -> Vec<DraftFinding> {
    let ontology = context.knowledge.ontology;
    let mut findings = Vec::new();
    for kind in [EntityKind::ObjectProperty, EntityKind::DataProperty] {
        let is_compared =
            |&role: &RoleId| ontology.role(role).kind == kind && !ontology.role(role).deprecated;
        let roles: Vec<_> = ontology.roles().filter(is_compared).collect();
        for mut names in namesakes(roles.iter().map(|&role| ontology.role(role))) {
            names.sort_by_key(|name| &ontology.role(roles[name.bearer]).iri);
            let labels = names.iter().filter(|name| name.is_label()).count();
            findings.push(DraftFinding {
                score: if labels > 1 { SHARED_LABEL } else { SHARED_SYNONYM },
                is_minor: labels < 2 && (labels == 0 || names.iter().any(EntityName::is_abbreviation)),
                explanation: names
                    .iter()
                    .map(|name| Cited::PropertyName(roles[name.bearer], name.position))
                    .collect(),
                ..finding(context, names.iter().map(|name| roles[name.bearer]).collect(), Some(names[0].text))
            });
        }
    }
    findings
        .sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| a.identity.cause.cmp(&b.identity.cause)));
    findings
}

/// The circles of the property hierarchy.
fn equivalent(context: &RuleContext<'_>) -> Vec<DraftFinding> {
    let ontology = context.knowledge.ontology;
    let mut hierarchy = DiGraphMap::<RoleId, AxiomId>::new();
    for (at, axiom) in ontology.axioms().iter().enumerate() {
        if let Axiom::SubRole(chain, sup) = axiom
            && let [sub] = chain[..]
        {
            hierarchy.add_edge(sub, *sup, AxiomId::new(at));
        }
    }
    let path = |from: RoleId, to: RoleId| {
        let steps =
            astar(&hierarchy, from, |role| role == to, |_| 1, |_| 0).map_or_else(Vec::new, |found| found.1);
        steps
            .windows(2)
            .filter_map(|step| hierarchy.edge_weight(step[0], step[1]).copied())
            .collect::<Vec<_>>()
    };
    let circles = kosaraju_scc(&hierarchy).into_iter().filter_map(|mut roles| {
        roles.retain(|&role| !ontology.role(role).deprecated);
        roles.sort_by_key(|&role| &ontology.role(role).iri);
        let (&first, others) = roles.split_first().filter(|(_, others)| !others.is_empty())?;
        let both_ways =
            others.iter().take(EXPLAINED_CLASSES).flat_map(|&other| [path(first, other), path(other, first)]);
        let mut axioms: Vec<_> = both_ways.flatten().collect();
        axioms.sort_unstable();
        axioms.dedup();
        Some(DraftFinding { explanation: cited(axioms), ..finding(context, roles, None) })
    });
    circles.collect()
}
