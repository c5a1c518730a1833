//! Every statement of a file, read for the sole purpose of comparing it with the file's edited version.
//!
//! These readers know no positions and skip nothing: what they do not understand, they keep as it is written.
//! So a statement that an edit overlooks, or harms, still shows up here.

mod functional;
mod manchester;
mod obo;
mod rdf;
pub(crate) mod table;

use dismatch_owl::{Source, Syntax};
use rustc_hash::FxHashSet;

use crate::expression::{Expression, sorted};
use crate::fact::{Fact, Kind};
use crate::focus::Focus;
use crate::syntax::dialect::Unfit;

/// The tag of an annotation that is about one operand of a definition, as OBO's qualifiers are.
/// It holds that operand and the annotation.
pub(crate) const ON_OPERAND: &str = "on operand";

/// One statement with its annotations.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Record {
    pub(crate) fact: Fact,
    pub(crate) annotations: Vec<Expression>,
    /// Whether it is written with one operand twice, which its normal form does not show.
    pub(crate) repeats_operand: bool,
    /// Whether it is RDF's way to annotate a triple, and not the triple itself.
    pub(crate) is_reification: bool,
}

fn has_repeat(operands: &[Expression]) -> bool {
    let mut seen = FxHashSet::default();
    let classes = operands.iter().filter(|operand| operand.literal().is_none());
    operands.len() > 1
        && classes.map(|operand| operand.clone().into_normal()).any(|operand| !seen.insert(operand))
}

impl Record {
    /// The sides are as they are written.
    fn new(kind: Kind, sides: Vec<Expression>, annotations: Vec<Expression>) -> Self {
        let is_list = matches!(kind, Kind::Equivalent | Kind::Disjoint | Kind::Other(_));
        let repeats_operand = is_list && has_repeat(&sides)
            || sides.iter().any(|side| side.any(&|part| has_repeat(part.parts())));
        let annotations = sorted(annotations.into_iter().map(Expression::into_normal).collect());
        Self { fact: Fact::new(kind, sides), annotations, repeats_operand, is_reification: false }
    }

    pub(crate) fn plain(fact: Fact) -> Self {
        Self { fact, annotations: Vec::new(), repeats_operand: false, is_reification: false }
    }

    fn comment(text: &str) -> Self {
        Self::plain(Fact::new(Kind::Comment, vec![Expression::plain_text(text)]))
    }

    /// The annotations as a curator wrote them, without the operands that they are about.
    pub(crate) fn bare(annotation: &Expression) -> &Expression {
        if annotation.tag() == ON_OPERAND { &annotation.parts()[1] } else { annotation }
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Inventory {
    pub(crate) records: Vec<Record>,
    /// A hash of the text that is out of focus. That was not parsed, and must stay the same to the byte.
    pub(crate) unparsed: u64,
}

impl Inventory {
    pub(crate) fn of(source: &Source, focus: &Focus) -> Result<Self, Unfit> {
        let records = match source.syntax().map_err(|cause| cause.message().to_owned())? {
            Syntax::Obo => return obo::inventory(source.text(), focus),
            Syntax::Functional => functional::records(source.text())?,
            Syntax::Manchester => manchester::records(source.text()),
            Syntax::Turtle => [rdf::records(source)?, rdf::turtle_comments(source.text())].concat(),
            Syntax::RdfXml => [rdf::records(source)?, rdf::xml_comments(source.text())].concat(),
            Syntax::OwlXml | Syntax::Json | Syntax::Krss => return Err("its syntax is not edited".into()),
        };
        Ok(Self { records, unparsed: 0 })
    }
}

#[cfg(test)]
mod tests;
