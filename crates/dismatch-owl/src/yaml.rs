//! YAML files, read within limits.

use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_saphyr::{DuplicateKeyPolicy, UserMessageFormatter};

use crate::{Error, ErrorKind, Source, limits};

/// A key that has no value counts as absent.
pub(crate) fn parse<T: DeserializeOwned>(source: &Source) -> Result<T, Error> {
    // Reading straight into the type comes first, since only that knows the line of an error.
    as_written(source).or_else(|error| {
        let written: Value = as_written(source)?;
        let mut value = written.clone();
        drop_empty_keys(&mut value);
        if value == written {
            return Err(error);
        }
        serde_json::from_value(value)
            .map_err(|cause| Error::syntax(&source.name, format!("bad YAML: {cause}")))
    })
}

fn drop_empty_keys(value: &mut Value) {
    match value {
        Value::Object(entries) => {
            entries.retain(|_, value| !value.is_null());
            entries.values_mut().for_each(drop_empty_keys);
        }
        Value::Array(values) => values.iter_mut().for_each(drop_empty_keys),
        _ => {}
    }
}

fn as_written<T: DeserializeOwned>(source: &Source) -> Result<T, Error> {
    if source.text.len() > limits::YAML_SIZE {
        let message = format!("this YAML is larger than the limit of {} bytes", limits::YAML_SIZE);
        return Err(Error::new(&source.name, message).of_kind(ErrorKind::Limit));
    }
    let options = serde_saphyr::options! {
        budget: serde_saphyr::budget! {
            max_depth: limits::YAML_NESTING,
            max_nodes: limits::YAML_VALUES,
            max_total_scalar_bytes: limits::YAML_SIZE,
            enforce_alias_anchor_ratio: false,
        },
        // The tools that these files are written for accept a key twice.
        duplicate_keys: DuplicateKeyPolicy::LastWins,
        with_snippet: false,
    };
    serde_saphyr::from_str_with_options(&source.text, options).map_err(|cause| explained(source, &cause))
}

fn explained(source: &Source, cause: &serde_saphyr::Error) -> Error {
    let error = if cause.budget_breach().is_some() {
        let message = format!(
            "with its aliases expanded, this YAML is past a limit: {} levels, {} values or {} bytes",
            limits::YAML_NESTING,
            limits::YAML_VALUES,
            limits::YAML_SIZE
        );
        Error::new(&source.name, message).of_kind(ErrorKind::Limit)
    } else {
        let text = cause.render_with_formatter(&UserMessageFormatter);
        Error::syntax(&source.name, format!("bad YAML: {}", text.split(" at line ").next().unwrap_or(&text)))
    };
    match cause.location() {
        Some(location) => error.on_line(location.line() as u32),
        None => error,
    }
}
