//! Finds the statements of the stanzas that are in focus.

use dismatch_owl::{OboIds, Source};

use super::clause::{Clause, span_of};
use super::stanza::{JUNCTIONS, Stanza, stanzas};
use crate::expression::Expression;
use crate::fact::Kind;
use crate::focus::Focus;
use crate::outline::{Frame, Mention, Node, Outline, Statement};
use crate::syntax::dialect::Unfit;

struct Scanner<'t, 'i> {
    text: &'t str,
    ids: OboIds<'i>,
    outline: Outline,
}

/// One statement from the lines that each give an operand of a definition.
fn definition(keyword: &str, lines: Vec<Statement>) -> Option<Statement> {
    let body = lines.first()?.body.start..lines.last()?.body.end;
    let items: Vec<_> = lines.iter().map(|line| line.items[0]).collect();
    let operands = lines.iter().map(|line| Node { item: Some(line.items[0]), ..line.sides[1].clone() });
    let value = Node::constructed(body.clone(), keyword, operands.collect());
    let mut statement = lines.into_iter().next()?;
    statement.sides[1] = value;
    Some(Statement { body, items, ..statement })
}

impl Scanner<'_, '_> {
    fn statement(&mut self, clause: &Clause<'_>, holder: Option<&Mention>, is_term: bool) -> Statement {
        let iri = holder.map_or("", |holder| &holder.iri);
        let meaning = clause.meaning(&mut self.ids, iri, is_term);
        for mention in &meaning.mentions {
            self.outline.mention(&mention.iri, mention.span.clone());
        }
        let subject_span = holder.map(|holder| holder.span.clone()).unwrap_or_default();
        let subject = Node::leaf(subject_span, meaning.subject(iri));
        let sides = meaning.kind.sides(subject, Node::leaf(clause.span.clone(), meaning.value));
        let item = self.outline.lone_item(clause.span.clone());
        Statement {
            holder: holder.cloned(),
            text: meaning.text,
            remarks: meaning.remarks,
            ..Statement::new(meaning.kind, sides, clause.tag, clause.span.clone(), item)
        }
    }

    fn stanza(&mut self, stanza: Stanza<'_>) {
        let clauses: Vec<_> = stanza.lines().filter_map(|(_, clause)| clause).collect();
        let id = clauses.iter().find(|clause| clause.tag == "id");
        let holder = id.map(|id| Mention { iri: self.ids.iri(id.value()).into(), span: id.value.clone() });
        let mut statements = Vec::new();
        for clause in &clauses {
            match (clause.tag, &holder) {
                ("owl-axioms", _) => self.embedded(clause),
                ("id", Some(Mention { iri, span })) => {
                    self.outline.mention(iri, span.clone());
                    let sides = vec![Node::leaf(span.clone(), Expression::named(iri))];
                    let item = self.outline.lone_item(clause.span.clone());
                    let statement = Statement::new(Kind::Declaration, sides, "id", clause.span.clone(), item);
                    statements.push(Statement { holder: holder.clone(), ..statement });
                }
                _ => statements.push(self.statement(clause, holder.as_ref(), stanza.is_term())),
            }
        }
        for (tag, keyword) in JUNCTIONS {
            let lines =
                statements.extract_if(.., |line| line.heading == tag && line.kind == Kind::Equivalent);
            let joined = definition(keyword, lines.collect());
            statements.extend(joined);
        }
        statements.sort_by_key(|statement| statement.body.start);
        let statements = statements.into_iter().map(|statement| self.outline.add(statement)).collect();
        if let Some((id, holder)) = id.zip(holder).filter(|_| stanza.is_term()) {
            let end = span_of(self.text, stanza.text.trim_end()).end;
            self.outline.offer_frame(&holder.iri, Frame { head: id.span.clone(), end, statements });
        }
    }

    /// What OBO cannot say is kept in the header, in functional syntax.
    fn embedded(&mut self, clause: &Clause<'_>) {
        let pieces = self.text[clause.span.clone()].split('<').skip(1);
        for (iri, _) in pieces.filter_map(|rest| rest.split_once('>')) {
            let span = span_of(self.text, iri);
            if !self.text[..span.start].ends_with("Declaration(Class(<") {
                self.outline.mention(iri, span);
            }
        }
    }
}

/// The header and the stanzas of relations and instances, which are all that ids depend on.
pub(crate) fn id_source(stanzas: &[Stanza<'_>]) -> Result<Source, Unfit> {
    let text: String = stanzas.iter().filter(|stanza| !stanza.is_term()).map(|stanza| stanza.text).collect();
    Source::from_bytes("", text.into()).map_err(|cause| cause.message().to_owned())
}

pub(super) fn outline(text: &str, focus: &Focus) -> Result<Outline, Unfit> {
    let stanzas = stanzas(text);
    let source = id_source(&stanzas)?;
    let last_term = stanzas.iter().rfind(|stanza| stanza.is_term()).or(stanzas.first());
    let end = last_term.map_or(text.len(), |stanza| span_of(text, stanza.text.trim_end()).end);
    let mut scanner =
        Scanner { text, ids: OboIds::scan(&source), outline: Outline { end, ..Outline::default() } };
    for stanza in stanzas.into_iter().filter(|stanza| stanza.is_in(focus)) {
        scanner.stanza(stanza);
    }
    Ok(scanner.outline)
}
