//! Bounds on work and on the size of a report. What moves a score is in `evidence/`.

// Verifying

/// A definition that takes more names than this to write out is of no use, and counts as a spent budget.
pub(crate) const LARGEST_DEFINITION: usize = 100_000;
/// Definitions that give rise to more new facts than this rearrange an ontology rather than complete it.
pub(crate) const MODEST_FACTS: u64 = 50_000;
/// The same for a guess at two definitions at once that is too weak to be reported unasked. Most such guesses redefine
/// a widely used class, and following that to its end would be most of the work of a `--top`.
pub(crate) const SLIGHT_FACTS: u64 = 5_000;
/// Doubtful merges feed on each other, and hundreds of them can collapse an ontology at great cost. So trying them
/// together may take only this many times the work of classifying it, or else this many inferences.
pub(crate) const JOINT_CLASSIFICATIONS: u64 = 1;
pub(crate) const LEAST_JOINT_INFERENCES: u64 = 4_000_000;
/// One step of that trial may take one part in this many of the whole.
pub(crate) const JOINT_STEP_PARTS: u64 = 16;
/// How often the pairs of two ontologies are chosen again in the light of their conflicts.
pub(crate) const MATCHING_ROUNDS: usize = 6;

// Branches

/// A class above this share of all classes is a common root and no branch: its children are the branches.
pub(crate) const COMMON_ROOT_SHARE: f64 = 0.9;
/// In a smaller ontology the children of a common root are ordinary siblings.
pub(crate) const LEAST_BELOW_COMMON_ROOT: usize = 50;
/// A class in more branches than this belongs to none in particular.
pub(crate) const MOST_BRANCHES: usize = 32;

// Candidates

/// How many names of one class are used.
pub(crate) const MOST_NAMES: usize = 16;
/// A word or parent that more items of a group have than this says too little to be followed.
pub(crate) const MOST_POSTINGS: usize = 200;
/// A key that more classes share than this is a pattern and no coincidence.
pub(crate) const MOST_SHARING: usize = 8;
/// Words agree in a key if they start with the same letters, this many of them.
pub(crate) const KEY_LETTERS: usize = 6;
/// Text definitions are compared if they have the same rarest words, this many.
pub(crate) const RAREST_WORDS: usize = 3;
/// Longer names are not tried with a word left out.
pub(crate) const MOST_WORDS: usize = 12;
/// A vocabulary's names of up to this many words are looked for inside labels.
pub(crate) const MOST_LENT_WORDS: usize = 3;
/// A chain of obsolete classes that replace each other is followed for this many steps.
pub(crate) const MOST_REPLACEMENTS: usize = 8;
/// How many partners are scored for one expression or variable.
pub(crate) const SHORTLIST: usize = 12;
/// Every subset of a conjunction of up to this size may be what a name stands for.
pub(crate) const MOST_CONJUNCTS: usize = 7;
/// How many of the definitions that have the same name in the same place are used.
pub(crate) const MOST_USES_IN_PLACE: usize = 2;
/// In a larger group, no variable is tested for being the only one that fits.
pub(crate) const MOST_RIVALS: usize = 300;
/// Beyond this many combinations a variable is a generic genus, which a variable on each side does not explain.
pub(crate) const MOST_COMBINATIONS: usize = 400;
/// With the user's variables, how many partners of one class are kept, unless more findings are asked for.
pub(crate) const MOST_PARTNERS: usize = 200;
/// If more pairs than this depend on the user's variables, only those are ranked that name one.
pub(crate) const MOST_RANKED: usize = 200_000;

/// How many classes with words in common are compared with one, within one ontology and across two.
pub(crate) const NEAREST_WITHIN: usize = 4;
pub(crate) const NEAREST_ACROSS: usize = 6;
/// The classes of an ontology that is more times larger than this are only sought, and seek no partners themselves.
pub(crate) const MOST_LARGER: usize = 4;
/// A class with more neighbours than this is compared with none through them.
pub(crate) const MOST_NEIGHBOURS: usize = 40;
/// How far up from two classes agreed pairs are sought.
pub(crate) const MOST_STEPS_UP: usize = 4;
/// Names are keyed in batches of at least this size, each of which learns the words' forms anew.
pub(crate) const NAMES_PER_TASK: usize = 1 << 16;
/// Of a group with one name, the pairs among this many classes are weighed.
pub(crate) const WEIGHED_NAMESAKES: usize = 12;
/// To learn whether labels are repeated on purpose, the reasoner is asked about this many pairs with one label.
pub(crate) const NAMESAKES_ASKED_ABOUT: usize = 200;

// Definitions

