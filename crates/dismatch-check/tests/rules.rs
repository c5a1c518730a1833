//! What the rules find, and what they must leave alone.

#[expect(dead_code, reason = "the random terminologies are not used here")]
mod common;

use common::{checked, load};
use dismatch_check::{CheckOptions, PairOutcome, Parents, Report, Rule, check};
use dismatch_owl::Error;

fn messages(text: &str, rule: Rule) -> Result<Vec<String>, Error> {
    Ok(checked(text, "", "", |_| {})?
        .findings
        .into_iter()
        .filter(|finding| finding.rule == rule)
        .map(|finding| finding.message)
        .collect())
}

fn suggested(report: &Report) -> Vec<String> {
    let best = report.findings.iter().filter_map(|finding| finding.suggestions.first());
    best.flat_map(|best| &best.definitions)
        .map(|definition| format!("{} = {}", definition.variable.label, definition.manchester))
        .collect()
}

const TIP: &str = "Class: A EquivalentTo: Bent and in some Tip_of_rod Class: Tip_of_rod SubClassOf: Tip
    Class: B EquivalentTo: Bent and in some (Tip and part_of some Rod)
    Class: C EquivalentTo: Bent and in some Tip_of_wire Class: Tip_of_wire SubClassOf: Tip\n";

#[test]
fn each_shape_of_duplicate_is_found_without_variables() {
    let two_sided = "Class: A EquivalentTo: Patient and finding some (Head_injury and severity some Severe)
        Class: B EquivalentTo: Patient and finding some (Severe_finding and Injury and finding_site some Head)";
    let as_genus = "Class: A EquivalentTo: Leaf_spot and cause some Fungus Class: Leaf_spot SubClassOf: Spot
        Class: B EquivalentTo: Spot and on some Leaf and cause some Fungus";
    let circular = "Class: Building EquivalentTo: Object and made_by some Building_work Class: Building_work SubClassOf: Work
        Class: B EquivalentTo: Object and made_by some (Work and makes some Building)";
    for (text, expected) in [
        (TIP, &["Tip_of_rod = Tip and part_of some Rod"][..]),
        (
            two_sided,
            &["Head_injury = Injury and finding_site some Head", "Severe_finding = severity some Severe"],
        ),
        (as_genus, &["Leaf_spot = Spot and on some Leaf"]),
        (circular, &["Building_work = Work and makes some Building"]),
        (
            "Class: Rod_tip SubClassOf: Part Class: T_0001 EquivalentTo: Tip and part_of some Rod Class: Tip SubClassOf: Part",
            &["Rod_tip = T_0001"],
        ),
        (
            "Class: Tumour_of_skin SubClassOf: Disease Class: SkinTumor SubClassOf: Disease",
            &["SkinTumor = Tumour_of_skin"],
        ),
    ] {
        assert_eq!(suggested(&checked(text, "", "", |_| {}).unwrap()), expected, "{text}");
    }
}

#[test]
fn names_that_differ_on_purpose_are_no_duplicates() {
    for [a, b] in [
        ["left lung lobe", "right lung lobe"],
        ["interleukin 2 binding", "interleukin 3 binding"],
        ["nitrate transport", "nitrite transport"],
        ["chlorophyll a synthesis", "chlorophyll synthesis"],
        ["protein kinase kinase binding", "protein kinase binding"],
        ["lysis by host of symbiont cells", "lysis by symbiont of host cells"],
        ["3'-5' helicase", "5'-3' helicase"],
        ["tap water", "water tap"],
        ["node degree calculation", "node in-degree calculation"],
    ] {
        let text = format!(
            "Class: A SubClassOf: P Annotations: rdfs:label \"{a}\" Class: B SubClassOf: P Annotations: rdfs:label \"{b}\""
        );
        assert_eq!(messages(&text, Rule::UnifiableClasses).unwrap(), [""; 0], "{a}");
    }
}

#[test]
fn the_user_can_add_contrasts() {
    let text =
        "Class: A EquivalentTo: Bent and in some Larval_wing_tip Class: Larval_wing_tip SubClassOf: Tip
        Class: B EquivalentTo: Bent and in some (Tip and part_of some Adult_wing)";
    let [plain, contrasted] = [vec![], vec![vec!["larval".into(), "adult".into()]]].map(|contrasts| {
        let report = checked(text, "Larval_wing_tip", "", |options| options.contrasts = contrasts).unwrap();
        report.findings[0].score
    });
    assert!(contrasted < plain / 2.0);
}

