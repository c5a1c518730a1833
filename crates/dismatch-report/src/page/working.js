// Shows that a request is under way, lets it be cancelled, and shows why it failed.

import { button, element, fill, hint } from "./dom.js";
import { whileHere } from "./place.js";
import { messageOf } from "./trouble.js";

/** @import { Content } from "./types.js" */

/** @type {WeakMap<HTMLElement, AbortController>} */
const running = new WeakMap();

/** @param {unknown} error */
export function failureNote(error) {
  return element("p", { class: "against", role: "alert" }, messageOf(error));
}

/**
 * Fills a node with the result of some work. Leaving the view cancels that, and so does new work for the same node.
 * @param {HTMLElement} node
 * @param {string} text
 * @param {(signal: AbortSignal) => Promise<Content>} work
 */
export async function working(node, text, work) {
  running.get(node)?.abort();
  const controller = new AbortController();
  running.set(node, controller);
  const signal = AbortSignal.any([controller.signal, whileHere()]);
  const cancel = () => {
    controller.abort();
    fill(node, hint("Cancelled."));
  };
  fill(node, hint(text, " ", button("Cancel", cancel)));
  try {
    const content = await work(signal);
    if (!signal.aborted) fill(node, content);
  } catch (error) {
    if (!signal.aborted) fill(node, failureNote(error));
  }
}
