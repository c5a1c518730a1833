//! Which files of a folder are its ontology.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use dismatch_owl::{Disk, Error, Header, ontology_files};
use rayon::prelude::*;

use crate::terminal;

/// Folders and words in file names that mark what is not the ontology itself.
const ASIDE: [&str; 24] = [
    "example",
    "test",
    "testing",
    "fixture",
    "sample",
    "demo",
    "tutorial",
    "old",
    "archive",
    "archived",
    "backup",
    "deprecated",
    "obsolete",
    "legacy",
    "tmp",
    "temp",
    "import",
    "mirror",
    "external",
    "vendor",
    "subset",
    "template",
    "mapping",
    "alignment",
];
/// Those that mark a copy of it.
const COPIES: [&str; 9] =
    ["release", "version", "doc", "documentation", "dist", "build", "public", "site", "out"];
/// How the names of the files that curators edit end.
const EDITED: [&str; 4] = ["edit", "dev", "editors", "source"];
/// Of one ontology's syntaxes, the first of these is taken. The last ones cannot hold every axiom.
const SYNTAXES: [&str; 9] = ["ofn", "omn", "ttl", "owl", "rdf", "owx", "nt", "jsonld", "obo"];
/// How many other files are named.
const SHOWN: usize = 8;

/// How far a file is from being the ontology, by its path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Edited,
    Plain,
    Copy,
    Aside,
}

struct File {
    path: PathBuf,
    header: Header,
    standing: Standing,
    /// In lower case, without extensions.
    stem: String,
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(['-', '_', '.', ' ']).filter(|word| !word.is_empty())
}

/// As in `v2`, `1.0.3` or `2024-01-31`.
fn is_version(word: &str) -> bool {
    word.trim_start_matches('v').parse::<u64>().is_ok()
}

impl File {
    fn new(path: PathBuf, folder: &Path) -> Self {
        let inside =
            path.strip_prefix(folder).unwrap_or(&path).to_string_lossy().to_lowercase().replace('\\', "/");
        let (folders, name) =
            inside.trim_end_matches(".gz").rsplit_once('/').unwrap_or(("", inside.trim_end_matches(".gz")));
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let all = || folders.split('/').flat_map(words).chain(words(stem));
        let has = |list: &[&str]| {
            all().any(|word| list.contains(&word) || list.contains(&word.trim_end_matches('s')))
        };
        let standing = match () {
            () if has(&ASIDE) => Standing::Aside,
            () if has(&COPIES) || all().any(is_version) => Standing::Copy,
            () if words(stem).skip(1).last().is_some_and(|word| EDITED.contains(&word)) => Standing::Edited,
            () => Standing::Plain,
        };
        Self { header: Header::of(&Disk, &path), standing, stem: stem.to_owned(), path }
    }

    /// Whether two files are one ontology: in two syntaxes, versions or variants such as `ID-base` and `ID-full`.
    fn is_variant_of(&self, other: &Self) -> bool {
        let name = |file: &Self| {
            words(&file.stem).filter(|word| !is_version(word)).map(String::from).collect::<Vec<_>>()
        };
        let own = name(self);
        let others = name(other);
        let has_same_iri = self.header.identities.first().is_some_and(|iri| other.header.fit(iri).is_some());
        has_same_iri || !others.is_empty() && own.starts_with(&others)
    }

    /// Among the variants of an ontology, the least is best.
    fn rank(&self) -> impl Ord {
        let text = self.path.to_string_lossy().to_lowercase();
        let numbers =
            text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<u64>().ok());
        let extension = text.trim_end_matches(".gz").rsplit('.').next().unwrap_or_default();
        let syntax = SYNTAXES.iter().position(|known| *known == extension).unwrap_or(SYNTAXES.len());
        let name = words(&self.stem).filter(|word| !is_version(word)).count();
        (
            name,
            std::cmp::Reverse(numbers.collect::<Vec<_>>()),
            self.path.components().count(),
            syntax,
            self.path.clone(),
        )
    }

    /// The start that its IRI shares with those of the modules beside it.
    fn family(&self) -> Option<(&Path, &str)> {
        let (start, _) = self.header.identities.first()?.trim_end_matches(['/', '#']).rsplit_once('/')?;
        self.path.parent().zip(Some(start).filter(|start| !start.ends_with("/obo")))
    }
}

/// The files of a folder that can be read, with who imports whom.
struct Survey {
    files: Vec<File>,
    /// For each file, itself and all that it leads to.
    closures: Vec<BTreeSet<usize>>,
}

