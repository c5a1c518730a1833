//! Random ontologies in which each search has several findings, some of which clash with each other.

use fastrand::Rng;

use crate::common::Scratch;

const ORGANS: [&str; 7] = ["kidney", "spleen", "bladder", "pancreas", "thymus", "trachea", "ovary"];
const PREFIXES: &str =
    "Prefix: : <http://e.org/common#>\nPrefix: a: <http://e.org/a#>\nPrefix: b: <http://e.org/b#>\n";
/// The base IRI of every other planted finding.
pub(super) const FIRST_HALF: &str = "http://e.org/a#";

/// A search, and how to write an ontology in which it has one finding for each organ.
pub(super) struct Search {
    command: &'static str,
    /// The files that the command reads.
    pub(super) files: &'static str,
    /// What the user's file has in any case.
    background: &'static str,
    finding: fn(&Organ) -> Frames,
    /// Makes the findings of two organs clash.
    clash: fn(&Organ, &Organ) -> Frames,
    /// A constraint that an organ's suggestion breaks.
    pub(super) forbidding: fn(&Organ) -> String,
}

pub(super) struct Organ {
    pub(super) name: &'static str,
    pub(super) prefix: &'static str,
}

#[derive(Default)]
struct Frames {
    mine: String,
    theirs: String,
}

impl Frames {
    fn mine(mine: String) -> Self {
        Self { mine, theirs: String::new() }
    }
}

const PAIRS: Search = Search {
    command: "check mine.omn",
    files: "mine.omn",
    background: "",
    finding: |Organ { name, prefix }| {
        Frames::mine(format!(
            "Class: {prefix}:{name}_injury SubClassOf: Injury
             Class: {prefix}:{name}_case EquivalentTo: Patient and has some {prefix}:{name}_injury
             Class: {prefix}:{name}_casualty EquivalentTo: Patient and has some (Injury and site some {name})"
        ))
    },
    clash: |one, other| both_and_disjoint("Injury", "injury", one, other),
    forbidding: |Organ { name, .. }| format!("{name}_injury NotSubClassOf site some {name}"),
};

const DEFINITIONS: Search = Search {
    command: "define mine.omn",
    files: "mine.omn",
    background: "Class: liver SubClassOf: Organ Class: liver_cyst EquivalentTo: Cyst and site some liver
                 Class: lung SubClassOf: Organ Class: lung_cyst EquivalentTo: Cyst and site some lung
                 Class: brain SubClassOf: Organ Class: brain_cyst EquivalentTo: Cyst and site some brain",
    finding: |Organ { name, prefix }| {
        Frames::mine(format!("Class: {name} SubClassOf: Organ Class: {prefix}:{name}_cyst SubClassOf: Cyst"))
    },
    clash: |one, other| both_and_disjoint("Cyst", "cyst", one, other),
    forbidding: |Organ { name, .. }| format!("{name}_cyst NotSubClassOf site some {name}"),
};

const MATCHES: Search = Search {
    command: "check mine.omn --against theirs.omn",
    files: "mine.omn theirs.omn",
    background: "",
    finding: |Organ { name, prefix }| Frames {
        mine: format!("Class: {prefix}:{name}_wall"),
        theirs: format!("Class: wall_of_{name} SubClassOf: Tissue"),
    },
    clash: |one, other| Frames {
        mine: format!(
            "Class: {0}_{2}_junction SubClassOf: {1}:{0}_wall, {3}:{2}_wall",
            one.name, one.prefix, other.name, other.prefix
        ),
        theirs: format!("Class: wall_of_{} DisjointWith: wall_of_{}", one.name, other.name),
    },
    forbidding: |Organ { name, .. }| format!("{name}_wall NotSubClassOf Tissue"),
};

/// A new search belongs here, and is then held to every promise.
const SEARCHES: [&Search; 3] = [&PAIRS, &DEFINITIONS, &MATCHES];

/// Two classes are disjoint, and a third would fall below both once they are defined.
fn both_and_disjoint(genus: &str, ending: &str, one: &Organ, other: &Organ) -> Frames {
    let [first, second] = [one, other].map(|Organ { name, prefix }| format!("{prefix}:{name}_{ending}"));
    Frames::mine(format!(
        "Class: {first} DisjointWith: {second}
         Class: Both_{0}{1} SubClassOf: {genus}, site some {0}, site some {1}",
        one.name, other.name
    ))
}

pub(super) struct Situation {
    pub(super) search: &'static Search,
    pub(super) scratch: Scratch,
    pub(super) organs: Vec<Organ>,
}

impl Situation {
    /// The search's command line, with these options.
    pub(super) fn command(&self, options: &str) -> String {
        format!("dismatch {} {options}", self.search.command)
    }

    fn new(search: &'static Search, clashes: usize, rng: &mut Rng) -> std::io::Result<Self> {
        let mut names = ORGANS;
        rng.shuffle(&mut names);
        let prefixes = ["a", "b"].into_iter().cycle();
        let mut organs: Vec<_> =
            names.into_iter().zip(prefixes).map(|(name, prefix)| Organ { name, prefix }).collect();
        organs.truncate(rng.usize(4..=ORGANS.len()));
        let mut frames: Vec<_> = organs.iter().map(search.finding).collect();
        for _ in 0..clashes {
            let later = rng.usize(1..organs.len());
            frames.push((search.clash)(&organs[rng.usize(..later)], &organs[later]));
        }
        let mut mine = format!("{PREFIXES}{}\n", search.background);
        let mut theirs = "Prefix: : <http://other.org/o#>\n".to_owned();
        for frame in frames {
            mine += &format!("{}\n", frame.mine);
            theirs += &format!("{}\n", frame.theirs);
        }
        let scratch = Scratch::with(&[("mine.omn", &mine), ("theirs.omn", &theirs)])?;
        Ok(Self { search, scratch, organs })
    }
}

/// For each search, one situation with each of these numbers of clashes.
pub(super) fn with_clashes(counts: &[usize]) -> std::io::Result<Vec<Situation>> {
    let mut rng = Rng::with_seed(5);
    let mut situations = Vec::new();
    for search in SEARCHES {
        for &clashes in counts {
            situations.push(Situation::new(search, clashes, &mut rng)?);
        }
    }
    Ok(situations)
}
