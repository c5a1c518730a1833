//! Likely definitions: what is suggested, what is not, and what a check makes of them.

#[expect(dead_code, reason = "the random terminologies are not used here")]
mod common;

use common::checked;
use dismatch_check::{CheckOptions, Parents, Report, Rule};
use dismatch_owl::Error;

const CYSTS: &str =
    "Class: Liver SubClassOf: Organ Class: Lung SubClassOf: Organ Class: Kidney SubClassOf: Organ
    Class: Cyst_of_liver EquivalentTo: Cyst and located_in some Liver
    Class: Cyst_of_lung EquivalentTo: Cyst and located_in some Lung\n";
const IN_KIDNEY: &str = "Cyst and located_in some Kidney";

fn best(report: &Report) -> Vec<String> {
    let best = report.findings.iter().filter_map(|finding| finding.suggestions.first());
    best.flat_map(|best| &best.definitions)
        .map(|one| format!("{} = {}", one.variable.label, one.manchester))
        .collect()
}

fn defined(text: &str, variables: &str, constraints: &str) -> Result<Vec<String>, Error> {
    checked(text, variables, constraints, CheckOptions::define_only).map(|report| best(&report))
}

#[test]
fn a_class_is_defined_as_its_siblings_are() {
    let text = format!(
        "{CYSTS} Class: Cyst_of_kidney SubClassOf: Cyst, located_in some Organ Class: Wen SubClassOf: Cyst"
    );
    let report = checked(&text, "", "", CheckOptions::define_only).unwrap();
    assert_eq!(best(&report), [format!("Cyst_of_kidney = {IN_KIDNEY}")]);
    let finding = &report.findings[0];
    assert!(finding.explanation[0].text.starts_with("Cyst_of_liver EquivalentTo"));
    let spared: Vec<_> = finding.suggestions[0].redundant_axioms.iter().map(|axiom| &axiom.text).collect();
    assert_eq!(spared, ["Cyst_of_kidney SubClassOf Cyst", "Cyst_of_kidney SubClassOf located_in some Organ"]);
    assert_eq!(report.summary.undefined_classes.weak, report.summary.undefined_classes.tried - 1);
    assert!(best(&checked(&text, "", "", |_| {}).unwrap()).is_empty());
}

#[test]
fn nested_patterns_and_those_with_two_variables_are_learnt() {
    let phenotype = |quality, part| {
        format!(
            "Class: Abnormal_{part}_{quality} EquivalentTo: has_part some ({quality} and of some {part} and is some Abnormal)\n"
        )
    };
    let text = [phenotype("Size", "Heart"), phenotype("Colour", "Skin"), phenotype("Shape", "Tooth")]
        .concat()
        + "Class: Abnormal_Tooth_Colour";
    assert_eq!(
        defined(&text, "Abnormal_Tooth_Colour", "").unwrap(),
        ["Abnormal_Tooth_Colour = has_part some (Colour and is some Abnormal and of some Tooth)"]
    );
}

#[test]
fn a_label_may_be_two_fillers_and_no_more() {
    let cases =
        ["Fracture", "Cyst", "Tumor"].map(|form| ["Femur", "Rib", "Skull", "Tibia"].map(|site| (form, site)));
    let each = cases.as_flattened().iter().map(|&(form, site)| {
        let keyword = if (form, site) == ("Cyst", "Rib") { "SubClassOf" } else { "EquivalentTo" };
        format!("Class: {form}_of_{site} {keyword}: Disorder and group some (form some {form} and site some {site})\n")
    });
    assert_eq!(
        defined(&each.collect::<String>(), "", "").unwrap(),
        ["Cyst_of_Rib = Disorder and group some (form some Cyst and site some Rib)"]
    );
}

#[test]
fn axioms_alone_suffice_where_labels_mean_nothing() {
    let text = "Class: Qa EquivalentTo: G and r some Fu Class: Qb EquivalentTo: G and r some Fv
        Class: Qc SubClassOf: G, r some Fw Class: Qd SubClassOf: G\n";
    assert_eq!(defined(text, "", "").unwrap(), ["Qc = G and r some Fw"]);
    let with_twin = format!("{text} Class: Qe SubClassOf: G, r some Fw");
    assert_eq!(defined(&with_twin, "", "").unwrap(), [""; 0]);
    assert_eq!(defined(&with_twin, "Qc", "").unwrap(), [""; 0]);
}