impl Survey {
    fn new(files: Vec<File>) -> Self {
        let imported = |importer: &File| {
            let meets = |file: &File, iri: &str| {
                file.header.fit(iri).is_some()
                    || file.header.identities.is_empty()
                        && Path::new(iri).file_name() == file.path.file_name()
            };
            let others = (0..files.len()).filter(|&at| files[at].path != importer.path);
            others
                .filter(|&at| importer.header.imports.iter().any(|iri| meets(&files[at], iri)))
                .collect::<Vec<_>>()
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
        Self { closures: (0..files.len()).map(closure).collect(), files }
    }

    fn leads_to_classes(&self, at: usize) -> bool {
        self.closures[at].iter().any(|&reached| self.files[reached].header.has_classes)
    }

    /// The best-placed files that no other of them imports, one for each ontology.
    fn roots(&self) -> Vec<usize> {
        let usable = (0..self.files.len()).filter(|&at| self.leads_to_classes(at));
        let best = usable.clone().map(|at| self.files[at].standing).min();
        let mut candidates: Vec<_> = usable.filter(|&at| Some(self.files[at].standing) == best).collect();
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
    fn choose(&self, folder: &Path) -> Result<(Vec<usize>, &'static str), Vec<usize>> {
        let mut roots = self.roots();
        roots.sort_by_key(|&at| std::cmp::Reverse(self.closures[at].len()));
        let Some(&first) = roots.first() else { return Err(roots) };
        let file = &self.files[first];
        let size = self.closures[first].len();
        if let [_] = roots[..] {
            let reason = match file.standing {
                Standing::Edited => "it is the file that is edited",
                _ if size > 1 => "it is the root of the imports",
                _ => "it is the one ontology here",
            };
            return Ok((roots, reason));
        }
        let is_module = |&at: &usize| file.family().is_some() && self.files[at].family() == file.family();
        let modules: Vec<_> = roots.iter().copied().filter(is_module).collect();
        if file.standing != Standing::Edited && modules.len() == roots.len() {
            return Ok((roots, "they are modules that lie side by side, and no file imports them all"));
        }
        let project = Path::new(".").join(folder).canonicalize().unwrap_or_default();
        let project = project.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let only = |test: &dyn Fn(usize) -> bool| {
            Some(roots.iter().copied().filter(|&at| test(at)).collect::<Vec<_>>())
                .filter(|found| found.len() == 1)
        };
        let depth = |at: usize| self.files[at].path.components().count();
        let is_named = |at: usize| {
            words(&self.files[at].stem).next().is_some_and(|id| words(&project).any(|word| word == id))
        };
        if size > 2 && size >= 2 * self.closures[roots[1]].len() && file.standing != Standing::Edited {
            return Ok((
                if modules.is_empty() { vec![first] } else { modules },
                "that leads to most of the files",
            ));
        }
        let choices = [
            (
                only(&|at| self.files[at].path.with_file_name("").ends_with("src/ontology")),
                "it is in src/ontology",
            ),
            (only(&is_named), "it is named after the folder"),
            (only(&|at| roots.iter().all(|&other| depth(at) <= depth(other))), "it is nearest to the top"),
        ];
        choices.into_iter().find_map(|(found, reason)| Some((found?, reason))).ok_or(roots)
    }

    fn why_not(&self, at: usize, chosen: &[usize]) -> String {
        let file = &self.files[at];
        let reason = match file.standing {
            _ if !self.leads_to_classes(at) => "has no classes",
            Standing::Aside => "is an example, a test, an import or old",
            Standing::Copy => "is a release or a copy",
            _ if chosen.iter().any(|&root| self.files[root].standing == Standing::Edited) => {
                "is not the edited file"
            }
            _ if chosen.iter().any(|&root| file.is_variant_of(&self.files[root])) => "is another form of it",
            _ => "is not imported by it",
        };
        format!("{} {reason}", file.path.display())
    }
}

fn listed(lines: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = lines.len().saturating_sub(most);
    let lines = lines.take(most).chain((more > 0).then(|| format!("and {more} more")));
    lines.map(|line| format!("\n  {}", dismatch_report::one_line(&line))).collect()
}

/// Says what it chose, and what else it saw.
fn ontology_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let files = ontology_files(folder, usize::MAX).into_par_iter().map(|path| File::new(path, folder));
    let (files, flawed): (Vec<_>, Vec<_>) =
        files.partition(|file| file.header.flaw.is_none() || file.header.has_classes);
    // Most JSON is not meant as an ontology.
    let flawed =
        flawed.iter().filter(|file| file.path.extension().is_none_or(|extension| extension != "json"));
    let flawed: Vec<_> = flawed
        .map(|file| {
            format!(
                "{} cannot be read: {}",
                file.path.display(),
                file.header.flaw.as_deref().unwrap_or_default()
            )
        })
        .collect();
    let survey = Survey::new(files);
    let others = |chosen: &[usize]| {
        let unread = (0..survey.files.len())
            .filter(|at| chosen.iter().all(|&root| !survey.closures[root].contains(at)));
        let mut unread: Vec<_> = unread.collect();
        unread.sort_by_key(|&at| survey.files[at].standing);
        listed(
            flawed
                .iter()
                .cloned()
                .chain(unread.into_iter().map(|at| survey.why_not(at, chosen)))
                .collect::<Vec<_>>()
                .into_iter(),
            SHOWN,
        )
    };
    let names = |chosen: &[usize]| {
        chosen.iter().map(|&at| survey.files[at].path.display().to_string()).collect::<Vec<_>>()
    };
    let error = |message, help: String| Error::new(folder.display().to_string(), message).with_help(help);
    match survey.choose(folder) {
        Ok((chosen, reason)) => {
            terminal::say(format!(
                "Chose this, because {reason}:{}",
                listed(names(&chosen).into_iter(), SHOWN)
            ));
            let left_out = others(&chosen);
            if !left_out.is_empty() {
                terminal::say(format!("Left out:{left_out}"));
            }
            Ok(chosen.into_iter().map(|at| survey.files[at].path.clone()).collect())
        }
        Err(tied) if tied.is_empty() => {
            Err(error("no ontology with classes was found here", format!("name its file{}", others(&[]))))
        }
        Err(tied) => Err(error(
            "several ontologies here are equally likely",
            format!("name those that you want:{}", listed(names(&tied).into_iter(), usize::MAX)),
        )),
    }
}

/// Puts its ontology in the place of each folder.
pub(crate) fn files(inputs: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let each =
        inputs.iter().map(|path| if path.is_dir() { ontology_in(path) } else { Ok(vec![path.clone()]) });
    Ok(each.collect::<Result<Vec<_>, _>>()?.concat())
}
