// What a curator can do about a finding, and how each of those things is put.

import { isComparison, profileOf } from "./findings.js";
import { axiomsOf } from "./reviews.js";
import { store } from "./store.js";
import { enumerated, shortId } from "./text.js";
import { apartOf, pickedSuggestion } from "./wishes.js";

/** @import { Choice, Class, Conjunct, Definition, Finding, Verdict } from "./types.js" */

const MOST_SURVIVORS = 6;
const NAMED_LOSERS = 3;
const MERGING_RULES = ["duplicate-name", "equivalent-classes", "unifiable-classes"];
/** @type {Record<string, string>} */
const TIDYING = {
  "redundant-subclass-axiom": "Remove the axiom",
  "redundant-conjunct": "Remove the part",
  "spelled-out-class": "Use the name",
};

/** @param {Finding} finding */
export function canMerge(finding) {
  return MERGING_RULES.includes(finding.rule) && !isComparison();
}

/**
 * @param {Definition} definition
 * @param {Conjunct} part
 */
export function constraintAgainst(definition, part) {
  return `<${definition.variable.iri}> NotSubClassOf ${part.expression}`;
}

/**
 * The label, with the id where another class of the finding reads the same.
 * @param {Finding} finding
 * @param {Class} one
 */
export function nameIn(finding, one) {
  return hasNamesake(finding, one) ? `'${one.label}' (${shortId(one)})` : `'${one.label}'`;
}

/**
 * @param {Finding} finding
 * @param {Class} one
 */
function hasNamesake(finding, one) {
  return finding.classes.some((other) => other !== one && other.label.toLowerCase() === one.label.toLowerCase());
}

/**
 * The classes that are the user's to change. If all are another project's, the user has asked to see just those.
 * @param {Finding} finding
 */
function changeable(finding) {
  const own = finding.classes.filter((one) => !one.foreign);
  return own.length > 0 ? own : finding.classes;
}

/**
 * The shared names that the user can change.
 * @param {Finding} finding
 */
export function changeableNames(finding) {
  const classes = changeable(finding);
  return (finding.shared_names ?? []).flatMap((name) => {
    const bearer = classes.find((one) => one.iri === name.class);
    return bearer ? [{ ...name, bearer }] : [];
  });
}

/**
 * The definitions that a fix adds. Where a class of the pair is itself what would be defined, the two are simply one.
 * @param {Finding} finding
 */
export function addedDefinitions(finding) {
  const definitions = pickedSuggestion(finding)?.definitions ?? [];
  const definesOthers = definitions.some(({ variable }) => finding.classes.every((one) => one.iri !== variable.iri));
  return finding.rule === "definable-class" || (finding.rule === "unifiable-classes" && definesOthers)
    ? definitions
    : [];
}

/**
 * @param {Finding} finding
 * @returns {Verdict}
 */
function acceptance(finding) {
  const suggestion = finding.rule === "duplicate-name" ? undefined : pickedSuggestion(finding);
  return { decision: "accepted", choice: suggestion && axiomsOf(suggestion) };
}

/**
 * What a verdict does, as an instruction.
 * @param {Finding} finding
 * @param {Verdict} verdict
 * @returns {string}
 */
export function sentenceFor(finding, { decision, keep, apart = [], rename, weaken }) {
  /** @param {string} iri */
  const name = (iri) => {
    const found = finding.classes.find((one) => one.iri === iri);
    return found ? nameIn(finding, found) : `<${iri}>`;
  };
  if (decision === "rejected") return `${rejectionWords(finding)}: ${finding.message}`;
  if (rename) return `Rename ${name(rename.class)} to '${rename.label}'`;
  if (weaken) return `Make "${weaken.synonym}" a ${weaken.scope} synonym of ${name(weaken.class)}`;
  const defined = addedDefinitions(finding).map((definition) => `'${definition.variable.label}'`);
  if (finding.rule === "definable-class") return `Add the definition of ${name(finding.classes[0].iri)}`;
  if (!canMerge(finding)) return `${acceptanceWords(finding)}: ${finding.message}`;
  const losers = finding.classes.map((one) => one.iri).filter((iri) => iri !== keep && !apart.includes(iri));
  const start = defined.length > 0 ? `Define ${enumerated(defined)}, and merge` : "Merge";
  const merged = `${start} ${enumerated(losers.slice(0, NAMED_LOSERS).map(name), losers.length)}`;
  const left =
    apart.length > 0 ? `, and leave ${enumerated(apart.slice(0, NAMED_LOSERS).map(name), apart.length)}` : "";
  return keep ? `${merged} into ${name(keep)}${left}` : `${merged}, and let dismatch choose which stays`;
}

