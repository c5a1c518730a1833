//! `dismatch fix`

mod found;
mod named;

use dismatch_owl::Error;
use dismatch_report::one_line;

use self::found::Found;
use super::kept_to_the_end;
use crate::arguments::Fix;
use crate::project::Project;
use crate::repairs::Repairs;
use crate::repairs::account::Detail;
use crate::{Exit, output, terminal};

fn say(text: &str) {
    terminal::say(one_line(text));
}

pub(crate) fn run(arguments: &Fix) -> Result<Exit, Error> {
    let project = &*kept_to_the_end(Project::open(arguments.selection.clone())?);
    let ontology = project.session.ontology();
    let mut tasks = named::tasks(ontology, arguments)?;
    let found = Found::new(project, arguments)?;
    let repairs = {
        let _spinner = terminal::spinner("Editing");
        tasks.extend(found.jobs.iter().map(|job| job.task(project)));
        Repairs::plan(project, tasks)
    };
    let detail = if arguments.verbose { Detail::Full } else { Detail::Brief };
    repairs.account.lines(ontology, detail).iter().for_each(|line| say(line));
    if arguments.diff {
        output::stage(None, |out| out.write_all(&repairs.diff()))?.commit()?;
    } else {
        repairs.write(project, &mut |file| say(&format!("Edited {}.", file.path.display())))?;
    }
    say_what_is_left(&repairs, &found);
    say(&summary(arguments, &repairs, &found));
    Ok(if !repairs.by_hand.is_empty() {
        Exit::Failure
    } else if found.is_partial {
        Exit::OutOfBudget
    } else {
        Exit::Success
    })
}

fn say_what_is_left(repairs: &Repairs, found: &Found) {
    for line in &repairs.by_hand {
        say(&format!("By hand: {line}"));
    }
    for review in &found.lost {
        say(&format!(
            "The accepted finding {} is gone, or now suggests something else: {}",
            review.id, review.message
        ));
    }
    for (caution, count) in &found.held_back {
        say(&format!("Fixes that {caution}, and need an accepted finding or --finding: {count}."));
    }
    terminal::warn(&found.warnings);
}

fn summary(arguments: &Fix, repairs: &Repairs, found: &Found) -> String {
    let verb = if arguments.diff { "Would fix" } else { "Fixed" };
    match (repairs.account.made.len(), repairs.by_hand.len()) {
        (0, 0) if arguments.leaves_it_to_baseline() && found.lost.is_empty() => {
            "No finding is accepted. Accept some in `dismatch review`, or pass --rule, --finding or --merge."
                .into()
        }
        (0, 0) => "Nothing to fix.".into(),
        (made, left) => format!("{verb} {made}, left {left} to be done by hand."),
    }
}
