// One finding, with all that a curator needs to judge it.

import { addedDefinitions, sentenceFor } from "./choices.js";
import { columnsOf, comparison } from "./compare.js";
import { element, hint, list, paragraph, section } from "./dom.js";
import { isComparison, isRanked, isSolvable, keyOf } from "./findings.js";
import { hierarchy } from "./hierarchy.js";
import { axiomLines, evidenceList, placeOf } from "./parts.js";
import { isUndecided, reviewOf } from "./store.js";
import { suggestionSection } from "./suggestions.js";

/** @import { Content, Finding } from "./types.js" */

const RULES_WITHOUT_DRAWING = ["redundant-conjunct", "duplicate-property", "spelled-out-class"];
/** @type {Record<string, string>} */
const EXPLANATION_TITLES = { "definable-class": "Modelled on", "duplicate-name": "Where the names are" };

/** @type {Set<string>} */
const withExpression = new Set();

/**
 * @param {Finding} finding
 * @param {Content[]} more
 */
export function metaLine(finding, ...more) {
  const parts = [finding.rule, ...more].filter(Boolean).map((part) => element("span", {}, part));
  return element(
    "div",
    { class: "meta" },
    element("b", {}, finding.tentative ? "merely possible" : finding.severity),
    parts,
  );
}

/**
 * Whether a suggestion says more than the title, which already says that one class of a pair may be the other.
 * The answer is kept, so that the card holds still while the finding is solved again.
 * @param {Finding} finding
 */
function suggestsExpression(finding) {
  const parts = finding.suggestions[0]?.definitions.flatMap((definition) => definition.conjuncts) ?? [];
  if (addedDefinitions(finding).length > 0 || parts.length > 1 || parts[0]?.property)
    withExpression.add(keyOf(finding));
  return withExpression.has(keyOf(finding));
}

/**
 * @param {Finding} finding
 * @param {Content} decision What is said of the decision on it, below the title.
 */
export function card(finding, decision) {
  const { evidence, explanation } = finding;
  const drawing = !RULES_WITHOUT_DRAWING.includes(finding.rule) && hierarchy(columnsOf(finding));
  const reasons =
    explanation.length > 0 && section(EXPLANATION_TITLES[finding.rule] ?? "Because", list(axiomLines(explanation)));
  const leadsWithSuggestions = suggestsExpression(finding);
  // In a comparison, there is nothing to refine in the mere statement that two classes are one.
  const suggestions = isSolvable(finding) && (leadsWithSuggestions || !isComparison()) && suggestionSection(finding);
  return element(
    "article",
    { class: finding.severity },
    metaLine(finding, isRanked(finding) && `score ${finding.score.toFixed(2)}`, placeOf(finding.location), finding.id),
    element("h2", {}, finding.message),
    decision,
    leadsWithSuggestions && suggestions,
    !isRanked(finding) && reasons,
    finding.classes.length > 0 && comparison(finding),
    drawing && section("Hierarchy", drawing),
    evidence.length > 0 && section("Evidence", evidenceList(evidence)),
    !leadsWithSuggestions && suggestions,
    isRanked(finding) && finding.rule !== "unifiable-classes" && reasons,
    hint(finding.advice),
  );
}

/** @param {Finding} finding */
export function printedCard(finding) {
  const review = reviewOf(finding);
  return card(finding, [
    !isUndecided(finding) && paragraph(element("b", {}, "Decided: "), sentenceFor(finding, review)),
    review.note && paragraph(element("b", {}, "Note: "), review.note),
  ]);
}