#[test]
fn a_lone_class_in_the_right_place_still_needs_a_name_that_fits() {
    for (name, filler) in
        [("Tip_of_wire", "Rod"), ("Tip_of_copper_wire", "Steel_wire"), ("Tip_of_left_rod", "Rod")]
    {
        let text = format!(
            "Class: A EquivalentTo: Bent and in some {name} Class: {name} SubClassOf: Tip
             Class: B EquivalentTo: Bent and in some (Tip and part_of some {filler})"
        );
        assert_eq!(messages(&text, Rule::UnifiableClasses).unwrap(), [""; 0], "{name}");
    }
}

#[test]
fn guards_keep_branches_and_disjoint_classes_apart() {
    let homonyms = "Class: A SubClassOf: Place Annotations: rdfs:label \"mouth\" Class: B SubClassOf: Organ Annotations: rdfs:label \"mouth\"";
    let disjoint =
        format!("{TIP}ObjectProperty: part_of Domain: Inner Class: Inner DisjointWith: Tip_of_rod");
    for text in [homonyms, &disjoint] {
        assert_eq!(suggested(&checked(text, "", "", |_| {}).unwrap()), [""; 0], "{text}");
    }
}

#[test]
fn a_definition_that_ends_a_distinction_scores_lower() {
    let narrower = "Class: D EquivalentTo: Worn and in some (Tip and part_of some Rod)
        Class: E EquivalentTo: Worn and in some Tip_of_rod";
    let score = |more: &str| {
        let (ontology, pair, _) = load(&format!("{TIP}{narrower}{more}"), "A\nB", "").unwrap();
        let mut options = CheckOptions::default();
        options.pairs = Some(vec![(pair[0], pair[1])]);
        let finding = check(&ontology, &options, &|_| {}).findings.remove(0);
        (
            finding.score,
            finding.evidence.iter().any(|line| line.text == "'E' would no longer be narrower than 'D'"),
        )
    };
    let apart = score("");
    let nested = score(" SubClassOf: D");
    assert!(!apart.1 && nested.1 && nested.0 < apart.0, "{apart:?} {nested:?}");
}

#[test]
fn one_cause_is_one_finding() {
    let text = format!(
        "{TIP}Class: D EquivalentTo: Worn and in some Tip_of_rod Class: E EquivalentTo: Worn and in some (Tip and part_of some Rod)"
    );
    let report = checked(&text, "", "", |_| {}).unwrap();
    assert_eq!(report.findings.len(), 1);
    assert_eq!(report.findings[0].suggestions[0].new_equivalence_count, 1);
}

#[test]
fn adopted_parents_are_listed_and_implied_ones_required() {
    let text =
        format!("{TIP}Class: Tip_of_rod SubClassOf: Sharp Class: Spike SubClassOf: Tip, part_of some Rod");
    let adopted = checked(&text, "Tip_of_rod", "", |_| {}).unwrap();
    let best = &adopted.findings[0].suggestions[0];
    assert!(best.new_subsumptions.iter().any(|[sub, sup]| (&*sub.label, &*sup.label) == ("Spike", "Sharp")));
    let implied = checked(&text, "Tip_of_rod", "", |options| options.parents = Parents::Implied).unwrap();
    assert_eq!(suggested(&implied), [""; 0]);
}

#[test]
fn a_constraint_drops_a_suggestion_and_a_hopeless_one_is_named() {
    for variables in ["", "Tip_of_rod"] {
        let report = checked(TIP, variables, "Tip_of_rod NotSubClassOf part_of some Rod", |_| {}).unwrap();
        let free = checked(TIP, variables, "", |_| {}).unwrap();
        assert_eq!(suggested(&free)[0], "Tip_of_rod = Tip and part_of some Rod");
        let left: &[&str] = if variables.is_empty() { &[] } else { &["Tip_of_rod = Tip_of_wire"] };
        assert_eq!(suggested(&report), left);
        assert_eq!(report.warnings, [""; 0]);
        let hopeless = checked(TIP, variables, "\nTip_of_rod NotSubClassOf Tip", |_| {}).unwrap();
        assert_eq!(
            hopeless.warnings,
            ["statements:2: no solution can meet the constraint `Tip_of_rod NotSubClassOf Tip`"]
        );
    }
}

