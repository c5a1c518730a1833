// The banner for what has gone wrong. Each message stays until its own cause has passed.

import { byId, element, fill } from "./dom.js";

/** @import { Content } from "./types.js" */

/** @type {Map<string, { text: string, node: HTMLElement }>} */
const messages = new Map();

/**
 * @param {"saving" | "server" | "files" | "request"} cause
 * @param {string | null} text Without one, the trouble is over.
 * @param {Content} [remedy]
 */
export function showTrouble(cause, text, remedy) {
  if ((messages.get(cause)?.text ?? null) === text) return;
  messages.delete(cause);
  if (text) messages.set(cause, { text, node: element("p", {}, text, " ", remedy) });
  fill(
    byId("trouble"),
    [...messages.values()].map((message) => message.node),
  );
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Shows why some work failed, until the curator dismisses it.
 * @param {() => Promise<unknown>} work
 */
export async function reportingFailure(work) {
  try {
    await work();
  } catch (error) {
    const onclick = () => showTrouble("request", null);
    showTrouble("request", messageOf(error), element("button", { onclick }, "Dismiss"));
  }
}