#[test]
fn no_parent_is_swallowed_and_nothing_becomes_unsatisfiable() {
    for rest in [
        "Class: Nephrocyst EquivalentTo: Cyst and located_in some Kidney Class: Cyst_of_kidney SubClassOf: Nephrocyst, Cyst",
        "Class: Cyst_of_kidney SubClassOf: Cyst DisjointWith: located_in some Organ",
    ] {
        let report =
            checked(&format!("{CYSTS} {rest}"), "Cyst_of_kidney", "", CheckOptions::define_only).unwrap();
        assert_eq!(best(&report), [""; 0], "{rest}");
    }
}

#[test]
fn constraints_rule_a_definition_out_or_add_to_it() {
    let text = format!("{CYSTS} Class: Cyst_of_kidney SubClassOf: Cyst Class: Fluid ObjectProperty: holds");
    let report =
        checked(&text, "", "Cyst_of_kidney NotSubClassOf located_in some Organ", CheckOptions::define_only)
            .unwrap();
    assert_eq!((report.findings.len(), report.summary.undefined_classes.constraint), (0, 1));
    assert_eq!(
        defined(&text, "Cyst_of_kidney", "Cyst_of_kidney SubClassOf holds some Fluid").unwrap(),
        ["Cyst_of_kidney = Cyst and holds some Fluid and located_in some Kidney"]
    );
}

#[test]
fn implied_parents_become_part_of_the_definition() {
    let text = format!("{CYSTS} Class: Cyst_of_kidney SubClassOf: Cyst, Benign, located_in some Kidney");
    let implied = |options: &mut CheckOptions| {
        options.define_only();
        options.parents = Parents::Implied;
    };
    assert_eq!(
        best(&checked(&text, "Cyst_of_kidney", "", implied).unwrap()),
        [format!("Cyst_of_kidney = Benign and {IN_KIDNEY}")]
    );
}

#[test]
fn definitions_that_clash_only_together_are_not_both_given() {
    let text = format!(
        "{CYSTS} Class: Spleen SubClassOf: Organ Class: Cyst_of_spleen SubClassOf: Cyst DisjointWith: Cyst_of_kidney
        Class: Cyst_of_kidney SubClassOf: Cyst Class: Twofold SubClassOf: Cyst, located_in some Kidney, located_in some Spleen"
    );
    let report = checked(&text, "", "", CheckOptions::define_only).unwrap();
    assert_eq!((report.findings.len(), report.summary.undefined_classes.conflicting), (1, 1));
}

