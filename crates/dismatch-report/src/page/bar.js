// The bar below the open finding. It never scrolls out of view, and has the choices with what each would do.

import { canMerge, choicesFor, sentenceFor } from "./choices.js";
import { decide, decideAll, reachedByAll, reopen } from "./deciding.js";
import { byId, element, fill, hint, keyedButton, paragraph } from "./dom.js";
import { listen } from "./events.js";
import { isLive } from "./findings.js";
import { status } from "./live.js";
import { noteField } from "./note.js";
import { foresee, outlookOf } from "./outlook.js";
import { clearSelection, openRow, panel, selectedFindings, selection } from "./place.js";
import { renameForm, weakenForm } from "./renaming.js";
import { isSameVerdict, verdictOf } from "./reviews.js";
import { isUndecided, reviewOf, stateOf } from "./store.js";
import { counted, figure } from "./text.js";

/** @import { Choice, Content, Finding } from "./types.js" */

const MOST_NUMBER_KEYS = 9;

/** What the bar was last drawn for. */
let drawnFor = "";
/**
 * The id of the finding for which a form is open.
 * @type {string | undefined}
 */
let formFor;
/** @type {ReturnType<typeof noteField> | undefined} */
let note;

/**
 * @param {Content} outlook
 * @param {Content} buttons
 */
function fillBar(outlook, buttons) {
  const hadFocus = byId("choices").contains(document.activeElement) || byId("outlook").contains(document.activeElement);
  formFor = undefined;
  fill(byId("outlook"), outlook);
  fill(byId("choices"), buttons);
  if (hadFocus) byId("open").focus();
}

/**
 * @param {Finding} finding
 * @param {Choice} choice
 */
function isMade(finding, choice) {
  const review = reviewOf(finding);
  if (choice.verdict)
    return (
      isSameVerdict(review, choice.verdict) ||
      (choice.kind === "accept" && stateOf(finding) === "accepted" && !review.choice)
    );
  return review.decision === "accepted" && Boolean(choice.kind === "rename" ? review.rename : review.weaken);
}

/**
 * @param {Finding} finding
 * @param {Choice} choice
 */
function choose(finding, choice) {
  if (choice.verdict) {
    if (isMade(finding, choice)) reopen([finding]);
    else decide(finding, choice.verdict);
    return;
  }
  const close = () => {
    formFor = undefined;
    drawnFor = "";
    draw();
  };
  const { content, focus } = choice.kind === "rename" ? renameForm(finding, close) : weakenForm(finding, close);
  const [outlook, fields] = content;
  fillBar(outlook, fields);
  formFor = finding.id;
  focus.focus();
}

/**
 * @param {Choice} choice
 * @param {number} position
 */
function keysFor(choice, position) {
  if (choice.kind === "reject") return ["r"];
  if (position === 0) return choice.kind === "accept" ? ["a", "1"] : ["1", "a"];
  return position < MOST_NUMBER_KEYS ? [String(position + 1)] : [];
}

/**
 * What the outlook shows until a button is pointed at: the decision that was made, or else the first choice.
 * @param {Finding} finding
 * @param {Choice[]} choices
 * @returns {Choice}
 */
function restingChoice(finding, choices) {
  const made = choices.find((choice) => choice.verdict && isMade(finding, choice));
  if (made || stateOf(finding) !== "accepted") return made ?? choices[0];
  const verdict = verdictOf(reviewOf(finding));
  return { kind: "accept", action: "", sentence: sentenceFor(finding, verdict), verdict, edits: canMerge(finding) };
}

