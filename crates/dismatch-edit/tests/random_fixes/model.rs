//! Small random ontologies, with something for every rule to find and much for an edit to lose.

use fastrand::Rng;

const WORDS: [&str; 8] = ["crâne", "Öhrchen", "wing", "胸", "scale", "gill", "horn", "μ-tubule"];
const CLASSES: usize = 24;
pub(crate) const MODULES: usize = 2;

/// All have one length, so that none is the start of another.
pub(crate) fn id(class: usize) -> usize {
    100 + class
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Class(usize),
    Some(usize, Box<Part>),
    /// Outside EL.
    Only(usize),
    And(Vec<Part>),
}

pub(crate) struct Parent {
    pub(crate) part: Part,
    pub(crate) source: Option<String>,
}

pub(crate) struct Synonym {
    pub(crate) text: String,
    pub(crate) language: Option<&'static str>,
    pub(crate) is_abbreviation: bool,
    pub(crate) source: Option<String>,
}

#[derive(Default)]
pub(crate) struct Class {
    pub(crate) label: String,
    pub(crate) synonyms: Vec<Synonym>,
    pub(crate) definition: Option<Part>,
    pub(crate) parents: Vec<Parent>,
    pub(crate) has_key: bool,
    pub(crate) module: usize,
}

/// What an ontology may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Profile {
    /// What OBO can write.
    Flat,
    /// Nested expressions, languages and keys too.
    Rich,
}

struct Generator {
    rng: Rng,
    profile: Profile,
    classes: Vec<Class>,
    /// The sources that were handed out. No two are the same, so that each can be looked for.
    sources: Vec<String>,
}

fn restriction(role: usize, filler: Part) -> Part {
    Part::Some(role, Box::new(filler))
}

impl Generator {
    fn one_in(&mut self, times: u8) -> bool {
        self.rng.u8(..times) == 0
    }

    fn source(&mut self) -> Option<String> {
        if !self.one_in(3) {
            return None;
        }
        self.sources.push(format!("PMID:{}", 1000 + self.sources.len()));
        self.sources.last().cloned()
    }

    /// Classes share synonyms, so that a merge brings some that differ only in their language, type or source.
    fn synonym(&mut self) -> Synonym {
        let languages = [None, Some("nl"), Some("de")];
        Synonym {
            text: format!("naïve {}", self.rng.u8(..3)),
            language: languages[self.rng.usize(..3)].filter(|_| self.profile == Profile::Rich),
            is_abbreviation: self.one_in(3),
            source: self.source(),
        }
    }

    fn further_parent(&mut self, genus: usize) -> Part {
        let other = self.rng.usize(WORDS.len() - 1..self.classes.len());
        let has_genus =
            self.classes[other].parents.first().is_some_and(|first| first.part == Part::Class(genus));
        let spelled_out = self.classes[other].definition.clone().filter(|_| self.profile == Profile::Rich);
        match self.rng.u8(..5) {
            0 => Part::Only(other),
            1 | 2 if has_genus => Part::Class(other),
            _ => restriction(1, spelled_out.unwrap_or(Part::Class(other))),
        }
    }

    /// A class that is worded after a genus and a filler, and may be defined by them.
    fn compound(&mut self) -> Class {
        let genus = self.rng.usize(..2);
        let filler = self.rng.usize(2..WORDS.len());
        let mut class = Class { label: format!("{} {}", WORDS[filler], WORDS[genus]), ..Class::default() };
        let mut parts = vec![Part::Class(genus), restriction(0, Part::Class(filler))];
        if self.one_in(3) && filler != 2 {
            parts.push(restriction(0, Part::Class(2)));
        }
        if self.classes.iter().any(|other| other.label == class.label) && self.one_in(2) {
            class.label = format!("thing {}", self.classes.len());
        } else if self.one_in(2) {
            class.definition = Some(Part::And(parts));
        }
        class.parents.push(Parent { part: Part::Class(genus), source: self.source() });
        for _ in 0..self.rng.u8(..4) {
            let part = self.further_parent(genus);
            if class.parents.iter().all(|known| known.part != part) {
                class.parents.push(Parent { part, source: self.source() });
            }
        }
        if !self.one_in(4) {
            class.synonyms.push(self.synonym());
        }
        class.has_key = self.one_in(5) && self.profile == Profile::Rich;
        class.module = self.rng.usize(..3) / 2;
        class
    }
}

/// The classes, and every source that they cite.
pub(crate) fn ontology(seed: u64, profile: Profile) -> (Vec<Class>, Vec<String>) {
    let mut classes: Vec<_> =
        WORDS.iter().map(|&word| Class { label: word.into(), ..Class::default() }).collect();
    for filler in &mut classes[3..] {
        filler.parents.push(Parent { part: Part::Class(2), source: None });
    }
    let mut generator = Generator { rng: Rng::with_seed(seed), profile, classes, sources: Vec::new() };
    while generator.classes.len() < CLASSES {
        let class = generator.compound();
        generator.classes.push(class);
    }
    (generator.classes, generator.sources)
}
