//! Comparing two names or texts takes time that grows with the square of their words, so their length is limited.

/// The bytes of a name.
pub const LONGEST_NAME: usize = 5_000;
/// The bytes of a text definition.
pub const LONGEST_TEXT: usize = 20_000;
