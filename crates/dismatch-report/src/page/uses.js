// The axioms that use a class.

import { call } from "./api.js";
import { element, wholeList } from "./dom.js";
import { isLive, profileOf } from "./findings.js";
import { axiomLines } from "./parts.js";
import { counted } from "./text.js";
import { working } from "./working.js";

/** @import { Class } from "./types.js" */

/**
 * Their number, which opens to the axioms on the live page.
 * @param {Class} one
 */
export function usesOf(one) {
  const count = profileOf(one.iri)?.uses;
  if (count === undefined) return undefined;
  if (!isLive || count === 0) return counted(count, "axiom");
  const axioms = element("div", { class: "uses" });
  const details = element("details", {}, element("summary", {}, counted(count, "axiom")), axioms);
  details.addEventListener("toggle", () => {
    if (!details.open) return;
    working(axioms, "Looking…", async (signal) => {
      const found = await call("uses", { class: one.iri }, { signal });
      return wholeList(axiomLines(found.axioms), found.total);
    });
  });
  return details;
}
