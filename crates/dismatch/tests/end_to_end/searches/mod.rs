//! The promises about findings. Each is tested for every search.

mod situations;

use std::collections::BTreeSet;
use std::error::Error;

use serde_json::Value;

use self::situations::{FIRST_HALF, Situation, with_clashes};
use crate::common::{Outcome, items, text};

const BASELINE: &str = "dismatch-baseline.json";

fn report(situation: &Situation, options: &str) -> Result<Value, Box<dyn Error>> {
    let command = situation.command(&format!("--fail-on off --format json {options}"));
    Ok(situation.scratch.must(&command)?.json()?)
}

/// The findings that come from the search, and not from a rule that needs only the reasoner.
fn findings(report: &Value) -> Vec<&Value> {
    items(&report["findings"]).filter(|finding| items(&finding["suggestions"]).next().is_some()).collect()
}

fn is_adoptable(finding: &&Value) -> bool {
    finding["conflicts"] != true
}

/// The organs that these findings are about.
fn organs<'f>(
    situation: &Situation,
    findings: impl IntoIterator<Item = &'f Value>,
) -> BTreeSet<&'static str> {
    let mut organs = BTreeSet::new();
    for finding in findings {
        let iri = text(&finding["classes"][0]["iri"]);
        organs.extend(situation.organs.iter().map(|organ| organ.name).filter(|name| iri.contains(name)));
    }
    organs
}

fn closure_with<'s>(
    situation: &Situation,
    suggestions: impl IntoIterator<Item = &'s Value>,
) -> Result<String, Box<dyn Error>> {
    let definitions = suggestions.into_iter().flat_map(|suggestion| items(&suggestion["definitions"]));
    let axioms: String = definitions.map(|definition| text(&definition["axiom"])).collect();
    situation.scratch.write("added.ofn", &format!("Ontology({axioms})"))?;
    let command = format!("dismatch classify {} added.ofn --format closure", situation.search.files);
    Ok(situation.scratch.run(&command)?.stdout)
}

/// Enters what a run shows in the baseline with this decision, and keeps the earlier decisions.
fn decide(situation: &Situation, options: &str, decision: &str, ids: &[&str]) -> Outcome {
    situation.scratch.must(&situation.command(&format!("--update-baseline {options}")))?;
    let mut baseline: Value = serde_json::from_str(&situation.scratch.read(BASELINE)?)?;
    let entries = baseline["findings"].as_array_mut().ok_or("no entries")?;
    for entry in entries.iter_mut().filter(|entry| ids.contains(&text(&entry["id"]))) {
        entry["decision"] = decision.into();
        entry["note"] = "a curator's note".into();
    }
    entries.retain(|entry| entry["decision"] != "known");
    Ok(situation.scratch.write(BASELINE, &baseline.to_string())?)
}

fn ids<'f>(findings: &[&'f Value]) -> Vec<&'f str> {
    findings.iter().map(|finding| text(&finding["id"])).collect()
}

#[test]
fn every_suggestion_joins_its_classes_and_empties_none() -> Outcome {
    for situation in with_clashes(&[0, 2])? {
        let report = report(&situation, "")?;
        assert!(findings(&report).len() >= 2, "{}", situation.command(""));
        for finding in findings(&report) {
            for suggestion in items(&finding["suggestions"]) {
                let closure = closure_with(&situation, [suggestion])?;
                assert!(!closure.is_empty() && !closure.contains("Nothing"), "{finding}");
                let iris: Vec<_> = items(&finding["classes"]).map(|class| text(&class["iri"])).collect();
                if let [a, b] = iris[..] {
                    assert!(closure.contains(&format!("{a}\t{b}\n")), "{finding}");
                    assert!(closure.contains(&format!("{b}\t{a}\n")), "{finding}");
                }
            }
        }
    }
    Ok(())
}

#[test]
fn the_suggestions_without_a_mark_can_be_adopted_together() -> Outcome {
    for situation in with_clashes(&[1, 2, 3, 5])? {
        let report = report(&situation, "")?;
        let adoptable: Vec<_> = findings(&report).into_iter().filter(is_adoptable).collect();
        assert!((1..situation.organs.len()).contains(&adoptable.len()), "{}", situation.command(""));
        let closure = closure_with(&situation, adoptable.iter().map(|finding| &finding["suggestions"][0]))?;
        assert!(!closure.is_empty() && !closure.contains("Nothing"), "{}", situation.command(""));
    }
    Ok(())
}

