// What a choice would do, before it is made.

import { call } from "./api.js";
import { addedDefinitions, canMerge } from "./choices.js";
import { element, faint, fill, hint, paragraph, wholeList } from "./dom.js";
import { gainList, reasonOf } from "./edit.js";
import { isLive } from "./findings.js";
import { status } from "./live.js";
import { whileHere } from "./place.js";
import { verdictOf } from "./reviews.js";
import { asSentence, counted } from "./text.js";
import { messageOf } from "./trouble.js";
import { pickedSuggestion } from "./wishes.js";

/** @import { Choice, Content, Edit, Finding, Suggestion, Verdict } from "./types.js" */

const NAMES_IN_OUTLOOK = 3;
/** A curator who only passes a finding should not set the server to work on it. */
const SETTLE_MILLISECONDS = 60;

/** @type {Map<string, Promise<Edit>>} */
const edits = new Map();
/** @type {AbortSignal | undefined} */
let editsAreFor;
let lastRequest = Promise.resolve();

/**
 * The edit that a verdict on these findings would lead to.
 * @param {Finding[]} findings
 * @param {Verdict} verdict
 * @returns {Promise<Edit>}
 */
export function foresee(findings, verdict) {
  const signal = whileHere();
  if (editsAreFor !== signal) {
    edits.clear();
    editsAreFor = signal;
    lastRequest = new Promise((resolve) => setTimeout(resolve, SETTLE_MILLISECONDS));
  }
  const request = { ids: findings.map((finding) => finding.id), verdict: verdictOf(verdict) };
  const key = JSON.stringify([status?.reading, request]);
  let edit = edits.get(key);
  if (!edit) {
    // A browser has only a few connections to a server, and one must always be free for saving.
    edit = lastRequest.then(() => call("foresee", request, { signal }));
    const ignore = () => {};
    lastRequest = edit.then(ignore, ignore);
    edits.set(key, edit);
  }
  return edit;
}

/**
 * What a suggestion would change, one line for each pair of classes.
 * @param {Suggestion} suggestion
 */
export function effectsOf(suggestion) {
  const lines = [
    ...suggestion.new_equivalences.map(([one, other]) => `'${one.label}' becomes equivalent to '${other.label}'`),
    ...suggestion.new_subsumptions.map(([one, other]) => `'${one.label}' becomes a kind of '${other.label}'`),
  ];
  return { lines, total: suggestion.new_equivalence_count + suggestion.new_subsumption_count };
}

/**
 * What the report itself tells of accepting a finding.
 * @param {Finding} finding
 * @returns {Content}
 */
function reported(finding) {
  const suggestion = pickedSuggestion(finding);
  // A suggestion joins only two of the classes.
  if (!suggestion || finding.classes.length > 2) {
    return canMerge(finding) && hint("To see what follows from the merge, use dismatch review or dismatch fix --diff.");
  }
  const { lines, total } = effectsOf(suggestion);
  return total > 0 ? wholeList(lines, total, { class: "gains" }) : hint("No class gets a new ancestor.");
}

/**
 * @param {Edit} edit
 * @returns {Content}
 */
function foreseen({ made, by_hand: byHand, lost }) {
  return [
    lost.length > 0 && paragraph(element("b", { class: "against" }, "This is no longer a solution.")),
    [...made, ...byHand].map(({ gains }) => gains && gainList(gains, NAMES_IN_OUTLOOK)),
    made.flatMap((fix) => fix.remarks).map((remark) => hint(remark)),
    byHand.map((left) =>
      paragraph(element("b", { class: "caution" }, "Apply would leave this to you. "), reasonOf(left)),
    ),
  ];
}

/**
 * @param {Finding} finding
 * @param {Choice} choice
 * @returns {Content}
 */
export function outlookOf(finding, { kind, sentence, verdict, edits: changesFiles }) {
  const count = faint();
  const heading = paragraph(asSentence(sentence), " ", count);
  if (!verdict || !changesFiles) return heading;
  const onlyDefines = kind === "accept" && addedDefinitions(finding).length > 0;
  const fromReport = (onlyDefines || (kind === "merge" && !isLive)) && reported(finding);
  if (!isLive) return [heading, fromReport];
  const details = element("div", { "aria-busy": true }, hint("Working out what follows…"));
  foresee([finding], verdict)
    .then(
      (edit) => {
        const classes = (edit.made[0] ?? edit.by_hand[0])?.gains?.class_count;
        fill(count, classes ? `${counted(classes, "class gets", "classes get")} new ancestors:` : "");
        fill(details, foreseen(edit));
      },
      (error) => fill(details, hint(messageOf(error))),
    )
    .finally(() => details.removeAttribute("aria-busy"));
  return [heading, details, fromReport];
}
