//! Each rule on its own fixture. `cargo insta review` shows what changed.

use std::fmt::Write;

use dismatch_check::{CheckOptions, Finding, Rule, check};
use dismatch_owl::Ontology;

fn shown(finding: &Finding) -> Result<String, std::fmt::Error> {
    let Finding { id, severity, score, location, message, .. } = finding;
    let mut text = format!("{id} {} {score} line {}: {message}\n", severity.name(), location.line);
    for axiom in &finding.explanation {
        writeln!(text, "  line {}: {}", axiom.location.line, axiom.text)?;
    }
    for definition in finding.suggestions.iter().flat_map(|suggestion| &suggestion.definitions) {
        writeln!(text, "  suggest {} = {}", definition.variable.label, definition.manchester)?;
    }
    for reason in &finding.evidence {
        writeln!(text, "  {} {}", if reason.supports { '+' } else { '-' }, reason.text)?;
    }
    Ok(text)
}

#[test]
fn every_rule_has_a_fixture_and_a_snapshot() {
    for &rule in Rule::ALL {
        let path = format!("{}/tests/fixtures/{}.omn", env!("CARGO_MANIFEST_DIR"), rule.name());
        let ontology = Ontology::from_text("fixture", &std::fs::read_to_string(path).unwrap()).unwrap();
        let mut options = CheckOptions::default();
        options.severities =
            Rule::ALL.iter().map(|&other| (other, (other == rule).then(|| rule.severity()))).collect();
        let findings = check(&ontology, &options, &|_| {}).findings;
        assert!(!findings.is_empty(), "{}", rule.name());
        insta::assert_snapshot!(
            rule.name(),
            findings.iter().map(shown).collect::<Result<String, _>>().unwrap()
        );
    }
}
