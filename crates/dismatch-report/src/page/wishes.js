// What a curator has picked on a finding before deciding it: a suggestion, and the classes that stay out of a merge.

import { announce } from "./events.js";
import { axiomsOf } from "./reviews.js";
import { reviewOf, suggestionWith } from "./store.js";

/** @import { Finding, Suggestion } from "./types.js" */

/** @type {Map<string, string[]>} */
const choices = new Map();
/** @type {Map<string, string[]>} */
const setApart = new Map();

/**
 * @param {Finding} finding
 * @returns {Suggestion | undefined}
 */
export function pickedSuggestion(finding) {
  return suggestionWith(finding, choices.get(finding.id) ?? reviewOf(finding).choice) ?? finding.suggestions[0];
}

/**
 * @param {Finding} finding
 * @param {Suggestion} suggestion
 */
export function pickSuggestion(finding, suggestion) {
  choices.set(finding.id, axiomsOf(suggestion));
  announce("wishes");
}

/**
 * The IRIs of the classes that stay out.
 * @param {Finding} finding
 */
export function apartOf(finding) {
  return setApart.get(finding.id) ?? reviewOf(finding).apart ?? [];
}

/**
 * @param {Finding} finding
 * @param {string} iri
 */
export function toggleApart(finding, iri) {
  const apart = apartOf(finding);
  setApart.set(finding.id, apart.includes(iri) ? apart.filter((other) => other !== iri) : [...apart, iri]);
  announce("wishes");
}