#[test]
fn all_that_is_tried_is_reported_or_counted() -> Outcome {
    let sum = |counts: &Value| -> u64 {
        counts.as_object().into_iter().flatten().filter_map(|(_, count)| count.as_u64()).sum()
    };
    for situation in with_clashes(&[0, 3])? {
        for options in ["", "--top 1", "--min-score 0.3", &format!("--base-iri '{FIRST_HALF}'")] {
            let report = report(&situation, options)?;
            let summary = &report["summary"];
            let count = |field: &str| summary[field].as_u64().unwrap_or(0);
            let classes_tried = summary["undefined_classes"]["tried"].as_u64().unwrap_or(0);
            let dropped_classes = sum(&summary["undefined_classes"]) - classes_tried;
            let dropped_pairs =
                sum(&summary["dropped_pairs"]) + count("more_findings") + count("imported_findings");
            let shown = findings(&report).len() as u64;
            assert!(shown > 0, "{}", situation.command(options));
            assert_eq!(
                classes_tried + count("pairs_tried"),
                shown + dropped_classes + dropped_pairs,
                "{}\n{summary}",
                situation.command(options)
            );
        }
    }
    Ok(())
}

#[test]
fn a_top_holds_the_best_findings() -> Outcome {
    for situation in with_clashes(&[0, 2])? {
        let all = report(&situation, "")?;
        let top = report(&situation, "--top 2")?;
        assert_eq!(ids(&findings(&top)), ids(&findings(&all))[..2], "{}", situation.command(""));
    }
    Ok(())
}

#[test]
fn a_rejected_finding_hides_no_other_and_keeps_no_place_in_the_top() -> Outcome {
    for situation in with_clashes(&[0, 3])? {
        let mut seen = BTreeSet::new();
        for _ in &situation.organs {
            let report = report(&situation, "--top 1")?;
            let shown = findings(&report);
            assert!(shown.len() == 1 && is_adoptable(&shown[0]), "{}", situation.command(""));
            seen.extend(organs(&situation, shown.iter().copied()));
            decide(&situation, "--top 1", "rejected", &ids(&shown))?;
        }
        assert_eq!(seen.len(), situation.organs.len(), "{}", situation.command(""));
    }
    Ok(())
}

#[test]
fn a_finding_out_of_scope_hides_none_of_the_users() -> Outcome {
    for situation in with_clashes(&[0])? {
        let report = report(&situation, &format!("--base-iri '{FIRST_HALF}'"))?;
        let own = situation.organs.iter().filter(|organ| organ.prefix == "a").map(|organ| organ.name);
        assert_eq!(organs(&situation, findings(&report)), own.collect(), "{}", situation.command(""));
    }
    Ok(())
}

#[test]
fn no_run_drops_a_decision_on_what_it_did_not_try() -> Outcome {
    for situation in with_clashes(&[0, 2])? {
        let report = report(&situation, "")?;
        let ids = ids(&findings(&report));
        decide(&situation, "", "rejected", &ids)?;
        let narrowings = [
            &format!("--base-iri '{FIRST_HALF}'"),
            "--top 1",
            "--min-score 1",
            "--max-steps 1",
            "--timeout 0",
            "",
        ];
        let own_runs = narrowings.map(|options| situation.command(options));
        let other_searches = ["dismatch check mine.omn", "dismatch define mine.omn"].map(String::from);
        for command in own_runs.into_iter().chain(other_searches) {
            let run = situation.scratch.run(&format!("{command} --update-baseline"))?;
            assert_ne!(run.code, Some(2), "{command}\n{}", run.stderr);
            let notes = situation.scratch.read(BASELINE)?.matches("a curator's note").count();
            assert_eq!(notes, ids.len(), "{command}");
        }
    }
    Ok(())
}

#[test]
fn a_constraint_stops_only_the_suggestion_that_breaks_it() -> Outcome {
    for situation in with_clashes(&[0])? {
        situation.scratch.write("constraints.txt", &(situation.search.forbidding)(&situation.organs[0]))?;
        let report = report(&situation, "--constraints constraints.txt")?;
        let others = situation.organs[1..].iter().map(|organ| organ.name);
        assert_eq!(organs(&situation, findings(&report)), others.collect(), "{}", situation.command(""));
    }
    Ok(())
}

#[test]
fn a_search_that_runs_out_of_time_says_so() -> Outcome {
    for situation in with_clashes(&[1])? {
        let run = situation.scratch.run(&situation.command("--timeout 0 --format json"))?;
        assert_eq!(run.code, Some(3), "{}", situation.command(""));
        assert!(run.json()?["summary"]["stopped_by"].is_string(), "{}", situation.command(""));
    }
    Ok(())
}

#[test]
fn no_search_depends_on_the_number_of_threads() -> Outcome {
    for situation in with_clashes(&[4])? {
        for options in ["", "--top 20"] {
            let alone = report(&situation, &format!("{options} --threads 1"))?;
            assert_eq!(alone, report(&situation, &format!("{options} --threads 3"))?);
        }
    }
    Ok(())
}
