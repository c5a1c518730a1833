//! The texts of a pattern, with their `%s`.

use crate::Error;

pub(super) enum Part<'t> {
    Text(&'t str),
    /// The name of a variable.
    Slot(&'t str),
}

/// Splits a text at `%s`, `%d` and `%2$s`. Any other `%` is just that sign.
pub(super) fn parts<'t>(text: &'t str, variables: &'t [String]) -> Result<Vec<Part<'t>>, Error> {
    let mut parts = Vec::new();
    let mut next = 0;
    let mut rest = text.trim();
    while let Some((before, after)) = rest.split_once('%') {
        parts.push(Part::Text(before));
        let numbered =
            after.split_once('$').and_then(|(digits, end)| Some((digits.parse::<usize>().ok()?, end)));
        let Some(end) = numbered.map_or(after, |(_, end)| end).strip_prefix(['s', 'd']) else {
            parts.push(Part::Text("%"));
            rest = after.strip_prefix('%').unwrap_or(after);
            continue;
        };
        let position = match numbered {
            Some((number, _)) => number.wrapping_sub(1),
            None => {
                next += 1;
                next - 1
            }
        };
        let variable = variables.get(position).ok_or_else(|| {
            Error::syntax("", format!("the pattern's text `{}` has more `%s` than `vars`", text.trim()))
        })?;
        parts.push(Part::Slot(variable));
        rest = end;
    }
    parts.push(Part::Text(rest));
    Ok(parts)
}
