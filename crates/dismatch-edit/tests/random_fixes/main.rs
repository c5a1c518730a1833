//! The same random fixes give the same ontology in every syntax, and leave the rest of each file as it is.

mod common;
#[path = "common/writers.rs"]
mod writers;

use std::collections::{BTreeMap, BTreeSet};

use common::{Outcome, fixed, read};
use dismatch_check::{Finding, Rule};
use dismatch_el::AxiomId;
use dismatch_owl::Style;
use fastrand::Rng;
use writers::{COMMENT, Class, Part, WRITERS};

const WORDS: [&str; 8] = ["crâne", "Öhrchen", "wing", "胸", "scale", "gill", "horn", "μ-tubule"];
const SEEDS: u64 = 48;

fn restriction(role: usize, filler: Part) -> Part {
    Part::Some(role, Box::new(filler))
}

/// Its first classes are genera and fillers. The rest are worded after them, and some of those are defined.
fn ontology(rng: &mut Rng, is_nested: bool) -> Vec<Class> {
    let mut classes: Vec<_> =
        WORDS.iter().map(|&word| Class { label: word.into(), ..Class::default() }).collect();
    for at in WORDS.len()..24 {
        let (genus, filler) = (rng.usize(..2), rng.usize(2..WORDS.len()));
        let mut class = Class { label: format!("{} {}", WORDS[filler], WORDS[genus]), ..Class::default() };
        let mut parts = vec![Part::Class(genus), restriction(0, Part::Class(filler))];
        parts.extend((rng.u8(..3) == 0).then(|| restriction(0, Part::Class(2))).filter(|_| filler != 2));
        if classes.iter().any(|other| other.label == class.label) && rng.bool() {
            class.label = format!("thing {at}");
        } else if rng.bool() {
            class.definition = Some(Part::And(parts));
        }
        class.parents.push((Part::Class(genus), rng.u8(..5) == 0));
        for _ in 0..rng.u8(..3) {
            let other = rng.usize(WORDS.len() - 1..at);
            let spelled_out = classes[other].definition.clone().filter(|_| is_nested);
            let parent = match rng.bool()
                && classes[other].parents.first().is_some_and(|first| first.0 == Part::Class(genus))
            {
                true => Part::Class(other),
                false => restriction(1, spelled_out.unwrap_or(Part::Class(other))),
            };
            let is_annotated = rng.u8(..4) == 0;
            class.parents.extend(
                class.parents.iter().all(|known| known.0 != parent).then_some((parent, is_annotated)),
            );
        }
        class.synonyms.extend(rng.bool().then(|| format!("naïve {at}")));
        classes.push(class);
    }
    classes[3..WORDS.len()].iter_mut().for_each(|filler| filler.parents.push((Part::Class(2), false)));
    classes
}

/// Its axioms with whether they are annotated, and its classes' names.
fn content(bytes: &[u8]) -> Outcome<BTreeSet<String>> {
    let ontology = read(bytes)?;
    let axioms = ontology.axioms().iter().enumerate().map(|(at, axiom)| {
        let is_annotated = ontology.spans(AxiomId::new(at)).any(|span| !span.annotations.is_empty());
        format!("{} {is_annotated}", ontology.axiom_in(axiom, Style::Iris))
    });
    let classes = ontology.classes().map(|class| ontology.class(class));
    let names = classes.flat_map(|class| {
        class
            .names
            .iter()
            .map(move |name| format!("{} {:?} {} {}", class.iri, name.kind, name.text, class.deprecated))
    });
    Ok(axioms.chain(names).collect())
}

#[test]
fn random_fixes_give_one_ontology_in_every_syntax() -> Outcome<()> {
    let made = std::cell::RefCell::new(BTreeSet::new());
    for seed in 0..SEEDS {
        let (mut rng, mut results) = (Rng::with_seed(seed), BTreeMap::new());
        let (is_nested, line_end, digits) =
            (seed % 2 == 1, if seed % 4 < 2 { "\n" } else { "\r\n" }, rng.u16(..));
        let classes = ontology(&mut rng, is_nested);
        let is_chosen = |finding: &Finding| {
            u16::from_str_radix(&finding.id[..1], 16).is_ok_and(|digit| digits >> digit & 1 == 1)
        };
        for (syntax, write) in WRITERS.into_iter().filter(|writer| !is_nested || writer.0 != "obo") {
            let before = write(&classes)?.replace('\n', line_end);
            let result = fixed(before.as_bytes(), |finding| {
                is_chosen(finding) && {
                    made.borrow_mut().insert(finding.rule);
                    true
                }
            })?;
            let (after, case) = (String::from_utf8(result.bytes)?, format!("seed {seed}, {syntax}"));
            let is_expected = |reason: &String| {
                reason.starts_with("another fix") || reason.contains("a stanza holds only one")
            };
            assert!(result.refused.iter().all(is_expected), "{case}: {:?}", result.refused);
            assert_eq!(after != before, result.asked > result.refused.len(), "{case}");
            assert_eq!(after.matches(COMMENT).count(), classes.len(), "{case}");
            assert_eq!(after.matches('\n').count(), after.matches(line_end).count(), "{case}");
            assert_eq!(after.contains('\r'), line_end != "\n", "{case}");
            // A stanza cannot keep the second definition of a merged class.
            if syntax != "obo" || !after.contains("is_obsolete") && result.refused.is_empty() {
                results.insert(syntax, content(after.as_bytes())?);
            }
        }
        for (syntax, result) in &results {
            assert_eq!(
                result.symmetric_difference(&results["ofn"]).collect::<Vec<_>>(),
                [""; 0],
                "seed {seed}, {syntax}"
            );
        }
    }
    let wanted = [
        Rule::DuplicateName,
        Rule::RedundantSubclassAxiom,
        Rule::RedundantConjunct,
        Rule::DefinableClass,
        Rule::SpelledOutClass,
    ];
    assert!(wanted.iter().all(|rule| made.borrow().contains(rule)), "{made:?}");
    Ok(())
}
