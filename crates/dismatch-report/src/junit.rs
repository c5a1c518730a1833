//! JUnit XML: a test case for each finding, and a passing one for each rule that has none.

use std::io::{self, Write};

use dismatch_check::{Report, Rule};
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::Settings;
use crate::prose::{self, one_line};

pub(crate) fn write(out: &mut dyn Write, report: &Report, settings: &Settings) -> io::Result<()> {
    let mut xml = Writer::new_with_indent(out, b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let suites = xml.create_element("testsuites").with_attribute(("name", "dismatch"));
    suites.write_inner_content(|xml| {
        Rule::ALL.iter().try_for_each(|&rule| suite(xml, report, rule, settings))?;
        missing_imports(xml, &report.ontology.missing_imports)
    })?;
    writeln!(xml.into_inner())
}

/// Each is a skipped test.
fn missing_imports(xml: &mut Writer<&mut dyn Write>, iris: &[String]) -> io::Result<()> {
    if iris.is_empty() {
        return Ok(());
    }
    let count = iris.len().to_string();
    let suite = xml.create_element("testsuite").with_attributes([
        ("name", "imports"),
        ("tests", &count),
        ("skipped", &count),
    ]);
    let each = suite.write_inner_content(|xml| {
        iris.iter().try_for_each(|iri| {
            let name = one_line(&format!("Missing import: {iri}"));
            let case =
                xml.create_element("testcase").with_attributes([("classname", "imports"), ("name", &name)]);
            case.write_inner_content(|xml| xml.create_element("skipped").write_empty().map(drop)).map(drop)
        })
    });
    each.map(drop)
}

fn suite(
    xml: &mut Writer<&mut dyn Write>,
    report: &Report,
    rule: Rule,
    settings: &Settings,
) -> io::Result<()> {
    let findings: Vec<_> = report.findings.iter().filter(|finding| finding.rule == rule).collect();
    let is_unfinished = report.summary.unfinished_rules.contains(&rule)
        || rule == Rule::UnifiableClasses && report.summary.undecided_pairs > 0;
    let failures = findings.iter().filter(|finding| settings.fails(finding.severity)).count();
    let tests = findings.len() + usize::from(is_unfinished || findings.is_empty());
    let [tests, failures, errors] =
        [tests, failures, usize::from(is_unfinished)].map(|count| count.to_string());
    let attributes = [("name", rule.name()), ("tests", &tests), ("failures", &failures), ("errors", &errors)];
    let suite = xml.create_element("testsuite").with_attributes(attributes).write_inner_content(|xml| {
        for finding in &findings {
            let message = one_line(&finding.message);
            let file = one_line(&finding.location.file);
            let line = finding.location.line.to_string();
            let name = format!("{message} ({})", finding.id);
            let attributes = [("classname", rule.name()), ("name", &name), ("file", &file), ("line", &line)];
            xml.create_element("testcase").with_attributes(attributes).write_inner_content(|xml| {
                let element = if settings.fails(finding.severity) {
                    xml.create_element("failure")
                        .with_attributes([("type", finding.severity.name()), ("message", &message)])
                } else {
                    xml.create_element("system-out")
                };
                element.write_text_content(BytesText::new(&prose::paragraph(finding))).map(drop)
            })?;
        }
        let whole_rule = xml
            .create_element("testcase")
            .with_attributes([("classname", rule.name()), ("name", rule.name())]);
        if is_unfinished {
            let cause = report.summary.stopped_by.as_deref().unwrap_or_default();
            whole_rule.write_inner_content(|xml| {
                xml.create_element("error").with_attribute(("message", cause)).write_empty().map(drop)
            })?;
        } else if findings.is_empty() {
            whole_rule.write_empty()?;
        }
        Ok(())
    });
    suite.map(drop)
}
