//! `dismatch check` and `dismatch define`

use std::path::Path;

use dismatch_check::{Gate, Inputs, Progress, check_since};
use dismatch_owl::{Error, Files, LoadOptions, Names, Ontology, Source};
use dismatch_report::{CheckedFile, Format, Settings, one_line, summary_line, write_report};
use indicatif::ProgressBar;

use super::{check_one_standard_input, files_of, kept_to_the_end, load};
use crate::arguments::values::is_for_check;
use crate::arguments::{Check, Selection};
use crate::baseline_file::BaselineFile;
use crate::config::Extras;
use crate::git::Commit;
use crate::output::{self, Destination};
use crate::settings::{self, Lists};
use crate::{Exit, discover, next_step, paths, terminal};

const HOW_TO_DEFINE: &str = "To add these definitions, run `dismatch fix --definitions` with the same options. \
                             With --diff it only shows the edit.";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Task {
    Check,
    Define,
}

pub(crate) fn run(mut arguments: Check, task: Task) -> Result<Exit, Error> {
    let top = arguments.selection.top;
    let screen = terminal::screen();
    let asks_for_all = arguments.verbose
        || top.is_some()
        || arguments.selection.pairs.is_some()
        || !arguments.formats.is_empty();
    if task == Task::Define && (arguments.selection.pairs.is_some() || !arguments.against.is_empty()) {
        return Err(Error::new("define", "--pairs and --against are about duplicates")
            .with_help("use them with `dismatch check`"));
    }
    let mut extras =
        settings::complete(&mut arguments.selection, task == Task::Check && arguments.against.is_empty())?;
    // The configuration's reports, and the number of findings in them, are those of the check.
    if task == Task::Define {
        arguments.selection.top = top;
        extras.outputs = Vec::new();
    }
    extras.loading.against = discover::files(&arguments.against)?;
    let selection = &arguments.selection;
    let lists = [&selection.variables, &selection.constraints, &selection.pairs];
    check_one_standard_input(
        selection
            .inputs
            .iter()
            .chain(&arguments.against)
            .chain(&selection.vocabularies)
            .chain(lists.into_iter().flatten()),
    )?;
    if arguments.since.is_some() && selection.inputs.iter().any(|path| path == Path::new("-")) {
        return Err(Error::new("--since", "standard input has no history"));
    }
    let mut options = settings::options(selection);
    if task == Task::Define {
        options.define_only();
    }
    let destinations = destinations(&arguments, &mut extras)?;
    let baseline_file = BaselineFile::chosen(selection, &extras);
    let baseline_path = &baseline_file.path;
    let must_exist = selection.baseline.is_some() && !arguments.update_baseline;
    let mut baseline = if must_exist { baseline_file.read_existing()? } else { baseline_file.read()? };
    let sources = Lists::open(selection)?;
    let commit = arguments.since.as_ref().map(|reference| Commit::find(reference, &selection.inputs[0]));
    let (ontology, mut report, earlier) = std::thread::scope(|scope| {
        // Much of reading takes one core, so the earlier version is read beside today's.
        let reader = commit.map(|commit| {
            commit.map(|commit| {
                scope.spawn(|| {
                    let mut warnings = Vec::new();
                    (earlier_version(commit, selection, extras.loading.clone(), &mut warnings), warnings)
                })
            })
        });
        let ontology = load(&selection.inputs, &extras.loading)?;
        let reader = reader.transpose()?;
        let inputs = files_of(ontology)
            .chain(lists.into_iter().chain([&extras.path, &selection.loading.catalog]).flatten().cloned());
        output::check_distinct(
            [baseline_path].into_iter().chain(destinations.iter().filter_map(|to| to.path.as_ref())),
            inputs,
        )?;
        let mut names = Names::known(ontology);
        sources.read(&mut names, &mut options)?;
        terminal::warn(&names.finish());
        let spinner = terminal::spinner("Reasoning");
        let mut warnings = Vec::new();
        let (mut report, earlier) =
            check_since(ontology, &options, &baseline, &|progress| show(&spinner, progress), || {
                let earlier;
                (earlier, warnings) = reader?.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause));
                earlier.map(kept_to_the_end)
            });
        report.warnings.extend(warnings);
        Ok::<_, Error>((&*ontology, report, earlier))
    })?;
    let folder = baseline_path.with_file_name("");
    let inputs = Inputs {
        given: selection.inputs.iter().map(|path| paths::relative(path, &folder)).collect(),
        are_configured: extras.are_inputs_configured,
        exists: &|name| folder.join(name).is_file(),
    };
    let earlier = earlier.as_ref().map(|(ontology, report)| (*ontology, report));
    let updates = arguments.update_baseline;
    if updates {
        // A curator may have decided findings on the review page while the check ran.
        baseline = baseline_file.read()?;
    }
    let dropped = Gate { ontology, baseline: &mut baseline, inputs, earlier, updates }.pass(&mut report);
    terminal::warn(&report.warnings);
    for entry in dropped {
        let note = if entry.note.is_empty() { String::new() } else { format!(" (note: {})", entry.note) };
        terminal::say(one_line(&format!(
            "Dropped the stale baseline entry {}: {}{note}",
            entry.id, entry.message
        )));
    }
    let mut staged = Vec::new();
    if updates {
        staged.push(output::stage(Some(baseline_path), |out| out.write_all(baseline.to_json().as_bytes()))?);
    }

    let mut settings = Settings::default();
    settings.fail_on =
        arguments.fail_on.or(extras.fail_on).map_or(settings.fail_on, |level| level.severity());
    settings.verbose = arguments.verbose;
    settings.mapping_license = extras.mapping_license;
    let wants = |format| destinations.iter().any(|to| to.format == format);
    if wants(Format::Sarif) || wants(Format::Github) {
        let each = ontology
            .files()
            .iter()
            .map(|file| (file.name.clone(), checked_file(&file.name, wants(Format::Sarif))));
        settings.files = each.collect();
    }
    for destination in &destinations {
        settings.colour = destination.has_colour();
        settings.screen = screen.filter(|_| destination.path.is_none() && !asks_for_all);
        staged.push(output::stage(destination.path.as_deref(), |out| {
            write_report(out, &report, destination.format, &settings)
        })?);
    }
    staged.into_iter().try_for_each(output::Staged::commit)?;
    if destinations.iter().all(|to| to.path.is_some() || to.format != Format::Text) {
        terminal::say(summary_line(&report));
    }
    let advice = match (task, screen) {
        (Task::Check, Some(_)) => next_step::after_check(&report),
        (Task::Define, Some(_)) => next_step::after_define(&report),
        (Task::Define, None) if !report.findings.is_empty() => Some(HOW_TO_DEFINE.to_owned()),
        (_, None) => None,
    };
    advice.into_iter().for_each(terminal::say);
    let has_failed = report.findings.iter().any(|finding| settings.fails(finding.severity));
    Ok(if has_failed {
        Exit::Failure
    } else if report.is_complete() {
        Exit::Success
    } else {
        Exit::OutOfBudget
    })
}

