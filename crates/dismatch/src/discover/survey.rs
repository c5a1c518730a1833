//! Chooses among the files of a folder, by what the project declares and by what imports what.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;

use dismatch_check::Territory;
use dismatch_owl::catalogued_imports;
use rayon::prelude::*;

use super::file::{File, Standing};

/// A better-placed file gives way to one that has this many times as many of the project's classes.
const FAR_MORE: usize = 4;

/// The files of a folder that can be read, with who imports whom.
pub(super) struct Survey {
    pub(super) files: Vec<File>,
    /// The name of the folder, in lower case.
    repository: String,
    /// For each file, those of its classes that are the project's.
    project_classes: Vec<Vec<String>>,
    /// For each file, itself and all that it leads to.
    pub(super) closures: Vec<BTreeSet<usize>>,
}

/// The project's classes are those that the IRIs of the files with the repository's name point to. Without such
/// files, each file has those that its own IRI points to, or else all.
fn project_classes(files: &[File], repository: &str) -> Vec<Vec<String>> {
    let territory = |file: &File| file.header.identities.first().map(|iri| Territory::of(iri));
    let named =
        files.iter().filter(|file| file.standing != Standing::Aside && file.is_named_after(repository));
    let territories: Vec<_> = named.filter_map(territory).collect();
    let within = |file: &File, territories: &[Territory]| {
        let is_within = |iri: &&String| territories.iter().any(|territory| territory.has(iri));
        file.header.classes.iter().filter(is_within).cloned().collect::<Vec<_>>()
    };
    let of_repository: Vec<_> = files.par_iter().map(|file| within(file, &territories)).collect();
    if of_repository.iter().any(|classes| !classes.is_empty()) {
        return of_repository;
    }
    let of_file = |file: &File| {
        let own = within(file, territory(file).as_slice());
        if own.is_empty() { file.header.classes.clone() } else { own }
    };
    files.par_iter().map(of_file).collect()
}

impl Survey {
    pub(super) fn new(files: Vec<File>, folder: &Path) -> Self {
        let real = Path::new(".").join(folder).canonicalize().unwrap_or_default();
        let repository = real.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let project_classes = project_classes(&files, &repository);
        let imported = |importer: &File| {
            let meets = |file: &File, iri: &str| {
                file.header.fit(iri).is_some()
                    || file.header.identities.is_empty()
                        && Path::new(iri).file_name() == file.path.file_name()
            };
            let catalogued = catalogued_imports(&importer.path, &importer.header.imports);
            let is_imported = |file: &File| {
                catalogued.contains(&file.path) || importer.header.imports.iter().any(|iri| meets(file, iri))
            };
            let others = (0..files.len()).filter(|&at| files[at].path != importer.path);
            others.filter(|&at| is_imported(&files[at])).collect::<Vec<_>>()
        };
        let edges: Vec<Vec<usize>> = files.par_iter().map(imported).collect();
        let closure = |start: usize| {
            let mut reached = BTreeSet::from([start]);
            let mut todo = vec![start];
            while let Some(at) = todo.pop() {
                todo.extend(edges[at].iter().filter(|&&next| reached.insert(next)));
            }
            reached
        };
        Self { closures: (0..files.len()).map(closure).collect(), files, repository, project_classes }
    }

    fn leads_to_classes(&self, at: usize) -> bool {
        // Its classes may all be in tables.
        self.files[at].standing == Standing::Declared
            || self.closures[at].iter().any(|&reached| self.files[reached].header.has_classes)
    }

    /// How many of the project's classes these files and their imports have.
    fn coverage(&self, roots: &[usize]) -> usize {
        let reached: BTreeSet<_> = roots.iter().flat_map(|&root| &self.closures[root]).collect();
        reached.into_iter().flat_map(|&at| &self.project_classes[at]).collect::<HashSet<_>>().len()
    }

    fn placed(&self, standing: Standing) -> Vec<usize> {
        (0..self.files.len())
            .filter(|&at| self.files[at].standing == standing && self.leads_to_classes(at))
            .collect()
    }

    /// The best-placed files, unless they are a side matter such as a file of images, and the ontology itself looks
    /// like a copy, say for lying in a version's folder.
    fn candidates(&self) -> Vec<usize> {
        let standings =
            [Standing::Declared, Standing::Edited, Standing::Plain, Standing::Copy, Standing::Aside];
        let mut groups =
            standings.into_iter().map(|standing| self.placed(standing)).filter(|group| !group.is_empty());
        let mut best = groups.next().unwrap_or_default();
        for group in groups.filter(|group| self.files[group[0]].standing != Standing::Aside) {
            let (most, largest) =
                group.iter().map(|&at| (self.coverage(&[at]), at)).max().unwrap_or_default();
            let largest = &self.files[largest];
            let is_its_source = |&at: &usize| {
                let file = &self.files[at];
                let has_modules = file.is_edited() && !file.header.imports.is_empty();
                file.standing == Standing::Declared
                    || largest.is_variant_of(file)
                    || has_modules && file.shares_first_word(largest)
            };
            if most > self.coverage(&best) * FAR_MORE && !best.iter().any(is_its_source) {
                best = group;
            }
        }
        best
    }

