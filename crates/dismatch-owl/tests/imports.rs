//! Imports are followed through catalogs, and never through the network.

use std::path::Path;

use dismatch_owl::{LoadOptions, Ontology};

fn write(folder: &Path, files: &[(&str, &str)]) -> std::io::Result<()> {
    files.iter().try_for_each(|(name, text)| {
        std::fs::create_dir_all(folder.join(name).with_file_name(""))?;
        std::fs::write(folder.join(name), text)
    })
}

#[test]
fn catalogs_with_groups_bases_escapes_and_cycles_are_followed() {
    let folder = tempfile::tempdir().unwrap();
    let catalog = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <group xml:base="../my%20imports/"><uri name="http://e.org/b" uri="b.owl"/></group>
        <uri name="http://e.org/a" uri="a.owl"/>
        <rewriteURI uriStartString="http://e.org/mirror/" rewritePrefix="mirror/"/></catalog>"#;
    let files = [
        ("src/catalog-v001.xml", catalog),
        (
            "src/a.owl",
            "Ontology(Import(<http://e.org/b>) Import(<http://e.org/mirror/c.ttl>) SubClassOf(<e:A> <e:B>))",
        ),
        ("my imports/b.owl", "format-version: 1.2\nimport: http://e.org/a\n[Typedef]\nid: http://e.org/r\n"),
        ("src/mirror/c.ttl", "<e:i> <http://e.org/r> <e:j> ."),
    ];
    write(folder.path(), &files).unwrap();
    let ontology = Ontology::load(&[folder.path().join("src/a.owl")], &LoadOptions::default()).unwrap();
    assert_eq!(ontology.files().iter().map(|file| file.imported).collect::<Vec<_>>(), [false, true, true]);
    // The triple is an assertion only because another file declares its property.
    let texts: Vec<_> = ontology.axioms().iter().map(|axiom| ontology.axiom_text(axiom)).collect();
    assert_eq!(texts, ["A SubClassOf B", "i Type r value j"]);
}

#[test]
fn a_missing_import_shows_the_catalog_line_that_fixes_it() {
    let folder = tempfile::tempdir().unwrap();
    write(
        folder.path(),
        &[("a.ofn", "Ontology(\nImport(<http://e.org/b.owl>))"), ("b.ofn", "Ontology(<http://e.org/b.owl>)")],
    )
    .unwrap();
    let (paths, mut options) =
        (["a.ofn", "b.ofn"].map(|name| folder.path().join(name)), LoadOptions::default());
    let error = Ontology::load(&paths[..1], &options).unwrap_err();
    assert!(error.place().ends_with("a.ofn:2"));
    assert!(error.help().unwrap().ends_with(r#"<uri name="http://e.org/b.owl" uri="imports/b.owl"/>"#));
    assert!(Ontology::load(&paths, &options).is_ok());
    options.ignore_missing_imports = true;
    assert_eq!(Ontology::load(&paths[..1], &options).unwrap().missing_imports(), ["http://e.org/b.owl"]);
}
