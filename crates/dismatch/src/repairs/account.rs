//! What the fixes did, in lines for a curator.

use dismatch_edit::Gain;
use dismatch_el::ClassId;
use dismatch_owl::Ontology;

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

/// One repair that is among the edits.
pub(crate) struct Made {
    pub(crate) line: String,
    /// What it removes or leaves behind.
    pub(crate) remarks: Vec<String>,
    /// What newly follows, if it merges classes.
    pub(crate) gains: Option<Vec<Gain>>,
}

#[derive(Default)]
pub(crate) struct Account {
    pub(crate) made: Vec<Made>,
    /// What only follows from several repairs together.
    pub(crate) joint_gains: Vec<Gain>,
}

impl Detail {
    fn limit(self, in_brief: usize) -> usize {
        if self == Self::Brief { in_brief } else { usize::MAX }
    }
}

fn labels(ontology: &Ontology, classes: &[ClassId], detail: Detail) -> String {
    let limit = detail.limit(LISTED_CLASSES);
    let shown: Vec<_> =
        classes.iter().take(limit).map(|&class| format!("'{}'", ontology.class(class).label())).collect();
    match classes.len().saturating_sub(limit) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

fn gain_lines(ontology: &Ontology, gains: &[Gain], detail: Detail) -> Vec<String> {
    let limit = detail.limit(LISTED_GAINS);
    let line = |Gain { classes, superclasses }: &Gain| {
        let [below, above] = [classes, superclasses].map(|classes| labels(ontology, classes, detail));
        format!("  Newly follows: {below} SubClassOf {above}.")
    };
    let mut lines: Vec<_> = gains.iter().take(limit).map(line).collect();
    let longest = gains.iter().map(|gain| gain.classes.len().max(gain.superclasses.len())).max().unwrap_or(0);
    if gains.len() > limit || longest > detail.limit(LISTED_CLASSES) {
        let count: usize = gains.iter().map(|gain| gain.classes.len() * gain.superclasses.len()).sum();
        lines.push(format!("  In all, {count} subsumptions are new. `dismatch fix --verbose` lists them."));
    }
    lines
}

impl Account {
    pub(crate) fn lines(&self, ontology: &Ontology, detail: Detail) -> Vec<String> {
        let mut lines = Vec::new();
        let mut unlisted = 0;
        for (at, Made { line, remarks, gains }) in self.made.iter().enumerate() {
            if at >= detail.limit(LISTED_FIXES) && remarks.is_empty() && gains.is_none() {
                unlisted += 1;
                continue;
            }
            lines.push(line.clone());
            lines.extend(remarks.iter().map(|remark| format!("  {remark}")));
            match gains.as_deref() {
                Some([]) => lines.push("  No new subsumption follows.".into()),
                Some(gains) => lines.extend(gain_lines(ontology, gains, detail)),
                None => {}
            }
        }
        if unlisted > 0 {
            lines.push(format!("… and {unlisted} more."));
        }
        if !self.joint_gains.is_empty() {
            lines.push("From these fixes together:".into());
            lines.extend(gain_lines(ontology, &self.joint_gains, detail));
        }
        lines
    }
}
