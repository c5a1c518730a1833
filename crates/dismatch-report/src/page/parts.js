// Small pieces that several views show alike.

import { element, faint, list, wholeList } from "./dom.js";
import { data } from "./findings.js";
import { figure, fileName, shortId } from "./text.js";

/** @import { Axiom, Content, Evidence, Named, Place } from "./types.js" */

/** @param {Named} name */
export function identifier(name) {
  if (!/^https?:\/\//.test(name.iri)) return faint(name.curie ?? name.iri);
  return element("a", { href: name.iri, title: name.iri, target: "_blank", rel: "noreferrer" }, shortId(name));
}

/**
 * The file is named only where the ontology has several, and then without its folders.
 * @param {Place} place
 */
export function placeOf({ file, line, row }) {
  const name = data.report.ontology.files.length > 1 ? `${fileName(file)}, ` : "";
  return element("span", { class: "faint place", title: file }, name, row ? `row ${row}` : `line ${line}`);
}

/** @param {Axiom[]} axioms */
export function axiomLines(axioms) {
  return axioms.map((axiom) => [axiom.text, " ", placeOf(axiom)]);
}

/** @param {Evidence[]} evidence */
export function evidenceList(evidence) {
  const lines = evidence.map(({ supports, text }) => [
    element("b", { class: supports ? "for" : "against" }, supports ? "+" : "−"),
    text,
  ]);
  return wholeList(lines, lines.length, { class: "evidence" });
}

/**
 * @param {string} title
 * @param {Content[]} lines
 */
export function folded(title, lines, total = lines.length) {
  return total > 0 && element("details", {}, element("summary", {}, `${title} (${figure(total)})`), list(lines, total));
}
