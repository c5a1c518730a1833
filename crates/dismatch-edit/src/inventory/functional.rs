//! Functional syntax, as nothing but nested brackets.

use dismatch_el::with_stack;

use super::Record;
use crate::expression::{Expression, LIST};
use crate::fact::Kind;
use crate::syntax::dialect::Unfit;
use crate::syntax::tokens::{Family, Tokens};

const ANNOTATION: &str = "Annotation";

/// The keyword of a bracket, and all that is inside it.
fn bracket<'t>(tokens: &mut Tokens<'t>) -> (&'t str, Vec<Expression>) {
    let keyword = if tokens.is_call() { &tokens.text[tokens.advance()] } else { LIST };
    tokens.advance();
    let mut inside = Vec::new();
    while !tokens.is_over() && tokens.eat(")").is_none() {
        inside.push(with_stack(|| operand(tokens)));
    }
    (keyword, inside)
}

fn operand(tokens: &mut Tokens<'_>) -> Expression {
    if !tokens.is_call() && tokens.word() != "(" {
        return tokens.leaf().meaning;
    }
    let (keyword, inside) = bracket(tokens);
    Expression::constructed(keyword, inside)
}

/// Takes the `Annotation(…)`s out of these operands, and gives each its property as the tag.
fn take_annotations(operands: &mut Vec<Expression>) -> Vec<Expression> {
    let found = operands.extract_if(.., |operand| operand.tag() == ANNOTATION);
    let each = found.map(|annotation| {
        let mut parts = annotation.parts().to_vec();
        let nested = with_stack(|| take_annotations(&mut parts));
        match &parts[..] {
            [Expression::Name(property), value] => {
                Expression::tagged(property, [vec![value.clone()], nested].concat())
            }
            _ => annotation,
        }
    });
    each.collect()
}

pub(super) fn records(text: &str) -> Result<Vec<Record>, Unfit> {
    let mut tokens = Tokens::new(text, Family::Owl);
    tokens.open_ontology()?;
    let mut records = Vec::new();
    while !tokens.is_over() {
        let (keyword, mut operands) =
            if tokens.is_call() { bracket(&mut tokens) } else { ("Ontology", vec![tokens.leaf().meaning]) };
        let annotations = take_annotations(&mut operands);
        let (kind, sides) = Kind::of_axiom(keyword, operands, |operand| operand);
        records.push(Record::new(kind, sides, annotations));
    }
    // The OWL API writes these headings anew at every save, and they follow a label that changes.
    let comments = tokens.comments.iter().filter(|comment| !comment.starts_with("# Class: "));
    records.extend(comments.map(|comment| Record::comment(comment)));
    Ok(records)
}
