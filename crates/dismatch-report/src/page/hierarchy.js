// Where the classes of a finding sit: their ancestors, up to the first ones that they share.

import { drawnWidth, shape } from "./dom.js";
import { profileOf } from "./findings.js";
import { clipped } from "./text.js";

/** @import { Class } from "./types.js" */

/**
 * @typedef {object} Ancestry
 * @property {string[]} iris The classes that are drawn.
 * @property {[string, string][]} edges Each from a child to its parent.
 * @property {(iri: string) => number} sideOf The mean position of the finding's classes that it is above.
 * @property {(iri: string) => boolean} isShared
 */

const MOST_CLASSES = 3;
const MOST_IN_ROW = 5;
const MOST_LEVELS = 8;
const ROW_HEIGHT = 46;
const BOX_HEIGHT = 22;
const GAP = 14;
const MOST_LETTERS = 34;
const COLUMN_WIDTH = 220;

/** @param {string} iri */
function parentsOf(iri) {
  return (profileOf(iri)?.parents ?? []).filter(profileOf);
}

/**
 * @param {string} iri
 * @param {number} steps
 */
function withAncestors(iri, steps) {
  const seen = new Set([iri]);
  for (let step = 0; step < steps; step++) {
    for (const parent of [...seen].flatMap(parentsOf)) seen.add(parent);
  }
  return seen;
}

/**
 * @param {string[]} classes
 * @returns {Ancestry}
 */
function ancestry(classes) {
  const steps = classes.length > 1 ? 5 : 2;
  const reach = classes.map((iri) => withAncestors(iri, steps));
  /** @param {string} iri */
  const sides = (iri) => reach.flatMap((seen, index) => (seen.has(iri) ? [index] : []));
  /** @param {string} iri */
  const isShared = (iri) => classes.length > 1 && sides(iri).length === classes.length;
  /** @type {(iri: string, depth: number) => boolean} */
  const leadsToShared = (iri, depth) =>
    isShared(iri) || (depth > 0 && parentsOf(iri).some((parent) => leadsToShared(parent, depth - 1)));
  const drawn = new Set(classes);
  /** @type {[string, string][]} */
  const edges = [];
  let level = classes;
  for (let step = 0; step < steps; step++) {
    const next = [];
    /** @param {string} parent */
    const isWorthIt = (parent) => step === 0 || classes.length === 1 || leadsToShared(parent, steps - step - 1);
    for (const iri of level.filter((one) => step === 0 || !isShared(one))) {
      for (const parent of parentsOf(iri)
        .filter(isWorthIt)
        .slice(0, step > 0 ? 1 : MOST_IN_ROW - classes.length)) {
        if (!drawn.has(parent)) next.push(parent);
        drawn.add(parent);
        edges.push([iri, parent]);
      }
    }
    level = next;
  }
  /** @param {string} iri */
  const sideOf = (iri) => sides(iri).reduce((sum, index) => sum + index, 0) / sides(iri).length;
  return { iris: [...drawn], edges, sideOf, isShared };
}

/**
 * From the top down, each from left to right.
 * @param {Ancestry} graph
 */
function rowsOf({ iris, edges, sideOf }) {
  const heights = Object.fromEntries(iris.map((iri) => [iri, 0]));
  // A hierarchy may have a cycle, so the rounds are counted.
  for (let round = 0; round < MOST_LEVELS; round++) {
    for (const [child, parent] of edges)
      heights[parent] = Math.min(MOST_LEVELS, Math.max(heights[parent], heights[child] + 1));
  }
  const levels = [...new Set(Object.values(heights))].sort((one, other) => other - one);
  return levels.map((height) =>
    iris.filter((iri) => heights[iri] === height).sort((one, other) => sideOf(one) - sideOf(other)),
  );
}

/** @param {string} iri */
function textOf(iri) {
  return clipped(profileOf(iri)?.label ?? iri, MOST_LETTERS);
}

/** @param {string} iri */
function boxWidth(iri) {
  return drawnWidth(textOf(iri)) + 18;
}

/** @param {string[]} iris */
function roomFor(iris) {
  return iris.reduce((sum, iri) => sum + boxWidth(iri) + GAP, 0);
}

/** @param {Class[]} classes */
export function hierarchy(classes) {
  const own = classes
    .slice(0, MOST_CLASSES)
    .map((one) => one.iri)
    .filter(profileOf);
  const graph = ancestry(own);
  if (graph.edges.length === 0) return undefined;
  const rows = rowsOf(graph);
  const width = Math.max(own.length * COLUMN_WIDTH, ...rows.map(roomFor));
  /** @type {Record<string, { x: number, y: number }>} */
  const tops = {};
  for (const [index, row] of rows.entries()) {
    let left = 0;
    for (const [position, iri] of row.entries()) {
      // Each goes above its own class, as far as its neighbours leave room.
      const side = graph.sideOf(iri);
      const wanted =
        (width * (side + 0.5)) / own.length - roomFor(row.filter((other) => graph.sideOf(other) === side)) / 2;
      left = Math.min(Math.max(left, wanted), width - roomFor(row.slice(position)));
      tops[iri] = { x: left + roomFor([iri]) / 2, y: index * ROW_HEIGHT + 1 };
      left += roomFor([iri]);
    }
  }
  const lines = graph.edges.map(([child, parent]) => {
    const from = tops[child];
    const to = { x: tops[parent].x, y: tops[parent].y + BOX_HEIGHT };
    return shape("path", { d: `M${from.x} ${from.y}C${from.x} ${from.y - GAP} ${to.x} ${to.y + GAP} ${to.x} ${to.y}` });
  });
  const boxes = Object.entries(tops).map(([iri, { x, y }]) => {
    const ancestorKind = graph.isShared(iri) ? "shared" : "";
    return shape(
      "g",
      { class: own.includes(iri) ? "own" : ancestorKind },
      shape("title", {}, profileOf(iri)?.label),
      shape("rect", { x: x - boxWidth(iri) / 2, y, width: boxWidth(iri), height: BOX_HEIGHT, rx: 6 }),
      shape("text", { x, y: y + 15, "text-anchor": "middle" }, textOf(iri)),
    );
  });
  const height = (rows.length - 1) * ROW_HEIGHT + BOX_HEIGHT + 2;
  return shape(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Hierarchy" },
    lines,
    boxes,
  );
}
