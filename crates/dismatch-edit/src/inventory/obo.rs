//! The OBO format, line by line.

use std::hash::{DefaultHasher, Hasher};

use dismatch_owl::{OboIds, unescape_obo};

use super::{Inventory, ON_OPERAND, Record, functional};
use crate::expression::Expression;
use crate::fact::Kind;
use crate::focus::Focus;
use crate::syntax::dialect::Unfit;
use crate::syntax::obo::clause::Clause;
use crate::syntax::obo::scan::id_source;
use crate::syntax::obo::stanza::{JUNCTIONS, Stanza, stanzas};

/// The one definition that all of a stanza's lines with a tag make together.
fn definition(ids: &mut OboIds<'_>, iri: &str, keyword: &str, lines: &[Clause<'_>]) -> Record {
    let mut operands = Vec::new();
    let mut annotations = Vec::new();
    for line in lines {
        let meaning = line.meaning(ids, iri, true);
        let own = meaning.remarks.into_iter().map(|remark| remark.meaning).chain(meaning.condition);
        annotations.extend(
            own.map(|annotation| Expression::tagged(ON_OPERAND, [meaning.value.clone(), annotation])),
        );
        operands.push(meaning.value);
    }
    Record::new(
        Kind::Equivalent,
        vec![Expression::named(iri), Expression::constructed(keyword, operands)],
        annotations,
    )
}

fn add_stanza(records: &mut Vec<Record>, ids: &mut OboIds<'_>, stanza: Stanza<'_>) -> Result<(), Unfit> {
    let mut clauses = Vec::new();
    let mut opening = "";
    for (line, clause) in stanza.lines() {
        match clause {
            Some(clause) => clauses.push(clause),
            None if line.starts_with('[') => opening = line,
            None => records.push(Record::comment(line)),
        }
    }
    let id = clauses.iter().find(|clause| clause.tag == "id");
    let iri = id.map(|id| ids.iri(id.value()).to_owned()).unwrap_or_default();
    for (tag, keyword) in JUNCTIONS.into_iter().filter(|_| stanza.is_term()) {
        let lines: Vec<_> = clauses.extract_if(.., |clause| clause.tag == tag).collect();
        if !lines.is_empty() {
            records.push(definition(ids, &iri, keyword, &lines));
        }
    }
    for clause in clauses {
        match clause.tag {
            "id" => {
                let sides = vec![Expression::named(ids.iri(clause.value())), Expression::plain_text(opening)];
                records.push(Record::new(Kind::Declaration, sides, Vec::new()));
            }
            "owl-axioms" => records.extend(functional::records(&unescape_obo(clause.after_tag()))?),
            _ => {
                let meaning = clause.meaning(ids, &iri, stanza.is_term());
                let sides = meaning.kind.sides(meaning.subject(&iri), meaning.value);
                let annotations = meaning.remarks.into_iter().map(|remark| remark.meaning).collect();
                records.push(Record::new(meaning.kind, sides, annotations));
            }
        }
    }
    Ok(())
}

pub(super) fn inventory(text: &str, focus: &Focus) -> Result<Inventory, Unfit> {
    let stanzas = stanzas(text);
    let source = id_source(&stanzas)?;
    let mut ids = OboIds::scan(&source);
    let mut records = Vec::new();
    let mut unparsed = DefaultHasher::new();
    for stanza in stanzas {
        if stanza.is_in(focus) {
            add_stanza(&mut records, &mut ids, stanza)?;
        } else {
            unparsed.write(stanza.text.trim_end().as_bytes());
        }
    }
    Ok(Inventory { records, unparsed: unparsed.finish() })
}
