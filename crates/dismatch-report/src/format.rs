//! The formats, their names and their file extensions.

use std::collections::BTreeMap;
use std::io::{self, Write};

use dismatch_check::{Report, Severity};
use dismatch_owl::OwlSyntax;

use crate::overview::{self, Screen};
use crate::{github, html, json, junit, markdown, owl, robot_report, robot_template, sarif, sssom, text};

/// An output format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For a terminal.
    Text,
    /// For programs.
    Json,
    /// The review page.
    Html,
    /// For a pull-request comment.
    Markdown,
    /// SARIF 2.1.0.
    Sarif,
    /// GitHub Actions annotations.
    Github,
    /// JUnit XML.
    Junit,
    /// The columns of ROBOT's report.
    Tsv,
    /// An SSSOM mapping set.
    Sssom,
    /// A ROBOT template of the suggested definitions.
    RobotTemplate,
    /// The suggested definitions as an ontology.
    Owl(OwlSyntax),
    /// Every entailed subsumption, one a line.
    Closure,
}

/// Each format's name and extensions. Of two extensions that fit a file, the longer one counts.
const FORMATS: [(Format, &str, &[&str]); 14] = [
    (Format::Text, "text", &[".txt"]),
    (Format::Json, "json", &[".json"]),
    (Format::Html, "html", &[".html", ".htm"]),
    (Format::Markdown, "markdown", &[".md"]),
    (Format::Sarif, "sarif", &[".sarif", ".sarif.json"]),
    (Format::Github, "github", &[]),
    (Format::Junit, "junit", &[".xml"]),
    (Format::Tsv, "tsv", &[".tsv"]),
    (Format::Sssom, "sssom", &[".sssom.tsv", ".sssom"]),
    (Format::RobotTemplate, "robot-template", &[".template.tsv"]),
    (Format::Owl(OwlSyntax::RdfXml), "owl", &[".owl", ".rdf"]),
    (Format::Owl(OwlSyntax::Functional), "ofn", &[".ofn"]),
    (Format::Owl(OwlSyntax::OwlXml), "owx", &[".owx"]),
    (Format::Closure, "closure", &[]),
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(|entry| entry.0)
    }

    /// The name in options.
    pub fn name(self) -> &'static str {
        FORMATS.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }

    /// The format that a file's name asks for.
    pub fn of_file(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let extensions = FORMATS
            .iter()
            .flat_map(|&(format, _, extensions)| extensions.iter().map(move |extension| (format, extension)));
        extensions
            .filter(|(_, extension)| name.ends_with(**extension))
            .max_by_key(|(_, extension)| extension.len())
            .map(|entry| entry.0)
    }

    pub(crate) fn unfit(self, what: &str) -> io::Error {
        io::Error::new(io::ErrorKind::InvalidInput, format!("{what} cannot be written as {}", self.name()))
    }
}

/// What some formats need to know beside the report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Findings of this severity and above fail the build.
    pub fail_on: Option<Severity>,
    /// Whether text has colour.
    pub colour: bool,
    /// Whether text lists every finding of a rule, however many.
    pub verbose: bool,
    /// The licence IRI of an SSSOM mapping set.
    pub mapping_license: Option<String>,
    /// What a code host needs to know of the files, by their names in the report.
    #[doc(hidden)]
    pub files: BTreeMap<String, CheckedFile>,
    /// Text that would not fit on this is cut down to an overview.
    #[doc(hidden)]
    pub screen: Option<Screen>,
}

/// A file of the ontology.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct CheckedFile {
    /// From the top of the repository.
    pub path: String,
    /// In UTF-16 code units.
    pub line_widths: Vec<u32>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            fail_on: Some(Severity::Error),
            colour: false,
            verbose: false,
            mapping_license: None,
            files: BTreeMap::new(),
            screen: None,
        }
    }
}

impl Settings {
    pub(crate) fn path_of<'a>(&'a self, file: &'a str) -> &'a str {
        self.files.get(file).map_or(file, |known| &known.path)
    }

    /// Whether a finding of this severity fails the build.
    pub fn fails(&self, severity: Severity) -> bool {
        self.fail_on.is_some_and(|least| severity >= least)
    }
}

/// Writes a check's report.
pub fn write_report(
    out: &mut dyn Write,
    report: &Report,
    format: Format,
    settings: &Settings,
) -> io::Result<()> {
    match format {
        Format::Text => match settings.screen {
            Some(screen) if !overview::has_room(screen, report)? => {
                overview::write(out, report, settings, screen)
            }
            _ => text::write(out, report, settings),
        },
        Format::Json => json::write(out, report),
        Format::Html => html::write(out, report),
        Format::Markdown => markdown::write(out, report),
        Format::Sarif => sarif::write(out, report, settings),
        Format::Github => github::write(out, report, settings),
        Format::Junit => junit::write(out, report, settings),
        Format::Tsv => robot_report::write(out, report),
        Format::Sssom => sssom::write(out, report, settings),
        Format::RobotTemplate => robot_template::write(out, report),
        Format::Owl(syntax) => owl::write(out, &owl::best_definitions(report), syntax),
        Format::Closure => Err(format.unfit("a report")),
    }
}
