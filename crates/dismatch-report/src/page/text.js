// Makes text from an ontology safe to show among other text.

/** @import { Named } from "./types.js" */

const LONGEST_LABEL = 160;
const KEPT_START = 100;
const KEPT_END = 50;
// These turn the text after them around. They are spelled out, as they may be why two names differ.
const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;
// These only move the punctuation beside them, and are usual in scripts that run from right to left.
const DIRECTION_MARKS = /[\u200e\u200f\u061c]/g;

/** @type {Set<string>} */
const longLabels = new Set();

/** @param {string[]} labels */
export function noteLabels(labels) {
  for (const label of labels) {
    if (label.length > LONGEST_LABEL) longLabels.add(label);
  }
}

/** @param {string} text */
export function withoutDirection(text) {
  /** @param {string} control */
  const spelled = (control) => `[U+${control.charCodeAt(0).toString(16).toUpperCase()}]`;
  return text.replace(DIRECTION_CONTROLS, spelled).replace(DIRECTION_MARKS, "");
}

/**
 * Cuts the middle out of each long label in a text, so that the words around it stay in view.
 * @param {string} text
 */
export function displayed(text) {
  let shown = text;
  if (text.length > LONGEST_LABEL) {
    for (const label of [...longLabels].sort((one, other) => other.length - one.length)) {
      shown = shown.replaceAll(label, () => `${label.slice(0, KEPT_START)}…${label.slice(-KEPT_END)}`);
    }
  }
  return withoutDirection(shown);
}

/**
 * @param {string} text
 * @param {number} most
 */
export function clipped(text, most) {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/**
 * Some keyboards type an emoji in two halves, and dismatch cannot read JSON that has only one of them.
 * @param {unknown} value
 * @param {number} [indent]
 */
export function asJson(value, indent) {
  return JSON.stringify(value, (_, part) => (typeof part === "string" ? part.toWellFormed() : part), indent);
}

/** @param {number} count */
export function figure(count) {
  return count.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} singular
 */
export function counted(count, singular, plural = `${singular}s`) {
  return `${figure(count)} ${count === 1 ? singular : plural}`;
}

/** @param {string} text */
export function asSentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}

/**
 * "a, b and c", or the first few and how many more.
 * @param {string[]} names
 */
export function enumerated(names, total = names.length) {
  const parts = total > names.length ? [...names, `${figure(total - names.length)} more`] : names;
  return parts.length > 1 ? `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}` : parts.join("");
}

/** @param {string} path */
export function fileName(path) {
  return path.split(/[\\/]/).pop() ?? path;
}

/**
 * The CURIE, or else the last two steps of the IRI.
 * @param {Named} name
 */
export function shortId(name) {
  return name.curie ?? name.iri.match(/[^/#]*[/#][^/#]*$/)?.[0] ?? name.iri;
}
