//! ROBOT templates and DOSDP tables say what the same statements in functional syntax say.

use std::collections::BTreeSet;

use dismatch_owl::{Error, ErrorKind, LoadOptions, Ontology, Style};

type Outcome = Result<(), Box<dyn std::error::Error>>;

const BASE: &str = r#"
Declaration(Class(:EX_valve)) AnnotationAssertion(rdfs:label :EX_valve "valve")
Declaration(Class(:EX_pump)) AnnotationAssertion(rdfs:label :EX_pump "bilge pump")
Declaration(Class(:EX_end)) AnnotationAssertion(rdfs:label :EX_end "5'-end (or tip)")
Declaration(ObjectProperty(:EX_part)) AnnotationAssertion(rdfs:label :EX_part "part of")
Declaration(DataProperty(:EX_bore)) AnnotationAssertion(rdfs:label :EX_bore "bore")
"#;

fn functional(axioms: &str) -> String {
    let prefixes = "Prefix(:=<http://purl.obolibrary.org/obo/>) Prefix(oio:=<http://www.geneontology.org/formats/oboInOwl#>)";
    format!("{prefixes} Ontology({BASE} {axioms})")
}

/// The base with more axioms, and the tables among these files.
fn load(axioms: &str, files: &[(&str, &[u8])]) -> Result<Result<Ontology, Error>, std::io::Error> {
    let folder = tempfile::tempdir()?;
    let mut inputs = vec![folder.path().join("base.ofn")];
    std::fs::write(&inputs[0], functional(axioms))?;
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes)?;
        if !name.ends_with(".yaml") {
            inputs.push(folder.path().join(name));
        }
    }
    Ok(Ontology::load(&inputs, &LoadOptions::default()))
}

fn facts(ontology: &Ontology) -> BTreeSet<String> {
    let mut facts: BTreeSet<_> =
        ontology.axioms().iter().map(|axiom| ontology.axiom_in(axiom, Style::Iris)).collect();
    let concepts = ontology.concept_names().map(|id| ontology.class(id));
    for entity in concepts.chain(ontology.roles().map(|role| ontology.role(role))) {
        let names: Vec<_> = entity
            .names
            .iter()
            .map(|name| (name.kind, &name.text, &name.language, &name.synonym_type))
            .collect();
        facts.insert(format!(
            "{:?}",
            (
                &entity.iri,
                entity.kind,
                names,
                &entity.text_definition,
                &entity.cross_references,
                entity.deprecated
            )
        ));
    }
    facts.extend(ontology.ignored().iter().map(|entry| format!("{entry:?}")));
    facts
}

fn assert_says(files: &[(&str, &str)], axioms: &str) -> Outcome {
    let files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    let read = facts(&load("", &files)??);
    let expected = facts(&load(axioms, &[])??);
    assert_eq!(Vec::from_iter(read.symmetric_difference(&expected)), Vec::<&String>::new());
    Ok(())
}

/// Cells are written with ` ¦ ` between them.
fn tsv(text: &str) -> String {
    text.trim_start().replace('¦', "\t")
}

