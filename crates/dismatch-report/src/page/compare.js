// The classes of a finding side by side, with what only one of them has marked.

import { canMerge } from "./choices.js";
import { comparedDefinition } from "./definition.js";
import { element, faint, joined, list, wholeList, wide } from "./dom.js";
import { isComparison, profileOf } from "./findings.js";
import { identifier } from "./parts.js";
import { enumerated } from "./text.js";
import { usesOf } from "./uses.js";
import { apartOf, toggleApart } from "./wishes.js";

/** @import { Class, Content, Finding } from "./types.js" */
/** @typedef {{ text: string, key: string, remark?: string }} Item Items with one key count as the same. */

const SHOWN_CLASSES = 6;
/** Two texts are compared word by word only if at least this share of their words is common. */
const LEAST_COMMON_WORDS = 0.25;

/**
 * @param {string} text
 * @param {string} [remark]
 * @returns {Item}
 */
function item(text, remark) {
  return {
    text,
    key: text
      .toLowerCase()
      .replace(/[\s_']+/g, " ")
      .trim(),
    remark,
  };
}

/**
 * Marks the words that the other text lacks, unless the two have little in common.
 * @param {string} text
 * @param {string} other
 */
function comparedText(text, other) {
  /** @param {string} word */
  const key = (word) => word.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const words = text.split(/\s+/);
  const otherWords = other.split(/\s+/);
  const known = new Set(otherWords.map(key));
  const common = words.filter((word) => known.has(key(word))).length;
  if (common < (words.length + otherWords.length) * LEAST_COMMON_WORDS) return text;
  return joined(
    words.map((word) => (known.has(key(word)) ? word : element("mark", {}, word))),
    " ",
  );
}

/**
 * @param {string} title
 * @param {Content[]} cells
 */
function row(title, cells) {
  const filled = cells.map((cell) => element("td", {}, cell || faint("none")));
  return cells.some(Boolean) && element("tr", {}, element("th", { scope: "row" }, title), filled);
}

/**
 * @param {Class[]} classes
 * @param {(one: Class) => Item[]} itemsOf
 * @param {(one: Class) => Item[]} knownTo An item is not marked if all classes know it.
 */
function itemCells(classes, itemsOf, knownTo = itemsOf) {
  /** @param {string} key */
  const isShared = (key) => classes.every((one) => knownTo(one).some((other) => other.key === key));
  return classes.map((one) => {
    const lines = itemsOf(one).map(({ text, key, remark }) => [
      isShared(key) ? text : element("mark", {}, text),
      remark && faint(` ${remark}`),
    ]);
    return lines.length > 0 && list(lines);
  });
}

/** @param {Class} one */
function synonymsOf(one) {
  return (profileOf(one.iri)?.synonyms ?? []).map(([text, scope]) => item(text, scope));
}

/** @param {Class} one */
function parentsOf(one) {
  return (profileOf(one.iri)?.parents ?? []).map((iri) => {
    const text = profileOf(iri)?.label ?? iri;
    // Two ontologies each have their own IRI for a parent.
    return isComparison() ? item(text) : { text, key: iri };
  });
}

/**
 * Lets a class stay out of the merge of a larger group.
 * @param {Finding} finding
 * @param {Class} one
 */
function inclusion(finding, one) {
  if (!canMerge(finding) || finding.classes.length < 3) return undefined;
  const checked = !apartOf(finding).includes(one.iri);
  const box = element("input", { type: "checkbox", checked, onchange: () => toggleApart(finding, one.iri) });
  return element("label", { class: "inclusion" }, box, " in the merge");
}

/**
 * @param {Finding} finding
 * @param {Class} one
 */
function heading(finding, one) {
  const foreignWords = isComparison() ? "theirs" : "not yours";
  const owner = element("span", { class: one.foreign ? "badge" : "badge own" }, one.foreign ? foreignWords : "yours");
  const label = element("b", { title: one.label }, element("bdi", {}, one.label));
  return [
    label,
    " ",
    finding.rule !== "duplicate-property" && owner,
    element("br", {}),
    identifier(one),
    inclusion(finding, one),
  ];
}

/**
 * The user's own come first.
 * @param {Finding} finding
 */
export function columnsOf(finding) {
  const first = finding.classes.slice(0, SHOWN_CLASSES);
  return [...first.filter((one) => !one.foreign), ...first.filter((one) => one.foreign)];
}

/** @param {Finding} finding */
export function comparison(finding) {
  const shown = columnsOf(finding);
  /** @param {Class} one */
  const partnerOf = (one) => shown.find((other) => other !== one);
  const texts = shown.map(
    (one) => one.text_definition && comparedText(one.text_definition, partnerOf(one)?.text_definition ?? ""),
  );
  const body = [
    row("Text", texts),
    row(
      "Synonyms",
      itemCells(shown, synonymsOf, (one) => [item(one.label), ...synonymsOf(one)]),
    ),
    row(
      "Definition",
      shown.map((one) => one.definition && comparedDefinition(one.definition, partnerOf(one)?.definition)),
    ),
    row(
      "Same as",
      shown.map((one) => enumerated(profileOf(one.iri)?.equivalents ?? [])),
    ),
    row("Parents", itemCells(shown, parentsOf)),
    row(
      "Relations",
      itemCells(shown, (one) => (profileOf(one.iri)?.restrictions ?? []).map((text) => item(text))),
    ),
    row(
      "References",
      itemCells(shown, (one) => (profileOf(one.iri)?.references ?? []).map((text) => item(text))),
    ),
    row("Used in", shown.map(usesOf)),
  ];
  const heads = shown.map((one) => element("th", { scope: "col" }, heading(finding, one)));
  const table = element(
    "table",
    { class: `comparison of-${Math.min(shown.length, 4)}` },
    element("thead", {}, element("tr", {}, element("td", {}), heads)),
    element("tbody", {}, body),
  );
  const others = finding.classes.slice(SHOWN_CLASSES);
  return [wide("The classes", table), others.length > 0 && wholeList(others.map((one) => heading(finding, one)))];
}