    /// The best-placed files that no other of them imports, one for each ontology.
    fn roots(&self) -> Vec<usize> {
        let mut candidates = self.candidates();
        candidates.sort_by_cached_key(|&at| self.files[at].rank());
        let leads = |from: usize, to: usize| self.closures[from].contains(&to);
        let mut roots: Vec<usize> = Vec::new();
        for &at in candidates
            .iter()
            .filter(|&&at| candidates.iter().all(|&other| !leads(other, at) || leads(at, other)))
        {
            // A module that is named after the root, and imports a part of it, is no variant.
            let is_covered = |&root: &usize| {
                leads(root, at)
                    || self.files[at].is_variant_of(&self.files[root]) && !self.shares_module(at, root)
            };
            if !roots.iter().any(is_covered) {
                roots.push(at);
            }
        }
        roots
    }

    fn shares_module(&self, a: usize, b: usize) -> bool {
        let is_beside = |&at: &usize| {
            self.files[at].family().is_some() && self.files[at].family() == self.files[a].family()
        };
        self.files[a].header.identities.first() != self.files[b].header.identities.first()
            && self.closures[a].intersection(&self.closures[b]).any(is_beside)
    }

    /// The files to check and why, or else the candidates that tie.
    pub(super) fn choose(&self) -> Result<(Vec<usize>, &'static str), Vec<usize>> {
        let mut roots = self.roots();
        roots.sort_by_key(|&at| Reverse(self.closures[at].len()));
        let Some(&first) = roots.first() else { return Err(roots) };
        let file = &self.files[first];
        let size = self.closures[first].len();
        if let [_] = roots[..] {
            let reason = match file.standing {
                Standing::Declared => "the ODK's YAML names it",
                Standing::Edited => "it is the file that is edited",
                _ if size > 1 => "it is the root of the imports",
                _ => "it is the one ontology here",
            };
            return Ok((roots, reason));
        }
        let is_module = |&at: &usize| file.family().is_some() && self.files[at].family() == file.family();
        if !file.is_edited() && roots.iter().all(is_module) {
            return Ok((roots, "they are modules that lie side by side, and no file imports them all"));
        }
        let (root, reason) = self.best_of(&roots).ok_or_else(|| roots.clone())?;
        // The root that leads to the modules may have forgotten some that lie beside it.
        let is_beside = |&at: &usize| {
            at == root
                || self.files[root].family().is_some() && self.files[at].family() == self.files[root].family()
        };
        let has_modules = self.closures[root].len() > 2 && !self.files[root].is_edited();
        Ok((if has_modules { roots.into_iter().filter(is_beside).collect() } else { vec![root] }, reason))
    }

    /// Among roots that tie, the one that the project's own declarations point to, or that has most of its classes.
    fn best_of(&self, roots: &[usize]) -> Option<(usize, &'static str)> {
        let only = |test: &dyn Fn(usize) -> bool| {
            let mut fitting = roots.iter().copied().filter(|&at| test(at));
            fitting.next().filter(|_| fitting.next().is_none())
        };
        let coverages: BTreeMap<_, _> = roots.iter().map(|&at| (at, self.coverage(&[at]))).collect();
        let most = coverages.values().copied().max().unwrap_or(0);
        let all = self.coverage(roots);
        let is_large = |at: usize| coverages[&at] * FAR_MORE >= most;
        let depth = |at: usize| self.files[at].path.components().count();
        let size = |at: usize| self.closures[at].len();
        let others = |at: usize| roots.iter().copied().filter(move |&other| other != at);
        let tests: [(&dyn Fn(usize) -> bool, _); 5] = [
            (&|at| self.files[at].path.with_file_name("").ends_with("src/ontology"), "it is in src/ontology"),
            (
                &|at| is_large(at) && self.files[at].is_named_after(&self.repository),
                "it is named after the folder",
            ),
            (&|at| coverages[&at] == most && most * 2 > all, "it leads to most of the project's classes"),
            (
                &|at| is_large(at) && size(at) > 2 && others(at).all(|other| size(at) >= 2 * size(other)),
                "that leads to most of the files",
            ),
            (
                &|at| is_large(at) && others(at).all(|other| depth(at) < depth(other)),
                "it is nearest to the top",
            ),
        ];
        tests.into_iter().find_map(|(test, reason)| Some((only(test)?, reason)))
    }

    pub(super) fn why_not(&self, at: usize, chosen: &[usize]) -> String {
        let file = &self.files[at];
        let reason = match file.standing {
            _ if !self.leads_to_classes(at) => "has no classes",
            Standing::Aside => "is an example, a test, an import or old",
            Standing::Copy => "is a release or a copy",
            _ if chosen.iter().any(|&root| self.files[root].is_edited()) => "is not the edited file",
            _ if chosen.iter().any(|&root| file.is_variant_of(&self.files[root])) => "is another form of it",
            _ => "is not imported by it",
        };
        format!("{} {reason}", file.path.display())
    }
}
