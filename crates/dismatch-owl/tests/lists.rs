//! Variables, pairs and statements, as people type them and spreadsheets save them.

use dismatch_el::Statement;
use dismatch_owl::{Error, Names, Ontology, Source};

const ONTOLOGY: &str = "[Term]\nid: EX:1\nname: head injury\n[Term]\nid: EX:2\nname: café, 5'-end\n[Term]\nid: EX:3\nname: twin\n\
                        [Term]\nid: EX:4\nname: twin\n[Typedef]\nid: part_of\nxref: BFO:0000050\n";

fn read<T>(
    bytes: impl Into<Vec<u8>>,
    with: impl FnOnce(&mut Names<'_>, &Source) -> Result<T, Error>,
) -> Result<T, Error> {
    with(
        &mut Names::known(&mut Ontology::from_text("o.obo", ONTOLOGY)?),
        &Source::from_bytes("f", bytes.into())?,
    )
}

fn statements(text: &str) -> Result<Vec<Statement>, Error> {
    Ok(read(text, |names, source| names.statements(source))?.into_iter().map(|line| line.statement).collect())
}

#[test]
fn a_variables_file_means_the_same_however_it_is_saved() {
    let clean = "head injury\ncafé, 5'-end\n";
    let utf16: Vec<_> = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let spellings = [
        "\u{feff}head injury\r\n\r\n  café, 5'-end  \r\n",
        "'head injury' # a comment\r‘café, 5’-end’\r",
        "EX:1\n<http://purl.obolibrary.org/obo/EX_2>\nEX_1\n",
        "My variables;\nVariable;Label\nEX:1;head injury\n;\n\"EX:2\";\n",
        "\"Head  Injury\",\n\"café, 5'-end\",\n",
        "chosen by Monday's meeting\nEX:1 EX:2\n",
    ];
    let expected = read(clean, |names, source| names.variables(source)).unwrap();
    assert_eq!(expected.len(), 2);
    for bytes in spellings.map(Vec::from).into_iter().chain([utf16, b"head injury\ncaf\xe9, 5'-end\n".into()])
    {
        assert_eq!(
            read(bytes.clone(), |names, source| names.variables(source)).unwrap(),
            expected,
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn a_pairs_file_means_the_same_however_it_is_saved() {
    let expected = read("EX:1\tEX:2\n", |names, source| names.pairs(source)).unwrap();
    for text in [
        "a\tb\tnote\nEX:1\tEX:2\tx, y\n",
        "Pairs,\nfirst,second\nhead injury,\"café, 5'-end\"\n",
        "\"EX:1\";\"EX:2\"",
        "EX:1 EX:2",
    ] {
        assert_eq!(read(text, |names, source| names.pairs(source)).unwrap(), expected, "{text}");
    }
}

#[test]
fn a_statement_means_the_same_however_it_is_saved() {
    let expected = statements("'head injury' NotSubClassOf part_of some EX:2").unwrap();
    for text in [
        "‘head injury’ NOTSUBCLASSOF: part_of SOME 'café, 5'-end' # why",
        "not [EX:1 ⊑ (BFO:0000050 some EX:2)]",
        "Constraint,\n\"'head injury' NotSubClassOf part_of some EX:2\",\n",
        "head injury;NotSubClassOf;part_of some EX:2",
    ] {
        assert_eq!(statements(text).unwrap(), expected, "{text}");
    }
}

#[test]
fn errors_point_at_the_column_and_offer_candidates() {
    for (text, expected) in [
        (
            "\nEX:1 SubClassOf 'head injry'",
            "f:2:17: unknown class `head injry` (the nearest are 'head injury' <",
        ),
        ("twin SubClassOf EX:1", "f:1:1: the class name `twin` is ambiguous (use the IRI of one of 'twin' <"),
        ("head injury SubClassOf EX:1", "a label with spaces goes in single quotes"),
        ("EX:1 SubClassOf part_of only EX:2", "f:1:25: ObjectAllValuesFrom is outside EL"),
        ("EX:1 SubClassOf EX:2 and", "f:1:25: expected a class or an expression"),
        ("[EX:1 SubClassOf EX:2", "f:1:22: expected `]`"),
    ] {
        let error = statements(text).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    let misspelt_first = read("head injry\nEX:2\nhead injury\n", |names, source| names.variables(source));
    assert!(misspelt_first.unwrap_err().to_string().starts_with("f:1:1: unknown class"));
}
