//! The repairs that the command line spells out, with no finding behind them.

use dismatch_check::{Repair, label_and_id, location};
use dismatch_el::ClassId;
use dismatch_owl::{Error, Names, Ontology};

use crate::arguments::Fix;
use crate::repairs::Task;

fn task(ontology: &Ontology, class: ClassId, repair: Repair) -> Task {
    let place = location(ontology, ontology.class(class).origin).to_string();
    Task { place, repair: Ok(repair), is_chosen: true, entry: None }
}

/// The two values of each use of an option.
fn pairs(values: &[String]) -> impl Iterator<Item = (&str, &str)> {
    values.chunks_exact(2).map(|pair| (&*pair[0], &*pair[1]))
}

pub(super) fn tasks(ontology: &Ontology, arguments: &Fix) -> Result<Vec<Task>, Error> {
    let mut names = Names::of(ontology);
    let mut tasks = Vec::new();
    for (loser, survivor) in pairs(&arguments.merges) {
        let loser = names.class("--merge", loser)?;
        let survivor = names.class("--merge", survivor)?;
        if loser == survivor {
            let message = format!("{} cannot be merged into itself", label_and_id(ontology, loser));
            return Err(Error::new("--merge", message).with_help("name the two classes by their ids"));
        }
        tasks.push(task(ontology, loser, Repair::merge(ontology, &[loser], survivor)));
    }
    for (class, label) in pairs(&arguments.renamings) {
        let class = names.class("--rename", class)?;
        tasks.push(task(ontology, class, Repair::rename(ontology, class, label)));
    }
    for (class, synonym) in pairs(&arguments.weakenings) {
        let class = names.class("--weaken", class)?;
        let repair = Repair::weaken(ontology, class, synonym, arguments.scope.unwrap_or_default());
        tasks.push(task(ontology, class, repair));
    }
    Ok(tasks)
}
