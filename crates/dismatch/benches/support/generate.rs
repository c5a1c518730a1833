//! Seeded ontologies in functional syntax: two realistic shapes and several awkward ones.

use std::collections::HashSet;
use std::fmt::Write;

use fastrand::Rng;

struct Generator {
    rng: Rng,
    text: String,
    labels: Vec<String>,
    taken: HashSet<String>,
    children: Vec<Vec<usize>>,
    /// Like that of real text, the vocabulary grows more slowly than the ontology.
    vocabulary: usize,
}

impl Generator {
    fn new(classes: usize, seed: u64) -> Self {
        let text = "Prefix(:=<http://example.org/generated#>)\nPrefix(obo:=<http://purl.obolibrary.org/obo/>)\nOntology(\n".to_owned();
        let vocabulary = (20.0 * (classes as f64).powf(0.6)) as usize;
        Self {
            rng: Rng::with_seed(seed),
            text,
            labels: Vec::new(),
            taken: HashSet::new(),
            children: Vec::new(),
            vocabulary,
        }
    }

    /// A made-up word, with frequencies that roughly follow Zipf's law.
    fn word(&mut self) -> String {
        let rank = (self.vocabulary as f64).powf(self.rng.f64().sqrt()) as u64;
        let mut letters = Rng::with_seed(rank);
        (0..4)
            .flat_map(|_| [b"bcdfgklmnprstvz"[letters.usize(..15)], b"aeiou"[letters.usize(..5)]])
            .map(char::from)
            .collect()
    }

    fn axiom(&mut self, axiom: std::fmt::Arguments<'_>) {
        _ = writeln!(self.text, "{axiom}");
    }

    /// Labels differ, but for a few duplicates that are let through.
    fn class(&mut self, mut label: String) -> usize {
        while !self.taken.insert(label.clone()) && self.rng.u32(..50) > 0 {
            label = format!("{}{label}", self.word());
        }
        let id = self.labels.len();
        self.axiom(format_args!(
            "AnnotationAssertion(rdfs:label :C{id} \"{label}\") Declaration(Class(:C{id}))"
        ));
        self.labels.push(label);
        self.children.push(Vec::new());
        id
    }

    /// A class below a random one of `branch`, named after its parent, and now and then below an uncle too.
    fn grow(&mut self, branch: &mut Vec<usize>) -> usize {
        let at = self.rng.usize(..branch.len());
        let parent = branch[at];
        let word = self.word();
        let inherited: Vec<_> = self.labels[parent].split(' ').collect();
        let label = format!("{word} {}", inherited[inherited.len().saturating_sub(3)..].join(" "));
        let text: Vec<_> = (0..8).map(|_| self.word()).collect();
        let id = self.class(label);
        self.axiom(format_args!(
            "SubClassOf(:C{id} :C{parent}) AnnotationAssertion(obo:IAO_0000115 :C{id} \"{word} {}\")",
            text.join(" ")
        ));
        if self.rng.u32(..10) < 3 {
            let uncle = branch[self.rng.usize(..=at / 8)];
            self.axiom(format_args!("SubClassOf(:C{id} :C{uncle})"));
        }
        self.children[parent].push(id);
        branch.push(id);
        id
    }

    fn pick(&mut self, from: &[usize]) -> usize {
        from[self.rng.usize(..from.len())]
    }

    /// The class itself or a random child.
    fn narrow(&mut self, class: usize) -> usize {
        self.rng.choice(&self.children[class]).copied().unwrap_or(class)
    }

    fn finish(self) -> String {
        self.text + ")\n"
    }
}

