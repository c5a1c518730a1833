//! Reviewed findings, which no longer fail a build.

use std::collections::{BTreeMap, BTreeSet};

use dismatch_owl::{Error, Source};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Finding, Report};

/// What a curator made of a finding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Decision {
    /// It was there when the baseline was updated.
    #[default]
    Known,
    /// It is right, and is to be fixed.
    Accepted,
    /// It is wrong, or intended.
    Rejected,
}

/// One entry of a baseline. Only the id is matched; the rest is for whoever reads the file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Review {
    /// The finding's id.
    pub id: String,
    /// The finding's rule.
    #[serde(default)]
    pub rule: String,
    /// The finding's message.
    #[serde(default)]
    pub message: String,
    /// The verdict.
    #[serde(default)]
    pub decision: Decision,
    /// The reason.
    #[serde(default)]
    pub note: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    version: u32,
    findings: Vec<Review>,
}

/// A set of reviews.
#[derive(Clone, Debug, Default)]
pub struct Baseline(BTreeMap<String, Review>);

impl Baseline {
    const VERSION: u32 = 1;

    /// Reads a baseline file.
    pub fn parse(source: &Source) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let explain = |cause: serde_json::Error| {
            Error::new(source.name(), format!("not a valid baseline: {cause}"))
                .on_line(cause.line().max(1) as u32)
                .with_help("mend it, or remove it and run with --update-baseline")
        };
        let Versioned { version } = serde_json::from_str(source.text()).map_err(explain)?;
        if version != Self::VERSION {
            let message =
                format!("this baseline has version {version}, and only version {} is known", Self::VERSION);
            return Err(Error::new(source.name(), message).with_help("upgrade dismatch"));
        }
        let file: File = serde_json::from_str(source.text()).map_err(explain)?;
        let mut reviews = BTreeMap::new();
        for review in file.findings {
            if let Some(twin) =
                reviews.insert(review.id.clone(), review.clone()).filter(|twin| *twin != review)
            {
                let offset = source.text().rfind(&twin.id).unwrap_or(0);
                return Err(source
                    .error(offset, "two different entries have this id")
                    .with_help("keep one of them"));
            }
        }
        Ok(Self(reviews))
    }

    /// The file's text, sorted by id.
    pub fn to_json(&self) -> String {
        let file = File { version: Self::VERSION, findings: self.0.values().cloned().collect() };
        serde_json::to_string_pretty(&file).unwrap_or_default() + "\n"
    }

    /// Adds the findings that are new. Decisions and notes stay as they are.
    pub fn add(&mut self, findings: &[Finding]) {
        for Finding { id, rule, message, .. } in findings {
            let (decision, note) =
                self.0.remove(id).map(|known| (known.decision, known.note)).unwrap_or_default();
            self.0.insert(
                id.clone(),
                Review { id: id.clone(), rule: rule.name().into(), message: message.clone(), decision, note },
            );
        }
    }

    /// Removes an entry.
    pub fn remove(&mut self, id: &str) {
        self.0.remove(id);
    }

    /// The entries that match none of a report's findings.
    pub fn stale(&self, report: &Report) -> Vec<Review> {
        let found: BTreeSet<_> = report.findings.iter().map(|finding| &finding.id).collect();
        self.0.values().filter(|review| !found.contains(&review.id)).cloned().collect()
    }

    /// Takes the reviewed findings out of a report, and lists every entry in it as suppressed or `stale`.
    pub fn apply(&self, report: &mut Report, stale: Vec<Review>) {
        report.findings.retain(|finding| !self.0.contains_key(&finding.id));
        let stale_ids: BTreeSet<_> = stale.iter().map(|review| &review.id).collect();
        report.suppressed =
            self.0.values().filter(|review| !stale_ids.contains(&review.id)).cloned().collect();
        report.stale = stale;
    }
}
