//! Sentences that several formats share.

use dismatch_check::{
    Definition, Finding, GeneratedFile, Location, Named, OntologySummary, OwnClasses, PairOutcome, Report,
    Severity, Solution,
};

pub(crate) const INCONSISTENT: &str =
    "The ontology is inconsistent, so every class counts as a kind of every other.";

/// Text with nothing in it that a terminal or a line-based format would act on.
pub fn one_line(text: &str) -> String {
    let reorders =
        |c: char| matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}');
    text.chars().map(|c| if c.is_control() || reorders(c) { ' ' } else { c }).collect()
}

pub(crate) fn counted(count: usize, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

/// The findings in one line.
pub fn summary_line(report: &Report) -> String {
    let mut classes = counted(report.own_classes.examined, "class", "classes");
    if report.own_classes.examined < report.ontology.classes {
        classes += &format!(" of yours, out of {}", report.ontology.classes);
    }
    let [errors, warnings, notes] =
        [Severity::Error, Severity::Warning, Severity::Info].map(|severity| report.count(severity));
    let found = match report.findings.len() {
        0 => "No findings".to_owned(),
        _ => format!(
            "{}, {}, {notes} info",
            counted(errors, "error", "errors"),
            counted(warnings, "warning", "warnings")
        ),
    };
    let missing = match report.ontology.missing_imports.len() {
        0 => String::new(),
        count => format!("; {}", counted(count, "import is missing", "imports are missing")),
    };
    format!(
        "{found} in {classes}{missing}{}",
        if report.is_complete() { "" } else { "; the check is incomplete" }
    )
}

/// What of an ontology was not used.
pub(crate) fn ontology_notes(ontology: &OntologySummary) -> Vec<String> {
    let mut notes = Vec::new();
    if !ontology.ignored_axioms.is_empty() {
        let kinds: Vec<_> =
            ontology.ignored_axioms.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
        notes.push(format!("Axioms outside the supported logic: {}.", kinds.join(", ")));
    }
    notes.extend(ontology.missing_imports.iter().map(|iri| format!("Missing import: {iri}")));
    let (unread, read): (Vec<_>, Vec<_>) =
        ontology.generated.iter().partition(|generated| generated.problem.is_some());
    for GeneratedFile { file, problem, .. } in unread {
        let problem = problem.as_deref().unwrap_or_default();
        notes.push(format!(
            "Warning: {file} was read and not its tables, so rows that changed since the last build were \
             not checked. {problem}"
        ));
    }
    let tables: usize = read.iter().map(|generated| generated.tables.len()).sum();
    if let Some(first) = read.first().filter(|_| tables > 0) {
        let files = match read.len() {
            1 => first.file.clone(),
            count => format!("{count} generated files"),
        };
        notes.push(format!("Read {} in place of {files}.", counted(tables, "table", "tables")));
    }
    notes
}

/// Which classes were taken for the user's, where the files hold others too.
fn inferred_ownership(own: &OwnClasses) -> Option<String> {
    const SHOWN: usize = 3;
    let namespaces = &own.inferred_namespaces;
    let mut listed =
        namespaces.iter().take(SHOWN).cloned().reduce(|listed, next| format!("{listed}, {next}"))?;
    if namespaces.len() > SHOWN {
        listed += &format!(" and {} more", namespaces.len() - SHOWN);
    }
    Some(format!(
        "The classes under {listed} were taken for yours, and {} for merged imports. Use --base-iri to say which are \
         yours, or --include-imported to check all.",
        counted(own.merged, "other", "others")
    ))
}

/// A line or a table's row, with its file if that is not the finding's.
pub(crate) fn place_within(finding: &Finding, location: &Location) -> String {
    let place = location.row.map_or(format!("line {}", location.line), |row| format!("row {row}"));
    if location.file == finding.location.file { place } else { format!("{place} of {}", location.file) }
}

/// Where a finding is, if that is in a table, for formats that have no place for a location.
pub(crate) fn table_row(finding: &Finding) -> String {
    let location = &finding.location;
    location.row.map_or_else(String::new, |_| format!(" at {location}"))
}

/// The classes of a finding that are another project's, for formats that have no list of its classes.
pub(crate) fn foreign_classes(finding: &Finding) -> Option<String> {
    const SHOWN: usize = 5;
    let foreign = finding.classes.iter().filter(|class| class.foreign).take(SHOWN);
    let names = foreign.map(|class| format!("'{}' ({})", class.name.label, identifier(&class.name)));
    Some(format!("Not yours: {}", names.reduce(|listed, next| format!("{listed}, {next}"))?))
}

/// Everything that a reader must know is not among the findings.
pub(crate) fn notes(report: &Report) -> Vec<String> {
    let summary = &report.summary;
    // Listed pairs each get their own line.
    let dropped =
        if report.listed_pairs.is_empty() { summary.dropped_pairs.clone() } else { Default::default() };
    let undefined = &summary.undefined_classes;
    let conflicts = report.findings.iter().filter(|finding| finding.conflicts).count();
    let (out_of_scope, by_guard) = if report.ontology.against.is_empty() {
        (
            "Findings about imported classes only, not shown",
            "Pairs whose suggestion a safeguard stopped, which --pairs explains",
        )
    } else {
        (
            "Findings that do not join one of your classes with one of theirs, not shown",
            "Matches that would make a class unsatisfiable or merge two classes of one ontology, not shown",
        )
    };
    let counts = [
        (
            undefined.without_pattern,
            "The ontology has no logical definition or relationship to learn from. Undefined classes",
        ),
        (undefined.weak, "Undefined classes with too little evidence for a definition"),
        (undefined.guard, "Likely definitions that a safeguard stopped, not shown"),
        (undefined.constraint, "Likely definitions that break a constraint, not shown"),
        (undefined.conflicting, "Likely definitions that conflict with better ones, not shown"),
        (undefined.beyond_top, "More definitions, which --top shows"),
        (undefined.undecided, "Undecided classes"),
        (
            conflicts,
            "Suggestions that were not confirmed together with the better ones, which OWL and template files leave out",
        ),
        (summary.more_findings, "More pairs that may mean the same, which --top shows"),
        (
            summary.untried_pairs,
            "Lower-ranked candidate pairs that a larger --top or --pairs would try, at most",
        ),
        (summary.imported_findings, out_of_scope),
        (summary.earlier_findings, "Findings that were there before the change, not shown"),
        (report.suppressed.len(), "Baseline entries, whose findings are not shown"),
        (summary.undecided_pairs, "Undecided pairs"),
        (dropped.guard, by_guard),
        (dropped.constraint, "Pairs that break one of your constraints, not shown"),
        (dropped.far_reaching, "Pairs whose definitions would change too much, which --pairs tries anyway"),
    ];
    let mut notes: Vec<_> =
        counts.iter().filter(|entry| entry.0 > 0).map(|(count, what)| format!("{what}: {count}.")).collect();
    for pair in report.listed_pairs.iter().filter(|pair| pair.outcome != PairOutcome::Unified) {
        let [a, b] = pair.classes.each_ref().map(|name| format!("'{}' ({})", name.label, identifier(name)));
        notes.push(format!("No suggestion for {a} and {b}: {}.", pair.reason));
    }
    notes.extend(cautions(report));
    notes
}

/// Those of the notes that say why the findings may not be the whole truth.
pub(crate) fn cautions(report: &Report) -> Vec<String> {
    let summary = &report.summary;
    let mut notes = Vec::new();
    if !summary.unfinished_rules.is_empty() {
        let names: Vec<_> = summary.unfinished_rules.iter().map(|rule| rule.name()).collect();
        notes.push(format!("Rules that did not finish: {}.", names.join(", ")));
    }
    notes.extend(summary.stopped_by.iter().map(|cause| format!("Incomplete, because {cause}.")));
    notes.extend(
        report.stale.iter().map(|review| format!("Stale baseline entry {}: {}", review.id, review.message)),
    );
    notes.extend(report.warnings.iter().map(|warning| format!("Warning: {warning}")));
    notes.extend(inferred_ownership(&report.own_classes));
    notes.extend(ontology_notes(&report.ontology));
    notes
}

/// A class's CURIE, or else its IRI.
pub(crate) fn identifier(name: &Named) -> &str {
    name.curie.as_deref().unwrap_or(&name.iri)
}

pub(crate) fn equation(definition: &Definition) -> String {
    let label = &definition.variable.label;
    let is_plain = label.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-');
    let variable = if is_plain { label.clone() } else { format!("'{label}'") };
    match &definition.conjuncts[..] {
        // Two classes with one label.
        [only] if only.manchester == variable => {
            format!("{variable} <{}> ≡ {variable} {}", definition.variable.iri, only.expression)
        }
        _ => format!("{variable} ≡ {}", definition.manchester),
    }
}

/// What else a solution would change.
pub(crate) fn effects(solution: &Solution) -> Vec<String> {
    const SHOWN: usize = 3;
    let listed = |pairs: &[[Named; 2]], total: usize, sign: &str| {
        let mut parts: Vec<_> =
            pairs.iter().take(SHOWN).map(|[a, b]| format!("'{}' {sign} '{}'", a.label, b.label)).collect();
        if total > SHOWN {
            parts.push(format!("and {} more", total - SHOWN));
        }
        (total > 0).then(|| parts.join(", "))
    };
    let equivalences = listed(&solution.new_equivalences, solution.new_equivalence_count, "≡");
    equivalences
        .into_iter()
        .chain(listed(&solution.new_subsumptions, solution.new_subsumption_count, "⊑"))
        .collect()
}

/// A finding in plain lines, for formats that have one text field.
pub(crate) fn paragraph(finding: &Finding) -> String {
    let suggested = finding
        .suggestions
        .iter()
        .take(1)
        .flat_map(|best| &best.definitions)
        .map(|definition| format!("Suggested: {}", equation(definition)));
    let axioms = finding.explanation.iter().map(|axiom| format!("- {} ({})", axiom.text, axiom.location));
    let lines = [finding.message.clone()]
        .into_iter()
        .chain(foreign_classes(finding))
        .chain(suggested)
        .chain(axioms)
        .chain([finding.advice.clone()]);
    lines.map(|line| one_line(&line)).collect::<Vec<_>>().join("\n")
}