#[test]
fn a_spent_budget_is_counted_and_not_taken_for_an_answer() {
    let report = checked(TIP, "", "", |options| options.max_steps = 1).unwrap();
    assert_eq!((report.summary.undecided_pairs, report.is_complete()), (1, false));
    assert_eq!(
        checked(TIP, "", "", |options| options.budget.facts = 1).unwrap().summary.unfinished_rules,
        Vec::from_iter(Rule::ALL.iter().copied().filter(|rule| rule.is_on()))
    );
}

#[test]
fn equivalences_that_names_state_are_not_reported() {
    assert_eq!(
        messages("Class: A EquivalentTo: B Class: B EquivalentTo: C", Rule::EquivalentClasses).unwrap(),
        [""; 0]
    );
    let one_more =
        messages("Class: A EquivalentTo: B SubClassOf: C Class: C SubClassOf: B", Rule::EquivalentClasses);
    assert_eq!(one_more.unwrap(), ["'A', 'B' and 'C' are equivalent"]);
}

#[test]
fn root_causes_come_first_and_inconsistency_is_one_finding() {
    let text = "Class: A SubClassOf: r some Z Class: Z SubClassOf: P, Q Class: P DisjointWith: Q";
    assert_eq!(
        messages(text, Rule::UnsatisfiableClass).unwrap(),
        ["'Z' is unsatisfiable", "'A' is unsatisfiable, because 'Z' is"]
    );
    assert_eq!(
        messages(&format!("{text} Individual: i Types: A"), Rule::UnsatisfiableClass).unwrap(),
        ["The ontology is inconsistent"]
    );
}

#[test]
fn a_name_is_shared_only_within_a_language() {
    let pair = |a: &str, b: &str| {
        format!("Class: A Annotations: rdfs:label {a} Class: B Annotations: rdfs:label {b}")
    };
    assert_eq!(messages(&pair("\"gift\"@en", "\"Gift\"@de"), Rule::DuplicateName).unwrap().len(), 0);
    assert_eq!(messages(&pair("\"a  gift\"@en", "\"A Gift\""), Rule::DuplicateName).unwrap().len(), 1);
}

#[test]
fn redundant_axioms_can_all_be_removed_together() {
    // Either parent follows from the other, so only one may go.
    let text = "Class: A SubClassOf: B, C Class: B SubClassOf: C Class: C SubClassOf: B";
    assert_eq!(
        messages(text, Rule::RedundantSubclassAxiom).unwrap(),
        ["A SubClassOf B follows from other axioms"]
    );
    let needs_itself = "Class: A SubClassOf: B, C Class: B SubClassOf: A";
    assert_eq!(messages(needs_itself, Rule::RedundantSubclassAxiom).unwrap(), [""; 0]);
}

