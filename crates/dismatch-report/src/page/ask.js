// The panel for a curator's own questions.

import { ask, keepAnswer } from "./answers.js";
import { changeConstraints, unsolvedNotice } from "./constraints.js";
import { element, form, section } from "./dom.js";
import { BEFORE_NAME, nameField } from "./fields.js";
import { lookupForm } from "./lookup.js";
import { reveal, showPanel } from "./place.js";
import { working } from "./working.js";

/** @param {string[]} texts */
function names(texts) {
  return texts.map((text) => text.trim()).filter(Boolean);
}

function solveForm() {
  const first = nameField("A class");
  const second = nameField("Another class, or none to ask for a definition");
  const variables = nameField("Classes that may be defined, with ; between them (optional)", BEFORE_NAME.list);
  const outcome = element("div", {});
  /** @returns {Promise<void>} */
  const submit = () =>
    working(outcome, "Solving…", async (signal) => {
      const question = {
        classes: names([first.input.value, second.input.value]),
        variables: names(variables.input.value.split(";")),
      };
      const answer = await ask(question, signal);
      if ("reason" in answer)
        return unsolvedNotice(answer, (text) => changeConstraints("unconstrain", { text }).then(submit));
      keepAnswer(question, answer);
      reveal(answer.id);
      return undefined;
    });
  return [
    form(submit, first.node, second.node, variables.node, element("button", { class: "primary" }, "Solve")),
    outcome,
  ];
}

export function showQuestions() {
  const lookup = lookupForm();
  const content = element(
    "div",
    { class: "stacked" },
    section("Does a term exist already?", lookup.content),
    section("What would make two classes equivalent, or define one?", solveForm()),
  );
  showPanel({ title: "Ask", content, focus: lookup.focus });
}
