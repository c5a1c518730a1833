// What a change does to the review of a finding. The server does the same to the baseline.

/** @import { Change, Review, Suggestion, Verdict } from "./types.js" */

/** @type {Review} */
export const UNREVIEWED = { decision: "open", note: "" };

/** @param {Change} change */
export function idsOf(change) {
  return change.kind === "note" ? [change.id] : change.ids;
}

/**
 * @param {Review} review
 * @param {Change} change
 * @returns {Review}
 */
export function changed(review, change) {
  if (change.kind === "note") return { ...review, note: change.text };
  if (change.replaces && !change.replaces.includes(review.decision)) return review;
  return { ...change.verdict, note: review.note };
}

/**
 * Without the note, and without the other fields of a baseline's entry.
 * @param {Verdict} review
 * @returns {Verdict}
 */
export function verdictOf({ decision, choice, keep, apart, rename, weaken }) {
  return {
    decision,
    choice: choice?.length ? choice : undefined,
    keep,
    apart: apart?.length ? apart : undefined,
    rename,
    weaken,
  };
}

/**
 * @param {Verdict} one
 * @param {Verdict} other
 */
export function isSameVerdict(one, other) {
  return JSON.stringify(verdictOf(one)) === JSON.stringify(verdictOf(other));
}

/** @param {Suggestion} suggestion */
export function axiomsOf(suggestion) {
  return suggestion.definitions.map((definition) => definition.axiom);
}
