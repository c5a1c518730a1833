// Apply: a preview of all accepted fixes, writing them, and putting the files back.

import { forgetAnswers } from "./answers.js";
import { call } from "./api.js";
import { forgetHistory } from "./deciding.js";
import { button, element, faint, fill, hint, keyedButton, link, notice, paragraph, section, wholeList } from "./dom.js";
import { diffView, gainList, reasonOf } from "./edit.js";
import { poll, status } from "./live.js";
import { flush } from "./outbox.js";
import { closePanel, showPanel } from "./place.js";
import { store } from "./store.js";
import { asSentence, counted, enumerated, figure, fileName } from "./text.js";
import { failureNote, working } from "./working.js";

/** @import { Content, Edit, FixKind, Left, Made } from "./types.js" */

const NAMES_IN_PREVIEW = 30;
/** A longer list of tidying is folded, so that the diff is not far down. */
const UNFOLDED_TIDYING = 12;
/** @type {[FixKind, string][]} */
const SECTIONS = [
  ["merge", "Merges"],
  ["definition", "New definitions"],
  ["name", "New names"],
];

/** @param {string} id */
function withdrawal(id) {
  return link("Withdraw", () => {
    store.save({ kind: "decide", ids: [id], verdict: { decision: "open" } });
    showPreview();
  });
}

/** @param {Made} made */
function madeLine({ id, instruction, remarks, note, gains }) {
  return [
    asSentence(instruction),
    " ",
    withdrawal(id),
    gains && gainList(gains, NAMES_IN_PREVIEW),
    remarks.map((remark) => hint(remark)),
    note && hint(`Its note leaves the baseline: ${note}`),
  ];
}

/** @param {Left} left */
function leftLine(left) {
  return [
    left.instruction && `${asSentence(left.instruction)} `,
    reasonOf(left),
    " ",
    faint(left.place),
    " ",
    withdrawal(left.id),
    left.gains && gainList(left.gains, NAMES_IN_PREVIEW),
  ];
}

/**
 * @param {string} title
 * @param {Content[]} lines
 */
function listSection(title, lines) {
  return (
    lines.length > 0 &&
    section(`${title} (${figure(lines.length)})`, wholeList(lines, lines.length, { class: "fixes" }))
  );
}

/** @param {Made[]} fixes */
function tidyingSection(fixes) {
  if (fixes.length <= UNFOLDED_TIDYING) return listSection("Tidying", fixes.map(madeLine));
  const losses = fixes.filter((fix) => fix.remarks.length > 0).length;
  const summary = element(
    "summary",
    {},
    "The meaning stays the same.",
    losses > 0 && ` Annotations go with ${figure(losses)} of them.`,
  );
  return section(`Tidying (${figure(fixes.length)})`, element("details", {}, summary, wholeList(fixes.map(madeLine))));
}

/** @param {Edit} edit */
function previewOf({ made, by_hand: byHand, lost, joint_gains: jointGains, diff }) {
  /** @param {FixKind} kind */
  const ofKind = (kind) => made.filter((fix) => fix.kind === kind);
  const lostLines = lost.map((entry) => [
    `${entry.message}. It is gone, or now suggests something else. `,
    withdrawal(entry.id),
  ]);
  return [
    hint(diff ? "Nothing is written yet. The edited files have been read back and checked." : "No file would change."),
    SECTIONS.map(([kind, title]) => listSection(title, ofKind(kind).map(madeLine))),
    jointGains.group_count > 0 && section("From these fixes together", gainList(jointGains, NAMES_IN_PREVIEW)),
    tidyingSection(ofKind("tidying")),
    listSection("Left for you to do by hand", byHand.map(leftLine)),
    listSection("No longer possible", lostLines),
    diff && section("The whole diff", diffView(diff)),
  ];
}

/**
 * Runs something that replaces files. It cannot be cancelled.
 * @param {string} title
 * @param {"apply" | "undo"} action
 * @param {number} edit
 * @param {(files: string) => Content} success
 */
async function replaceFiles(title, action, edit, success) {
  const content = element("div", {}, hint("Writing…"));
  const actions = element("div", { class: "actions" });
  showPanel({ title, content, actions });
  const back = keyedButton(["Escape"], "Back to the findings", closePanel);
  try {
    const { edited } = await call(action, { edit });
    forgetHistory();
    forgetAnswers();
    await poll();
    fill(content, element("p", { role: "status" }, success(enumerated(edited))));
    fill(actions, back, action === "apply" && button("Put the files back", undoApply));
  } catch (error) {
    fill(content, failureNote(error));
    fill(actions, back, action === "apply" && button("Preview again", showPreview));
  }
}

export function undoApply() {
  if (!status?.undoable) return;
  replaceFiles("Undo", "undo", status.undoable.edit, (files) => `Put ${files} back. The fixes are accepted again.`);
}

export function showPreview() {
  const content = element("div", {});
  const actions = element("div", { class: "actions" }, keyedButton(["Escape"], "Not now", closePanel));
  showPanel({ title: "Apply", content, actions });
  working(content, "Editing a copy and reading it back…", async (signal) => {
    if (!(await flush())) throw new Error("Some decisions are not saved, so they could not be applied.");
    /** @type {Edit & { edit: number, is_partial: boolean, files: string[] }} */
    const preview = await call("preview", {}, { signal });
    if (preview.diff) {
      const files = preview.files.length > 1 ? counted(preview.files.length, "file") : fileName(preview.files[0]);
      const write = () => replaceFiles("Applied", "apply", preview.edit, (edited) => `Edited ${edited}.`);
      actions.prepend(
        keyedButton(["w"], `Write ${counted(preview.made.length, "fix", "fixes")} to ${files}`, write, {
          class: "primary",
        }),
      );
    }
    return [
      preview.is_partial && notice(paragraph("A budget ran out, so some findings may be missing.")),
      previewOf(preview),
    ];
  });
}
