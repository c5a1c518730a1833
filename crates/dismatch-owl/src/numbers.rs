//! Numbers in data values, which OWL compares by value and not as they are written.

use crate::vocabulary::XSD;

/// The datatypes whose values are all decimal numbers.
const DECIMALS: [&str; 14] = [
    "decimal",
    "integer",
    "long",
    "int",
    "short",
    "byte",
    "nonNegativeInteger",
    "positiveInteger",
    "nonPositiveInteger",
    "negativeInteger",
    "unsignedLong",
    "unsignedInt",
    "unsignedShort",
    "unsignedByte",
];

/// One text for all literals with the value of this one, if it is a number. The literal is in functional syntax.
pub(crate) fn value_of(literal: &str) -> Option<String> {
    let (text, datatype) = literal.strip_prefix('"')?.rsplit_once("\"^^<")?;
    let text = text.trim();
    // OWL keeps the two kinds of floating point numbers apart from each other and from decimals.
    match datatype.strip_suffix('>')?.strip_prefix(XSD)? {
        "double" => Some(format!("double {}", text.parse::<f64>().ok()?)),
        "float" => Some(format!("float {}", text.parse::<f32>().ok()?)),
        name if DECIMALS.contains(&name) => decimal(text),
        _ => None,
    }
}

fn decimal(text: &str) -> Option<String> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
    if digits.peek().is_none() || !digits.all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let digits = format!("{}.{}", whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let sign = if text.starts_with('-') && digits != "." { "-" } else { "" };
    Some(format!("decimal {sign}{digits}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str, datatype: &str) -> Option<String> {
        value_of(&format!("\"{text}\"^^<{XSD}{datatype}>"))
    }

    #[test]
    fn one_number_has_one_value() {
        assert_eq!(value("2.50", "decimal"), value("+02.5", "decimal"));
        assert_eq!(value("20.0", "decimal"), value("20", "nonNegativeInteger"));
        assert_eq!(value("-0", "integer"), value(".0", "decimal"));
        assert_eq!(value("1e3", "double"), value("1000.0", "double"));
    }

    #[test]
    fn other_numbers_kinds_of_number_and_texts_differ() {
        let values = [
            value("2", "integer"),
            value("20", "integer"),
            value("-2", "integer"),
            value("0.2", "decimal"),
            value("2", "float"),
            value("2", "double"),
        ];
        assert_eq!(values.iter().flatten().collect::<std::collections::BTreeSet<_>>().len(), values.len());
        assert_eq!(
            [value("2", "string"), value("two", "integer"), value(".", "decimal")],
            [None, None, None]
        );
    }
}