/// Three branches, transitive parthood with a chain, and a quarter of the classes defined by a pattern.
pub(crate) fn like_go(classes: usize, seed: u64) -> String {
    let mut out = Generator::new(classes, seed);
    out.axiom(format_args!(
        "TransitiveObjectProperty(:part_of) SubObjectPropertyOf(:positively_regulates :regulates) \
         SubObjectPropertyOf(:negatively_regulates :regulates) SubObjectPropertyOf(ObjectPropertyChain(:regulates :part_of) :regulates)"
    ));
    let mut branches = ["process", "function", "component"].map(|root| vec![out.class(root.into())]);
    while out.labels.len() < classes {
        let branch = [0, 0, 0, 1, 1, 2][out.rng.usize(..6)];
        let id = out.grow(&mut branches[branch]);
        let other = out.pick(&branches[branch][..=branches[branch].len() / 8]);
        match out.rng.u32(..20) {
            0..3 if branch == 0 => {
                for (kind, role) in [
                    ("", "regulates"),
                    ("positive ", "positively_regulates"),
                    ("negative ", "negatively_regulates"),
                ] {
                    let regulation = out.class(format!("{kind}regulation of {}", out.labels[id]));
                    out.axiom(format_args!("EquivalentClasses(:C{regulation} ObjectIntersectionOf(:C0 ObjectSomeValuesFrom(:{role} :C{id})))"));
                }
            }
            3..5 => {
                let part = out.class(format!("{} involved in {}", out.labels[id], out.labels[other]));
                out.axiom(format_args!("EquivalentClasses(:C{part} ObjectIntersectionOf(:C{id} ObjectSomeValuesFrom(:part_of :C{other})))"));
            }
            5 if other != id => {
                out.axiom(format_args!("SubClassOf(:C{id} ObjectSomeValuesFrom(:part_of :C{other}))"))
            }
            _ => {}
        }
    }
    out.finish()
}

/// Deep value hierarchies, and disorders that refine their parent's role group.
pub(crate) fn like_snomed(classes: usize, seed: u64) -> String {
    let mut out = Generator::new(classes, seed);
    let mut values = ["body structure", "morphology", "organism"].map(|root| vec![out.class(root.into())]);
    let root = out.class("disorder".into());
    for _ in 0..classes * 2 / 5 {
        let branch = [0, 0, 0, 1, 2, 2][out.rng.usize(..6)];
        out.grow(&mut values[branch]);
    }
    let mut disorders = vec![(root, values[0][0], values[1][0])];
    let mut seen = HashSet::new();
    while out.labels.len() < classes {
        let (parent, site, form) = disorders[out.rng.usize(..disorders.len())];
        let (parent, site, form) = match out.rng.u32(..8) {
            0 => (root, out.pick(&values[0]), out.pick(&values[1])),
            1..5 => (parent, out.narrow(site), form),
            _ => (parent, site, out.narrow(form)),
        };
        let is_defined = seen.insert((site, form));
        let word = if is_defined { String::new() } else { out.word() + " " };
        let id = out.class(format!("{word}{} of {}", out.labels[form], out.labels[site]));
        let agent = out.pick(&values[2]);
        let cause = if out.rng.u32(..5) == 0 {
            format!(" ObjectSomeValuesFrom(:causative_agent :C{agent})")
        } else {
            String::new()
        };
        let group = format!(
            "ObjectIntersectionOf(ObjectSomeValuesFrom(:finding_site :C{site}) ObjectSomeValuesFrom(:morphology :C{form}){cause})"
        );
        let keyword = if is_defined { "EquivalentClasses" } else { "SubClassOf" };
        out.axiom(format_args!(
            "{keyword}(:C{id} ObjectIntersectionOf(:C{parent} ObjectSomeValuesFrom(:role_group {group})))"
        ));
        disorders.push((id, site, form));
    }
    out.finish()
}

/// One definition in twenty is weakened to a SubClassOf axiom.
pub(crate) fn less_defined(text: &str) -> String {
    let each = text.split("EquivalentClasses").enumerate().flat_map(|(at, rest)| match at {
        0 => ["", rest],
        _ if at % 20 == 0 => ["SubClassOf", rest],
        _ => ["EquivalentClasses", rest],
    });
    each.collect()
}

/// Another team's version: it has other IRIs, and one label in four has a word more.
pub(crate) fn counterpart(text: &str) -> String {
    let text = text.replace("example.org/generated#", "example.org/other#");
    let each = text.split_inclusive('\n').enumerate().map(|(at, line)| match at % 4 {
        0 => line.replace("\") Declaration", " entity\") Declaration"),
        _ => line.to_owned(),
    });
    each.collect()
}

