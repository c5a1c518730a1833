//! Lists of classes and of pairs, as people type them and spreadsheets save them.

use std::borrow::Cow;

use dismatch_el::{ClassId, TermId};

use crate::read::manchester::expression::Place;
use crate::read::manchester::lexer::single_quoted;
use crate::{Error, Names, Source, Warning};

pub(crate) const DELIMITERS: [char; 3] = ['\t', ';', ','];
/// A header is sought in this many rows. Rows above it are a title.
const HEADER_ROWS: usize = 4;
const HEADER_WORDS: [&str; 18] = [
    "variable",
    "class",
    "term",
    "iri",
    "uri",
    "curie",
    "id",
    "name",
    "label",
    "subject",
    "object",
    "constraint",
    "statement",
    "goal",
    "first",
    "second",
    "left",
    "right",
];

/// A line with content.
pub(crate) struct Row<'a> {
    pub(crate) number: u32,
    pub(crate) offset: usize,
    /// Without its comment and the spaces around it.
    pub(crate) text: &'a str,
}

impl Row<'_> {
    /// The cells that are not empty.
    pub(crate) fn cells(&self, delimiter: char) -> Vec<String> {
        let mut reader = csv::ReaderBuilder::new();
        let mut reader = reader
            .has_headers(false)
            .delimiter(delimiter as u8)
            .trim(csv::Trim::All)
            .from_reader(self.text.as_bytes());
        let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
        record.iter().filter(|cell| !cell.is_empty()).map(String::from).collect()
    }

    /// The cells by each delimiter that the row has, or else its one cell.
    pub(crate) fn readings(&self) -> impl Iterator<Item = Vec<String>> {
        let present = DELIMITERS.into_iter().filter(|&delimiter| self.text.contains(delimiter));
        present.chain(['\t']).map(|delimiter| self.cells(delimiter))
    }

    pub(crate) fn has_header_words(&self) -> bool {
        let first =
            self.readings().next().unwrap_or_default().into_iter().next().unwrap_or_default().to_lowercase();
        let words: Vec<_> =
            first.split(|c: char| !c.is_alphanumeric()).filter(|word| word.len() > 1).collect();
        let is_known = |word: &&str| {
            HEADER_WORDS.iter().any(|known| matches!(word.strip_prefix(known), Some("" | "s" | "es")))
        };
        !words.is_empty() && words.iter().all(is_known)
    }
}

pub(crate) fn rows(source: &Source) -> Vec<Row<'_>> {
    let rows = source.lines().map(|(number, offset, line)| {
        let content = line.trim_start();
        Row { number, offset: offset + line.len() - content.len(), text: without_comment(content).trim_end() }
    });
    let is_blank =
        |text: &str| text.chars().all(|c| c.is_whitespace() || c == '"' || DELIMITERS.contains(&c));
    rows.filter(|row| !is_blank(row.text) && !row.text.starts_with("\"#") && !row.text.starts_with("sep="))
        .collect()
}

fn without_comment(line: &str) -> &str {
    let mut at = 0;
    let mut previous = ' ';
    while let Some(c) = line[at..].chars().next() {
        let starts_word = previous.is_whitespace() || "([,;".contains(previous);
        at += match c {
            '#' if previous.is_whitespace() => return &line[..at],
            '\'' | '‘' if starts_word => {
                single_quoted(&line[at..]).map_or(c.len_utf8(), |(_, length)| length)
            }
            '"' if starts_word => line[at + 1..].find('"').map_or(1, |length| length + 2),
            _ => c.len_utf8(),
        };
        previous = c;
    }
    line
}

/// A name without the quotes around it.
pub(crate) fn unquoted(name: &str) -> Cow<'_, str> {
    let name = name.trim();
    let inside = [('\'', '\''), ('‘', '’'), ('“', '”'), ('"', '"')]
        .into_iter()
        .find_map(|(open, close)| name.strip_prefix(open)?.strip_suffix(close));
    inside.map_or(name.into(), |inside| inside.trim().replace("\\'", "'").into())
}

fn is_identifier(text: &str) -> bool {
    text.split_whitespace().next().is_some_and(|word| word.trim_end_matches(':').contains(':'))
}

