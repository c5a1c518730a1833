// Makes decisions, moves on after each, and takes them back.

import { canAccept, sentenceFor } from "./choices.js";
import { announce } from "./events.js";
import { keyOf } from "./findings.js";
import { clearSelection, openNextUndecided, openRow, reveal } from "./place.js";
import { isSameVerdict, verdictOf } from "./reviews.js";
import { isUndecided, reviewOf, store } from "./store.js";
import { counted } from "./text.js";

/** @import { Change, Decision, Finding, Verdict } from "./types.js" */

/** @type {Decision[]} */
const UNDECIDED = ["open", "known"];

/**
 * The oldest first.
 * @type {{ words: string, rowKey: string | undefined, reversal: Change[] }[]}
 */
const history = [];
/**
 * The findings that the baseline knew before they were decided. Opening one again must not make it fail a build.
 * @type {Set<string>}
 */
const wereKnown = new Set();

/** What the last decision was, if it can be undone. */
export function lastDecision() {
  return history.at(-1)?.words;
}

/**
 * The ids of findings by the verdict that each is to get.
 * @param {Finding[]} findings
 * @param {(finding: Finding) => Verdict} verdictFor
 */
function byVerdict(findings, verdictFor) {
  /** @type {Map<string, { verdict: Verdict, ids: string[] }>} */
  const groups = new Map();
  for (const finding of findings) {
    const verdict = verdictOf(verdictFor(finding));
    const key = JSON.stringify(verdict);
    const group = groups.get(key) ?? { verdict, ids: [] };
    group.ids.push(finding.id);
    groups.set(key, group);
  }
  return [...groups.values()];
}

/**
 * @param {string} words
 * @param {Finding[]} findings
 * @param {(finding: Finding) => Verdict} verdictFor
 * @param {Decision[]} [replaces]
 */
function record(words, findings, verdictFor, replaces) {
  const changes = byVerdict(findings, verdictFor);
  const given = changes.map(({ verdict }) => verdict.decision);
  // What another tab has decided since is not undone.
  /** @type {Change[]} */
  const reversal = byVerdict(findings, reviewOf).map((group) => ({ kind: "decide", ...group, replaces: given }));
  for (const finding of findings) {
    if (reviewOf(finding).decision === "known") wereKnown.add(finding.id);
  }
  history.push({ words, rowKey: openRow?.key, reversal });
  store.save(...changes.map((group) => /** @type {Change} */ ({ kind: "decide", ...group, replaces })));
}

/** @param {Finding[]} findings */
export function reopen(findings) {
  const words = `Reopen ${findings.length === 1 ? findings[0].message : counted(findings.length, "finding")}`;
  record(words, findings, (finding) => ({ decision: wereKnown.has(finding.id) ? "known" : "open" }));
}

/**
 * To give a finding the verdict that it has already is to take that back.
 * @param {Finding} finding
 * @param {Verdict} verdict
 */
export function decide(finding, verdict) {
  if (isSameVerdict(reviewOf(finding), verdict)) {
    reopen([finding]);
    return;
  }
  record(sentenceFor(finding, verdict), [finding], () => verdict);
  if (openRow?.key === keyOf(finding)) openNextUndecided();
}

/**
 * Those of some findings that a decision on all of them would reach. It never replaces a single one.
 * @param {Finding[]} findings
 * @param {"accepted" | "rejected"} decision
 */
export function reachedByAll(findings, decision) {
  const undecided = findings.filter((finding) => UNDECIDED.includes(reviewOf(finding).decision));
  return decision === "accepted" ? undecided.filter(canAccept) : undecided;
}

/**
 * @param {Finding[]} findings
 * @param {"accepted" | "rejected"} decision
 */
export function decideAll(findings, decision) {
  const reached = reachedByAll(findings, decision);
  const words = `${decision === "accepted" ? "Accept" : "Reject"} ${counted(reached.length, "finding")}`;
  record(words, reached, () => ({ decision }), UNDECIDED);
  clearSelection();
  if (!openRow?.findings.some(isUndecided)) openNextUndecided();
}

export function undo() {
  const last = history.pop();
  if (!last) return;
  store.save(...last.reversal);
  if (last.rowKey) reveal(last.rowKey);
  announce("decisions");
}

/** Once fixes are applied, the decisions behind them cannot be taken back one by one. */
export function forgetHistory() {
  history.length = 0;
  announce("decisions");
}
