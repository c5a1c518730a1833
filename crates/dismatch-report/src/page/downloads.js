// The decisions as files that `check` and `fix` read. Each includes what the report was made with, and can replace it.

import { download } from "./dom.js";
import { data, findings, isComparison } from "./findings.js";
import { axiomsOf, isSameVerdict, verdictOf } from "./reviews.js";
import { reviewOf, stateOf, store, suggestionWith } from "./store.js";
import { forbiddenInBrowser } from "./stored.js";
import { asJson } from "./text.js";

/** @import { Entry, Finding } from "./types.js" */

/** @param {Finding} finding */
function acceptedSuggestion(finding) {
  if (stateOf(finding) !== "accepted") return undefined;
  return suggestionWith(finding, reviewOf(finding).choice) ?? finding.suggestions[0];
}

/**
 * @param {Finding} finding
 * @returns {Entry}
 */
function entryOf(finding) {
  const review = reviewOf(finding);
  const { id, rule, message } = finding;
  const classes = finding.classes.map((one) => one.iri);
  // A check of the ontology alone must not take a pair from a comparison for gone.
  const cause = isComparison() ? [`across ontologies: ${classes.join(" ")}`] : undefined;
  const chosen = rule === "duplicate-name" ? undefined : acceptedSuggestion(finding);
  const { decision, ...wishes } = verdictOf(review);
  const accepted = decision === "accepted" && { ...wishes, choice: wishes.choice ?? (chosen && axiomsOf(chosen)) };
  return { id, rule, message, classes, cause, ...accepted, decision, note: review.note };
}

/**
 * The first version of the format that can hold an entry.
 * @param {Entry} entry
 */
function leastVersion(entry) {
  if (entry.decision === "open" || entry.apart) return 5;
  if (entry.rename || entry.weaken) return 4;
  return entry.choice || entry.keep ? 3 : 2;
}

export function downloadBaseline() {
  const entries = new Map(store.entries().map((entry) => [entry.id, entry]));
  for (const finding of findings) {
    const review = reviewOf(finding);
    const old = entries.get(finding.id);
    if (review.decision === "open" && !review.note) {
      entries.delete(finding.id);
    } else if (!old || !isSameVerdict(old, review) || old.note !== review.note) {
      entries.set(finding.id, entryOf(finding));
    }
  }
  const sorted = [...entries.values()].sort((one, other) => (one.id < other.id ? -1 : 1));
  const version = sorted.reduce((latest, entry) => Math.max(latest, leastVersion(entry)), 2);
  download("dismatch-baseline.json", `${asJson({ version, findings: sorted }, 2)}\n`);
}

export function downloadConstraints() {
  const known = data.report.constraints;
  const added = Object.entries(forbiddenInBrowser())
    .filter(([constraint]) => !known.includes(constraint))
    .sort()
    .map(([constraint, wording]) => `${constraint}  # ${wording.replace(/[\s\p{Cc}]+/gu, " ")}`);
  download("dismatch-constraints.txt", ["# dismatch constraints, version 1", ...known, ...added, ""].join("\n"));
}

export function downloadDefinitions() {
  const axioms = findings.flatMap((finding) => {
    const { rename, weaken, apart } = reviewOf(finding);
    // These say that the classes are not all one.
    const suggestion = rename || weaken || apart?.length ? undefined : acceptedSuggestion(finding);
    return suggestion ? axiomsOf(suggestion) : [];
  });
  download("dismatch-definitions.ofn", ["Ontology(<urn:dismatch:accepted>", ...new Set(axioms), ")", ""].join("\n"));
}