/// Shapes that make naive algorithms quadratic or worse, by name. `size` is the longest chain's length.
pub(crate) fn awkward(size: usize) -> Vec<(&'static str, String)> {
    let each = |count: usize, axiom: &dyn Fn(usize) -> String| {
        let mut out = Generator::new(count, 0);
        (0..count).for_each(|i| out.axiom(format_args!("{}", axiom(i))));
        out.finish()
    };
    let both = |a: &str, b: &str| {
        format!("ObjectIntersectionOf(ObjectSomeValuesFrom(:r {a}) ObjectSomeValuesFrom(:s {b}))")
    };
    let doubling = |i: usize| {
        let levels = ["A", "B"].map(|side| {
            format!(
                "EquivalentClasses(:{side}{} {})",
                i + 1,
                both(&format!(":{side}{i}"), &format!(":{side}{i}"))
            )
        });
        let names =
            ["A", "B"].map(|side| format!("AnnotationAssertion(rdfs:label :{side}{i} \"level {i}\")"));
        [levels, names].concat().join(" ")
    };
    vec![
        (
            "siblings",
            each(size, &|i| {
                format!(
                    "SubClassOf(:C{i} :Parent) AnnotationAssertion(rdfs:label :C{i} \"kind {i} of parent\")"
                )
            }),
        ),
        (
            "defined siblings",
            each(size, &|i| {
                format!(
                    "EquivalentClasses(:C{i} ObjectIntersectionOf(:Parent ObjectSomeValuesFrom(:r :F{i})))"
                )
            }),
        ),
        ("parents of one class", each(size / 10, &|i| format!("SubClassOf(:Child :C{i})"))),
        ("chain of subclasses", each(size, &|i| format!("SubClassOf(:C{} :C{i})", i + 1))),
        (
            "chain of definitions",
            each(size, &|i| format!("EquivalentClasses(:C{} ObjectSomeValuesFrom(:r :C{i}))", i + 1)),
        ),
        (
            "one definition",
            each(size / 10, &|i| format!("EquivalentClasses(:C{i} ObjectSomeValuesFrom(:r :F))")),
        ),
        (
            "one label",
            each(size / 10, &|i| {
                format!("Declaration(Class(:C{i})) AnnotationAssertion(rdfs:label :C{i} \"the same\")")
            }),
        ),
        ("doubling definitions", each(size / 100, &doubling)),
    ]
}

/// For `define`: two classes in five get a suggestion, and each two of those clash. Both apply to a third class, and
/// they are disjoint.
pub(crate) fn clashing_definitions(classes: usize) -> String {
    const MODELS: usize = 50;
    let mut out = Generator::new(classes, 0);
    let cyst_of =
        |organ: &str| format!("ObjectIntersectionOf(:Cyst ObjectSomeValuesFrom(:located_in :{organ}))");
    for organ in (0..MODELS).map(made_up_word) {
        out.axiom(format_args!(
            "SubClassOf(:{organ} :Organ) EquivalentClasses(:Cyst_of_{organ} {})",
            cyst_of(&organ)
        ));
    }
    for clash in 0..classes / 5 {
        let [one, other] = [0, 1].map(|side| made_up_word(MODELS + 2 * clash + side));
        for organ in [&one, &other] {
            out.axiom(format_args!("SubClassOf(:{organ} :Organ) SubClassOf(:Cyst_of_{organ} :Cyst)"));
            out.axiom(format_args!("SubClassOf(:Both{clash} {})", cyst_of(organ)));
        }
        out.axiom(format_args!("DisjointClasses(:Cyst_of_{one} :Cyst_of_{other})"));
    }
    out.finish()
}

/// For `--against`: two ontologies with the same names, in which each two matches clash. Of two classes, the first
/// ontology has one below the other. The second has them disjoint, or the other way round.
pub(crate) fn clashing_matches(classes: usize) -> [String; 2] {
    let mut mine = Generator::new(classes, 0);
    let mut theirs = Generator::new(classes, 0);
    for clash in 0..classes / 4 {
        let [narrow, wide] = [0, 1].map(|side| made_up_word(2 * clash + side));
        mine.axiom(format_args!("SubClassOf(:{narrow} :{wide})"));
        if clash % 2 == 0 {
            theirs.axiom(format_args!("DisjointClasses(:{narrow} :{wide})"));
        } else {
            theirs.axiom(format_args!("SubClassOf(:{wide} :{narrow})"));
        }
    }
    [mine.finish(), counterpart(&theirs.finish())]
}

/// A different word for each number below 95 to the third power.
fn made_up_word(number: usize) -> String {
    const CONSONANTS: &[u8] = b"bcdfghjklmnpqrtvwxz";
    const VOWELS: &[u8] = b"aeiou";
    let syllables = CONSONANTS.len() * VOWELS.len();
    let mut word = String::new();
    for syllable in [1, syllables, syllables * syllables].map(|place| number / place % syllables) {
        word.push(CONSONANTS[syllable / VOWELS.len()].into());
        word.push(VOWELS[syllable % VOWELS.len()].into());
    }
    word + "k"
}
