//! The fitted weights. These files are generated.

#[rustfmt::skip]
pub(super) mod definitions;
#[rustfmt::skip]
pub(super) mod lookup;
#[rustfmt::skip]
pub(super) mod pairs;

#[cfg(test)]
mod tests {
    use super::{definitions, lookup, pairs};

    #[test]
    fn every_input_has_a_weight_in_each_of_its_models() {
        assert_eq!(pairs::WITHIN_ONE_ONTOLOGY.missing_inputs(), []);
        assert_eq!(pairs::ACROSS_ONTOLOGIES.missing_inputs(), []);
        assert_eq!(lookup::SAME_CLASS.missing_inputs(), []);
        assert_eq!(lookup::WIDER_CLASS.missing_inputs(), []);
        assert_eq!(definitions::ANY_CLASS.missing_inputs(), []);
        assert_eq!(definitions::LISTED_CLASS.missing_inputs(), []);
    }
}
