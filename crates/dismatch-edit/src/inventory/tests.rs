//! No part of a file escapes its inventory.

use dismatch_owl::Source;

use super::Inventory;
use crate::focus::Focus;

const SAMPLES: [&str; 5] = [
    include_str!("../../tests/kettles/kettles.obo"),
    include_str!("../../tests/kettles/kettles.ofn"),
    include_str!("../../tests/kettles/kettles.omn"),
    include_str!("../../tests/kettles/kettles.ttl"),
    include_str!("../../tests/kettles/kettles.owl"),
];

fn inventory(text: &str) -> Option<Inventory> {
    let source = Source::from_bytes("o", text.into()).ok()?;
    let mut inventory = Inventory::of(&source, &Focus::on_everything()).ok()?;
    inventory.records.sort();
    Some(inventory)
}

#[test]
fn a_change_of_any_word_shows() {
    for text in SAMPLES {
        let whole = inventory(text);
        assert!(whole.is_some(), "{text}");
        let word_ends = text.char_indices().filter(|&(at, character)| {
            !character.is_alphanumeric() && text[..at].ends_with(char::is_alphanumeric)
        });
        let unnoticed =
            word_ends.filter(|&(at, _)| inventory(&format!("{}x{}", &text[..at], &text[at..])) == whole);
        let lines: Vec<_> = unnoticed.filter_map(|(at, _)| text[..at].lines().last()).collect();
        assert_eq!(lines, [""; 0]);
    }
}
