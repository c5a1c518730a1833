//! Attributes of RDF/XML that the OWL API accepts and the RDF parser does not.

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::vocabulary;

/// What is no IRI passes the parser encoded behind this, so that it stays what it is in other syntaxes.
const DISGUISE: &str = "urn:x-dismatch-as-written:";

pub(super) fn restored(iri: &str) -> Option<String> {
    iri.strip_prefix(DISGUISE).map(|encoded| percent_decode_str(encoded).decode_utf8_lossy().into_owned())
}

fn is_name(value: &[u8]) -> bool {
    value.first().is_some_and(u8::is_ascii_alphabetic)
        && value.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(byte))
}

/// `value` is still escaped, and so is the result.
fn reference(value: &[u8]) -> Option<String> {
    let is_suspect = |&byte: &u8| vocabulary::breaks_iri(byte) || matches!(byte, b'[' | b']' | b'%' | 0x7f..);
    if !value.iter().any(is_suspect) && memchr::memchr_iter(b'#', value).nth(1).is_none() {
        return None;
    }
    let text = String::from_utf8_lossy(value);
    let mended = vocabulary::mended_iri(&quick_xml::escape::unescape(&text).ok()?);
    Some(match oxiri::IriRef::parse(mended.as_str()) {
        Ok(_) => quick_xml::escape::escape(&mended).into_owned(),
        Err(_) if vocabulary::is_absolute(&mended) => {
            format!("{DISGUISE}{}", utf8_percent_encode(&mended, NON_ALPHANUMERIC))
        }
        Err(_) => {
            let (path, fragment) =
                mended.split_once('#').map_or((&*mended, None), |(path, fragment)| (path, Some(fragment)));
            let encoded = |part: &str| {
                part.replace('%', "%25").replace('#', "%23").replace('[', "%5B").replace(']', "%5D")
            };
            quick_xml::escape::escape(
                [Some(path), fragment].into_iter().flatten().map(encoded).collect::<Vec<_>>().join("#"),
            )
            .into_owned()
        }
    })
}

fn language(value: &[u8]) -> Option<String> {
    let is_plain = (2..=3).contains(&value.len()) && value.iter().all(u8::is_ascii_alphabetic);
    if is_plain {
        return None;
    }
    let tag = String::from_utf8_lossy(value).trim().replace(['_', ' '], "-");
    let primary = tag.split('-').next().unwrap_or_default();
    let choices = [&*tag, primary, if tag.is_empty() { "en" } else { "und" }];
    choices
        .into_iter()
        .find(|&choice| oxrdf::Literal::new_language_tagged_literal("", choice).is_ok())
        .map(String::from)
}

/// An attribute's new key and value, if it needs them. `rdf` is the prefix of RDF's namespace.
pub(super) fn attribute(key: &[u8], value: &[u8], rdf: &str, is_top_level: bool) -> Option<(String, String)> {
    let text = || String::from_utf8_lossy(value).into_owned();
    let colon = memchr::memchr(b':', key);
    let (prefix, local) = colon.map_or((None, key), |at| (Some(&key[..at]), &key[at + 1..]));
    let same_key = |value| (String::from_utf8_lossy(key).into_owned(), value);
    let in_rdf = |local: &[u8], value| (format!("{rdf}:{}", String::from_utf8_lossy(local)), value);
    match (prefix, local) {
        (Some(b"xml"), b"lang") => language(value).map(same_key),
        (Some(b"xml"), b"base") => {
            let base = vocabulary::mended_iri(&text());
            Some(same_key(if vocabulary::is_absolute(&base) {
                base
            } else {
                format!("file:///{}", base.trim_start_matches('/'))
            }))
        }
        (Some(prefix), _) if prefix != rdf.as_bytes() => None,
        (_, b"ID") if is_top_level || !is_name(value) => {
            let about = format!("#{}", text());
            Some(in_rdf(b"about", reference(about.as_bytes()).unwrap_or(about)))
        }
        (_, b"nodeID") if !is_name(value) => {
            Some(in_rdf(local, value.iter().fold("_".into(), |name, byte| format!("{name}{byte:02x}"))))
        }
        (_, b"about" | b"resource" | b"datatype") => {
            reference(value).or_else(|| prefix.is_none().then(text)).map(|value| in_rdf(local, value))
        }
        (None, b"ID" | b"nodeID" | b"parseType") => Some(in_rdf(local, text())),
        _ => None,
    }
}
