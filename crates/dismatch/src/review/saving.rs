//! Writes a page's decisions and notes into the baseline.
//!
//! A page numbers its changes, and starts each request with the first that is not confirmed. So requests may overtake
//! each other, fail or come twice, and each change is still made once and in its order.

use std::collections::{HashMap, HashSet};
use std::sync::Mutex;

use dismatch_check::{Baseline, Decision, Finding, Verdict};
use dismatch_owl::Error;
use serde::Deserialize;

use super::following::{Follower, Latest};
use super::locked;

/// What a page calls itself until it is closed or loaded again.
#[derive(Clone, PartialEq, Eq, Hash, Deserialize)]
pub(super) struct PageId(String);

#[derive(Deserialize)]
pub(super) struct Numbered {
    number: u64,
    #[serde(flatten)]
    change: Change,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Change {
    Decide {
        ids: Vec<String>,
        verdict: Verdict,
        /// If it is given, a finding with another decision is left as it is.
        replaces: Option<Vec<Decision>>,
    },
    Note {
        id: String,
        text: String,
        /// The text that the page had before.
        was: String,
    },
}

/// For each page, the number of its last change that is on disk.
#[derive(Default)]
pub(super) struct Receipts(Mutex<HashMap<PageId, u64>>);

impl Receipts {
    pub(super) fn last_saved(&self, page: &PageId) -> u64 {
        locked(&self.0).get(page).copied().unwrap_or(0)
    }

    /// Returns the number of the page's last change that is on disk.
    pub(super) fn save(&self, follower: &Follower, page: PageId, changes: &[Numbered]) -> Result<u64, Error> {
        let mut receipts = locked(&self.0);
        let mut last = receipts.get(&page).copied().unwrap_or(0);
        let Latest { reading, checked, .. } = follower.latest();
        let mut edit = reading.project.baseline.edit()?;
        for Numbered { number, change } in changes {
            if *number > last {
                change.make(follower, &mut edit.baseline)?;
                last = *number;
            }
        }
        edit.save()?;
        receipts.insert(page, last);
        // What was accepted as the answer to a question joins the list, so that it is still there after a reload.
        let listed: HashSet<_> = checked.report.findings.iter().map(|finding| &finding.id).collect();
        if changes.iter().flat_map(|numbered| numbered.change.accepted_ids()).any(|id| !listed.contains(id)) {
            follower.check_again();
        }
        Ok(last)
    }
}

impl Change {
    fn accepted_ids(&self) -> &[String] {
        match self {
            Self::Decide { ids, verdict, .. } if verdict.decision == Decision::Accepted => ids,
            _ => &[],
        }
    }

    fn make(&self, follower: &Follower, baseline: &mut Baseline) -> Result<(), Error> {
        let unknown = |id: &str| Error::new("review", format!("no finding has the id {id}"));
        match self {
            Self::Decide { ids, verdict, replaces } => {
                let may_replace =
                    |decision| replaces.as_ref().is_none_or(|listed| listed.contains(&decision));
                let mut shown = Vec::new();
                for id in ids {
                    match follower.shown(id) {
                        Some(finding) => shown.push(finding),
                        // The preview of Apply lists entries without a finding, and can withdraw them.
                        None if verdict.decision == Decision::Open => baseline.withdraw(id),
                        None => return Err(unknown(id)),
                    }
                }
                let findings: Vec<&Finding> = shown.iter().map(|finding| &**finding).collect();
                baseline.decide(&findings, verdict, may_replace);
            }
            Self::Note { id, text, was } => {
                let finding = follower.shown(id).ok_or_else(|| unknown(id))?;
                baseline.note(&finding, |stored| merged_note(stored, was, text));
            }
        }
        Ok(())
    }
}

/// The stored note after a page has changed `was` into `text`. What somebody else wrote meanwhile stays.
fn merged_note(stored: &str, was: &str, text: &str) -> String {
    if stored == was || stored == text {
        return text.to_owned();
    }
    // With a line end on either side, only whole lines are found.
    let framed = format!("\n{stored}\n");
    let own = if was.is_empty() { None } else { framed.rsplit_once(&format!("\n{was}\n")) };
    let (before, after) = own.unwrap_or((stored, ""));
    let parts = [before.trim_matches('\n'), text, after.trim_matches('\n')];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::merged_note;

    #[test]
    fn a_note_keeps_what_another_page_wrote() {
        for (stored, was, text, expected) in [
            ("old", "old", "new", "new"),
            ("old", "old", "", ""),
            ("same", "", "same", "same"),
            ("theirs", "", "mine", "theirs\nmine"),
            ("theirs\nmi", "mi", "mine", "theirs\nmine"),
            ("mi\ntheirs", "mi", "mine", "mine\ntheirs"),
            ("theirs\nmine", "mine", "", "theirs"),
            ("a banana", "a", "a cat", "a banana\na cat"),
            ("", "old", "new", "new"),
        ] {
            assert_eq!(merged_note(stored, was, text), expected, "{stored:?} {was:?} {text:?}");
        }
    }
}