impl Names<'_> {
    /// Reads a list of classes, one a line.
    pub fn variables(&mut self, source: &Source) -> Result<Vec<ClassId>, Error> {
        self.warnings.extend(source.warning.clone());
        let rows = rows(source);
        // Above a list of IRIs or CURIEs, plain words can only be a heading.
        let heads_identifiers = |at: usize| {
            rows[..=at].iter().all(|row| !is_identifier(row.text))
                && rows.len() > at + 1
                && rows[at + 1..].iter().all(|row| is_identifier(row.text))
        };
        let start =
            self.first_data_row(source, &rows, |at| rows[at].has_header_words() || heads_identifiers(at));
        let mut variables = Vec::new();
        for row in &rows[start..] {
            variables.extend(self.classes_in_row(source, row)?);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        variables.retain(|&variable| seen.insert(variable));
        Ok(variables)
    }

    /// Reads pairs of classes from the first two columns of a table.
    pub fn pairs(&mut self, source: &Source) -> Result<Vec<(ClassId, ClassId)>, Error> {
        self.warnings.extend(source.warning.clone());
        let rows = rows(source);
        let is_header = |at: usize| {
            let is_title = |row: &Row<'_>| row.readings().next().is_none_or(|cells| cells.len() < 2);
            rows[at].has_header_words()
                || rows.len() > at + 1 && !is_identifier(rows[at].text) && rows[..at].iter().all(is_title)
        };
        let start = self.first_data_row(source, &rows, is_header);
        let pairs = rows[start..].iter().map(|row| {
            let words = row.text.split_whitespace().map(String::from).collect::<Vec<_>>();
            let mut readings: Vec<_> = row
                .readings()
                .chain((words.len() == 2).then_some(words))
                .filter(|cells| cells.len() >= 2)
                .collect();
            readings
                .sort_by_key(|cells| cells[..2].iter().filter(|cell| self.lookup(cell).is_none()).count());
            let cells = readings
                .first()
                .ok_or_else(|| source.error(row.offset, "expected two classes with a tab between them"))?;
            Ok((self.named_class(source, row, &cells[0])?, self.named_class(source, row, &cells[1])?))
        });
        pairs.collect()
    }

    /// Skips the rows down to the last header, as long as they name no class.
    fn first_data_row(
        &mut self,
        source: &Source,
        rows: &[Row<'_>],
        is_header: impl Fn(usize) -> bool,
    ) -> usize {
        let names_nothing = |row: &&Row<'_>| {
            let cells =
                row.readings().flat_map(|cells| cells.into_iter().take(2)).chain([row.text.to_owned()]);
            cells.into_iter().all(|cell| self.find(&unquoted(&cell), Place::Class) == Err(false))
        };
        let leading = rows.iter().take(HEADER_ROWS).take_while(names_nothing).count();
        let start = (0..leading).rfind(|&at| is_header(at)).map_or(0, |at| at + 1);
        for row in rows[..start].iter().filter(|row| !row.has_header_words()) {
            self.warnings.push(Warning::new(
                &source.name,
                row.number,
                format!("took `{}` for a heading", row.text),
            ));
        }
        if start == rows.len() {
            self.warnings.push(Warning::new(&source.name, 1, "the file names no class"));
        }
        start
    }

    fn lookup(&self, name: &str) -> Option<ClassId> {
        let name = unquoted(name);
        // UEL calls the undefined part of a primitive class `A_UNDEF`; here that is the class itself.
        let found = self
            .find(&name, Place::Class)
            .ok()
            .or_else(|| self.find(&name.replace("_UNDEF", ""), Place::Class).ok());
        found.map(ClassId::new)
    }

    fn classes_in_row(&mut self, source: &Source, row: &Row<'_>) -> Result<Vec<ClassId>, Error> {
        if let Some(class) = self.lookup(row.text) {
            return Ok(vec![class]);
        }
        if row.text.split_whitespace().all(is_identifier) && !row.text.contains(DELIMITERS) {
            return row.text.split_whitespace().map(|name| self.named_class(source, row, name)).collect();
        }
        for cells in row.readings() {
            let Some(class) = cells.first().and_then(|cell| self.lookup(cell)) else { continue };
            if cells[1..].iter().filter_map(|cell| self.lookup(cell)).any(|other| other != class) {
                return Err(source
                    .error(row.offset, "this line names several classes")
                    .with_help("give one class a line"));
            }
            return Ok(vec![class]);
        }
        let cell = row
            .readings()
            .next()
            .filter(|cells| cells.len() == 1 || row.text.contains('\t'))
            .and_then(|cells| cells.into_iter().next());
        Ok(vec![self.named_class(source, row, cell.as_deref().unwrap_or(row.text))?])
    }

    fn named_class(&mut self, source: &Source, row: &Row<'_>, cell: &str) -> Result<ClassId, Error> {
        if let Some(class) = self.lookup(cell) {
            return Ok(class);
        }
        let offset = row.offset + row.text.find(cell).unwrap_or(0);
        let term: TermId = self.class_term(&unquoted(cell)).map_err(|cause| {
            let may_be_title = row.number == 1 && !cause.is_ambiguous && cell.contains(' ');
            let note = if may_be_title { " (if this line is a title, start it with #)" } else { "" };
            cause.into_error(|message| source.error(offset, message + note))
        })?;
        self.ontology
            .terms
            .as_class(term)
            .ok_or_else(|| source.error(offset, "owl:Thing and owl:Nothing cannot be used here"))
    }
}