/// Formats and outputs pair up in order. A format without an output goes to standard output.
fn destinations(arguments: &Check, extras: &mut Extras) -> Result<Vec<Destination>, Error> {
    let count = arguments.formats.len().max(arguments.outputs.len());
    let given = (0..count).map(|at| {
        Destination::new(arguments.outputs.get(at).cloned(), arguments.formats.get(at).copied(), is_for_check)
    });
    let mut destinations = given.collect::<Result<Vec<_>, _>>()?;
    if destinations.is_empty() {
        destinations.append(&mut extras.outputs);
        if destinations.iter().all(|to| to.path.is_some()) {
            destinations.push(Destination::TERMINAL);
        }
    }
    if destinations.iter().filter(|to| to.path.is_none()).count() > 1 {
        return Err(Error::new("--format", "only one format can go to standard output")
            .with_help("give each an --output"));
    }
    Ok(destinations)
}

fn checked_file(name: &str, with_widths: bool) -> CheckedFile {
    // A pipe cannot be read again.
    let source = Some(Path::new(name))
        .filter(|path| with_widths && path.is_file())
        .and_then(|path| Source::open(path).ok());
    let widths =
        source.iter().flat_map(|source| source.text().lines()).map(|line| line.encode_utf16().count() as u32);
    CheckedFile {
        path: paths::in_repository(Path::new(name)).unwrap_or_else(|| name.to_owned()),
        line_widths: widths.collect(),
    }
}

fn show(spinner: &ProgressBar, progress: Progress) {
    spinner.set_message(match progress {
        Progress::Solving(done, total) => format!("Solving pair {done} of at most {total}"),
        Progress::Defining(done, total) => format!("Defining class {done} of {total}"),
        Progress::Searching => "Searching".to_owned(),
        _ => "Reasoning".to_owned(),
    });
}

/// The ontology at a commit, unless it cannot be read. What is not known of it goes into `warnings`.
fn earlier_version(
    commit: Commit,
    selection: &Selection,
    mut loading: LoadOptions,
    warnings: &mut Vec<String>,
) -> Option<Ontology> {
    let mut paths = Vec::new();
    for input in &selection.inputs {
        match commit.earlier_path(input) {
            Some(path) => paths.push(path),
            None => warnings
                .push(format!("the earlier version has no {}, so all of it counts as new", input.display())),
        }
    }
    loading.ignore_missing_imports = true;
    // Both versions are checked with today's vocabularies, which are read once.
    loading.vocabularies.clear();
    loading.catalog = loading.catalog.filter(|path| commit.exists(path));
    let unreadable = |cause: &Error| {
        format!("the earlier version cannot be read, so every finding counts as new: {cause}")
    };
    let earlier = Ontology::load_from(&commit, &paths, &loading)
        .inspect_err(|cause| warnings.push(unreadable(cause)))
        .ok()?;
    let missing = earlier.missing_imports().iter().filter(|_| !selection.loading.ignore_missing_imports);
    warnings.extend(missing.map(|iri| {
        format!("the earlier version lacks the import {iri}, so what follows from it counts as new")
    }));
    let untracked =
        commit.taken_from_disk().into_iter().filter(|path| files_of(&earlier).any(|read| read == *path));
    warnings.extend(
        untracked.map(|path| format!("git does not track {}, so both versions use today's", path.display())),
    );
    Some(earlier)
}
