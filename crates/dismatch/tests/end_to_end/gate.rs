//! The CI gate: configuration, baseline and `--since`.

use crate::check::TWINS;
use crate::common::{Outcome, Scratch};

const EDIT: &str = "src/ontology/ex-edit.obo";

fn term(id: &str, name: &str, filler: &str) -> String {
    format!("\n[Term]\nid: {id}\nname: {name}\nintersection_of: UP:0\nintersection_of: RO:1 {filler}\n")
}

#[test]
fn a_repository_adopts_the_gate_and_a_new_duplicate_trips_it() -> Outcome {
    let edit = format!(
        "import: http://e.org/up.owl\n{}{}{}",
        term("EX:1", "one", "UP:7"),
        term("EX:2", "old twin", "UP:7"),
        term("EX:3", "lone", "UP:8")
    );
    let scratch = Scratch::with(&[
        (EDIT, &edit),
        (
            "src/ontology/catalog-v001.xml",
            r#"<catalog><uri name="http://e.org/up.owl" uri="imports/up.obo"/></catalog>"#,
        ),
        (
            "src/ontology/imports/up.obo",
            &(term("UP:1", "theirs", "UP:9") + &term("UP:2", "their copy", "UP:9")),
        ),
    ])?;
    let first = scratch.run("git init -q && dismatch init && dismatch check --format json")?;
    assert_eq!((first.code, first.json()?["summary"]["imported_findings"].as_u64()), (Some(1), Some(1)));
    assert!(scratch.read("dismatch.toml")?.contains(r#"base-iris = ["http://purl.obolibrary.org/obo/EX_"]"#));
    assert_eq!(
        scratch.run("dismatch check --update-baseline && cd src/ontology && dismatch check")?.code,
        Some(0)
    );

    scratch.run("rm dismatch-baseline.json && git add -A && git commit -qm first")?;
    scratch.write(EDIT, &edit.replacen("\n\n", &format!("\n{}\n", term("EX:4", "newcomer", "UP:8")), 1))?;
    let since = scratch.run("git commit -qam second && dismatch check --since HEAD~1 --format json")?;
    let findings = since.json()?["findings"].clone();
    assert_eq!((since.code, findings.as_array().map(Vec::len)), (Some(1), Some(1)));
    assert_eq!(findings[0]["location"], serde_json::json!({ "file": EDIT, "line": 6 }));
    assert_eq!(
        scratch.run("dismatch check --since HEAD >/dev/null && git status --porcelain && echo clean")?.stdout,
        "clean\n"
    );
    assert_eq!(scratch.run("dismatch check --since no-such-ref")?.code, Some(2));
    Ok(())
}

#[test]
fn updating_keeps_notes_and_reports_stale_entries() -> Outcome {
    let scratch = Scratch::with(&[("o.krss", TWINS)])?;
    scratch.run("dismatch check o.krss --baseline b.json --update-baseline")?;
    scratch.write("b.json", &scratch.read("b.json")?.replace(r#""note": """#, r#""note": "on purpose""#))?;
    scratch.write("o.krss", &format!("{TWINS}(define-concept C (some r G))(define-concept D (some r G))"))?;
    assert_eq!(scratch.run("dismatch check o.krss --baseline b.json")?.code, Some(1));
    assert_eq!(scratch.run("dismatch check o.krss --baseline b.json --update-baseline")?.code, Some(0));
    // A run that could not see the finding must not drop its entry.
    scratch.run("dismatch check o.krss --baseline b.json --update-baseline --max-facts 1")?;
    assert!(scratch.read("b.json")?.contains("on purpose"));
    scratch.write("o.krss", "(implies A B)")?;
    assert_eq!(
        scratch
            .run("dismatch check o.krss --baseline b.json")?
            .stdout
            .matches("Stale baseline entry")
            .count(),
        2
    );
    Ok(())
}

#[test]
fn flags_override_the_configuration_and_unknown_keys_are_errors() -> Outcome {
    let scratch =
        Scratch::with(&[("o.krss", TWINS), ("dismatch.toml", "inputs = ['o.krss']\nfail-on = 'off'\n")])?;
    assert_eq!(
        (scratch.run("dismatch check")?.code, scratch.run("dismatch check --fail-on error")?.code),
        (Some(0), Some(1))
    );
    for (text, expected) in [
        ("\nfail_on = 'off'", "dismatch.toml:2:1: unknown field `fail_on`"),
        ("version = 2\nnew = 1", "upgrade dismatch"),
    ] {
        scratch.write("dismatch.toml", text)?;
        let run = scratch.run("dismatch check o.krss")?;
        assert!(run.code == Some(2) && run.stderr.contains(expected), "{}", run.stderr);
    }
    Ok(())
}

/// A limit on file size stands in for a full disk. It kills the process, unless the signal is ignored.
#[test]
fn a_failed_or_killed_write_leaves_the_old_files_whole() -> Outcome {
    let old = [("b.json", r#"{"version": 1, "findings": []}"#), ("report.html", "old")];
    for (prelude, is_killed) in [("trap '' XFSZ;", false), ("", true)] {
        let scratch = Scratch::with(&[old[0], old[1], ("o.krss", TWINS)])?;
        let run = scratch.run(&format!(
            "{prelude} ulimit -f 4; dismatch check o.krss --baseline b.json --update-baseline -o report.html"
        ))?;
        assert_eq!(
            run.code != Some(2) || !run.stderr.contains("report.html: cannot write"),
            is_killed,
            "{}",
            run.stderr
        );
        old.iter().try_for_each(|(name, text)| scratch.read(name).map(|now| assert_eq!(now, *text)))?;
    }
    Ok(())
}

/// The files in `tests/compatibility` are never edited: users have files like them.
#[test]
fn files_of_format_version_1_still_work() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("tests/compatibility/v1", ".")?;
    let run = scratch.run("dismatch check")?;
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    let [stored, now] = ["report.json", "out/report.json"]
        .map(|name| scratch.read(name).map(|text| serde_json::from_str::<serde_json::Value>(&text)));
    let stored = stored??;
    let now = now??;
    assert!(has_all_fields(&now, &stored));
    assert_eq!(
        (&now["suppressed"], &now["stale"], &now["findings"][0]["id"]),
        (&stored["suppressed"], &stored["stale"], &stored["findings"][0]["id"])
    );
    Ok(())
}

fn has_all_fields(now: &serde_json::Value, stored: &serde_json::Value) -> bool {
    use serde_json::Value::{Array, Object};
    match (now, stored) {
        (Object(now), Object(stored)) => {
            stored.iter().all(|(key, value)| now.get(key).is_some_and(|new| has_all_fields(new, value)))
        }
        (Array(now), Array(stored)) => {
            now.iter().zip(stored).take(1).all(|(new, value)| has_all_fields(new, value))
        }
        _ => std::mem::discriminant(now) == std::mem::discriminant(stored),
    }
}
