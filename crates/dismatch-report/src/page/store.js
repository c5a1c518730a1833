// Where this page keeps decisions, and how far each finding has got.

import { isLive } from "./findings.js";
import { serverStore } from "./live.js";
import { axiomsOf } from "./reviews.js";
import { browserStore } from "./stored.js";

/** @import { Finding, Suggestion } from "./types.js" */

export const store = isLive ? serverStore : browserStore;

/** @param {Finding} finding */
export function reviewOf(finding) {
  return store.reviewOf(finding.id);
}

/**
 * A choice is kept as its axioms, because a later report may rank the suggestions otherwise.
 * @param {Finding} finding
 * @param {string[] | undefined} choice
 * @returns {Suggestion | undefined}
 */
export function suggestionWith(finding, choice) {
  return finding.suggestions.find((suggestion) => axiomsOf(suggestion).join("\n") === choice?.join("\n"));
}

/**
 * Whether the suggestion that was accepted is no longer among the finding's.
 * @param {Finding} finding
 */
export function isOutdated(finding) {
  const { decision, choice } = reviewOf(finding);
  const isSolved = finding.rule !== "duplicate-name" && !finding.isBeingSolved;
  return decision === "accepted" && isSolved && Boolean(choice?.length) && !suggestionWith(finding, choice);
}

/**
 * A finding that the baseline merely knows has still to be decided.
 * @param {Finding} finding
 * @returns {"undecided" | "accepted" | "rejected"}
 */
export function stateOf(finding) {
  const { decision } = reviewOf(finding);
  return decision === "open" || decision === "known" || isOutdated(finding) ? "undecided" : decision;
}

/** @param {Finding} finding */
export function isUndecided(finding) {
  return stateOf(finding) === "undecided";
}
