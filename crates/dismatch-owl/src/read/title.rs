//! An ontology's title. It is only ever a heading, so the start of the text is searched for it, whatever the syntax.

use super::quoted::double_quoted;

const HEADER_BYTES: usize = 1 << 16;
/// What comes after the header, in one syntax or another.
const BODIES: [&str; 6] = ["[Term]", "Declaration", "Class:", "owl:Class", "Property:", "Property "];

pub(super) fn of(text: &str) -> Option<String> {
    let start = &text[..(0..=HEADER_BYTES.min(text.len())).rfind(|&at| text.is_char_boundary(at))?];
    let header = &start[..BODIES.iter().filter_map(|body| start.find(body)).min().unwrap_or(start.len())];
    let properties = header.match_indices("title").filter(|&(at, _)| header[..at].ends_with([':', '/', '-']));
    let titles = properties.filter_map(|(at, property)| {
        let rest = &header[at + property.len()..];
        let is_element =
            header[..at].rsplit_once('<').is_some_and(|(_, name)| !name.contains(['/', ' ', '>']));
        if is_element {
            quick_xml::escape::unescape(rest.split_once('>')?.1.split('<').next()?).ok().map(String::from)
        } else {
            double_quoted(rest.trim_start_matches('>').trim_start())
                .map(|(title, _)| title.replace("\\\"", "\""))
        }
    });
    titles.map(|title| title.trim().to_owned()).find(|title| !title.is_empty())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_title_is_found_in_the_header_only() {
        for text in [
            "property_value: http://purl.org/dc/terms/title \"A & B\" xsd:string",
            "Ontology(<o> Annotation(<http://purl.org/dc/terms/title> \"A & B\"@en)",
            "<owl:Ontology><dc:title xml:lang=\"en\">A &amp; B</dc:title>",
        ] {
            assert_eq!(super::of(text).as_deref(), Some("A & B"));
        }
        assert_eq!(super::of("Class: A Annotations: dc:title \"A book\""), None);
    }
}