#[test]
fn a_template_gives_the_axioms_of_its_classes() -> Outcome {
    let table = tsv("
id ¦ type ¦ genus ¦ whole ¦ parents ¦ same ¦ same whole ¦ apart
ID ¦ CLASS_TYPE ¦ C % ¦ C 'part of' some % ¦ SC % SPLIT=| ¦ EC % ¦ EC 'part of' some % ¦ DC %
EX:1 ¦ equivalent ¦ valve ¦ bilge pump
EX:2 ¦ ¦ valve ¦ (valve and 'bilge pump') ¦ 5'-end (or tip) | OTHER:7 | EX_pump
EX:3 ¦ disjoint ¦ valve ¦ ¦ 'part of' only valve ¦ <http://e.org/x> ¦ EX:1 ¦ 'bilge pump'
");
    assert_says(
        &[("t.tsv", &table)],
        "EquivalentClasses(:EX_1 ObjectIntersectionOf(:EX_valve ObjectSomeValuesFrom(:EX_part :EX_pump)))
         SubClassOf(:EX_2 :EX_valve) SubClassOf(:EX_2 :EX_end) SubClassOf(:EX_2 :OTHER_7) SubClassOf(:EX_2 :EX_pump)
         SubClassOf(:EX_2 ObjectSomeValuesFrom(:EX_part ObjectIntersectionOf(:EX_valve :EX_pump)))
         DisjointClasses(:EX_3 :EX_valve) DisjointClasses(:EX_3 :EX_pump)
         SubClassOf(:EX_3 ObjectAllValuesFrom(:EX_part :EX_valve))
         EquivalentClasses(:EX_3 ObjectIntersectionOf(<http://e.org/x> ObjectSomeValuesFrom(:EX_part :EX_1)))",
    )
}

#[test]
fn a_template_gives_names_that_any_row_can_use() -> Outcome {
    let first = tsv("
id ¦ name ¦ parent ¦ synonyms ¦ kind ¦ text ¦ gone ¦ German ¦ nickname ¦ remark
ID ¦ LABEL ¦ SC % ¦ A oboInOwl:hasExactSynonym SPLIT=; ¦ >AI oboInOwl:hasSynonymType ¦ A definition ¦ AT owl:deprecated^^xsd:boolean ¦ AL rdfs:label@de ¦ A pet name ¦
EX:1 ¦ flapper ¦ check valve ¦ FV; FLV ¦ EX:abbreviation ¦ It flaps. ¦ TRUE ¦ Klappe ¦ flappy ¦ not read
");
    let second = tsv("
id ¦ name ¦ type ¦ above
ID ¦ A rdfs:label ¦ TYPE ¦ SP %
EX:2 ¦ check valve
EX:3 ¦ pet name ¦ annotation property ¦ oboInOwl:hasRelatedSynonym
");
    let by_label = tsv("name ¦ parent\nLABEL ¦ SC %\ncheck valve ¦ valve");
    assert_says(
        &[("a.tsv", &first), ("b.tsv", &second), ("c.tsv", &by_label)],
        r#"SubClassOf(:EX_1 :EX_2) SubClassOf(:EX_2 :EX_valve) AnnotationAssertion(rdfs:label :EX_2 "check valve")
           AnnotationAssertion(rdfs:label :EX_1 "flapper") AnnotationAssertion(rdfs:label :EX_1 "Klappe"@de)
           AnnotationAssertion(Annotation(oio:hasSynonymType <http://e.org/EX_abbreviation>) oio:hasExactSynonym :EX_1 "FV")
           AnnotationAssertion(Annotation(oio:hasSynonymType <http://e.org/EX_abbreviation>) oio:hasExactSynonym :EX_1 "FLV")
           AnnotationAssertion(oio:hasRelatedSynonym :EX_1 "flappy") AnnotationAssertion(:IAO_0000115 :EX_1 "It flaps.")
           AnnotationAssertion(owl:deprecated :EX_1 "true")"#,
    )
}

#[test]
fn a_template_describes_properties_and_individuals() -> Outcome {
    let table = tsv("
id ¦ type ¦ above ¦ traits ¦ domain ¦ range ¦ inverse ¦ classes ¦ whole ¦ bore ¦ other
ID ¦ TYPE ¦ SP % ¦ CHARACTERISTIC SPLIT=| ¦ DOMAIN ¦ RANGE ¦ IP % ¦ TI 'part of' some % ¦ I part of ¦ I bore ¦ DI %
EX:in ¦ object property ¦ part of ¦ transitive|Functional ¦ valve ¦ bilge pump ¦ part of
EX:width ¦ owl:DataProperty ¦ bore ¦ ¦ ¦ xsd:integer
EX:v ¦ valve ¦ ¦ ¦ ¦ ¦ ¦ bilge pump ¦ EX:p ¦ 3^^xsd:integer ¦ EX:p
");
    assert_says(
        &[("t.tsv", &table)],
        r#"SubObjectPropertyOf(:EX_in :EX_part) TransitiveObjectProperty(:EX_in) FunctionalObjectProperty(:EX_in)
           ObjectPropertyDomain(:EX_in :EX_valve) ObjectPropertyRange(:EX_in :EX_pump) InverseObjectProperties(:EX_in :EX_part)
           SubDataPropertyOf(:EX_width :EX_bore) DataPropertyRange(:EX_width xsd:integer)
           ClassAssertion(:EX_valve :EX_v) ClassAssertion(ObjectSomeValuesFrom(:EX_part :EX_pump) :EX_v)
           ObjectPropertyAssertion(:EX_part :EX_v :EX_p) DataPropertyAssertion(:EX_bore :EX_v "3"^^xsd:integer)
           DifferentIndividuals(:EX_v :EX_p)"#,
    )
}

#[test]
fn an_id_has_the_namespace_that_the_ontology_gives_its_prefix() -> Outcome {
    let table = tsv("id ¦ parent\nID ¦ SC %\nEFO:2 ¦ EFO:1");
    let ontology = load("Declaration(Class(<http://e.org/efo/EFO_1>))", &[("t.tsv", table.as_bytes())])??;
    assert!(ontology.class_with_iri("http://e.org/efo/EFO_2").is_some());
    Ok(())
}

const PATTERN: &str = r#"
pattern_name: part
contributors:
generated_synonyms:
objectProperties:
classes: { thing: "owl:Thing", check valve: "EX:valve" }
relations: { in: "EX:part" }
dataProperties: { bore: "EX:bore" }
annotationProperties: { aka: "oio:hasRelatedSynonym" }
vars: { part: "'thing'", whole: "'thing'" }
list_vars: { places: "'thing'" }
data_vars: { size: "xsd:integer" }
data_list_vars: { synonyms: "xsd:string" }
internal_vars:
  - { var_name: all_places, input: places, apply: { join: { sep: " or " } } }
substitutions:
  - { in: whole, out: short, match: "^bilge (.*)", sub: "old \\1" }
name: &name { text: "%s %s", vars: [whole, part] }
def:
  multi_clause:
    sep: ", "
    clauses:
      - { text: "100%% a %s", vars: [part] }
      - { text: "in %s", vars: [all_places] }
exact_synonym: { value: synonyms }
annotations:
  - { annotationProperty: aka, text: "%2$s of %1$s", vars: [short, part] }
equivalentTo: { text: "%s and 'in' some %s", vars: [part, whole] }
logical_axioms:
  - { axiom_type: subClassOf, text: "'bore' value %s", vars: [size] }
  - { axiom_type: GCI, text: "in some %s SubClassOf: 'check valve'", vars: [defined_class] }
  - axiom_type: subClassOf
    multi_clause: { sep: " and ", clauses: [{ text: "'in' some %s", vars: [places] }] }
"#;

#[test]
fn a_pattern_is_filled_with_ids_for_axioms_and_with_labels_for_names() -> Outcome {
    let table = tsv("
defined_class ¦ defined_class_name ¦ part ¦ part_label ¦ whole ¦ places ¦ size ¦ synonyms
EX:2 ¦ ¦ OTHER:1 ¦ spring ¦ EX:1
EX:1 ¦ ¦ EX:valve ¦ stale ¦ EX:pump ¦ EX:valve|EX:pump ¦ 3 ¦ BPV | flapper
EX:3 ¦ loose one ¦ EX:valve
");
    assert_says(
        &[("part.tsv", &table), ("part.yaml", PATTERN)],
        r#"EquivalentClasses(:EX_1 ObjectIntersectionOf(:EX_valve ObjectSomeValuesFrom(:EX_part :EX_pump)))
           EquivalentClasses(:EX_2 ObjectIntersectionOf(:OTHER_1 ObjectSomeValuesFrom(:EX_part :EX_1)))
           SubClassOf(:EX_1 DataHasValue(:EX_bore "3"^^xsd:integer))
           SubClassOf(:EX_1 ObjectIntersectionOf(ObjectSomeValuesFrom(:EX_part :EX_valve) ObjectSomeValuesFrom(:EX_part :EX_pump)))
           SubClassOf(ObjectSomeValuesFrom(:EX_part :EX_1) :EX_valve) SubClassOf(ObjectSomeValuesFrom(:EX_part :EX_2) :EX_valve)
           SubClassOf(ObjectSomeValuesFrom(:EX_part :EX_3) :EX_valve)
           AnnotationAssertion(rdfs:label :EX_1 "bilge pump valve") AnnotationAssertion(rdfs:label :EX_3 "loose one")
           AnnotationAssertion(rdfs:label :EX_2 "bilge pump valve spring")
           AnnotationAssertion(:IAO_0000115 :EX_1 "100% a valve, in valve or bilge pump")
           AnnotationAssertion(:IAO_0000115 :EX_2 "100% a spring") AnnotationAssertion(:IAO_0000115 :EX_3 "100% a valve")
           AnnotationAssertion(oio:hasExactSynonym :EX_1 "BPV") AnnotationAssertion(oio:hasExactSynonym :EX_1 "flapper")
           AnnotationAssertion(oio:hasRelatedSynonym :EX_1 "valve of old pump")
           AnnotationAssertion(oio:hasRelatedSynonym :EX_2 "spring of old pump valve")"#,
    )
}

#[test]
fn a_table_is_the_same_however_a_spreadsheet_saves_it() -> Outcome {
    let template = "ID\tLABEL\tparent\nID\tLABEL\tSC %\nEX:1\tflappé\tbilge pump\nEX:2\tlid\tflappé\n";
    let rows = "defined_class\tdefined_class_name\tpart\twhole\nEX:1\tflappé\tEX:valve\tEX:pump\n";
    for text in [template, rows] {
        let read = |bytes: &[u8]| load("", &[("part.txt", bytes), ("part.yaml", PATTERN.as_bytes())]);
        let expected = facts(&read(text.as_bytes())??);
        let quoted =
            text.lines().map(|line| format!("\"{}\"\r\n", line.replace('\t', "\",\""))).collect::<String>();
        let texts = [
            text.replace('\t', ","),
            format!("sep=;\n{}", text.replace('\t', ";")),
            format!("\u{feff}{quoted}"),
            text.replace('\n', "\r"),
            format!("New terms\n\n{}", text.replace('\n', "\t\t\n\n\t\t\n")),
            text.replace('\t', " \t\u{a0}").replace("bilge pump", "bilge\u{a0}pump"),
        ];
        let utf_16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let windows_1252 = text.chars().map(|c| c as u8).collect();
        for bytes in texts.map(String::into_bytes).into_iter().chain([utf_16, windows_1252]) {
            assert_eq!(facts(&read(&bytes)??), expected, "{}", String::from_utf8_lossy(&bytes));
        }
    }
    Ok(())
}

#[test]
fn a_bad_cell_is_named_by_row_and_column() -> Outcome {
    let head = "id,text,Parent,kind\nID,A rdfs:comment,SC %,CLASS_TYPE\n";
    for (text, expected) in [
        (
            format!("{head}EX:1,\"two\nlines\",valve\n\nEX:2,,vavle"),
            "t.csv:6: row 5, column C ('Parent'): unknown class `vavle` (the nearest are 'valve'",
        ),
        (
            format!("{head}EX:1,,'prat of' some valve"),
            "column C ('Parent'): unknown property `prat of` (the nearest are 'part of'",
        ),
        (format!("{head}EX:1,,'part of' some bilge pump"), "unknown class `bilge`"),
        (format!("{head}EX:1,,(valve and"), "row 3, column C ('Parent'): expected a class"),
        (format!("{head}EX:1,,valve,same"), "row 3, column D ('kind'): `same` is not known here"),
        (
            format!("{head}flapper,,valve"),
            "row 3, column A ('id'): unknown class `flapper` (a new term needs an id",
        ),
        (
            format!("{head}EX:1,\"open,valve\nEX:2,,valve"),
            "t.csv:3: row 3, column B: the quote that opens this cell is not closed",
        ),
        ("id,parent\nID,SUB %".into(), "t.csv:2: row 2, column B ('parent'): `SUB %` is no template string"),
        ("id,parent\nEX:1,valve".into(), "neither a ROBOT template nor a DOSDP table"),
        ("defined_class,part\nEX:1,EX:2".into(), "its pattern t.yaml was not found"),
    ] {
        let error = load("", &[("t.csv", text.as_bytes())])?.err().ok_or(text)?.to_string();
        assert!(error.contains(expected), "{error}");
    }
    Ok(())
}

#[test]
fn what_is_not_read_is_counted_or_warned_of() -> Outcome {
    let template = tsv("id ¦ name ¦ by\nID ¦ LABEL ¦ A term editor\n ¦ no id yet\nEX:1 ¦ one ¦ ¦ shifted");
    let pattern = "vars: { part: x }\nsubClassOf: { text: '%s', vars: [part] }\ninstance_graph: {}\nname: { text: x, permutations: [{}] }";
    let files = [
        ("t.tsv", template.as_bytes()),
        ("p.tsv", b"defined_class\tprat\nEX:2\tEX:1"),
        ("p.yaml", pattern.as_bytes()),
    ];
    let ontology = load("", &files)??;
    let warnings: String = ontology.warnings().iter().map(ToString::to_string).collect();
    for expected in
        ["its row is not read", "`term editor` is no known", "right of the last heading", "no column `part`"]
    {
        assert!(warnings.contains(expected), "{warnings}");
    }
    assert_eq!(
        Vec::from_iter(ontology.ignored().keys()),
        ["`instance_graph` in a pattern", "`permutations` in a pattern"]
    );
    Ok(())
}

#[test]
fn no_damage_to_a_table_or_a_pattern_causes_a_panic() -> Outcome {
    let template = tsv(
        "a¦b¦c¦d¦e\nID¦LABEL¦EC 'part of' some % SPLIT=|¦>A rdfs:comment¦TYPE\nEX:1¦é¦(valve or Thing)|é¦x¦class\n",
    );
    let rows = tsv("defined_class¦part¦whole¦places¦size\nEX:2¦EX:1¦EX:pump¦EX:1|EX:2¦3\n");
    let signs: Vec<_> = "\t\n\"'’%$|:\\()<>{}[]*&-é1 ".chars().collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut outcomes = BTreeSet::new();
    for _ in 0..400 {
        let mut texts = [&*template, &*rows, PATTERN].map(|text| Vec::from_iter(text.chars()));
        let text = &mut texts[random.usize(..3)];
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..text.len());
            text.splice(at..at + random.usize(..2), random.choice(&signs).copied());
        }
        let [template, rows, pattern] = texts.map(|text| String::from_iter(text).into_bytes());
        outcomes.insert(load("", &[("t.tsv", &template), ("p.tsv", &rows), ("p.yaml", &pattern)])?.is_ok());
    }
    assert_eq!(outcomes.len(), 2);
    Ok(())
}

#[test]
fn yaml_and_made_texts_have_limits() -> Outcome {
    let aliases: String =
        (1..12).map(|at| format!("k{at}: &a{at} [{}]\n", format!("*a{}, ", at - 1).repeat(9))).collect();
    let doubling: String = (1..40).map(|at| format!("EX:{at}\tEX:{}\n", at - 1)).collect();
    for (pattern, rows) in [
        (format!("k0: &a0 [x]\n{aliases}"), String::new()),
        (format!("k: {}{}", "[".repeat(100), "]".repeat(100)), String::new()),
        (format!("description: {}", "x".repeat(2 << 20)), String::new()),
        ("vars: { part: x }\nname: { text: '%s %s', vars: [part, part] }".into(), doubling),
    ] {
        let table = format!("defined_class\tpart\n{rows}");
        let error = load("", &[("p.tsv", table.as_bytes()), ("p.yaml", pattern.as_bytes())])?.err();
        assert_eq!(error.as_ref().map(Error::kind), Some(ErrorKind::Limit), "{error:?}");
    }
    Ok(())
}