/** @param {Finding} finding */
function drawFinding(finding) {
  const choices = choicesFor(finding);
  const resting = restingChoice(finding, choices);
  let pointed = resting;
  /** @param {Choice} choice */
  const pointAt = (choice) => {
    if (choice !== pointed) fill(byId("outlook"), outlookOf(finding, choice));
    pointed = choice;
  };
  const buttons = choices.map((choice, position) => {
    const tag = element("small", {});
    const text = [choice.action, choice.object && [" ", element("bdi", {}, choice.object)], tag];
    const point = () => pointAt(choice);
    const node = keyedButton(keysFor(choice, position), text, () => choose(finding, choice), {
      class: choice.kind,
      title: choice.sentence,
      "aria-pressed": isMade(finding, choice),
      onfocus: point,
      // A pointer that rests where the next finding's button appears has not pointed at it.
      onmousemove: point,
    });
    if (isLive && choice.verdict && choice.edits) {
      const mark = (/** @type {boolean} */ isLeft) => fill(tag, isLeft && " by hand");
      foresee([finding], choice.verdict).then(
        (edit) => mark(edit.by_hand.length > 0),
        () => mark(false),
      );
    }
    return node;
  });
  const isUnmarked = !isUndecided(finding) && !choices.some((choice) => choice.verdict && isMade(finding, choice));
  fillBar(outlookOf(finding, resting), [buttons, isUnmarked && keyedButton(["o"], "Reopen", () => reopen([finding]))]);
}

/** @param {Finding[]} findings */
function drawMany(findings) {
  const accepts = reachedByAll(findings, "accepted");
  const rejects = reachedByAll(findings, "rejected");
  const undecided = new Set(rejects);
  const decided = findings.filter((finding) => !undecided.has(finding));
  const whole = selection.size > 0 ? "selected" : "in this group";
  /** @param {Finding[]} reached */
  const which = (reached) =>
    reached.length === findings.length ? `all ${figure(reached.length)}` : `the other ${figure(reached.length)}`;
  const merges = accepts.filter(canMerge).length;
  const outlook = [
    paragraph(
      `${counted(findings.length, "finding")} ${whole}. `,
      decided.length > 0 && `${figure(decided.length)} decided already, which Accept and Reject leave alone.`,
    ),
    merges > 0 &&
      hint(
        `Accepting makes ${counted(merges, "merge")}. dismatch chooses which class stays, and Apply shows what follows before it writes.`,
      ),
  ];
  fillBar(outlook, [
    accepts.length > 0 && keyedButton(["a", "1"], `Accept ${which(accepts)}`, () => decideAll(findings, "accepted")),
    rejects.length > 0 && keyedButton(["r"], `Reject ${which(rejects)}`, () => decideAll(findings, "rejected")),
    decided.length > 0 && keyedButton(["o"], `Reopen ${figure(decided.length)}`, () => reopen(decided)),
    selection.size > 0 && keyedButton(["Escape"], "Select none", clearSelection),
  ]);
}

/** @param {Finding | undefined} finding */
function showNote(finding) {
  if (note?.id !== finding?.id) {
    const hadFocus = note?.field === document.activeElement;
    note = finding && noteField(finding);
    fill(byId("noting"), note?.field);
    if (hadFocus) byId("open").focus();
  }
  note?.follow();
}

function draw() {
  const many = selection.size > 0 ? selectedFindings() : openRow?.title && openRow.findings;
  const only = panel || many ? undefined : openRow?.findings[0];
  showNote(only);
  byId("decision").hidden = panel ? !panel.actions : !openRow;
  if (panel) {
    if (!panel.actions?.isConnected) fillBar(undefined, panel.actions);
    drawnFor = "";
    return;
  }
  const state = many
    ? many.map((one) => [one.id, stateOf(one)])
    : only && [only.id, verdictOf(reviewOf(only)), choicesFor(only)];
  const likeness = JSON.stringify([state, selection.size, status?.reading]);
  if (likeness === drawnFor || (only && only.id === formFor)) return;
  drawnFor = likeness;
  if (many) drawMany(many);
  else if (only) drawFinding(only);
}

export function startBar() {
  listen(["place", "decisions", "wishes", "status"], draw);
}