#[test]
fn ids_survive_reordering_and_unrelated_edits() {
    let text = include_str!("../../../ontologies/emergency.omn");
    let (head, body) = text.split_at(text.find("Class:").unwrap());
    let reversed: Vec<_> = body.split("\nClass: ").skip(1).map(|frame| format!("\nClass: {frame}")).collect();
    let edited = format!(
        "{head}Class: Body_structure{}\nClass: Scalpel SubClassOf: Device",
        reversed.into_iter().rev().collect::<String>()
    );
    let ids = |text: &str| {
        checked(text, "", "", |_| {})
            .unwrap()
            .findings
            .into_iter()
            .map(|finding| finding.id)
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert!(ids(text).len() > 8);
    assert_eq!(ids(&edited), ids(text));
}

#[test]
fn every_listed_pair_gets_an_outcome_that_names_what_stopped_it() {
    let text = format!(
        "{TIP}Class: Old Annotations: owl:deprecated true Class: Same EquivalentTo: Bent and in some Tip_of_rod
         Class: Fin SubClassOf: Structure Class: Limb SubClassOf: Part Class: Left DisjointWith: Right
         Class: One EquivalentTo: r some Same Class: Two EquivalentTo: s some Same
         Class: Cat SubClassOf: Pet Class: Dog SubClassOf: Pet"
    );
    let expected = [
        (["A", "B"], PairOutcome::Unified, "confirmed"),
        (["A", "Old"], PairOutcome::Unusable, "'Old' is obsolete"),
        (["A", "Same"], PairOutcome::Equivalent, "already"),
        (["Fin", "Limb"], PairOutcome::Guard, "would enter the branch of"),
        (["Left", "Right"], PairOutcome::Guard, "'Left' would become unsatisfiable"),
        (["One", "Two"], PairOutcome::NoSolution, "no class in which they differ"),
        (["Cat", "Dog"], PairOutcome::Constraint, "`Cat NotSubClassOf Dog` at statements:1"),
    ];
    let (ontology, _, constraints) = load(&text, "", "Cat NotSubClassOf Dog").unwrap();
    let class = |name| ontology.classes().find(|&class| ontology.class(class).label() == name).unwrap();
    let mut options = CheckOptions::default();
    options.constraints = constraints;
    options.pairs = Some(expected.iter().map(|([a, b], ..)| (class(*a), class(*b))).collect());
    let report = check(&ontology, &options, &|_| {});
    assert_eq!(report.listed_pairs.len(), expected.len());
    for (pair, (names, outcome, reason)) in report.listed_pairs.iter().zip(expected) {
        assert!(pair.outcome == outcome && pair.reason.contains(reason), "{names:?} {pair:?}");
    }
    options.max_steps = 1;
    assert_eq!(check(&ontology, &options, &|_| {}).listed_pairs[0].outcome, PairOutcome::Undecided);
}

#[test]
fn every_pair_that_is_tried_is_reported_or_counted() {
    let far: String = (0..30_000).map(|at| format!("Class: K{at} SubClassOf: Tip_of_rod\n")).collect();
    let same_cause = "Class: D EquivalentTo: Worn and in some Tip_of_rod Class: E EquivalentTo: Worn and in some (Tip and part_of some Rod)";
    let disjoint = "ObjectProperty: part_of Domain: Inner Class: Inner DisjointWith: Tip_of_rod";
    for (more, counter) in [(&*far, "far_reaching"), (same_cause, "same_cause"), (disjoint, "guard")] {
        let report = checked(&format!("{TIP}{more}"), "", "", |_| {}).unwrap();
        let dropped = serde_json::to_value(&report.summary.dropped_pairs).unwrap();
        let all: u64 = dropped.as_object().unwrap().values().filter_map(serde_json::Value::as_u64).sum();
        let reported =
            report.findings.iter().filter(|finding| finding.rule == Rule::UnifiableClasses).count();
        assert_eq!(
            (dropped[counter].as_u64(), all as usize + reported),
            (Some(1), report.summary.pairs_tried),
            "{counter}"
        );
    }
}

#[test]
fn an_imported_pair_hides_none_of_the_users_own() {
    let text = format!(
        "{}Class: <e:D> EquivalentTo: Worn and in some Tip_of_rod Class: <e:E> EquivalentTo: Worn and in some (Tip and part_of some Rod)",
        TIP.replace("Class: A", "Class: <z:A>")
    );
    let report = checked(&text, "", "", |options| options.base_iris = vec!["z:".into()]).unwrap();
    assert_eq!((report.findings.len(), report.summary.imported_findings), (1, 1));
}

#[test]
fn two_findings_never_share_an_id() {
    let text = "Class: A EquivalentTo: G and r some (P and Q), H and s some (P and Q) Class: P SubClassOf: Q
        EquivalentClasses: A, B, G and r some (P and Q)";
    let ids: Vec<_> =
        checked(text, "", "", |_| {}).unwrap().findings.into_iter().map(|finding| finding.id).collect();
    assert!(ids.len() >= 3);
    assert_eq!(ids.iter().collect::<std::collections::BTreeSet<_>>().len(), ids.len());
}

#[test]
fn a_long_chain_of_unsatisfiable_classes_repeats_no_long_explanation() {
    let chain: String = (0..300).map(|at| format!("Class: C{at} SubClassOf: C{}\n", at + 1)).collect();
    let report =
        checked(&format!("{chain}Class: C300 SubClassOf: P, Q Class: P DisjointWith: Q"), "", "", |_| {})
            .unwrap();
    assert_eq!((report.findings.len(), &*report.findings[0].message), (301, "'C300' is unsatisfiable"));
    assert!(report.findings.iter().all(|finding| (1..30).contains(&finding.explanation.len())));
    assert!(
        report.findings.iter().any(|finding| finding.message == "'C0' is unsatisfiable, because 'C1' is")
    );
}
