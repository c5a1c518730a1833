// Shows an edit: what newly follows from it, what is left to do by hand, and its diff.

import { element, hint, wholeList } from "./dom.js";
import { asSentence, enumerated, withoutDirection } from "./text.js";

/** @import { Gains, Left, Names } from "./types.js" */

/**
 * @param {Names} names
 * @param {number} most
 */
function listed(names, most) {
  // "and 1 more" takes as much room as the name.
  return enumerated(names.first.slice(0, names.count === most + 1 ? names.count : most), names.count);
}

/**
 * @param {Gains} gains
 * @param {number} mostNames How many classes are named on either side of a line.
 */
export function gainList(gains, mostNames) {
  const lines = gains.groups.map(({ classes, superclasses }) => [
    element("b", {}, listed(classes, mostNames)),
    classes.count === 1 ? " becomes a kind of " : " become kinds of ",
    listed(superclasses, mostNames),
  ]);
  if (lines.length === 0) return hint("No class gets a new ancestor.");
  return wholeList(lines, gains.group_count, { class: "gains" });
}

/** @param {Left} left */
export function reasonOf(left) {
  return asSentence(left.reason);
}

/** @param {string} line */
function kindOfLine(line) {
  if (/^(diff |\+\+\+ |--- |@@)/.test(line)) return "faint";
  if (line.startsWith("+")) return "added";
  return line.startsWith("-") ? "removed" : "";
}

/**
 * All of a diff. Lines of one kind share an element, so that a long one is drawn quickly.
 * @param {string} diff
 */
export function diffView(diff) {
  /** @type {{ kind: string, lines: string[] }[]} */
  const runs = [];
  for (const line of withoutDirection(diff).replaceAll("\r", "").trimEnd().split("\n")) {
    const kind = kindOfLine(line);
    const last = runs.at(-1);
    if (last?.kind === kind) last.lines.push(line);
    else runs.push({ kind, lines: [line] });
  }
  // A text node is taken as it is, so no label is cut short here.
  const spans = runs.map(({ kind, lines }) => element("span", { class: kind }, new Text(`${lines.join("\n")}\n`)));
  return diff !== "" && element("pre", { class: "diff" }, spans);
}