#[test]
fn a_check_marks_the_suggestion_that_clashes_with_a_better_one() {
    let text = "Class: Skin_tumour SubClassOf: Disease Class: Tumour_of_skin SubClassOf: Disease DisjointWith: Lesion_of_skin
        Class: Skin_lesion SubClassOf: Disease Class: Lesion_of_skin SubClassOf: Disease
        Class: Melanoma SubClassOf: Skin_tumour, Skin_lesion";
    let report = checked(text, "", "", |_| {}).unwrap();
    assert_eq!(report.findings.iter().map(|finding| finding.conflicts).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn likely_definitions_unify_classes_whose_labels_differ() {
    for (rest, variables) in [
        (
            format!("Class: Renal_cyst SubClassOf: Cyst Class: Nephrocele EquivalentTo: {IN_KIDNEY}"),
            &["Renal_cyst"][..],
        ),
        (
            "Class: Renal_cyst SubClassOf: Cyst Class: Cyst_of_kidney SubClassOf: Cyst".into(),
            &["Cyst_of_kidney", "Renal_cyst"],
        ),
    ] {
        let report = checked(&format!("{CYSTS} {rest}"), "", "", |_| {}).unwrap();
        assert_eq!(report.findings[0].rule, Rule::UnifiableClasses);
        assert_eq!(
            best(&report),
            variables.iter().map(|variable| format!("{variable} = {IN_KIDNEY}")).collect::<Vec<_>>()
        );
    }
    let narrower = format!(
        "{CYSTS} Class: Cortical_cyst SubClassOf: {IN_KIDNEY} Class: Cyst_of_kidney EquivalentTo: {IN_KIDNEY}"
    );
    assert_eq!(best(&checked(&narrower, "", "", |_| {}).unwrap()), [""; 0]);
}

#[test]
fn pairs_below_the_least_score_are_tentative() {
    let text =
        format!("{CYSTS} Class: Renal_cyst SubClassOf: Cyst Class: Nephrocele EquivalentTo: {IN_KIDNEY}");
    let report = checked(&text, "", "", |options| options.top = Some(3)).unwrap();
    let (first, others) = report.findings.split_first().unwrap();
    assert!(!first.tentative && !others.is_empty() && others.iter().all(|finding| finding.tentative));
}

fn epidermises(organs: &[&str]) -> String {
    let each = organs.iter().map(|organ| {
        format!("Class: {organ} SubClassOf: Organ Class: {organ}_epidermis SubClassOf: Epidermis, part_of some {organ}\n")
    });
    each.collect()
}

#[test]
fn a_label_that_is_an_ancestor_and_a_filler_needs_no_definition_to_copy() {
    let text = epidermises(&["Nectary"])
        + "Class: Inner_nectary_epidermis SubClassOf: Epidermis, part_of some Nectary_wall";
    assert_eq!(defined(&text, "", "").unwrap(), ["Nectary_epidermis = Epidermis and part_of some Nectary"]);
    assert_eq!(defined(&text, "Inner_nectary_epidermis", "").unwrap(), [""; 0]);
    let headless = "Class: Valve_formation SubClassOf: Formation, part_of some Valve_development";
    assert_eq!(defined(headless, "", "").unwrap(), [""; 0]);
}

#[test]
fn a_family_is_marked_and_vouches_for_a_member_without_the_axiom() {
    let text = epidermises(&["Nectary", "Ovary", "Petal", "Sepal"])
        + "Class: Stamen SubClassOf: Organ Class: Stamen_epidermis SubClassOf: Epidermis
           Class: Winter SubClassOf: Season Class: Winter_epidermis SubClassOf: Epidermis";
    let report = checked(&text, "", "", CheckOptions::define_only).unwrap();
    assert_eq!(report.findings.len(), 5);
    assert!(best(&report).contains(&"Stamen_epidermis = Epidermis and part_of some Stamen".into()));
    assert!(
        report
            .findings
            .iter()
            .all(|finding| finding.family.as_deref() == Some("Epidermis and part_of some …"))
    );
}

#[test]
fn the_ontologys_own_pattern_outranks_a_composed_label() {
    let cases = ["Spleen", "Brain", "Ovary", "Bone"].map(|organ| {
        format!("Class: Cyst_of_{organ} SubClassOf: Cyst, near some {organ}, located_in some {organ}\n")
    });
    let text = format!("{CYSTS} Class: Cyst_of_kidney EquivalentTo: {IN_KIDNEY} {}", cases.concat());
    let found = defined(&text, "", "").unwrap();
    assert!(
        found.len() == 4 && found.iter().all(|definition| definition.contains("located_in")),
        "{found:?}"
    );
}

#[test]
fn two_undefined_classes_that_are_composed_alike_are_a_pair() {
    let text = "Class: Renal_cyst SubClassOf: Cyst, site some Kidney Class: Cyst_in_kidney SubClassOf: Cyst, site some Kidney";
    let report = checked(text, "", "", |_| {}).unwrap();
    assert_eq!(
        best(&report),
        ["Cyst_in_kidney = Cyst and site some Kidney", "Renal_cyst = Cyst and site some Kidney"]
    );
}

#[test]
fn a_further_word_or_a_part_of_the_one_example_stops_a_definition() {
    let narrower = format!("{CYSTS} Class: Hilar_cyst_of_kidney SubClassOf: Cyst, located_in some Kidney");
    assert_eq!(defined(&narrower, "Hilar_cyst_of_kidney", "").unwrap(), [""; 0]);
    let copied =
        "Class: Hand_muscle EquivalentTo: Muscle and part_of some Hand and served_by some Ulnar_nerve
        Class: Foot_muscle SubClassOf: Muscle Class: Foot";
    assert_eq!(defined(copied, "Foot_muscle", "").unwrap(), [""; 0]);
}

fn notes_on_equivalent_classes(text: &str) -> Result<Vec<String>, Error> {
    let findings = checked(text, "", "", |_| {})?.findings.into_iter();
    let equivalent = findings.filter(|finding| finding.rule == Rule::EquivalentClasses);
    Ok(equivalent.flat_map(|finding| finding.evidence).map(|note| note.text).collect())
}

#[test]
fn of_two_equivalent_classes_the_one_whose_label_disagrees_is_the_slip() {
    let copied = format!("{CYSTS} Class: Cyst_of_kidney EquivalentTo: Cyst and located_in some Liver");
    let slip = "the definition of 'Cyst_of_kidney' is the likely slip: it has 'Liver', which only the label 'Cyst_of_liver' names";
    let remedy = format!("this definition in its place tells them apart: 'Cyst_of_kidney' ≡ {IN_KIDNEY}");
    assert_eq!(notes_on_equivalent_classes(&copied).unwrap(), [slip, &remedy]);
    let still_one = format!(
        "{copied} Class: Cyst_of_kidney SubClassOf: Cyst_of_liver Class: Cyst_of_liver SubClassOf: Cyst_of_kidney"
    );
    assert_eq!(notes_on_equivalent_classes(&still_one).unwrap(), [slip]);
    let synonym = format!("{CYSTS} Class: Orrin_bubble EquivalentTo: Cyst and located_in some Liver");
    assert_eq!(notes_on_equivalent_classes(&synonym).unwrap(), [""; 0]);
}

#[test]
fn a_slip_may_be_in_the_property() {
    let defined =
        |word, role, what| format!("Class: {word}_of_{what} EquivalentTo: Process and {role} some {what}\n");
    let usual = ["Sleep", "Growth", "Taste"]
        .map(|what| defined("Activation", "raises", what) + &defined("Inhibition", "lowers", what));
    let text = usual.concat()
        + &defined("Activation", "raises", "Thirst")
        + &defined("Inhibition", "raises", "Thirst");
    let notes = notes_on_equivalent_classes(&text).unwrap();
    assert!(
        notes.len() == 2 && notes[1].ends_with("'Inhibition_of_Thirst' ≡ Process and lowers some Thirst"),
        "{notes:?}"
    );
}

fn spelled_out(text: &str) -> Result<Vec<String>, Error> {
    let findings = checked(text, "", "", |_| {})?
        .findings
        .into_iter()
        .filter(|finding| finding.rule == Rule::SpelledOutClass);
    Ok(findings
        .map(|finding| finding.classes.iter().map(|class| &*class.name.label).collect::<Vec<_>>().join(" "))
        .collect())
}

#[test]
fn an_expression_is_reported_where_its_name_can_stand() {
    const NAMED: &str = "Class: N EquivalentTo: A and r some B\n";
    for (rest, expected) in [
        ("Class: Z SubClassOf: s some (A and r some B)", &["Z N"][..]),
        ("Class: Z EquivalentTo: C and s some (A and r some B)", &["Z N"]),
        ("Class: A SubClassOf: Wide Class: Z SubClassOf: s some (A and Wide and r some B)", &["Z N"]),
        ("Class: M EquivalentTo: s some B Class: Z SubClassOf: t some (s some B)", &["Z M"]),
        ("ObjectProperty: t Range: A and r some B", &["N"]),
        // What a class states of itself stays a plain fact.
        ("Class: M EquivalentTo: s some B Class: Z SubClassOf: s some B", &[]),
        ("Class: M EquivalentTo: s some B Class: Z EquivalentTo: C and s some B", &[]),
        ("Class: Z SubClassOf: A and r some B", &[]),
        // The outermost one is enough.
        (
            "Class: M EquivalentTo: C and s some N Class: Z SubClassOf: t some (C and s some (A and r some B))",
            &["Z M"],
        ),
        ("Class: B EquivalentTo: C and s some (A and r some B)", &[]),
        ("Class: Z EquivalentTo: A and r some B", &[]),
        ("Class: N SubClassOf: A and r some B", &[]),
        ("ObjectProperty: r Domain: A Class: Z SubClassOf: r some B", &[]),
    ] {
        assert_eq!(spelled_out(&format!("{NAMED}{rest}")).unwrap(), expected, "{rest}");
    }
}
