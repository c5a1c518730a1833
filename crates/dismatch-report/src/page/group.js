// A group of findings as a table, in which single ones can be decided before the rest are decided at once.

import { metaLine } from "./card.js";
import { choicesFor } from "./choices.js";
import { decide, reopen } from "./deciding.js";
import { button, element, faint, hint, link, notice } from "./dom.js";
import { isRanked, keyOf } from "./findings.js";
import { effectsOf } from "./outlook.js";
import { folded } from "./parts.js";
import { reveal } from "./place.js";
import { stateOf } from "./store.js";
import { counted } from "./text.js";
import { pickedSuggestion } from "./wishes.js";

/** @import { Finding, Row } from "./types.js" */

const MEMBERS_AT_ONCE = 200;

/** @param {Finding} finding */
function describingCells(finding) {
  const show = () => reveal(keyOf(finding));
  const suggestion = pickedSuggestion(finding);
  const doubts = finding.evidence
    .filter((item) => !item.supports)
    .map((item) => element("p", { class: "against" }, `− ${item.text}`));
  if (finding.rule !== "definable-class") return [element("td", { colspan: 2 }, link(finding.message, show), doubts)];
  const [{ label, text_definition: text }] = finding.classes;
  const effects = suggestion && effectsOf(suggestion);
  return [
    element("td", {}, link(label, show), text && element("p", { class: "faint brief", title: text }, text)),
    element(
      "td",
      {},
      suggestion?.definitions[0].manchester ?? faint("none"),
      doubts,
      effects && folded("What else would follow", effects.lines, effects.total),
    ),
  ];
}

/** @param {Finding} finding */
function memberRow(finding) {
  const toggles = choicesFor(finding).flatMap(({ kind, action, verdict }) => {
    if (!verdict) return [];
    const isMade = () => stateOf(finding) === verdict.decision;
    const toggle = () => (isMade() ? reopen([finding]) : decide(finding, verdict));
    const node = button(kind === "reject" ? "✕" : "✓", toggle, {
      class: kind,
      title: action,
      "aria-label": `${action}: ${finding.message}`,
    });
    return [{ node, isMade }];
  });
  const node = element(
    "tr",
    {},
    element(
      "td",
      { class: "toggles" },
      toggles.map((toggle) => toggle.node),
    ),
    describingCells(finding),
    element("td", { class: "faint" }, isRanked(finding) && finding.score.toFixed(2)),
  );
  const mark = () => {
    for (const toggle of toggles) toggle.node.setAttribute("aria-pressed", String(toggle.isMade()));
  };
  mark();
  return { node, mark };
}

/**
 * `mark` brings its buttons up to date.
 * @param {Row} group
 */
export function groupCard({ findings, title }) {
  const [first] = findings;
  /** @type {ReturnType<typeof memberRow>[]} */
  const members = [];
  const body = element("tbody", {});
  const showMore = () => {
    const next = findings.slice(members.length, members.length + MEMBERS_AT_ONCE).map(memberRow);
    members.push(...next);
    body.append(...next.map((member) => member.node));
    more.hidden = members.length === findings.length;
  };
  const more = button("Show more of this group", showMore);
  showMore();
  const titles = first.rule === "definable-class" ? ["Class", "Suggested definition"] : ["Finding"];
  const heads = [
    element("th", { class: "toggles" }, "Decision"),
    titles.map((text) => element("th", { colspan: 2 / titles.length }, text)),
    element("th", { class: "score" }, isRanked(first) ? "Score" : element("span", { class: "unseen" }, "Score")),
  ];
  const annotated = findings.filter(
    (one) => one.rule === "redundant-subclass-axiom" && one.evidence.some((item) => !item.supports),
  );
  const node = element(
    "article",
    { class: first.severity },
    metaLine(first),
    element("h2", {}, title),
    annotated.length > 0 &&
      notice(`${counted(annotated.length, "axiom has", "axioms have")} annotations, which a fix would remove.`),
    element("table", { class: "members" }, element("thead", {}, element("tr", {}, heads)), body),
    more,
    hint(first.advice),
  );
  const mark = () => {
    for (const member of members) member.mark();
  };
  return { node, mark };
}
