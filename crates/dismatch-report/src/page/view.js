// Draws what is open: a finding, a group or a panel.

import { card } from "./card.js";
import { byId, element, fill, hint, link, notice, section } from "./dom.js";
import { diffView } from "./edit.js";
import { listen } from "./events.js";
import { findings, isComparison, isLive } from "./findings.js";
import { groupCard } from "./group.js";
import { status } from "./live.js";
import { foresee } from "./outlook.js";
import { closePanel, openRow, panel } from "./place.js";
import { verdictOf } from "./reviews.js";
import { isOutdated, reviewOf, stateOf } from "./store.js";
import { working } from "./working.js";

/** @import { Content, Finding } from "./types.js" */

/**
 * What is drawn, and how to bring its decisions up to date. The rest is left alone, with what is typed or unfolded in it.
 * @type {{ key?: string, shown: unknown[], mark?: () => void }}
 */
let drawn = { shown: [] };

/**
 * @param {Finding} finding
 * @returns {Content}
 */
function decisionOn(finding) {
  if (isOutdated(finding))
    return notice("What you accepted is no longer a solution, so Apply will not make it. Decide again.");
  if (reviewOf(finding).decision === "known")
    return hint("The baseline has this finding, so check does not report it.");
  if (!isLive || isComparison() || stateOf(finding) !== "accepted" || finding.isBeingSolved) return undefined;
  const diff = element("div", {});
  working(diff, "Drafting the edit…", async () => {
    const edit = await foresee([finding], reviewOf(finding));
    return diffView(edit.diff) || hint("Apply changes no file for this.");
  });
  return section("The edit", diff);
}

/** @param {Finding} finding */
function findingView(finding) {
  const decision = element("div", {});
  let markedFor = "";
  const mark = () => {
    const likeness = JSON.stringify([verdictOf(reviewOf(finding)), status?.reading]);
    if (likeness !== markedFor) fill(decision, decisionOn(finding));
    markedFor = likeness;
  };
  mark();
  return { node: card(finding, decision), mark };
}

/** @returns {{ node: HTMLElement, mark?: () => void }} */
function view() {
  if (panel) {
    const back = element("div", { class: "meta" }, link("← Back to the findings", closePanel));
    return { node: element("article", {}, back, element("h2", {}, panel.title), panel.content) };
  }
  if (openRow) return openRow.title ? groupCard(openRow) : findingView(openRow.findings[0]);
  return {
    node: element("article", {}, hint(findings.length > 0 ? "No finding passes the filters." : "No findings.")),
  };
}

function draw() {
  const shown = panel ? [panel] : [openRow?.title, ...(openRow?.findings ?? [])];
  if (shown.length === drawn.shown.length && shown.every((one, index) => one === drawn.shown[index])) return;
  const area = byId("open");
  const key = panel?.title ?? openRow?.key;
  const scrollTop = key === drawn.key ? area.scrollTop : 0;
  const hadFocus = area.contains(document.activeElement);
  const typedIn = key === drawn.key ? area.querySelector("input[role=combobox]") : null;
  const wasTyping = typedIn === document.activeElement;
  const { node, mark } = view();
  drawn = { key, shown, mark };
  fill(area, node);
  area.scrollTop = scrollTop;
  if (panel || hadFocus) (panel?.focus ?? area).focus();
  // A finding is drawn again after each check, and a constraint may be half typed by then.
  const field = area.querySelector("input[role=combobox]");
  if (!panel && field instanceof HTMLInputElement && typedIn instanceof HTMLInputElement) {
    field.value = typedIn.value;
    if (wasTyping) field.focus();
  }
}

export function startView() {
  listen(["place"], draw);
  listen(["decisions"], () => drawn.mark?.());
}
