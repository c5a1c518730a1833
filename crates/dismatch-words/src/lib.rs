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

mod contrast;
mod conventions;
mod sameness;
mod similarity;
mod spelling;
mod substitutes;
mod table;
mod vocabulary;

pub use contrast::{Contrast, Contrasts};
pub use conventions::Conventions;
pub use sameness::{NameKey, NameKeys, is_abbreviation};
pub use similarity::{Credits, Known, Sketch, Words, coverage, leftovers, similarity, text_agreement};
pub use spelling::comparable;
pub use vocabulary::{Kinship, Marks, PerWord, Stem, Vocabulary, Word};
