// From findings to the rows of the list: filters, order and groups.

import { findings, isComparison, isSolvable, keyOf } from "./findings.js";
import { stateOf } from "./store.js";
import { counted, enumerated, shortId } from "./text.js";

/** @import { Finding, Row } from "./types.js" */
/** @typedef {{ search: string, state: string, rule: string, sort: string }} Filters */

const LEAST_IN_GROUP = 3;
const NAMED_CLASSES = 3;

/**
 * What a row says of a finding. It has two lines, so what tells one finding from the next comes first.
 * @param {Finding} finding
 */
export function gistOf({ rule, classes, suggestions, message }) {
  const definition = suggestions[0]?.definitions[0];
  if (rule === "definable-class" && definition) return `${definition.variable.label} ≡ ${definition.manchester}`;
  if (isComparison() && classes.length === 2) {
    const [mine, theirs] = classes[0].foreign ? [classes[1], classes[0]] : classes;
    return `${mine.label} = ${theirs.label}`;
  }
  const haveOneLabel = classes.every((one) => one.label.toLowerCase() === classes[0].label.toLowerCase());
  if (rule !== "duplicate-name" || !haveOneLabel) return message;
  return `'${classes[0].label}' is the label of ${enumerated(classes.slice(0, NAMED_CLASSES).map(shortId), classes.length)}`;
}

const collator = new Intl.Collator("en", { numeric: true, ignorePunctuation: true });
/** @type {Record<string, (one: Finding, other: Finding) => number>} */
const ORDERS = {
  highest: (one, other) => other.score - one.score,
  lowest: (one, other) => one.score - other.score,
  name: (one, other) => collator.compare(gistOf(one), gistOf(other)),
  place: (one, other) =>
    collator.compare(one.location.file, other.location.file) || one.location.line - other.location.line,
};

/** @type {WeakMap<Finding, string>} */
const searchTexts = new WeakMap();

/** @param {Finding} finding */
function searchTextOf(finding) {
  let text = searchTexts.get(finding);
  if (text === undefined) {
    const definitions = finding.suggestions.flatMap((one) => one.definitions);
    const names = [...finding.classes, ...definitions.map((definition) => definition.variable)];
    const expressions = isSolvable(finding) ? definitions.map((definition) => definition.manchester) : [];
    const parts = [
      finding.id,
      finding.message,
      ...expressions,
      ...names.flatMap((name) => [name.label, name.iri, name.curie]),
    ];
    text = parts.join(" ").toLowerCase();
    searchTexts.set(finding, text);
  }
  return text;
}

/**
 * The merely possible findings come last in every order.
 * @param {Filters} filters
 */
export function matching({ search, state, rule, sort }) {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const passing = findings
    .filter((finding) => !rule || finding.rule === rule)
    .filter((finding) => !state || stateOf(finding) === state)
    .filter((finding) => words.every((word) => searchTextOf(finding).includes(word)));
  if (Object.hasOwn(ORDERS, sort)) passing.sort(ORDERS[sort]);
  return [...passing.filter((finding) => !finding.tentative), ...passing.filter((finding) => finding.tentative)];
}

/** @param {Finding} finding */
export function groupKeyOf(finding) {
  return finding.topic ? `${finding.tentative ? "possible " : ""}${finding.rule} ${finding.topic}` : keyOf(finding);
}

/**
 * @param {Filters} filters
 * @param {Set<string>} unfolded The keys of the groups whose members are listed.
 * @returns {Row[]}
 */
export function rowsFor(filters, unfolded) {
  /** @type {Map<string, Finding[]>} */
  const groups = new Map();
  for (const finding of matching(filters)) {
    const members = groups.get(groupKeyOf(finding)) ?? [];
    members.push(finding);
    groups.set(groupKeyOf(finding), members);
  }
  return [...groups].flatMap(([key, members]) => {
    const singles = members.map((finding) => ({ key: keyOf(finding), findings: [finding] }));
    if (members.length < LEAST_IN_GROUP) return singles;
    const noun = members[0].rule === "definable-class" ? "definition" : "finding";
    const group = { key, findings: members, title: `${counted(members.length, noun)} ${members[0].topic}` };
    return unfolded.has(key) ? [group, ...singles.map((row) => ({ ...row, groupKey: key }))] : [group];
  });
}
