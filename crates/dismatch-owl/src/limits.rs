//! Limits on input, far above what real ontologies need. Past them a file is refused.

/// Levels of nested expressions, brackets or XML elements.
pub(crate) const NESTING: usize = 200;
/// Bytes of one file, after unpacking.
pub(crate) const FILE_SIZE: u64 = 4 << 30;
/// How many times its packed size a file may unpack to. Ontologies reach about 50.
pub(crate) const UNPACKING_RATIO: u64 = 500;
/// Bytes that one XML entity may expand to.
pub(crate) const ENTITY_SIZE: usize = 64 << 10;
/// How many times its own size a document may grow by entities or by shared blank nodes.
pub(crate) const EXPANSION_RATIO: usize = 16;
/// Growth up to this many bytes is allowed whatever the ratio.
pub(crate) const SMALL_SIZE: usize = 16 << 20;
/// Bytes of one YAML file, and of all its text once aliases are expanded.
pub(crate) const YAML_SIZE: usize = 1 << 20;
/// Levels of nesting in YAML.
pub(crate) const YAML_NESTING: usize = 32;
/// Values in one YAML file, once aliases are expanded.
pub(crate) const YAML_VALUES: usize = 100_000;
/// Bytes of one text or expression that is made from a table's cells.
pub(crate) const FILLED_TEXT: usize = 1 << 20;
