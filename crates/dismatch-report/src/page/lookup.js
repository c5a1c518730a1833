// Does a class for a proposed term exist already?

import { call } from "./api.js";
import { element, faint, form, hint, paragraph, wholeList } from "./dom.js";
import { BEFORE_NAME, nameField } from "./fields.js";
import { evidenceList, identifier } from "./parts.js";
import { enumerated, noteLabels } from "./text.js";
import { working } from "./working.js";

/** @import { Named, Term } from "./types.js" */

const VERDICTS = {
  exists: "A class for this term very likely exists.",
  similar: "A class may mean the same. Look at it before you add the term.",
  new: "No class comes close.",
};

/** @param {Named[]} classes */
function labels(classes) {
  return enumerated(classes.map((one) => `'${one.label}'`));
}

/** @param {Term["matches"][number]} match */
function matchView({ class: one, score, evidence, parents }) {
  return [
    paragraph(
      element("b", {}, one.label),
      " ",
      identifier(one),
      faint(` score ${score.toFixed(2)}`, one.foreign && ", not yours"),
    ),
    one.text_definition && paragraph(one.text_definition),
    parents.length > 0 && hint(`A kind of ${labels(parents)}.`),
    evidenceList(evidence),
  ];
}

/** @param {Term} term */
function termView({ verdict, matches, obsolete, definition, parents }) {
  noteLabels(matches.map((match) => match.class.label));
  return [
    element("p", { role: "status" }, element("b", {}, VERDICTS[verdict])),
    obsolete.map((one) => paragraph(`The obsolete class '${one.label}' has this name: `, identifier(one))),
    definition?.score !== undefined && paragraph(`Its logical definition would likely be ${definition.manchester}.`),
    parents.length > 0 && paragraph(`It would be a kind of ${labels(parents)}.`),
    matches.length > 0 && [
      verdict === "new" && hint("The nearest classes:"),
      wholeList(matches.map(matchView), matches.length, { class: "matches" }),
    ],
  ];
}

export function lookupForm() {
  /** @param {string} label */
  const plainField = (label) => element("input", { "aria-label": label, placeholder: label });
  const label = plainField("The label of the term");
  const text = plainField("Its definition in words (optional)");
  const parent = nameField("Its parent (optional)");
  const definition = nameField("Its logical definition (optional)", BEFORE_NAME.expression);
  const outcome = element("div", {});
  const submit = () =>
    working(outcome, "Searching…", async (signal) => {
      const term = {
        label: label.value,
        text: text.value,
        parent: parent.input.value,
        definition: definition.input.value,
      };
      /** @type {{ terms: Term[], warnings: string[] }} */
      const report = await call("lookup", { term }, { signal });
      return [termView(report.terms[0]), report.warnings.map((warning) => hint(`Warning: ${warning}.`))];
    });
  const fields = [label, text, parent.node, definition.node, element("button", { class: "primary" }, "Look up")];
  return { content: [form(submit, fields), outcome], focus: label };
}
