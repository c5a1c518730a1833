//! Bad input gets an error that names file, place and cause, and never a panic.

mod common;

use std::io::Write;

use common::{EVERYTHING, HAND, KRSS, conversions};
use dismatch_owl::{ErrorKind, Names, Ontology, Source};
use fastrand::Rng;

fn refusal(text: &str) -> String {
    Ontology::from_text("f", text).map_or_else(|error| error.to_string(), |_| "accepted".into())
}

#[test]
fn each_kind_of_damage_has_its_own_message() {
    let rdf = "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">";
    let laughs: String =
        (1..12).map(|i| format!("<!ENTITY e{i} \"{}\">", format!("&e{};", i - 1).repeat(10))).collect();
    for (text, expected) in [
        (" \n".to_owned(), "f: the file is empty"),
        ("<!DOCTYPE html>\n<html><body>404".into(), "f:2:1: this is an HTML page"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0".into(), "Git LFS pointer"),
        ("{\"graphs\": []}".into(), "this is JSON"),
        ("Ontology(\nSubClassOf(<a> ".into(), "f:2:15: the file ends inside"),
        (format!("{rdf}\n<rdf:Description>"), "truncated"),
        ("<a:a> <a:b> [ <a:c>".into(), "truncated"),
        ("Class: A SubClassOf:".into(), "truncated"),
        ("Ontology(\n  SubClassOf(ex:A <b>))".into(), "f:2:14: the prefix `ex:` is not declared"),
        ("Ontology(\nSubClassOf(<a>))".into(), "f:2: SubClassOf is out of place here, or has the wrong operands"),
        ("[Term]\nid: A:1\nrelationship: part_of\n".into(), "f:3:15: expected two ids"),
        ("[Term]\nid: A:1\nis_a A:2\n".into(), "f:3:1: expected `:` after the tag"),
        (format!("<!DOCTYPE r [<!ENTITY e0 \"ha\">{laughs}]>{rdf}</rdf:RDF>"), "entities expand to more than the limit"),
        (format!("<!DOCTYPE r [<!ENTITY x SYSTEM \"secret.txt\">]>{rdf}&x;</rdf:RDF>"), "external entity"),
        ("<a:a> <http://www.w3.org/2000/01/rdf-schema#subClassOf> _:x . _:x <http://www.w3.org/2002/07/owl#complementOf> _:x .".into(), "circular"),
    ] {
        assert!(refusal(&text).contains(expected), "{text}\n{}", refusal(&text));
    }
}

#[test]
fn deep_nesting_is_refused_in_every_syntax() {
    let deep = |start: &str, level: &str| format!("{start}{}", level.repeat(50_000));
    for text in [
        deep("Ontology(SubClassOf(<a> ", "ObjectComplementOf("),
        deep("Class: A SubClassOf: ", "("),
        deep("Class: A SubClassOf: ", "r some "),
        deep("Class: A ", "Annotations: "),
        deep("(implies A ", "(and "),
        deep("<Ontology><SubClassOf>", "<ObjectComplementOf>"),
        deep("<rdf:RDF xmlns:rdf=\"r:\">", "<a>"),
    ] {
        assert!(refusal(&text).contains("deeper than the limit"), "{}: {}", &text[..40], refusal(&text));
    }
}

#[test]
fn packed_files_are_read_whole_or_refused() {
    let pack = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let packed = pack(HAND.as_bytes());
    assert_eq!(Source::from_bytes("f", packed.clone()).unwrap().text(), HAND);
    assert!(
        Source::from_bytes("f", packed[..packed.len() / 2].into())
            .unwrap_err()
            .message()
            .contains("truncated")
    );
    assert!(Source::from_bytes("f", pack(&vec![b' '; 20 << 20])).unwrap_err().message().contains("limit"));
}

#[test]
fn a_damaged_annotation_is_only_a_warning() {
    let ontology = Ontology::from_text(
        "f",
        "[Term]\nid: A:1\ndef: \"a \"quoted\" word\" []\nsynonym: bare\nis_a: A:2\n",
    )
    .unwrap();
    let warnings: Vec<_> = ontology.warnings().iter().map(ToString::to_string).collect();
    assert_eq!(
        warnings,
        [
            "f:3: `def:` has an unescaped quote inside its text",
            "f:4: `synonym:` has no quoted text, and was skipped"
        ]
    );
    assert_eq!(
        ontology.class(ontology.classes().next().unwrap()).text_definition.as_deref(),
        Some("a \"quoted\" word")
    );
}

fn mutated(rng: &mut Rng, text: &str) -> String {
    let mut chars: Vec<_> = text.chars().collect();
    for _ in 0..rng.u32(1..4) {
        let at = rng.usize(..=chars.len());
        let end = (at + rng.usize(..30)).min(chars.len());
        match rng.u32(..8) {
            0 => chars.truncate(at),
            1 | 2 => drop(chars.drain(at..end)),
            3 => {
                let piece = chars[at..end].to_vec();
                let to = rng.usize(..=chars.len());
                chars.splice(to..to, piece);
            }
            _ => chars.insert(
                at,
                rng.choice("<>()[]{}\"'“”‘’\\:#!&;=@^,| \n\té\u{a0}\u{1}".chars().collect::<Vec<_>>())
                    .unwrap_or(' '),
            ),
        }
    }
    chars.into_iter().collect()
}

/// `FUZZ_ROUNDS` makes this a longer run.
#[test]
fn mutated_files_never_cause_a_panic() {
    let rounds = std::env::var("FUZZ_ROUNDS").ok().and_then(|rounds| rounds.parse().ok()).unwrap_or(400);
    let mut samples: Vec<_> =
        conversions(EVERYTHING).unwrap().into_iter().map(|conversion| conversion.1).collect();
    samples.extend([EVERYTHING, HAND, KRSS].map(String::from));
    let list = "class\tlabel\n'hand'\tEX:2 # note\n[hand SubClassOf part_of some (EX:2 and in value \"3\"^^xsd:int)] or not [EX:7 ≡ Thing]\n";
    let mut rng = Rng::with_seed(3);
    let mut refused = 0;
    for _ in 0..rounds {
        for sample in &samples {
            if let Err(error) = Ontology::from_text("f", &mutated(&mut rng, sample)) {
                assert!(error.place().starts_with("f:") || error.message().contains("empty"), "{error}");
                refused += 1;
            }
        }
        let mut ontology = Ontology::from_text("f", HAND).unwrap();
        let mut names = if rng.bool() { Names::known(&mut ontology) } else { Names::open(&mut ontology) };
        let lines = list.split_inclusive('\n').skip(rng.usize(..3)).collect::<String>();
        let source = Source::from_bytes("f", mutated(&mut rng, &lines).into()).unwrap();
        let errors =
            [names.variables(&source).err(), names.pairs(&source).err(), names.statements(&source).err()];
        assert!(errors.into_iter().flatten().all(|error| error.place().starts_with("f:")));
    }
    assert!(refused > rounds);
}

#[test]
fn errors_have_a_kind_and_keep_their_source() {
    use std::error::Error as _;
    for (text, kind, has_source) in [
        ("Ontology(Oops(<a>))", ErrorKind::Syntax, false),
        ("<Ontology><a></b></Ontology>", ErrorKind::Syntax, false),
        ("<Ontology><Annotation><a></b></Annotation></Ontology>", ErrorKind::Syntax, true),
        ("<a:a> <a:b> ; .\n<a:a> <a:b> <a:c> .\n", ErrorKind::Syntax, true),
        ("Ontology(SubClassOf(<a> ", ErrorKind::Truncated, false),
        (&format!("Class: A SubClassOf: {}", "(".repeat(1000)), ErrorKind::Limit, false),
    ] {
        let error = Ontology::from_text("f", text).unwrap_err();
        assert_eq!((error.kind(), error.source().is_some()), (kind, has_source), "{error}");
    }
    let missing = Source::open("no/such/file".as_ref()).unwrap_err();
    let cause = missing.source().and_then(|source| source.downcast_ref::<std::io::Error>());
    assert_eq!(
        (missing.kind(), cause.map(std::io::Error::kind)),
        (ErrorKind::Io, Some(std::io::ErrorKind::NotFound))
    );
}
