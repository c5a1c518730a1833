//! Workflow commands that GitHub Actions shows as annotations.

use std::io::{self, Write};

use dismatch_check::{Report, Severity};

use crate::{Settings, prose};

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

pub(crate) fn write(out: &mut dyn Write, report: &Report, settings: &Settings) -> io::Result<()> {
    for finding in &report.findings {
        let command = if finding.severity == Severity::Info { "notice" } else { finding.severity.name() };
        let file = property(settings.path_of(&finding.location.file));
        let line = finding.location.line;
        let title = finding.rule.name();
        writeln!(
            out,
            "::{command} file={file},line={line},title={title}::{}",
            data(&prose::paragraph(finding))
        )?;
    }
    let has_unread_tables = report.ontology.generated.iter().any(|generated| generated.problem.is_some());
    if has_unread_tables
        || !report.is_complete()
        || !report.warnings.is_empty()
        || !report.ontology.missing_imports.is_empty()
    {
        writeln!(out, "::warning title=dismatch::{}", data(&prose::notes(report).join("\n")))?;
    }
    Ok(())
}
