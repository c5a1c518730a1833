//! `--since` reports what a change introduced: no more, and no less.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use crate::common::{Outcome, Scratch, repository};

const TWINS: &str = "Class: A EquivalentTo: r some F\nClass: B EquivalentTo: r some F\n";
const MORE: &str = "Class: C EquivalentTo: s some F\nClass: D EquivalentTo: s some F\n";
const COMMIT: &str = "git add -A; git commit -qm change";
const IMPORTER: [(&str, &str); 2] = [
    ("o.omn", "Import: <http://e.org/lib>\nClass: A EquivalentTo: r some F\n"),
    ("catalog-v001.xml", r#"<catalog><uri name="http://e.org/lib" uri="lib/lib.omn"/></catalog>"#),
];

fn new_findings(scratch: &Scratch, steps: &str) -> Result<Vec<String>, Box<dyn std::error::Error>> {
    Ok(scratch.must(&format!("{steps} --fail-on off -f json"))?.of_findings("message")?)
}

fn random_frame(rng: &mut Rng) -> String {
    let [a, b] = [(); 2].map(|()| rng.usize(..8));
    let word = ["wing", "wings", "fin spine", "spine of fin", "thorn"][rng.usize(..5)];
    match rng.u32(..8) {
        0..3 => format!("Class: C{a} SubClassOf: C{b}\n"),
        3 | 4 => format!("Class: C{a} EquivalentTo: G and r some F{}\n", b % 2),
        5 => format!("Class: C{a} DisjointWith: C{}\n", (a + 1 + b % 7) % 8),
        6 => format!("Class: C{a} Annotations: rdfs:label \"{word}\"\n"),
        _ => format!(
            "Class: C{a} Annotations: <http://www.geneontology.org/formats/oboInOwl#hasExactSynonym> \"{word}\"\n"
        ),
    }
}

/// Whether a finding says no more than an earlier one about a larger group.
fn is_rest_of(finding: &Value, earlier: &Value) -> bool {
    let items = |of: &Value, list: &str, field: &str| -> BTreeSet<String> {
        let texts = of[list].as_array().into_iter().flatten().filter_map(|item| item[field].as_str());
        texts.map(|text| text.split('"').nth(1).unwrap_or(text).to_owned()).collect()
    };
    let is_within = |list, field| items(finding, list, field).is_subset(&items(earlier, list, field));
    finding["rule"] == earlier["rule"]
        && is_within("classes", "iri")
        && (finding["rule"] == "equivalent-classes"
            || finding["rule"] == "duplicate-name" && is_within("explanation", "text"))
}

#[test]
fn it_agrees_with_the_difference_between_two_plain_checks() -> Outcome {
    let rng = &mut Rng::with_seed(11);
    let scratch = Scratch::with(&[])?;
    let mut introduced = 0;
    let mut frames = Vec::from_iter((0..10).map(|_| random_frame(rng)));
    let mut file = "o0.omn".to_owned();
    scratch.write(&file, &frames.concat())?;
    let findings = |file: &str, options: &str| -> Result<Vec<Value>, Box<dyn std::error::Error>> {
        let run = scratch.must(&format!("dismatch check {file} {options} --fail-on off -f json"))?;
        Ok(serde_json::from_value(run.json()?["findings"].take())?)
    };
    scratch.must("git init -q")?;
    for step in 1..40 {
        scratch.must("git add -A; git commit -q --allow-empty -m change")?;
        let before = findings(&file, "")?;
        for _ in 0..rng.usize(..4) {
            let at = rng.usize(..frames.len());
            frames[at] = random_frame(rng);
        }
        rng.shuffle(&mut frames);
        if rng.u32(..4) == 0 {
            scratch.must(&format!("{} {file} o{step}.omn", if rng.bool() { "git mv" } else { "mv" }))?;
            file = format!("o{step}.omn");
        }
        scratch.write(&file, &frames.concat())?;
        let is_new = |finding: &Value| {
            before.iter().all(|old| old["id"] != finding["id"] && !is_rest_of(finding, old))
        };
        let expected: Vec<_> =
            findings(&file, "")?.into_iter().filter(is_new).map(|finding| finding["id"].clone()).collect();
        let found: Vec<_> =
            findings(&file, "--since HEAD")?.iter().map(|finding| finding["id"].clone()).collect();
        assert_eq!(found, expected, "step {step}:\n{}", frames.concat());
        introduced += found.len();
    }
    assert!(introduced > 20, "{introduced}");
    Ok(())
}

#[test]
fn a_new_clash_inside_an_old_group_is_new() -> Outcome {
    let term = |id, name| format!("[Term]\nid: EX:{id}\nname: {name}\nsynonym: \"thorn\" EXACT []\n");
    let scratch =
        Scratch::with(&[("o.obo", &[term(1, "fin spine"), term(2, "prickle"), term(3, "barb")].concat())])?;
    scratch.must(&format!("git init -q; {COMMIT}"))?;
    scratch.write("o.obo", &[term(1, "fin spine"), term(2, "prickle")].concat())?;
    assert_eq!(
        new_findings(&scratch, "dismatch check o.obo --since HEAD --severity unifiable-classes=off")?.len(),
        0
    );
    scratch.write("o.obo", &[term(1, "fin spine"), term(2, "fin spine"), term(3, "barb")].concat())?;
    assert_eq!(
        new_findings(&scratch, "dismatch check o.obo --since HEAD --severity unifiable-classes=off")?.len(),
        1
    );
    Ok(())
}

#[test]
fn a_submodule_is_read_as_it_was_or_said_to_be_unknown() -> Outcome {
    let scratch = Scratch::with(&[IMPORTER[0], IMPORTER[1], ("lib/lib.omn", MORE)])?;
    scratch.must(&format!("(cd lib; git init -q; {COMMIT}); git init -q; git -c protocol.file.allow=always submodule -q add ./lib lib; {COMMIT}"))?;
    scratch.write("lib/lib.omn", &format!("{MORE}{TWINS}"))?;
    scratch.must(&format!("(cd lib; {COMMIT}); {COMMIT}"))?;
    for input in ["o.omn", "lib/lib.omn"] {
        assert_eq!(
            new_findings(&scratch, &format!("dismatch check {input} --since HEAD~1"))?,
            ["'A' and 'B' are equivalent"]
        );
    }
    let run = scratch.run(&format!(
        "(cd lib; rm -rf .git; git init -q; {COMMIT}); dismatch check o.omn --since HEAD~1 -f json"
    ))?;
    assert!(
        run.of_findings("id")?.len() == 2 && run.stderr.contains("the submodule lib lacks the commit"),
        "{}",
        run.stderr
    );
    Ok(())
}

#[test]
fn an_import_that_git_does_not_track_is_named_and_a_new_one_counts() -> Outcome {
    let scratch = Scratch::with(&[IMPORTER[0], IMPORTER[1], ("lib/lib.omn", TWINS), (".gitignore", "lib")])?;
    let run = scratch.must(&format!("git init -q; {COMMIT}; dismatch check o.omn --since HEAD"))?;
    assert!(run.stdout.contains("git does not track lib/lib.omn"), "{}", run.stdout);
    assert_eq!(new_findings(&scratch, "git add -f lib; dismatch check o.omn --since HEAD")?.len(), 1);
    Ok(())
}

#[test]
fn links_filters_and_hooks_invent_no_finding() -> Outcome {
    let pointer = "echo version https://git-lfs.github.com/spec/v1; echo oid sha256:$id";
    let store = "mkdir -p .git/lfs/objects/$(echo $id | cut -c1-2)/$(echo $id | cut -c3-4) && cp %f $(ls -d .git/lfs/objects/*/* | grep $(echo $id | cut -c1-2)/$(echo $id | cut -c3-4))/$id";
    let lfs = format!("git config filter.f.clean 'id=$(sha256sum | cut -c1-64); {store}; {pointer}'");
    let rot13 = "git config filter.f.clean 'tr a-z n-za-m'; git config filter.f.smudge 'tr a-z n-za-m'";
    let append = "cat more >>src/o.omn";
    for steps in [
        format!(
            "ln -s src/o.omn l.omn; {COMMIT}; cat src/o.omn more >new.omn; ln -sf new.omn l.omn; dismatch check l.omn"
        ),
        format!(
            "ln -s src now; {COMMIT}; cp -r src v2; cat more >>v2/o.omn; rm now; ln -s v2 now; dismatch check now/o.omn"
        ),
        format!("{COMMIT}; ln -s src/o.omn untracked.omn; {append}; dismatch check untracked.omn"),
        format!(
            "{rot13}; echo '*.omn filter=f' >.gitattributes; {COMMIT}; {append}; dismatch check src/o.omn"
        ),
        format!("{lfs}; echo '*.omn filter=f' >.gitattributes; {COMMIT}; {append}; dismatch check src/o.omn"),
        format!(
            "{COMMIT}; git worktree add -q linked; cd linked; {append}; GIT_DIR=$(git rev-parse --absolute-git-dir) dismatch check src/o.omn"
        ),
    ] {
        let scratch = Scratch::with(&[("src/o.omn", TWINS), ("more", MORE)])?;
        assert_eq!(
            new_findings(&scratch, &format!("git init -q; {steps} --since HEAD"))?,
            ["'C' and 'D' are equivalent"],
            "{steps}"
        );
    }
    Ok(())
}

#[test]
fn lists_mean_the_same_classes_in_both_versions() -> Outcome {
    let ontology = "Class: A EquivalentTo: Bent and in some Tip_of_rod Class: B EquivalentTo: Bent and in some (Tip and part_of some Rod)";
    let scratch = Scratch::with(&[
        ("o.omn", ontology),
        ("v.txt", "tip of rod"),
        ("c.txt", "'tip of rod' NotSubClassOf near some Newcomer"),
    ])?;
    let check = "dismatch check o.omn --variables v.txt --constraints c.txt";
    scratch.must(&format!("git init -q; {COMMIT}; echo ' Class: Newcomer ObjectProperty: near' >>o.omn"))?;
    assert_eq!(
        (
            new_findings(&scratch, check)?.len(),
            new_findings(&scratch, &format!("{check} --since HEAD"))?.len()
        ),
        (1, 0)
    );
    Ok(())
}

#[test]
fn code_hosts_get_paths_from_the_top_and_whole_regions() -> Outcome {
    let scratch = Scratch::with(&[("src/o.omn", TWINS)])?;
    let run =
        scratch.run("git init -q; cd src; dismatch check o.omn -f sarif -o - -f github -o ../annotations")?;
    assert!(scratch.read("annotations")?.starts_with("::error file=src/o.omn,line=2,"));
    let sarif = run.json()?["runs"][0].take();
    let region = serde_json::json!({ "startLine": 2, "startColumn": 1, "endLine": 2, "endColumn": 32 });
    let location = serde_json::json!({ "artifactLocation": { "uri": "src/o.omn" }, "region": region });
    assert_eq!(sarif["results"][0]["locations"][0]["physicalLocation"], location);
    for rule in sarif["tool"]["driver"]["rules"].as_array().ok_or("no rules")? {
        assert!(rule["fullDescription"]["text"].as_str().is_some_and(|text| text.len() <= 1024));
    }
    Ok(())
}

#[test]
fn the_action_fetches_what_it_lacks_and_leaves_a_full_clone_full() -> Outcome {
    let scratch = Scratch::with(&[])?;
    let script = repository().join("scripts/fetch_since.sh");
    scratch.must("git init -qb main origin; cd origin; for n in 1 2 3; do git commit -q --allow-empty -m $n; done; git checkout -qb side HEAD~1; git commit -q --allow-empty -m 4; git checkout -q main")?;
    for (depth, reference, message) in [
        ("--depth 1", "HEAD~1", "2"),
        ("--depth 1", "origin/side", "4"),
        ("--depth 1", "side~2", "1"),
        ("", "side", "4"),
        ("", "HEAD^", "2"),
    ] {
        let run = scratch.must(&format!(
            "rm -rf c; git clone -q --single-branch {depth} file://$PWD/origin c; cd c
             git log -1 --format=%s $(bash '{}' '{reference}'); git rev-parse --is-shallow-repository",
            script.display()
        ))?;
        assert!(
            run.stdout.starts_with(message) && (!depth.is_empty() || run.stdout.contains("false")),
            "{reference}: {}",
            run.stdout
        );
    }
    Ok(())
}
