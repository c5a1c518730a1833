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
    let paths = ["a.ofn", "b.ofn"].map(|name| folder.path().join(name));
    let mut options = LoadOptions::default();
    let error = Ontology::load(&paths[..1], &options).unwrap_err();
    assert!(error.place().ends_with("a.ofn:2"));
    assert!(error.help().unwrap().ends_with(r#"<uri name="http://e.org/b.owl" uri="imports/b.owl"/>"#));
    assert!(Ontology::load(&paths, &options).is_ok());
    options.ignore_missing_imports = true;
    assert_eq!(Ontology::load(&paths[..1], &options).unwrap().missing_imports(), ["http://e.org/b.owl"]);
}

#[test]
fn a_file_of_the_repository_with_the_iri_is_used_and_named() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        (".git/HEAD", ""),
        (
            "src/a.ofn",
            "Ontology(Import(<http://e.org/b>) Import(<http://purl.obolibrary.org/obo/c/2020/c.owl>))",
        ),
        (
            "src/catalog-v001.xml",
            r#"<catalog><uri name="http://e.org/b" uri="file:/C:/gone/b.ofn"/></catalog>"#,
        ),
        ("src/modules/b.ofn", "Ontology(<http://e.org/b/>)"),
        ("old/b.ofn", "Ontology(<http://e.org/b/>)"),
        ("far/away/c.obo", "format-version: 1.2\ndata-version: 2020\nontology: c\n"),
    ];
    write(folder.path(), &files).unwrap();
    let mut options = LoadOptions::default();
    options.search_for_imports = true;
    let ontology = Ontology::load(&[folder.path().join("src/a.ofn")], &options).unwrap();
    assert!(
        ontology.files()[1].name.ends_with("modules/b.ofn") && ontology.files()[2].name.ends_with("c.obo")
    );
    let warnings: Vec<_> = ontology.warnings().iter().map(ToString::to_string).collect();
    assert!(
        warnings[0].contains("gone/b.ofn, which does not exist") && warnings[1].contains("no catalog maps"),
        "{warnings:?}"
    );
}

#[test]
fn the_help_has_commands_and_only_the_catalog_lines_that_are_lacking() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("a.ofn", "Ontology(Import(<http://e.org/mapped>) Import(<http://e.org/x;rm$(y)>))"),
        ("catalog-v001.xml", r#"<catalog><uri name="http://e.org/mapped" uri="mirror/m.owl"/></catalog>"#),
    ];
    write(folder.path(), &files).unwrap();
    let error = Ontology::load(&[folder.path().join("a.ofn")], &LoadOptions::default()).unwrap_err();
    let help = error.help().unwrap();
    assert!(
        help.contains("mirror/m.owl http://e.org/mapped\n")
            && help.contains("imports/x_rm__y_.owl 'http://e.org/x;rm$(y)'\n"),
        "{help}"
    );
    assert_eq!(help.matches("<uri ").count(), 1);
}
