//! Which files of a folder are its ontology.

mod file;
mod survey;

use std::path::{Path, PathBuf};

use dismatch_owl::{Error, ontology_files};
use rayon::prelude::*;

use self::file::File;
use self::survey::Survey;
use crate::terminal;

/// How many other files are named.
const SHOWN: usize = 8;

fn listed(lines: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = lines.len().saturating_sub(most);
    let lines = lines.take(most).chain((more > 0).then(|| format!("and {more} more")));
    lines.map(|line| format!("\n  {}", dismatch_report::one_line(&line))).collect()
}

/// Says what it chose, and what else it saw.
fn ontology_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let paths = ontology_files(folder, usize::MAX);
    let files = paths.par_iter().map(|path| File::new(path, folder, &paths));
    let (files, flawed): (Vec<_>, Vec<_>) =
        files.partition(|file| file.header.flaw.is_none() || file.header.has_classes);
    // Most JSON is not meant as an ontology.
    let flawed =
        flawed.iter().filter(|file| file.path.extension().is_none_or(|extension| extension != "json"));
    let flawed: Vec<_> = flawed
        .map(|file| {
            format!(
                "{} cannot be read: {}",
                file.path.display(),
                file.header.flaw.as_deref().unwrap_or_default()
            )
        })
        .collect();
    let survey = Survey::new(files, folder);
    let others = |chosen: &[usize]| {
        let unread = (0..survey.files.len())
            .filter(|at| chosen.iter().all(|&root| !survey.closures[root].contains(at)));
        let mut unread: Vec<_> = unread.collect();
        unread.sort_by_key(|&at| survey.files[at].standing);
        listed(
            flawed
                .iter()
                .cloned()
                .chain(unread.into_iter().map(|at| survey.why_not(at, chosen)))
                .collect::<Vec<_>>()
                .into_iter(),
            SHOWN,
        )
    };
    let names = |chosen: &[usize]| {
        chosen.iter().map(|&at| survey.files[at].path.display().to_string()).collect::<Vec<_>>()
    };
    let error = |message, help: String| Error::new(folder.display().to_string(), message).with_help(help);
    match survey.choose() {
        Ok((chosen, reason)) => {
            terminal::say(format!(
                "Chose this, because {reason}:{}",
                listed(names(&chosen).into_iter(), SHOWN)
            ));
            let left_out = others(&chosen);
            if !left_out.is_empty() {
                terminal::say(format!("Left out:{left_out}"));
            }
            Ok(chosen.into_iter().map(|at| survey.files[at].path.clone()).collect())
        }
        Err(tied) if tied.is_empty() => {
            Err(error("no ontology with classes was found here", format!("name its file{}", others(&[]))))
        }
        Err(tied) => Err(error(
            "several ontologies here are equally likely",
            format!("name those that you want:{}", listed(names(&tied).into_iter(), usize::MAX)),
        )),
    }
}

/// Puts its ontology in the place of each folder.
pub(crate) fn files(inputs: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let each =
        inputs.iter().map(|path| if path.is_dir() { ontology_in(path) } else { Ok(vec![path.clone()]) });
    Ok(each.collect::<Result<Vec<_>, _>>()?.concat())
}
