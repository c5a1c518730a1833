// The findings that were asked for or refined. Each is solved again whenever the files or the constraints change.

import { call } from "./api.js";
import { listen } from "./events.js";
import { data, dropStandIn, findings, holdPlace, keyOf, standIn, unpacked } from "./findings.js";
import { status } from "./live.js";
import { messageOf } from "./trouble.js";

/** @import { Finding, Question, Unsolved } from "./types.js" */

/**
 * @typedef {object} Followed
 * @property {Question} question
 * @property {Finding} original
 * @property {string} [constraintsBefore] Under these the report has the original. An answer from Ask has none.
 * @property {number | undefined} reading The one that it was last solved for.
 * @property {boolean} [isChanging] Whether a change of the constraints is on its way to the server.
 * @property {AbortController} [request]
 */

/**
 * By the key of its row.
 * @type {Map<string, Followed>}
 */
const followed = new Map();

function constraintsNow() {
  return JSON.stringify(status?.constraints.map((line) => line.text).sort());
}

/**
 * @param {Question} question
 * @param {AbortSignal} signal
 * @returns {Promise<Finding | Unsolved>}
 */
export async function ask(question, signal) {
  const answer = await call("ask", question, { signal });
  const [found] = unpacked(answer.data);
  const { listed_pairs: pairs, warnings } = answer.data.report;
  return (
    found ?? {
      reason: pairs?.[0]?.reason ?? warnings[0] ?? "no pattern of the ontology fits it",
      conflict: answer.conflict,
    }
  );
}

/**
 * Puts an answer into the list.
 * @param {Question} question
 * @param {Finding} finding
 */
export function keepAnswer(question, finding) {
  followed.set(finding.id, { question, original: finding, reading: status?.reading });
  standIn(finding.id, { ...finding, topic: undefined });
}

/**
 * Keeps a finding in its place through a change of the constraints, even if no solution is left.
 * @param {Finding} finding
 * @param {() => Promise<void>} change
 */
export async function followThrough(finding, change) {
  const entry = followed.get(keyOf(finding)) ?? newEntry(finding);
  followed.set(keyOf(finding), entry);
  entry.isChanging = true;
  holdPlace(finding);
  try {
    await change();
  } finally {
    entry.isChanging = false;
    refresh();
  }
}

/**
 * @param {Finding} finding
 * @returns {Followed}
 */
function newEntry(finding) {
  // With other variables, any two classes can be made equivalent in some meaningless way.
  const variables = new Set(finding.suggestions.flatMap((one) => one.definitions.map((part) => part.variable.iri)));
  const question = { classes: finding.classes.map((one) => one.iri), variables: [...variables] };
  return { question, original: finding, constraintsBefore: constraintsNow(), reading: status?.reading };
}

/**
 * @param {string} key
 * @param {Followed} entry
 */
async function solveAgain(key, entry) {
  entry.request?.abort();
  entry.request = new AbortController();
  const { signal } = entry.request;
  const shown = findings.find((finding) => keyOf(finding) === key) ?? entry.original;
  const bare = { ...shown, suggestions: [], evidence: [], unsolved: undefined, isBeingSolved: false };
  standIn(key, { ...bare, isBeingSolved: true });
  const answer = await ask(entry.question, signal).catch((error) => ({ reason: messageOf(error), conflict: [] }));
  if (signal.aborted) return;
  standIn(
    key,
    "reason" in answer ? { ...bare, unsolved: answer } : { ...answer, topic: shown.topic, tentative: shown.tentative },
  );
}

/** @param {string} key */
function forget(key) {
  followed.get(key)?.request?.abort();
  followed.delete(key);
  dropStandIn(key);
}

/** After fixes, the classes of an answer may be gone. */
export function forgetAnswers() {
  for (const key of [...followed.keys()]) forget(key);
}

function refresh() {
  if (!status) return;
  for (const [key, entry] of followed) {
    const isAsBefore = entry.constraintsBefore === constraintsNow();
    const isChecked = status.findings === status.reading;
    if (entry.reading !== status.reading) {
      entry.reading = status.reading;
      entry.request?.abort();
      // A question may well have another answer than the check gave, so the check's own is brought back.
      if (isAsBefore) standIn(key, entry.original);
      else solveAgain(key, entry);
    }
    const isInReport = data.report.findings.some((finding) => finding.id === key);
    const isUnsolved = findings.some((finding) => keyOf(finding) === key && finding.unsolved);
    const isReportBetter = isAsBefore || (isUnsolved && isInReport && entry.constraintsBefore !== undefined);
    if (isChecked && isReportBetter && !entry.isChanging) forget(key);
  }
}

listen(["status"], refresh);
