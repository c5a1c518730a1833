//! `dismatch fix`

mod named;

use dismatch_owl::Error;
use dismatch_report::one_line;

use super::kept_to_the_end;
use crate::arguments::Fix;
use crate::project::Project;
use crate::repairs::Repairs;
use crate::repairs::account::{Account, Detail};
use crate::repairs::found::{Found, Wanted};
use crate::{Exit, output, terminal};

fn say(text: &str) {
    terminal::say(one_line(text));
}

impl Fix {
    fn wanted(&self) -> Wanted<'_> {
        Wanted { rules: &self.rules, findings: &self.findings, definitions: self.definitions }
    }

    /// Whether no option says what to fix, so that the baseline does.
    fn leaves_it_to_baseline(&self) -> bool {
        let spelled_out = [&self.merges, &self.renamings, &self.weakenings];
        self.wanted().is_left_to_baseline() && spelled_out.iter().all(|values| values.is_empty())
    }
}

fn found(project: &Project, arguments: &Fix) -> Result<Found, Error> {
    let wanted = arguments.wanted();
    let is_all_spelled_out = wanted.is_left_to_baseline() && !arguments.leaves_it_to_baseline();
    let mut found = if is_all_spelled_out { Found::default() } else { Found::new(project, &wanted)? };
    for name in &arguments.kept {
        found.keep(project, name)?;
    }
    Ok(found)
}

pub(crate) fn run(arguments: &Fix) -> Result<Exit, Error> {
    let project = &*kept_to_the_end(Project::open(&arguments.selection, &[])?);
    let ontology = project.ontology();
    let mut tasks = named::tasks(ontology, arguments)?;
    let found = found(project, arguments)?;
    let repairs = {
        let _spinner = terminal::spinner("Editing");
        tasks.extend(found.tasks(project));
        Repairs::plan(project, tasks)
    };
    let detail = if arguments.verbose { Detail::Full } else { Detail::Brief };
    let account = &repairs.draft.account;
    account.lines(ontology, detail).iter().for_each(|line| say(line));
    if arguments.diff {
        output::stage(None, |out| out.write_all(&repairs.draft.diff()))?.commit()?;
    } else {
        repairs.write(project, &mut |file| say(&format!("Edited {}.", file.path.display())))?;
    }
    say_what_is_left(account, &found);
    say(&summary(arguments, account, &found));
    Ok(if !account.by_hand.is_empty() {
        Exit::Failure
    } else if found.is_partial {
        Exit::OutOfBudget
    } else {
        Exit::Success
    })
}

fn say_what_is_left(account: &Account, found: &Found) {
    for left in &account.by_hand {
        say(&format!("By hand: {}", left.line()));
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

fn summary(arguments: &Fix, account: &Account, found: &Found) -> String {
    let verb = if arguments.diff { "Would fix" } else { "Fixed" };
    match (account.made.len(), account.by_hand.len()) {
        (0, 0) if arguments.leaves_it_to_baseline() && found.lost.is_empty() => {
            "No finding is accepted. Accept some in `dismatch review`, or pass --rule, --finding or --merge."
                .into()
        }
        (0, 0) => "Nothing to fix.".into(),
        (made, left) => format!("{verb} {made}, left {left} to be done by hand."),
    }
}
