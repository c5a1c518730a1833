// The constraints on the live page: adding them, listing them and taking them back.

import { followThrough } from "./answers.js";
import { call } from "./api.js";
import { element, fill, form, hint, link, notice, paragraph, wholeList } from "./dom.js";
import { BEFORE_NAME, nameField } from "./fields.js";
import { poll, status } from "./live.js";
import { showPanel } from "./place.js";
import { reportingFailure } from "./trouble.js";
import { failureNote } from "./working.js";

/** @import { Constraint, Finding, Unsolved } from "./types.js" */

/**
 * @param {"constrain" | "unconstrain"} action
 * @param {{ text: string, wording?: string }} fields
 * @param {Finding} [finding] The one that is to be solved again.
 */
export async function changeConstraints(action, fields, finding) {
  const change = () => call(action, fields).then(poll);
  await (finding ? followThrough(finding, change) : change());
}

/**
 * @param {Constraint[]} lines
 * @param {(text: string) => Promise<void>} remove
 */
function constraintList(lines, remove) {
  const each = lines.map(({ text, wording }) => [
    wording,
    " ",
    link("Undo", () => reportingFailure(() => remove(text))),
  ]);
  return lines.length > 0 && wholeList(each);
}

/** @param {(text: string) => Promise<void>} add */
function constraintForm(add) {
  const field = nameField("A constraint, such as A NotSubClassOf part_of some B", BEFORE_NAME.expression);
  const outcome = element("div", {});
  const submit = async () => {
    field.close();
    const text = field.input.value;
    field.input.value = "";
    fill(outcome, hint("Saving…"));
    try {
      await add(text);
      fill(outcome);
    } catch (error) {
      field.input.value = text;
      fill(outcome, failureNote(error));
    }
  };
  return [form(submit, field.node, element("button", {}, "Add")), outcome];
}

/**
 * @param {Unsolved} unsolved
 * @param {(text: string) => Promise<void>} remove
 */
export function unsolvedNotice({ reason, conflict }, remove) {
  if (conflict.length === 0) return notice(paragraph(`No solution: ${reason}.`));
  const cause = conflict.length > 1 ? "These constraints conflict" : "This constraint rules them all out";
  return notice(paragraph(`No solution is left. ${cause}:`), constraintList(conflict, remove));
}

/**
 * The constraints that bear on a finding, and a field for another.
 * @param {Finding} finding
 */
export function refinement(finding) {
  /** @param {string} text */
  const remove = (text) => changeConstraints("unconstrain", { text }, finding);
  const variables = finding.suggestions.flatMap((one) => one.definitions.map((part) => part.variable));
  /** @param {Constraint} line */
  const bears = (line) =>
    [...variables, ...finding.classes].some(
      (one) => line.text.includes(`<${one.iri}>`) || line.wording.includes(one.label),
    );
  const conflict = finding.unsolved?.conflict.map((line) => line.text) ?? [];
  const bearing = (status?.constraints ?? []).filter((line) => bears(line) && !conflict.includes(line.text));
  return [
    finding.unsolved && unsolvedNotice(finding.unsolved, remove),
    constraintList(bearing, remove),
    constraintForm((text) => changeConstraints("constrain", { text }, finding)),
  ];
}

export function showConstraints() {
  const lines = element("div", {});
  /** @type {() => void} */
  const draw = () =>
    fill(
      lines,
      constraintList(status?.constraints ?? [], (text) => changeConstraints("unconstrain", { text }).then(draw)),
    );
  const forCheck =
    !status?.check_reads_constraints && " dismatch check reads them if you pass the file as --constraints.";
  const content = [
    hint(`Every suggestion must satisfy these. They are in ${status?.constraints_file}.`, forCheck),
    lines,
    constraintForm((text) => changeConstraints("constrain", { text }).then(draw)),
  ];
  draw();
  showPanel({ title: "Constraints", content });
}
