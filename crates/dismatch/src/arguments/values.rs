//! The values that options take, and how they are parsed. The configuration shares them.

use std::time::Duration;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use dismatch_check::{Rule, Severity};
use dismatch_report::Format;
use serde::Deserialize;

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum SchemaOf {
    Check,
    Lookup,
    Solve,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Solutions {
    Minimal,
    All,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Engine {
    Sat,
    Rules,
}

impl From<Engine> for dismatch_check::Engine {
    fn from(engine: Engine) -> Self {
        if engine == Engine::Sat { Self::Sat } else { Self::Rules }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Asserted {
    /// They are meant
    Allow,
    /// Report them under equivalent-classes
    Report,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Parents {
    Implied,
    Adopted,
}

impl From<Parents> for dismatch_check::Parents {
    fn from(parents: Parents) -> Self {
        if parents == Parents::Implied { Self::Implied } else { Self::Adopted }
    }
}

/// A severity, or none.
#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Level {
    Error,
    Warning,
    Info,
    #[value(alias = "never", alias = "none")]
    #[serde(alias = "never", alias = "none")]
    Off,
}

impl Level {
    pub(crate) fn severity(self) -> Option<Severity> {
        match self {
            Self::Error => Some(Severity::Error),
            Self::Warning => Some(Severity::Warning),
            Self::Info => Some(Severity::Info),
            Self::Off => None,
        }
    }
}

pub(crate) fn is_for_check(format: Format) -> bool {
    format != Format::Closure
}

pub(crate) fn is_for_solve(format: Format) -> bool {
    matches!(format, Format::Text | Format::Json | Format::Owl(_))
}

pub(crate) fn is_for_classify(format: Format) -> bool {
    matches!(format, Format::Text | Format::Json | Format::Closure)
}

pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    values: Vec<T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(values.iter().map(|&value| name(value)));
    names.try_map(move |given| {
        values.iter().copied().find(|&value| name(value) == given).ok_or("unknown value")
    })
}

pub(super) fn format(fits: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    one_of(Format::all().filter(|&format| fits(format)).collect(), Format::name)
}

pub(crate) fn score(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|score| (0.0..=1.0).contains(score)).ok_or("expected a number from 0 to 1")
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}

pub(super) fn rule_and_level(text: &str) -> Result<(Rule, Level), String> {
    let (name, level) = text.split_once('=').ok_or("expected RULE=LEVEL")?;
    let rule = Rule::ALL
        .iter()
        .find(|rule| rule.name() == name)
        .ok_or("unknown rule; `dismatch explain` lists them")?;
    Ok((*rule, Level::from_str(level, true)?))
}