/// A definition with more parts than this teaches no pattern.
pub(crate) const LARGEST_PATTERN: usize = 64;
/// How many classes of one definition are tried as its pattern's variables.
pub(crate) const VARIABLES_TRIED: usize = 3;
/// Words agree loosely if they start with the same letters, this many of them.
pub(crate) const LOOSE_LETTERS: usize = 4;
/// Words that loosely name more classes than this name none.
pub(crate) const MOST_LOOSELY_NAMED: usize = 24;
/// The curators' habits are consulted for this many classes above a genus or filler.
pub(crate) const KINDS_PER_CLASS: usize = 5;
/// How many parents, restrictions and synonyms of the class to define are used.
pub(crate) const MOST_OWN: usize = 8;
/// How many of its children are asked whether they meet a definition.
pub(crate) const MOST_CHILDREN: usize = 8;
/// A family is sought among this many classes below its genus, the nearest first.
pub(crate) const MOST_BELOW_GENUS: usize = 400;
/// How many classes that its label names, and that it only loosely names, are tried as fillers.
pub(crate) const MOST_FILLERS: usize = 12;
pub(crate) const MOST_LOOSE_FILLERS: usize = 6;
/// How many of the patterns that go with some words or classes are tried.
pub(crate) const PATTERNS_TRIED: usize = 3;
/// A text that spells a definition out has at most this many words for its property.
pub(crate) const PROPERTY_WORDS: usize = 2;
/// How many instances are compared with the class's axioms, and how many of those are solved.
pub(crate) const COMPARED_INSTANCES: usize = 32;
pub(crate) const SOLVED_INSTANCES: usize = 6;
/// How often a definition is solved again for having swallowed a class.
pub(crate) const MOST_REFINEMENTS: usize = 2;

// Requested terms

/// How many classes are compared with each name of a term for like names, for names within it, and for their texts.
pub(crate) const LOOKED_UP_BY_NAME: usize = 24;
pub(crate) const LOOKED_UP_WITHIN: usize = 6;
pub(crate) const LOOKED_UP_BY_TEXT: usize = 8;
/// The parents of those with the likest names are compared too, for this many.
pub(crate) const LOOKED_UP_WITH_PARENTS: usize = 4;
/// A term's name or text with more words than this is not sought word by word.
pub(crate) const MOST_REQUESTED_WORDS: usize = 200;
/// Classes are searched for a term's very name in batches of this size, each of which learns the words' forms anew.
pub(crate) const CLASSES_PER_NAME_TASK: usize = 1 << 14;

// Solving

pub(crate) const SOLUTIONS_PER_PROBLEM: usize = 4;
/// With more variables than this in a pair, they are tried only all together.
pub(crate) const MOST_TRIED_SINGLY: usize = 6;
/// Pairs are solved in batches of a fixed size, so that where the search stops does not depend on threads.
pub(crate) const BATCH: usize = 64;
/// Where all candidates are solved, batches serve only to show progress.
pub(crate) const LARGEST_BATCH: usize = 4096;
/// How many findings are reported when the user names variables and no number.
pub(crate) const DEFAULT_TOP: usize = 100;
/// A low --min-score lets in nearly every class with its parent. Of the candidates below the default score, only the
/// best are tried, this many.
pub(crate) const MOST_WEAK_CANDIDATES: usize = 10_000;
/// Definitions down to this score are quick to find, so a top looks for them before it takes any score.
pub(crate) const FAINT_DEFINITION: f64 = 0.2;
/// With the user's variables estimates are rough, so this many candidates are tried even if the top is full.
pub(crate) const LEAST_TRIED: usize = 1024;
/// With the user's variables, the most candidates that are tried for each finding that is asked for.
pub(crate) const TRIED_PER_FINDING: usize = 50;
/// How many of those are tried again without guards, which is slower.
pub(crate) const RETRIED_PER_FINDING: usize = 10;
/// Classes share a view of the reasoner, or a buffer, in batches of this size.
pub(crate) const CLASSES_PER_QUERY: usize = 512;

// Reports

pub(crate) const SUGGESTIONS: usize = 3;
/// How many classes the answer for a requested term lists.
pub(crate) const MATCHES: usize = 10;
/// How many defined classes are shown as the models of a definition.
pub(crate) const MODELS: usize = 3;
/// How many other members of its family the evidence for a definition names.
pub(crate) const NAMED_RELATIVES: usize = 2;
/// How many new subsumptions and equivalences a solution lists.
pub(crate) const LISTED_EFFECTS: usize = 50;
/// Between two ontologies every pair has many, since each class gains all that is above its partner.
pub(crate) const LISTED_EFFECTS_ACROSS: usize = 10;
/// Conjuncts are broken down to this depth. Each level repeats the text of those below it.
pub(crate) const TREE_DEPTH: usize = 6;
/// The page compares this many classes of a finding, and draws those above them for so many steps.
pub(crate) const PROFILED_CLASSES: usize = 6;
pub(crate) const PROFILED_STEPS: usize = 5;
/// How many classes of a group a message names.
pub(crate) const NAMED_CLASSES: usize = 4;
/// How many classes of a group its explanation covers.
pub(crate) const EXPLAINED_CLASSES: usize = 20;
/// An unsatisfiable class further than this from a root cause is explained only as far as the next one.
pub(crate) const EXPLAINED_STEPS: usize = 20;
/// So are all but this many of those that are nearer.
pub(crate) const EXPLAINED_HEIRS: usize = 500;
