//! The modules use each other in one direction only.

use std::path::Path;

use petgraph::graphmap::DiGraphMap;

/// Each module below a folder, as its path and its text.
fn modules(folder: &Path, path: &[String]) -> std::io::Result<Vec<(Vec<String>, String)>> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let file = entry?.path();
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let own = if name == "mod" || name == "lib" { path.to_vec() } else { [path, &[name]].concat() };
        if file.is_dir() {
            found.extend(modules(&file, &own)?);
        } else if file.extension().is_some_and(|extension| extension == "rs") {
            found.push((own, std::fs::read_to_string(file)?));
        }
    }
    Ok(found)
}

/// The paths that a module's text names from `crate` or `super`.
fn used(own: &[String], text: &str) -> Vec<Vec<String>> {
    let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let starts = [("crate::", &own[..0]), ("super::", &own[..own.len().saturating_sub(1)])];
    let mut paths = Vec::new();
    for (start, base) in starts {
        for rest in code.split(start).skip(1) {
            let end = rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap_or(rest.len());
            let group = rest[end..].strip_prefix('{').and_then(|list| list.split('}').next()).unwrap_or("");
            for item in group.split(',') {
                let path = format!("{}{}", &rest[..end], item.trim());
                paths.push(base.iter().cloned().chain(path.split("::").map(String::from)).collect());
            }
        }
    }
    paths
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let modules = modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]).unwrap();
    let mut graph = DiGraphMap::<&[String], ()>::new();
    for (own, text) in &modules {
        for path in used(own, text) {
            let owners = modules.iter().map(|module| &module.0[..]).filter(|module| path.starts_with(module));
            let owner = owners.max_by_key(|module| module.len()).unwrap();
            assert!(!owner.is_empty(), "{own:?} reaches {path:?} through lib.rs");
            if !own.starts_with(owner) {
                graph.add_edge(own, owner, ());
            }
        }
    }
    assert!(graph.edge_count() > 100);
    let circles: Vec<_> =
        petgraph::algo::kosaraju_scc(&graph).into_iter().filter(|files| files.len() > 1).collect();
    assert_eq!(circles, Vec::<Vec<&[String]>>::new());
}
