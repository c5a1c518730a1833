// A logical definition, with what another one lacks marked. A nested one is also drawn as a tree.

import { drawnWidth, element, joined, paragraph, shape } from "./dom.js";
import { clipped } from "./text.js";

/** @import { Conjunct, Content } from "./types.js" */

/**
 * @typedef {object} Part
 * @property {string} manchester
 * @property {string} [property]
 * @property {Part[]} filler
 * @property {boolean} differs Whether the other definition has nothing like it.
 * @property {boolean} differsInside Whether the other has the same property with another filler.
 */

const ROW_HEIGHT = 26;
const INDENT = 22;
const MOST_LETTERS = 52;

/**
 * @param {Conjunct[]} conjuncts
 * @param {Conjunct} conjunct
 */
function lacks(conjuncts, conjunct) {
  return !conjuncts.some((other) => other.expression === conjunct.expression);
}

/**
 * @param {Conjunct[]} conjuncts
 * @param {Conjunct[] | undefined} others Without them, nothing is marked.
 * @returns {Part[]}
 */
function compared(conjuncts, others) {
  return conjuncts.map((conjunct) => {
    const { manchester, property } = conjunct;
    const differs = others !== undefined && lacks(others, conjunct);
    const twin =
      differs && property ? others.find((other) => other.property === property && lacks(conjuncts, other)) : undefined;
    const filler = compared(conjunct.filler ?? [], twin && (twin.filler ?? []));
    return { manchester, property, filler, differs: differs && !twin, differsInside: twin !== undefined };
  });
}

/**
 * @param {Part[]} parts
 * @returns {Content}
 */
function expression(parts) {
  const each = parts.map(({ manchester, property = "", filler, differs, differsInside }) => {
    if (!differsInside) return differs ? element("mark", {}, manchester) : manchester;
    const name = /^[\w-]+$/.test(property) ? property : `'${property}'`;
    return [`${name} some (`, filler.length > 0 ? expression(filler) : "Thing", ")"];
  });
  return joined(each, " and ");
}

/**
 * One node a row: its named classes in a box, behind the property that leads to it.
 * @param {Part[]} top
 */
function tree(top) {
  /** @type {SVGElement[]} */
  const shapes = [];
  let rows = 0;
  let width = 0;
  /**
   * @param {Pick<Part, "property" | "filler" | "differs">} node
   * @param {number} x
   */
  const draw = ({ property = "", filler, differs }, x) => {
    const y = rows * ROW_HEIGHT;
    rows += 1;
    const names = filler.filter((part) => !part.property);
    const full = names.map((part) => part.manchester).join(" ⊓ ") || "Thing";
    const text = clipped(full, MOST_LETTERS);
    const left = x + (property ? drawnWidth(property) + 8 : 0);
    const boxWidth = drawnWidth(text) + 14;
    width = Math.max(width, left + boxWidth + 1);
    const content = [
      shape("title", {}, full),
      shape("text", { x, y: y + 15, class: "property" }, property),
      shape("rect", { x: left, y: y + 1, width: boxWidth, height: 20, rx: 10 }),
      shape("text", { x: left + 7, y: y + 15 }, text),
    ];
    shapes.push(shape("g", { class: differs || names.some((part) => part.differs) ? "differs" : "" }, content));
    for (const part of filler.filter((one) => one.property)) {
      shapes.push(shape("path", { d: `M${x + 9} ${y + 21}V${rows * ROW_HEIGHT + 11}h${INDENT - 12}` }));
      draw({ ...part, differs: differs || part.differs }, x + INDENT);
    }
  };
  draw({ filler: top, differs: false }, 1);
  const height = rows * ROW_HEIGHT;
  return shape(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Concept tree" },
    shapes,
  );
}

/**
 * @param {Conjunct[]} conjuncts
 * @param {Conjunct[] | undefined} others
 */
export function comparedDefinition(conjuncts, others) {
  const parts = compared(conjuncts, others);
  const isNested = parts.some((part) => part.filler.some((inner) => inner.property));
  return [paragraph(expression(parts)), isNested && tree(parts)];
}
