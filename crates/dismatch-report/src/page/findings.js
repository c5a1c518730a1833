// The report, and the answers that stand in for some of its findings.

import { byId } from "./dom.js";
import { announce } from "./events.js";
import { noteLabels } from "./text.js";

/** @import { Finding, PageData, Profile } from "./types.js" */

/** @type {PageData | null} */
export const embeddedData = JSON.parse(byId("data").textContent ?? "null");
/** A live page gets its data from `dismatch review`. */
export const isLive = embeddedData === null;

/** @type {PageData} */
export let data = {
  report: {
    ontology: { iri: null, files: [] },
    findings: [],
    suppressed: [],
    stale: [],
    constraints: [],
    warnings: [],
  },
  extras: [],
  noted: [],
  profiles: {},
  summary: "",
  notes: [],
};
/** @type {Finding[]} */
export let findings = [];

/** @type {Map<string, Profile>} */
const profiles = new Map();
/**
 * By the key of its row, with the position that the row had. The report may no longer have the finding.
 * @type {Map<string, { finding: Finding, position: number }>}
 */
const standIns = new Map();

/**
 * What its row is known by. It stays the same while a finding is solved again.
 * @param {Finding} finding
 */
export function keyOf(finding) {
  return finding.standsFor ?? finding.id;
}

/** @param {string} iri */
export function profileOf(iri) {
  return profiles.get(iri);
}

export function isComparison() {
  return Boolean(data.report.ontology.against);
}

/** @param {Finding} finding */
export function isSolvable(finding) {
  return finding.rule === "unifiable-classes" || finding.rule === "definable-class";
}

/** @param {Finding} finding */
export function isRanked(finding) {
  return isSolvable(finding) || finding.rule === "duplicate-name";
}

/**
 * Completes the findings of a report or an answer, and learns of their classes.
 * @param {PageData} fresh
 */
export function unpacked(fresh) {
  const unpackedFindings = fresh.report.findings.map((finding, index) => ({ ...finding, ...fresh.extras[index] }));
  const described = new Set(unpackedFindings.flatMap((finding) => finding.classes.map((one) => one.iri)));
  for (const [iri, profile] of Object.entries(fresh.profiles)) {
    // The profile of a mere ancestor lacks the details.
    if (described.has(iri) || !profiles.has(iri)) profiles.set(iri, profile);
  }
  noteLabels(Object.values(fresh.profiles).map((profile) => profile.label));
  for (const { classes, suggestions } of unpackedFindings) {
    const affected = suggestions.flatMap((one) => [...one.new_subsumptions, ...one.new_equivalences].flat());
    const variables = suggestions.flatMap((one) => one.definitions.map((definition) => definition.variable));
    noteLabels([...classes, ...affected, ...variables].map((one) => one.label));
  }
  return unpackedFindings;
}

function arrange() {
  const replaced = new Set([...standIns].flatMap(([key, { finding }]) => [key, finding.id]));
  findings = data.report.findings.filter((finding) => !replaced.has(finding.id));
  for (const { finding, position } of [...standIns.values()].sort((one, other) => one.position - other.position)) {
    findings.splice(position, 0, finding);
  }
  announce("findings");
}

/** @param {PageData} fresh */
export function load(fresh) {
  if (standIns.size === 0) profiles.clear();
  data = { ...fresh, report: { ...fresh.report, findings: unpacked(fresh) } };
  for (const [iri, { label, parents }] of Object.entries(fresh.profiles)) {
    profiles.set(iri, { uses: 0, ...profiles.get(iri), label, parents });
  }
  arrange();
}

/**
 * Keeps a finding in its row, whatever the next report has. A finding without a row goes to the top.
 * @param {Finding} finding
 */
export function holdPlace(finding) {
  const key = keyOf(finding);
  const position = findings.findIndex((one) => keyOf(one) === key);
  standIns.set(key, { finding, position: Math.max(0, position) });
}

/**
 * Puts a finding in the row with this key.
 * @param {string} key
 * @param {Finding} finding
 */
export function standIn(key, finding) {
  holdPlace({ ...finding, standsFor: key });
  arrange();
}

/** @param {string} key */
export function dropStandIn(key) {
  standIns.delete(key);
  arrange();
}