/** @param {Finding} finding */
function acceptanceWords(finding) {
  if (isComparison()) return "Same class";
  if (finding.rule === "definable-class") return "Add the definition";
  return TIDYING[finding.rule] ?? "Mend it by hand";
}

/**
 * @param {Finding} finding
 * @param {Verdict} verdict
 */
function acceptanceOutlook(finding, verdict) {
  if (isComparison()) return "Record the two as an exact match. Neither ontology is changed";
  if (finding.rule === "definable-class") return sentenceFor(finding, verdict);
  if (finding.rule in TIDYING) return `${TIDYING[finding.rule]}. The ontology means the same afterwards`;
  return "Only you can mend this. Apply and dismatch fix will list it until you have";
}

/** @param {Finding} finding */
function rejectionWords(finding) {
  if (isComparison()) return "Not a match";
  if (finding.rule === "definable-class") return "Not this definition";
  return canMerge(finding) || finding.rule.startsWith("duplicate-") ? "Not a duplicate" : "Leave it as it is";
}

/**
 * One for each class that could stay. Another project's class comes first, and then the one that is used more.
 * @param {Finding} finding
 * @returns {Choice[]}
 */
function merges(finding) {
  const setApart = apartOf(finding);
  const included = finding.classes.filter((one) => !setApart.includes(one.iri));
  /** @param {Class} one */
  const uses = (one) => profileOf(one.iri)?.uses ?? 0;
  included.sort(
    (one, other) => Number(other.foreign ?? false) - Number(one.foreign ?? false) || uses(other) - uses(one),
  );
  const canGo = new Set(changeable(finding).filter((one) => !setApart.includes(one.iri)));
  const survivors = included.filter((one) => canGo.size > Number(canGo.has(one))).slice(0, MOST_SURVIVORS);
  return survivors.map((survivor) => {
    const apart = finding.classes.filter((one) => one !== survivor && !canGo.has(one)).map((one) => one.iri);
    const verdict = { ...acceptance(finding), keep: survivor.iri, apart };
    return {
      kind: "merge",
      action: addedDefinitions(finding).length > 0 ? "Define, and merge into" : "Merge into",
      object: hasNamesake(finding, survivor) ? shortId(survivor) : survivor.label,
      sentence: sentenceFor(finding, verdict),
      verdict,
      edits: true,
    };
  });
}

/**
 * @param {Finding} finding
 * @returns {Choice[]}
 */
function newNames(finding) {
  const kinds = changeableNames(finding).map((name) => name.kind);
  /** @type {Choice[]} */
  const choices = [];
  if (kinds.includes("label")) {
    choices.push({ kind: "rename", action: "Rename…", sentence: "Keep the classes apart, and give one a new label" });
  }
  if (kinds.includes("synonym")) {
    const sentence = "Keep the classes apart, and make the exact synonym a related, broad or narrow one";
    choices.push({ kind: "weaken", action: "Weaken the synonym…", sentence });
  }
  return choices;
}

/**
 * The static page cannot solve again, so it still shows a suggestion of which a part is forbidden.
 * @param {Finding} finding
 */
export function canAccept(finding) {
  const definitions = finding.rule === "duplicate-name" ? [] : (pickedSuggestion(finding)?.definitions ?? []);
  const isForbidden = definitions.some((one) =>
    one.conjuncts.some((part) => store.isForbidden(constraintAgainst(one, part))),
  );
  return !finding.unsolved && !finding.isBeingSolved && !isForbidden;
}

/**
 * The rejection comes last.
 * @param {Finding} finding
 * @returns {Choice[]}
 */
export function choicesFor(finding) {
  const verdict = acceptance(finding);
  const edits = !isComparison() && (finding.rule === "definable-class" || finding.rule in TIDYING);
  /** @type {Choice} */
  const accept = {
    kind: "accept",
    action: acceptanceWords(finding),
    sentence: acceptanceOutlook(finding, verdict),
    verdict,
    edits,
  };
  /** @type {Choice} */
  const reject = {
    kind: "reject",
    action: rejectionWords(finding),
    sentence: "Change nothing, and do not report this again",
    verdict: { decision: "rejected" },
  };
  if (!canAccept(finding)) return [reject];
  return canMerge(finding) ? [...merges(finding), ...newNames(finding), reject] : [accept, reject];
}
