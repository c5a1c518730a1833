//! A template for `robot template` that adds the suggested definitions.

use std::io::{self, Write};

use dismatch_check::Report;

use crate::{owl, table};

pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    // Full IRIs need neither prefixes nor an input ontology. The other two columns are for people.
    let rows = owl::best_definitions(report).into_iter().map(|definition| {
        let parts: Vec<_> =
            definition.conjuncts.iter().map(|conjunct| format!("({})", conjunct.expression)).collect();
        [
            definition.variable.iri.clone(),
            parts.join(" and "),
            definition.variable.label.clone(),
            definition.manchester.clone(),
        ]
    });
    let directives = ["ID", "EC %", "", ""].map(String::from);
    table::write(
        out,
        ["ID", "Equivalent class", "Label", "Equivalent class with labels"],
        [directives].into_iter().chain(rows),
    )
}
