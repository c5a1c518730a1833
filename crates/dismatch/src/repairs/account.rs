//! What the fixes did, in lines for a curator.

use std::cell::LazyCell;
use std::collections::HashSet;

use dismatch_check::{BaselineEntry, Fix, label_and_id};
use dismatch_edit::Gain;
use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use serde::Serialize;

/// In brief, fixes that need no comment are only counted beyond this many.
const LISTED_FIXES: usize = 20;
/// In brief, what follows from a merge takes at most this many lines.
const LISTED_GAINS: usize = 8;
/// In brief, a list of classes is cut after this many.
const LISTED_CLASSES: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Long lists are cut. What was removed is always said in full.
    Brief,
    Full,
}

/// What a repair does, from the slightest change to the gravest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    Tidying,
    Name,
    Definition,
    Merge,
}

impl Kind {
    pub(super) fn of(fixes: &[Fix]) -> Self {
        let each = fixes.iter().map(|fix| match fix {
            Fix::Remove(_) => Self::Tidying,
            Fix::Rename { .. } | Fix::Weaken { .. } => Self::Name,
            Fix::Define(..) => Self::Definition,
            Fix::Merge { .. } => Self::Merge,
        });
        each.max().unwrap_or(Self::Tidying)
    }
}

/// The classes that one repair turns into one.
pub(crate) struct Merge {
    pub(crate) survivor: ClassId,
    /// The survivor is among them.
    pub(crate) classes: Vec<ClassId>,
}

impl Merge {
    /// The merges of one repair all have the same survivor.
    pub(super) fn of(fixes: &[Fix]) -> Option<Self> {
        let mut merge = None;
        for fix in fixes {
            if let Fix::Merge { survivor, loser } = *fix {
                merge.get_or_insert_with(|| Self { survivor, classes: vec![survivor] }).classes.push(loser);
            }
        }
        merge
    }
}

/// One repair that is left to a curator.
pub(crate) struct Left {
    pub(crate) place: String,
    /// What was tried, if anything was.
    pub(crate) instruction: Option<String>,
    /// After an instruction it is a clause that can follow "because". Otherwise it is whole sentences.
    pub(crate) reason: String,
    pub(crate) merge: Option<Merge>,
    pub(crate) entry: Option<BaselineEntry>,
}

impl Left {
    pub(crate) fn line(&self) -> String {
        let Self { place, reason, .. } = self;
        match &self.instruction {
            Some(instruction) => format!("{place}: {instruction}. It was left, because {reason}."),
            None => format!("{place}: {reason}"),
        }
    }
}

/// One repair that is among the edits.
pub(crate) struct Made {
    pub(crate) place: String,
    pub(crate) instruction: String,
    pub(crate) kind: Kind,
    pub(crate) merge: Option<Merge>,
    pub(crate) entry: Option<BaselineEntry>,
    /// What it removes or leaves behind.
    pub(crate) remarks: Vec<String>,
    /// What newly follows, if it merges classes.
    pub(crate) gains: Option<Vec<Gain>>,
}

impl Made {
    /// What a curator has noted on the entry, which goes once the repair is written.
    pub(crate) fn note(&self) -> Option<&str> {
        self.entry.as_ref().map(|entry| entry.note.as_str()).filter(|note| !note.is_empty())
    }
}

#[derive(Default)]
pub(crate) struct Account {
    pub(crate) made: Vec<Made>,
    pub(crate) by_hand: Vec<Left>,
    /// What only follows from several repairs together.
    pub(crate) joint_gains: Vec<Gain>,
}

impl Detail {
    fn limit(self, in_brief: usize) -> usize {
        if self == Self::Brief { in_brief } else { usize::MAX }
    }
}

/// Words what newly follows.
pub(crate) struct Wording<'o> {
    ontology: &'o Ontology,
    detail: Detail,
    /// Classes that are merged often have the same label, and then need their ids.
    shared_labels: HashSet<&'o str>,
}

impl<'o> Wording<'o> {
    pub(crate) fn new(ontology: &'o Ontology, detail: Detail) -> Self {
        let mut seen = HashSet::new();
        let labels = ontology.classes().map(|class| ontology.class(class).label());
        Self { ontology, detail, shared_labels: labels.filter(|&label| !seen.insert(label)).collect() }
    }

    pub(crate) fn name(&self, class: ClassId) -> String {
        let label = self.ontology.class(class).label();
        if self.shared_labels.contains(label) {
            label_and_id(self.ontology, class)
        } else {
            format!("'{label}'")
        }
    }

    fn names(&self, classes: &[ClassId]) -> String {
        let limit = self.detail.limit(LISTED_CLASSES);
        let shown: Vec<_> = classes.iter().take(limit).map(|&class| self.name(class)).collect();
        match classes.len().saturating_sub(limit) {
            0 => shown.join(", "),
            more => format!("{} and {more} more", shown.join(", ")),
        }
    }

    fn gains(&self, gains: &[Gain]) -> Vec<String> {
        let limit = self.detail.limit(LISTED_GAINS);
        let line = |gain: &Gain| {
            format!(
                "  Newly follows: {} SubClassOf {}.",
                self.names(&gain.classes),
                self.names(&gain.superclasses)
            )
        };
        let mut lines: Vec<_> = gains.iter().take(limit).map(line).collect();
        let longest =
            gains.iter().map(|gain| gain.classes.len().max(gain.superclasses.len())).max().unwrap_or(0);
        if gains.len() > limit || longest > self.detail.limit(LISTED_CLASSES) {
            let count: usize = gains.iter().map(|gain| gain.classes.len() * gain.superclasses.len()).sum();
            lines.push(format!(
                "  In all, classes get {count} new ancestors. `dismatch fix --verbose` lists them."
            ));
        }
        lines
    }
}

impl Account {
    pub(crate) fn lines(&self, ontology: &Ontology, detail: Detail) -> Vec<String> {
        // Only merges need it, and it looks at every class.
        let wording = LazyCell::new(|| Wording::new(ontology, detail));
        let mut lines = Vec::new();
        let mut unlisted = 0;
        for (at, made) in self.made.iter().enumerate() {
            let Made { place, instruction, remarks, gains, .. } = made;
            let note = made.note();
            let needs_comment = !remarks.is_empty() || gains.is_some() || note.is_some();
            if at >= detail.limit(LISTED_FIXES) && !needs_comment {
                unlisted += 1;
                continue;
            }
            lines.push(format!("{place}: {instruction}"));
            lines.extend(remarks.iter().map(|remark| format!("  {remark}")));
            lines.extend(note.map(|note| format!("  Its note leaves the baseline: {note}")));
            match gains.as_deref() {
                Some([]) => lines.push("  No class gets a new ancestor.".into()),
                Some(gains) => lines.extend(wording.gains(gains)),
                None => {}
            }
        }
        if unlisted > 0 {
            lines.push(format!("… and {unlisted} more."));
        }
        if !self.joint_gains.is_empty() {
            lines.push("From these fixes together:".into());
            lines.extend(wording.gains(&self.joint_gains));
        }
        lines
    }
}
