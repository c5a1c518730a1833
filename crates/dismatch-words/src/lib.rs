//! Names and texts as words: their normal forms, stems and rarity, and how alike or contrasted they are.
//!
//! This crate serves `dismatch-check`, and its items are no part of dismatch's public interface.
//!
//! ```
//! use dismatch_words::Vocabulary;
//!
//! let mut vocabulary = Vocabulary::default();
//! let mut first = Vec::new();
//! let mut second = Vec::new();
//! vocabulary.read_name("tumours of the skin", &mut first);
//! vocabulary.read_name("SkinTumor", &mut second);
//! assert_eq!(first, second);
//! ```
#![doc(hidden)]

mod characters;
mod chemistry;
mod contrast;
mod conventions;
mod decorations;
mod limits;
mod near;
mod paraphrase;
mod prose;
mod sameness;
mod similarity;
mod spelling;
mod substitutes;
mod table;
mod vocabulary;

pub use contrast::{Contrast, Contrasts};
pub use conventions::Conventions;
pub use decorations::{initials, is_acronym, with_code, with_plain_numbers, without_empty_head};
pub use limits::{LONGEST_NAME, LONGEST_TEXT};
pub use near::NearWords;
pub use paraphrase::{Sense, Senses};
pub use prose::{aliases, gist};
pub use sameness::{NameKey, NameKeys, differ_in_case_of_a_symbol, is_abbreviation};
pub use similarity::{
    Credits, Known, Sketch, Words, coverage, leftovers, letter_agreement, similarity, text_agreement,
};
pub use spelling::{comparable, latin_root};
pub use table::summand;
pub use vocabulary::{Kinship, Marks, PerWord, Stem, Vocabulary, Word};
