// The forms for a shared name that needs no merge: a new label, or a weaker synonym.

import { changeableNames, nameIn, sentenceFor } from "./choices.js";
import { decide } from "./deciding.js";
import { button, element, fill, form } from "./dom.js";
import { outlookOf } from "./outlook.js";
import { isSameVerdict } from "./reviews.js";
import { reviewOf } from "./store.js";

/** @import { Content, Finding, Verdict } from "./types.js" */

const TYPING_PAUSE_MILLISECONDS = 300;
const SCOPES = [
  ["related", "related: it means something close"],
  ["broad", "broad: it means more than the class"],
  ["narrow", "narrow: it means less than the class"],
];

/**
 * @param {Finding} finding
 * @param {"rename" | "weaken"} kind
 * @param {Content} fields
 * @param {() => Verdict | undefined} verdictNow It gives none while the fields ask for no change.
 * @param {() => void} close
 */
function nameForm(finding, kind, fields, verdictNow, close) {
  const outlook = element("div", {});
  const showOutlook = () => {
    const verdict = verdictNow();
    fill(
      outlook,
      verdict &&
        outlookOf(finding, { kind, action: "", sentence: sentenceFor(finding, verdict), verdict, edits: true }),
    );
  };
  const submit = () => {
    const verdict = verdictNow();
    if (!verdict) return;
    close();
    if (!isSameVerdict(reviewOf(finding), verdict)) decide(finding, verdict);
  };
  const confirm = element("button", { class: "primary" }, kind === "rename" ? "Rename" : "Weaken");
  const node = form(submit, fields, confirm, button("Cancel", close));
  /** @type {number | undefined} */
  let timer;
  node.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => node.isConnected && showOutlook(), TYPING_PAUSE_MILLISECONDS);
  });
  node.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      close();
    } else if (event.key === "Enter" && event.target instanceof HTMLSelectElement) {
      event.preventDefault();
      submit();
    }
  });
  showOutlook();
  return [outlook, node];
}

/**
 * @param {Finding} finding
 * @param {() => void} close
 */
export function renameForm(finding, close) {
  const classes = changeableNames(finding)
    .filter((name) => name.kind === "label")
    .map((name) => name.bearer);
  const earlier = reviewOf(finding).rename;
  const which = element(
    "select",
    { "aria-label": "The class to rename" },
    classes.map((one) => element("option", { selected: one.iri === earlier?.class }, nameIn(finding, one))),
  );
  const chosen = () => classes[which.selectedIndex];
  const label = element("input", {
    "aria-label": "The new label",
    class: "grows",
    value: earlier?.label ?? chosen().label,
  });
  /** @returns {Verdict | undefined} */
  const verdictNow = () => {
    const text = label.value.trim();
    if (!text || text === chosen().label) return undefined;
    return { decision: "accepted", rename: { class: chosen().iri, label: text } };
  };
  return {
    content: nameForm(finding, "rename", [which, "to", label], verdictNow, close),
    focus: classes.length > 1 ? which : label,
  };
}

/**
 * @param {Finding} finding
 * @param {() => void} close
 */
export function weakenForm(finding, close) {
  const synonyms = changeableNames(finding).filter((name) => name.kind === "synonym");
  const earlier = reviewOf(finding).weaken;
  const options = synonyms.map(({ bearer, text }) => {
    const selected = bearer.iri === earlier?.class && text === earlier.synonym;
    return element("option", { selected }, `"${text}" of ${nameIn(finding, bearer)}`);
  });
  const which = element("select", { "aria-label": "The synonym" }, options);
  const scope = element(
    "select",
    { "aria-label": "Its new scope" },
    SCOPES.map(([value, text]) => element("option", { value, selected: value === earlier?.scope }, text)),
  );
  /** @returns {Verdict} */
  const verdictNow = () => {
    const { bearer, text } = synonyms[which.selectedIndex];
    return { decision: "accepted", weaken: { class: bearer.iri, synonym: text, scope: scope.value } };
  };
  return {
    content: nameForm(finding, "weaken", [which, "becomes", scope], verdictNow, close),
    focus: synonyms.length > 1 ? which : scope,
  };
}
