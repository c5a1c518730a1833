//! Edits as the page shows them: what each does, what follows from it, and the diff.

use std::collections::HashMap;

use dismatch_check::{Baseline, BaselineEntry, Report, Verdict};
use dismatch_edit::{Gain, gains_of_merging};
use dismatch_el::ClassId;
use serde_json::{Value, json};

use super::following::Follower;
use crate::project::Project;
use crate::repairs::account::{Detail, Merge, Wording};
use crate::repairs::{Draft, jobs};

/// Of what newly follows from one merge, this many groups of classes are listed, each with this many names.
const LISTED_GAINS: usize = 50;
const LISTED_CLASSES: usize = 30;

/// What a verdict on these findings would do, before anybody has given it. `report` must be that of `project`.
pub(super) fn foreseen(
    follower: &Follower,
    project: &Project,
    report: &Report,
    ids: &[String],
    verdict: &Verdict,
) -> Value {
    let shown: Vec<_> = ids.iter().filter_map(|id| follower.shown(id)).collect();
    let mut baseline = Baseline::default();
    baseline.decide(&Vec::from_iter(shown.iter().map(|finding| &**finding)), verdict, |_| true);
    let (jobs, lost) = jobs::accepted(project, &baseline, report, |_| true);
    let draft = Draft::new(project, jobs.iter().map(|job| job.task(project)).collect());
    described(project, &draft, &lost)
}

/// `lost` are the accepted entries whose finding is gone.
pub(super) fn described(project: &Project, draft: &Draft, lost: &[BaselineEntry]) -> Value {
    let wording = Wording::new(project.ontology(), Detail::Full);
    let id = |entry: &Option<BaselineEntry>| entry.as_ref().map(|entry| entry.id.clone());
    let of_merge = |gains: &[Gain], merge| described_gains(&wording, &surprises_first(project, gains, merge));
    let made = draft.account.made.iter().map(|made| {
        let gains = made.gains.as_ref().zip(made.merge.as_ref()).map(|(gains, merge)| of_merge(gains, merge));
        json!({
            "id": id(&made.entry),
            "place": made.place,
            "instruction": made.instruction,
            "kind": made.kind,
            "remarks": made.remarks,
            "note": made.note(),
            "gains": gains,
        })
    });
    let budget = project.options().budget;
    let by_hand = draft.account.by_hand.iter().map(|left| {
        // A curator who merges by hand needs to know what follows just as much.
        let gains = left.merge.as_ref().and_then(|merge| {
            let reasoner = project.session.reasoner();
            let gains = gains_of_merging(project.ontology(), reasoner, &merge.classes, &budget)?;
            Some(of_merge(&gains, merge))
        });
        json!({
            "id": id(&left.entry),
            "place": left.place,
            "instruction": left.instruction,
            "reason": left.reason,
            "gains": gains,
        })
    });
    json!({
        "made": Vec::from_iter(made),
        "by_hand": Vec::from_iter(by_hand),
        "lost": lost,
        "joint_gains": described_gains(&wording, &draft.account.joint_gains),
        "diff": String::from_utf8_lossy(&draft.diff()),
    })
}

/// The subclasses of a loser come below the survivor. That is to be expected, so it is said only of those that gain
/// nothing else, and last.
fn surprises_first(project: &Project, gains: &[Gain], merge: &Merge) -> Vec<Gain> {
    let ontology = project.ontology();
    let is_below = |sub, sup| project.session.reasoner().is_below(ontology.term(sub), ontology.term(sup));
    let mut groups: Vec<Gain> = Vec::new();
    let mut positions = HashMap::new();
    let mut expected = Gain { classes: Vec::new(), superclasses: vec![merge.survivor] };
    for gain in gains {
        for &class in &gain.classes {
            let is_concerned = merge.classes.iter().any(|&above| is_below(class, above));
            let is_surprise = |above: &ClassId| {
                if *above == merge.survivor { !is_concerned } else { !merge.classes.contains(above) }
            };
            let superclasses: Vec<_> = gain.superclasses.iter().copied().filter(is_surprise).collect();
            if superclasses.is_empty() {
                if gain.superclasses.contains(&merge.survivor) && !merge.classes.contains(&class) {
                    expected.classes.push(class);
                }
                continue;
            }
            let position = *positions.entry(superclasses.clone()).or_insert(groups.len());
            match groups.get_mut(position) {
                Some(group) => group.classes.push(class),
                None => groups.push(Gain { classes: vec![class], superclasses }),
            }
        }
    }
    if !expected.classes.is_empty() {
        groups.push(expected);
    }
    groups
}

fn described_gains(wording: &Wording<'_>, gains: &[Gain]) -> Value {
    let names = |classes: &[ClassId]| {
        let first: Vec<_> = classes.iter().take(LISTED_CLASSES).map(|&class| wording.name(class)).collect();
        json!({ "first": first, "count": classes.len() })
    };
    let groups = gains.iter().take(LISTED_GAINS);
    let groups = groups
        .map(|gain| json!({ "classes": names(&gain.classes), "superclasses": names(&gain.superclasses) }));
    json!({
        "groups": Vec::from_iter(groups),
        "group_count": gains.len(),
        "class_count": gains.iter().map(|gain| gain.classes.len()).sum::<usize>(),
    })
}
