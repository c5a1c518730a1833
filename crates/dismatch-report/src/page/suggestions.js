// The suggested definitions of a finding, each part of which can be forbidden.

import { constraintAgainst } from "./choices.js";
import { changeConstraints, refinement } from "./constraints.js";
import { button, element, hint, joined, paragraph, section } from "./dom.js";
import { isLive } from "./findings.js";
import { effectsOf } from "./outlook.js";
import { axiomLines, folded } from "./parts.js";
import { store } from "./store.js";
import { toggleForbidden } from "./stored.js";
import { reportingFailure } from "./trouble.js";
import { pickedSuggestion, pickSuggestion } from "./wishes.js";

/** @import { Conjunct, Definition, Finding, Suggestion } from "./types.js" */

/** Gives the radio buttons of each section a name of their own, as a finding is drawn once more for printing. */
let sectionCount = 0;

/**
 * @param {Finding} finding
 * @param {Definition} definition
 * @param {Conjunct} part
 */
function partButton(finding, definition, part) {
  const text = constraintAgainst(definition, part);
  const wording = `${definition.variable.label} is never ${part.manchester}`;
  const forbid = () => {
    if (isLive) {
      reportingFailure(() => changeConstraints("constrain", { text, wording }, finding));
    } else {
      toggleForbidden(text, wording);
      node.setAttribute("aria-pressed", String(store.isForbidden(text)));
    }
  };
  const node = button(part.manchester, forbid, {
    class: "conjunct",
    title: `Say that ${wording}`,
    "aria-pressed": store.isForbidden(text),
  });
  return node;
}

/**
 * @param {Finding} finding
 * @param {Suggestion} suggestion
 * @param {number} rank
 */
function suggestionView(finding, suggestion, rank) {
  const radio = element("input", {
    type: "radio",
    name: `suggestions-${sectionCount}`,
    checked: suggestion === pickedSuggestion(finding),
    "aria-label": `Choose suggestion ${rank + 1}`,
    onchange: () => pickSuggestion(finding, suggestion),
  });
  const definitions = suggestion.definitions.map((definition) => {
    const parts = definition.conjuncts.map((part) => partButton(finding, definition, part));
    return paragraph(element("b", {}, definition.variable.label), " ≡ ", joined(parts, " and "));
  });
  const effects = effectsOf(suggestion);
  const consequences = [
    folded("What else would follow", effects.lines, effects.total),
    folded("Axioms that it makes redundant", axiomLines(suggestion.redundant_axioms ?? [])),
  ];
  return element(
    "div",
    { class: "suggestion" },
    finding.suggestions.length > 1 && radio,
    element("div", {}, definitions, consequences),
  );
}

/** @param {Finding} finding */
export function suggestionSection(finding) {
  sectionCount += 1;
  const advice = `Click a part to say that the class is never that${isLive ? ", and see the next solution" : ""}.`;
  return section(
    "Suggested definitions",
    finding.isBeingSolved && hint("Solving again…"),
    finding.suggestions.map((suggestion, rank) => suggestionView(finding, suggestion, rank)),
    element(
      "div",
      { class: "refinement" },
      finding.suggestions.length > 0 && hint(advice),
      isLive && refinement(finding),
    ),
  );
}
